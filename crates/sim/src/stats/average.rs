//! The mean over the values of `[average]`. `docs/studies.md` gives the method and its coverage.

use super::{
    interval::{Ratio, Sample},
    point::Point,
};

/// The mean of the members' `values`, which count alike, and its variance.
///
/// The members draw their requests from the same random streams, so the sampling error that they share does
/// not show in the spread between them. It is their mean covariance over the `repeats`, and is added.
/// The same place in each member's repeats stems from the same random numbers.
pub(crate) fn over_members(values: &[f64], repeats: &[Vec<Ratio>]) -> Sample {
    let between = Sample::of(values);
    let length = repeats.iter().map(Vec::len).min().unwrap_or(0);
    let (members, times) = (repeats.len() as f64, length as f64);
    let (mut sums, mut squares) = (vec![0.0; length], 0.0);
    for own in repeats.iter().map(|own| &own[..length]) {
        let parts: f64 = own.iter().map(|it| it.part).sum();
        let wholes: f64 = own.iter().map(|it| it.whole).sum();
        for (sum, Ratio { part, whole }) in sums.iter_mut().zip(own).filter(|_| wholes > 0.0) {
            let residual = (part - parts / wholes * whole) / (wholes / times);
            *sum += residual;
            squares += residual * residual;
        }
    }
    let products = sums.iter().map(|sum| sum * sum).sum::<f64>() - squares;
    if between.count < 2 || length < 2 || products <= 0.0 {
        return between;
    }
    let shared = products / (members * (members - 1.0) * times * (times - 1.0));
    let variance = between.variance + shared;
    // Satterthwaite's degrees of freedom.
    let freedom = variance.powi(2)
        / (between.variance.powi(2) / (members - 1.0) + shared.powi(2) / (times - 1.0));
    Sample { count: (freedom.round() as usize).max(1) + 1, mean: between.mean, variance }
}

/// The numbers of the replications that all the points have.
pub(crate) fn common_numbers(points: &[&Point<'_>]) -> Vec<u32> {
    let first = points.first().into_iter().flat_map(|point| &point.records);
    let numbers = first.map(|record| record.number);
    numbers.filter(|&number| points.iter().all(|point| point.place_of(number).is_some())).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// In a two-way analysis of variance, that of the mean is (rows + columns − residual) / cells,
    /// in mean squares. Here those are 24.1111, 10.1111 and 1.1111.
    #[test]
    fn the_variance_is_that_of_a_crossed_design() {
        let table = [[1.0, 2.0, 4.0], [3.0, 6.0, 6.0], [6.0, 7.0, 11.0]];
        let repeats = table.map(|row| row.map(|cell| Ratio::new(cell, 1.0)).to_vec());
        let sample = over_members(&table.map(|row| row.iter().sum::<f64>() / 3.0), &repeats);
        assert!(
            (sample.variance - (24.1111 + 10.1111 - 1.1111) / 9.0).abs() < 1e-4,
            "{}",
            sample.variance
        );
    }
}
