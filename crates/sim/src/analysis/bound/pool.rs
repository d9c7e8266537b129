//! Blocking in a pool of slots, without the constraints of spectrum continuity and contiguity.

/// A multi-rate loss system: requests of several widths that compete for `slots` slots.
pub(super) struct Pool {
    /// Each width, in ascending order, with its fraction of all requests.
    pub widths: Vec<(usize, f64)>,
    pub slots: usize,
}

impl Pool {
    /// The fraction of all requests that it blocks, by the recursion of Kaufman and Roberts. For one
    /// width that is Erlang B.
    pub fn blocking(&self, erlang: f64) -> f64 {
        let Some(&(widest, _)) = self.widths.last() else { return 0.0 };
        // The probability of each number of busy slots, up to a factor. Only the last few are kept.
        let mask = (widest + 1).next_power_of_two() - 1;
        let (mut probabilities, mut total) = (vec![0.0; mask + 1], 1.0);
        probabilities[0] = 1.0;
        for busy in 1..=self.slots {
            let fitting = self.widths.iter().take_while(|&&(width, _)| width <= busy);
            let inflow: f64 = fitting
                .map(|&(width, fraction)| {
                    fraction * width as f64 * probabilities[(busy - width) & mask]
                })
                .sum();
            probabilities[busy & mask] = erlang * inflow / busy as f64;
            total += probabilities[busy & mask];
            if total > 1e100 {
                probabilities.iter_mut().for_each(|probability| *probability /= total);
                total = 1.0;
            }
        }
        let too_full = |width: usize| {
            let states = (self.slots + 1).saturating_sub(width)..=self.slots;
            states.map(|busy| probabilities[busy & mask]).sum::<f64>() / total
        };
        self.widths.iter().map(|&(width, fraction)| fraction * too_full(width)).sum()
    }
}

/// A [`Pool`] reduced to the sums of fraction × width⁰, width¹ and width², which are quick to
/// update.
#[derive(Clone, Copy)]
pub(super) struct PoolMoments {
    pub moments: [f64; 3],
    pub slots: f64,
}

impl PoolMoments {
    /// An upper bound on [`Pool::blocking`], by Bernstein's inequality for the busy slots of an
    /// infinite pool.
    pub fn blocking_upper_bound(self, erlang: f64, widest: usize) -> f64 {
        let [fraction, mean, variance] = self.moments.map(|sum| sum.max(0.0));
        let spare = self.slots - widest as f64 - erlang * mean;
        if spare <= 0.0 {
            return fraction;
        }
        let spread = 2.0 * (erlang * variance + widest as f64 * spare / 3.0);
        let tail = libm::exp(-spare * spare / spread);
        fraction * (tail / (1.0 - tail)).min(1.0)
    }

    /// The approximate load at which the pool blocks the fraction `blocking` of its own requests.
    /// It uses Hayward's approximation and a square-root staffing rule.
    pub fn approximate_erlang(self, blocking: f64) -> f64 {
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
    fn the_upper_bound_is_never_below_the_exact_blocking() {
        for widths in [vec![(1, 0.4)], vec![(3, 0.1)], vec![(1, 0.3), (2, 0.1), (9, 0.01)]] {
            let moment = |power| -> f64 {
                widths.iter().map(|&(w, fraction)| fraction * f64::powi(w as f64, power)).sum()
            };
            for (slots, erlang) in [2, 10, 80, 5000].into_iter().flat_map(|slots| {
                [0.01, 0.3, 0.8, 1.0, 3.0].map(|fill| (slots, fill * slots as f64 / moment(1)))
            }) {
                let pool = PoolMoments { moments: [0, 1, 2].map(moment), slots: slots as f64 };
                let most = pool.blocking_upper_bound(erlang, widths[widths.len() - 1].0);
                let exact = Pool { widths: widths.clone(), slots }.blocking(erlang);
                assert!(
                    exact <= most * (1.0 + 1e-12) + 1e-300,
                    "{exact} > {most} on {slots} slots"
                );
            }
        }
    }
}
