//! The results by time of day and by traffic class.

use super::html::{element, figures, table};
use crate::{plot::TimePlot, readable};
use eonsim_sim::Results;

/// A study with too many loads for one figure gets no section.
pub fn times(results: &Results) -> Option<String> {
    let figure = |(table, y)| {
        let plot = TimePlot { table, y, log: None };
        Some(figures([plot.draw(&[("", results)], &Default::default(), "").ok()?.svg()]))
    };
    let plots = [("times", "blocking"), ("class_times", "blocking"), ("times", "utilization")];
    let drawn: String = plots.into_iter().filter_map(figure).collect();
    let text = "Each point is one step of the traffic profile, over all measured periods.";
    (!drawn.is_empty()).then(|| element("p", text) + &drawn)
}

pub fn classes(results: &Results) -> Option<String> {
    let text = "A preempted connection was accepted, and was later ended for a request of a higher priority. It does not count as blocked.";
    Some(readable::classes(results))
        .filter(|rows| rows.len() > 1)
        .map(|rows| element("p", text) + &table(&rows, 2))
}
