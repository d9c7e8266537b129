//! Distances to a target with the spectrum ignored: the bounds that direct a search.

use crate::{
    Graph, Length, Metric,
    dijkstra::{Dijkstra, FAR, NONE},
};
use std::sync::{
    OnceLock,
    atomic::{AtomicUsize, Ordering},
};

/// Rows past this many bytes are worked out anew for each search, so memory stays bounded.
const CACHE_BYTES: usize = 500 << 20;

/// The way from every node to one target.
#[derive(Clone, Debug, Default)]
pub(crate) struct Row {
    /// The least cost, or [`FAR`].
    pub cost: Vec<u64>,
    /// The first edge of the least-cost path where there is only one such path; else [`NONE`].
    pub only_way: Vec<u32>,
}

/// Rows by metric and target, each made when it is first needed.
#[derive(Debug)]
pub(crate) struct DistanceCache {
    rows: [Vec<OnceLock<Option<Row>>>; 2],
    bytes: AtomicUsize,
}

impl DistanceCache {
    pub fn new(nodes: usize) -> Self {
        Self { rows: [(); 2].map(|()| vec![OnceLock::new(); nodes]), bytes: AtomicUsize::new(0) }
    }
}

/// Room for a row that the cache will not keep.
#[derive(Debug, Default)]
pub(crate) struct SpareRow {
    row: Row,
    dijkstra: Dijkstra,
}

impl SpareRow {
    #[cold]
    fn fill(&mut self, graph: &Graph, metric: Metric, target: usize) -> &Row {
        let Self { row, dijkstra } = self;
        dijkstra.run(&graph.incoming, target, None, |_, step| Some(metric.cost(step.length)));
        row.cost.clone_from(&dijkstra.distance);
        row.only_way.clear();
        row.only_way.resize(graph.nodes(), NONE);
        for &node in &dijkstra.settled[1..] {
            let node = node as usize;
            let mut ways = graph.outgoing.of(node).iter().filter(|step| {
                metric.cost(step.length) + row.cost[step.node as usize] == row.cost[node]
            });
            if let (Some(way), None) = (ways.next(), ways.next())
                && (way.node as usize == target || row.only_way[way.node as usize] != NONE)
            {
                row.only_way[node] = way.edge;
            }
        }
        row
    }
}

impl Graph {
    #[inline]
    pub(crate) fn toward<'a>(
        &'a self,
        target: usize,
        metric: Metric,
        spare: &'a mut SpareRow,
    ) -> &'a Row {
        let cache = &self.distances;
        let kept = cache.rows[metric as usize][target].get_or_init(|| {
            let bytes = self.nodes() * (size_of::<u64>() + size_of::<u32>());
            (cache.bytes.fetch_add(bytes, Ordering::Relaxed) < CACHE_BYTES)
                .then(|| spare.fill(self, metric, target).clone())
        });
        match kept {
            Some(row) => row,
            None => spare.fill(self, metric, target),
        }
    }

    /// The length and the edge count of the shortest path from `source` to each node that it reaches.
    ///
    /// Of equally short paths, the one with the fewest edges counts. Nothing is kept.
    pub fn shortest_from(&self, source: usize) -> Vec<Option<(Length, usize)>> {
        let mut dijkstra = Dijkstra::default();
        dijkstra.run(&self.outgoing, source, None, |_, step| Some(step.length));
        let length = dijkstra.distance;
        let mut found = vec![None; self.nodes()];
        found[source] = Some((Length::ZERO, 0));
        let mut queue = std::collections::VecDeque::from([(source, 0)]);
        while let Some((node, hops)) = queue.pop_front() {
            for step in self.outgoing.of(node) {
                let next = step.node as usize;
                if found[next].is_none()
                    && length[next] < FAR
                    && length[node] + step.length == length[next]
                {
                    found[next] = Some((Length(length[next]), hops + 1));
                    queue.push_back((next, hops + 1));
                }
            }
        }
        found
    }
}
