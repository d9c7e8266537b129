//! The distributions that runs keep, as an outline for each policy.

use super::html::{element, figures};
use eonsim_figure::{Axis, Chart, Point as Corner, Series};
use eonsim_sim::{Histogram, Point};

const MAX_BINS: u64 = 32;

/// How values are grouped. Either way a bin is far wider than the rounding of the stored values.
#[derive(Clone, Copy)]
enum Bins {
    Even {
        width: u64,
    },
    /// Two to each doubling, for a long tail.
    Geometric,
}

impl Bins {
    fn of(self, value: u64) -> u64 {
        match self {
            Self::Even { width } => value / width,
            Self::Geometric => u128::from(value.max(1)).pow(2).ilog2().into(),
        }
    }

    fn start(self, bin: u64) -> f64 {
        match self {
            // Whole numbers stand in the middle of their bins.
            Self::Even { width } => (bin * width) as f64 - 0.5,
            Self::Geometric => (bin as f64 / 2.0).exp2(),
        }
    }
}

pub fn section(points: &[Point<'_>], load: f64) -> String {
    let charts = [
        (Histogram::PathKm, "Path length (km)", "Fraction of connections"),
        (
            Histogram::Labels,
            "Search effort (permanent labels, or paths tried)",
            "Fraction of requests",
        ),
        (Histogram::SearchNanoseconds, "Search time (ns)", "Fraction of the timed searches"),
    ];
    let text = format!(
        "Distributions at load {load}, from up to ten replications. Search times depend on the computer, and on its other work."
    );
    let has_noise = points.iter().any(|point| !point.histogram(Histogram::SnrDb).is_empty());
    let snr =
        has_noise.then_some((Histogram::SnrDb, "GSNR at set-up (dB)", "Fraction of connections"));
    let charts = snr.into_iter().chain(charts);
    element("p", &text) + &figures(charts.map(|(which, x, y)| chart(points, which, x, y).svg()))
}

fn chart(points: &[Point<'_>], which: Histogram, x: &str, y: &str) -> Chart {
    let all: Vec<_> = points.iter().map(|point| point.histogram(which)).collect();
    let largest = all.iter().flatten().map(|&(value, _)| value).max().unwrap_or(0);
    let (bins, x) = match which {
        Histogram::SearchNanoseconds => (Bins::Geometric, Axis::log(x)),
        // Stored bins are powers of two wide, so each lies in just one of these.
        _ => (Bins::Even { width: (largest / MAX_BINS + 1).next_power_of_two() }, Axis::linear(x)),
    };
    points.iter().zip(&all).fold(Chart::new(x, Axis::linear(y)), |chart, (point, counts)| {
        let corners = outline(counts, bins).into_iter().map(|(x, y)| Corner::new(x, y));
        chart.series(Series::new(point.policy(), corners).line_only())
    })
}

/// `counts` are in order of their values.
fn outline(counts: &[(u64, u64)], bins: Bins) -> Vec<(f64, f64)> {
    let total: u64 = counts.iter().map(|(_, count)| count).sum();
    // An even axis starts at zero, even if all values are alike.
    let from_zero = matches!(bins, Bins::Even { .. }) && total > 0;
    let mut corners = Vec::from_iter(from_zero.then(|| (bins.start(0), 0.0)));
    for group in counts.chunk_by(|a, b| bins.of(a.0) == bins.of(b.0)) {
        let bin = bins.of(group[0].0);
        let (left, right) = (bins.start(bin), bins.start(bin + 1));
        let fraction = group.iter().map(|(_, count)| count).sum::<u64>() as f64 / total as f64;
        if corners.len() < 2 || corners.pop_if(|last| *last == (left, 0.0)).is_none() {
            corners.push((left, 0.0));
        }
        corners.extend([(left, fraction), (right, fraction), (right, 0.0)]);
    }
    corners.dedup();
    corners
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_outline_joins_neighbouring_bins_and_drops_between_others() {
        let corners = outline(&[(0, 1), (1, 1), (2, 1), (7, 5)], Bins::Even { width: 2 });
        let (xs, fractions): (Vec<_>, Vec<_>) = corners.into_iter().unzip();
        assert_eq!(xs, [-0.5, -0.5, 1.5, 1.5, 3.5, 3.5, 5.5, 5.5, 7.5, 7.5]);
        assert_eq!(fractions, [0., 2., 2., 1., 1., 0., 0., 5., 5., 0.].map(|count| count / 8.0));
    }
}
