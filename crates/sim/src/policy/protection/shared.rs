//! Shared backup path protection (SBPP): any algorithm finds the working path, and then an exact
//! search finds its backup.

use crate::{
    policy::algorithm::Algorithm,
    rsa::{Assignment, ExactRouter, Offers, Router, WantedStarts},
    state::{Placement, Problem},
    traffic::Rng,
};
use eonsim_routing::{EdgeExclusion, GenericDijkstra, Interval, Metric, Risks, SlotSet, Spectrum};

/// Wraps an algorithm, and adds a shared backup to each working path.
#[derive(Clone)]
pub(crate) struct SharedProtection {
    algorithm: Box<dyn Algorithm>,
    risks: Risks,
    exclusion: EdgeExclusion,
    /// Whether node failures count as risks too.
    avoids_nodes: bool,
    exact: ExactRouter<GenericDijkstra>,
    offers: Offers,
    /// The slots that the backup could share with other backups.
    reserved: Vec<Spectrum>,
    /// Those slots together with the free ones.
    reserved_or_free: Vec<Spectrum>,
    /// For each slot, on how many edges of a path the lower slots are reserved, in total.
    reserved_below: Vec<u32>,
}

impl SharedProtection {
    pub fn new(algorithm: Box<dyn Algorithm>, risks: Risks, avoids_nodes: bool) -> Self {
        let (exact, offers) =
            (ExactRouter::generic_dijkstra(Metric::Length), Offers::wanting(WantedStarts::All));
        Self {
            algorithm,
            exclusion: EdgeExclusion::avoiding(risks.clone()),
            risks,
            avoids_nodes,
            exact,
            offers,
            reserved: Vec::new(),
            reserved_or_free: Vec::new(),
            reserved_below: Vec::new(),
        }
    }

    /// Fills `reserved` and `reserved_or_free`, without the edges that the backup must avoid.
    fn find_usable_slots(&mut self, problem: &Problem<'_>, working: &[usize]) {
        let Self { risks, reserved, reserved_or_free, .. } = self;
        problem.lanes.clone_into(reserved_or_free);
        match problem.shared_backups {
            Some(shared_backups) => {
                shared_backups.shareable(problem.model, working, self.avoids_nodes, reserved)
            }
            None => reserved.clear(),
        }
        reserved_or_free
            .iter_mut()
            .zip(&*reserved)
            .for_each(|(lane, reserved)| lane.merge(reserved));
        let mut exclude = |edge| {
            let lanes = reserved_or_free.iter_mut().chain(reserved.iter_mut());
            lanes.for_each(|lane| lane.set_free(edge, &SlotSet::<Vec<u64>>::default()));
        };
        let query = &problem.query(0);
        risks.of(query, working).for_each(|risk| risks.each_edge(query, risk, &mut exclude));
        problem.down.iter().for_each(|failed| exclude(failed.edge));
    }

    /// Last fit, which keeps the backups together and away from the working paths of first fit.
    fn last_fit(&self) -> Option<Assignment> {
        let each = self.offers.all().iter().enumerate();
        let best = each.filter_map(|(index, it)| Some((it.lane, it.starts.last()?, index))).max();
        best.map(|(_, start, offer)| Assignment { offer, start })
    }

    /// The offer and start that need the fewest new slots. The highest start wins a tie.
    fn fewest_new_slots(&mut self) -> Option<Assignment> {
        let Self { offers, reserved, reserved_below, .. } = self;
        let mut best = None;
        for (index, offer) in offers.all().iter().enumerate() {
            reserved_below.clear();
            reserved_below.resize(offer.starts.last()? + offer.width + 2, 0);
            let bounds = Interval::new(0, reserved_below.len() - 2);
            for free in reserved
                .get(offer.lane)
                .iter()
                .flat_map(|lane| offer.path.iter().map(|&edge| lane.free(edge)))
            {
                for run in free.intervals_within(bounds) {
                    reserved_below[run.start() + 1] =
                        reserved_below[run.start() + 1].wrapping_add(1);
                    reserved_below[run.end() + 1] = reserved_below[run.end() + 1].wrapping_sub(1);
                }
            }
            let (mut edges, mut sum) = (0_u32, 0);
            for count in reserved_below.iter_mut() {
                edges = edges.wrapping_add(*count);
                sum += edges;
                *count = sum;
            }
            for start in offer.starts.intervals().flat_map(|run| run.start()..run.end()) {
                let shared = (reserved_below[start + offer.width] - reserved_below[start]) as isize;
                best = best.max(Some((
                    shared - (offer.width * offer.path.len()) as isize,
                    offer.lane,
                    start,
                    index,
                )));
            }
        }
        best.map(|(_, _, start, offer)| Assignment { offer, start })
    }
}

impl Algorithm for SharedProtection {
    fn propose(&mut self, problem: &Problem<'_>, rng: &mut Rng, placement: &mut Placement) {
        self.algorithm.propose(problem, rng, placement);
        let Some(working) = placement.working_path() else { return };
        self.find_usable_slots(problem, working);
        self.offers.clear();
        let mut labels = 0;
        if !self.reserved.is_empty() {
            labels +=
                self.exact.offer(&Problem { lanes: &self.reserved, ..*problem }, &mut self.offers);
        }
        let mut chosen = self.last_fit();
        if chosen.is_none() {
            labels += self
                .exact
                .offer(&Problem { lanes: &self.reserved_or_free, ..*problem }, &mut self.offers);
            chosen = self.fewest_new_slots();
        }
        if let Some(Assignment { offer: index, start }) = chosen {
            let offer = &self.offers.all()[index];
            placement.add_shared(
                &offer.path,
                problem.model.network.lanes()[offer.lane].first_slot + start,
            );
        } else {
            let rest = Problem { lanes: &self.reserved_or_free, ..*problem };
            let each = (0..rest.lanes.len())
                .map(|lane| self.exclusion.obstacle(&rest.query(lane), working));
            let closest = each.max().expect("there is a lane");
            placement.block(problem.model.cause(closest));
        }
        placement.labels += labels;
    }

    fn commit(&mut self, problem: &Problem<'_>, placement: &Placement) {
        self.algorithm.commit(problem, placement);
    }

    fn learns(&self) -> bool {
        self.algorithm.learns()
    }
}
