//! The colours of values from 0 to 1, and the colour bar that explains them.

use crate::canvas::{Anchor, Canvas, INK, Pen, Position, Size};
use crate::text::{BODY_SIZE, SMALL_SIZE, TextBlock};

/// From yellow through red to violet, ever darker, so that the order survives grey print.
const RAMP: [[f64; 3]; 5] =
    [[240., 200., 60.], [238., 130., 50.], [200., 60., 80.], [125., 30., 125.], [25., 15., 90.]];
const BAR: Size = Size { width: 300.0, height: 10.0 };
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

/// Draws the colour bar below the given point, and returns its height.
pub fn draw(canvas: &mut Canvas, label: &str, (middle, top): Position) -> f64 {
    let label = TextBlock::wrap(label, BODY_SIZE, 2.0 * BAR.width);
    let (left, bar_top) = (middle - BAR.width / 2.0, top + label.spaced_height(4.0));
    canvas.group("key", |canvas| {
        canvas.text_block(&label, (middle, top), Anchor::Middle, INK);
        // A gradient would need an id, which could clash in a host page.
        let swatch = format!("M0 0h{}v{}H0Z", BAR.width / f64::from(STEPS), BAR.height);
        for step in 0..STEPS {
            let fraction = f64::from(step) / f64::from(STEPS);
            let fill = colour(f64::from(step) / f64::from(STEPS - 1));
            let at = (left + fraction * BAR.width, bar_top);
            canvas.shape("swatch", at, &swatch, &fill, Pen::solid(&fill, 0.5));
        }
        for value in [0.0, 0.25, 0.5, 0.75, 1.0] {
            let tick = TextBlock::wrap(&value.to_string(), SMALL_SIZE, BAR.width);
            let at = (left + value * BAR.width, bar_top + BAR.height + 2.0);
            canvas.text_block(&tick, at, Anchor::Middle, INK);
        }
    });
    label.spaced_height(4.0) + BAR.height + 2.0 * SMALL_SIZE
}
