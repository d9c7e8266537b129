//! The exact routing with regenerators and converters, with or without a backup.

use super::{
    Regeneration, conflicts::BranchAndBound, labels::LabelSearch, route::Route,
    segment_fit::SegmentFit,
};
use crate::{
    model::Model,
    policy::{algorithm::Algorithm, search::FitStage, spec::SearchSpec},
    state::{Begins, Placement, Problem},
    traffic::Rng,
};
use eonsim_routing::{Metric, Risks};

/// Takes the route with the fewest regenerators, and among those the one of least cost.
#[derive(Clone)]
pub(crate) struct ExactTranslucent {
    shortcut: Shortcut,
    search: LabelSearch,
    limit: usize,
    backup: BackupSearch,
    fit: SegmentFit,
}

/// How a backup is found.
#[derive(Clone)]
pub(crate) enum BackupSearch {
    None,
    /// The best working route, and then the best route that shares no risk with it.
    TwoStep(Risks),
    /// The best of all pairs.
    Joint(Risks),
}

/// A quicker search that settles most requests.
#[derive(Clone)]
enum Shortcut {
    None,
    /// The transparent routing. If it finds a path, no route has fewer regenerators.
    Transparent(Box<dyn Algorithm>),
    /// The path of least cost in an empty network, with a buffer for it.
    BestPath(Metric, Vec<usize>),
}

impl ExactTranslucent {
    pub fn new(
        model: &Model,
        spec: &SearchSpec,
        regeneration: Regeneration,
        backup: BackupSearch,
        limit: usize,
    ) -> Self {
        let shortcut = match backup {
            BackupSearch::None if regeneration == Regeneration::Everywhere => Shortcut::None,
            BackupSearch::None if model.equipment.has_converters() => {
                Shortcut::BestPath(spec.metric, Vec::new())
            }
            BackupSearch::None => Shortcut::Transparent(spec.algorithm.clone()),
            _ => Shortcut::None,
        };
        let search = LabelSearch::new(model.network.graph(), spec.metric, regeneration);
        Self {
            shortcut,
            search,
            limit,
            backup,
            fit: SegmentFit::new(FitStage::new(spec.fitter.clone())),
        }
    }

    /// The fit assigns the slots of each segment. A route that crosses a fibre twice keeps the slots
    /// that the search found, since others might collide.
    fn place(
        &mut self,
        problem: &Problem<'_>,
        route: &Route,
        mut begins: Begins,
        rng: &mut Rng,
        placement: &mut Placement,
    ) {
        let keeps_slots = route.crosses_a_fibre_twice(problem);
        for pieces in route.pieces.chunk_by(|_, next| next.is_converted()) {
            if keeps_slots {
                for piece in pieces {
                    let lane = problem.model.network.lanes()[piece.lanes[0]];
                    placement.add(&piece.path, lane.first_slot + piece.slots.start());
                    if piece.lanes.iter().any(|&other| other != piece.lanes[0]) {
                        placement.last_mut().lanes.clone_from(&piece.lanes);
                    }
                    placement.mark_last(std::mem::replace(&mut begins, Begins::Slots));
                }
            } else if let [only] = pieces {
                self.fit.place(problem, (&only.path, usize::MAX), begins, rng, placement);
            } else {
                let path: Vec<_> = pieces.iter().flat_map(|piece| &piece.path).copied().collect();
                self.fit.place(problem, (&path, usize::MAX), begins, rng, placement);
            }
            begins = Begins::Lightpath;
        }
    }
}

impl Algorithm for ExactTranslucent {
    fn propose(&mut self, problem: &Problem<'_>, rng: &mut Rng, placement: &mut Placement) {
        match &mut self.shortcut {
            Shortcut::None => {}
            Shortcut::Transparent(algorithm) => algorithm.propose(problem, rng, placement),
            Shortcut::BestPath(metric, path) => {
                if problem.query(0).only_best_path(*metric, path)
                    && self.fit.first_need(problem, path).is_some()
                {
                    self.fit.place(problem, (path, usize::MAX), Begins::Part, rng, placement);
                    placement.labels = path.len() + 1;
                }
            }
        }
        if !placement.is_empty() {
            return;
        }
        let least_regenerators = u32::from(matches!(self.shortcut, Shortcut::Transparent(_)));
        self.search.labels = 0;
        let mut tree = BranchAndBound::new(&mut self.search, problem, self.limit);
        let routes = match &self.backup {
            BackupSearch::None => Vec::from_iter(tree.one_route(Vec::new(), least_regenerators)),
            BackupSearch::Joint(risks) => tree.disjoint_pair(risks),
            BackupSearch::TwoStep(risks) => (tree.one_route(Vec::new(), 0))
                .and_then(|working| {
                    let backup = tree.one_route(tree.bans_beside(&working, risks), 0)?;
                    Some(vec![working, backup])
                })
                .unwrap_or_default(),
        };
        (placement.hit_limit, placement.cause) = (tree.hit_limit, None);
        placement.labels += self.search.labels;
        for (route, begins) in routes.iter().zip([Begins::Part, Begins::Backup]) {
            self.place(problem, route, begins, rng, placement);
        }
    }
}
