//! The exact load of a cut, and the tightest one so far.

use super::{cut::CutTraffic, inputs::CutInputs, pool::Pool};

/// The relative precision of a load.
const PRECISION: f64 = 1e-9;

/// A cut, with the load at which it reaches the target blocking.
pub(super) struct CutLoad {
    pub side: Vec<bool>,
    /// The true load, which a holding cutoff puts below the stated one.
    pub erlang: f64,
    /// The fraction of all requests that cross the cut.
    pub crossing: f64,
    pub has_one_width: bool,
}

/// Evaluates cuts exactly, and keeps the one with the lowest load.
pub(super) struct TightestCut<'a> {
    pub inputs: &'a CutInputs,
    /// The fraction of all requests that a cut may block.
    pub target: f64,
    pub best: Option<CutLoad>,
}

impl TightestCut<'_> {
    /// Keeps the cut if it is tighter than all before.
    pub fn consider(&mut self, side: &[bool], crossing: CutTraffic) {
        let to_beat = self.best.as_ref().map(|best| best.erlang * (1.0 - 10.0 * PRECISION));
        if let Some(erlang) = to_beat {
            let [out, back, both] =
                crossing.pools().map(|it| it.blocking_upper_bound(erlang, self.inputs.widest));
            if both.max(out + back) < 0.99 * self.target {
                return;
            }
        }
        let pools = Pools::new(self.inputs, side);
        let crossing: f64 = pools.both.widths.iter().map(|&(_, fraction)| fraction).sum();
        let is_over = |erlang| pools.blocking(erlang) > self.target;
        if crossing <= self.target * (1.0 + 1e-6) || to_beat.is_some_and(|erlang| !is_over(erlang))
        {
            return;
        }
        let (mut low, mut high) = (0.0, to_beat.unwrap_or(1.0));
        while !is_over(high) {
            (low, high) = (high, 4.0 * high);
        }
        while high - low > PRECISION * high {
            let middle = f64::midpoint(low, high);
            *(if is_over(middle) { &mut high } else { &mut low }) = middle;
        }
        let has_one_width = pools.has_one_width(high);
        self.best = Some(CutLoad { side: side.to_vec(), erlang: high, crossing, has_one_width });
    }
}

/// Two relaxations of a cut: a pool for each direction, and one pool for both. Each is a lower
/// bound on the blocking, so the larger counts.
struct Pools {
    /// Each direction with all the slots that it could use, unless all slots are shared.
    apart: Vec<Pool>,
    both: Pool,
    shares_slots: bool,
}

impl Pools {
    fn new(inputs: &CutInputs, side: &[bool]) -> Self {
        let mut by_mix = vec![[0.0; 2]; inputs.mixes.len()];
        let (mut own, mut shared) = ([0; 2], 0);
        for node in (0..inputs.nodes()).filter(|&node| side[node]) {
            for (direction, list) in
                [&inputs.sent[node], &inputs.received[node]].into_iter().enumerate()
            {
                for traffic in list.iter().filter(|traffic| !side[traffic.other as usize]) {
                    by_mix[traffic.mix as usize][direction] += traffic.fraction;
                }
            }
            for edge_slots in inputs.edges_at[node]
                .iter()
                .filter(|edge_slots| side[edge_slots.from] != side[edge_slots.to])
            {
                let direction = usize::from(edge_slots.to == node);
                if !edge_slots.is_shared {
                    own[direction] += edge_slots.slots;
                } else if direction == 0 {
                    shared += edge_slots.slots;
                }
            }
        }
        let pool = |directions: &[usize], slots| {
            let mut by_width = vec![0.0; inputs.widest + 1];
            for (mix, fractions) in inputs.mixes.iter().zip(&by_mix).filter(|it| *it.1 != [0.0; 2])
            {
                let fraction: f64 = directions.iter().map(|&direction| fractions[direction]).sum();
                mix.widths.iter().for_each(|&(width, part)| by_width[width] += fraction * part);
            }
            Pool {
                widths: by_width.into_iter().enumerate().filter(|it| it.1 > 0.0).collect(),
                slots,
            }
        };
        let directions = (0..2).filter(|_| own != [0; 2]);
        Self {
            apart: directions
                .map(|direction| pool(&[direction], own[direction] + shared))
                .collect(),
            both: pool(&[0, 1], own[0] + own[1] + shared),
            shares_slots: shared > 0,
        }
    }

    fn apart_and_together(&self, erlang: f64) -> (f64, f64) {
        let together = if self.shares_slots { self.both.blocking(erlang) } else { 0.0 };
        (self.apart.iter().map(|pool| pool.blocking(erlang)).sum(), together)
    }

    fn blocking(&self, erlang: f64) -> f64 {
        let (apart, together) = self.apart_and_together(erlang);
        apart.max(together)
    }

    /// Whether each of the pools that count at this load has requests of just one width.
    fn has_one_width(&self, erlang: f64) -> bool {
        let (apart, together) = self.apart_and_together(erlang);
        let counting =
            if apart >= together { &self.apart } else { std::slice::from_ref(&self.both) };
        counting.iter().all(|pool| pool.widths.len() <= 1)
    }
}
