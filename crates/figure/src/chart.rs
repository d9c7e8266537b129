//! The two kinds of figure: one chart, or a grid of them.

use crate::{Axis, FigureError, Format, Point, Series, page, render};

/// Series on a pair of axes, with the legend underneath.
#[derive(Clone, Debug)]
pub struct Chart {
    pub(crate) x: Axis,
    pub(crate) y: Axis,
    pub(crate) title: String,
    pub(crate) series: Vec<Series>,
}

impl Chart {
    /// A chart with no series yet.
    pub fn new(x: Axis, y: Axis) -> Self {
        Self { x, y, title: String::new(), series: Vec::new() }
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

    /// The chart as an `<svg>` element, which is both a whole file and fit to inline in HTML.
    pub fn svg(&self) -> String {
        page::svg("", 1, std::slice::from_ref(self))
    }

    /// The bytes of a file in the given format.
    pub fn render(&self, format: Format) -> Result<Vec<u8>, FigureError> {
        render::convert(self.svg(), format)
    }

    pub(crate) fn points(&self) -> impl Iterator<Item = &Point> {
        self.series.iter().flat_map(|series| &series.points)
    }

    pub(crate) fn shows(&self, point: &Point) -> bool {
        self.x.holds(point.x) && self.y.holds(point.y)
    }

    /// The point's interval, if any part of it lies on the axes.
    pub(crate) fn bar(&self, point: &Point) -> Option<(f64, f64)> {
        point.interval.filter(|&(low, high)| {
            self.x.holds(point.x) && [low, point.y, high].iter().any(|&y| self.y.holds(y))
        })
    }

    pub(crate) fn has_bounds(&self) -> bool {
        self.points().any(|point| point.is_bound && self.shows(point))
    }

    pub(crate) fn has_open_bars(&self) -> bool {
        self.points()
            .filter_map(|point| self.bar(point))
            .any(|(low, high)| !self.y.holds(low) || !self.y.holds(high))
    }

    /// A sentence that accounts for the values left out, or nothing if there are none.
    pub(crate) fn omissions(&self) -> String {
        let hidden = || self.points().filter(|point| !self.shows(point));
        let undefined =
            hidden().filter(|point| !point.x.is_finite() || !point.y.is_finite()).count();
        let zero = hidden().filter(|point| point.y == 0.0 && self.x.holds(point.x)).count();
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

/// A grid of charts, filled row by row.
///
/// They share one legend if one chart has every name that the others have, with the same looks.
/// Otherwise each has its own.
#[derive(Clone, Debug)]
pub struct Panels {
    columns: usize,
    charts: Vec<Chart>,
    title: String,
}

impl Panels {
    /// A grid with `columns` columns, but at least one and no more than there are charts.
    pub fn new(columns: usize, charts: Vec<Chart>) -> Self {
        let columns = columns.min(charts.len()).max(1);
        Self { columns, charts, title: String::new() }
    }

    /// Sets the text above the grid.
    #[must_use]
    pub fn title(mut self, text: impl Into<String>) -> Self {
        self.title = text.into();
        self
    }

    /// The grid as an `<svg>` element, which is both a whole file and fit to inline in HTML.
    pub fn svg(&self) -> String {
        page::svg(&self.title, self.columns, &self.charts)
    }

    /// The bytes of a file in the given format.
    pub fn render(&self, format: Format) -> Result<Vec<u8>, FigureError> {
        render::convert(self.svg(), format)
    }
}
