//! The length of a warm-up or a measurement.

use serde::Serialize;

/// How long a warm-up or a measurement lasts.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum PhaseLength {
    Requests(u64),
    Time(f64),
    /// A warm-up that lasts until the network has settled.
    Auto,
}

impl PhaseLength {
    /// The requests expected at `rate` a unit of time.
    pub fn requests(self, rate: f64, holding_time: f64) -> f64 {
        match self {
            Self::Requests(requests) => requests as f64,
            Self::Time(time) => time * rate,
            Self::Auto => 10.0 * holding_time * rate,
        }
    }
}
