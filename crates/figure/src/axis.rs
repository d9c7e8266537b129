//! What an axis measures, and which values have a place on it.

/// One axis of a chart. Its range follows from the data, unless it is given.
#[derive(Clone, Debug, PartialEq)]
pub struct Axis {
    pub(crate) label: String,
    pub(crate) kind: AxisKind,
    pub(crate) low: Option<f64>,
    pub(crate) high: Option<f64>,
}

/// How an axis spaces its values.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum AxisKind {
    Linear,
    Log,
    Categories(Vec<String>),
}

impl Axis {
    /// An axis with evenly spaced values.
    pub fn linear(label: impl Into<String>) -> Self {
        Self::of_kind(label, AxisKind::Linear)
    }

    /// A base-10 logarithmic axis.
    pub fn log(label: impl Into<String>) -> Self {
        Self::of_kind(label, AxisKind::Log)
    }

    /// An axis with `names` at 0, 1, and so on. As the x axis, it sets the series side by side
    /// within each category, and no line joins one category to the next.
    pub fn categories(label: impl Into<String>, names: Vec<String>) -> Self {
        Self::of_kind(label, AxisKind::Categories(names))
    }

    /// Fixes either end, or both. Lines and bars are cut at the frame, and markers beyond it are
    /// left out. An end that has no place on the axis is ignored. The call has no effect on an axis
    /// of categories, or if the ends are out of order.
    #[must_use]
    pub fn range(self, low: Option<f64>, high: Option<f64>) -> Self {
        let [low, high] = [low, high].map(|end| end.filter(|&end| self.can_place(end)));
        let is_reversed = low.zip(high).is_some_and(|(low, high)| low >= high);
        if is_reversed || self.category_names().is_some() {
            return self;
        }
        Self { low, high, ..self }
    }

    /// Whether the value has a place on the axis, and lies in its range.
    pub(crate) fn is_in_range(&self, value: f64) -> bool {
        self.can_place(value)
            && self.low.is_none_or(|low| low <= value)
            && self.high.is_none_or(|high| value <= high)
    }

    fn of_kind(label: impl Into<String>, kind: AxisKind) -> Self {
        let label = label.into();
        Self { label, kind, low: None, high: None }
    }

    /// Whether the value has a position on this kind of axis. Zero has none on a log axis, for
    /// example.
    pub(crate) fn can_place(&self, value: f64) -> bool {
        match &self.kind {
            AxisKind::Linear => value.is_finite(),
            AxisKind::Log => value.is_finite() && value > 0.0,
            AxisKind::Categories(names) => value > -0.5 && value < names.len() as f64 - 0.5,
        }
    }

    pub(crate) fn category_names(&self) -> Option<&[String]> {
        match &self.kind {
            AxisKind::Categories(names) => Some(names),
            _ => None,
        }
    }
}
