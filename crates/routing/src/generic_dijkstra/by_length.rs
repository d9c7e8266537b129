//! The search by length, which keeps one slot mask at each node in place of a list of labels.
//!
//! A label holds the starts at which its path may be feasible. For any one start the search is
//! plain A*, so the first label that brings a start to a node dominates all later labels for that
//! start.
//!
//! Each edge is tested with the width that the queue's current key needs, but the finished path may
//! be longer and need more slots. So a path that reaches the target is tested again with its true
//! width. The few starts that fail this test are searched in another round, from that width up.

use super::{
    queue::bucket_shift_for,
    tree::{LabelId, LabelTree},
};
use crate::{
    Interval, Query, SlotSet,
    simd::{SlotMask, SlotMaskArray},
};

/// The state and buffers of the search by length.
#[derive(Clone, Debug, Default)]
pub(super) struct SearchByLength {
    /// A label's key is the length of its path plus the least length from its node to the target.
    tree: LabelTree<u64, ()>,
    /// The starts that have reached each node. All masks are empty between rounds.
    seen_starts: SlotMaskArray,
    /// The nodes of this round's permanent labels.
    reached: Vec<u32>,
    permanent_count: usize,
    /// The labels of the shortest feasible paths. No two of them have a start in common.
    at_target: Vec<LabelId>,
    /// The greatest length that is still of interest.
    ceiling: u64,
}

/// Starts that are still to be searched, and a length below which none of them has a feasible path.
#[derive(Clone, Copy)]
struct PendingStarts<M> {
    starts: M,
    min_length: u64,
}

impl SearchByLength {
    /// Adds the starts of the shortest feasible paths to `starts`.
    ///
    /// `remaining` is the least length from each node to the target.
    #[inline(always)]
    pub fn search<M: SlotMask>(
        &mut self,
        query: &Query<'_>,
        remaining: &[u64],
        starts: &mut SlotSet,
    ) {
        self.tree.clear();
        self.at_target.clear();
        self.seen_starts.reserve::<M>(query.graph.nodes());
        (self.permanent_count, self.ceiling) = (0, query.ceiling.min(query.widths.reach()));
        let mut pending = PendingStarts { starts: M::all(), min_length: remaining[query.source] };
        while pending.min_length <= self.ceiling {
            pending = self.round(query, remaining, pending);
            self.permanent_count += self.reached.len();
            for node in self.reached.drain(..) {
                self.seen_starts.set(node, M::none());
            }
        }
        for &id in &self.at_target {
            self.tree.slots::<M>(id).add_to(starts);
        }
    }

    /// Searches the `pending` starts. Returns the starts that reached the target on a path with too
    /// few free slots for its length. The next round begins with a greater width, so there are no
    /// more rounds than widths.
    #[inline(always)]
    fn round<M: SlotMask>(
        &mut self,
        query: &Query<'_>,
        remaining: &[u64],
        pending: PendingStarts<M>,
    ) -> PendingStarts<M> {
        let mut failed = PendingStarts { starts: M::none(), min_length: u64::MAX };
        let Some((narrowest, mut reach)) = query.widths.width_and_reach(pending.min_length) else {
            return failed;
        };
        let (mut width, mut useful_starts) =
            (narrowest, pending.starts.and(M::starts_into_target(query, narrowest)));
        // A hop adds at most twice its length to a key.
        let (least, shift) =
            (remaining[query.source], bucket_shift_for(query.graph.mean_length.saturating_mul(4)));
        self.tree.restart_from(query.source, least, least >> shift, (), useful_starts);

        while let Some(id) = self.tree.pop() {
            let (bound, label) = self.tree.get(id);
            if bound > reach.min(self.ceiling) {
                match query.widths.width_and_reach(bound) {
                    Some(wider) if bound <= self.ceiling => (width, reach) = wider,
                    _ => break,
                }
            }
            let seen_starts: M = self.seen_starts.get(label.node);
            let starts = self.tree.slots::<M>(id).and(useful_starts).without(seen_starts);
            if !starts.any() {
                continue;
            }
            self.seen_starts.set(label.node, seen_starts.or(starts));
            self.reached.push(label.node);
            if label.node as usize == query.target {
                let feasible = if width == narrowest {
                    starts
                } else {
                    starts.and(self.free_on_path::<M>(query, id).starts(width))
                };
                if feasible.any() {
                    self.add_target_label(id, bound, feasible);
                }
                if starts.without(feasible).any() {
                    failed = PendingStarts {
                        starts: failed.starts.or(starts.without(feasible)),
                        min_length: failed.min_length.min(bound),
                    };
                }
                useful_starts = useful_starts.without(starts);
                continue;
            }
            let hops = query.graph.outgoing.of(label.node as usize);
            let length = bound - remaining[label.node as usize];
            let mut next = self.tree.reserve::<M>(hops.len());
            for hop in label.onward_hops(hops) {
                let bound = length + hop.length + remaining[hop.node as usize];
                let feasible = M::of_edge(query.spectrum, hop.edge as usize).starts(width);
                let starts = starts.without(self.seen_starts.get(hop.node)).and(feasible);
                self.tree.write(next, id, hop, bound, (), starts);
                next += u32::from(starts.any() & (bound <= self.ceiling));
            }
            self.tree.enqueue_below(next, |bound| bound >> shift);
        }
        failed
    }

    /// The slots that are free on a label's path.
    #[inline(always)]
    fn free_on_path<M: SlotMask>(&self, query: &Query<'_>, id: LabelId) -> M {
        let mut free = M::all();
        for edge in self.tree.edges_to_root(id) {
            free = free.and(M::of_edge(query.spectrum, edge));
        }
        free
    }

    /// Records a feasible path of `length`, and forgets the recorded paths if they are longer.
    #[inline(always)]
    fn add_target_label<M: SlotMask>(&mut self, id: LabelId, length: u64, starts: M) {
        if std::mem::replace(&mut self.ceiling, length) > length {
            self.at_target.clear();
        }
        self.tree.masks.set(id.0, starts);
        self.at_target.push(id);
    }

    pub fn trace(&self, start: usize, path: &mut Vec<usize>) {
        let only = Interval::new(start, start + 1);
        let has_start = |&&id: &&LabelId| self.tree.slot_set(id).includes(only);
        self.tree.path(
            *self.at_target.iter().find(has_start).expect("the search offered this start"),
            path,
        );
    }

    pub fn permanent_count(&self) -> usize {
        self.permanent_count
    }
}
