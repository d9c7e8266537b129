use super::options::{ScenarioOptions, WorkOptions, probability};
use crate::{
    error::Outcome,
    output::{inform, print},
    progress::Progress,
};
use std::ops::ControlFlow;

/// The arguments of `eonsim tune`.
#[derive(clap::Args)]
pub struct TuneCommand {
    #[command(flatten)]
    scenario: ScenarioOptions,
    /// Tune at the load with this blocking probability; a lower one takes longer
    #[arg(long, value_name = "P", value_parser = probability, default_value = "3e-3")]
    blocking: f64,
    /// The number of rounds, each of which tries twelve sets of weights
    #[arg(long, value_name = "N", default_value = "16")]
    rounds: u32,
    #[command(flatten)]
    work: WorkOptions,
}

impl TuneCommand {
    pub fn execute(self) -> Outcome {
        let scenario = self.scenario.load()?;
        let progress = Progress::tuning(self.work.quiet);
        let tuning = self.work.sweep(&scenario).tune(self.blocking, self.rounds, |done| {
            progress.show_round(done, self.rounds);
            ControlFlow::Continue(())
        })?;
        drop(progress);
        print(&format!(
            "[[policies]]\nname = \"tuned\"\ncost = \"priced\"\nweights = {}\n",
            tuning.weights_toml()
        ))?;
        if tuning.blocking_after >= tuning.blocking_before {
            inform(
                "warning: the search found nothing better, so these are the weights it began with",
            );
        }
        if !self.work.quiet {
            inform(format_args!(
                "At load {:.4}, on new requests, the blocking probability was {:.2e} with the initial weights and {:.2e} with the tuned ones.\n\
                 Paste the table into the scenario, and judge it with `eonsim capacity`.",
                tuning.load, tuning.blocking_before, tuning.blocking_after
            ));
        }
        Ok(())
    }
}
