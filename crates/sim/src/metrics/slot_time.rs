//! Slots times time, which is booked as lightpaths are set up and torn down.

use super::event::{SimEvent, Snapshot};
use crate::state::{Holding, Lightpath, Role};

/// Works out the slot-time of each edge and lane during the measurement.
#[derive(Clone, Default)]
pub(super) struct SlotTime {
    /// When the measurement began.
    pub began: f64,
    /// By fibre and lane.
    reserved: Vec<SharedSlots>,
}

/// The slots of one lane of one fibre that only shared backups hold, and since when that is so.
#[derive(Clone, Copy, Default)]
struct SharedSlots {
    slots: usize,
    since: f64,
}

impl SlotTime {
    /// Gives `book` an edge, a lane, slots times time, and the role of what held those slots.
    #[inline(always)]
    pub fn observe(
        &mut self,
        event: SimEvent<'_>,
        snapshot: Snapshot<'_>,
        mut book: impl FnMut(usize, usize, f64, Role),
    ) {
        let lightpath = match event {
            SimEvent::Begin => return self.begin(snapshot),
            SimEvent::SetUp(lightpath) | SimEvent::TearDown(lightpath) => lightpath,
            _ => return,
        };
        if matches!(event, SimEvent::TearDown(_)) && !lightpath.is_shared() {
            let since = if lightpath.since > self.began { lightpath.since } else { self.began };
            let used = lightpath.slots.width() as f64 * (snapshot.now - since);
            lightpath.hops().for_each(|(edge, lane)| book(edge, lane, used, lightpath.role));
        }
        if lightpath.holding() != Holding::Exclusive {
            self.book_shared(lightpath, snapshot, &mut book);
        }
    }

    #[cold]
    fn begin(&mut self, Snapshot { model, occupancy, now }: Snapshot<'_>) {
        self.began = now;
        let Some(shared_backups) = &occupancy.shared_backups else { return };
        for edge in model.network.fibre_edges() {
            let of_lane =
                |lane| SharedSlots { slots: shared_backups.waiting_slots(edge, lane), since: now };
            self.reserved.extend((0..occupancy.lanes.len()).map(of_lane));
        }
    }

    /// A slot that several backups share counts once.
    #[inline(never)]
    fn book_shared(
        &mut self,
        backup: &Lightpath,
        Snapshot { occupancy, now, .. }: Snapshot<'_>,
        book: &mut dyn FnMut(usize, usize, f64, Role),
    ) {
        let (Some(shared_backups), lanes) = (&occupancy.shared_backups, &occupancy.lanes) else {
            return;
        };
        self.reserved.resize(lanes[0].fibres() * lanes.len(), SharedSlots::default());
        for (edge, lane) in backup.hops() {
            let reserved = &mut self.reserved[lanes[lane].fibre(edge) * lanes.len() + lane];
            book(edge, lane, reserved.slots as f64 * (now - reserved.since), Role::Backup);
            *reserved = SharedSlots { slots: shared_backups.waiting_slots(edge, lane), since: now };
        }
    }
}
