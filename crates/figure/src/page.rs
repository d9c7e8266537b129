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

pub fn svg(title: &str, columns: usize, charts: &[Chart]) -> String {
    let usual = if columns == 1 { LONE_AREA } else { PANEL_AREA };
    let (area_width, area_height) = charts
        .iter()
        .map(frame::least_size)
        .fold(usual, |a, b| (a.0.max(b.0), a.1.max(b.1)));
    let frames: Vec<Frame> = charts
        .iter()
        .map(|chart| Frame::new(chart, (area_width, area_height)))
        .collect();
    let left = largest(frames.iter().map(Frame::left));
    let right = largest(frames.iter().map(Frame::right));
    let cell_width = left + area_width + right;
    let inner_width = columns as f64 * (cell_width + GUTTER) - GUTTER;
    let middle = BORDER + (left + inner_width - right) / 2.0;

    let looks = look::assign(charts);
    let keys: Vec<_> = charts
        .iter()
        .zip(&looks)
        .map(|(chart, looks)| legend::series_keys(chart, looks))
        .collect();
    let common_keys = legend::common_keys(&keys);

    let mut canvas = Canvas::default();
    let heading = Block::wrap(title, HEADING, inner_width);
    canvas.block(
        &heading,
        (BORDER + inner_width / 2.0, BORDER),
        Anchor::Middle,
        INK,
    );
    let mut y = BORDER + heading.spaced_height(10.0);
    for (row, frames) in frames.chunks(columns).enumerate() {
        let gutter = if row == 0 { 0.0 } else { GUTTER };
        let top = y + gutter + largest(frames.iter().map(Frame::above));
        let bottom = top + area_height + largest(frames.iter().map(Frame::below));
        y = bottom;
        for (column, frame) in frames.iter().enumerate() {
            let index = row * columns + column;
            let cell_left = BORDER + column as f64 * (cell_width + GUTTER);
            canvas.group("chart", |canvas| {
                frame.draw(canvas, (cell_left + left, top), &looks[index])
            });
            if common_keys.is_none() {
                let legend = Legend::new(&keys[index], &charts[index..=index], cell_width - right);
                let middle = cell_left + left + area_width / 2.0;
                legend.draw(&mut canvas, (middle, bottom), cell_left + cell_width);
                y = y.max(bottom + legend.height);
            }
        }
    }
    if let Some(keys) = common_keys {
        let legend = Legend::new(keys, charts, inner_width - right);
        legend.draw(&mut canvas, (middle, y), BORDER + inner_width);
        y += legend.height;
    }
    canvas.finish(
        &description(title, charts),
        inner_width + 2.0 * BORDER,
        y + BORDER,
    )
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
