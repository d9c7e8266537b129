//! Routing in translucent networks, where a connection may be regenerated or converted to other slots.
//!
//! `candidate_paths` has the heuristics on k paths. `exact` is the exact routing: `labels` finds the
//! best route if its segments could not collide, and `conflicts` resolves the collisions. For both,
//! `segment_fit` assigns the slots and `diagnosis` finds the cause of a block.

mod candidate_paths;
mod conflicts;
mod diagnosis;
mod exact;
mod labels;
mod least_costs;
mod route;
mod segment_fit;

pub(super) use candidate_paths::OnCandidatePaths;
pub(super) use diagnosis::TranslucentDiagnosis;
pub(super) use exact::{BackupSearch, ExactTranslucent};

/// Where a policy regenerates its connections.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Regeneration {
    #[default]
    None,
    /// At as few nodes as possible.
    Fewest,
    /// First longest reach (FLR).
    LongestReach,
    /// First narrowest spectrum (FNS).
    Narrowest,
    /// At every node on the way, as in an opaque network.
    Everywhere,
}
