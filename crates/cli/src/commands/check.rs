use super::options::ScenarioOptions;
use crate::{failure::Outcome, output::print};

#[derive(clap::Args)]
pub struct Check {
    #[command(flatten)]
    scenario: ScenarioOptions,
    /// Print the scenario with its includes, settings and defaults filled in
    #[arg(long)]
    resolved: bool,
}

impl Check {
    pub fn execute(self) -> Outcome {
        let scenario = self.scenario.load()?;
        let (plan, topology) = (scenario.plan(), scenario.network().topology());
        if self.resolved {
            return print(plan.resolved_scenario());
        }
        print(&format!(
            "{} is valid\n  network       {}: {} nodes, {} links\n  policies      {}\n  loads         {}\n  replications  {}\n",
            self.scenario.scenario.display(),
            topology.name(),
            topology.nodes().len(),
            topology.links().len(),
            plan.policies().collect::<Vec<_>>().join(", "),
            plan.loads().map(|load| load.to_string()).collect::<Vec<_>>().join(", "),
            plan.replications(),
        ))
    }
}
