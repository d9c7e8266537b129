//! Converts a user's edge costs to the integers that a search adds up.

use eonsim_input::InputError;
use eonsim_routing::{Graph, Length};

/// A cost of fewer units than this has lost digits that may matter.
const WELL_RESOLVED: f64 = 1e6;

/// Edge costs, with the scale at which they are rounded to integers.
pub(crate) struct IntegerCosts<'a> {
    graph: &'a Graph,
    costs: &'a [f64],
    /// The units in a cost of 1. A power of two keeps the ties between whole costs.
    scale: f64,
}

impl<'a> IntegerCosts<'a> {
    /// Scaled so that any path fits, even one with the highest cost on every edge.
    pub fn new(graph: &'a Graph, costs: &'a [f64]) -> Result<Self, InputError> {
        let fault = |cause| Err(InputError::new("link costs", cause));
        if costs.len() != graph.edges() {
            return fault(format!("there are {} costs for {} edges", costs.len(), graph.edges()));
        } else if let Some(edge) = costs.iter().position(|cost| cost.is_nan() || *cost < 0.0) {
            return fault(format!(
                "the cost of edge {edge} is {}, and none may be below 0",
                costs[edge]
            ));
        }
        let highest = costs.iter().copied().filter(|cost| cost.is_finite()).fold(0.0, f64::max);
        let unscaled = Self { graph, costs, scale: 1.0 };
        let most_units = unscaled.barred() / graph.nodes() as u64;
        Ok(Self { scale: scale_for(highest, most_units) / 2.0, ..unscaled })
    }

    /// The length of an edge that may not be used. Every allowed path is shorter.
    pub fn barred(&self) -> u64 {
        Length::UNLIMITED.mm() / (2 * self.graph.nodes() as u64)
    }

    /// The graph whose lengths are the costs.
    pub fn graph(&self) -> Graph {
        let length =
            |cost: f64| Length::from_mm(((cost * self.scale).round() as u64).min(self.barred()));
        let edge = |(edge, &cost)| (self.graph.source(edge), self.graph.target(edge), length(cost));
        Graph::new(self.graph.nodes(), self.costs.iter().enumerate().map(edge))
    }

    /// Raises the scale as far as the cost of the path `feasible` allows, since no path of higher
    /// cost matters. Says whether small costs gain digits by that, so that the search should be
    /// repeated.
    pub fn refine(&mut self, feasible: &[usize]) -> bool {
        let loses_digits = |&cost: &f64| {
            let units = cost * self.scale;
            cost > 0.0 && units < WELL_RESOLVED && (units == 0.0 || units.fract() != 0.0)
        };
        let cost: f64 = feasible.iter().map(|&edge| self.costs[edge]).sum();
        // Each edge may be rounded up by half a unit.
        let scale =
            scale_for(cost, self.barred() - 2 * self.graph.nodes() as u64 - self.barred() / 1024);
        let is_finer = cost > 0.0 && scale > self.scale && self.costs.iter().any(loses_digits);
        if is_finer {
            self.scale = scale;
        }
        is_finer
    }
}

/// The largest power of two that makes `cost` no more than `units`.
fn scale_for(cost: f64, units: u64) -> f64 {
    libm::exp2(libm::log2(units as f64 / cost.max(1e-280)).floor())
}
