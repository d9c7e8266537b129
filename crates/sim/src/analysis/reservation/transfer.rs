//! A request for time on the network, and the two possible answers.

use std::ops::Range;

/// A request for the same consecutive time slots on every link of one path.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Transfer {
    /// The number of the node where it begins.
    pub source: usize,
    /// The number of the node where it ends.
    pub target: usize,
    /// The number of time slots that it needs.
    pub duration: usize,
    /// The slots that it may use, from its earliest start up to its deadline.
    pub window: Range<usize>,
    /// Which booking it gets if several are possible.
    pub preference: Preference,
}

impl Transfer {
    /// A transfer of `duration` slots within `window`, which prefers the shortest path.
    pub fn new(source: usize, target: usize, duration: usize, window: Range<usize>) -> Self {
        Self { source, target, duration, window, preference: Preference::Shortest }
    }

    /// Sets which booking it gets if several are possible.
    #[must_use]
    pub fn prefer(self, preference: Preference) -> Self {
        Self { preference, ..self }
    }
}

/// Whether a short path or an early start matters more to a [`Transfer`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Preference {
    /// The shortest path in km that has room, at its earliest start.
    Shortest,
    /// The earliest start, on the shortest path that has room then.
    Earliest,
}

/// The path and the time that a [`Transfer`] was given.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Booking {
    /// The edges of the path, by their numbers in the graph of the calendar's network.
    pub path: Vec<usize>,
    /// The time slots that it occupies on each of them.
    pub slots: Range<usize>,
}

/// Why a [`Transfer`] was not booked. The first of these that applies is the reason.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Refusal {
    /// Its window is shorter than its duration.
    #[error("it cannot end by its deadline")]
    Window,
    /// Even from its earliest start, it would last beyond the end of the calendar.
    #[error("it cannot end before the calendar does")]
    Horizon,
    /// No path joins its nodes.
    #[error("no path joins the nodes")]
    Unreachable,
    /// Every path has a link with too few free slots within its window.
    #[error("every path has a link with too little free time")]
    Capacity,
    /// Some path has enough free slots, but they are not consecutive, or not the same on all links.
    #[error("the free time is broken up or not aligned")]
    Fragmentation,
}

impl Refusal {
    /// The word in the column `reason` of `eonsim reserve`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Window => "window",
            Self::Horizon => "horizon",
            Self::Unreachable => "unreachable",
            Self::Capacity => "capacity",
            Self::Fragmentation => "fragmentation",
        }
    }
}
