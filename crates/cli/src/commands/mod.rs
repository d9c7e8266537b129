//! The subcommands, one in each file. Each has a struct of its arguments, whose doc comments are its
//! help text, and an `execute` that calls the libraries and prints. `options` has the common arguments.

mod bound;
mod capacity;
mod check;
mod completions;
mod list;
mod merge;
mod new;
mod options;
mod plot;
mod repeat;
mod reserve;
mod route;
mod run;
mod slurm;
mod snr;
mod table;
mod topology;
mod tune;

pub use options::ColumnOptions;

use crate::{error::Outcome, python::Interpreter};

use clap::CommandFactory;
use eonsim_routing::instruction_set;
use std::ffi::OsString;

const START: &str = "Start with: eonsim run euro28";

/// A simulator of dynamic routing and spectrum assignment (RSA, RMSA) in elastic optical networks.
#[derive(clap::Parser)]
#[command(name = "eonsim", version, after_help = START)]
#[command(after_long_help = format!("Instructions in use: {}\n\n{START}", instruction_set()))]
pub struct Arguments {
    #[command(subcommand)]
    command: Command,
}

/// The subcommands, in the order of the help text.
#[derive(clap::Subcommand)]
enum Command {
    /// Simulate every RSA or RMSA policy of a scenario at every load
    Run(run::RunCommand),
    /// Join the shards in a result folder, and write its tables, plot and report
    Merge(merge::MergeCommand),
    /// Repeat the study of a result folder from the folder alone, and compare the counts
    Repeat(repeat::RepeatCommand),
    /// Find the load that each policy carries at a given blocking probability, or value of another measure
    Capacity(capacity::CapacityCommand),
    /// Find the cut-set bound on the load at a given blocking probability
    Bound(bound::BoundCommand),
    /// Tune the weights of the load-aware `priced` policy for a scenario
    Tune(tune::TuneCommand),
    /// Plot stored results, from one folder or several
    Plot(Box<plot::PlotCommand>),
    /// Print stored results, also as a LaTeX or Markdown table for a paper
    Table(table::TableCommand),
    /// Run a scenario on a cluster, as a Slurm job array
    Slurm(slurm::SlurmCommand),
    /// Write a commented scenario to start from
    New(new::NewCommand),
    /// List the built-in scenarios, networks and includes
    List,
    /// Validate a scenario without running it
    Check(check::CheckCommand),
    /// Show the paths and free slots that generic Dijkstra finds, or a pair of disjoint paths
    Route(route::RouteCommand),
    /// Compute the GSNR of each channel on one amplified line, from ASE and NLI
    Snr(snr::SnrCommand),
    /// Describe, convert or draw a network
    Topology(topology::TopologyCommand),
    /// Book transfers in time slots (advance reservation)
    Reserve(reserve::ReserveCommand),
    /// Print a script for completion of commands and options in a shell
    Completions(completions::CompletionsCommand),
}

impl Arguments {
    pub fn execute(self, restart: &[OsString], python: Option<&dyn Interpreter>) -> Outcome {
        match self.command {
            Command::Run(command) => command.execute(python),
            Command::Repeat(command) => command.execute(python),
            Command::Merge(command) => command.execute(),
            Command::Capacity(command) => command.execute(python),
            Command::Bound(command) => command.execute(),
            Command::Plot(command) => command.execute(),
            Command::Slurm(command) => command.execute(restart, python),
            Command::Table(command) => command.execute(),
            Command::New(command) => command.execute(),
            Command::Tune(command) => command.execute(),
            Command::List => list::execute(),
            Command::Check(command) => command.execute(),
            Command::Snr(command) => command.execute(),
            Command::Route(command) => command.execute(),
            Command::Topology(command) => command.execute(),
            Command::Reserve(command) => command.execute(),
            Command::Completions(command) => command.execute(Self::command()),
        }
    }
}
