//! Shared backup path protection (SBPP): backups hold the same slots if no single failure needs two
//! of them.

use super::{
    choice_error::ChoiceError,
    lightpath::{Holding, Lightpath},
};
use crate::model::Model;
use eonsim_routing::{Interval, SlotSet, Spectrum, SpectrumError};

/// The slots that shared backups have reserved. A backup *waits* until a failure *activates* it.
#[derive(Clone, Debug)]
pub(crate) struct SharedBackups {
    /// For each lane, a spectrum whose "free" slots are those that only waiting backups hold.
    reserved: Vec<Spectrum>,
    /// For each lane, fibre and slot: how many backups hold it, waiting or activated.
    holders: Vec<Vec<u32>>,
    /// The waiting backups. The indices in `vacant` are unused.
    backups: Vec<Backup>,
    vacant: Vec<usize>,
    /// For each risk, the indices of the backups whose working paths it hits. The risks are the
    /// model's, and then the nodes.
    by_risk: Vec<Vec<usize>>,
}

/// A waiting backup, with the risks of its working path.
#[derive(Clone, Debug)]
struct Backup {
    path: Vec<usize>,
    lane: usize,
    slots: Interval,
    risks: Vec<usize>,
}

/// The risks of a working path and, if `includes_nodes` is set, its intermediate nodes.
fn risks<'a>(
    model: &'a Model,
    working: &'a [usize],
    includes_nodes: bool,
) -> impl Iterator<Item = usize> + 'a {
    let (graph, first_node) = (model.network.graph(), model.risks.all.len());
    let inner = &working[..if includes_nodes { working.len() - 1 } else { 0 }];
    let nodes = inner.iter().map(move |&edge| first_node + graph.target(edge));
    model.risks.of_path(graph, working).chain(nodes)
}

impl SharedBackups {
    pub fn new(model: &Model) -> Self {
        let network = &model.network;
        let mut reserved = network.spectra().to_vec();
        for lane in &mut reserved {
            network
                .fibre_edges()
                .for_each(|edge| lane.set_free(edge, &SlotSet::<Vec<u64>>::default()));
        }
        Self {
            holders: reserved.iter().map(|lane| vec![0; lane.fibres() * lane.slots()]).collect(),
            reserved,
            backups: Vec::new(),
            vacant: Vec::new(),
            by_risk: vec![Vec::new(); model.risks.all.len() + network.graph().nodes()],
        }
    }

    /// The slots on an edge that only waiting backups hold.
    pub fn waiting_slots(&self, edge: usize, lane: usize) -> usize {
        self.reserved[lane].free(edge).len()
    }

    /// The backups that one of `risks` would activate.
    fn conflicting<'a>(
        &'a self,
        risks: impl Iterator<Item = usize> + 'a,
    ) -> impl Iterator<Item = &'a Backup> {
        risks.flat_map(|risk| &self.by_risk[risk]).map(|&index| &self.backups[index])
    }

    /// Sets `lanes` to spectra whose "free" slots are those that a backup of `working` could share.
    pub fn shareable(
        &self,
        model: &Model,
        working: &[usize],
        includes_nodes: bool,
        lanes: &mut Vec<Spectrum>,
    ) {
        lanes.clone_from(&self.reserved);
        for other in self.conflicting(risks(model, working, includes_nodes)) {
            other.path.iter().for_each(|&edge| lanes[other.lane].withdraw(edge, other.slots));
        }
    }

    /// Reserves a backup's slots, of which each must be free or shareable.
    pub fn reserve(
        &mut self,
        model: &Model,
        lanes: &mut [Spectrum],
        working: &[usize],
        backup: &mut Lightpath,
    ) -> Result<(), ChoiceError> {
        let (lane, slots, spectrum) = (backup.lane, backup.slots, &mut lanes[backup.lane]);
        let refuse = |reason| Err(ChoiceError::NotShared { reason });
        let fibres = |path: &[usize], fibre| {
            path.iter().filter(|&&edge| spectrum.fibre(edge) == fibre).count()
        };
        let crosses = |path: &[usize]| {
            path.iter().any(|&edge| fibres(&backup.path, spectrum.fibre(edge)) > 0)
        };
        let overlaps = |it: &Backup| {
            it.lane == lane && it.slots.start() < slots.end() && slots.start() < it.slots.end()
        };
        if model.risks.share_a_group(model.network.graph(), working, &backup.path) {
            return refuse("one failure would hit both it and its working path");
        } else if backup.path.iter().any(|&edge| fibres(&backup.path, spectrum.fibre(edge)) > 1) {
            return refuse("it runs over a fibre twice");
        } else if self
            .conflicting(risks(model, working, false))
            .any(|it| overlaps(it) && crosses(&it.path))
        {
            return refuse(
                "another backup holds the same slots, and one failure would hit both their working paths",
            );
        }
        for &edge in &backup.path {
            let (free, reserved) = (spectrum.free(edge), self.reserved[lane].free(edge));
            let count = |set: SlotSet<&[u64]>| {
                set.intervals_within(slots).map(|it| it.width()).sum::<usize>()
            };
            if !free.includes(slots)
                && !reserved.includes(slots)
                && count(free) + count(reserved) < slots.width()
            {
                let not_free: Result<(), SpectrumError> = spectrum.allocate(&[edge], slots);
                return Ok(not_free?);
            }
        }
        for &edge in &backup.path {
            spectrum.withdraw(edge, slots);
            self.reserved[lane].offer(edge, slots);
            self.counts(edge, lane, slots).iter_mut().for_each(|count| *count += 1);
        }
        let index = self.vacant.pop().unwrap_or(self.backups.len());
        if index == self.backups.len() {
            self.backups.push(Backup { path: Vec::new(), lane, slots, risks: Vec::new() });
        }
        let kept = &mut self.backups[index];
        kept.path.clone_from(&backup.path);
        (kept.lane, kept.slots) = (lane, slots);
        kept.risks.extend(risks(model, working, true));
        kept.risks.iter().for_each(|&risk| self.by_risk[risk].push(index));
        backup.details_mut().holding = Holding::Shared(index);
        Ok(())
    }

    /// Whether no activated backup uses the slots of `backup`.
    pub fn is_available(&self, backup: &Lightpath) -> bool {
        backup.path.iter().all(|&edge| self.reserved[backup.lane].free(edge).includes(backup.slots))
    }

    /// Lets `backup` carry traffic. No other backup can then use its slots.
    pub fn activate(&mut self, backup: &mut Lightpath) {
        self.stop_waiting(backup);
        backup
            .path
            .iter()
            .for_each(|&edge| self.reserved[backup.lane].withdraw(edge, backup.slots));
        backup.details_mut().holding = Holding::Activated;
    }

    /// Frees the slots that no other backup holds.
    pub fn release(&mut self, lanes: &mut [Spectrum], backup: &Lightpath) {
        self.stop_waiting(backup);
        let (lane, slots) = (backup.lane, backup.slots);
        for &edge in &backup.path {
            if backup.holding() == Holding::Activated {
                self.reserved[lane].offer(edge, slots);
            }
            let first =
                self.reserved[lane].fibre(edge) * self.reserved[lane].slots() + slots.start();
            let (counts, mut start) =
                (&mut self.holders[lane][first..][..slots.width()], slots.start());
            counts.iter_mut().for_each(|count| *count -= 1);
            for run in counts.chunk_by(|a, b| (*a == 0) == (*b == 0)) {
                let piece = Interval::new(start, start + run.len());
                if run[0] == 0 {
                    self.reserved[lane].withdraw(edge, piece);
                    lanes[lane].offer(edge, piece);
                }
                start = piece.end();
            }
        }
    }

    /// Removes `backup` from the waiting backups, if it is one.
    fn stop_waiting(&mut self, backup: &Lightpath) {
        let Holding::Shared(index) = backup.holding() else { return };
        for risk in self.backups[index].risks.drain(..) {
            let at = self.by_risk[risk].iter().position(|&other| other == index);
            self.by_risk[risk].swap_remove(at.expect("it is listed under each of its risks"));
        }
        self.vacant.push(index);
    }

    fn counts(&mut self, edge: usize, lane: usize, slots: Interval) -> &mut [u32] {
        let first = self.reserved[lane].fibre(edge) * self.reserved[lane].slots() + slots.start();
        &mut self.holders[lane][first..][..slots.width()]
    }
}
