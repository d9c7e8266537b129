//! Slots that requests share with no regard to where in the spectrum they lie.

/// The requests of each width, as shares of all requests, and the slots that they compete for.
pub(super) struct Pool {
    pub widths: Vec<(usize, f64)>,
    pub slots: usize,
}

impl Pool {
    /// The share of all requests that it blocks, by the recursion of Kaufman and Roberts. For one
    /// width that is Erlang B.
    pub fn blocking(&self, erlang: f64) -> f64 {
        let Some(&(widest, _)) = self.widths.last() else { return 0.0 };
        // The chance of each number of busy slots, up to a factor. Only the last few are kept.
        let mask = (widest + 1).next_power_of_two() - 1;
        let (mut chances, mut total) = (vec![0.0; mask + 1], 1.0);
        chances[0] = 1.0;
        for busy in 1..=self.slots {
            let fitting = self.widths.iter().take_while(|&&(width, _)| width <= busy);
            let inflow: f64 = fitting
                .map(|&(width, share)| share * width as f64 * chances[(busy - width) & mask])
                .sum();
            chances[busy & mask] = erlang * inflow / busy as f64;
            total += chances[busy & mask];
            if total > 1e100 {
                chances.iter_mut().for_each(|chance| *chance /= total);
                total = 1.0;
            }
        }
        let too_full = |width: usize| {
            let states = (self.slots + 1).saturating_sub(width)..=self.slots;
            states.map(|busy| chances[busy & mask]).sum::<f64>() / total
        };
        self.widths.iter().map(|&(width, share)| share * too_full(width)).sum()
    }
}

/// A pool known only by the sums of share × width⁰, width¹ and width², which are quick to keep.
#[derive(Clone, Copy)]
pub(super) struct Sketch {
    pub moments: [f64; 3],
    pub slots: f64,
}

impl Sketch {
    /// No less than [`Pool::blocking`], by Bernstein's inequality for the slots that would be busy
    /// if there were no end to them.
    pub fn most_blocking(self, erlang: f64, widest: usize) -> f64 {
        let [share, mean, variance] = self.moments.map(|sum| sum.max(0.0));
        let spare = self.slots - widest as f64 - erlang * mean;
        if spare <= 0.0 {
            return share;
        }
        let spread = 2.0 * (erlang * variance + widest as f64 * spare / 3.0);
        let tail = libm::exp(-spare * spare / spread);
        share * (tail / (1.0 - tail)).min(1.0)
    }

    /// Roughly the Erlang at which the share `blocking` of its own requests is blocked. It takes
    /// Hayward's equivalent of one width, and leaves idle a multiple of the root of the load.
    pub fn rough_erlang(self, blocking: f64) -> f64 {
        let [_, mean, variance] = self.moments;
        let peakedness = variance / mean;
        let servers = self.slots / peakedness;
        let idle = libm::log1p(0.4 / (blocking * blocking * servers)).sqrt();
        let carried = 1.0 - blocking;
        let root = 2.0 * servers / (idle + (idle * idle + 4.0 * carried * servers).sqrt());
        root * root * peakedness / mean
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_sketch_never_blocks_less_than_its_pool() {
        for widths in [vec![(1, 0.4)], vec![(3, 0.1)], vec![(1, 0.3), (2, 0.1), (9, 0.01)]] {
            let moment = |power| -> f64 {
                widths.iter().map(|&(w, share)| share * f64::powi(w as f64, power)).sum()
            };
            for (slots, erlang) in [2, 10, 80, 5000].into_iter().flat_map(|slots| {
                [0.01, 0.3, 0.8, 1.0, 3.0].map(|fill| (slots, fill * slots as f64 / moment(1)))
            }) {
                let sketch = Sketch { moments: [0, 1, 2].map(moment), slots: slots as f64 };
                let most = sketch.most_blocking(erlang, widths[widths.len() - 1].0);
                let exact = Pool { widths: widths.clone(), slots }.blocking(erlang);
                assert!(
                    exact <= most * (1.0 + 1e-12) + 1e-300,
                    "{exact} > {most} on {slots} slots"
                );
            }
        }
    }
}
