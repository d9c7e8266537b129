//! `eonsim list`, which takes no arguments.

use crate::{
    error::Outcome,
    output::{columns, print},
};
use eonsim_sim::Scenario;
use eonsim_topology::{builtins, large_builtins};

pub fn execute() -> Outcome {
    let groups: [(&str, Vec<_>); 3] = [
        ("Scenarios, for `eonsim run NAME`", Scenario::builtins().collect()),
        ("Networks, for topology = \"NAME\"", builtins().chain(large_builtins()).collect()),
        ("Parts of scenarios, for include = [\"NAME\"]", Scenario::builtin_includes().collect()),
    ];
    let blocks = groups.map(|(heading, entries)| {
        let rows: Vec<_> = entries
            .iter()
            .map(|(name, description)| vec![format!("  {name}"), (*description).to_owned()])
            .collect();
        format!("{heading}:\n{}", columns(&rows, |_| true))
    });
    print(&blocks.join("\n"))
}
