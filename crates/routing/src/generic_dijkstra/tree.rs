//! The labels of one search: their paths, their slots and their queue.
//!
//! Labels of equal keys leave the queue in the order of their parents, and then of their edges. So
//! the path that wins a tie does not depend on which other labels a search keeps or drops, and
//! stored results rely on that.

use super::queue::{BucketQueue, QueueEntry};
use crate::{
    SlotSet,
    adjacency::{Hop, NONE},
    simd::{SlotMask, SlotMaskArray},
};

/// The index of a label in its [`LabelTree`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct LabelId(pub u32);

impl LabelId {
    /// No label: the parent of a root.
    const NONE: Self = Self(0);
}

/// A path, stored as its last edge and the label of the path before that edge.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct TreeLabel<Cost> {
    pub cost: Cost,
    pub node: u32,
    edge: u32,
    /// [`LabelId::NONE`] at the root.
    parent: LabelId,
    /// See [`Hop::reverse_index`].
    reverse_index: u32,
}

impl<Cost> TreeLabel<Cost> {
    /// The `hops` of the label's node, without the hop that leads straight back.
    #[inline(always)]
    pub fn onward_hops<'a>(
        &self,
        hops: &'a [Hop],
    ) -> impl Iterator<Item = &'a Hop> + use<'a, Cost> {
        let back = self.reverse_index as usize;
        let count = hops.len() - usize::from(self.reverse_index != NONE);
        (0..count).map(move |at| &hops[at + usize::from(at >= back)])
    }
}

/// All labels of one search, with the queue of the tentative labels.
#[derive(Clone, Debug, Default)]
pub(super) struct LabelTree<Key: Default + Ord, Cost> {
    /// Indexed from 1. The entries from `count` on are not labels yet, only room for candidates.
    labels: Vec<QueueEntry<Key, TreeLabel<Cost>>>,
    count: u32,
    /// The slot mask of each label.
    pub masks: SlotMaskArray,
    tentative: BucketQueue<Key>,
}

impl<Key: Copy + Default + Ord, Cost: Copy + Default> LabelTree<Key, Cost> {
    #[inline(always)]
    pub fn clear(&mut self) {
        self.count = 1;
    }

    /// Makes a new root label at `node` the only tentative label. Earlier labels can still be
    /// traced.
    #[inline(always)]
    pub fn restart_from<M: SlotMask>(
        &mut self,
        node: usize,
        key: Key,
        bucket: u64,
        cost: Cost,
        slots: M,
    ) {
        let index = self.reserve::<M>(1);
        let root = Hop { edge: NONE, node: node as u32, length: 0, reverse_index: NONE };
        self.write(index, LabelId::NONE, &root, key, cost, slots);
        self.tentative.restart(bucket);
        self.tentative.push(&mut self.labels, index, bucket);
        self.count += 1;
    }

    /// Makes room for `more` candidate labels, and returns the index for the first.
    #[inline(always)]
    pub fn reserve<M: SlotMask>(&mut self, more: usize) -> u32 {
        let needed = self.count as usize + more;
        if self.labels.len() < needed {
            self.grow(needed);
        }
        self.masks.reserve::<M>(self.labels.len());
        self.count
    }

    /// Writes a candidate label at `index`. The processor cannot predict whether a candidate is
    /// kept, so a search writes every candidate, and overwrites a rejected one with the next.
    #[inline(always)]
    pub fn write<M: SlotMask>(
        &mut self,
        index: u32,
        parent: LabelId,
        hop: &Hop,
        key: Key,
        cost: Cost,
        slots: M,
    ) {
        let label = TreeLabel {
            cost,
            node: hop.node,
            edge: hop.edge,
            parent,
            reverse_index: hop.reverse_index,
        };
        self.labels[index as usize] = QueueEntry::new(key, label);
        self.masks.set(index, slots);
    }

    /// Makes the candidates below index `end` tentative.
    #[inline(always)]
    pub fn enqueue_below(&mut self, end: u32, bucket: impl Fn(Key) -> u64) {
        for index in std::mem::replace(&mut self.count, end)..end {
            let bucket = bucket(self.labels[index as usize].key);
            self.tentative.push(&mut self.labels, index, bucket);
        }
    }

    /// Takes the tentative label with the least key out of the queue.
    #[inline(always)]
    pub fn pop(&mut self) -> Option<LabelId> {
        self.tentative.pop(&self.labels).map(LabelId)
    }

    /// The slot mask of a label.
    #[inline(always)]
    pub fn slots<M: SlotMask>(&self, id: LabelId) -> M {
        self.masks.get(id.0)
    }

    /// The slot mask of a label, for code that does not know the type of mask.
    #[inline(always)]
    pub fn slot_set(&self, id: LabelId) -> SlotSet<&[u64]> {
        SlotSet::from_words(self.masks.words(id.0))
    }

    #[inline(always)]
    pub fn get(&self, id: LabelId) -> (Key, TreeLabel<Cost>) {
        let entry = &self.labels[id.0 as usize];
        (entry.key, entry.value)
    }

    /// The edges of a label's path, from the last to the first.
    #[inline(always)]
    pub fn edges_to_root(&self, mut id: LabelId) -> impl Iterator<Item = usize> {
        std::iter::from_fn(move || {
            let label = &self.labels[id.0 as usize].value;
            id = label.parent;
            (id != LabelId::NONE).then_some(label.edge as usize)
        })
    }

    pub fn path(&self, id: LabelId, path: &mut Vec<usize>) {
        path.clear();
        path.extend(self.edges_to_root(id));
        path.reverse();
    }

    #[cold]
    fn grow(&mut self, needed: usize) {
        assert!(needed < NONE as usize / 2, "a search has too many labels");
        self.labels.resize(needed + needed / 4, QueueEntry::default());
    }
}
