//! The slots that are held on the network.

use super::{
    connection::Connection,
    holding,
    lightpath::{Holding, Lightpath},
    live_qot::Signals,
    pools::EquipmentInUse,
    problem::{FailedEdge, Problem},
    shared_backups::SharedBackups,
};
use crate::{model::Model, traffic::Request};
use eonsim_routing::{SlotSet, Spectrum};

/// The state of the spectrum: the free slots, the signals, the shared backups and the failed edges.
///
/// The engine owns the real one. A policy may try placements on a copy.
#[derive(Clone, Debug, Default)]
pub(crate) struct Occupancy {
    /// The free slots of each lane. A lane is one band in one core.
    pub lanes: Vec<Spectrum>,
    /// The noise of the live lightpaths, under actual loading.
    pub signals: Option<Signals>,
    /// Made when a backup is first shared.
    pub shared_backups: Option<Box<SharedBackups>>,
    /// Made at the start if the scenario reports its equipment, or else for the first segment.
    pub equipment: Option<Box<EquipmentInUse>>,
    pub down: Vec<FailedEdge>,
    /// Whether the model is known to have no noise, crosstalk, core changes or equipment, so that set-up can skip them.
    pub is_plain: bool,
}

impl Occupancy {
    pub fn new(model: &Model) -> Self {
        let signals = model.has_actual_loading().then(|| Signals::new(model));
        let equipment = model.equipment.is_reported.then(|| Box::new(EquipmentInUse::new(model)));
        let is_plain =
            model.physical.is_none() && !model.network.layout.core_change && equipment.is_none();
        Self {
            lanes: model.network.spectra().to_vec(),
            signals,
            equipment,
            is_plain,
            ..Self::default()
        }
    }

    /// Becomes a copy of the state that `problem` refers to.
    pub fn copy(&mut self, problem: &Problem<'_>) {
        problem.lanes.clone_into(&mut self.lanes);
        self.signals = problem.signals.cloned();
        self.shared_backups = problem.shared_backups.cloned().map(Box::new);
        self.equipment = problem.equipment.cloned().map(Box::new);
        problem.down.clone_into(&mut self.down);
    }

    /// The same request and connections as `like`, with this state of the spectrum.
    pub fn in_place_of<'a>(&'a self, like: &Problem<'a>) -> Problem<'a> {
        self.problem(like.model, like.request, like.table, like.departed)
    }

    #[inline(always)]
    pub fn problem<'a>(
        &'a self,
        model: &'a Model,
        request: &'a Request,
        table: &'a [Connection],
        departed: u64,
    ) -> Problem<'a> {
        let (signals, shared_backups) = (self.signals.as_ref(), self.shared_backups.as_deref());
        Problem {
            model,
            lanes: &self.lanes,
            signals,
            shared_backups,
            equipment: self.equipment.as_deref(),
            down: &self.down,
            table,
            departed,
            request,
        }
    }

    /// Tears down `lightpaths`.
    #[inline(always)]
    pub fn free(&mut self, model: &Model, lightpaths: &[Lightpath]) {
        match lightpaths {
            [only] if only.is_plain() && self.down.is_empty() => {
                holding::free(&mut self.lanes, only)
            }
            _ => self.free_each(model, lightpaths),
        }
    }

    #[inline(never)]
    fn free_each(&mut self, model: &Model, lightpaths: &[Lightpath]) {
        for lightpath in lightpaths {
            if let (Some(equipment), Some(segment)) = (&mut self.equipment, lightpath.segment()) {
                if segment
                    .groomed
                    .is_some_and(|index| !equipment.groomed.leave(index, segment.size))
                {
                    continue;
                }
                equipment.release(model, lightpath);
            }
            match &mut self.shared_backups {
                Some(shared_backups) if lightpath.holding() != Holding::Exclusive => {
                    shared_backups.release(&mut self.lanes, lightpath)
                }
                _ => holding::free(&mut self.lanes, lightpath),
            }
            if let Some(signals) = &mut self.signals {
                signals.tear_down(model, lightpath);
            }
        }
        if !self.down.is_empty() {
            self.mask_failed_edges();
        }
    }

    /// Whether `lightpath` is a copy of a groomed one that is still up.
    #[inline(always)]
    pub fn keeps_up(&self, lightpath: &Lightpath) -> bool {
        let index = lightpath.segment().and_then(|segment| segment.groomed);
        index.is_some_and(|index| {
            self.equipment.as_ref().is_some_and(|it| it.groomed.is_live(index))
        })
    }

    /// Marks `edge` as failed.
    pub fn fail_edge(&mut self, edge: usize) {
        self.down.push(FailedEdge { edge, free: vec![SlotSet::default(); self.lanes.len()] });
        self.mask_failed_edges();
    }

    pub fn repair_edges(&mut self, is_repaired: impl Fn(usize) -> bool) {
        for FailedEdge { edge, free } in self.down.extract_if(.., |failed| is_repaired(failed.edge))
        {
            for (lane, free) in self.lanes.iter_mut().zip(&free) {
                free.intervals().for_each(|slots| lane.offer(edge, slots));
            }
        }
    }

    pub fn is_up(&self, path: &[usize]) -> bool {
        self.down.iter().all(|failed| !path.contains(&failed.edge))
    }

    /// Hides the free slots of the failed edges. They then look full, so no policy needs to know of
    /// failures.
    #[inline(never)]
    fn mask_failed_edges(&mut self) {
        for FailedEdge { edge, free } in &mut self.down {
            for (lane, free) in self.lanes.iter_mut().zip(free) {
                free.union_with(&lane.free(*edge));
                lane.set_free(*edge, &SlotSet::<Vec<u64>>::default());
            }
        }
    }
}
