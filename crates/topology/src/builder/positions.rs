//! The positions of nodes. Some programs call coordinates longitude and latitude even if they are
//! those of a drawing.

use eonsim_input::InputError;

use super::{Builder, TextSpan, bad_number};
use crate::Position;

const RANGES: &str = "longitude must be a number from -180 to 360, and latitude from -90 to 90";

impl Builder<'_> {
    pub fn set_position(
        &mut self,
        node: usize,
        position: Position,
        span: TextSpan,
    ) -> Result<(), InputError> {
        let (x, y) = position.xy();
        let is_geographic = matches!(position, Position::Geographic { .. });
        let is_off_globe = is_geographic && Position::on_globe(x, y).is_none();
        // eonsim's own format has `x` and `y` for a drawing, so its degrees must be in range.
        if !(x.is_finite() && y.is_finite()) || (is_off_globe && self.arcs_are_exact) {
            let cause = if is_geographic { RANGES } else { "coordinates must be finite numbers" };
            return Err(bad_number(self.source, span, cause));
        }
        self.off_globe.extend(is_off_globe.then_some(span));
        self.nodes[node].position = Some(position);
        Ok(())
    }

    /// Treats all positions as those of a drawing if any is out of range. That is an error instead
    /// if the coordinates are the only source of lengths, and at least half of the nodes are in
    /// range.
    pub(super) fn resolve_positions(&mut self) -> Result<(), InputError> {
        let Some(first) = self.off_globe.first() else { return Ok(()) };
        if self.lengths.is_empty() && 2 * self.off_globe.len() <= self.nodes.len() {
            let help = "correct it; if these are places in a drawing, name them `x` and `y`";
            return Err(self.source.error_at(first.clone(), RANGES).with_help(help));
        }
        for position in self.nodes.iter_mut().filter_map(|node| node.position.as_mut()) {
            let (x, y) = position.xy();
            *position = Position::Plane { x, y };
        }
        Ok(())
    }

    pub(super) fn warn_of_lengths_off_globe(&mut self) {
        let Some(offset) = self.off_globe.first().map(|span| span.start) else { return };
        if self.edges.iter().any(|edge| edge.fibre.km.is_none()) {
            self.warn(&[(offset, ())], |_, ()| {
                "this is not on the globe, so all coordinates serve only for drawing and give no \
                 lengths; if they are degrees, check that longitude and latitude are not swapped"
                    .to_owned()
            });
        }
    }
}
