//! The causes of blocking.

use eonsim_routing::Obstacle;

/// Why a request was blocked.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Cause {
    /// No path joins the two nodes.
    Unreachable,
    /// Every path is beyond the reach of the modulation.
    Reach,
    /// Every path in reach has a link with too few free slots.
    Capacity,
    /// Some path has enough free slots on each link, but they are not contiguous or not aligned.
    Fragmentation,
    /// The request would have fitted, but the user's own policy rejected it.
    Refused,
    /// No block of slots that was tried meets the request's GSNR or crosstalk threshold.
    Noise,
    /// A free block met the request's GSNR or crosstalk threshold, but would have made an existing
    /// lightpath miss its own.
    Harm,
    /// No path has enough free slots, but one would if no link were down.
    Failure,
    /// The request would have fitted if the regenerators in use had been free.
    Regenerator,
    /// The request would have fitted, but its source or its target has too few free transponders.
    Transponder,
}

impl Cause {
    pub(crate) const ALL: [Self; 10] = [
        Self::Unreachable,
        Self::Reach,
        Self::Capacity,
        Self::Fragmentation,
        Self::Refused,
        Self::Noise,
        Self::Harm,
        Self::Failure,
        Self::Regenerator,
        Self::Transponder,
    ];

    /// Its name in the log. The summary's column is `blocked_` followed by this name.
    pub fn name(self) -> &'static str {
        [
            "unreachable",
            "reach",
            "capacity",
            "fragmentation",
            "refused",
            "noise",
            "harm",
            "failure",
            "regenerator",
            "transponder",
        ][self as usize]
    }

    pub(crate) fn of(obstacle: Obstacle) -> Self {
        match obstacle {
            Obstacle::Unreachable => Self::Unreachable,
            Obstacle::Reach => Self::Reach,
            Obstacle::Capacity => Self::Capacity,
            _ => Self::Fragmentation,
        }
    }
}
