//! What summing up a study needs to know of its traffic.

use crate::traffic::Traffic;
use serde::{Deserialize, Serialize};

/// The part of a plan that only traffic other than steady Poisson traffic has.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct TrafficPlan {
    /// See [`Traffic::burstiness`]. It is left out if it is 1.
    pub burstiness: Option<f64>,
    /// The period of the profile, and its number of steps. Both are 0 without one.
    pub period: f64,
    pub steps: usize,
    /// The names of the classes.
    pub classes: Vec<String>,
    /// What the names of the sums by class end in. See `Classes::labels`.
    pub labels: String,
    pub has_priorities: bool,
    pub is_incremental: bool,
}

impl TrafficPlan {
    pub fn new(traffic: &Traffic) -> Self {
        Self {
            burstiness: Some(traffic.burstiness()).filter(|&factor| factor > 1.0),
            period: traffic.profile.as_ref().map_or(0.0, |profile| profile.period),
            steps: traffic.profile.as_ref().map_or(0, |profile| profile.levels.len()),
            classes: traffic.classes.all.iter().map(|class| class.name.clone()).collect(),
            labels: traffic.classes.labels.clone(),
            has_priorities: traffic.classes.differ_in_priority(),
            is_incremental: traffic.is_incremental,
        }
    }

    /// Whether the rows of their tables mean the same, so that they can be averaged.
    pub fn has_rows_of(&self, other: &Self) -> bool {
        (self.period, self.steps, &self.classes) == (other.period, other.steps, &other.classes)
    }

    pub fn is_plain(&self) -> bool {
        *self == Self::default()
    }
}
