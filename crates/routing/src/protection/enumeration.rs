//! The best disjoint pair by trying them all, which shares no code with the exact search.

use crate::{BruteForce, Query, SlotSet, brute_force::each_path};

impl BruteForce {
    /// A pair as cheap as that of [`DisjointPair`](crate::DisjointPair), from a list of every
    /// feasible path. The metric plays no part.
    pub fn disjoint_pair(
        &self,
        query: &Query<'_>,
        link_of_edge: &[usize],
    ) -> Option<[Vec<usize>; 2]> {
        let (mut feasible, mut starts) = (Vec::new(), SlotSet::default());
        each_path(query.graph, query.source, |path| {
            let length = query.graph.path_length(path);
            let Some(width) = query.widths.at(length) else { return false };
            query.spectrum.starts(path, width, &mut starts);
            let arrived = query.graph.target(path[path.len() - 1]) == query.target;
            if arrived && !starts.is_empty() {
                feasible.push((u128::from(length.mm()) * width as u128, path.to_vec()));
            }
            !arrived && !starts.is_empty()
        });
        feasible.sort();

        let (mut least, mut best) = (u128::MAX, None);
        for (index, (cost, working)) in feasible.iter().enumerate() {
            let is_taken =
                |&edge: &usize| working.iter().any(|&own| link_of_edge[own] == link_of_edge[edge]);
            let mut cheaper = feasible[index + 1..].iter().take_while(|next| cost + next.0 < least);
            if let Some((more, backup)) = cheaper.find(|(_, path)| !path.iter().any(is_taken)) {
                (least, best) = (cost + more, Some([working, backup]));
            }
        }
        best.map(|pair| pair.map(Vec::clone))
    }
}
