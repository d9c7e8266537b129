//! The probability laws of holding times and inter-arrival times, each scaled to a mean of 1.

use super::random::Rng;
use libm::{erfc, exp, lgamma, log, log1p, pow, sqrt};
use rand::RngExt;
use rand_distr::{Distribution, Exp1, Gamma, StandardNormal};
use statrs::function::gamma::gamma_ur;
use std::f64::consts::SQRT_2;

/// The law of a positive random time whose mean is 1.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Law {
    /// Its name in a scenario.
    pub name: &'static str,
    /// The coefficient of variation: the standard deviation over the mean.
    pub cv: f64,
    family: Family,
}

/// The parameters that follow from the coefficient of variation.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Family {
    Exponential,
    Constant,
    /// `length_biased` has the same scale, and a shape that is larger by 1.
    Gamma {
        shape: f64,
        length_biased: Gamma<f64>,
    },
    Lognormal {
        sigma: f64,
    },
    /// Pareto's first kind, whose least value is `scale`.
    Pareto {
        shape: f64,
        scale: f64,
    },
    Weibull {
        shape: f64,
        scale: f64,
    },
}

impl Law {
    pub const EXPONENTIAL: Self =
        Self { name: "exponential", cv: 1.0, family: Family::Exponential };
    pub const CONSTANT: Self = Self { name: "constant", cv: 0.0, family: Family::Constant };

    pub fn gamma(cv: f64) -> Self {
        let shape = 1.0 / (cv * cv);
        let length_biased = Gamma::new(shape + 1.0, 1.0 / shape).expect("both are positive");
        Self { name: "gamma", cv, family: Family::Gamma { shape, length_biased } }
    }

    pub fn lognormal(cv: f64) -> Self {
        Self { name: "lognormal", cv, family: Family::Lognormal { sigma: sqrt(log1p(cv * cv)) } }
    }

    pub fn pareto(cv: f64) -> Self {
        let shape = 1.0 + sqrt(1.0 + 1.0 / (cv * cv));
        Self { name: "pareto", cv, family: Family::Pareto { shape, scale: 1.0 - 1.0 / shape } }
    }

    /// The shape has no closed form, and is found by bisection.
    pub fn weibull(cv: f64) -> Self {
        let (mut low, mut shape) = (0.05_f64, 1000.0);
        for _ in 0..64 {
            let middle = low.midpoint(shape);
            let log_second_moment = lgamma(1.0 + 2.0 / middle) - 2.0 * lgamma(1.0 + 1.0 / middle);
            *(if log_second_moment > log1p(cv * cv) { &mut low } else { &mut shape }) = middle;
        }
        let scale = exp(-lgamma(1.0 + 1.0 / shape));
        Self { name: "weibull", cv, family: Family::Weibull { shape, scale } }
    }

    pub fn is_exponential(&self) -> bool {
        matches!(self.family, Family::Exponential)
    }

    /// The laws are derived from an exponential or a normal draw where possible. That is about
    /// twice as fast as the powers that their own samplers take.
    #[inline]
    pub fn draw(&self, rng: &mut Rng) -> f64 {
        match self.family {
            Family::Exponential => exponential(rng),
            Family::Constant => 1.0,
            Family::Gamma { shape, length_biased } => {
                length_biased.sample(rng) * exp(-exponential(rng) / shape)
            }
            Family::Lognormal { sigma } => exp(sigma * (normal(rng) - sigma / 2.0)),
            Family::Pareto { shape, scale } => scale * exp(exponential(rng) / shape),
            Family::Weibull { shape, scale } => scale * exp(log(exponential(rng)) / shape),
        }
    }

    /// Draws the length of the time that covers a random instant. Long times are more likely to.
    pub fn draw_length_biased(&self, rng: &mut Rng) -> f64 {
        match self.family {
            Family::Exponential => exponential(rng) + exponential(rng),
            Family::Constant => 1.0,
            Family::Gamma { length_biased, .. } => length_biased.sample(rng),
            Family::Lognormal { sigma } => exp(sigma * (normal(rng) + sigma / 2.0)),
            Family::Pareto { shape, scale } => scale * exp(exponential(rng) / (shape - 1.0)),
            Family::Weibull { shape, scale } => {
                let power = Gamma::new(1.0 + 1.0 / shape, 1.0).expect("both are positive");
                scale * pow(power.sample(rng), 1.0 / shape)
            }
        }
    }

    /// Draws the residual life: what is left of a time that has already lasted for `age`.
    pub fn draw_residual(&self, age: f64, rng: &mut Rng) -> f64 {
        let whole = match self.family {
            Family::Exponential => return exponential(rng),
            Family::Constant => 1.0,
            Family::Gamma { shape, .. } if is_in_gamma_tail(shape, age * shape) => {
                gamma_tail(shape, age * shape, rng) / shape
            }
            Family::Lognormal { sigma } if log(age) / sigma + sigma / 2.0 > 1.0 => {
                exp(sigma * (normal_tail(log(age) / sigma + sigma / 2.0, rng) - sigma / 2.0))
            }
            // Outside the tail, a long enough time takes few draws.
            Family::Gamma { .. } | Family::Lognormal { .. } => loop {
                let whole = self.draw(rng);
                if whole >= age {
                    break whole;
                }
            },
            Family::Pareto { shape, scale } => age.max(scale) * exp(exponential(rng) / shape),
            Family::Weibull { shape, scale } => {
                scale * pow(pow(age / scale, shape) + exponential(rng), 1.0 / shape)
            }
        };
        (whole - age).max(0.0)
    }

    /// The mean of max(X − `time`, 0). It is the fraction of the steady-state traffic that is still
    /// missing at that time, in a network that started empty and blocks nothing.
    pub fn mean_excess(&self, time: f64) -> f64 {
        // `gamma_ur` takes a very small argument as 0. Almost no time is that short, so the excess is 1 − `time`.
        let upper_gamma = |shape: f64, from: f64| match from {
            ..1e-12 => 1.0 - time.min(1.0),
            1e100.. => 0.0,
            _ => gamma_ur(shape, from),
        };
        let upper_normal = |from: f64| erfc(from / SQRT_2) / 2.0;
        match self.family {
            Family::Exponential => exp(-time),
            Family::Constant => (1.0 - time).max(0.0),
            Family::Gamma { shape, .. } => {
                upper_gamma(shape + 1.0, shape * time) - time * upper_gamma(shape, shape * time)
            }
            Family::Lognormal { sigma } => {
                let middle = log(time) / sigma;
                upper_normal(middle - sigma / 2.0) - time * upper_normal(middle + sigma / 2.0)
            }
            Family::Pareto { scale, .. } if time <= scale => 1.0 - time,
            Family::Pareto { shape, scale } => time * pow(scale / time, shape) / (shape - 1.0),
            Family::Weibull { shape, scale } => upper_gamma(1.0 / shape, pow(time / scale, shape)),
        }
    }

    /// A whole number of means, at most a tenth above the time at which the
    /// [mean excess](Self::mean_excess) falls to `missing`.
    pub fn settling_time(&self, missing: f64) -> f64 {
        let mut time = 1.0_f64;
        while self.mean_excess(time) > missing {
            time += (time / 10.0).floor().max(1.0);
        }
        time
    }

    /// It is infinite if the law has no third moment.
    pub fn skewness(&self) -> f64 {
        let cv = self.cv;
        let of_third_moment = |moment: f64| (moment - 3.0 * cv * cv - 1.0) / (cv * cv * cv);
        match self.family {
            Family::Exponential | Family::Constant | Family::Gamma { .. } => 2.0 * cv,
            Family::Lognormal { .. } => cv * (3.0 + cv * cv),
            Family::Pareto { shape: ..=3.0, .. } => f64::INFINITY,
            Family::Pareto { shape, scale } => {
                of_third_moment(shape * pow(scale, 3.0) / (shape - 3.0))
            }
            Family::Weibull { shape, scale } => {
                of_third_moment(pow(scale, 3.0) * exp(lgamma(1.0 + 3.0 / shape)))
            }
        }
    }
}

#[inline]
fn exponential(rng: &mut Rng) -> f64 {
    Exp1.sample(rng)
}

#[inline]
fn normal(rng: &mut Rng) -> f64 {
    StandardNormal.sample(rng)
}

/// A standard normal value above `least`, by Marsaglia's method for the tail (1964).
fn normal_tail(least: f64, rng: &mut Rng) -> f64 {
    loop {
        let value = sqrt(least * least + 2.0 * exponential(rng));
        if rng.random::<f64>() * value <= least {
            return value;
        }
    }
}

fn is_in_gamma_tail(shape: f64, least: f64) -> bool {
    least > if shape > 1.0 { shape + sqrt(shape) } else { 0.05 }
}

/// A gamma value of scale 1 above `least`, by rejection from a shifted exponential law.
fn gamma_tail(shape: f64, least: f64, rng: &mut Rng) -> f64 {
    let rate = (1.0 - (shape - 1.0) / least).min(1.0);
    loop {
        let excess = exponential(rng) / rate;
        if -exponential(rng) <= (shape - 1.0) * log1p(excess / least) - (1.0 - rate) * excess {
            return least + excess;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use rand::SeedableRng;

    fn laws() -> impl Iterator<Item = Law> {
        let families = [Law::gamma, Law::lognormal, Law::pareto, Law::weibull];
        let all = families.into_iter().flat_map(|of| [0.01, 0.3, 2.0, 10.0].map(of));
        all.chain([Law::EXPONENTIAL, Law::CONSTANT])
    }

    /// The time that is left after a random instant exceeds t with the mean excess at t as its
    /// probability.
    #[test]
    fn the_mean_excess_is_the_tail_of_the_equilibrium_law() {
        let rng = &mut Rng::seed_from_u64(1);
        for law in laws() {
            let left: Vec<_> =
                (0..20_000).map(|_| law.draw_length_biased(rng) * rng.random::<f64>()).collect();
            for time in [0.0, 0.1, 0.7, 1.0, 3.0, 40.0] {
                let found = left.iter().filter(|&&it| it > time).count() as f64 / 20_000.0;
                assert!((found - law.mean_excess(time)).abs() < 0.014, "{law:?} at {time}");
            }
            assert!(law.mean_excess(law.settling_time(1e-3)) <= 1e-3);
        }
    }

    /// Kolmogorov and Smirnov's test against plain draws that happen to last as long. Its limit is
    /// exceeded by chance once in 10,000 times.
    #[test]
    fn the_residual_life_is_that_of_the_draws_that_last_as_long() {
        let rng = &mut Rng::seed_from_u64(2);
        for law in laws().filter(|law| law.cv > 0.0) {
            let mut all: Vec<_> = (0..100_000).map(|_| law.draw(rng)).collect();
            all.sort_by(f64::total_cmp);
            for shorter in [30_000, 80_000, 98_000] {
                let (age, longer) = (all[shorter], &all[shorter + 1..]);
                let mut found: Vec<_> = (0..2000).map(|_| law.draw_residual(age, rng)).collect();
                found.sort_by(f64::total_cmp);
                let distance = found.iter().zip(0..).map(|(left, rank)| {
                    let below = longer.partition_point(|&it| it < age + left) as f64;
                    (below / longer.len() as f64 - f64::from(rank) / 2000.0).abs()
                });
                let limit = 2.23 * sqrt(1.0 / 2000.0 + 1.0 / longer.len() as f64);
                assert!(distance.fold(0.0, f64::max) < limit, "{law:?} at {age}");
            }
        }
    }
}
