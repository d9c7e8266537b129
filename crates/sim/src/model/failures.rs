//! Which links fail together, and when.

use crate::network::Network;

/// The failure model: the shared-risk link groups (SRLGs), and when they fail.
#[derive(Debug)]
pub(crate) struct Failures {
    /// The links of each group. A link that fails alone is a group too.
    pub groups: Vec<Vec<usize>>,
    pub timing: Timing,
}

impl Failures {
    /// The random failures in a unit of time, in the whole network.
    pub fn rate(&self) -> f64 {
        match &self.timing {
            Timing::Random { to_failure, to_repair } => {
                to_failure.iter().map(|mean| 1.0 / (mean + to_repair)).sum()
            }
            Timing::Listed(_) => 0.0,
        }
    }
}

/// When the groups fail and are repaired.
#[derive(Debug)]
pub(crate) enum Timing {
    /// Exponential times: the mean time to failure (MTTF) of each group, and the mean time to
    /// repair (MTTR).
    Random { to_failure: Vec<f64>, to_repair: f64 },
    /// Events from a file, in order of time.
    Listed(Vec<LinkEvent>),
}

/// The failure or the repair of one group of links.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct LinkEvent {
    /// On the engine's clock.
    pub time: f64,
    /// For an event from a file, its time on the clock of the trace.
    pub stated_time: f64,
    pub group: usize,
    pub fails: bool,
}

impl Failures {
    /// The time that the file states for the event at the engine's `time`, if there is one.
    pub fn stated_time(&self, time: f64) -> Option<f64> {
        let Timing::Listed(events) = &self.timing else { return None };
        let event = events.get(events.partition_point(|event| event.time < time))?;
        (event.time == time).then_some(event.stated_time)
    }
}

/// For each edge, its link's group.
pub(crate) fn group_of_edge(network: &Network, failures: Option<&Failures>) -> Vec<usize> {
    let mut of_link = Vec::from_iter(0..network.topology().links().len());
    for (group, links) in failures.iter().flat_map(|it| it.groups.iter().enumerate()) {
        links.iter().for_each(|&link| of_link[link] = group);
    }
    network.link_of_edge().iter().map(|&link| of_link[link]).collect()
}
