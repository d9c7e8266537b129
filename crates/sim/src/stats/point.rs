use super::interval::{self, Estimate, Sample};
use crate::{Plan, Replication, results::Load};
use std::collections::BTreeMap;

/// One policy at one load, over its replications.
#[derive(Debug)]
pub struct Point<'a> {
    pub(super) plan: &'a Plan,
    policy: usize,
    pub(crate) load: Load,
    pub(super) records: Vec<&'a Replication>,
}

/// A distribution that runs keep, to two significant digits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Histogram {
    /// The labels that a search made permanent, the paths that a heuristic tried, or the steps of a
    /// search for dedicated protection.
    Labels,
    /// The length of an accepted connection, in km.
    PathKm,
    /// The time that a sample of the searches took, in nanoseconds. Under dedicated protection,
    /// the CPU time of each search.
    SearchNanoseconds,
}

impl<'a> Point<'a> {
    pub(crate) fn new(
        plan: &'a Plan,
        policy: usize,
        load: Load,
        records: Vec<&'a Replication>,
    ) -> Self {
        Self { plan, policy, load, records }
    }

    /// The policy's name.
    pub fn policy(&self) -> &'a str {
        &self.plan.policies[self.policy].0
    }

    /// The load, in the scenario's unit.
    pub fn load(&self) -> f64 {
        self.load.stated
    }

    /// How many replications have finished.
    pub fn replications(&self) -> usize {
        self.records.len()
    }

    /// The share of requests that were blocked: the mean over the replications that saw any request.
    ///
    /// A lone replication takes its spread from ten consecutive batches.
    pub fn blocking(&self) -> Estimate {
        let by_replication = shares(self.records.iter().map(|record| record.counts()));
        let value = Sample::of(&by_replication).mean;
        let spread = match by_replication.len() {
            1 => shares(self.records.iter().flat_map(|record| record.batches.iter().copied())),
            _ => by_replication,
        };
        interval::proportion(
            value,
            &Sample::of(&spread),
            self.total(|record| record.counts()[0]),
            self.burst_allowance(),
        )
    }

    /// Whether the interval is as narrow as the scenario's `precision` asks, if it asks.
    pub fn precision_met(&self) -> Option<bool> {
        self.plan
            .effort
            .precision
            .map(|precision| self.blocking().relative_half_width() <= precision)
    }

    /// How many requests ran out of steps under dedicated protection, in the warm-ups too.
    pub fn search_limit_hits(&self) -> u64 {
        self.total(|record| record.search_limit_hits)
    }

    /// The time average of the share of slots in use, for each link of the topology.
    pub fn link_utilization(&self) -> Vec<f64> {
        let mut sums =
            vec![0.0; self.records.first().map_or(0, |record| record.link_utilization.len())];
        for record in &self.records {
            sums.iter_mut()
                .zip(&record.link_utilization)
                .for_each(|(sum, &share)| *sum += f64::from(share));
        }
        sums.iter().map(|sum| sum / self.records.len() as f64).collect()
    }

    /// Each bin's lowest value and its count, over the first ten replications.
    pub fn histogram(&self, which: Histogram) -> Vec<(u64, u64)> {
        let mut bins = BTreeMap::new();
        for &(value, count) in self
            .records
            .iter()
            .flat_map(|record| &record.histograms)
            .flat_map(|all| &all[which as usize])
        {
            *bins.entry(value).or_insert(0) += count;
        }
        bins.into_iter().collect()
    }

    /// The half-open ranges of slots in use on each fibre when the first replication ended.
    pub fn occupancy(&self) -> Option<&'a [Vec<[usize; 2]>]> {
        self.records.first()?.occupancy.as_deref()
    }

    pub(crate) fn total<T: std::iter::Sum>(&self, of: impl Fn(&Replication) -> T) -> T {
        self.records.iter().map(|record| of(record)).sum()
    }

    /// The mean over the replications that have the measure.
    pub(super) fn mean(&self, of: impl Fn(&Replication) -> Option<f64>) -> f64 {
        Sample::of(&self.records.iter().filter_map(|record| of(record)).collect::<Vec<_>>()).mean
    }

    pub(super) fn burst_allowance(&self) -> f64 {
        interval::burst_allowance(self.load.erlang * self.plan.true_share)
    }

    /// This point's blocking less that of `baseline`, over the replications that both have.
    pub(super) fn difference(&self, baseline: &Self) -> (usize, Estimate) {
        let theirs: BTreeMap<_, _> =
            baseline.records.iter().map(|record| (record.number, *record)).collect();
        let pairs: Vec<_> = self
            .records
            .iter()
            .filter_map(|&ours| Some((ours, *theirs.get(&ours.number)?)))
            .collect();
        let gap = |(ours, theirs): ([u64; 2], [u64; 2])| {
            (ours[0] > 0 && theirs[0] > 0).then(|| share(ours) - share(theirs))
        };
        let gaps: Vec<_> = pairs
            .iter()
            .filter_map(|(ours, theirs)| gap((ours.counts(), theirs.counts())))
            .collect();
        let value = Sample::of(&gaps).mean;
        let spread = match pairs[..] {
            [(ours, theirs)] => ours
                .batches
                .iter()
                .copied()
                .zip(theirs.batches.iter().copied())
                .filter_map(gap)
                .collect(),
            _ => gaps,
        };
        let requests = pairs.iter().map(|(ours, _)| ours.counts()[0]).sum();
        let blocked =
            pairs.iter().map(|(ours, theirs)| ours.counts()[1].max(theirs.counts()[1])).sum();
        (
            pairs.len(),
            interval::difference(
                value,
                &Sample::of(&spread),
                blocked,
                requests,
                self.burst_allowance(),
            ),
        )
    }
}

fn share([requests, blocked]: [u64; 2]) -> f64 {
    blocked as f64 / requests as f64
}

fn shares(counts: impl Iterator<Item = [u64; 2]>) -> Vec<f64> {
    counts.filter(|counts| counts[0] > 0).map(share).collect()
}
