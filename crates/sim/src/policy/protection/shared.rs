//! Shared protection: a working path by any rule, and then the best backup for it.

use crate::{
    policy::rule::Rule,
    rsa::{Exact, Offers, Router, Wants},
    state::{Placement, Problem},
    traffic::Rng,
};
use eonsim_routing::{EdgeExclusion, GenericDijkstra, Interval, Metric, Risks, SlotSet, Spectrum};

#[derive(Clone)]
pub(crate) struct SharedBackup {
    rule: Box<dyn Rule>,
    risks: Risks,
    exclusion: EdgeExclusion,
    of_nodes: bool,
    exact: Exact<GenericDijkstra>,
    offers: Offers,
    /// The slots that the backup could share, and those together with the free ones.
    reserved: Vec<Spectrum>,
    either: Vec<Spectrum>,
    /// For each slot, on how many edges it is reserved; then, for each, the sum of those below it.
    below: Vec<u32>,
}

impl SharedBackup {
    pub fn new(rule: Box<dyn Rule>, risks: Risks, of_nodes: bool) -> Self {
        let (exact, offers) = (Exact::tuned(Metric::Length), Offers::wanting(Wants::All));
        Self {
            rule,
            exclusion: EdgeExclusion::avoiding(risks.clone()),
            risks,
            of_nodes,
            exact,
            offers,
            reserved: Vec::new(),
            either: Vec::new(),
            below: Vec::new(),
        }
    }

    /// Fills `reserved` and `either`, less the edges that the backup must avoid.
    fn survey(&mut self, problem: &Problem<'_>, working: &[usize]) {
        let Self { risks, reserved, either, .. } = self;
        problem.lanes.clone_into(either);
        match problem.shared_backups {
            Some(shared_backups) => {
                shared_backups.shareable(problem.model, working, self.of_nodes, reserved)
            }
            None => reserved.clear(),
        }
        either.iter_mut().zip(&*reserved).for_each(|(lane, reserved)| lane.merge(reserved));
        let mut bar = |edge| {
            let lanes = either.iter_mut().chain(reserved.iter_mut());
            lanes.for_each(|lane| lane.set_free(edge, &SlotSet::<Vec<u64>>::default()));
        };
        let query = &problem.query(0);
        risks.of(query, working).for_each(|risk| risks.each_edge(query, risk, &mut bar));
        problem.down.iter().for_each(|cut| bar(cut.edge));
    }

    /// The offer with the highest start, which keeps backups together and away from first fit's
    /// working paths.
    fn highest(&self) -> Option<(usize, usize)> {
        let each = self.offers.all().iter().enumerate();
        let best = each.filter_map(|(index, it)| Some((it.lane, it.starts.last()?, index))).max();
        best.map(|(_, start, index)| (index, start))
    }

    /// The offer and start that need fewest new slots, and of equals the highest.
    fn thriftiest(&mut self) -> Option<(usize, usize)> {
        let Self { offers, reserved, below, .. } = self;
        let mut best = None;
        for (index, offer) in offers.all().iter().enumerate() {
            below.clear();
            below.resize(offer.starts.last()? + offer.width + 2, 0);
            let bounds = Interval::new(0, below.len() - 2);
            for free in reserved
                .get(offer.lane)
                .iter()
                .flat_map(|lane| offer.path.iter().map(|&edge| lane.free(edge)))
            {
                for run in free.intervals_within(bounds) {
                    below[run.start() + 1] = below[run.start() + 1].wrapping_add(1);
                    below[run.end() + 1] = below[run.end() + 1].wrapping_sub(1);
                }
            }
            let (mut edges, mut sum) = (0_u32, 0);
            for entry in below.iter_mut() {
                edges = edges.wrapping_add(*entry);
                sum += edges;
                *entry = sum;
            }
            for start in offer.starts.intervals().flat_map(|run| run.start()..run.end()) {
                let shared = (below[start + offer.width] - below[start]) as isize;
                best = best.max(Some((
                    shared - (offer.width * offer.path.len()) as isize,
                    offer.lane,
                    start,
                    index,
                )));
            }
        }
        best.map(|(_, _, start, index)| (index, start))
    }
}

impl Rule for SharedBackup {
    fn propose(&mut self, problem: &Problem<'_>, rng: &mut Rng, placement: &mut Placement) {
        self.rule.propose(problem, rng, placement);
        let Some(working) = placement.working_path() else { return };
        self.survey(problem, working);
        self.offers.clear();
        let mut labels = 0;
        if !self.reserved.is_empty() {
            labels +=
                self.exact.offer(&Problem { lanes: &self.reserved, ..*problem }, &mut self.offers);
        }
        let mut chosen = self.highest();
        if chosen.is_none() {
            labels +=
                self.exact.offer(&Problem { lanes: &self.either, ..*problem }, &mut self.offers);
            chosen = self.thriftiest();
        }
        if let Some((index, start)) = chosen {
            let offer = &self.offers.all()[index];
            placement.add_shared(
                &offer.path,
                problem.model.network.lanes()[offer.lane].first_slot + start,
            );
        } else {
            let rest = Problem { lanes: &self.either, ..*problem };
            let each = (0..rest.lanes.len())
                .map(|lane| self.exclusion.obstacle(&rest.query(lane), working));
            let closest = each.max().expect("there is a lane");
            placement.block(problem.model.cause(closest));
        }
        placement.labels += labels;
    }

    fn commit(&mut self, problem: &Problem<'_>, placement: &Placement) {
        self.rule.commit(problem, placement);
    }

    fn learns(&self) -> bool {
        self.rule.learns()
    }
}
