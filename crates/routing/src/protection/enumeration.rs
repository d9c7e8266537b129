//! The best disjoint pair, found by trying all pairs. This oracle shares no code with the exact
//! search.

use super::risks::Risks;
use crate::{BruteForce, Metric, Query, SlotSet, brute_force::for_each_path};

impl BruteForce {
    /// A pair as cheap as that of [`DisjointPair`](crate::DisjointPair), from a list of every
    /// feasible path. The metric plays no part.
    pub fn disjoint_pair(
        &self,
        query: &Query<'_>,
        link_of_edge: &[usize],
    ) -> Option<[Vec<usize>; 2]> {
        self.disjoint_pair_among(&[*query], &Risks::new(link_of_edge))
    }

    /// As [`disjoint_pair`](Self::disjoint_pair), for paths that share none of `risks` and may each
    /// lie in any of `layers`: the demand in each band or core.
    pub fn disjoint_pair_among(
        &self,
        layers: &[Query<'_>],
        risks: &Risks,
    ) -> Option<[Vec<usize>; 2]> {
        let (mut feasible, mut starts) = (Vec::new(), SlotSet::default());
        for query in layers {
            for_each_path(query.graph, query.source, |path| {
                let Some(width) = query.widths.at(query.graph.path_length(path)) else {
                    return false;
                };
                query.spectrum.starts(path, width, &mut starts);
                let is_at_target = query.graph.target(path[path.len() - 1]) == query.target;
                if is_at_target && !starts.is_empty() {
                    let length = u128::from(query.cost(Metric::Length, path));
                    feasible
                        .push((length * (width * query.slots_per_window) as u128, path.to_vec()));
                }
                !is_at_target && !starts.is_empty()
            });
        }
        feasible.sort();

        let (mut least, mut best) = (u128::MAX, None);
        for (index, (cost, working)) in feasible.iter().enumerate() {
            let is_disjoint = |path: &[usize]| risks.are_apart(&layers[0], [working, path]);
            let mut cheaper = feasible[index + 1..].iter().take_while(|next| cost + next.0 < least);
            if let Some((more, backup)) = cheaper.find(|(_, path)| is_disjoint(path)) {
                (least, best) = (cost + more, Some([working, backup]));
            }
        }
        best.map(|pair| pair.map(Vec::clone))
    }
}
