//! The legend, which has its own space under the axes and so never covers data.

use std::ops::Range;

use crate::canvas::{Anchor, Canvas, FAINT_INK, INK, Position};
use crate::style::SeriesStyle;
use crate::text::{self, BODY_SIZE, Font, TextBlock, largest};
use crate::{Chart, marks};

const SAMPLE_WIDTH: f64 = 40.0;
const INDENT: f64 = SAMPLE_WIDTH + 7.0;
const COLUMN_GAP: f64 = 20.0;
const ROW_GAP: f64 = 4.0;
const GAP_ABOVE: f64 = 8.0;

/// What one entry of the legend explains.
#[derive(Clone, PartialEq)]
pub enum LegendKey {
    Series(String, SeriesStyle),
    Bound,
    OpenBar,
}

impl LegendKey {
    fn text(&self) -> &str {
        match self {
            Self::Series(name, _) => name,
            Self::Bound => "upper bound",
            Self::OpenBar => "open-ended interval",
        }
    }

    /// Whether the two keys would give one name two styles, or one style two names.
    fn clashes_with(&self, other: &Self) -> bool {
        matches!((self, other), (Self::Series(a, one), Self::Series(b, two)) if a == b || one == two)
    }

    fn draw_sample(&self, canvas: &mut Canvas, (left, y): Position) {
        let x = left + SAMPLE_WIDTH / 2.0;
        let half_arrow = marks::ARROW_LENGTH / 2.0 - 1.0;
        match self {
            Self::Series(_, style) => {
                if style.has_line {
                    canvas.line("line", &[(left, y), (left + SAMPLE_WIDTH, y)], style.pen());
                }
                style.mark(canvas, (x, y));
            }
            Self::Bound => {
                marks::bound(canvas, (x, y - half_arrow), marks::ARROW_LENGTH, FAINT_INK)
            }
            Self::OpenBar => {
                marks::open_end(canvas, (x, y - half_arrow), y + half_arrow, FAINT_INK)
            }
        }
    }
}

pub fn series_keys(chart: &Chart, styles: &[SeriesStyle]) -> Vec<LegendKey> {
    let mut keys = Vec::new();
    for (series, style) in chart.series.iter().zip(styles) {
        let key = LegendKey::Series(text::clean(&series.name), style.clone());
        if !key.text().is_empty() && !keys.contains(&key) {
            keys.push(key);
        }
    }
    keys
}

/// The keys of all charts, each once, unless one chart's key would mislead about another.
pub fn common_keys(keys: &[Vec<LegendKey>]) -> Option<Vec<LegendKey>> {
    let mut all: Vec<LegendKey> = Vec::new();
    for of_chart in keys {
        let new: Vec<LegendKey> =
            of_chart.iter().filter(|key| !all.contains(key)).cloned().collect();
        let mut others = all.iter().filter(|key| !of_chart.contains(key));
        if others.any(|other| new.iter().any(|key| key.clashes_with(other))) {
            return None;
        }
        all.extend(new);
    }
    Some(all)
}

/// The entries of a legend, laid out in columns.
pub struct Legend {
    entries: Vec<(LegendKey, TextBlock, Position)>,
    /// The horizontal room that the legend may use.
    x_range: Range<f64>,
    width: f64,
    pub height: f64,
}

impl Legend {
    /// Lays out `keys`, and the symbols that `charts` use, in as many columns as fit in `x_range`.
    pub fn new(keys: &[LegendKey], charts: &[Chart], x_range: Range<f64>, font: Font) -> Self {
        let room = x_range.end - x_range.start;
        let mut keys = keys.to_vec();
        keys.extend(charts.iter().any(Chart::has_bounds).then_some(LegendKey::Bound));
        keys.extend(charts.iter().any(Chart::has_open_bars).then_some(LegendKey::OpenBar));
        let texts: Vec<TextBlock> =
            keys.iter().map(|key| font.wrap(key.text(), BODY_SIZE, room - INDENT)).collect();
        let widths: Vec<f64> =
            texts.iter().map(|text| INDENT + text.width() + COLUMN_GAP).collect();
        let width_in = |rows| {
            widths.chunks(rows).map(|column| largest(column.iter().copied())).sum::<f64>()
                - COLUMN_GAP
        };
        let rows =
            (1..keys.len()).find(|&rows| width_in(rows) <= room).unwrap_or(keys.len().max(1));

        let mut legend = Self { entries: Vec::new(), x_range, width: width_in(rows), height: 0.0 };
        let mut y = GAP_ABOVE;
        let mut x = 0.0;
        for (index, (key, text)) in keys.into_iter().zip(texts).enumerate() {
            if index > 0 && index % rows == 0 {
                x += largest(widths[index - rows..index].iter().copied());
                y = GAP_ABOVE;
            }
            let height = text.spaced_height(ROW_GAP);
            legend.entries.push((key, text, (x, y)));
            y += height;
            legend.height = legend.height.max(y);
        }
        legend
    }

    /// Draws the legend centred on `middle`, or as near to it as its room allows.
    pub fn draw(&self, canvas: &mut Canvas, (middle, top): Position) {
        if self.entries.is_empty() {
            return;
        }
        let left =
            (middle - self.width / 2.0).min(self.x_range.end - self.width).max(self.x_range.start);
        canvas.group("legend", |canvas| {
            for (key, text, (x, y)) in &self.entries {
                key.draw_sample(canvas, (left + x, top + y + BODY_SIZE * text::LINE_SPACING / 2.0));
                canvas.text_block(text, (left + x + INDENT, top + y), Anchor::Start, INK);
            }
        });
    }
}
