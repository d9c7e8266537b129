//! `eonsim._native`, the private module under the Python package. It converts and delegates.
//!
//! `scenario`, `study` and `results` are what the package's classes wrap. `network` is what a Python
//! policy sees, `choice` reads its answer, and `replication` is the loop that calls it. `measures`
//! watch that loop, and `command` is the command line. `environment`
//! is the native side of the Gymnasium environments.
//!
//! The doc comments of classes and methods are their Python docstrings.

#![cfg(feature = "bindings")]
#![allow(unnameable_types, reason = "only Python names them")]

mod builtin_policies;
mod choice;
mod command;
mod connection;
mod environment;
mod error;
mod line;
mod measures;
mod network;
mod path;
mod replication;
mod request;
mod results;
mod scenario;
mod segment;
mod simulation;
mod stored;
mod study;
mod tried_paths;

use pyo3::prelude::*;

#[pymodule]
mod _native {
    #[pymodule_export]
    use crate::{
        choice::Choice,
        command::command_line,
        connection::{Connection, Entry, Lightpath},
        environment::{Episodes, Layout},
        line::Line,
        network::Network,
        path::Path,
        request::Request,
        results::{Figure, Results, load, merge, plot},
        scenario::Scenario,
        segment::{GroomedLightpath, Part, Segment},
        simulation::Simulation,
        stored::StoredReplications,
        study::Study,
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
