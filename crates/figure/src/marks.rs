//! Draws the data: lines, error bars, markers and bounds.

use crate::canvas::{Canvas, Pen, Position};
use crate::plot_area::PlotArea;
use crate::series::{ReferenceLine, SeriesKind};
use crate::style::SeriesStyle;
use crate::{Chart, Point, Series};

pub const ARROW_LENGTH: f64 = 17.0;
/// The room that one series wants within a category.
pub const SERIES_SPACING: f64 = 13.0;
/// Coinciding bounds spread no wider than this, which keeps them inside the frame.
const MAX_BOUND_SPREAD: f64 = 20.0;
const BAR_WIDTH: f64 = 1.1;

/// Draws an upper bound: a level at the value, and an arrow hanging from it.
pub fn bound(canvas: &mut Canvas, at: Position, length: f64, colour: &str) {
    let neck = length - 5.0;
    let path = format!("M-6 0H6M0 0V{neck}M-2.6 {neck}H2.6L0 {length}Z");
    canvas.shape("bound", at, &path, colour, Pen::solid(colour, 1.2));
}

/// Draws the open end of an interval: dots, and a chevron where a cap would be.
pub fn open_end(canvas: &mut Canvas, (x, from): Position, to: f64, colour: &str) {
    let pen = Pen::solid(colour, BAR_WIDTH);
    canvas.line("open-bar", &[(x, from), (x, to)], Pen { dashes: Some("2 2.5"), ..pen });
    let back = 5f64.copysign(from - to);
    canvas.shape("open-end", (x, to), &format!("M-4 {back}L0 0L4 {back}"), "none", pen);
}

/// How many series stand side by side in a category.
pub fn count_side_by_side(series: &[Series]) -> usize {
    series.iter().filter(|series| series.kind != SeriesKind::Guide).count()
}

pub fn draw(canvas: &mut Canvas, chart: &Chart, styles: &[SeriesStyle], area: &PlotArea) {
    let category_width =
        chart.x.category_names().map(|names| area.width / names.len().max(1) as f64);
    let side_by_side = count_side_by_side(&chart.series).max(1) as f64;
    let spacing =
        category_width.map_or(0.0, |width| (0.75 * width / side_by_side).min(1.5 * SERIES_SPACING));
    let mut order: Vec<usize> = (0..styles.len()).collect();
    // Guides lie under the data, and hollow markers over it.
    order.sort_by_key(|&index| {
        (styles[index].kind != SeriesKind::Guide, styles[index].kind == SeriesKind::Markers)
    });
    for index in order {
        let style = &styles[index];
        let place = count_side_by_side(&chart.series[..index]) as f64 - (side_by_side - 1.0) / 2.0;
        let shift = if style.kind == SeriesKind::Guide { 0.0 } else { place * spacing };
        let painter = SeriesPainter { chart, area, index, style, shift, category_width };
        canvas.group("series", |canvas| match chart.series[index].reference_line {
            Some(reference_line) => painter.reference_line(canvas, reference_line),
            None => painter.series(canvas, &chart.series[index].points),
        });
    }
}

/// Draws one series of a chart.
struct SeriesPainter<'a> {
    chart: &'a Chart,
    area: &'a PlotArea<'a>,
    index: usize,
    style: &'a SeriesStyle,
    /// How far the series is moved sideways, to stand beside the others within a category.
    shift: f64,
    category_width: Option<f64>,
}

impl SeriesPainter<'_> {
    fn position(&self, point: &Point) -> Position {
        (self.area.x(point.x) + self.shift, self.area.y(point.y))
    }

    fn line(&self, canvas: &mut Canvas, line: &[Position]) {
        for piece in self.area.clip(line) {
            canvas.line("line", &piece, self.style.pen());
        }
    }

    fn reference_line(&self, canvas: &mut Canvas, reference_line: ReferenceLine) {
        let (chart, area) = (self.chart, self.area);
        let ends = match reference_line {
            ReferenceLine::X(x) if chart.x.is_in_range(x) => {
                [area.top, area.bottom()].map(|y| (area.x(x), y))
            }
            ReferenceLine::Y(y) if chart.y.is_in_range(y) => {
                [area.left, area.left + area.width].map(|x| (x, area.y(y)))
            }
            _ => return,
        };
        canvas.line("rule", &ends, self.style.pen());
    }

    fn series(&self, canvas: &mut Canvas, points: &[Point]) {
        for run in points.split(|point| point.is_bound || !self.chart.can_place(point)) {
            let run: Vec<Position> = run.iter().map(|point| self.position(point)).collect();
            self.join(canvas, &run);
        }
        for point in points {
            self.error_bar(canvas, point);
        }
        for point in points.iter().filter(|point| self.chart.shows(point)) {
            let at = self.position(point);
            if point.is_bound {
                let at = (at.0 + self.bound_offset(point), at.1);
                let room = (self.area.bottom() - at.1).floor();
                bound(canvas, at, room.clamp(5.0, ARROW_LENGTH), &self.style.colour);
                self.style.mark_bound(canvas, at);
            } else {
                self.style.mark(canvas, at);
            }
        }
    }

    /// How far an upper bound is moved sideways. Equally long runs that see no event give equal
    /// bounds, and without an offset one would hide the others.
    fn bound_offset(&self, point: &Point) -> f64 {
        let coincides = |other: &Point| {
            other.is_bound
                && other.x == point.x
                && (self.area.y(other.y) - self.area.y(point.y)).abs() < 4.0
        };
        let count = |series: &[Series]| {
            series.iter().filter(|series| series.points.iter().any(coincides)).count() as f64
        };
        let others = count(&self.chart.series) - 1.0;
        if others < 1.0 || self.category_width.is_some() {
            return 0.0;
        }
        (count(&self.chart.series[..self.index]) - others / 2.0)
            * (MAX_BOUND_SPREAD / others).min(8.0)
    }

    fn join(&self, canvas: &mut Canvas, run: &[Position]) {
        let joinable = run.len() > 1 && self.category_width.is_none();
        if joinable && self.style.has_line {
            self.line(canvas, run);
        } else if matches!(self.style.kind, SeriesKind::Guide | SeriesKind::LineOnly) {
            // With no marker and no neighbour, a value would be invisible.
            let half_width = self.category_width.map_or(12.0, |width| 0.42 * width);
            for &(x, y) in run {
                self.line(canvas, &[(x - half_width, y), (x + half_width, y)]);
            }
        }
    }

    fn error_bar(&self, canvas: &mut Canvas, point: &Point) {
        let Some((low, high)) = self.chart.bar(point) else {
            return;
        };
        let (x, _) = self.position(point);
        let pen = Pen::solid(&self.style.colour, BAR_WIDTH);
        let stops = [low, point.y, high].into_iter().filter(|&y| self.chart.y.can_place(y));
        let stops: Vec<f64> =
            stops.map(|y| self.area.y(y).clamp(self.area.top, self.area.bottom())).collect();
        let (lowest, highest) = (stops[0], stops[stops.len() - 1]);
        canvas.line("bar", &[(x, lowest), (x, highest)], pen);
        for (end, from, edge) in
            [(low, lowest, self.area.bottom() - 1.5), (high, highest, self.area.top + 1.5)]
        {
            if self.chart.y.is_in_range(end) {
                canvas.line("cap", &[(x - 3.5, from), (x + 3.5, from)], pen);
            } else if !self.chart.y.can_place(end) && (from - edge).abs() > 2.0 {
                open_end(canvas, (x, from), edge, &self.style.colour);
            }
        }
    }
}
