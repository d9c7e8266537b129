//! Hands each event to the metrics and the journal.

use super::journal::Journal;
use crate::{
    Connection,
    happening::{Happening, Moment},
    lightpath::Role,
    metrics::Meters,
};

/// The listeners of a simulation. None of them can change what happens.
#[derive(Clone)]
pub(super) struct Observers {
    pub meters: Meters,
    pub is_measuring: bool,
    pub journal: Option<Journal>,
    /// Whether a journal or an optional metric listens. A plain run pays only this one test for them.
    has_optional: bool,
}

impl Observers {
    pub fn new(meters: Meters) -> Self {
        Self { has_optional: meters.needs_optional(), meters, is_measuring: false, journal: None }
    }

    pub fn keep_journal(&mut self) -> &mut Journal {
        self.has_optional = true;
        self.journal.get_or_insert_default()
    }

    /// Passes on an event of the engine, and then the events of the lightpaths that it sets up.
    ///
    /// Inlined, so that each call keeps only the code for its kind of event.
    #[inline(always)]
    pub fn tell(&mut self, happening: Happening<'_>, moment: Moment<'_>) {
        self.notify(happening, moment);
        if let Happening::Accept(connection)
        | Happening::Move(connection)
        | Happening::Restore(connection) = happening
        {
            for lightpath in connection.lightpaths() {
                self.notify(Happening::SetUp(lightpath), moment);
                if matches!(happening, Happening::Accept(_)) && lightpath.role == Role::Working {
                    self.notify(Happening::AcceptOn(lightpath), moment);
                }
            }
        }
    }

    /// Says that all lightpaths of `connection` are torn down.
    #[inline(always)]
    pub fn tear_down(&mut self, connection: &Connection, moment: Moment<'_>) {
        for lightpath in connection.lightpaths() {
            self.notify(Happening::TearDown(lightpath), moment);
        }
    }

    #[inline(always)]
    fn notify(&mut self, happening: Happening<'_>, moment: Moment<'_>) {
        self.meters.observe::<false>(happening, moment, self.is_measuring);
        if self.has_optional {
            self.meters.observe::<true>(happening, moment, self.is_measuring);
            if let Some(journal) = &mut self.journal {
                journal.observe(happening, moment);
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
macro_rules! tell {
    ($simulation:ident, $method:ident($subject:expr)) => {{
        let (model, held, now) =
            (&*$simulation.model, &$simulation.connections.held, $simulation.now);
        $simulation.observers.$method($subject, $crate::happening::Moment { model, held, now })
    }};
    ($simulation:ident, $happening:expr) => {
        tell!($simulation, tell($happening))
    };
}

pub(super) use tell;
