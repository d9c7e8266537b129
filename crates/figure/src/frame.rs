//! One chart's axes, ticks and titles, and the margins that they need.

use std::f64::consts::{FRAC_1_SQRT_2, SQRT_2};

use crate::canvas::{Anchor, Canvas, FAINT_INK, INK, Pen, Position, Size};
use crate::plot_area::PlotArea;
use crate::scale::{PADDING, Scale};
use crate::style::SeriesStyle;
use crate::text::{BODY_SIZE, Font, TextBlock, largest};
use crate::ticks::{TickLabel, Ticks};
use crate::{Chart, marks};

const GAP: f64 = 6.0;
/// Room under the lowest value for an arrow, as a fraction of the data's range.
const ARROW_PADDING: f64 = 0.12;
/// The least such room, in pixels.
const ARROW_ROOM: f64 = marks::ARROW_LENGTH + 4.0;
/// The width at which a category's name wraps when it is not set under its tick.
const NAME_WIDTH: f64 = 190.0;
const AXIS: Pen = Pen::solid(INK, 0.9);
const GRID: Pen = Pen::solid("#e4e4e4", 0.8);

/// How far a tick label of the x axis extends from its tick.
struct LabelExtent {
    left: f64,
    right: f64,
    down: f64,
}

/// The charts whose data an axis must cover, and whether this chart writes the axis's numbers and
/// label.
#[derive(Clone, Copy)]
pub struct AxisSharing<'a> {
    pub charts: &'a [Chart],
    pub is_labelled: bool,
}

/// One chart, laid out for a plotting area of a given size.
pub struct Frame<'a> {
    chart: &'a Chart,
    size: Size,
    x: Scale,
    y: Scale,
    x_ticks: Ticks,
    y_ticks: Ticks,
    /// Whether the names of the categories on the x axis are written at 45°.
    slanted: bool,
    title: TextBlock,
    x_label: TextBlock,
    y_label: TextBlock,
    note: TextBlock,
}

fn wrapped_ticks(names: &[String], room: f64, font: Font) -> Ticks {
    let labels = names.iter().map(|name| TickLabel::Plain(font.wrap(name, BODY_SIZE, room)));
    Ticks { major: (0..).map(f64::from).zip(labels).collect(), minor: Vec::new() }
}

fn tallest(ticks: &Ticks) -> f64 {
    largest(ticks.major.iter().map(|(_, label)| label.height()))
}

/// The least plotting area that keeps a chart's categories apart. Other kinds of axis need no room.
pub fn least_size(chart: &Chart, font: Font) -> Size {
    let length = |names: Option<&[String]>, stretch: f64, least: f64| {
        let names = names.unwrap_or_default();
        names.len() as f64
            * (tallest(&wrapped_ticks(names, NAME_WIDTH, font)) * stretch + GAP).max(least)
    };
    let side_by_side = marks::count_side_by_side(&chart.series) as f64 * marks::SERIES_SPACING;
    Size {
        width: length(chart.x.category_names(), SQRT_2, side_by_side),
        height: length(chart.y.category_names(), 1.0, 0.0),
    }
}

/// Names go upright under their ticks if whole words fit in three lines, and slanted if not.
fn category_ticks(names: &[String], width: f64, font: Font) -> (Ticks, bool) {
    let room = width / names.len().max(1) as f64 - GAP;
    let fits = |name: &String| {
        font.widest_word(name, BODY_SIZE) <= room
            && font.wrap(name, BODY_SIZE, room).lines.len() <= 3
    };
    let slanted = !names.iter().all(fits);
    (wrapped_ticks(names, if slanted { NAME_WIDTH } else { room }, font), slanted)
}

impl<'a> Frame<'a> {
    pub fn new(
        chart: &'a Chart,
        size: Size,
        x_sharing: AxisSharing,
        y_sharing: AxisSharing,
        font: Font,
    ) -> Self {
        let Size { width, height } = size;
        let xs = || x_sharing.charts.iter().flat_map(Chart::xs);
        let has_arrows = y_sharing.charts.iter().any(|it| it.has_bounds() || it.has_open_bars());
        let below = if has_arrows {
            ARROW_PADDING.max(ARROW_ROOM / (height - ARROW_ROOM))
        } else {
            PADDING
        };
        let x = Scale::fit(&chart.x, xs(), PADDING);
        let y = Scale::fit(&chart.y, y_sharing.charts.iter().flat_map(Chart::ys), below);
        let (mut x_ticks, slanted) = match chart.x.category_names() {
            Some(names) => category_ticks(names, width, font),
            None => (x.horizontal_ticks(width, xs().all(|x| x.fract() == 0.0)), false),
        };
        let mut y_ticks = match chart.y.category_names() {
            Some(names) => wrapped_ticks(names, NAME_WIDTH, font),
            None => y.vertical_ticks(height),
        };
        let (mut x_label, mut y_label) = (chart.x.label.as_str(), chart.y.label.as_str());
        for (axis, ticks, label) in
            [(x_sharing, &mut x_ticks, &mut x_label), (y_sharing, &mut y_ticks, &mut y_label)]
        {
            if !axis.is_labelled {
                *label = "";
                ticks
                    .major
                    .iter_mut()
                    .for_each(|(_, text)| *text = TickLabel::Plain(font.wrap("", BODY_SIZE, 0.0)));
            }
        }
        Self {
            chart,
            size,
            x,
            y,
            x_ticks,
            y_ticks,
            slanted,
            title: font.wrap(&chart.title, BODY_SIZE, width),
            x_label: font.wrap(x_label, BODY_SIZE, width),
            y_label: font.wrap(y_label, BODY_SIZE, height),
            note: font.wrap(&chart.omissions(), BODY_SIZE, width),
        }
    }

    /// The room that a tick label takes under the x axis.
    fn x_label_extent(&self, label: &TickLabel) -> LabelExtent {
        let (width, height) = (label.width(), label.height());
        let [left, right, down] = if self.slanted {
            [width + height / 2.0, height / 2.0, width + height]
                .map(|length| length * FRAC_1_SQRT_2)
        } else {
            [width / 2.0, width / 2.0, height]
        };
        LabelExtent { left, right, down }
    }

    /// The greatest `measure` of any tick label, given the tick's distance along the x axis and the
    /// label's extent.
    fn max_over_x_labels(&self, measure: impl Fn(f64, LabelExtent) -> f64) -> f64 {
        let along = |value| self.x.fraction(value) * self.size.width;
        largest(
            self.x_ticks
                .major
                .iter()
                .map(|(value, label)| measure(along(*value), self.x_label_extent(label))),
        )
    }

    fn x_ticks_depth(&self) -> f64 {
        self.max_over_x_labels(|_, extent| extent.down) + 2.0 * GAP
    }

    fn y_ticks_width(&self) -> f64 {
        largest(self.y_ticks.major.iter().map(|(_, label)| label.width())) + 2.0 * GAP
    }

    pub fn left_margin(&self) -> f64 {
        (self.y_ticks_width() + self.y_label.height())
            .max(self.max_over_x_labels(|along, extent| extent.left - along))
    }

    pub fn right_margin(&self) -> f64 {
        self.max_over_x_labels(|along, extent| along + extent.right - self.size.width)
    }

    pub fn top_margin(&self) -> f64 {
        self.title.height() + GAP + 3.0
    }

    pub fn bottom_margin(&self) -> f64 {
        self.x_ticks_depth() + self.x_label.height() + self.note.spaced_height(GAP)
    }

    /// Draws the chart with the top left corner of its plotting area at the given position.
    pub fn draw(&self, canvas: &mut Canvas, (left, top): Position, styles: &[SeriesStyle]) {
        let Size { width, height } = self.size;
        let area = PlotArea { x_scale: &self.x, y_scale: &self.y, left, top, width, height };
        let (middle, centre) = (left + width / 2.0, top + height / 2.0);
        canvas.group("x-axis", |canvas| self.draw_x_ticks(canvas, &area));
        canvas.group("y-axis", |canvas| self.draw_y_ticks(canvas, &area));
        canvas.shape(
            "frame",
            (left, top),
            &format!("M0 0H{width:.2}V{height:.2}H0Z"),
            "none",
            AXIS,
        );
        marks::draw(canvas, self.chart, styles, &area);

        canvas.text_block(&self.title, (middle, top - self.top_margin()), Anchor::Middle, INK);
        let beside = left - self.y_ticks_width() - self.y_label.height() / 2.0;
        canvas.rotated_text(&self.y_label, (beside, centre), Anchor::Middle, 90);
        let under = area.bottom() + self.x_ticks_depth();
        canvas.text_block(&self.x_label, (middle, under), Anchor::Middle, INK);
        let under = under + self.x_label.height() + GAP;
        canvas.text_block(&self.note, (middle, under), Anchor::Middle, FAINT_INK);
        let drawn = |point| self.chart.can_place(point) || self.chart.bar(point).is_some();
        if !self.chart.points().any(drawn) {
            let notice = TextBlock::wrap("No values to show", BODY_SIZE, width);
            canvas.text_block(&notice, (middle, centre - BODY_SIZE), Anchor::Middle, FAINT_INK);
        }
    }

    fn draw_x_ticks(&self, canvas: &mut Canvas, area: &PlotArea) {
        let bottom = area.bottom();
        for (value, label) in &self.x_ticks.major {
            let x = area.x(*value);
            // Among categories, a grid line lies between one category and the next.
            let offset = if self.chart.x.category_names().is_some() { 0.5 } else { 0.0 };
            let grid_x = area.x(value + offset);
            canvas.line("grid", &[(grid_x, area.top), (grid_x, bottom)], GRID);
            canvas.line("tick", &[(x, bottom), (x, bottom + 4.5)], AXIS);
            match label {
                TickLabel::Plain(name) if self.slanted => {
                    let y = bottom + GAP + name.height() / 2.0 * FRAC_1_SQRT_2;
                    canvas.rotated_text(name, (x, y), Anchor::End, 45);
                }
                _ => label.draw(canvas, (x, bottom + GAP + 1.0), Anchor::Middle),
            }
        }
        for x in self.x_ticks.minor.iter().map(|&value| area.x(value)) {
            canvas.line("minor-tick", &[(x, bottom), (x, bottom + 2.5)], AXIS);
        }
    }

    fn draw_y_ticks(&self, canvas: &mut Canvas, area: &PlotArea) {
        let left = area.left;
        for (value, label) in &self.y_ticks.major {
            let y = area.y(*value);
            canvas.line("grid", &[(left, y), (left + area.width, y)], GRID);
            canvas.line("tick", &[(left, y), (left - 4.5, y)], AXIS);
            label.draw(canvas, (left - GAP - 1.0, y - label.height() / 2.0), Anchor::End);
        }
        for y in self.y_ticks.minor.iter().map(|&value| area.y(value)) {
            canvas.line("minor-tick", &[(left, y), (left - 2.5, y)], AXIS);
        }
    }
}
