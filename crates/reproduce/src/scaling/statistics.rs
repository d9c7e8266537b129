//! Means and power laws, each with its standard error.

pub fn mean(values: &[f64]) -> (f64, f64) {
    let count = values.len() as f64;
    let mean = values.iter().sum::<f64>() / count;
    let squares: f64 = values.iter().map(|value| (value - mean).powi(2)).sum();
    (mean, (squares / (count - 1.0) / count).sqrt())
}

/// The b of y = a·x^b, by least squares on the logarithms.
pub fn exponent(points: impl Iterator<Item = (f64, f64)>) -> (f64, f64) {
    let (xs, ys): (Vec<_>, Vec<_>) = points.map(|(x, y)| (x.ln(), y.ln())).unzip();
    let (mean_x, mean_y) = (mean(&xs).0, mean(&ys).0);
    let sum = |term: &dyn Fn(f64, f64) -> f64| -> f64 {
        xs.iter().zip(&ys).map(|(x, y)| term(x - mean_x, y - mean_y)).sum()
    };
    let spread = sum(&|x, _| x * x);
    let slope = sum(&|x, y| x * y) / spread;
    let residue = sum(&|x, y| (y - slope * x).powi(2));
    (slope, (residue / (xs.len() as f64 - 2.0) / spread).sqrt())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn small_cases_match_their_closed_forms() {
        assert_eq!(mean(&[1.0, 3.0]), (2.0, 1.0));
        let logarithms: [(f64, f64); 3] = [(0.0, 0.0), (1.0, 3.0), (2.0, 3.0)];
        let (slope, error) = exponent(logarithms.into_iter().map(|(x, y)| (x.exp(), y.exp())));
        assert!((slope - 1.5).abs() < 1e-12 && (error - 0.75_f64.sqrt()).abs() < 1e-12);
    }
}
