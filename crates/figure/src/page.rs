//! Sets charts in a grid with their plotting areas aligned. A single chart is a grid of one.

use crate::canvas::{Anchor, Canvas, INK};
use crate::frame::{self, Frame, Size};
use crate::legend::{self, Legend};
use crate::text::{Block, HEADING, largest};
use crate::{Chart, look};

const LONE_AREA: Size = (480.0, 300.0);
const PANEL_AREA: Size = (360.0, 240.0);
const BORDER: f64 = 12.0;
const GUTTER: f64 = 20.0;

/// Where a column of the grid starts, where its plotting areas start, and where it ends.
struct Column {
    start: f64,
    area_left: f64,
    end: f64,
}

pub fn svg(title: &str, columns: usize, charts: &[Chart]) -> String {
    let usual = if columns == 1 { LONE_AREA } else { PANEL_AREA };
    let (area_width, area_height) =
        charts.iter().map(frame::least_size).fold(usual, |a, b| (a.0.max(b.0), a.1.max(b.1)));
    let frames: Vec<Frame> =
        charts.iter().map(|chart| Frame::new(chart, (area_width, area_height))).collect();
    let in_column = |column: usize| frames.iter().skip(column).step_by(columns);
    let mut cells: Vec<Column> = Vec::new();
    for column in 0..columns {
        let start = cells.last().map_or(BORDER, |previous| previous.end + GUTTER);
        let area_left = start + largest(in_column(column).map(Frame::left));
        let end = area_left + area_width + largest(in_column(column).map(Frame::right));
        cells.push(Column { start, area_left, end });
    }
    let (first, last) = (&cells[0], &cells[columns - 1]);
    let inner_width = last.end - BORDER;
    let middle = (first.area_left + last.area_left + area_width) / 2.0;

    let looks = look::assign(charts);
    let keys: Vec<_> =
        charts.iter().zip(&looks).map(|(chart, looks)| legend::series_keys(chart, looks)).collect();
    let common_keys = legend::common_keys(&keys);

    let mut canvas = Canvas::default();
    let heading = Block::wrap(title, HEADING, inner_width);
    canvas.block(&heading, (BORDER + inner_width / 2.0, BORDER), Anchor::Middle, INK);
    let mut y = BORDER + heading.spaced_height(10.0);
    for (row, frames) in frames.chunks(columns).enumerate() {
        let gutter = if row == 0 { 0.0 } else { GUTTER };
        let top = y + gutter + largest(frames.iter().map(Frame::above));
        let bottom = top + area_height + largest(frames.iter().map(Frame::below));
        y = bottom;
        for (column, frame) in frames.iter().enumerate() {
            let index = row * columns + column;
            let Column { start, area_left, end } = cells[column];
            canvas.group("chart", |canvas| frame.draw(canvas, (area_left, top), &looks[index]));
            if common_keys.is_none() {
                let legend = Legend::new(&keys[index], &charts[index..=index], start..end);
                legend.draw(&mut canvas, (area_left + area_width / 2.0, bottom));
                y = y.max(bottom + legend.height);
            }
        }
    }
    if let Some(keys) = common_keys {
        let legend = Legend::new(keys, charts, BORDER..last.end);
        legend.draw(&mut canvas, (middle, y));
        y += legend.height;
    }
    canvas.finish(&description(title, charts), inner_width + 2.0 * BORDER, y + BORDER)
}

/// What a screen reader says for the figure.
fn description(title: &str, charts: &[Chart]) -> String {
    if !title.is_empty() {
        return title.to_owned();
    }
    let describe = |chart: &Chart| match chart.title.as_str() {
        "" => format!("{} against {}", chart.y.label, chart.x.label),
        title => title.to_owned(),
    };
    charts.iter().map(describe).collect::<Vec<_>>().join("; ")
}
