//! The generic Dijkstra authors' comparison: exact routing against a few shortest paths.

use crate::{
    Outcome, curves,
    output::{Output, summaries},
};
use eonsim_figure::Panels;
use eonsim_sim::Scenario;

const MODEL: &str = r#"
include = ["authors"]
run = { replications = 20, warmup = "auto", measure = { requests = 20000 } }
policies = [
  { name = "exact by length" },
  { name = "exact by hops", cost = "hops" },
  { routing = "ksp", k = 1 },
  { routing = "ksp", k = 3 },
  { routing = "ksp", k = 10 },
]
"#;

pub fn run(output: &Output) -> Outcome {
    let gabriel = |nodes: u32| {
        (format!("Gabriel graph, {nodes} nodes"), format!("{{ gabriel = {{ nodes = {nodes} }} }}"))
    };
    let networks = [("euro28".into(), "'euro28'".into()), gabriel(25), gabriel(75), gabriel(150)];
    let mut all = Vec::new();
    for (title, topology) in networks {
        let text = format!(
            "title = {title:?}\nnetwork.topology = {topology}\n\
             traffic.loads = [0.06, 0.08, 0.1, 0.125, 0.15, 0.2, 0.3, 0.4]{MODEL}"
        );
        all.push(Scenario::from_toml(&text)?.run()?);
    }
    output.write("rivals.csv", summaries(&all).csv())?;
    output.write("rivals.svg", Panels::new(2, all.iter().map(curves::blocking).collect()).svg())
}
