//! The reasons for which a simulation refuses a placement.

use super::lightpath::Junction;
use eonsim_routing::SpectrumError;

/// Why a choice is illegal. The simulation is left unchanged.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum ChoiceError {
    /// No request awaits a choice.
    #[error("no request awaits a choice: take the next one first")]
    NoRequest,
    /// An edge does not exist, or does not begin where the one before it ends.
    #[error("the path {path:?} is broken at edge {edge}")]
    #[non_exhaustive]
    BrokenPath {
        /// The path's edges.
        path: Vec<usize>,
        /// The first edge that does not continue the path.
        edge: usize,
    },
    /// A path ends at another node than the request does.
    #[error("the path {path:?} does not end at the target")]
    #[non_exhaustive]
    WrongEnd {
        /// The path's edges.
        path: Vec<usize>,
    },
    /// The path is longer than the reach of every modulation format.
    #[error("a path of {km} km is out of reach")]
    #[non_exhaustive]
    OutOfReach {
        /// The path's length.
        km: f64,
    },
    /// A first slot does not exist.
    #[error("slot {first_slot} is outside the band")]
    #[non_exhaustive]
    OutsideBand {
        /// The first slot of the placement.
        first_slot: usize,
    },
    /// A slot is in use, reserved or beyond the band's end.
    #[error(transparent)]
    NotFree(#[from] SpectrumError),
    /// The path's GSNR or crosstalk misses the QoT threshold of every format whose slots are free.
    #[error("the path {path:?} from slot {first_slot} has too much noise for any format")]
    #[non_exhaustive]
    TooNoisy {
        /// The path's edges.
        path: Vec<usize>,
        /// Its first slot.
        first_slot: usize,
    },
    /// The added noise or crosstalk would push a live connection below its QoT threshold.
    #[error("connection {id} would get too much noise for its format")]
    #[non_exhaustive]
    Harms {
        /// The id of the live connection.
        id: u64,
    },
    /// The backup breaks a rule of shared backup path protection (SBPP).
    #[error("the backup cannot be shared: {reason}")]
    #[non_exhaustive]
    NotShared {
        /// The rule that it breaks.
        reason: &'static str,
    },
    /// No live connection has that id.
    #[error("no live connection has the id {id}")]
    #[non_exhaustive]
    NoConnection {
        /// The id.
        id: u64,
    },
    /// A connection was to move to a placement with no path, or was lifted and not placed again.
    #[error("a connection that is moved has no path: give it one, or drop the connection")]
    NoPath,
    /// A connection may be preempted only for a request of a higher priority, which is then accepted.
    #[error("connection {id} cannot be preempted: {reason}")]
    #[non_exhaustive]
    NotPreemptible {
        /// The id of the live connection.
        id: u64,
        /// The rule that it breaks.
        reason: &'static str,
    },
    /// The parts or segments of a placement break a rule.
    #[error("{reason}")]
    #[non_exhaustive]
    BadParts {
        /// The rule.
        reason: &'static str,
    },
    /// A node has no free regenerator or transponder, or cannot convert.
    #[error("node {node} has no free {}", kind.name())]
    #[non_exhaustive]
    NoEquipment {
        /// The node's number.
        node: usize,
        /// What it lacks.
        kind: Junction,
    },
    /// No live groomed lightpath with that id can be ridden from where the part has come to.
    #[error("no groomed lightpath with the id {id} leaves node {node}")]
    #[non_exhaustive]
    NoLightpath {
        /// The id.
        id: u64,
        /// The node's number.
        node: usize,
    },
    /// A groomed lightpath has too little spare capacity.
    #[error("lightpath {id} has room for only {spare}")]
    #[non_exhaustive]
    LightpathFull {
        /// Its id.
        id: u64,
        /// Its spare capacity, in the unit of the requests.
        spare: f64,
    },
    /// A value cannot be recorded.
    #[error("{cause}")]
    #[non_exhaustive]
    BadMeasure {
        /// What is wrong with its name or with the value.
        cause: String,
    },
}
