//! The default weights on networks and models that played no part in choosing them.

use crate::{
    Outcome,
    graphs::{self, GRAPHS},
    output::{Output, significant, summaries},
};
use eonsim_figure::Panels;
use eonsim_sim::Scenario;
use eonsim_study::fronts::blocking_chart;

/// A network or a number of nodes, and a model.
const CASES: [(&str, &str); 6] = [
    ("euro28", "authors"),
    ("euro28", "deeprmsa"),
    ("euro28", "ptrnet40"),
    ("20", "maskrsa"),
    ("40", "ptrnet80"),
    ("75", "authors"),
];

const KSP: &str = "{ routing = 'ksp', k = 50, cost = 'hops' }";
const OTHERS: &str = "{ routing = 'ff-ksp', k = 50, cost = 'hops' }, { cost = 'priced' }";

pub fn run(output: &Output) -> Outcome {
    let mut all = Vec::new();
    for (network, model) in CASES {
        let (name, replications) = match network {
            "euro28" => (network.to_owned(), 10),
            _ => (format!("{GRAPHS} graphs of {network} nodes"), 1),
        };
        let scenario = |graphs, loads: &str, policies: &str| {
            let keys = graphs::keys(network, graphs);
            Scenario::from_toml(&format!(
                "title = '{name}, {model} model'\ninclude = ['{model}']\n{keys}\n\
                 traffic = {{ loads = [{loads}], load_unit = 'erlang' }}\npolicies = [{policies}]\n\
                 run = {{ replications = {replications}, warmup = 'auto', measure = {{ requests = 10000 }} }}"
            ))
        };
        // The loads follow from the baseline alone, and reach well into overload.
        let centre = scenario(1, "100", KSP)?.capacity(0.02)?[0].load.value;
        let loads = [0.8, 0.9, 1.0, 1.15, 1.3, 1.5].map(|factor| significant(factor * centre, 3));
        all.push(scenario(GRAPHS, &loads.join(", "), &format!("{KSP}, {OTHERS}"))?.run()?);
    }
    output.write("unseen.csv", summaries(&all).csv())?;
    output.write("unseen.svg", Panels::new(2, all.iter().map(blocking_chart).collect()).svg())
}
