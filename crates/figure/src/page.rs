//! The printed size of a figure and of its text.

use std::{fmt, str::FromStr};

use crate::canvas::Size;
use crate::text::{BODY_SIZE, Font};

/// Each unit, and the points in it.
const UNITS: [(&str, f64); 4] =
    [("mm", 72.0 / 25.4), ("cm", 72.0 / 2.54), ("in", 72.0), ("pt", 1.0)];
/// The longest side that a PDF page may have.
const MAX_POINTS: f64 = 14_400.0;
/// What journals commonly ask of a figure's text.
const DEFAULT_FONT_POINTS: f64 = 8.0;

/// A length on paper, read from text such as `88mm`, `8.8cm`, `3.5in` or `252pt`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Length {
    number: f64,
    unit: (&'static str, f64),
}

impl Length {
    /// The length in points, of which an inch has 72.
    pub fn points(self) -> f64 {
        self.number * self.unit.1
    }
}

/// The text could not be read as a [`Length`].
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct LengthError(&'static str);

impl FromStr for Length {
    type Err = LengthError;

    fn from_str(text: &str) -> Result<Self, LengthError> {
        let text = text.trim().to_ascii_lowercase();
        let in_unit = |unit: (&'static str, f64)| {
            Some(Self { number: text.strip_suffix(unit.0)?.trim_end().parse().ok()?, unit })
        };
        let length = UNITS.into_iter().find_map(in_unit).ok_or(LengthError(
            "a length is a number with mm, cm, in or pt, as in 88mm or 3.5in",
        ))?;
        if (1.0..=MAX_POINTS).contains(&length.points()) {
            Ok(length)
        } else {
            Err(LengthError("a length lies between 1pt and 200in"))
        }
    }
}

impl fmt::Display for Length {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}{}", self.number, self.unit.0)
    }
}

/// How large a figure and its text are on paper. A side that is not set follows from the other.
///
/// ```
/// use eonsim_figure::{Axis, Chart, Page};
///
/// let column = Page::default().width("88mm".parse()?).font_size("8pt".parse()?);
/// let chart = Chart::new(Axis::linear("Load"), Axis::log("Blocking")).page(column);
/// assert!(chart.fits() && chart.svg().contains(r#"width="88mm""#));
/// # Ok::<(), eonsim_figure::LengthError>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct Page {
    pub(crate) width: Option<Length>,
    pub(crate) height: Option<Length>,
    font_size: Option<Length>,
    pub(crate) font: Font,
}

/// The size attributes of the `<svg>` element.
pub(crate) struct Viewport {
    pub outer_width: String,
    pub outer_height: String,
    /// x, y, width and height.
    pub view_box: [f64; 4],
}

impl Page {
    /// Sets the width of the whole figure.
    #[must_use]
    pub fn width(self, width: Length) -> Self {
        Self { width: Some(width), ..self }
    }

    /// Sets the height of the whole figure, with its title and legend.
    #[must_use]
    pub fn height(self, height: Length) -> Self {
        Self { height: Some(height), ..self }
    }

    /// Sets the size of all text but exponents, and lines and markers grow with it. The default
    /// is 8 pt if a side is set, and 9.75 pt if not.
    #[must_use]
    pub fn font_size(self, size: Length) -> Self {
        Self { font_size: Some(size), ..self }
    }

    /// Sets the typeface.
    #[must_use]
    pub fn font(self, font: Font) -> Self {
        Self { font, ..self }
    }

    /// The points in one unit of the drawing, unless that is a plain CSS pixel.
    pub(crate) fn points_per_unit(&self) -> Option<f64> {
        let usual = self.width.or(self.height).map(|_| DEFAULT_FONT_POINTS);
        Some(self.font_size.map(Length::points).or(usual)? / BODY_SIZE)
    }

    /// A side in units of the drawing.
    pub(crate) fn in_drawing_units(&self, side: Option<Length>) -> Option<f64> {
        Some(side?.points() / self.points_per_unit()?)
    }

    /// The attributes that centre a drawing on the page. A drawing that is too large is shrunk.
    pub(crate) fn viewport(&self, Size { width, height }: Size) -> Viewport {
        let Some(unit) = self.points_per_unit() else {
            let (width, height) = (width.ceil(), height.ceil());
            return Viewport {
                outer_width: width.to_string(),
                outer_height: height.to_string(),
                view_box: [0.0, 0.0, width, height],
            };
        };
        let sides = [(self.width, width), (self.height, height)];
        let shrunk = |(side, drawn): &(Option<Length>, f64)| Some(side.as_ref()?.points() / drawn);
        let unit = sides.iter().filter_map(shrunk).fold(unit, f64::min);
        let [(outer_width, across), (outer_height, down)] = sides.map(|(side, drawn)| match side {
            Some(side) => (side.to_string(), side.points() / unit),
            None => (format!("{:.4}pt", drawn * unit), drawn),
        });
        let view = [(width - across) / 2.0, (height - down) / 2.0, across, down];
        let view_box = view.map(|length| (length * 1e4).round() / 1e4 + 0.0);
        Viewport { outer_width, outer_height, view_box }
    }
}
