//! The data of a chart.

/// One value, perhaps with an interval, or an upper bound on a value.
#[derive(Clone, Copy, Debug)]
pub struct Point {
    pub(crate) x: f64,
    pub(crate) y: f64,
    pub(crate) interval: Option<(f64, f64)>,
    pub(crate) is_bound: bool,
}

impl Point {
    /// A value. If `y` has no place on its axis, as NaN has none, the line has a gap here.
    pub fn new(x: f64, y: f64) -> Self {
        Self { x, y, interval: None, is_bound: false }
    }

    /// A value known only to be at most `y`: a downward arrow that the line does not join.
    /// Bounds of several series that coincide are set side by side around `x`.
    pub fn upper_bound(x: f64, y: f64) -> Self {
        Self { is_bound: true, ..Self::new(x, y) }
    }

    /// Adds an error bar in y. An end that is infinite, or not positive on a log axis, is drawn
    /// open. With a NaN at either end there is no bar.
    #[must_use]
    pub fn interval(mut self, low: f64, high: f64) -> Self {
        let known = !low.is_nan() && !high.is_nan();
        self.interval = known.then(|| (low.min(high), low.max(high)));
        self
    }
}

/// Which marks a series draws.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum SeriesKind {
    /// Markers joined by a line.
    Line,
    /// See [`Series::markers_only`].
    Markers,
    /// See [`Series::line_only`].
    LineOnly,
    /// See [`Series::guide`].
    Guide,
}

/// A line right across a chart, at a value of one axis.
#[derive(Clone, Copy, Debug)]
pub(crate) enum ReferenceLine {
    X(f64),
    Y(f64),
}

/// Named points that are drawn in one style.
#[derive(Clone, Debug)]
pub struct Series {
    pub(crate) name: String,
    pub(crate) points: Vec<Point>,
    pub(crate) kind: SeriesKind,
    pub(crate) style: Option<usize>,
    pub(crate) variant: usize,
    pub(crate) reference_line: Option<ReferenceLine>,
}

impl Series {
    /// Markers joined in order of x. An empty name keeps the series out of the legend.
    pub fn new(name: impl Into<String>, points: impl IntoIterator<Item = Point>) -> Self {
        let mut points: Vec<Point> = points.into_iter().collect();
        points.sort_by(|a, b| a.x.total_cmp(&b.x));
        Self {
            name: name.into(),
            points,
            kind: SeriesKind::Line,
            style: None,
            variant: 0,
            reference_line: None,
        }
    }

    /// Draws large hollow markers and no line, which suits published reference points.
    #[must_use]
    pub fn markers_only(mut self) -> Self {
        self.kind = SeriesKind::Markers;
        self
    }

    /// Draws no markers, and tells lines apart by dashes. Points at one x keep their order, so the
    /// line can be the outline of a histogram.
    #[must_use]
    pub fn line_only(mut self) -> Self {
        self.kind = SeriesKind::LineOnly;
        self
    }

    /// Draws a dashed grey line without markers. With [`Series::style`] the grey is tinted.
    #[must_use]
    pub fn guide(mut self) -> Self {
        self.kind = SeriesKind::Guide;
        self
    }

    /// Fixes the colour, marker and dashes. No two of 280 styles are alike. Without it, each name in a
    /// figure takes the lowest style that is still free.
    #[must_use]
    pub fn style(mut self, index: usize) -> Self {
        self.style = Some(index);
        self
    }

    /// Tells apart series of one style, such as one policy in several networks. They keep their
    /// colour and marker, and differ in dashes and the marker's filling. Variant 0 is the style
    /// itself, and no two of 15 are alike.
    #[must_use]
    pub fn variant(mut self, index: usize) -> Self {
        self.variant = index;
        self
    }
}
