//! Hands each event to the metrics and the journal.

use super::journal::Journal;
use crate::{
    metrics::{Metrics, SimEvent, Snapshot},
    state::{Connection, Junction, Role},
};

/// The listeners of a simulation. None of them can change what happens.
#[derive(Clone)]
pub(super) struct Observers {
    pub metrics: Metrics,
    pub is_measuring: bool,
    pub journal: Option<Journal>,
    /// Whether a journal or an optional metric listens. A plain run pays only this one test for them.
    has_optional: bool,
}

impl Observers {
    pub fn new(metrics: Metrics) -> Self {
        Self { has_optional: metrics.needs_optional(), metrics, is_measuring: false, journal: None }
    }

    pub fn keep_journal(&mut self) -> &mut Journal {
        self.has_optional = true;
        self.journal.get_or_insert_default()
    }

    /// Passes on an event of the engine, and then the events of the lightpaths that it sets up.
    ///
    /// Inlined, so that each call keeps only the code for its kind of event.
    #[inline(always)]
    pub fn emit(&mut self, event: SimEvent<'_>, snapshot: Snapshot<'_>) {
        self.notify(event, snapshot);
        if let SimEvent::Accept(connection)
        | SimEvent::Move(connection)
        | SimEvent::Restore(connection) = event
        {
            for lightpath in connection.lightpaths() {
                self.notify(SimEvent::SetUp(lightpath), snapshot);
                if matches!(event, SimEvent::Accept(_))
                    && lightpath.role == Role::Working
                    && lightpath.starts_at() != Junction::Converter
                {
                    self.notify(SimEvent::AcceptOn(lightpath), snapshot);
                }
            }
        }
    }

    /// Emits a tear-down event for each lightpath of `connection` that no other connection rides.
    #[inline(always)]
    pub fn tear_down(&mut self, connection: &Connection, snapshot: Snapshot<'_>) {
        for lightpath in connection.lightpaths() {
            if !snapshot.occupancy.keeps_up(lightpath) {
                self.notify(SimEvent::TearDown(lightpath), snapshot);
            }
        }
    }

    #[inline(always)]
    fn notify(&mut self, event: SimEvent<'_>, snapshot: Snapshot<'_>) {
        self.metrics.observe::<false>(event, snapshot, self.is_measuring);
        if self.has_optional {
            self.metrics.observe::<true>(event, snapshot, self.is_measuring);
            if let Some(journal) = &mut self.journal {
                journal.observe(event, snapshot);
            }
        }
    }

    /// Whether anything will take note of why a request is blocked.
    pub fn want_causes(&self) -> bool {
        self.is_measuring || self.journal.is_some()
    }
}

/// Tells a simulation's observers of an event, or that a connection's lightpaths are torn down. It is
/// a macro and not a method, so that the event may borrow from the connections.
macro_rules! emit {
    ($simulation:ident, $method:ident($subject:expr)) => {{
        let (model, occupancy, now) =
            (&*$simulation.model, &$simulation.connections.occupancy, $simulation.now);
        $simulation.observers.$method($subject, $crate::metrics::Snapshot { model, occupancy, now })
    }};
    ($simulation:ident, $event:expr) => {
        emit!($simulation, emit($event))
    };
}

pub(super) use emit;
