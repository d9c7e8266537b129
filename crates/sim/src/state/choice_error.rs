use eonsim_routing::SpectrumError;

/// Why a choice is illegal. The simulation is then as it was.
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
        /// The first that does not follow on.
        edge: usize,
    },
    /// A path ends at another node than the request does.
    #[error("the path {path:?} does not end at the target")]
    #[non_exhaustive]
    WrongEnd {
        /// The path's edges.
        path: Vec<usize>,
    },
    /// No modulation format reaches as far as a path.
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
        /// That slot.
        first_slot: usize,
    },
    /// A slot is in use, reserved or beyond the band's end.
    #[error(transparent)]
    NotFree(#[from] SpectrumError),
    /// A path has more noise or crosstalk than any format bears whose slots are free there.
    #[error("no format bears the noise of the path {path:?} from slot {first_slot}")]
    #[non_exhaustive]
    TooNoisy {
        /// The path's edges.
        path: Vec<usize>,
        /// Its first slot.
        first_slot: usize,
    },
    /// A live connection would get more noise or crosstalk than its format bears.
    #[error("connection {id} would not bear the added noise")]
    #[non_exhaustive]
    Harms {
        /// That connection.
        id: u64,
    },
    /// A shared backup cannot be had.
    #[error("the backup cannot be shared: {reason}")]
    #[non_exhaustive]
    NotShared {
        /// Why.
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
    #[error("a connection cannot move to no path: drop it instead")]
    NoPath,
}
