//! A cut of the network, whose sums are updated as nodes change sides.

use super::{inputs::CutInputs, pool::PoolMoments};
use std::array::from_fn;

/// The sums for one direction across a cut: the three moments of [`PoolMoments`], then the slots of
/// that direction alone (`OWN`) and those that both directions use (`SHARED`). It is an array
/// because all five are updated alike.
type DirectionSums = [f64; 5];
const OWN: usize = 3;
const SHARED: usize = 4;

/// A fraction of the requests below this is a rounding error, and counts as 0.
const ROUNDING_ERROR: f64 = 1e-13;

/// The traffic and the slots across a cut: first out of the set of nodes, then into it.
#[derive(Clone, Copy, Default)]
pub(super) struct CutTraffic([DirectionSums; 2]);

impl CutTraffic {
    /// The outward and the inward direction, each with all slots that it could use, and both in one
    /// pool.
    pub fn pools(self) -> [PoolMoments; 3] {
        let [out, back] = self.0;
        let alone = |direction: DirectionSums| PoolMoments {
            moments: from_fn(|at| direction[at]),
            slots: direction[OWN] + direction[SHARED],
        };
        let slots = out[OWN] + back[OWN] + out[SHARED];
        [alone(out), alone(back), PoolMoments { moments: from_fn(|at| out[at] + back[at]), slots }]
    }

    /// The approximate load at which the cut blocks the fraction `target` of all requests.
    pub fn approximate_erlang(self, target: f64) -> f64 {
        let [out, back, both] = self.pools();
        let at = |pool: PoolMoments, fraction: f64| match target / fraction {
            _ if pool.moments[0] < ROUNDING_ERROR => f64::INFINITY,
            // This cut cannot reach the target. Cuts that more requests cross still rank before it.
            blocking @ 1.0.. => 1e30 * blocking,
            blocking => pool.approximate_erlang(blocking),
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

/// A split of the nodes into those inside and those outside.
#[derive(Clone)]
pub(super) struct Cut<'a> {
    inputs: &'a CutInputs,
    /// Whether each node is inside.
    pub side: Vec<bool>,
    pub crossing: CutTraffic,
    /// For each node, what it sends to and receives from the nodes inside, and all nodes.
    inside: Vec<[DirectionSums; 2]>,
    all: Vec<[DirectionSums; 2]>,
}

impl<'a> Cut<'a> {
    /// The cut with every node outside.
    pub fn new(inputs: &'a CutInputs) -> Self {
        let (side, none) = (vec![false; inputs.nodes()], vec![[[0.0; 5]; 2]; inputs.nodes()]);
        let mut all = none.clone();
        (0..inputs.nodes()).for_each(|node| add(inputs, node, 1.0, &mut all));
        Self { inputs, side, crossing: CutTraffic::default(), inside: none, all }
    }

    /// What would cross if `node` changed sides.
    pub fn after_flip(&self, node: usize) -> CutTraffic {
        let (inside, all) = (&self.inside[node], &self.all[node]);
        let sign = if self.side[node] { -1.0 } else { 1.0 };
        let change =
            |direction: usize, at: usize| all[direction][at] - inside[0][at] - inside[1][at];
        CutTraffic(from_fn(|direction| {
            from_fn(|at| self.crossing.0[direction][at] + sign * change(direction, at))
        }))
    }

    pub fn flip(&mut self, node: usize) {
        self.crossing = self.after_flip(node);
        self.side[node] ^= true;
        add(self.inputs, node, if self.side[node] { 1.0 } else { -1.0 }, &mut self.inside);
    }

    /// Whether one of the node's links crosses the cut.
    pub fn touches(&self, node: usize) -> bool {
        self.inputs.edges_at[node]
            .iter()
            .any(|edge_slots| self.side[edge_slots.from] != self.side[edge_slots.to])
    }
}

/// Adds to each node's sums what it sends to `node`, and receives from it.
fn add(inputs: &CutInputs, node: usize, sign: f64, sums: &mut [[DirectionSums; 2]]) {
    for (direction, list) in [&inputs.received[node], &inputs.sent[node]].into_iter().enumerate() {
        for traffic in list {
            let moments = inputs.mixes[traffic.mix as usize].moments;
            for (sum, moment) in sums[traffic.other as usize][direction].iter_mut().zip(moments) {
                *sum += sign * traffic.fraction * moment;
            }
        }
    }
    for edge_slots in &inputs.edges_at[node] {
        let (other, direction) =
            if edge_slots.to == node { (edge_slots.from, 0) } else { (edge_slots.to, 1) };
        sums[other][direction][if edge_slots.is_shared { SHARED } else { OWN }] +=
            sign * edge_slots.slots as f64;
    }
}
