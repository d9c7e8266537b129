//! What SNDlib's native and XML formats share: deciding whether links are directed, and whether
//! coordinates are degrees.

use std::collections::HashSet;

use eonsim_input::InputError;

use crate::Position;
use crate::builder::{Builder, TextSpan};

pub(super) const ANY_PATH: &str = "the scenario's policies choose the paths of all demands";

/// What the file says that its coordinates are.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Coordinates {
    #[default]
    Unstated,
    Geographic,
    Pixels,
}

/// A node's coordinates, before it is known whether they are degrees or pixels.
pub(super) struct Point {
    pub node: usize,
    pub x: f64,
    pub y: f64,
    pub span: TextSpan,
}

/// The parts of an SNDlib instance that can be interpreted only when the whole file is read.
#[derive(Default)]
pub(super) struct Instance {
    pub coordinates: Coordinates,
    pub points: Vec<Point>,
    /// The ends of each of the builder's edges.
    pub links: Vec<[usize; 2]>,
}

impl Instance {
    pub fn finish(self, builder: &mut Builder<'_>) -> Result<(), InputError> {
        // Direction is part of the model, which is another file. Directed instances list every
        // link both ways.
        let listed: HashSet<_> = self.links.iter().collect();
        let directed = self.links.iter().all(|&[from, to]| listed.contains(&[to, from]));
        builder.lone_arcs_are_two_way = true;
        (0..self.links.len()).for_each(|edge| builder.edge_mut(edge).directed = directed);

        let geographic = match self.coordinates {
            Coordinates::Unstated => self.look_geographic(builder),
            stated => stated == Coordinates::Geographic,
        };
        self.points.into_iter().try_for_each(|Point { node, x, y, span }| {
            let position = match geographic {
                true => Position::Geographic { longitude: x, latitude: y },
                // On a screen, y grows downwards.
                false => Position::Plane { x, y: -y },
            };
            builder.set_position(node, position, span)
        })
    }

    /// Whether the coordinates can be degrees. The native format calls them longitude and latitude,
    /// but half of the instances have pixels there.
    fn look_geographic(&self, builder: &mut Builder<'_>) -> bool {
        let mut points = self.points.iter();
        if let Some(Point { span, .. }) =
            points.find(|Point { x, y, .. }| Position::on_globe(*x, *y).is_none())
        {
            builder
                .warn_once(span.start, "this is not on the globe, so no coordinates give lengths");
            return false;
        }
        let whole =
            self.points.iter().all(|Point { x, y, .. }| x.fract() == 0.0 && y.fract() == 0.0);
        if let Some(Point { span, .. }) = self.points.first().filter(|_| whole) {
            let text = "all coordinates are whole numbers and are read as degrees; \
                        if they are from a drawing, the lengths mean nothing";
            builder.warn_once(span.start, text);
        }
        true
    }
}
