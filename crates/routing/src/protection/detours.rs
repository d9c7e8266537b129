//! Detours. A detour is the cheapest feasible path that avoids a given set of risks.

use super::{
    cost::{self, IMPOSSIBLE},
    exclusion::EdgeExclusion,
    risks::Risks,
};
use crate::{GenericDijkstra, Metric, Query, Search};
use std::{collections::HashMap, ops::Range};

/// A cache of the detours of one demand. The working and the backup path have the same demand, so
/// both use this cache, and no search is made twice.
#[derive(Clone, Debug)]
pub(super) struct Detours {
    detours: Vec<Detour>,
    /// The edges of all paths.
    edges: Vec<usize>,
    /// The risks that each path is exposed to, one path after another.
    risks: Vec<usize>,
    /// For each entry of `risks`, the detour that also avoids that risk, once it is known.
    next: Vec<Option<DetourId>>,
    /// The avoided risks of all detours.
    avoided: Vec<usize>,
    by_avoided: HashMap<Vec<usize>, DetourId>,
    pub exclusion: EdgeExclusion,
    search: GenericDijkstra,
    path: Vec<usize>,
}

/// One detour. Its ranges index the fields of the same names in [`Detours`].
#[derive(Clone, Debug)]
struct Detour {
    cost: u128,
    edges: Range<usize>,
    risks: Range<usize>,
    avoided: Range<usize>,
}

/// The index of a detour in [`Detours`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct DetourId(u32);

impl Detours {
    pub fn new(risks: Risks) -> Self {
        Self {
            detours: Vec::new(),
            edges: Vec::new(),
            risks: Vec::new(),
            next: Vec::new(),
            avoided: Vec::new(),
            by_avoided: HashMap::new(),
            exclusion: EdgeExclusion::avoiding(risks),
            search: GenericDijkstra::new(Metric::Length),
            path: Vec::new(),
        }
    }

    /// Forgets all detours, and gives the one that avoids nothing.
    pub fn restart(&mut self, layers: &[Query<'_>]) -> DetourId {
        self.detours.clear();
        self.edges.clear();
        self.risks.clear();
        self.next.clear();
        self.avoided.clear();
        self.by_avoided.clear();
        self.add(layers, 0)
    }

    pub fn len(&self) -> usize {
        self.detours.len()
    }

    /// The length × slots of `detour`, or [`IMPOSSIBLE`] if no path avoids its set of risks.
    pub fn cost(&self, detour: DetourId) -> u128 {
        self.detours[detour.0 as usize].cost
    }

    pub fn path(&self, detour: DetourId) -> &[usize] {
        &self.edges[self.detours[detour.0 as usize].edges.clone()]
    }

    /// For each risk that both detours are exposed to, its index among the risks of each detour.
    pub fn shared(&self, pair: [DetourId; 2]) -> impl Iterator<Item = [usize; 2]> + '_ {
        let [one, other] = pair.map(|id| &self.risks[self.detours[id.0 as usize].risks.clone()]);
        one.iter().enumerate().filter_map(move |(here, ours)| {
            Some([here, other.iter().position(|theirs| theirs == ours)?])
        })
    }

    /// The detour that avoids every risk that `detour` is exposed to.
    pub fn avoiding_all_of(&mut self, layers: &[Query<'_>], detour: DetourId) -> DetourId {
        let first = self.avoided.len();
        self.avoided.extend(&self.risks[self.detours[detour.0 as usize].risks.clone()]);
        self.add(layers, first)
    }

    /// The detour that avoids the same risks as `detour`, and also risk number `index` on its path.
    pub fn avoiding_also(
        &mut self,
        layers: &[Query<'_>],
        detour: DetourId,
        index: usize,
    ) -> DetourId {
        let Detour { risks, avoided, .. } = &self.detours[detour.0 as usize];
        let at = risks.start + index;
        if let Some(known) = self.next[at] {
            return known;
        }
        let first = self.avoided.len();
        self.avoided.extend_from_within(avoided.clone());
        self.avoided.push(self.risks[at]);
        let mut key = self.avoided[first..].to_vec();
        key.sort_unstable();
        let new = DetourId(self.detours.len() as u32);
        let found = *self.by_avoided.entry(key).or_insert(new);
        if found == new {
            self.add(layers, first);
        } else {
            self.avoided.truncate(first);
        }
        self.next[at] = Some(found);
        found
    }

    /// Adds the detour that avoids the risks in `avoided[first..]`.
    fn add(&mut self, layers: &[Query<'_>], first: usize) -> DetourId {
        let (mut cost, begin, first_risk) = (IMPOSSIBLE, self.edges.len(), self.risks.len());
        for layer in layers {
            let query = &self.exclusion.without_risks(layer, &self.avoided[first..]);
            let Some(start) = self.search.search(query).first() else { continue };
            self.search.trace(query, start, &mut self.path);
            let path_cost = cost::of_path(query, &self.path);
            if path_cost < cost {
                cost = path_cost;
                self.edges.truncate(begin);
                self.edges.extend(&self.path);
            }
        }
        self.risks.extend(self.exclusion.risks.of(&layers[0], &self.edges[begin..]));
        self.next.resize(self.risks.len(), None);
        self.detours.push(Detour {
            cost,
            edges: begin..self.edges.len(),
            risks: first_risk..self.risks.len(),
            avoided: first..self.avoided.len(),
        });
        DetourId(self.detours.len() as u32 - 1)
    }
}
