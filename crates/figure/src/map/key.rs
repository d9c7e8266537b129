//! The colours of values from 0 to 1, and their key.

use crate::canvas::{Anchor, Canvas, INK, Pen, Position};
use crate::text::{BODY, Block, SMALL};

/// From yellow through red to violet, ever darker, so that the order survives grey print.
const RAMP: [[f64; 3]; 5] =
    [[240., 200., 60.], [238., 130., 50.], [200., 60., 80.], [125., 30., 125.], [25., 15., 90.]];
const BAR: Position = (300.0, 10.0);
const STEPS: u8 = 50;

pub fn colour(value: f64) -> String {
    let place = value * (RAMP.len() - 1) as f64;
    let below = (place as usize).min(RAMP.len() - 2);
    let [red, green, blue] = [0, 1, 2].map(|channel| {
        let (low, high) = (RAMP[below][channel], RAMP[below + 1][channel]);
        (low + (high - low) * (place - below as f64)).round() as u8
    });
    format!("#{red:02x}{green:02x}{blue:02x}")
}

/// Draws the key below the given point, and returns its height.
pub fn draw(canvas: &mut Canvas, label: &str, (middle, top): Position) -> f64 {
    let label = Block::wrap(label, BODY, 2.0 * BAR.0);
    let (left, bar_top) = (middle - BAR.0 / 2.0, top + label.spaced_height(4.0));
    canvas.group("key", |canvas| {
        canvas.block(&label, (middle, top), Anchor::Middle, INK);
        // A gradient would need an id, which could clash in a host page.
        let swatch = format!("M0 0h{}v{}H0Z", BAR.0 / f64::from(STEPS), BAR.1);
        for step in 0..STEPS {
            let share = f64::from(step) / f64::from(STEPS);
            let fill = colour(f64::from(step) / f64::from(STEPS - 1));
            let at = (left + share * BAR.0, bar_top);
            canvas.shape("swatch", at, &swatch, &fill, Pen::solid(&fill, 0.5));
        }
        for value in [0.0, 0.25, 0.5, 0.75, 1.0] {
            let tick = Block::wrap(&value.to_string(), SMALL, BAR.0);
            let at = (left + value * BAR.0, bar_top + BAR.1 + 2.0);
            canvas.block(&tick, at, Anchor::Middle, INK);
        }
    });
    label.spaced_height(4.0) + BAR.1 + 2.0 * SMALL
}
