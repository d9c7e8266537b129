//! Writes each node's name where it covers no other name or node, and the fewest links.

use super::NetworkMap;
use crate::canvas::{Anchor, Canvas, INK, Position};
use crate::text::{Block, SMALL};

/// With more nodes than this, names would hide the network.
const MOST_NAMED: usize = 300;
const WIDEST: f64 = 116.0;
/// The sides of a node that are tried, best first. Down is positive.
const SIDES: [Position; 8] =
    [(0., -1.), (0., 1.), (1., 0.), (-1., 0.), (1., -1.), (-1., -1.), (1., 1.), (-1., 1.)];

#[derive(Clone, Copy)]
struct Area {
    middle: Position,
    half: Position,
}

impl Area {
    fn overlaps(&self, other: &Self) -> bool {
        (self.middle.0 - other.middle.0).abs() < self.half.0 + other.half.0
            && (self.middle.1 - other.middle.1).abs() < self.half.1 + other.half.1
    }

    fn is_crossed(&self, from: Position, to: Position) -> bool {
        let middle = (from.0.midpoint(to.0), from.1.midpoint(to.1));
        let (dx, dy) = (to.0 - from.0, to.1 - from.1);
        let aside = dx * (self.middle.1 - from.1) - dy * (self.middle.0 - from.0);
        self.overlaps(&Self { middle, half: (dx.abs() / 2.0, dy.abs() / 2.0) })
            && aside.abs() < dx.abs() * self.half.1 + dy.abs() * self.half.0
    }
}

/// Returns how many names found no room.
pub fn draw(
    canvas: &mut Canvas,
    map: &NetworkMap,
    points: &[Position],
    radius: f64,
    page_width: f64,
) -> usize {
    if points.len() > MOST_NAMED {
        return points.len();
    }
    let mut taken: Vec<_> =
        points.iter().map(|&middle| Area { middle, half: (radius, radius) }).collect();
    let mut unnamed = 0;
    for (name, (x, y)) in map.names.iter().zip(points) {
        let block = Block::wrap(name, SMALL, WIDEST);
        let half = (block.width() / 2.0 + 1.0, block.height() / 2.0);
        let beside = |(right, down): Position| Area {
            middle: (x + right * (half.0 + radius + 1.0), y + down * (half.1 + radius + 1.0)),
            half,
        };
        let is_free = |area: &Area| {
            block.lines.len() <= 2
                && (half.0..=page_width - half.0).contains(&area.middle.0)
                && !taken.iter().any(|other| area.overlaps(other))
        };
        let crossings = |area: &Area| {
            map.links.iter().filter(|it| area.is_crossed(points[it.from], points[it.to])).count()
        };
        let Some(area) = SIDES.into_iter().map(beside).filter(is_free).min_by_key(crossings) else {
            unnamed += 1;
            continue;
        };
        canvas.block(&block, (area.middle.0, area.middle.1 - half.1), Anchor::Middle, INK);
        taken.push(area);
    }
    unnamed
}
