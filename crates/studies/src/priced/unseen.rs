//! The default weights on networks and models that played no part in choosing them.

use crate::{
    Outcome, curves,
    output::{Output, significant, summaries},
};
use eonsim_figure::Panels;
use eonsim_sim::Scenario;

const CASES: [(&str, &str, &str); 6] = [
    ("euro28", "'euro28'", "authors"),
    ("euro28", "'euro28'", "deeprmsa"),
    ("euro28", "'euro28'", "ptrnet40"),
    ("Gabriel 20", "{ gabriel = { nodes = 20 } }", "maskrsa"),
    ("Gabriel 40", "{ gabriel = { nodes = 40 } }", "ptrnet80"),
    ("Gabriel 75", "{ gabriel = { nodes = 75 } }", "authors"),
];

const KSP: &str = "{ routing = 'ksp', k = 50, cost = 'hops' }";
const OTHERS: &str = "{ routing = 'ff-ksp', k = 50, cost = 'hops' }, { cost = 'priced' }";

pub fn run(output: &Output) -> Outcome {
    let mut all = Vec::new();
    for (name, topology, model) in CASES {
        let scenario = |loads: &str, policies: &str| {
            Scenario::from_toml(&format!(
                "title = '{name}, {model} model'\ninclude = ['{model}']\nnetwork.topology = {topology}\n\
                 traffic = {{ loads = [{loads}], load_unit = 'erlang' }}\npolicies = [{policies}]\n\
                 run = {{ warmup = 'auto', measure = {{ requests = 10000 }} }}"
            ))
        };
        // The loads follow from the baseline alone, and reach well into overload.
        let centre = scenario("100", KSP)?.capacity(0.02)?[0].load.value;
        let loads = [0.8, 0.9, 1.0, 1.15, 1.3, 1.5].map(|share| significant(share * centre, 3));
        all.push(scenario(&loads.join(", "), &format!("{KSP}, {OTHERS}"))?.run()?);
    }
    output.write("unseen.csv", summaries(&all).csv())?;
    output.write("unseen.svg", Panels::new(2, all.iter().map(curves::blocking).collect()).svg())
}
