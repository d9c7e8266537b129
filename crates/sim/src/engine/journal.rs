//! What has happened since the caller last asked.

use crate::{
    metrics::{SimEvent, Snapshot},
    model::Cause,
    state::{Connection, Lightpath},
    traffic::Request,
};

/// One thing that happened in a [watched](crate::Simulation::watch) simulation.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Entry {
    /// When.
    pub time: f64,
    /// What.
    pub kind: EntryKind,
    /// To whom, unless it happened to a link.
    pub request: Option<Request>,
    /// The place that was taken or left: the working lightpath, and then any backups.
    pub lightpaths: Vec<Lightpath>,
}

/// What an [`Entry`] tells of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum EntryKind {
    /// A request became a connection.
    Accept,
    /// A request was blocked.
    Block(Cause),
    /// A connection's holding time ended.
    Depart,
    /// A connection took a new place.
    Move,
    /// A connection was ended early.
    Drop,
    /// A connection that a failure cut switched to its backup, or took a new place.
    Restore,
    /// The link with this number went down.
    Fail(usize),
    /// It came up again.
    Repair(usize),
}

impl EntryKind {
    /// Its word in the log.
    pub fn name(self) -> &'static str {
        match self {
            Self::Accept => "accept",
            Self::Block(_) => "block",
            Self::Depart => "depart",
            Self::Move => "move",
            Self::Drop => "drop",
            Self::Restore => "restore",
            Self::Fail(_) => "fail",
            Self::Repair(_) => "repair",
        }
    }
}

#[derive(Clone, Default)]
pub(super) struct Journal {
    entries: Vec<Entry>,
    /// Whether requests are the trace's, whose own exact times the entries then keep.
    pub follows_trace: bool,
}

impl Journal {
    #[inline(never)]
    pub fn observe(&mut self, event: SimEvent<'_>, snapshot: Snapshot<'_>) {
        let occupancy = |kind, it: &Connection| (kind, it.request, it.lightpaths().to_vec());
        let (kind, request, lightpaths) = match event {
            SimEvent::Accept(connection) => occupancy(EntryKind::Accept, connection),
            SimEvent::Block(request, cause) => (EntryKind::Block(cause), *request, Vec::new()),
            SimEvent::Depart(connection) => occupancy(EntryKind::Depart, connection),
            SimEvent::Move(connection) => occupancy(EntryKind::Move, connection),
            SimEvent::Drop(connection) => occupancy(EntryKind::Drop, connection),
            SimEvent::Restore(connection) => occupancy(EntryKind::Restore, connection),
            SimEvent::Fail(links) => return self.note_links(links, EntryKind::Fail, snapshot),
            SimEvent::Repair(links) => return self.note_links(links, EntryKind::Repair, snapshot),
            _ => return,
        };
        let timeline = &snapshot.model.traffic.timeline;
        let stay = timeline.request_times.get(request.id as usize).filter(|_| self.follows_trace);
        let time = match (kind, stay) {
            (EntryKind::Accept | EntryKind::Block(_), _) => request.time,
            (EntryKind::Depart, Some(stay)) => {
                stay.holding.map_or(f64::INFINITY, |holding| (stay.arrival + holding).to_f64())
            }
            _ => own_time(&snapshot),
        };
        self.entries.push(Entry { time, kind, request: Some(request), lightpaths });
    }

    fn note_links(
        &mut self,
        links: &[usize],
        kind: fn(usize) -> EntryKind,
        snapshot: Snapshot<'_>,
    ) {
        let time = own_time(&snapshot);
        let entry = |&link| Entry { time, kind: kind(link), request: None, lightpaths: Vec::new() };
        self.entries.extend(links.iter().map(entry));
    }

    /// Departures of one instant leave the engine in no order, and are given one here.
    pub fn drain(&mut self) -> std::vec::Drain<'_, Entry> {
        let both_depart = |a: &Entry, b: &Entry| [a.kind, b.kind] == [EntryKind::Depart; 2];
        let id = |entry: &Entry| entry.request.map(|request| request.id);
        for run in self.entries.chunk_by_mut(both_depart) {
            run.sort_by(|a, b| a.time.total_cmp(&b.time).then(id(a).cmp(&id(b))));
        }
        self.entries.drain(..)
    }
}

/// The moment on the clock of the trace, if there is one.
fn own_time(snapshot: &Snapshot<'_>) -> f64 {
    let listed = snapshot.model.failures.as_ref().and_then(|it| it.stated_time(snapshot.now));
    listed.unwrap_or_else(|| snapshot.model.traffic.timeline.start.to_f64() + snapshot.now)
}
