//! Checks an exact routing against filtered graphs, request by request.

use super::algorithm::Algorithm;
use crate::{
    state::{Placement, Problem},
    traffic::Rng,
};
use eonsim_routing::Metric;

/// Runs an oracle beside an algorithm, and reports any request on which they disagree.
#[derive(Clone)]
pub(super) struct Verified {
    pub algorithm: Box<dyn Algorithm>,
    /// An independent search with the same cost, fit and random numbers.
    pub oracle: Box<dyn Algorithm>,
    pub metric: Metric,
    /// Whether the first slots must agree too. A fit that looks at paths may choose differently
    /// among paths of equal cost.
    pub compares_slots: bool,
    pub expected: Placement,
}

impl Verified {
    /// Describes the cost and the first slot of a placement. Placements that agree in these are
    /// equally good.
    fn outcome(&self, problem: &Problem<'_>, placement: &Placement) -> String {
        let Some((path, start)) = placement.paths().next() else { return "no path".to_owned() };
        let km = problem.model.network.graph().path_length(path).km();
        let is_one_search = problem.lanes.len() == 1 && !problem.model.has_sub_bands();
        let cost = match self.metric {
            Metric::Hops if is_one_search && self.compares_slots => {
                format!("{} hops and {km} km", path.len())
            }
            Metric::Hops => format!("{} hops", path.len()),
            _ => format!("{km} km"),
        };
        if self.compares_slots { format!("{cost} from slot {start}") } else { cost }
    }
}

impl Algorithm for Verified {
    fn propose(&mut self, problem: &Problem<'_>, rng: &mut Rng, placement: &mut Placement) {
        self.expected.clear();
        self.oracle.propose(problem, &mut rng.clone(), &mut self.expected);
        self.algorithm.propose(problem, rng, placement);
        let [found, expected] = [&*placement, &self.expected].map(|it| self.outcome(problem, it));
        if found != expected {
            placement.fault =
                Some(format!("the policy found {found}, but filtered graphs found {expected}"));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use rand::SeedableRng;

    /// Places each request on edge 0, from this slot.
    #[derive(Clone)]
    struct Always(usize);

    impl Algorithm for Always {
        fn propose(&mut self, _: &Problem<'_>, _: &mut Rng, placement: &mut Placement) {
            placement.add(&[0], self.0);
        }
    }

    #[test]
    fn another_first_slot_is_a_fault() {
        let text =
            "network = { topology = 'nsfnet', slots = 2 }\ntraffic = { loads = [1], slots = 1 }";
        let mut simulation =
            crate::scenario::Scenario::from_toml(text).unwrap().simulation(1.0, 0).unwrap();
        let request = simulation.next_request().unwrap();
        let [same, other] = [0, 1].map(|start| {
            let mut verified = Verified {
                algorithm: Box::new(Always(start)),
                oracle: Box::new(Always(0)),
                metric: Metric::Length,
                compares_slots: true,
                expected: Placement::default(),
            };
            let (mut placement, mut rng) = (Placement::default(), Rng::seed_from_u64(1));
            verified.propose(&simulation.problem(&request), &mut rng, &mut placement);
            placement.fault
        });
        assert_eq!(same, None);
        assert!(other.unwrap().contains("km from slot 1, but filtered graphs found"));
    }
}
