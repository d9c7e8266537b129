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
    /// It would have fitted, and a policy of the user's own turned it down.
    Refused,
    /// No place that was tried gives it the signal-to-noise ratio or the low crosstalk that it needs.
    Noise,
    /// Some place would do for it, but would push a live connection beyond what that one bears.
    Harm,
    /// No path has room, and one would if no link were down.
    Failure,
}

impl Cause {
    pub(crate) const ALL: [Self; 8] = [
        Self::Unreachable,
        Self::Reach,
        Self::Capacity,
        Self::Fragmentation,
        Self::Refused,
        Self::Noise,
        Self::Harm,
        Self::Failure,
    ];

    /// Its word in the log, which follows `blocked_` in the summary.
    pub fn name(self) -> &'static str {
        ["unreachable", "reach", "capacity", "fragmentation", "refused", "noise", "harm", "failure"]
            [self as usize]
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
