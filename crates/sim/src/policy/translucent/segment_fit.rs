//! Spectrum assignment for one transparent path, whose slots may change at each converter.

use crate::{
    policy::search::FitStage,
    rsa::WantedStarts,
    state::{Begins, Placement, Problem},
    traffic::Rng,
};
use eonsim_routing::SlotSet;

/// Applies a policy's fit to the segments of a route, one by one.
#[derive(Clone)]
pub(super) struct SegmentFit {
    fit_stage: FitStage,
    starts: SlotSet,
}

/// How much spectrum a path needs. The least has the fewest slots, and then the densest format.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) struct Need {
    pub slots: usize,
    minus_bits: f64,
}

/// The stretches of `path` between its converters.
fn pieces<'a>(
    problem: &Problem<'a>,
    path: &'a [usize],
) -> impl Iterator<Item = &'a [usize]> + use<'a> {
    let (equipment, graph) = (&problem.model.equipment, problem.model.network.graph());
    path.split_inclusive(move |&edge| equipment.converts_at(graph.target(edge)))
}

impl SegmentFit {
    pub fn new(fit_stage: FitStage) -> Self {
        Self { fit_stage, starts: SlotSet::default() }
    }

    /// What `path` needs in the first lane that has room for it.
    pub fn first_need(&mut self, problem: &Problem<'_>, path: &[usize]) -> Option<Need> {
        problem.placement_lanes().find_map(|lane| self.need_in(problem, path, lane))
    }

    /// The least that `path` needs in any lane that has room for it.
    pub fn least_need(&mut self, problem: &Problem<'_>, path: &[usize]) -> Option<Need> {
        let each = problem.placement_lanes().filter_map(|lane| self.need_in(problem, path, lane));
        each.reduce(|least, next| if next < least { next } else { least })
    }

    fn need_in(&mut self, problem: &Problem<'_>, path: &[usize], lane: usize) -> Option<Need> {
        let (slots, format) =
            problem.format_table(lane).at(problem.model.impairment(lane, path))?;
        let has_room = pieces(problem, path).all(|piece| {
            problem.starts(lane, piece, slots, &mut self.starts);
            !self.starts.is_empty()
        });
        let bits =
            format.map_or(0.0, |it| problem.model.modulation.formats()[usize::from(it)].bits);
        has_room.then_some(Need { slots, minus_bits: -bits })
    }

    /// Adds `path`, which must fit in some lane with at most `most_slots`. Between converters, the
    /// fit chooses among all lanes only if the path is one piece. Otherwise it stays in the first.
    pub fn place(
        &mut self,
        problem: &Problem<'_>,
        (path, most_slots): (&[usize], usize),
        mut begins: Begins,
        rng: &mut Rng,
        placement: &mut Placement,
    ) {
        let is_one_piece = pieces(problem, path).nth(1).is_none();
        let mut lanes = 0..problem.lanes.len();
        if !is_one_piece {
            let fits = |&lane: &usize| {
                self.need_in(problem, path, lane).is_some_and(|it| it.slots <= most_slots)
            };
            let lane = problem.placement_lanes().find(fits).expect("the path fits");
            lanes = lane..lane + 1;
        }
        for piece in pieces(problem, path) {
            let offers = &mut self.fit_stage.offers;
            offers.clear();
            for lane in problem.placement_lanes().filter(|lane| lanes.contains(lane)) {
                let width = problem.query(lane).slots_on(path).filter(|&width| width <= most_slots);
                let is_offered = width.is_some_and(|width| {
                    offers.add(piece, lane, width, |starts| {
                        problem.starts(lane, piece, width, starts)
                    })
                });
                if is_offered && offers.wants == WantedStarts::Lowest {
                    break;
                }
            }
            self.fit_stage.place(problem, rng, placement);
            placement.mark_last(std::mem::replace(&mut begins, Begins::Slots));
        }
    }
}
