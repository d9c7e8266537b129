//! Backups that hold the same slots, because no one failure needs two of them.

use super::{
    choice_error::ChoiceError,
    lightpath::{Holding, Lightpath},
};
use crate::model::Model;
use eonsim_routing::{Interval, SlotSet, Spectrum, SpectrumError};

#[derive(Clone, Debug)]
pub(crate) struct SharedBackups {
    /// For each lane, its free slots are those that only waiting backups hold.
    open: Vec<Spectrum>,
    /// For each lane, fibre and slot: how many backups hold it, waiting or activated.
    holders: Vec<Vec<u32>>,
    /// Those that wait. Entries are reused.
    backups: Vec<Backup>,
    vacant: Vec<usize>,
    /// The entries of those whose working paths run each risk: groups of links, and then nodes.
    by_risk: Vec<Vec<usize>>,
}

#[derive(Clone, Debug)]
struct Backup {
    path: Vec<usize>,
    lane: usize,
    slots: Interval,
    risks: Vec<usize>,
}

/// The risks that a working path runs.
fn risks<'a>(
    model: &'a Model,
    working: &'a [usize],
    of_nodes: bool,
) -> impl Iterator<Item = usize> + 'a {
    let (graph, groups) = (model.network.graph(), model.network.topology().links().len());
    let inner = &working[..if of_nodes { working.len() - 1 } else { 0 }];
    let nodes = inner.iter().map(move |&edge| groups + graph.target(edge));
    working.iter().map(|&edge| model.group_of_edge[edge]).chain(nodes)
}

impl SharedBackups {
    pub fn new(model: &Model) -> Self {
        let network = &model.network;
        let mut open = network.spectra().to_vec();
        for lane in &mut open {
            network
                .fibre_edges()
                .for_each(|edge| lane.set_free(edge, &SlotSet::<Vec<u64>>::default()));
        }
        Self {
            holders: open.iter().map(|lane| vec![0; lane.fibres() * lane.slots()]).collect(),
            open,
            backups: Vec::new(),
            vacant: Vec::new(),
            by_risk: vec![Vec::new(); network.topology().links().len() + network.graph().nodes()],
        }
    }

    /// The slots on an edge that only waiting backups hold.
    pub fn waiting_slots(&self, edge: usize, lane: usize) -> usize {
        self.open[lane].free(edge).len()
    }

    fn rivals<'a>(
        &'a self,
        risks: impl Iterator<Item = usize> + 'a,
    ) -> impl Iterator<Item = &'a Backup> {
        risks.flat_map(|risk| &self.by_risk[risk]).map(|&entry| &self.backups[entry])
    }

    /// Makes the free slots of `lanes` those that a backup of `working` could share.
    pub fn shareable(
        &self,
        model: &Model,
        working: &[usize],
        of_nodes: bool,
        lanes: &mut Vec<Spectrum>,
    ) {
        lanes.clone_from(&self.open);
        for rival in self.rivals(risks(model, working, of_nodes)) {
            rival.path.iter().for_each(|&edge| lanes[rival.lane].withdraw(edge, rival.slots));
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
        if backup
            .path
            .iter()
            .any(|&edge| risks(model, working, false).any(|it| it == model.group_of_edge[edge]))
        {
            return refuse("one failure would hit both it and its working path");
        } else if backup.path.iter().any(|&edge| fibres(&backup.path, spectrum.fibre(edge)) > 1) {
            return refuse("it runs over a fibre twice");
        } else if self
            .rivals(risks(model, working, false))
            .any(|it| overlaps(it) && crosses(&it.path))
        {
            return refuse("one failure would call on both it and another backup in its slots");
        }
        for &edge in &backup.path {
            let (free, open) = (spectrum.free(edge), self.open[lane].free(edge));
            let count = |set: SlotSet<&[u64]>| {
                set.intervals_within(slots).map(|it| it.width()).sum::<usize>()
            };
            if !free.includes(slots)
                && !open.includes(slots)
                && count(free) + count(open) < slots.width()
            {
                let not_free: Result<(), SpectrumError> = spectrum.allocate(&[edge], slots);
                return Ok(not_free?);
            }
        }
        for &edge in &backup.path {
            spectrum.withdraw(edge, slots);
            self.open[lane].offer(edge, slots);
            self.counts(edge, lane, slots).iter_mut().for_each(|count| *count += 1);
        }
        let entry = self.vacant.pop().unwrap_or(self.backups.len());
        if entry == self.backups.len() {
            self.backups.push(Backup { path: Vec::new(), lane, slots, risks: Vec::new() });
        }
        let kept = &mut self.backups[entry];
        kept.path.clone_from(&backup.path);
        (kept.lane, kept.slots) = (lane, slots);
        kept.risks.extend(risks(model, working, true));
        kept.risks.iter().for_each(|&risk| self.by_risk[risk].push(entry));
        backup.details_mut().holding = Holding::Shared(entry);
        Ok(())
    }

    /// Whether no activated backup is in its slots.
    pub fn is_clear(&self, backup: &Lightpath) -> bool {
        backup.path.iter().all(|&edge| self.open[backup.lane].free(edge).includes(backup.slots))
    }

    pub fn activate(&mut self, backup: &mut Lightpath) {
        self.forget(backup);
        backup.path.iter().for_each(|&edge| self.open[backup.lane].withdraw(edge, backup.slots));
        backup.details_mut().holding = Holding::Activated;
    }

    /// Frees the slots that no other backup holds.
    pub fn release(&mut self, lanes: &mut [Spectrum], backup: &Lightpath) {
        self.forget(backup);
        let (lane, slots) = (backup.lane, backup.slots);
        for &edge in &backup.path {
            if backup.holding() == Holding::Activated {
                self.open[lane].offer(edge, slots);
            }
            let first = self.open[lane].fibre(edge) * self.open[lane].slots() + slots.start();
            let (counts, mut start) =
                (&mut self.holders[lane][first..][..slots.width()], slots.start());
            counts.iter_mut().for_each(|count| *count -= 1);
            for run in counts.chunk_by(|a, b| (*a == 0) == (*b == 0)) {
                let piece = Interval::new(start, start + run.len());
                if run[0] == 0 {
                    self.open[lane].withdraw(edge, piece);
                    lanes[lane].offer(edge, piece);
                }
                start = piece.end();
            }
        }
    }

    fn forget(&mut self, backup: &Lightpath) {
        let Holding::Shared(entry) = backup.holding() else { return };
        for risk in self.backups[entry].risks.drain(..) {
            let at = self.by_risk[risk].iter().position(|&other| other == entry);
            self.by_risk[risk].swap_remove(at.expect("it is listed under each of its risks"));
        }
        self.vacant.push(entry);
    }

    fn counts(&mut self, edge: usize, lane: usize, slots: Interval) -> &mut [u32] {
        let first = self.open[lane].fibre(edge) * self.open[lane].slots() + slots.start();
        &mut self.holders[lane][first..][..slots.width()]
    }
}
