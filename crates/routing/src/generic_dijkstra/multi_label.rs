//! The label-setting loop for costs other than length. Length still decides the modulation format,
//! so it is a second criterion, and a node can have several permanent labels for one interval.

use super::{
    LabelOrder, Priority,
    permanent::{Criteria, PermanentLabels},
    tree::{LabelId, LabelTree},
};
use crate::{Interval, Length, Query, SlotSet, simd::SlotMask};

/// What the path of a label has cost so far.
#[derive(Clone, Copy, Debug, Default)]
struct PathCost {
    /// The sum of [`LabelOrder::edge_weight`] over the path.
    weight: u64,
    length: u64,
    /// The slots that the path needs if it goes on to the target by the shortest way.
    width: usize,
}

/// A permanent label of the target: a feasible path, with the slots that are free on all its edges.
pub(crate) struct TargetLabel<'a> {
    id: LabelId,
    pub weight: u64,
    length: u64,
    pub width: usize,
    pub free: SlotSet<&'a [u64]>,
}

/// The state and buffers of the label-setting loop.
#[derive(Clone, Debug, Default)]
pub(crate) struct MultiLabelSearch {
    /// Paths with all their free slots: each maximal interval among them is one of the paper's labels.
    tree: LabelTree<Priority, PathCost>,
    permanent: PermanentLabels,
    permanent_count: usize,
    /// The target's permanent labels.
    at_target: Vec<LabelId>,
}

impl MultiLabelSearch {
    /// Finds feasible paths to the target in the given `order`, until the order's ceiling is
    /// reached.
    ///
    /// `remaining_length` is the least length from each node to the target.
    #[inline(always)]
    pub fn search<M: SlotMask, O: LabelOrder>(
        &mut self,
        query: &Query<'_>,
        remaining_length: &[u64],
        order: O,
    ) {
        self.tree.clear();
        self.permanent.reset(query.graph.nodes());
        self.at_target.clear();
        self.permanent_count = 0;
        let least_length = remaining_length[query.source];
        let Some(narrowest) = query.widths.at(Length(least_length)) else { return };
        let useful_starts = M::starts_into_target(query, narrowest);
        if !useful_starts.any() {
            return;
        }
        let priority = order.priority(0, query.source as u32, least_length, narrowest);
        self.tree.restart_from(
            query.source,
            priority,
            order.bucket(priority),
            PathCost { width: narrowest, ..PathCost::default() },
            M::all(),
        );

        let (mut least, mut ceiling) = (u64::MAX, query.ceiling);
        while let Some(id) = self.tree.pop() {
            let (priority, label) = self.tree.get(id);
            if priority.cost() > ceiling {
                break;
            }
            let PathCost { weight, length, width } = label.cost;
            let costs =
                Criteria { weight, length: if order.length_matters() { length } else { 0 } };
            if !self.permanent.insert_if_efficient::<M>(
                label.node,
                id,
                costs,
                width,
                &self.tree.masks,
            ) {
                continue;
            }
            self.permanent_count += 1;
            if label.node as usize == query.target {
                least = least.min(priority.cost());
                self.at_target.push(id);
                let Some(max_cost) = order.ceiling(least, self.at_target.len()) else { break };
                ceiling = max_cost;
                continue;
            }
            let (free, hops) =
                (self.tree.slots::<M>(id), query.graph.outgoing.of(label.node as usize));
            let mut next = self.tree.reserve::<M>(hops.len());
            for hop in label.onward_hops(hops) {
                let (weight, length) = (weight + order.edge_weight(hop.edge), length + hop.length);
                let least_length = length + remaining_length[hop.node as usize];
                let Some(width) = query.widths.at(Length(least_length)) else { continue };
                let priority = order.priority(weight, hop.node, least_length, width);
                let free = free.and(M::of_edge(query.spectrum, hop.edge as usize));
                self.tree.write(next, id, hop, priority, PathCost { weight, length, width }, free);
                next += u32::from(
                    free.starts(width).and(useful_starts).any() & (priority.cost() <= ceiling),
                );
            }
            self.tree.enqueue_below(next, |priority| order.bucket(priority));
        }
    }

    /// The target's labels, in the order in which they became permanent.
    pub fn target_labels(&self) -> impl ExactSizeIterator<Item = TargetLabel<'_>> {
        self.at_target.iter().map(|&id| {
            let PathCost { weight, length, width } = self.tree.get(id).1.cost;
            let free = self.tree.slot_set(id);
            TargetLabel { id, weight, length, width, free }
        })
    }

    /// Adds to `starts` every start at which the path of a target label is feasible.
    #[inline(always)]
    pub fn add_starts<M: SlotMask>(&self, starts: &mut SlotSet) {
        for target_label in self.target_labels() {
            self.tree.slots::<M>(target_label.id).starts(target_label.width).add_to(starts);
        }
    }

    /// Sets `path` to the shortest path of a target label that is feasible at `start`.
    pub fn trace(&self, start: usize, path: &mut Vec<usize>) {
        let feasible = self
            .target_labels()
            .filter(|label| label.free.includes(Interval::new(start, start + label.width)));
        let shortest = feasible.min_by_key(|target_label| target_label.length);
        self.path(&shortest.expect("the search offered this start"), path);
    }

    pub fn path(&self, target_label: &TargetLabel<'_>, path: &mut Vec<usize>) {
        self.tree.path(target_label.id, path);
    }

    pub fn permanent_count(&self) -> usize {
        self.permanent_count
    }
}
