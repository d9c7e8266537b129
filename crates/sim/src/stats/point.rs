//! One point of a plot: the replications of one policy at one load.

use super::{
    blocking::BLOCKING,
    interval::Estimate,
    plan::{Load, Plan},
    record::Replication,
    table::{Table, Value},
};
use std::collections::BTreeMap;

/// One policy at one load, over its replications and over the values of any `[average]`.
#[derive(Debug)]
pub struct Point<'a> {
    pub(crate) plan: &'a Plan,
    policy: usize,
    pub(crate) load: Load,
    pub(crate) records: Vec<&'a Replication>,
    /// The points that it averages, whose records it holds together.
    members: Vec<Self>,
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
    /// The signal-to-noise ratio of an accepted connection, to the nearest dB, over all replications. It is
    /// empty unless noise is modelled.
    SnrDb,
}

impl<'a> Point<'a> {
    pub(crate) fn new(
        plan: &'a Plan,
        policy: usize,
        load: Load,
        records: Vec<&'a Replication>,
    ) -> Self {
        Self { plan, policy, load, records, members: Vec::new() }
    }

    /// The average of the members that have a replication. There must be members.
    pub(crate) fn average(mut members: Vec<Self>) -> Self {
        let first = &members[0];
        let mean = |of: fn(Load) -> f64| {
            let excess: f64 = members.iter().map(|it| of(it.load) - of(first.load)).sum();
            of(first.load) + excess / members.len() as f64
        };
        let load = Load { stated: mean(|load| load.stated), erlang: mean(|load| load.erlang) };
        let records = members.iter().flat_map(|member| member.records.clone()).collect();
        let point = Self::new(first.plan, first.policy, load, records);
        members.retain(|member| member.replications() > 0);
        Self { members, ..point }
    }

    /// The point of each averaged value that has a replication. Without `[average]` there are none.
    pub fn members(&self) -> &[Self] {
        &self.members
    }

    pub(crate) fn members_or_self(&self) -> &[Self] {
        if self.members.is_empty() { std::slice::from_ref(self) } else { &self.members }
    }

    /// The plan of its variant, which gives the [varied](Plan::varied) values, or of its first member.
    pub fn plan(&self) -> &'a Plan {
        self.plan
    }

    /// Where a replication is among the records. Those of an average are in no order.
    pub(super) fn place_of(&self, number: u32) -> Option<usize> {
        self.records.binary_search_by_key(&number, |record| record.number).ok()
    }

    pub(crate) fn only(&self, number: u32) -> Self {
        let record = self.place_of(number).map(|at| self.records[at]);
        Self::new(self.plan, self.policy, self.load, Vec::from_iter(record))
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

    /// The share of requests that were blocked, over all replications together.
    ///
    /// A lone replication takes its spread from ten consecutive batches.
    /// An average is the mean of its members, and takes its spread from them.
    pub fn blocking(&self) -> Estimate {
        BLOCKING.estimate(self).expect("every record has its counts")
    }

    /// Whether the interval is as narrow as the scenario's `precision` asks, if it asks.
    pub fn precision_met(&self) -> Option<bool> {
        if !self.members.is_empty() {
            return self.members.iter().filter_map(Self::precision_met).min();
        }
        self.plan
            .effort
            .precision
            .map(|precision| self.blocking().relative_half_width() <= precision)
    }

    /// How many requests ran out of steps under dedicated protection, in the warm-ups too.
    pub fn search_limit_hits(&self) -> u64 {
        self.total(|record| record.search_limit_hits.unwrap_or(0))
    }

    /// The time average of the share of slots in use, for each link of the topology.
    /// An average has none, since its members' links may differ.
    pub fn link_utilization(&self) -> Vec<f64> {
        if !self.members.is_empty() {
            return Vec::new();
        }
        let mut sums =
            vec![0.0; self.records.first().map_or(0, |record| record.link_utilization.len())];
        let mut all_time = 0.0;
        for (record, time) in self.timed() {
            sums.iter_mut()
                .zip(&record.link_utilization)
                .for_each(|(sum, &share)| *sum += f64::from(share) * time);
            all_time += time;
        }
        sums.iter().map(|sum| if all_time > 0.0 { sum / all_time } else { 0.0 }).collect()
    }

    /// Each record with its weight in a time average. They count alike if any lacks its duration.
    pub(crate) fn timed(&self) -> impl Iterator<Item = (&'a Replication, f64)> {
        let known = self.records.iter().all(|record| record.duration.is_some());
        self.records
            .iter()
            .map(move |&record| (record, record.duration.filter(|_| known).unwrap_or(1.0)))
    }

    /// Each bin's lowest value and its count, over the first ten replications.
    pub fn histogram(&self, which: Histogram) -> Vec<(u64, u64)> {
        if which == Histogram::SnrDb {
            let counts =
                self.sums("snr_bins").unwrap_or_default().into_iter().map(|count| count as u64);
            return (0..).zip(counts).filter(|&(_, count)| count > 0).collect();
        }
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
        self.records.first().filter(|_| self.members.is_empty())?.occupancy.as_deref()
    }

    pub(crate) fn total<T: std::iter::Sum>(&self, of: impl Fn(&Replication) -> T) -> T {
        self.records.iter().map(|record| of(record)).sum()
    }

    /// The sums over the replications of what a metric stored, if they all have it.
    pub(crate) fn sums(&self, name: &str) -> Option<Vec<f64>> {
        let mut sums = Vec::new();
        for record in &self.records {
            let own = record.sums(name)?;
            sums.resize(sums.len().max(own.len()), 0.0);
            sums.iter_mut().zip(own).for_each(|(sum, more)| *sum += more);
        }
        Some(sums)
    }

    /// A measure of every replication, if they all have it.
    pub(crate) fn each<T>(&self, of: impl Fn(&Replication) -> Option<T>) -> Option<Vec<T>> {
        self.records.iter().map(|record| of(record)).collect()
    }
}

impl Table {
    /// The `rows` of each point, after its policy and load. An average gives those of each member, with
    /// columns for the averaged keys, since its members' nodes and links may differ.
    pub(crate) fn by_member(
        points: &[Point<'_>],
        names: &[&'static str],
        rows: impl Fn(&Point<'_>) -> Vec<Vec<Value>>,
    ) -> Self {
        let names = [&["policy", "load"], names].concat();
        let mut table = Self::new(names.clone(), Vec::new());
        for member in points.iter().flat_map(Point::members_or_self) {
            let head = [Value::Text(member.policy().to_owned()), Value::Number(member.load())];
            let rows = rows(member).into_iter().map(|row| [&head[..], &row].concat());
            table.append(Self::new(names.clone(), rows.collect()).with(&member.plan.averaged()));
        }
        table
    }
}
