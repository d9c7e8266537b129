//! The random traffic of a case, beyond steady Poisson traffic.

use crate::case::Case;
use rand::{RngExt, SeedableRng, seq::IndexedRandom};
use rand_xoshiro::Xoshiro256PlusPlus;

const LAWS: &[&str] = &[
    "'constant'",
    "{ law = 'gamma', cv = 1.5 }",
    "{ law = 'lognormal', cv = 0.5 }",
    "{ law = 'pareto', cv = 0.3 }",
    "{ law = 'weibull', cv = 0.7 }",
];

#[derive(Default)]
pub struct Traffic {
    /// Further keys of `[traffic]`, each after a comma.
    pub keys: String,
}

impl Case {
    /// It has a generator of its own, so that the rest of a case does not depend on it.
    pub fn with_random_traffic(mut self) -> Self {
        let (rng, mut traffic) =
            (&mut Xoshiro256PlusPlus::seed_from_u64(!self.seed), Traffic::default());
        let is_trace = self.trace.is_some();
        for key in ["holding", "gaps"] {
            if rng.random_bool(0.2) && !is_trace {
                traffic.keys += &format!(", {key} = {}", LAWS.choose(rng).unwrap());
            }
        }
        self.traffic = traffic;
        self
    }
}
