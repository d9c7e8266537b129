//! Finds the end of the start-up transient by the marginal standard error rule (MSER).

/// Whether a series of batch means has settled: the truncation point that leaves the smallest
/// standard error of the mean lies in its first half.
pub(super) fn has_settled(series: &[f64]) -> bool {
    let squared_error = |truncation: usize| {
        let rest = &series[truncation..];
        let mean = rest.iter().sum::<f64>() / rest.len() as f64;
        rest.iter().map(|value| (value - mean) * (value - mean)).sum::<f64>()
            / (rest.len() * rest.len()) as f64
    };
    // The last few values alone can be close by chance.
    let best =
        (0..=series.len() * 3 / 4).min_by(|&a, &b| squared_error(a).total_cmp(&squared_error(b)));
    best.is_some_and(|truncation| truncation <= series.len() / 2)
}

#[cfg(test)]
mod tests {
    use super::has_settled;

    #[test]
    fn a_rise_has_not_settled_until_it_has_been_level_as_long() {
        let series = |rise: u32, length: u32| {
            (0..length).map(|at| f64::from(at.min(rise) * 10 + at % 2)).collect::<Vec<_>>()
        };
        assert!(!has_settled(&series(100, 16)));
        assert!(!has_settled(&series(11, 16)));
        assert!(has_settled(&series(11, 24)));
        assert!(has_settled(&[0.0; 16]));
    }
}
