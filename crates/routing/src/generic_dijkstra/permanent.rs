//! The permanent labels of each node, stored compactly for the dominance test (the paper's eq. 11).

use super::tree::LabelId;
use crate::simd::{SlotMask, SlotMaskArray};
use std::hint::select_unpredictable;

/// The costs and outermost slots of a permanent label. They decide most dominance tests without a
/// look at the label's slot mask.
#[derive(Clone, Copy, Debug, Default)]
struct LabelSummary {
    weight: u64,
    length: u64,
    /// `from..to` spans all the label's intervals that are wide enough for the demand.
    from: u16,
    to: u16,
    /// Twice the label's id, plus one if the label has only one interval that is wide enough.
    id_and_flag: u32,
}

/// For each node, a list of the summaries of its permanent labels.
#[derive(Clone, Debug, Default)]
pub(super) struct PermanentLabels {
    /// The lists of all nodes. A list that is full moves to the end, with twice the capacity.
    summaries: Vec<LabelSummary>,
    used: usize,
    /// By node.
    lists: Vec<ListRange>,
    /// The nodes whose lists are not empty.
    reached: Vec<u32>,
}

/// Where one node's list lies among the summaries.
#[derive(Clone, Copy, Debug, Default)]
struct ListRange {
    begin: usize,
    size: usize,
}

/// The two costs by which one label dominates another.
#[derive(Clone, Copy)]
pub(super) struct Criteria {
    pub weight: u64,
    pub length: u64,
}

const MIN_LIST_CAPACITY: usize = 4;

impl PermanentLabels {
    pub fn reset(&mut self, nodes: usize) {
        for node in self.reached.drain(..) {
            self.lists[node as usize] = ListRange::default();
        }
        self.lists.resize(nodes, ListRange::default());
        self.used = 0;
    }

    /// Makes label `id` permanent at `node` unless it is dominated, and returns whether it did so.
    ///
    /// The label is dominated if each of its intervals of `width` slots or more lies within an
    /// interval of a permanent label that has no more weight and no more length.
    #[inline(always)]
    pub fn insert_if_efficient<M: SlotMask>(
        &mut self,
        node: u32,
        id: LabelId,
        Criteria { weight, length }: Criteria,
        width: usize,
        masks: &SlotMaskArray,
    ) -> bool {
        let free: M = masks.get(id.0);
        let starts = free.starts(width).words();
        let (first, last, count) = extent(starts.as_ref());
        let (from, to, is_single) = (first, last + width, count == last + 1 - first);
        // A known label can include one of the intervals only if it spans `max_from..min_to`.
        let (max_from, min_to) = if is_single { (from, to) } else { (last, first + width) };
        let mut efficient = None;
        let ListRange { begin, size } = self.lists[node as usize];
        for known in self.summaries[begin..begin + size].iter().rev() {
            // One sign for four comparisons, each of which alone is hard to predict.
            let costs = weight.wrapping_sub(known.weight) | length.wrapping_sub(known.length);
            let ends = max_from.wrapping_sub(known.from.into())
                | usize::from(known.to).wrapping_sub(min_to);
            if (costs as i64 | ends as isize as i64) < 0 {
                continue;
            }
            if is_single && known.id_and_flag % 2 == 1 {
                return false;
            }
            let (free, other) = (free.words(), masks.get::<M>(known.id_and_flag / 2));
            let efficient = match &mut efficient {
                Some(efficient) => efficient,
                None => {
                    let mut wide = M::all().words();
                    keep_marked(wide.as_mut(), free.as_ref(), starts.as_ref());
                    efficient.insert(wide)
                }
            };
            let lacking = M::all().without(other).words();
            if !keep_marked(efficient.as_mut(), free.as_ref(), lacking.as_ref()) {
                return false;
            }
        }
        let id_and_flag = 2 * id.0 + u32::from(is_single);
        self.push(
            node,
            LabelSummary { weight, length, from: from as u16, to: to as u16, id_and_flag },
        );
        true
    }

    #[inline(always)]
    fn push(&mut self, node: u32, summary: LabelSummary) {
        let ListRange { begin, size } = &mut self.lists[node as usize];
        if *size == 0 || (*size >= MIN_LIST_CAPACITY && size.is_power_of_two()) {
            let end = self.used + MIN_LIST_CAPACITY.max(2 * *size);
            if self.summaries.len() < end {
                self.summaries.resize(end, LabelSummary::default());
            }
            match *size {
                0 => self.reached.push(node),
                _ => self.summaries.copy_within(*begin..*begin + *size, self.used),
            }
            *begin = std::mem::replace(&mut self.used, end);
        }
        self.summaries[*begin + *size] = summary;
        *size += 1;
    }
}

/// The first slot, the last slot and the number of slots of a set that is not empty.
#[inline(always)]
fn extent(words: &[u64]) -> (usize, usize, usize) {
    let (mut lowest, mut highest, mut count) = (0, 0, 0);
    for at in 0..words.len() {
        let mirrored = words.len() - 1 - at;
        highest = select_unpredictable(words[at] != 0, at, highest);
        lowest = select_unpredictable(words[mirrored] != 0, mirrored, lowest);
        count += words[at].count_ones() as usize;
    }
    let first = 64 * lowest + words[lowest].trailing_zeros() as usize;
    (first, 64 * highest + words[highest].ilog2() as usize, count)
}

/// Keeps in `last_slots` only the last slot of each interval of `free` that has a slot in `marks`.
/// Returns whether any slot is left.
///
/// Adding an interval's marks to the interval, as binary numbers, carries a one up to its last
/// slot.
#[inline(always)]
fn keep_marked(last_slots: &mut [u64], free: &[u64], marks: &[u64]) -> bool {
    let (mut carry, mut left) = (false, 0);
    for at in 0..free.len() {
        let body = free[at] & (free[at] >> 1 | free.get(at + 1).map_or(0, |above| above << 63));
        let sum;
        (sum, carry) = body.carrying_add(body & marks[at], carry);
        last_slots[at] &= (free[at] ^ body) & (sum | marks[at]);
        left |= last_slots[at];
    }
    left != 0
}
