//! The label-setting loop of the tuned search.

use super::bits::Bits;
use crate::{Interval, Query, SlotSet, dijkstra::NONE};
use std::{cmp::Reverse, collections::BinaryHeap};

/// A path with all its free slots: each maximal interval among them is one of the paper's labels.
#[derive(Clone, Copy, Debug)]
struct Label {
    length: u64,
    hops: u32,
    node: u32,
    edge: u32,
    parent: u32,
    /// The step of the widths that the shortest completion of this path would need.
    step: u32,
    /// The node's previous permanent label.
    previous: u32,
}

#[derive(Debug, Default)]
pub(super) struct Labels {
    labels: Vec<Label>,
    /// Each label's free slots, then the last slots of those of its intervals that are wide enough.
    words: Vec<u64>,
    /// The least hops (if they count) and length at the target, then the label's number.
    tentative: BinaryHeap<Reverse<u128>>,
    /// Each node's latest permanent label.
    latest: Vec<u32>,
    /// The nodes of the permanent labels.
    permanent: Vec<u32>,
    /// The target's permanent labels.
    arrived: Vec<u32>,
}

impl Labels {
    /// Adds to `starts` every start at which a least-cost path is feasible.
    ///
    /// `length_to_go` and `cost_to_go` are consistent lower bounds, so a node's labels leave the
    /// queue in order of cost. With `BY_HOPS`, length takes part in dominance.
    #[inline(always)]
    pub fn search<const W: usize, const BY_HOPS: bool>(
        &mut self,
        query: &Query<'_>,
        length_to_go: &[u64],
        cost_to_go: &[u64],
        starts: &mut SlotSet,
    ) {
        self.reset(query.graph.nodes());
        let steps = &query.widths.steps[..];
        let step = query.widths.step_at(length_to_go[query.source]) as u32;
        let root = Label {
            length: 0,
            hops: 0,
            node: query.source as u32,
            edge: NONE,
            parent: NONE,
            step,
            previous: NONE,
        };
        let everything = Bits([u64::MAX; W]);
        self.push(0, root, everything, everything);

        let mut least = u64::MAX;
        while let Some(Reverse(key)) = self.tentative.pop() {
            let (bound, number) = ((key >> if BY_HOPS { 96 } else { 32 }) as u64, key as u32);
            if bound > least {
                break;
            }
            let label = self.labels[number as usize];
            let free = self.free::<W>(number);
            if self.is_expendable::<W, BY_HOPS>(number) {
                continue;
            }
            self.labels[number as usize].previous =
                std::mem::replace(&mut self.latest[label.node as usize], number);
            self.permanent.push(label.node);
            if label.node as usize == query.target {
                // Other paths of the same cost may still add starts.
                least = bound;
                self.arrived.push(number);
                starts
                    .union_with(&SlotSet::from_words(free.starts(steps[label.step as usize].1).0));
                continue;
            }
            let came_from =
                self.labels.get(label.parent as usize).map_or(NONE, |parent| parent.node);
            for out in query.graph.outgoing.of(label.node as usize) {
                if out.node == came_from {
                    continue;
                }
                let (length, hops) = (label.length + out.length, label.hops + 1);
                let shortest = length + length_to_go[out.node as usize];
                let mut step = label.step as usize;
                while steps.get(step).is_some_and(|&(reach, _)| reach < shortest) {
                    step += 1;
                }
                let Some(&(_, width)) = steps.get(step) else { continue };
                let free = free.and(Bits::load(query.spectrum.free(out.edge as usize).words()));
                let ends = free.ends(width);
                if ends.any() {
                    let fewest =
                        if BY_HOPS { u64::from(hops) + cost_to_go[out.node as usize] } else { 0 };
                    let bound = u128::from(fewest) << 64 | u128::from(shortest);
                    let next = Label {
                        length,
                        hops,
                        node: out.node,
                        edge: out.edge,
                        parent: number,
                        step: step as u32,
                        previous: NONE,
                    };
                    self.push(bound, next, free, ends);
                }
            }
        }
    }

    /// Whether each interval that is wide enough lies within a permanent label that is no worse.
    #[inline(always)]
    fn is_expendable<const W: usize, const BY_HOPS: bool>(&self, number: u32) -> bool {
        let label = &self.labels[number as usize];
        let mut rival = self.latest[label.node as usize];
        if rival == NONE {
            return false;
        }
        let free = self.free::<W>(number);
        let tops = free.tops();
        let mut efficient = tops.and(Bits::load(&self.words[(2 * number as usize + 1) * W..]));
        while rival != NONE {
            let known = &self.labels[rival as usize];
            if !BY_HOPS || known.length <= label.length {
                efficient = efficient.and(free.outside(tops, self.free(rival)));
            }
            rival = known.previous;
        }
        !efficient.any()
    }

    #[inline(always)]
    fn free<const W: usize>(&self, number: u32) -> Bits<W> {
        Bits::load(&self.words[2 * number as usize * W..])
    }

    #[inline(always)]
    fn push<const W: usize>(&mut self, bound: u128, label: Label, free: Bits<W>, ends: Bits<W>) {
        self.tentative.push(Reverse(bound << 32 | self.labels.len() as u128));
        self.labels.push(label);
        self.words.extend_from_slice([free.0, ends.0].as_flattened());
    }

    fn reset(&mut self, nodes: usize) {
        for node in self.permanent.drain(..) {
            self.latest[node as usize] = NONE;
        }
        self.latest.resize(nodes, NONE);
        self.labels.clear();
        self.words.clear();
        self.tentative.clear();
        self.arrived.clear();
    }

    /// Sets `path` to the shortest path that arrived with `window(its width)` free.
    pub fn trace(
        &self,
        window: impl Fn(usize) -> Interval,
        query: &Query<'_>,
        path: &mut Vec<usize>,
    ) {
        let words = self.words.len() / self.labels.len();
        let feasible = self.arrived.iter().map(|&number| number as usize).filter(|&number| {
            let width = query.widths.steps[self.labels[number].step as usize].1;
            SlotSet::from_words(&self.words[number * words..][..words / 2]).includes(window(width))
        });
        let shortest = feasible.map(|number| &self.labels[number]).min_by_key(|label| label.length);
        let mut label = shortest.expect("the search offered this start");
        path.clear();
        while label.parent != NONE {
            path.push(label.edge as usize);
            label = &self.labels[label.parent as usize];
        }
        path.reverse();
    }

    pub fn permanent(&self) -> usize {
        self.permanent.len()
    }
}
