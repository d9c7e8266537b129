//! Blocking by pair of nodes, and Jain's index of its fairness.

use super::{
    event::{SimEvent, Snapshot},
    metric::{CellRule, Column, Metric, MetricTable},
};
use crate::{
    model::Model,
    stats::{Point, Replication, RequestCounts, Table, Value, optional::PAIRS},
    traffic::Request,
};
use std::collections::BTreeMap;

/// A network with more nodes keeps counts only for the pairs that send requests.
const DENSE_NODES: usize = 512;

/// The measured requests of each ordered pair of nodes.
#[derive(Clone)]
pub(super) struct Pairs {
    /// 0 unless the table is asked for.
    nodes: usize,
    /// By source × nodes + target. Only one of the two is used.
    dense: Vec<RequestCounts>,
    sparse: BTreeMap<usize, RequestCounts>,
}

impl Metric for Pairs {
    const COLUMNS: &[Column] = &[Column::new(
        "fairness",
        "Jain's fairness index of the pairs' blocking",
        CellRule::Other(|point| {
            point.fairness().map_or(Value::Empty, |it| Value::measured(it.index))
        }),
    )
    .higher_is_better()
    .main_if_used()
    .only_if(|plan| plan.optional.tables.pairs)];
    const TABLES: &[MetricTable] = &[("pairs", table)];
    const IS_OPTIONAL: bool = true;

    fn new(model: &Model, _: u32) -> Self {
        let nodes = if model.tables.pairs { model.network.graph().nodes() } else { 0 };
        let dense = if nodes <= DENSE_NODES { nodes * nodes } else { 0 };
        Self { nodes, dense: vec![RequestCounts::default(); dense], sparse: BTreeMap::new() }
    }

    fn is_needed(&self) -> bool {
        self.nodes > 0
    }

    #[inline(always)]
    fn observe(&mut self, event: SimEvent<'_>, _: Snapshot<'_>) {
        match event {
            SimEvent::Arrive(request) => self.of(request).offered += 1,
            SimEvent::Block(request, _) => self.of(request).blocked += 1,
            _ => {}
        }
    }

    fn write(&self, _: Snapshot<'_>, record: &mut Replication) {
        let all = self.dense.iter().enumerate().chain(self.sparse.iter().map(|(&at, it)| (at, it)));
        let used = all.filter(|(_, counts)| counts.offered > 0);
        if self.is_needed() {
            let row = |(at, it): (usize, &RequestCounts)| [at as u64, it.offered, it.blocked];
            record.store_sums(PAIRS, used.flat_map(row).map(|number| number as f64));
        }
    }
}

impl Pairs {
    #[inline]
    fn of(&mut self, request: &Request) -> &mut RequestCounts {
        let at = request.source * self.nodes + request.target;
        self.dense.get_mut(at).unwrap_or_else(|| self.sparse.entry(at).or_default())
    }
}

/// Jain's index, and how far it lies below the true one because the pairs' counts are random.
pub(crate) struct Fairness {
    pub index: f64,
    pub bias: f64,
}

impl Point<'_> {
    /// The counts of each source and target that had a request, if every record has them.
    fn pair_counts(&self) -> Option<BTreeMap<(usize, usize), RequestCounts>> {
        let nodes = Some(self.plan.optional.nodes.len()).filter(|&nodes| nodes > 0)?;
        let mut pairs = BTreeMap::<_, RequestCounts>::new();
        for record in &self.records {
            for &[at, offered, blocked] in record.sums(PAIRS)?.as_chunks().0 {
                let at = Some(at as usize).filter(|&at| at < nodes * nodes)?;
                let sum = pairs.entry((at / nodes, at % nodes)).or_default();
                *sum = *sum + RequestCounts { offered: offered as u64, blocked: blocked as u64 };
            }
        }
        Some(pairs)
    }

    /// For each node, the share of the requests from it or to it that were blocked. It is NaN for a node
    /// with no requests. The list is empty under `[average]`, and unless `run.tables` has `"pairs"`.
    pub fn node_blocking(&self) -> Vec<f64> {
        let is_known = self.members().is_empty() && self.plan.optional.tables.pairs;
        let Some(pairs) = is_known.then(|| self.pair_counts()).flatten() else { return Vec::new() };
        let mut nodes = vec![RequestCounts::default(); self.plan.optional.nodes.len()];
        for ((source, target), counts) in pairs {
            [source, target].into_iter().for_each(|node| nodes[node] = nodes[node] + counts);
        }
        nodes.into_iter().map(|counts| counts.blocked_share().value()).collect()
    }

    /// Nothing, if no request was blocked.
    pub(crate) fn fairness(&self) -> Option<Fairness> {
        let pairs = self.pair_counts()?;
        let (mut sum, mut squares, mut variances) = (0.0, 0.0, 0.0);
        for counts in pairs.values() {
            let share = counts.blocked_share().value();
            (sum, squares) = (sum + share, squares + share * share);
            variances += share * (1.0 - share) / (counts.offered as f64 - 1.0).max(1.0);
        }
        let jain = |squares: f64| sum * sum / (pairs.len() as f64 * squares);
        let corrected = jain((squares - variances).max(0.0)).min(1.0);
        (sum > 0.0).then(|| Fairness { index: jain(squares), bias: corrected - jain(squares) })
    }
}

fn table(points: &[Point<'_>]) -> Option<Table> {
    points.first().filter(|point| point.plan.optional.tables.pairs)?;
    let names = ["source", "target", "requests", "blocked", "blocking"];
    Some(Table::by_member(points, &names, |member| {
        let name = |node: usize| Value::Text(member.plan.optional.nodes[node].clone());
        let row = |((source, target), counts): ((usize, usize), RequestCounts)| {
            vec![
                name(source),
                name(target),
                Value::Count(counts.offered),
                Value::Count(counts.blocked),
                Value::measured(counts.blocked_share().value()),
            ]
        };
        member.pair_counts().unwrap_or_default().into_iter().map(row).collect()
    }))
}
