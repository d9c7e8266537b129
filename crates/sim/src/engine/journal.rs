//! What has happened since the caller last asked.

use crate::{
    Cause, Connection, Lightpath, Request,
    happening::{Happening, Moment},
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
    pub fn observe(&mut self, happening: Happening<'_>, moment: Moment<'_>) {
        let held = |kind, it: &Connection| (kind, it.request, it.lightpaths().to_vec());
        let (kind, request, lightpaths) = match happening {
            Happening::Accept(connection) => held(EntryKind::Accept, connection),
            Happening::Block(request, cause) => (EntryKind::Block(cause), *request, Vec::new()),
            Happening::Depart(connection) => held(EntryKind::Depart, connection),
            Happening::Move(connection) => held(EntryKind::Move, connection),
            Happening::Drop(connection) => held(EntryKind::Drop, connection),
            Happening::Restore(connection) => held(EntryKind::Restore, connection),
            Happening::Fail(links) => return self.note_links(links, EntryKind::Fail, moment),
            Happening::Repair(links) => return self.note_links(links, EntryKind::Repair, moment),
            _ => return,
        };
        let timeline = &moment.model.traffic.timeline;
        let stay = timeline.stays.get(request.id as usize).filter(|_| self.follows_trace);
        let time = match (kind, stay) {
            (EntryKind::Accept | EntryKind::Block(_), _) => request.time,
            (EntryKind::Depart, Some(stay)) => {
                stay.holding.map_or(f64::INFINITY, |holding| (stay.arrival + holding).to_f64())
            }
            _ => own_time(&moment),
        };
        self.entries.push(Entry { time, kind, request: Some(request), lightpaths });
    }

    fn note_links(&mut self, links: &[usize], kind: fn(usize) -> EntryKind, moment: Moment<'_>) {
        let time = own_time(&moment);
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
fn own_time(moment: &Moment<'_>) -> f64 {
    let listed = moment.model.failures.as_ref().and_then(|it| it.own_time(moment.now));
    listed.unwrap_or_else(|| moment.model.traffic.timeline.start.to_f64() + moment.now)
}
