//! Converts data values to positions on the page.

use crate::canvas::Position;
use crate::scale::Scale;

/// The plotting area, placed on the page.
pub struct PlotArea<'a> {
    pub x_scale: &'a Scale,
    pub y_scale: &'a Scale,
    pub left: f64,
    pub top: f64,
    pub width: f64,
    pub height: f64,
}

impl PlotArea<'_> {
    pub fn x(&self, value: f64) -> f64 {
        self.left + self.x_scale.fraction(value) * self.width
    }

    pub fn y(&self, value: f64) -> f64 {
        self.bottom() - self.y_scale.fraction(value) * self.height
    }

    pub fn bottom(&self) -> f64 {
        self.top + self.height
    }

    /// The pieces of a line that lie in the area. A clip path would need an id, which could clash
    /// in a host page.
    pub fn clip(&self, line: &[Position]) -> Vec<Vec<Position>> {
        let mut pieces: Vec<Vec<Position>> = Vec::new();
        for [from, to] in line.array_windows().filter_map(|&[from, to]| self.clip_segment(from, to))
        {
            match pieces.last_mut() {
                Some(piece) if piece.last() == Some(&from) => piece.push(to),
                _ => pieces.push(vec![from, to]),
            }
        }
        pieces
    }

    /// The part of a segment that is inside the area, by Liang and Barsky's method.
    fn clip_segment(&self, from: Position, to: Position) -> Option<[Position; 2]> {
        let (dx, dy) = (to.0 - from.0, to.1 - from.1);
        let (mut enter, mut leave) = (0f64, 1f64);
        for (offset, step, length) in
            [(from.0 - self.left, dx, self.width), (from.1 - self.top, dy, self.height)]
        {
            if step != 0.0 {
                let (near, far) = (-offset / step, (length - offset) / step);
                (enter, leave) = (enter.max(near.min(far)), leave.min(near.max(far)));
            } else if !(0.0..=length).contains(&offset) {
                return None;
            }
        }
        let at = |fraction| {
            if fraction == 1.0 { to } else { (from.0 + fraction * dx, from.1 + fraction * dy) }
        };
        (enter < leave).then(|| [at(enter), at(leave)])
    }
}
