//! One split of the nodes, kept up to date as they change sides.

use super::{flows::Flows, pool::Sketch};
use std::array::from_fn;

/// What goes one way: three moments of the requests, the slots of that direction alone, and those
/// that it shares with the other.
type Sums = [f64; 5];
const OWN: usize = 3;
const SHARED: usize = 4;

/// Shares below this are what rounding leaves of none.
const NOTHING: f64 = 1e-13;

/// What leaves a set of nodes, and what enters it.
#[derive(Clone, Copy, Default)]
pub(super) struct Crossing([Sums; 2]);

impl Crossing {
    /// Each direction with all the slots that it could use, and then both in one pool.
    pub fn sketches(self) -> [Sketch; 3] {
        let [out, back] = self.0;
        let alone =
            |way: Sums| Sketch { moments: from_fn(|at| way[at]), slots: way[OWN] + way[SHARED] };
        let slots = out[OWN] + back[OWN] + out[SHARED];
        [alone(out), alone(back), Sketch { moments: from_fn(|at| out[at] + back[at]), slots }]
    }

    /// Roughly the Erlang at which it blocks the share `target` of all requests.
    pub fn rough_erlang(self, target: f64) -> f64 {
        let [out, back, both] = self.sketches();
        let at = |sketch: Sketch, share: f64| match target / share {
            _ if sketch.moments[0] < NOTHING => f64::INFINITY,
            // It never blocks so much, but a cut that more requests cross comes nearer.
            blocking @ 1.0.. => 1e30 * blocking,
            blocking => sketch.rough_erlang(blocking),
        };
        let pooled = at(both, both.moments[0]);
        if both.slots == self.0[0][SHARED] {
            return pooled;
        }
        // If the directions are about equally full, the pool is nearly as tight as they are.
        let apart = at(out, out.moments[0]).min(at(back, back.moments[0]));
        let together = at(out, both.moments[0]).max(at(back, both.moments[0]));
        pooled.min(apart).min(together)
    }
}

#[derive(Clone)]
pub(super) struct Cut<'a> {
    flows: &'a Flows,
    /// Whether each node is inside.
    pub side: Vec<bool>,
    pub crossing: Crossing,
    /// For each node, what it sends to and receives from the nodes inside, and all nodes.
    inside: Vec<[Sums; 2]>,
    all: Vec<[Sums; 2]>,
}

impl<'a> Cut<'a> {
    /// With every node outside.
    pub fn new(flows: &'a Flows) -> Self {
        let (side, none) = (vec![false; flows.nodes()], vec![[[0.0; 5]; 2]; flows.nodes()]);
        let mut all = none.clone();
        (0..flows.nodes()).for_each(|node| add(flows, node, 1.0, &mut all));
        Self { flows, side, crossing: Crossing::default(), inside: none, all }
    }

    /// What would cross if `node` changed sides.
    pub fn after(&self, node: usize) -> Crossing {
        let (inside, all) = (&self.inside[node], &self.all[node]);
        let sign = if self.side[node] { -1.0 } else { 1.0 };
        let change = |way: usize, at: usize| all[way][at] - inside[0][at] - inside[1][at];
        Crossing(from_fn(|way| from_fn(|at| self.crossing.0[way][at] + sign * change(way, at))))
    }

    pub fn flip(&mut self, node: usize) {
        self.crossing = self.after(node);
        self.side[node] ^= true;
        add(self.flows, node, if self.side[node] { 1.0 } else { -1.0 }, &mut self.inside);
    }

    /// Whether one of the node's links crosses.
    pub fn touches(&self, node: usize) -> bool {
        self.flows.pipes[node].iter().any(|pipe| self.side[pipe.from] != self.side[pipe.to])
    }
}

/// Adds to each node's sums what it sends to `node`, and receives from it.
fn add(flows: &Flows, node: usize, sign: f64, sums: &mut [[Sums; 2]]) {
    for (way, list) in [&flows.received[node], &flows.sent[node]].into_iter().enumerate() {
        for flow in list {
            let moments = flows.mixes[flow.mix as usize].moments;
            for (sum, moment) in sums[flow.other as usize][way].iter_mut().zip(moments) {
                *sum += sign * flow.share * moment;
            }
        }
    }
    for pipe in &flows.pipes[node] {
        let (other, way) = if pipe.to == node { (pipe.from, 0) } else { (pipe.to, 1) };
        sums[other][way][if pipe.is_shared { SHARED } else { OWN }] += sign * pipe.slots as f64;
    }
}
