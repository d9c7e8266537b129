//! The `eonsim` program.

mod commands;
mod failure;
mod folder;
mod map;
mod output;
mod plots;
mod progress;
mod readable;
mod report;
mod reservation;
mod shell;
mod slurm;
mod trace;

use clap::Parser;
use std::process::ExitCode;

/// A simulator for dynamic elastic optical networks, with exact routing by generic Dijkstra.
#[derive(Parser)]
#[command(name = "eonsim", version, after_help = "Start with: eonsim run euro28")]
struct Arguments {
    #[command(subcommand)]
    command: commands::Command,
}

fn main() -> ExitCode {
    Arguments::parse()
        .command
        .execute()
        .map_or_else(failure::Failure::report, |()| ExitCode::SUCCESS)
}
