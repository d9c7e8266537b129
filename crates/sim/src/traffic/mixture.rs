//! The traffic of several classes together.
//!
//! All requests come from one arrival process, and each then draws its class. So the traffic as a
//! whole has a mean holding time, sizes, a matrix and a profile, as traffic without classes has.

use super::{
    class::ClassTraffic,
    demand::{Demand, SizeIndex, WeightedChoice},
    matrix::Matrix,
    offered::Traffic,
    profile::Profile,
};
use crate::limits;

impl Traffic {
    /// Becomes the mixture of `classes`, whose shares add up to 1 and whose sizes have one unit.
    /// `ends` are the nodes between which a class without a matrix has traffic.
    pub fn mix(&mut self, mut classes: Vec<ClassTraffic>, ends: &[usize]) -> Result<(), String> {
        let rates = Vec::from_iter(classes.iter().map(|class| class.share / class.holding_time));
        self.holding_time = 1.0 / rates.iter().sum::<f64>();
        let fractions = Vec::from_iter(rates.iter().map(|rate| rate * self.holding_time));
        self.demand = mixed_demand(&classes, &fractions);
        for class in &mut classes {
            let index = |&size| SizeIndex(self.demand.sizes.partition_point(|&it| it < size));
            class.size_indices = class.demand.sizes.iter().map(index).collect();
        }
        self.matrix = mixed_matrix(&classes, &fractions, ends)?;

        let period =
            classes.iter().filter_map(|it| Some(it.profile.as_ref()?.period)).reduce(f64::max);
        let by_step = period
            .map_or(Ok(vec![fractions.clone()]), |it| rates_by_step(&classes, &fractions, it))?;
        let totals = Vec::from_iter(by_step.iter().map(|rates| rates.iter().sum::<f64>()));
        self.profile = period.and_then(|period| Profile::new(period, &totals));
        self.classes.choice_by_step =
            by_step.iter().map(|rates| WeightedChoice::new(rates)).collect();
        self.classes.offered = classes;
        Ok(())
    }

    /// The mean of a function of the size, over the offered load. A request counts in proportion to
    /// its holding time.
    pub fn mean_over_load(&self, of: impl Fn(f64) -> f64) -> f64 {
        match &self.classes.offered[..] {
            [] => self.demand.mean(of),
            classes => classes.iter().map(|class| class.share * class.demand.mean(&of)).sum(),
        }
    }
}

/// `fractions` are those of the requests that belong to each class.
fn mixed_demand(classes: &[ClassTraffic], fractions: &[f64]) -> Demand {
    let sizes =
        classes.iter().zip(fractions).flat_map(|(ClassTraffic { demand, .. }, fraction)| {
            let weights = demand.weights.probabilities.iter().map(move |it| it * fraction);
            demand.sizes.iter().copied().zip(weights)
        });
    Demand::new(classes[0].demand.unit, sizes).expect("each class has a size")
}

fn mixed_matrix(
    classes: &[ClassTraffic],
    fractions: &[f64],
    ends: &[usize],
) -> Result<Option<Matrix>, String> {
    if classes.iter().all(|class| class.matrix.is_none()) {
        return Ok(None);
    }
    let (mut entries, mut uniform) = (Vec::new(), 0.0);
    for (class, fraction) in classes.iter().zip(fractions) {
        let Some(Matrix { pairs, weights }) = &class.matrix else {
            uniform += fraction / (ends.len() * (ends.len() - 1)) as f64;
            continue;
        };
        let weighted = pairs.iter().zip(&weights.probabilities);
        entries.extend(weighted.map(|(&(source, target), it)| (source, target, it * fraction)));
    }
    if uniform > 0.0 && ends.len() > limits::GRAVITY_NODES {
        let most = limits::GRAVITY_NODES;
        return Err(format!(
            "must all have a `matrix` or all have none, on more than {most} nodes"
        ));
    } else if uniform > 0.0 {
        entries
            .extend(ends.iter().flat_map(|&from| ends.iter().map(move |&to| (from, to, uniform))));
    }
    Ok(Matrix::new(entries))
}

/// The arrival rate of each class in each step of `period`, in steps that all profiles share.
fn rates_by_step(
    classes: &[ClassTraffic],
    fractions: &[f64],
    period: f64,
) -> Result<Vec<Vec<f64>>, String> {
    let own_steps =
        |profile: &Profile| (period / profile.period).round() * profile.levels.len() as f64;
    let profiles = || classes.iter().filter_map(|class| class.profile.as_ref());
    let divides =
        |it: &Profile| ((period / it.period).round() * it.period / period - 1.0).abs() < 1e-9;
    if let Some(odd) = profiles().find(|it| !divides(it)) {
        return Err(format!(
            "have profiles with the periods {} and {period}, and the longest must be a multiple of the others",
            odd.period
        ));
    }
    let is_common = |&steps: &usize| profiles().all(|it| steps as f64 % own_steps(it) == 0.0);
    let steps = (1..=limits::PROFILE_STEPS).find(is_common).ok_or_else(|| {
        let most = limits::PROFILE_STEPS;
        format!("have profiles that need more than {most} common steps: give them steps of the same length")
    })?;
    let rates = |step: usize| {
        let level =
            |it: &Profile| it.levels[step * own_steps(it) as usize / steps % it.levels.len()];
        let each = classes.iter().zip(fractions);
        each.map(|(class, fraction)| fraction * class.profile.as_ref().map_or(1.0, level)).collect()
    };
    Ok((0..steps).map(rates).collect())
}
