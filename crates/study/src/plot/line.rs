//! The figure of `eonsim snr`.

use super::figure::Figure;
use eonsim_figure::{Axis, Chart, Point, Series};
use eonsim_sim::LineStudy;

/// Draws a line's GSNR against frequency, and its SNR from ASE only and from NLI only.
pub fn plot_line(line: &LineStudy) -> Figure {
    let table = line.table();
    let number = |row, column| table.number(row, column).unwrap_or(f64::NAN);
    let mut rows = Vec::from_iter(0..table.rows().len());
    rows.sort_by(|&a, &b| number(a, "centre_thz").total_cmp(&number(b, "centre_thz")));
    let mut chart =
        Chart::new(Axis::linear("Frequency (THz)"), Axis::linear("Signal-to-noise ratio (dB)"));
    for (column, name) in
        [("snr_db", "GSNR"), ("snr_ase_db", "ASE only"), ("snr_nli_db", "NLI only")]
    {
        let series = Series::new(
            name,
            rows.iter().map(|&row| Point::new(number(row, "centre_thz"), number(row, column))),
        );
        chart = chart.series(if rows.len() > 30 { series.line_only() } else { series });
    }
    Figure(chart.into())
}
