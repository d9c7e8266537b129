//! What summing up a study needs to know of its traffic.

use crate::traffic::Traffic;
use serde::{Deserialize, Serialize};

/// The part of a plan that only traffic other than steady Poisson traffic has.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct TrafficPlan {
    /// See [`Traffic::burstiness`]. It is left out if it is 1.
    pub burstiness: Option<f64>,
}

impl TrafficPlan {
    pub fn new(traffic: &Traffic) -> Self {
        Self { burstiness: Some(traffic.burstiness()).filter(|&factor| factor > 1.0) }
    }

    pub fn is_plain(&self) -> bool {
        *self == Self::default()
    }
}
