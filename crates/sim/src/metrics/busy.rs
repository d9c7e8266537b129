//! Slots times time, which is booked as lightpaths are set up and torn down.

use crate::{
    Lightpath,
    happening::{Happening, Moment},
    lightpath::{Holding, Role},
};

/// Works out the slot-time of each edge and lane during the measurement.
#[derive(Clone, Default)]
pub(super) struct Busy {
    /// When the measurement began.
    pub began: f64,
    /// By fibre and lane.
    reserved: Vec<Reserved>,
}

/// The slots of one lane of one fibre that only shared backups hold, and since when that is so.
#[derive(Clone, Copy, Default)]
struct Reserved {
    slots: usize,
    since: f64,
}

impl Busy {
    /// Gives `book` an edge, a lane, slots times time, and the role of what held those slots.
    #[inline(always)]
    pub fn observe(
        &mut self,
        happening: Happening<'_>,
        moment: Moment<'_>,
        mut book: impl FnMut(usize, usize, f64, Role),
    ) {
        let lightpath = match happening {
            Happening::Begin => return self.begin(moment),
            Happening::SetUp(lightpath) | Happening::TearDown(lightpath) => lightpath,
            _ => return,
        };
        if matches!(happening, Happening::TearDown(_)) && !lightpath.is_shared() {
            let since = if lightpath.since > self.began { lightpath.since } else { self.began };
            let used = lightpath.slots.width() as f64 * (moment.now - since);
            lightpath.hops().for_each(|(edge, lane)| book(edge, lane, used, lightpath.role));
        }
        if lightpath.holding() != Holding::Exclusive {
            self.book_shared(lightpath, moment, &mut book);
        }
    }

    #[cold]
    fn begin(&mut self, Moment { model, held, now }: Moment<'_>) {
        self.began = now;
        let Some(sharing) = &held.sharing else { return };
        for edge in model.network.fibre_edges() {
            let of_lane = |lane| Reserved { slots: sharing.waiting_slots(edge, lane), since: now };
            self.reserved.extend((0..held.lanes.len()).map(of_lane));
        }
    }

    /// A slot that several backups share counts once.
    #[inline(never)]
    fn book_shared(
        &mut self,
        backup: &Lightpath,
        Moment { held, now, .. }: Moment<'_>,
        book: &mut dyn FnMut(usize, usize, f64, Role),
    ) {
        let (Some(sharing), lanes) = (&held.sharing, &held.lanes) else { return };
        self.reserved.resize(lanes[0].fibres() * lanes.len(), Reserved::default());
        for (edge, lane) in backup.hops() {
            let reserved = &mut self.reserved[lanes[lane].fibre(edge) * lanes.len() + lane];
            book(edge, lane, reserved.slots as f64 * (now - reserved.since), Role::Backup);
            *reserved = Reserved { slots: sharing.waiting_slots(edge, lane), since: now };
        }
    }
}
