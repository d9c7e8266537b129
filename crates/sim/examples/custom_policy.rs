//! A policy of your own, swept against the built-in ones: `cargo run --release --example custom_policy`.

use eonsim_sim::{
    Placement, Policy, Scenario,
    routing::{GenericDijkstra, Metric, Query, Search},
};

/// Takes the fewest hops. Narrow demands fill the band from below, and wide ones from above.
struct TwoEnded(GenericDijkstra);

impl Policy for TwoEnded {
    fn place(&mut self, request: &Query<'_>, placement: &mut Placement) {
        let is_wide = request.widths.steps().all(|(_, slots)| slots > 1);
        let starts = self.0.search(request);
        // Adding nothing to the placement blocks the request.
        if let Some(start) = if is_wide { starts.last() } else { starts.first() } {
            let mut path = Vec::new();
            self.0.trace(request, start, &mut path);
            placement.add(&path, start);
        }
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut scenario = Scenario::from_toml(
        r#"
        include = ["ptrnet80"]
        network.topology = "nsfnet"
        traffic.loads = [280, 300, 320]
        policies = [{ routing = "ksp" }, { cost = "hops" }, { cost = "priced" }]
        "#,
    )?;
    scenario.add_policy("two-ended", || TwoEnded(GenericDijkstra::new(Metric::Hops)));
    for point in scenario.run()?.points() {
        let (name, load, blocking) = (point.policy(), point.load(), point.blocking());
        println!(
            "{name:10} {load}  {:.4} ({:.4} to {:.4})",
            blocking.value, blocking.low, blocking.high
        );
    }
    Ok(())
}
