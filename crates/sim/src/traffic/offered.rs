//! The traffic model: holding times, sizes and pairs of nodes, or a recorded trace.

use super::{
    arrival::Arrival, class::Classes, demand::Demand, law::Law, matrix, profile::Profile,
    random::Rng, timeline::Timeline,
};
use rand::RngExt;
use rand_distr::{Distribution, Exp1};

/// The offered traffic: the distributions that requests are drawn from, or a trace to replay.
#[derive(Debug)]
pub(crate) struct Traffic {
    /// Whether loads are fractions of the capacity rather than Erlang.
    pub normalized: bool,
    /// Whether loads count the requests that are offered to an empty network. They all arrive at
    /// time 0, and none leaves.
    pub is_incremental: bool,
    /// The mean holding time, before any cutoff.
    pub holding_time: f64,
    /// Holding times are drawn again until they are below this many means.
    pub holding_cutoff: Option<f64>,
    pub holding: Law,
    /// The law of the times between arrivals.
    pub gaps: Law,
    pub profile: Option<Profile>,
    /// With classes that are drawn, the holding time, profile, demand and matrix are those of their mixture.
    pub classes: Classes,
    pub demand: Demand,
    /// Without one, all ordered pairs of endpoints are equally likely.
    pub matrix: Option<matrix::Matrix>,
    /// Requests to replay instead of drawing them.
    pub trace: Option<Vec<Arrival>>,
    /// The trace's own times, request by request. Empty without a trace.
    pub timeline: Timeline,
    /// The nodes that send and receive, if not all do and the draws or the loads depend on it.
    pub endpoints: Option<Vec<usize>>,
}

impl Traffic {
    /// The true load as a fraction of the stated load. It is below 1 if a cutoff shortens the mean
    /// holding time.
    pub fn true_load_fraction(&self) -> f64 {
        self.holding_cutoff.map_or(1.0, |cutoff| 1.0 - cutoff / libm::expm1(cutoff))
    }

    /// An exponential holding time with mean 1, modulo the cutoff. That has the same distribution
    /// as drawing again until the time is below the cutoff.
    #[inline]
    pub fn draw_holding(rng: &mut Rng, cutoff: Option<f64>) -> f64 {
        let holding: f64 = Exp1.sample(rng);
        cutoff.map_or(holding, |cutoff| {
            (holding - (holding / cutoff) as u32 as f64 * cutoff).max(0.0)
        })
    }

    /// Draws the residual life of a holding time with this mean and law. At age 0 that is all of it.
    #[inline]
    pub(super) fn draw_residual(&self, mean: f64, law: &Law, age: f64, rng: &mut Rng) -> f64 {
        if self.is_incremental {
            f64::INFINITY
        } else if law.is_exponential() {
            let cutoff = self.holding_cutoff.map(|it| (it - age / mean).max(1e-9));
            Self::draw_holding(rng, cutoff) * mean
        } else if age == 0.0 {
            law.draw(rng) * mean
        } else {
            law.draw_residual(age / mean, rng) * mean
        }
    }

    /// Draws the residual holding time of a connection that was set up `age` ago.
    pub fn time_left(&self, class: u8, age: f64, rng: &mut Rng) -> f64 {
        let Some(trace) = &self.trace else {
            return match self.classes.offered.get(usize::from(class)) {
                Some(own) => self.draw_residual(own.holding_time, &own.holding, age, rng),
                None => self.draw_residual(self.holding_time, &self.holding, age, rng),
            };
        };
        let tries = if self.classes.are_declared() { 10_000 } else { 100 };
        let mut samples =
            (0..tries).map(|_| trace[rng.random_range(0..trace.len() as u64) as usize]);
        // A connection that is older than nearly all holding times gets its age as the mean.
        let is_alike = |other: &Arrival| other.class == class || !self.classes.are_declared();
        let longer = samples.find(|other| other.holding >= age && is_alike(other));
        longer.map_or_else(|| age * Self::draw_holding(rng, None), |other| other.holding - age)
    }
}
