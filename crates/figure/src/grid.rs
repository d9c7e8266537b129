//! Sets charts in a grid with their plotting areas aligned. A single chart is a grid of one.

use crate::canvas::{Anchor, Canvas, INK, Size};
use crate::frame::{self, AxisSharing, Frame};
use crate::legend::{self, Legend};
use crate::text::{BODY_SIZE, HEADING_SIZE, largest};
use crate::{Axis, Chart, Panels, style};

const SINGLE_CHART_AREA: Size = Size { width: 480.0, height: 300.0 };
const PANEL_AREA: Size = Size { width: 360.0, height: 240.0 };
/// A plotting area that is any smaller has no room for its ticks.
const MIN_AREA: Size = Size { width: 70.0, height: 50.0 };
const BORDER: f64 = 12.0;
/// A journal sets its own margins around a figure.
const PRINTED_BORDER: f64 = 3.0;
const GUTTER: f64 = 20.0;
const SHARED_GUTTER: f64 = 8.0;
/// Text wraps as the areas change, so their size is found in rounds. The later ones only shrink.
const GROWING_ROUNDS: usize = 5;
const ROUNDS: usize = 20;
/// Left free, so that rounding cannot make a drawing too large.
const SLACK: f64 = 0.01;

/// Where a column of the grid starts, where its plotting areas start, and where it ends.
struct Column {
    start: f64,
    area_left: f64,
    end: f64,
}

/// A finished grid of charts, before it is placed on its page.
pub struct Drawing {
    canvas: Canvas,
    size: Size,
}

impl Drawing {
    pub fn fits(&self, panels: &Panels) -> bool {
        let page = &panels.page;
        page.in_drawing_units(page.width).is_none_or(|room| self.size.width <= room)
            && page.in_drawing_units(page.height).is_none_or(|room| self.size.height <= room)
    }

    pub fn svg(self, panels: &Panels) -> String {
        self.canvas.finish(&description(panels), self.size, &panels.page)
    }
}

/// Draws the grid with the plotting areas that fill its page.
pub fn draw(panels: &Panels) -> Drawing {
    let Panels { columns, charts, page, .. } = panels;
    let larger =
        |a: Size, b: Size| Size { width: a.width.max(b.width), height: a.height.max(b.height) };
    let least = charts.iter().map(|it| frame::least_size(it, page.font)).fold(MIN_AREA, larger);
    let usual = if *columns == 1 { SINGLE_CHART_AREA } else { PANEL_AREA };
    let rows = charts.len().div_ceil(*columns).max(1);
    let mut area = larger(usual, least);
    let mut drawing = draw_with(panels, area);
    for round in 0..ROUNDS {
        let most_growth = if round < GROWING_ROUNDS { f64::INFINITY } else { 0.0 };
        let growth = |side, drawn: f64, count: usize| {
            Some(((page.in_drawing_units(side)? - SLACK - drawn) / count as f64).min(most_growth))
        };
        let width = growth(page.width, drawing.size.width, *columns).map(|more| area.width + more);
        let height = growth(page.height, drawing.size.height, rows).map(|more| area.height + more);
        let wanted = match (width, height) {
            (Some(width), Some(height)) => Size { width, height },
            (Some(width), None) => {
                Size { width, height: width * PANEL_AREA.height / PANEL_AREA.width }
            }
            (None, Some(height)) => {
                Size { width: height * PANEL_AREA.width / PANEL_AREA.height, height }
            }
            (None, None) => break,
        };
        let next = larger(wanted, least);
        if (next.width - area.width).abs().max((next.height - area.height).abs()) < 1e-6 {
            break;
        }
        area = next;
        drawing = draw_with(panels, area);
    }
    drawing
}

/// Lays out each chart. An axis is shared only on request, and only if it is equal in all charts.
fn frames(panels: &Panels, area: Size) -> Vec<Frame<'_>> {
    let Panels { columns, charts, .. } = panels;
    let alike = |axis: fn(&Chart) -> &Axis| charts.iter().all(|it| axis(it) == axis(&charts[0]));
    let (x, y) = (panels.share_x && alike(|it| &it.x), panels.share_y && alike(|it| &it.y));
    let frame = |(index, chart)| {
        let shared = |is_shared: bool, is_outermost: bool| AxisSharing {
            charts: if is_shared { charts } else { std::slice::from_ref(chart) },
            is_labelled: !is_shared || is_outermost,
        };
        let x_sharing = shared(x, index + columns >= charts.len());
        let y_sharing = shared(y, index % columns == 0);
        Frame::new(chart, area, x_sharing, y_sharing, panels.page.font)
    };
    charts.iter().enumerate().map(frame).collect()
}

fn draw_with(panels: &Panels, area: Size) -> Drawing {
    let Size { width: area_width, height: area_height } = area;
    let (columns, charts, font) = (panels.columns, &panels.charts[..], panels.page.font);
    let (border, heading_size) = if panels.page.points_per_unit().is_some() {
        (PRINTED_BORDER, BODY_SIZE)
    } else {
        (BORDER, HEADING_SIZE)
    };
    let gutter = |is_shared| if is_shared { SHARED_GUTTER } else { GUTTER };
    let frames = frames(panels, area);
    let in_column = |column: usize| frames.iter().skip(column).step_by(columns);
    let mut cells: Vec<Column> = Vec::new();
    for column in 0..columns {
        let start = cells.last().map_or(border, |previous| previous.end + gutter(panels.share_y));
        let area_left = start + largest(in_column(column).map(Frame::left_margin));
        let end = area_left + area_width + largest(in_column(column).map(Frame::right_margin));
        cells.push(Column { start, area_left, end });
    }
    let (first, last) = (&cells[0], &cells[columns - 1]);
    let inner_width = last.end - border;
    let middle = (first.area_left + last.area_left + area_width) / 2.0;

    let styles = style::assign(charts);
    let keys: Vec<_> = charts
        .iter()
        .zip(&styles)
        .map(|(chart, styles)| legend::series_keys(chart, styles))
        .collect();
    let common_keys = legend::common_keys(&keys);

    let mut canvas = Canvas::default();
    let heading = font.wrap(&panels.title, heading_size, inner_width);
    canvas.text_block(&heading, (border + inner_width / 2.0, border), Anchor::Middle, INK);
    let mut y = border + heading.spaced_height(0.6 * heading_size);
    for (row, frames) in frames.chunks(columns).enumerate() {
        let gutter = if row == 0 { 0.0 } else { gutter(panels.share_x) };
        let top = y + gutter + largest(frames.iter().map(Frame::top_margin));
        let bottom = top + area_height + largest(frames.iter().map(Frame::bottom_margin));
        y = bottom;
        for (column, frame) in frames.iter().enumerate() {
            let index = row * columns + column;
            let Column { start, area_left, end } = cells[column];
            canvas.group("chart", |canvas| frame.draw(canvas, (area_left, top), &styles[index]));
            if common_keys.is_none() {
                let legend = Legend::new(&keys[index], &charts[index..=index], start..end, font);
                legend.draw(&mut canvas, (area_left + area_width / 2.0, bottom));
                y = y.max(bottom + legend.height);
            }
        }
    }
    if let Some(keys) = common_keys {
        let legend = Legend::new(&keys, charts, border..last.end, font);
        legend.draw(&mut canvas, (middle, y));
        y += legend.height;
    }
    Drawing { canvas, size: Size { width: inner_width + 2.0 * border, height: y + border } }
}

/// What a screen reader says for the figure.
fn description(panels: &Panels) -> String {
    if !panels.title.is_empty() {
        return panels.title.clone();
    }
    let describe = |chart: &Chart| match chart.title.as_str() {
        "" => format!("{} against {}", chart.y.label, chart.x.label),
        title => title.to_owned(),
    };
    panels.charts.iter().map(describe).collect::<Vec<_>>().join("; ")
}
