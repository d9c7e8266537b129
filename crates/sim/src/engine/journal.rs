//! The journal: the events of a watched simulation, kept until the caller takes them.

use crate::{
    metrics::{SimEvent, Snapshot},
    model::Cause,
    state::{Connection, Lightpath},
    traffic::Request,
};

/// One event in a [watched](crate::Simulation::watch) simulation.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Entry {
    /// The time of the event.
    pub time: f64,
    /// The kind of event.
    pub kind: EntryKind,
    /// The request or connection concerned. There is none for an event of a link.
    pub request: Option<Request>,
    /// The lightpaths that were set up or torn down: the working one, and then any backups.
    pub lightpaths: Vec<Lightpath>,
    /// For an event of a link, the risk that fails or is repaired.
    pub(crate) risk: Option<usize>,
}

/// The kind of event that an [`Entry`] records.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum EntryKind {
    /// A request became a connection.
    Accept,
    /// A request was blocked.
    Block(Cause),
    /// A connection's holding time ended.
    Depart,
    /// A connection was moved to other lightpaths.
    Move,
    /// A connection was ended early.
    Drop,
    /// A connection that a failure cut switched to its backup, or was restored on new lightpaths.
    Restore,
    /// The link with this number went down.
    Fail(usize),
    /// The link with this number was repaired.
    Repair(usize),
    /// A connection was ended for a request of a higher priority.
    Preempt,
}

impl EntryKind {
    /// The event's name in the log.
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
            Self::Preempt => "preempt",
        }
    }
}

/// The entries that the caller has not taken yet.
#[derive(Clone, Default)]
pub(super) struct Journal {
    entries: Vec<Entry>,
    /// Whether the requests come from a trace. The entries then keep the trace's exact times.
    pub follows_trace: bool,
}

impl Journal {
    #[inline(never)]
    pub fn observe(&mut self, event: SimEvent<'_>, snapshot: Snapshot<'_>) {
        let of_connection = |kind, it: &Connection| (kind, it.request, it.lightpaths().to_vec());
        let (kind, request, lightpaths) = match event {
            SimEvent::Accept(connection) => of_connection(EntryKind::Accept, connection),
            SimEvent::Block(request, cause) => (EntryKind::Block(cause), *request, Vec::new()),
            SimEvent::Depart(connection) => of_connection(EntryKind::Depart, connection),
            SimEvent::Move(connection) => of_connection(EntryKind::Move, connection),
            SimEvent::Drop(connection) => of_connection(EntryKind::Drop, connection),
            SimEvent::Preempt(connection) => of_connection(EntryKind::Preempt, connection),
            SimEvent::Restore(connection) => of_connection(EntryKind::Restore, connection),
            SimEvent::Fail(links, risk) => {
                return self.note_links(links, risk, EntryKind::Fail, snapshot);
            }
            SimEvent::Repair(links, risk) => {
                return self.note_links(links, risk, EntryKind::Repair, snapshot);
            }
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
        self.entries.push(Entry { time, kind, request: Some(request), lightpaths, risk: None });
    }

    fn note_links(
        &mut self,
        links: &[usize],
        risk: usize,
        kind: fn(usize) -> EntryKind,
        snapshot: Snapshot<'_>,
    ) {
        let time = own_time(&snapshot);
        let entry = |&link| Entry {
            time,
            kind: kind(link),
            request: None,
            lightpaths: Vec::new(),
            risk: Some(risk),
        };
        self.entries.extend(links.iter().map(entry));
    }

    /// Takes all entries. The engine handles simultaneous departures in any order, so they are
    /// sorted here.
    pub fn drain(&mut self) -> std::vec::Drain<'_, Entry> {
        let both_depart = |a: &Entry, b: &Entry| [a.kind, b.kind] == [EntryKind::Depart; 2];
        let id = |entry: &Entry| entry.request.map(|request| request.id);
        for run in self.entries.chunk_by_mut(both_depart) {
            run.sort_by(|a, b| a.time.total_cmp(&b.time).then(id(a).cmp(&id(b))));
        }
        self.entries.drain(..)
    }
}

/// The present time, on the trace's clock if there is a trace.
fn own_time(snapshot: &Snapshot<'_>) -> f64 {
    let listed = snapshot.model.failures.as_ref().and_then(|it| it.stated_time(snapshot.now));
    listed.unwrap_or_else(|| snapshot.model.traffic.timeline.start.to_f64() + snapshot.now)
}
