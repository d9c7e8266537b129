use crate::{
    Interval, Length, Metric, Query, Search, SlotSet,
    dijkstra::{Dijkstra, UNREACHED},
};
use std::collections::BTreeSet;

/// The classic exact method: one plain search for each window of slots, on the edges where the
/// window is free. It shares no logic with generic Dijkstra, which makes it an oracle.
///
/// By length the plain search is Dijkstra's. By hops it is Bellman and Ford's, which finds the
/// shortest path of each edge count. With U slots, a query takes O(U) searches for each width tried.
#[derive(Clone, Debug)]
pub struct FilteredGraphs {
    metric: Metric,
    starts: SlotSet,
    labels: usize,
    dijkstra: Dijkstra,
    /// For each edge count, every node's least length and last edge.
    rounds: Vec<Vec<(u64, usize)>>,
    /// The best path, for a query whose costs are not its lengths.
    path: Vec<usize>,
}

impl FilteredGraphs {
    /// A search for the paths that are best by `metric`.
    pub fn new(metric: Metric) -> Self {
        Self {
            metric,
            starts: SlotSet::default(),
            labels: 0,
            dijkstra: Dijkstra::default(),
            rounds: Vec::new(),
            path: Vec::new(),
        }
    }

    /// The cost and length of the best path that is feasible at `start`. The path stays in the
    /// buffers.
    fn best_at(&mut self, query: &Query<'_>, start: usize) -> Option<(u64, u64)> {
        let window = |width: usize| Interval::new(start, start.saturating_add(width));
        if self.metric == Metric::Hops {
            let tried = query.widths.steps().filter_map(|(reach, width)| {
                Some((self.fewest_hops(query, window(width), reach)?, reach, width))
            });
            let (_, reach, width) = tried.min()?;
            return self.fewest_hops(query, window(width), reach);
        }
        if query.costs.is_some() {
            let tried = query
                .widths
                .steps()
                .filter_map(|(reach, width)| cheapest_in_reach(query, window(width), reach));
            let (cost, length, path) = tried.min()?;
            self.path = path;
            return Some((cost, length));
        }
        // A wider window never has a shorter path, so each length found bounds the width from below.
        let mut width = query.widths.at(Length::ZERO)?;
        loop {
            let window = window(width);
            self.dijkstra.run(&query.graph.outgoing, query.source, Some(query.target), |_, hop| {
                query.spectrum.free(hop.edge as usize).includes(window).then_some(hop.length)
            });
            self.labels += self.dijkstra.permanent.len();
            let length = self.dijkstra.distance[query.target];
            match query.widths.at(Length(length))? {
                needed if needed > width => width = needed,
                _ => return Some((length, length)),
            }
        }
    }

    /// The fewest edges of any path within `reach` on `window`, and the least length with that many.
    fn fewest_hops(
        &mut self,
        query: &Query<'_>,
        window: Interval,
        reach: Length,
    ) -> Option<(u64, u64)> {
        let graph = query.graph;
        let free_edges: Vec<_> =
            (0..graph.edges()).filter(|&edge| query.spectrum.free(edge).includes(window)).collect();
        let mut previous = vec![(UNREACHED, 0); graph.nodes()];
        previous[query.source].0 = 0;
        self.rounds.clear();
        while previous[query.target].0 > reach.0 {
            let mut next = previous.clone();
            for &edge in &free_edges {
                let length = previous[graph.source(edge)].0 + graph.length(edge).0;
                if length < next[graph.target(edge)].0 {
                    next[graph.target(edge)] = (length, edge);
                    self.labels += 1;
                }
            }
            if next == previous {
                return None;
            }
            self.rounds.push(next.clone());
            previous = next;
        }
        Some((self.rounds.len() as u64, previous[query.target].0))
    }
}

/// The cost, length and edges of the cheapest path within `reach` on `window`. Paths are taken in
/// order of cost, and a path is extended only if it is the shortest so far at its last node.
fn cheapest_in_reach(
    query: &Query<'_>,
    window: Interval,
    reach: Length,
) -> Option<(u64, u64, Vec<usize>)> {
    let mut shortest = vec![UNREACHED; query.graph.nodes()];
    let mut candidates = BTreeSet::from([(0, 0, query.source, Vec::new())]);
    while let Some((cost, length, node, path)) = candidates.pop_first() {
        if length >= shortest[node] || length > reach.0 {
            continue;
        } else if node == query.target {
            return Some((cost, length, path));
        }
        shortest[node] = length;
        let edges = query.graph.edges_from(node);
        candidates.extend(edges.filter(|&edge| query.spectrum.free(edge).includes(window)).map(
            |edge| {
                let cost = cost + query.cost(Metric::Length, &[edge]);
                let longer = [&path[..], &[edge]].concat();
                (cost, length + query.graph.length(edge).0, query.graph.target(edge), longer)
            },
        ));
    }
    None
}

impl Search for FilteredGraphs {
    fn search(&mut self, query: &Query<'_>) -> &SlotSet {
        self.starts.clear();
        self.labels = 0;
        let mut least = UNREACHED;
        for start in 0..query.spectrum.slots() {
            let Some((cost, _)) = self.best_at(query, start) else { continue };
            if cost < least {
                least = cost;
                self.starts.clear();
            }
            if cost == least {
                self.starts.insert(Interval::new(start, start + 1));
            }
        }
        &self.starts
    }

    fn trace(&mut self, query: &Query<'_>, start: usize, path: &mut Vec<usize>) {
        self.best_at(query, start).expect("the search offered this start");
        if self.metric == Metric::Length && query.costs.is_some() {
            return path.clone_from(&self.path);
        } else if self.metric == Metric::Length {
            return query.graph.trace(&self.dijkstra.predecessor_edge, query.target, path);
        }
        path.clear();
        let mut node = query.target;
        for round in self.rounds.iter().rev() {
            path.push(round[node].1);
            node = query.graph.source(round[node].1);
        }
        path.reverse();
    }

    fn labels(&self) -> usize {
        self.labels
    }
}
