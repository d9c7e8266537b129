//! Finds places for names and lengths, where they cover no node, no other text and few links.

use super::{MapLink, NetworkMap, curve::LinkCurve, layout};
use crate::canvas::{Anchor, Canvas, FAINT_INK, INK, Pen, Position};
use crate::text::{SMALL_SIZE, TextBlock};

/// With more nodes or links than this, text would hide the network.
const MAX_NAMES: usize = 500;
const MAX_LENGTHS: usize = 500;
const MAX_NAME_WIDTH: f64 = 116.0;
const LENGTH_SIZE: f64 = 10.0;
/// The sides of a node that are tried, best first. Down is positive.
const SIDES: [Position; 8] =
    [(0., -1.), (0., 1.), (1., 0.), (-1., 0.), (1., -1.), (-1., -1.), (1., 1.), (-1., 1.)];
/// How far from its node a name may stand. Beyond the first, a thin line leads to it.
const DISTANCES: [f64; 5] = [1.0, 12.0, 26.0, 42.0, 60.0];
/// The fractions of the way along a link at which its length is tried.
const ALONG: [f64; 7] = [0.5, 0.4, 0.6, 0.3, 0.7, 0.2, 0.8];
const CLEARANCE: f64 = 9.0;
const ARROW_HALF_SIDE: f64 = 5.0;

/// The rectangle that a text, node or arrowhead covers.
#[derive(Clone, Copy)]
struct BoundingBox {
    middle: Position,
    /// Half the width and half the height.
    half: Position,
}

impl BoundingBox {
    fn overlaps(&self, other: &Self) -> bool {
        (self.middle.0 - other.middle.0).abs() < self.half.0 + other.half.0
            && (self.middle.1 - other.middle.1).abs() < self.half.1 + other.half.1
    }

    fn is_crossed(&self, &LinkCurve { from, to, .. }: &LinkCurve) -> bool {
        let middle = (from.0.midpoint(to.0), from.1.midpoint(to.1));
        let (dx, dy) = (to.0 - from.0, to.1 - from.1);
        let aside = dx * (self.middle.1 - from.1) - dy * (self.middle.0 - from.0);
        self.overlaps(&Self { middle, half: (dx.abs() / 2.0, dy.abs() / 2.0) })
            && aside.abs() < dx.abs() * self.half.1 + dy.abs() * self.half.0
    }

    fn nearest(&self, (x, y): Position) -> Position {
        let Self { middle, half } = self;
        (
            x.clamp(middle.0 - half.0, middle.0 + half.0),
            y.clamp(middle.1 - half.1, middle.1 + half.1),
        )
    }

    fn write(&self, canvas: &mut Canvas, text: &TextBlock, colour: &str) {
        let top = (self.middle.0, self.middle.1 - text.height() / 2.0);
        canvas.text_block(text, top, Anchor::Middle, colour);
    }
}

/// The node names and link lengths of a map, each with the place that was found for it.
pub struct MapLabels<'a> {
    curves: &'a [LinkCurve],
    /// The top left and bottom right corners of the room that there is.
    room: [Position; 2],
    taken: Vec<BoundingBox>,
    /// Each name, its box, and the position of its node if a leader line must join the two.
    names: Vec<(TextBlock, BoundingBox, Option<Position>)>,
    lengths: Vec<(TextBlock, BoundingBox)>,
    pub omitted_names: usize,
    /// The links whose lengths found no room.
    pub omitted_lengths: Vec<usize>,
}

impl<'a> MapLabels<'a> {
    /// Places all text. Lengths go first, since a length must stay on its link.
    pub fn place(
        map: &NetworkMap,
        points: &[Position],
        curves: &'a [LinkCurve],
        radius: f64,
        room: [Position; 2],
    ) -> Self {
        let square = |middle, half_side| BoundingBox { middle, half: (half_side, half_side) };
        let links = || map.links.iter().zip(curves);
        let arrows = links().filter(|(link, _)| link.one_way);
        let arrows = arrows.map(|(_, curve)| square(curve.at(0.5), ARROW_HALF_SIDE));
        let taken = points.iter().map(|&at| square(at, radius)).chain(arrows).collect();
        let (names, lengths, omitted_lengths) = Default::default();
        let mut labels =
            Self { curves, room, taken, names, lengths, omitted_names: 0, omitted_lengths };
        for (index, (MapLink { length, .. }, curve)) in
            links().enumerate().filter(|_| map.length_unit.is_some())
        {
            let Some(length) = length else { continue };
            let is_placed =
                curves.len() <= MAX_LENGTHS && labels.place_length(*length, curve).is_some();
            labels.omitted_lengths.extend((!is_placed).then_some(index));
        }
        for (name, &at) in map.names.iter().zip(points) {
            let is_placed =
                points.len() <= MAX_NAMES && labels.place_name(name, at, radius, points).is_some();
            labels.omitted_names += usize::from(!is_placed);
        }
        labels
    }

    /// Whether more room would place more text.
    pub fn is_cramped(&self, map: &NetworkMap) -> bool {
        (self.omitted_names > 0 && map.names.len() <= MAX_NAMES)
            || (!self.omitted_lengths.is_empty() && map.links.len() <= MAX_LENGTHS)
    }

    /// Of the `areas` that are free, occupies the one that the fewest links cross.
    fn take(&mut self, areas: impl IntoIterator<Item = BoundingBox>) -> Option<BoundingBox> {
        let [low, high] = self.room;
        let is_free = |area: &BoundingBox| {
            (low.0 + area.half.0..=high.0 - area.half.0).contains(&area.middle.0)
                && (low.1 + area.half.1..=high.1 - area.half.1).contains(&area.middle.1)
                && !self.taken.iter().any(|other| area.overlaps(other))
        };
        let crossings =
            |area: &BoundingBox| self.curves.iter().filter(|it| area.is_crossed(it)).count();
        let area = areas.into_iter().filter(is_free).min_by_key(crossings)?;
        self.taken.push(area);
        Some(area)
    }

    fn place_length(&mut self, length: f64, curve: &LinkCurve) -> Option<()> {
        let text = TextBlock::wrap(&rounded(length), LENGTH_SIZE, f64::INFINITY);
        let half = (text.width() / 2.0 + 1.0, LENGTH_SIZE / 2.0 + 0.5);
        // Where another link runs through its middle, a length would seem to be that link's.
        let curves = self.curves;
        let is_unambiguous = |&middle: &Position| {
            let core = BoundingBox { middle, half: (half.0 / 2.0, half.1 / 2.0) };
            curves.iter().all(|other| other.has_ends_of(curve) || !core.is_crossed(other))
        };
        let places = ALONG.map(|fraction| curve.at(fraction)).into_iter().filter(is_unambiguous);
        let area = self.take(places.map(|middle| BoundingBox { middle, half }))?;
        self.lengths.push((text, area));
        Some(())
    }

    fn place_name(
        &mut self,
        name: &str,
        (x, y): Position,
        radius: f64,
        nodes: &[Position],
    ) -> Option<()> {
        let text = TextBlock::wrap(name, SMALL_SIZE, MAX_NAME_WIDTH);
        let half = (text.width() / 2.0 + 1.0, text.height() / 2.0);
        let (area, distance) = DISTANCES.into_iter().find_map(|distance| {
            let gap = radius + distance;
            let beside = |(right, down): Position| BoundingBox {
                middle: (x + right * (half.0 + gap), y + down * (half.1 + gap)),
                half,
            };
            // A name that has left its node must not seem to be another's.
            let is_clear = |area: &BoundingBox| {
                let is_far = |&node: &Position| {
                    layout::distance(node, area.nearest(node)) > radius + CLEARANCE
                };
                distance == DISTANCES[0] || nodes.iter().all(is_far)
            };
            Some((self.take(SIDES.map(beside).into_iter().filter(is_clear))?, distance))
        })?;
        self.names.push((text, area, (distance > DISTANCES[0]).then_some((x, y))));
        Some(())
    }

    pub fn draw(&self, canvas: &mut Canvas) {
        for (text, area) in &self.lengths {
            let (across, down) = area.half;
            let backing = format!("M-{across:.2} -{down}H{across:.2}V{down}H-{across:.2}Z");
            canvas.group("length", |canvas| {
                canvas.shape("backing", area.middle, &backing, "#ffffff", Pen::solid("none", 0.0));
                area.write(canvas, text, FAINT_INK);
            });
        }
        for (text, area, node) in &self.names {
            if let Some(node) = *node {
                let pen = Pen { dashes: Some("1.5 1.5"), ..Pen::solid(INK, 0.7) };
                canvas.line("leader", &[node, area.nearest(node)], pen);
            }
            area.write(canvas, text, INK);
        }
    }
}

/// `length` as a whole number, but with at least two significant digits.
pub fn rounded(length: f64) -> String {
    let digits = if length < 10.0 { format!("{length:.1e}") } else { format!("{length:.0}") };
    digits.parse::<f64>().map_or(digits, |length| length.to_string())
}
