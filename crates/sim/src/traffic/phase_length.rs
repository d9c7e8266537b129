//! The length of a warm-up or a measurement.

use serde::Serialize;

/// One value for each of the two phases of a replication.
#[derive(Clone, Copy)]
pub(crate) struct Phases<T> {
    pub warmup: T,
    pub measure: T,
}

impl Phases<f64> {
    pub fn total(self) -> f64 {
        self.warmup + self.measure
    }
}

/// How long a warm-up or a measurement lasts.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum PhaseLength {
    Requests(u64),
    Time(f64),
    /// A warm-up that lasts until the network is in steady state.
    Auto,
}

impl PhaseLength {
    /// The expected number of requests, if `rate` of them arrive in a unit of time.
    pub fn requests(self, rate: f64, holding_time: f64) -> f64 {
        match self {
            Self::Requests(requests) => requests as f64,
            Self::Time(time) => time * rate,
            Self::Auto => 10.0 * holding_time * rate,
        }
    }
}
