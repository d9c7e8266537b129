//! What a chart holds, and which of it has a place on its axes.

use crate::series::ReferenceLine;
use crate::{Axis, Page, Point, Series};

/// Series on a pair of axes, with the legend underneath.
#[derive(Clone, Debug)]
pub struct Chart {
    pub(crate) x: Axis,
    pub(crate) y: Axis,
    pub(crate) title: String,
    pub(crate) series: Vec<Series>,
    pub(crate) page: Page,
}

impl Chart {
    /// A chart with no series yet.
    pub fn new(x: Axis, y: Axis) -> Self {
        Self { x, y, title: String::new(), series: Vec::new(), page: Page::default() }
    }

    /// Sets the text above the chart.
    #[must_use]
    pub fn title(mut self, text: impl Into<String>) -> Self {
        self.title = text.into();
        self
    }

    /// Adds a series.
    #[must_use]
    pub fn series(mut self, series: Series) -> Self {
        self.series.push(series);
        self
    }

    /// Sets the size and font on paper.
    #[must_use]
    pub fn page(self, page: Page) -> Self {
        Self { page, ..self }
    }

    /// Adds a dashed grey line from bottom to top, which the legend names and the x axis covers.
    #[must_use]
    pub fn vertical_line(self, x: f64, label: impl Into<String>) -> Self {
        self.series(Series {
            reference_line: Some(ReferenceLine::X(x)),
            ..Series::new(label, []).guide()
        })
    }

    /// Adds a dashed grey line from side to side, which the legend names and the y axis covers.
    #[must_use]
    pub fn horizontal_line(self, y: f64, label: impl Into<String>) -> Self {
        self.series(Series {
            reference_line: Some(ReferenceLine::Y(y)),
            ..Series::new(label, []).guide()
        })
    }

    /// The values that the x axis should cover.
    pub(crate) fn xs(&self) -> impl Iterator<Item = f64> {
        let reference_lines =
            self.series.iter().filter_map(|series| match series.reference_line? {
                ReferenceLine::X(x) => Some(x),
                ReferenceLine::Y(_) => None,
            });
        self.points().map(|point| point.x).chain(reference_lines).filter(|&x| self.x.can_place(x))
    }

    /// The values that the y axis should cover.
    pub(crate) fn ys(&self) -> impl Iterator<Item = f64> {
        let reference_lines =
            self.series.iter().filter_map(|series| match series.reference_line? {
                ReferenceLine::X(_) => None,
                ReferenceLine::Y(y) => Some(y),
            });
        let ends = |point: &Point| {
            let (low, high) = point.interval.unwrap_or((point.y, point.y));
            [low, point.y, high]
        };
        self.points()
            .filter(|point| self.x.is_in_range(point.x))
            .flat_map(ends)
            .chain(reference_lines)
    }

    pub(crate) fn points(&self) -> impl Iterator<Item = &Point> {
        self.series.iter().flat_map(|series| &series.points)
    }

    /// Whether the point has a position on both axes, though perhaps outside the frame.
    pub(crate) fn can_place(&self, point: &Point) -> bool {
        self.x.can_place(point.x) && self.y.can_place(point.y)
    }

    /// Whether the point lies inside the frame.
    pub(crate) fn shows(&self, point: &Point) -> bool {
        self.x.is_in_range(point.x) && self.y.is_in_range(point.y)
    }

    /// The point's interval, if any part of it lies on the axes.
    pub(crate) fn bar(&self, point: &Point) -> Option<(f64, f64)> {
        point.interval.filter(|&(low, high)| {
            self.x.is_in_range(point.x)
                && [low, point.y, high].iter().any(|&y| self.y.can_place(y))
                && self.y.low.is_none_or(|bottom| bottom <= high)
                && self.y.high.is_none_or(|top| low <= top)
        })
    }

    pub(crate) fn has_bounds(&self) -> bool {
        self.points().any(|point| point.is_bound && self.shows(point))
    }

    pub(crate) fn has_open_bars(&self) -> bool {
        self.points()
            .filter_map(|point| self.bar(point))
            .any(|(low, high)| !self.y.can_place(low) || !self.y.can_place(high))
    }

    /// The note under the chart that counts the values that cannot be drawn. Values that a fixed
    /// range cuts off are not counted.
    pub(crate) fn omissions(&self) -> String {
        let is_cut_off = |point: &Point| self.x.can_place(point.x) && !self.x.is_in_range(point.x);
        let hidden = || self.points().filter(|point| !self.can_place(point) && !is_cut_off(point));
        let undefined =
            hidden().filter(|point| !point.x.is_finite() || !point.y.is_finite()).count();
        let zero = hidden().filter(|point| point.y == 0.0 && self.x.can_place(point.x)).count();
        let outside = hidden().count() - undefined - zero;
        let causes: Vec<String> = [
            (zero, "of zero"),
            (outside, "outside the axes"),
            (undefined, "undefined or infinite"),
        ]
        .iter()
        .filter(|(count, _)| *count > 0)
        .map(|&(count, cause)| {
            format!("{count} value{} {cause}", if count == 1 { "" } else { "s" })
        })
        .collect();
        if causes.is_empty() { String::new() } else { format!("Not shown: {}.", causes.join(", ")) }
    }
}
