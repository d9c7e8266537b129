//! The exact load of a cut, and the tightest one so far.

use super::{cut::Crossing, flows::Flows, pool::Pool};

/// Loads are found to this share of themselves.
const PRECISION: f64 = 1e-9;

pub(super) struct Found {
    pub side: Vec<bool>,
    /// The true load, which a holding cutoff puts below the stated one.
    pub erlang: f64,
    pub crossing: f64,
    pub has_one_width: bool,
}

pub(super) struct Tightest<'a> {
    pub flows: &'a Flows,
    /// The share of all requests that a cut may block.
    pub target: f64,
    pub found: Option<Found>,
}

impl Tightest<'_> {
    /// Keeps the cut if it is tighter than all before.
    pub fn consider(&mut self, side: &[bool], crossing: Crossing) {
        let to_beat = self.found.as_ref().map(|best| best.erlang * (1.0 - 10.0 * PRECISION));
        if let Some(erlang) = to_beat {
            let [out, back, both] =
                crossing.sketches().map(|it| it.most_blocking(erlang, self.flows.widest));
            if both.max(out + back) < 0.99 * self.target {
                return;
            }
        }
        let pools = Pools::new(self.flows, side);
        let crossing: f64 = pools.both.widths.iter().map(|&(_, share)| share).sum();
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
        self.found = Some(Found { side: side.to_vec(), erlang: high, crossing, has_one_width });
    }
}

/// Two ways to give the requests more freedom than they have. The one that blocks more counts.
struct Pools {
    /// Each direction with all the slots that it could use, unless all slots are shared.
    apart: Vec<Pool>,
    both: Pool,
    shares_slots: bool,
}

impl Pools {
    fn new(flows: &Flows, side: &[bool]) -> Self {
        let mut by_mix = vec![[0.0; 2]; flows.mixes.len()];
        let (mut own, mut shared) = ([0; 2], 0);
        for node in (0..flows.nodes()).filter(|&node| side[node]) {
            for (way, list) in [&flows.sent[node], &flows.received[node]].into_iter().enumerate() {
                for flow in list.iter().filter(|flow| !side[flow.other as usize]) {
                    by_mix[flow.mix as usize][way] += flow.share;
                }
            }
            for pipe in flows.pipes[node].iter().filter(|pipe| side[pipe.from] != side[pipe.to]) {
                let way = usize::from(pipe.to == node);
                if !pipe.is_shared {
                    own[way] += pipe.slots;
                } else if way == 0 {
                    shared += pipe.slots;
                }
            }
        }
        let pool = |ways: &[usize], slots| {
            let mut by_width = vec![0.0; flows.widest + 1];
            for (mix, shares) in flows.mixes.iter().zip(&by_mix).filter(|it| *it.1 != [0.0; 2]) {
                let share: f64 = ways.iter().map(|&way| shares[way]).sum();
                mix.widths.iter().for_each(|&(width, part)| by_width[width] += share * part);
            }
            Pool {
                widths: by_width.into_iter().enumerate().filter(|it| it.1 > 0.0).collect(),
                slots,
            }
        };
        let ways = (0..2).filter(|_| own != [0; 2]);
        Self {
            apart: ways.map(|way| pool(&[way], own[way] + shared)).collect(),
            both: pool(&[0, 1], own[0] + own[1] + shared),
            shares_slots: shared > 0,
        }
    }

    fn apart_and_together(&self, erlang: f64) -> [f64; 2] {
        let together = if self.shares_slots { self.both.blocking(erlang) } else { 0.0 };
        [self.apart.iter().map(|pool| pool.blocking(erlang)).sum(), together]
    }

    fn blocking(&self, erlang: f64) -> f64 {
        let [apart, together] = self.apart_and_together(erlang);
        apart.max(together)
    }

    /// Whether each of the pools that count at this load has requests of just one width.
    fn has_one_width(&self, erlang: f64) -> bool {
        let [apart, together] = self.apart_and_together(erlang);
        let counting =
            if apart >= together { &self.apart } else { std::slice::from_ref(&self.both) };
        counting.iter().all(|pool| pool.widths.len() <= 1)
    }
}
