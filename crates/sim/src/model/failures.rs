//! Which links fail together, and when.

use crate::network::Network;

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

#[derive(Debug)]
pub(crate) enum Timing {
    /// The means of exponential times: to failure for each group, and to repair.
    Random { to_failure: Vec<f64>, to_repair: f64 },
    /// In order, on the engine's clock.
    Listed(Vec<LinkEvent>),
}

/// A group goes down, or comes up.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct LinkEvent {
    pub time: f64,
    /// On the clock of the trace, for a listed turn.
    pub own_time: f64,
    pub group: usize,
    pub fails: bool,
}

impl Failures {
    /// The time that the list states for a turn at the engine's `time`, if there is one.
    pub fn own_time(&self, time: f64) -> Option<f64> {
        let Timing::Listed(turns) = &self.timing else { return None };
        let turn = turns.get(turns.partition_point(|turn| turn.time < time))?;
        (turn.time == time).then_some(turn.own_time)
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
