//! The limits on what a scenario may ask for. `docs/scenarios.md` lists them.

pub const INCLUDE_DEPTH: usize = 16;
pub const INCLUDED_FILES: usize = 100;
pub const LOADS: usize = 10_000;
pub const POLICIES: usize = 100;
pub const FORMATS: usize = 100;
pub const DEMAND_SIZES: usize = 100_000;
/// The candidate paths of one pair of nodes.
pub const K: u64 = 1000;
pub const SEARCH_STEPS: u64 = 10_000_000;
pub const REPLICATIONS: u64 = 100_000;
/// The replications of a whole sweep, whose records stay in memory.
pub const REPLICATIONS_IN_ALL: u64 = 10_000_000;
/// The combinations of the values under `[vary]` and `[average]`, which all stay in memory.
pub const VARIANTS: u64 = 10_000;
pub const VARIED_KEYS: usize = 32;
/// The requests in one phase of one replication.
pub const REQUESTS: u64 = 100_000_000_000;
/// Every positive quantity lies in this range, so that no product of them overflows or vanishes.
pub const SMALLEST: f64 = 1e-9;
pub const LARGEST: f64 = 1e9;
/// The nodes of a network whose model needs the shortest paths between all pairs.
pub const ALL_PAIRS_NODES: usize = 20_000;
pub const BANDS: usize = 8;
pub const CORES: u64 = 64;
/// The slots in all bands and cores of all fibres.
pub const SLOTS_IN_ALL: usize = 2_000_000_000;
/// The pairs of nodes times the slots, for the MSCL fit.
pub const MSCL_SLOTS: usize = 20_000_000;
pub const GRAVITY_NODES: usize = 2_000;
/// The nodes of a network for the cut-set bound, which keeps the traffic of every pair.
pub const BOUND_NODES: usize = 4_000;
/// The connections that defragmentation may move for one request.
pub const MOVES: u64 = 20;
/// The shared risk link groups of a scenario.
pub const RISK_GROUPS: usize = 250_000;
/// The regions that can fail.
pub const REGIONS: usize = 1000;
/// The failures and repairs that a replication may expect.
pub const LINK_EVENTS: f64 = 1e10;
/// The measures of a user's own, in one replication.
pub const OWN_MEASURES: usize = 100;
/// The coefficient of variation of holding times, and of the gaps between arrivals.
pub const VARIATION: std::ops::RangeInclusive<f64> = 0.01..=10.0;
/// The steps in the period of a profile.
pub const PROFILE_STEPS: usize = 10_080;
pub const CLASSES: usize = 64;
/// The parts of a split request.
pub const PARTS: u64 = 64;
/// The regenerators or transponders of one node, and a budget of regenerators.
pub const POOL: u64 = 1_000_000_000;
