//! Traffic classes: what each asks of the network, and how its requests are drawn.

use super::{
    demand::{Demand, SizeIndex, WeightedChoice},
    law::Law,
    matrix::Matrix,
    profile::Profile,
};

/// What the requests of one class ask of the network.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct TrafficClass {
    /// Its name in the scenario or the trace.
    pub name: String,
    /// A request may [preempt](crate::Placement::preempt) connections of a lower priority.
    pub priority: i32,
    /// The greatest length of its paths, backups included. The simulation refuses longer ones.
    pub max_km: Option<f64>,
    /// The protection that it asks for, as a policy's `protection` names it. Built-in policies
    /// provide it. Your own policy must add the backup itself.
    pub protection: Option<&'static str>,
}

/// The classes of a scenario's traffic. Most scenarios have none.
#[derive(Debug, Default)]
pub(crate) struct Classes {
    pub all: Vec<TrafficClass>,
    /// If only a trace names the classes, this is a digest of that column. Such classes change no
    /// result, so they are no part of the model's digest. Otherwise it is empty.
    pub labels: String,
    /// One for each class, unless the traffic is a trace.
    pub offered: Vec<ClassTraffic>,
    /// Draws the class of a request in each step of the profile, or at all times if there is none.
    /// A step without traffic has nothing to draw.
    pub choice_by_step: Vec<Option<WeightedChoice>>,
}

/// The distributions that the requests of one class are drawn from.
#[derive(Debug)]
pub(crate) struct ClassTraffic {
    /// Its fraction of the offered load.
    pub share: f64,
    pub holding_time: f64,
    pub holding: Law,
    pub demand: Demand,
    /// Where each of its sizes lies among those of all classes.
    pub size_indices: Vec<SizeIndex>,
    pub matrix: Option<Matrix>,
    pub profile: Option<Profile>,
}

impl Classes {
    /// Whether the scenario lists them.
    pub fn are_declared(&self) -> bool {
        !self.all.is_empty() && self.labels.is_empty()
    }

    /// Whether any request could preempt another.
    pub fn differ_in_priority(&self) -> bool {
        self.all.iter().any(|class| class.priority != self.all[0].priority)
    }

    /// It is 0 for traffic without classes.
    #[inline]
    pub fn priority(&self, class: u8) -> i32 {
        self.all.get(usize::from(class)).map_or(0, |class| class.priority)
    }
}
