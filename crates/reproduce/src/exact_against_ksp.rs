//! The generic Dijkstra authors' comparison: exact routing against a few shortest paths.

use crate::{
    Outcome,
    graphs::{self, GRAPHS},
    output::{Output, summaries},
};
use eonsim_figure::Panels;
use eonsim_sim::Scenario;
use eonsim_study::fronts::blocking_chart;

const MODEL: &str = r#"
include = ["authors"]
run = { warmup = "auto", measure = { requests = 20000 } }
traffic.loads = [0.06, 0.08, 0.1, 0.125, 0.15, 0.2, 0.3, 0.4]
policies = [
  { name = "exact by length" },
  { name = "exact by hops", cost = "hops" },
  { routing = "ksp", k = 1 },
  { routing = "ksp", k = 3 },
  { routing = "ksp", k = 10 },
]
"#;

pub fn run(output: &Output) -> Outcome {
    let mut all = Vec::new();
    for network in ["euro28", "25", "75", "150"] {
        let (title, replications) = match network {
            "euro28" => (network.to_owned(), 20),
            _ => (format!("{GRAPHS} Gabriel graphs of {network} nodes"), 2),
        };
        let model = MODEL.replace("run = {", &format!("run = {{ replications = {replications},"));
        let text = format!("title = {title:?}\n{}{model}", graphs::keys(network, GRAPHS));
        all.push(Scenario::from_toml(&text)?.run()?);
    }
    output.write("rivals.csv", summaries(&all).csv())?;
    output.write("rivals.svg", Panels::new(2, all.iter().map(blocking_chart).collect()).svg())
}
