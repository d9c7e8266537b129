//! The results by time of day.

use super::html::{element, figures};
use crate::plot::TimePlot;
use eonsim_sim::Results;

/// A study with too many loads for one figure gets no section.
pub fn times(results: &Results) -> Option<String> {
    let figure = |(table, y)| {
        let plot = TimePlot { table, y, log: None };
        Some(figures([plot.draw(&[("", results)], &Default::default(), "").ok()?.svg()]))
    };
    let plots = [("times", "blocking"), ("times", "utilization")];
    let drawn: String = plots.into_iter().filter_map(figure).collect();
    let text = "Each point is one step of the traffic profile, over all measured periods.";
    (!drawn.is_empty()).then(|| element("p", text) + &drawn)
}
