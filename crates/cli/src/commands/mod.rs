//! One file for each subcommand.

mod capacity;
mod check;
mod completions;
mod list;
mod merge;
mod new;
mod options;
mod plot;
mod reserve;
mod route;
mod run;
mod slurm;
mod topology;
mod tune;

use crate::failure::Outcome;

#[derive(clap::Subcommand)]
pub enum Command {
    /// Run every policy of a scenario at every load
    Run(run::Run),
    /// Join the shares in a result folder
    Merge(merge::Merge),
    /// Find the load that each policy carries at a given blocking
    Capacity(capacity::Capacity),
    /// Search for the weights of the priced policy that suit a scenario
    Tune(tune::Tune),
    /// Draw stored results, from one folder or several
    Plot(plot::Draw),
    /// Run a scenario on a cluster, as a Slurm job array
    Slurm(slurm::Slurm),
    /// Write a commented scenario to start from
    New(new::New),
    /// List the built-in scenarios, networks and includes
    List,
    /// Validate a scenario without running it
    Check(check::Check),
    /// Show the efficient labels from a node, or a pair of disjoint paths
    Route(route::Route),
    /// Describe, convert or draw a network
    Topology(topology::Describe),
    /// Book transfers in advance, with slots as units of time
    Reserve(reserve::Reserve),
    /// Print a script that makes a shell complete commands and options
    Completions(completions::Completions),
}

impl Command {
    pub fn execute(self) -> Outcome {
        match self {
            Self::Run(command) => command.execute(),
            Self::Merge(command) => command.execute(),
            Self::Capacity(command) => command.execute(),
            Self::Plot(command) => command.execute(),
            Self::Slurm(command) => command.execute(),
            Self::New(command) => command.execute(),
            Self::Tune(command) => command.execute(),
            Self::List => list::execute(),
            Self::Check(command) => command.execute(),
            Self::Route(command) => command.execute(),
            Self::Topology(command) => command.execute(),
            Self::Reserve(command) => command.execute(),
            Self::Completions(command) => command.execute(),
        }
    }
}
