//! Distances to a target with the spectrum ignored. They are the lower bounds that direct a search
//! toward the target, as in A*.

use crate::{Graph, Metric, adjacency::NONE, dijkstra::Dijkstra};
use std::sync::{
    OnceLock,
    atomic::{AtomicUsize, Ordering},
};

/// Once the cache has this many bytes, further tables are computed again for each search.
const CACHE_BYTES: usize = 200 << 20;

/// The least-cost paths from every node to one target.
#[derive(Clone, Debug, Default)]
pub(crate) struct DistanceTable {
    /// For each node, the least cost to the target, or `UNREACHED`.
    pub cost: Vec<u64>,
    /// For each node, the first edge of its least-cost path if that path is unique, or else
    /// [`NONE`].
    pub unique_next_edge: Vec<u32>,
}

/// The distance tables of one graph, each computed when it is first needed.
#[derive(Debug)]
pub(crate) struct DistanceCache {
    /// Indexed by metric, and then by target. `None` is a table for which the cache had no room.
    tables: [Vec<OnceLock<Option<DistanceTable>>>; 2],
    bytes: AtomicUsize,
    max_bytes: usize,
    /// Tells the caches of different graphs apart.
    id: usize,
}

impl DistanceCache {
    pub fn new(nodes: usize) -> Self {
        static COUNT: AtomicUsize = AtomicUsize::new(0);
        Self {
            tables: [(); 2].map(|()| vec![OnceLock::new(); nodes]),
            bytes: AtomicUsize::new(0),
            max_bytes: CACHE_BYTES,
            id: COUNT.fetch_add(1, Ordering::Relaxed),
        }
    }
}

/// A search's own buffer for a table that the cache has no room for.
#[derive(Clone, Debug, Default)]
pub(crate) struct ScratchTable {
    table: DistanceTable,
    dijkstra: Dijkstra,
    /// Which table the buffer holds. The searches in all bands and cores of a request reuse it.
    key: Option<TableKey>,
}

/// Identifies the contents of a [`DistanceTable`].
#[derive(Clone, Copy, Debug, PartialEq)]
struct TableKey {
    cache_id: usize,
    metric: Metric,
    target: usize,
}

impl ScratchTable {
    #[cold]
    fn fill(
        &mut self,
        Graph { outgoing, incoming, .. }: &Graph,
        key_wanted @ TableKey { metric, target, .. }: TableKey,
    ) -> &DistanceTable {
        let Self { table, dijkstra, key } = self;
        if key.replace(key_wanted) == Some(key_wanted) {
            return table;
        }
        dijkstra.run(incoming, target, None, |_, hop| Some(metric.cost(hop.length)));
        table.cost.clone_from(&dijkstra.distance);
        table.unique_next_edge.clear();
        table.unique_next_edge.resize(outgoing.nodes(), NONE);
        for &node in &dijkstra.permanent[1..] {
            let node = node as usize;
            let mut next_hops = outgoing.of(node).iter().filter(|hop| {
                metric.cost(hop.length) + table.cost[hop.node as usize] == table.cost[node]
            });
            if let (Some(next_hop), None) = (next_hops.next(), next_hops.next())
                && (next_hop.node as usize == target
                    || table.unique_next_edge[next_hop.node as usize] != NONE)
            {
                table.unique_next_edge[node] = next_hop.edge;
            }
        }
        table
    }
}

impl DistanceCache {
    /// The table of `target` in `graph`, which owns this cache.
    #[inline]
    pub fn distances_to<'a>(
        &'a self,
        graph: &Graph,
        target: usize,
        metric: Metric,
        scratch: &'a mut ScratchTable,
    ) -> &'a DistanceTable {
        let key = TableKey { cache_id: self.id, metric, target };
        let cached = self.tables[metric as usize][target].get_or_init(|| {
            let bytes = graph.nodes() * (size_of::<u64>() + size_of::<u32>());
            (self.bytes.fetch_add(bytes, Ordering::Relaxed) < self.max_bytes)
                .then(|| scratch.fill(graph, key).clone())
        });
        match cached {
            Some(table) => table,
            None => scratch.fill(graph, key),
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::*;
    use rand::{RngExt, SeedableRng};
    use rand_xoshiro::Xoshiro256PlusPlus;
    use std::sync::Arc;

    const NODES: usize = 7;

    /// Each search's path and start, or its obstacle, between all pairs of nodes.
    fn answers(graph: &Graph, spectrum: &Spectrum) -> Vec<Result<(Vec<usize>, usize), Obstacle>> {
        let widths = Widths::new([(Length::from_km(4.0), 1), (Length::from_km(9.0), 2)]);
        let mut searches: Vec<Box<dyn Search>> = vec![Box::new(Priced::default())];
        for metric in [Metric::Length, Metric::Hops] {
            let candidates = Arc::new(CandidatePaths::new(graph, metric, 3));
            searches.push(Box::new(GenericDijkstra::new(metric)));
            searches.push(Box::new(KShortest::first_path(candidates)));
        }
        let mut answers = Vec::new();
        for source in 0..NODES {
            for target in (0..NODES).filter(|&target| target != source) {
                let query = Query::new(graph, spectrum, source, target, &widths);
                answers.extend(searches.iter_mut().map(|search| {
                    let start = search.search(&query).first();
                    let start = start.ok_or_else(|| search.obstacle(&query))?;
                    let mut path = Vec::new();
                    search.trace(&query, start, &mut path);
                    Ok((path, start))
                }));
            }
        }
        answers
    }

    #[test]
    fn a_scratch_table_is_not_taken_for_that_of_another_graph() {
        let mut scratch = super::ScratchTable::default();
        for mm in [5, 7] {
            let mut graph = Graph::new(2, [(0, 1, Length::from_mm(mm))]);
            graph.distances.max_bytes = 0;
            for (metric, cost) in [(Metric::Length, mm), (Metric::Hops, 1), (Metric::Length, mm)] {
                assert_eq!(graph.distances_to(1, metric, &mut scratch).cost, [cost, 0]);
            }
        }
    }

    #[test]
    fn a_full_cache_keeps_no_more_and_changes_no_answer() {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
        let (mut accepted, mut blocked) = (0, 0);
        for round in 0..100 {
            let mut below = |end: usize| random.random_range(0..end);
            let mut spectrum = Spectrum::new(6);
            let mut edges = Vec::new();
            for _ in 0..20 {
                spectrum.add_edge(&SlotSet::from_words([below(64) as u64]));
                let from = below(NODES);
                let to = (from + 1 + below(NODES - 1)) % NODES;
                edges.push((from, to, Length::from_km(below(5) as f64)));
            }
            let expected = answers(&Graph::new(NODES, edges.clone()), &spectrum);

            let (mut graph, tables) = (Graph::new(NODES, edges), round % 4);
            graph.distances.max_bytes = tables * NODES * 12;
            assert_eq!(answers(&graph, &spectrum), expected, "round {round}");
            let cached =
                graph.distances.tables.iter().flatten().filter_map(|table| table.get()?.as_ref());
            assert_eq!(cached.count(), tables, "round {round}");
            accepted += expected.iter().filter(|answer| answer.is_ok()).count();
            blocked += expected.iter().filter(|answer| answer.is_err()).count();
        }
        assert!(accepted > 1000 && blocked > 1000, "{accepted} accepted, {blocked} blocked");
    }
}
