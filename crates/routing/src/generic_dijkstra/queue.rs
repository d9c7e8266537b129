//! A monotone bucket queue: keys never fall below the last key taken, and mostly lie close above
//! it.
//!
//! A binary heap spends most of its time on branches that no processor can predict. This queue is a
//! ring of sorted lists, found through a bitmap. Entries that do not suit the ring go to an
//! overflow heap, so the order is exact and no operation takes more than logarithmic time.

use std::{cmp::Reverse, collections::BinaryHeap, hint::select_unpredictable};

const GROUPS: usize = u32::BITS as usize;
const BUCKETS: usize = 64 * GROUPS;
/// An insertion looks at this many entries of a list at most, and then uses the overflow heap.
const MAX_INSERT_DEPTH: usize = 8;

/// The shift that turns keys into buckets, such that the ring covers `key_range` or more.
#[inline]
pub(crate) fn bucket_shift_for(key_range: u64) -> u32 {
    u64::BITS - (key_range / BUCKETS as u64).leading_zeros()
}

/// A value with its key and its link in a bucket's list. The caller owns the array of entries.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct QueueEntry<Key, Value> {
    pub key: Key,
    next: u32,
    pub value: Value,
}

impl<Key, Value> QueueEntry<Key, Value> {
    #[inline(always)]
    pub fn new(key: Key, value: Value) -> Self {
        Self { key, next: 0, value }
    }
}

/// Gives the numbers of entries in order of key. Entries with equal keys leave first in, first out.
///
/// Numbers must be pushed in rising order. Entry 0 must keep its default value, because it stands
/// for the end of an empty list.
#[derive(Debug, Default)]
pub(super) struct BucketQueue<Key: Ord> {
    /// The list of each bucket. Only the lists of filled buckets are valid.
    ends: Vec<ListEnds>,
    /// One bit for each bucket that has entries. Each word is a group of 64 buckets.
    filled: [u64; GROUPS],
    /// One bit for each group that has entries.
    filled_groups: u32,
    /// The group at which the ring begins, counted without wrapping.
    first_group: u64,
    /// The key, number and bucket of each entry that is not in the ring.
    overflow: BinaryHeap<Reverse<(Key, u32, u64)>>,
}

/// The numbers of the first and the last entry in a bucket's list.
#[derive(Clone, Copy, Debug, Default)]
struct ListEnds {
    first: u32,
    last: u32,
}

impl<Key: Copy + Ord> BucketQueue<Key> {
    /// Empties the queue, for keys from the one that falls in `bucket` up.
    #[inline(always)]
    pub fn restart(&mut self, bucket: u64) {
        self.ends.resize(BUCKETS, ListEnds::default());
        (self.filled, self.filled_groups, self.first_group) = ([0; GROUPS], 0, bucket / 64);
        self.overflow.clear();
    }

    /// Adds entry `number`. A greater key must not have a lesser `bucket`.
    #[inline(always)]
    pub fn push<Value>(
        &mut self,
        entries: &mut [QueueEntry<Key, Value>],
        number: u32,
        bucket: u64,
    ) {
        let key = entries[number as usize].key;
        if (bucket / 64).wrapping_sub(self.first_group) >= GROUPS as u64 {
            return self.push_overflow(key, number, bucket);
        }
        let (group, bit) = ((bucket / 64) as usize % GROUPS, 1 << (bucket % 64));
        let ends = &mut self.ends[bucket as usize % BUCKETS];
        let is_filled = self.filled[group] & bit != 0;
        let last = &mut entries[select_unpredictable(is_filled, ends.last, 0) as usize];
        if last.key > key {
            return self.insert(entries, number, bucket);
        }
        last.next = number;
        *ends =
            ListEnds { first: select_unpredictable(is_filled, ends.first, number), last: number };
        self.filled[group] |= bit;
        self.filled_groups |= 1 << group;
    }

    #[inline(always)]
    pub fn pop<Value>(&mut self, entries: &[QueueEntry<Key, Value>]) -> Option<u32> {
        if self.filled_groups == 0 {
            return self.pop_overflow();
        }
        let ahead = self.filled_groups.rotate_right(self.first_group as u32).trailing_zeros();
        let first_group = self.first_group + u64::from(ahead);
        let group = first_group as usize % GROUPS;
        let filled = self.filled[group];
        let ends = &mut self.ends[64 * group + filled.trailing_zeros() as usize];
        let (number, entry) = (ends.first, &entries[ends.first as usize]);
        if let Some(&Reverse((key, other, _))) = self.overflow.peek()
            && key <= entry.key
            && (key < entry.key || other < number)
        {
            return self.pop_overflow();
        }
        ends.first = entry.next;
        let left = filled & filled.wrapping_sub(u64::from(number == ends.last));
        self.filled[group] = left;
        self.filled_groups ^= u32::from(left == 0) << group;
        self.first_group = first_group;
        Some(number)
    }

    /// Adds an entry whose key is less than the last key of its bucket's list.
    #[inline(never)]
    fn insert<Value>(&mut self, entries: &mut [QueueEntry<Key, Value>], number: u32, bucket: u64) {
        let key = entries[number as usize].key;
        let first = &mut self.ends[bucket as usize % BUCKETS].first;
        let (mut before, mut after) = (0, *first);
        for _ in 0..MAX_INSERT_DEPTH {
            if entries[after as usize].key > key {
                entries[number as usize].next = after;
                entries[before as usize].next = number;
                *first = select_unpredictable(before == 0, number, *first);
                return;
            }
            (before, after) = (after, entries[after as usize].next);
        }
        self.push_overflow(key, number, bucket);
    }

    #[cold]
    fn push_overflow(&mut self, key: Key, number: u32, bucket: u64) {
        self.overflow.push(Reverse((key, number, bucket)));
    }

    #[cold]
    fn pop_overflow(&mut self) -> Option<u32> {
        let Reverse((_, number, bucket)) = self.overflow.pop()?;
        self.first_group = self.first_group.max(bucket / 64);
        Some(number)
    }
}

/// A queue means nothing between searches, so a copy starts empty.
impl<Key: Default + Ord> Clone for BucketQueue<Key> {
    fn clone(&self) -> Self {
        Self::default()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use rand::{RngExt, SeedableRng};
    use rand_xoshiro::Xoshiro256PlusPlus;

    #[test]
    fn the_order_is_that_of_a_heap_however_ill_the_buckets_suit() {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
        let mut queue = BucketQueue::default();
        for (spread, shift) in [(3, 0), (50, 4), (5000, 0), (5000, 1), (5000, 6), (1 << 40, 63)] {
            let (mut entries, mut heap) = (vec![QueueEntry::default()], BinaryHeap::new());
            let mut least: u64 = 12_345;
            queue.restart(least >> shift);
            for turn in 0..20_000 {
                if random.random_bool(if turn % 2000 < 1000 { 0.6 } else { 0.4 }) {
                    let (key, number) =
                        (least + random.random_range(0..spread), entries.len() as u32);
                    entries.push(QueueEntry::new(key, ()));
                    queue.push(&mut entries, number, key >> shift);
                    heap.push(Reverse((key, number)));
                } else {
                    let first = heap.pop().map(|Reverse(first)| first);
                    assert_eq!(queue.pop(&entries), first.map(|(_, number)| number));
                    least = first.map_or(least, |(key, _)| key);
                }
            }
        }
    }
}
