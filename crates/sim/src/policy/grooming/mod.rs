//! Traffic grooming: a request rides the lightpaths that have room, and gets a new one only if it must.

mod multi_hop;
mod priced;

pub(crate) use priced::PricedLightpath;

use super::algorithm::Algorithm;
use crate::{
    model::Cause,
    state::{Begins, Grooming, Placement, Problem, SegmentOptions},
    traffic::{Request, Rng},
};
use multi_hop::MultiHop;

/// Which lightpaths a policy lets a request ride.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum GroomingKind {
    #[default]
    None,
    /// One lightpath between the request's own nodes.
    SingleHop,
    /// A chain of lightpaths, with an electrical switch between each two.
    MultiHop,
}

/// Wraps the algorithm that routes new lightpaths.
#[derive(Clone)]
pub(super) struct TrafficGrooming {
    algorithm: Box<dyn Algorithm>,
    multi_hop: Option<MultiHop>,
}

impl TrafficGrooming {
    pub fn new(algorithm: Box<dyn Algorithm>, kind: GroomingKind, search_limit: usize) -> Self {
        Self {
            algorithm,
            multi_hop: (kind == GroomingKind::MultiHop).then(|| MultiHop::new(search_limit)),
        }
    }
}

impl Algorithm for TrafficGrooming {
    fn propose(&mut self, problem: &Problem<'_>, rng: &mut Rng, placement: &mut Placement) {
        if let Some(lightpath) = problem.lightpaths_with_room().next() {
            return placement.add_ride(Begins::Part, lightpath.id());
        } else if self.multi_hop.as_mut().is_some_and(|it| it.ride_existing(problem, placement)) {
            return;
        }
        let size_index = problem.model.groomed_size(problem.request.size_index);
        let problem = &Problem { request: &Request { size_index, ..*problem.request }, ..*problem };
        self.algorithm.propose(problem, rng, placement);
        if !placement.is_empty() {
            if problem.has_transponders(1) {
                placement.last_mut().segment =
                    Some(SegmentOptions { grooming: Grooming::New, ..Begins::Part.into() });
                return;
            }
            placement.block(Cause::Transponder);
        }
        if let Some(multi_hop) = &mut self.multi_hop {
            multi_hop.add_new(&mut *self.algorithm, problem, rng, placement);
        }
    }
}
