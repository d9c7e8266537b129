//! The colours of values, and the colour bars that explain them.

use crate::canvas::{Anchor, Canvas, INK, Pen, Position, Size};
use crate::text::{BODY_SIZE, SMALL_SIZE, TextBlock};

/// Colours at equal steps, ever darker, so that the order survives grey print.
pub struct Ramp([[f64; 3]; 5]);

/// From yellow through red to violet.
pub const LINKS: Ramp = Ramp([
    [240., 200., 60.],
    [238., 130., 50.],
    [200., 60., 80.],
    [125., 30., 125.],
    [25., 15., 90.],
]);
/// From pale to dark blue-green, which no link has.
pub const NODES: Ramp = Ramp([
    [232., 246., 240.],
    [160., 218., 205.],
    [70., 175., 180.],
    [15., 120., 145.],
    [5., 65., 90.],
]);
const BAR: Size = Size { width: 300.0, height: 10.0 };
const STEPS: u8 = 50;

pub fn colour(Ramp(ramp): &Ramp, value: f64) -> String {
    let place = value * (ramp.len() - 1) as f64;
    let below = (place as usize).min(ramp.len() - 2);
    let [red, green, blue] = [0, 1, 2].map(|channel| {
        let (low, high) = (ramp[below][channel], ramp[below + 1][channel]);
        (low + (high - low) * (place - below as f64)).round() as u8
    });
    format!("#{red:02x}{green:02x}{blue:02x}")
}

/// The least number from `most` on whose quarters are short to write. It is 1 unless `most` is positive.
pub fn round_top(most: f64) -> f64 {
    let power = most.log10().floor();
    let mut tops = [1, 2, 3, 4, 6, 8, 10]
        .into_iter()
        .filter_map(|digit| format!("{digit}e{power}").parse().ok());
    tops.find(|&top: &f64| top >= most).unwrap_or(1.0)
}

/// Draws the colour bar from 0 to `most` below the given point, and returns its height.
pub fn draw(
    canvas: &mut Canvas,
    label: &str,
    ramp: &Ramp,
    most: f64,
    (middle, top): Position,
) -> f64 {
    let label = TextBlock::wrap(label, BODY_SIZE, 2.0 * BAR.width);
    let (left, bar_top) = (middle - BAR.width / 2.0, top + label.spaced_height(4.0));
    canvas.group("key", |canvas| {
        canvas.text_block(&label, (middle, top), Anchor::Middle, INK);
        // A gradient would need an id, which could clash in a host page.
        let swatch = format!("M0 0h{}v{}H0Z", BAR.width / f64::from(STEPS), BAR.height);
        for step in 0..STEPS {
            let fraction = f64::from(step) / f64::from(STEPS);
            let fill = colour(ramp, f64::from(step) / f64::from(STEPS - 1));
            let at = (left + fraction * BAR.width, bar_top);
            canvas.shape("swatch", at, &swatch, &fill, Pen::solid(&fill, 0.5));
        }
        for value in [0.0, 0.25, 0.5, 0.75, 1.0] {
            let number: f64 = format!("{:.2e}", value * most).parse().unwrap_or(value * most);
            let tick = TextBlock::wrap(&number.to_string(), SMALL_SIZE, BAR.width);
            let at = (left + value * BAR.width, bar_top + BAR.height + 2.0);
            canvas.text_block(&tick, at, Anchor::Middle, INK);
        }
    });
    label.spaced_height(4.0) + BAR.height + 2.0 * SMALL_SIZE
}
