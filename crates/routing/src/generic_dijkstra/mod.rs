//! Generic Dijkstra for one source and one target, made fast. `paper.rs` has the plain algorithm.
//!
//! [`GenericDijkstra`] first tries the unique least-cost path. If that path has no room, one of two
//! label-setting searches runs:
//!
//! - [`SearchByLength`] minimises length, and keeps one slot mask at each node.
//! - [`MultiLabelSearch`] minimises the cost that a [`LabelOrder`] defines, and keeps a list of
//!   permanent labels at each node.
//!
//! Both store their labels in a `LabelTree`, and take them from a `BucketQueue`.

mod by_length;
mod multi_label;
mod order;
mod permanent;
mod queue;
mod tree;

use crate::{
    Length, Metric, Query, Search, SlotSet,
    adjacency::NONE,
    distances::{DistanceTable, ScratchTable},
    simd::{self, MaskSearch, SlotMask},
};
use by_length::SearchByLength;
pub(crate) use multi_label::MultiLabelSearch;
use order::ByCost;
pub(crate) use order::{LabelOrder, Priority};
pub(crate) use queue::bucket_shift_for;

/// The fast point-to-point form of generic Dijkstra.
///
/// The answers are those of the paper's algorithm, with the target's efficient labels filtered by
/// width. Three things make this form faster. Distances in the empty network direct it toward the
/// target, as in A*. It drops intervals that are too narrow for the shortest length still possible.
/// And one label holds all intervals of a path, as a bitset. Once its buffers have grown, a search
/// allocates nothing.
///
/// ```
/// use eonsim_routing::*;
///
/// let km = Length::from_km;
/// let graph = Graph::new(3, [(0, 2, km(100.0)), (0, 1, km(80.0)), (1, 2, km(80.0))]);
/// let mut spectrum = Spectrum::new(8);
/// for free in [1, 8, 8] {
///     spectrum.add_edge(&SlotSet::full(free));
/// }
/// let widths = Widths::new([(km(100.0), 2), (km(500.0), 3)]);
/// let query = Query::new(&graph, &spectrum, 0, 2, &widths);
///
/// let mut search = GenericDijkstra::new(Metric::Length);
/// let start = search.search(&query).last().expect("the detour has room");
/// let mut path = Vec::new();
/// search.trace(&query, start, &mut path);
/// assert_eq!((start, path), (5, vec![1, 2]));
/// ```
#[derive(Clone, Debug)]
pub struct GenericDijkstra {
    metric: Metric,
    starts: SlotSet,
    stage: Stage,
    unique_path: Vec<usize>,
    by_length: SearchByLength,
    multi_label: MultiLabelSearch,
    /// One for the distances by length, and one for the distances by cost.
    scratch_tables: [ScratchTable; 2],
}

/// The stage that answered the last search, and so can trace its paths.
#[derive(Clone, Copy, Debug)]
enum Stage {
    /// The unique least-cost path, which needs no labels.
    UniquePath,
    /// The search by length.
    ByLength,
    /// The search by hops or by other costs.
    MultiLabel,
}

impl GenericDijkstra {
    /// A search for the paths that are best by `metric`.
    pub fn new(metric: Metric) -> Self {
        Self {
            metric,
            starts: SlotSet::default(),
            stage: Stage::UniquePath,
            unique_path: Vec::new(),
            by_length: SearchByLength::default(),
            multi_label: MultiLabelSearch::default(),
            scratch_tables: Default::default(),
        }
    }
}

impl MaskSearch for GenericDijkstra {
    #[inline(always)]
    fn search_with_masks<M: SlotMask>(&mut self, query: &Query<'_>) {
        let [scratch, second_scratch] = &mut self.scratch_tables;
        let is_by_length = self.metric == Metric::Length && query.costs.is_none();
        let lengths = query.graph.distances_to(query.target, Metric::Length, scratch);
        let costs = match is_by_length {
            true => lengths,
            false => query.cost_graph().distances_to(query.target, self.metric, second_scratch),
        };
        self.stage = Stage::UniquePath;
        let starts = starts_on_unique_path::<M>(query, lengths, costs, &mut self.unique_path);
        if starts.any() {
            return starts.add_to(&mut self.starts);
        }
        // The only path that costs so little has just been tried.
        if costs.cost[query.source] >= query.ceiling && !self.unique_path.is_empty() {
            return self.unique_path.clear();
        }
        if is_by_length {
            self.stage = Stage::ByLength;
            self.by_length.search::<M>(query, &lengths.cost, &mut self.starts);
        } else {
            self.stage = Stage::MultiLabel;
            let order = ByCost::new(query, self.metric, &costs.cost, &lengths.cost);
            self.multi_label.search::<M, _>(query, &lengths.cost, order);
            self.multi_label.add_starts::<M>(&mut self.starts);
        }
    }
}

/// The starts on the least-cost path, if there is only one such path.
#[inline(always)]
fn starts_on_unique_path<M: SlotMask>(
    query: &Query<'_>,
    lengths: &DistanceTable,
    costs: &DistanceTable,
    path: &mut Vec<usize>,
) -> M {
    path.clear();
    let (mut edge, mut free) = (costs.unique_next_edge[query.source], M::all());
    while edge != NONE {
        path.push(edge as usize);
        free = free.and(M::of_edge(query.spectrum, edge as usize));
        edge = costs.unique_next_edge[query.graph.target(edge as usize)];
    }
    let length = match std::ptr::eq(lengths, costs) {
        true => Length(lengths.cost[query.source]),
        false => query.graph.path_length(path),
    };
    match query.widths.at(length) {
        Some(width) if !path.is_empty() => free.starts(width),
        _ => M::none(),
    }
}

impl Search for GenericDijkstra {
    fn search(&mut self, query: &Query<'_>) -> &SlotSet {
        self.starts.clear();
        simd::dispatch(self, query);
        &self.starts
    }

    fn trace(&mut self, _: &Query<'_>, start: usize, path: &mut Vec<usize>) {
        match self.stage {
            Stage::UniquePath => path.clone_from(&self.unique_path),
            Stage::ByLength => self.by_length.trace(start, path),
            Stage::MultiLabel => self.multi_label.trace(start, path),
        }
    }

    fn labels(&self) -> usize {
        match self.stage {
            Stage::UniquePath => self.unique_path.len() + usize::from(!self.unique_path.is_empty()),
            Stage::ByLength => self.by_length.permanent_count(),
            Stage::MultiLabel => self.multi_label.permanent_count(),
        }
    }
}
