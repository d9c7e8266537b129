//! Chooses round values for an axis, and writes them.

use crate::canvas::{Anchor, Canvas, EXPONENT_SIZE, INK, Position};
use crate::text::{self, BODY_SIZE, Font, TextBlock};

/// The text at a tick. Numbers are as wide in one font as in the other.
#[derive(Clone, Debug)]
pub enum TickLabel {
    Plain(TextBlock),
    Power { base: String, exponent: String },
}

impl TickLabel {
    pub fn width(&self) -> f64 {
        match self {
            Self::Plain(text_block) => text_block.width(),
            Self::Power { base, exponent } => {
                Font::Sans.width(base, BODY_SIZE)
                    + Font::Sans.width(exponent, BODY_SIZE * EXPONENT_SIZE)
            }
        }
    }

    pub fn height(&self) -> f64 {
        match self {
            Self::Plain(text_block) => text_block.height(),
            Self::Power { .. } => BODY_SIZE * text::LINE_SPACING,
        }
    }

    pub fn draw(&self, canvas: &mut Canvas, top: Position, anchor: Anchor) {
        match self {
            Self::Plain(text_block) => canvas.text_block(text_block, top, anchor, INK),
            Self::Power { base, exponent } => canvas.power(base, exponent, top, anchor),
        }
    }
}

/// The values at which an axis has ticks. Only major ticks have labels.
#[derive(Default)]
pub struct Ticks {
    pub major: Vec<(f64, TickLabel)>,
    pub minor: Vec<f64>,
}

/// The float nearest to `digits` × 10^`exponent`. Parsing is exact where `powi` is not.
fn decimal(digits: i64, exponent: i32) -> f64 {
    format!("{digits}e{exponent}").parse().unwrap_or(f64::NAN)
}

fn with_minus(number: impl ToString) -> String {
    number.to_string().replace('-', "\u{2212}")
}

fn plain(number: String) -> TickLabel {
    TickLabel::Plain(TextBlock::wrap(&with_minus(number), BODY_SIZE, f64::INFINITY))
}

/// Writes all values in one notation, with `places` decimals if that is given.
fn labelled(values: Vec<f64>, places: Option<usize>) -> Vec<(f64, TickLabel)> {
    let positional = (1e-3..1e6).contains(&text::largest(values.iter().map(|value| value.abs())));
    let label = |value: f64| match (format!("{value:e}").split_once('e'), places) {
        (Some((mantissa, exponent)), _) if !positional && value != 0.0 => TickLabel::Power {
            base: with_minus(format!("{mantissa}×10")),
            exponent: with_minus(exponent),
        },
        (_, Some(places)) if positional => plain(format!("{value:.places$}")),
        _ => plain(value.to_string()),
    };
    values.into_iter().map(|value| (value, label(value))).collect()
}

/// Multiples of 1, 2 or 5 times a power of ten, at most `steps` steps across the range.
pub fn linear(low: f64, high: f64, steps: usize, whole_numbers: bool) -> Ticks {
    let least_step = high / steps as f64 - low / steps as f64;
    let least_step = least_step.clamp(if whole_numbers { 1.0 } else { f64::MIN_POSITIVE }, 1e308);
    let exponent = least_step.log10().floor() as i32;
    let (digit, exponent) = [1, 2, 5]
        .into_iter()
        .find(|&digit| decimal(digit, exponent) >= least_step)
        .map_or((1, exponent + 1), |digit| (digit, exponent));
    let step = decimal(digit, exponent);
    let values = ((low / step).floor() as i64..=(high / step).ceil() as i64)
        .map(|multiple| decimal(multiple * digit, exponent))
        .filter(|value| (low..=high).contains(value))
        .collect();
    Ticks { major: labelled(values, Some((-exponent).max(0) as usize)), minor: Vec::new() }
}

/// Powers of ten; with fewer than two of those in range, 1, 2 and 5; failing that, even steps.
pub fn log(low: f64, high: f64, steps: usize) -> Ticks {
    let in_range = |value: &f64| (low..=high).contains(value);
    let exponents = low.log10().floor() as i32..=high.log10().ceil() as i32;
    let multiples = |digits: &[i64]| -> Vec<f64> {
        let decade = |exponent| digits.iter().map(move |&digit| decimal(digit, exponent));
        exponents.clone().flat_map(decade).filter(in_range).collect()
    };
    let every_digit = || multiples(&[1, 2, 3, 4, 5, 6, 7, 8, 9]);
    let decades = multiples(&[1]);
    if decades.len() < 2 {
        let round = multiples(&[1, 2, 5]);
        if round.len() < 3 {
            return Ticks { minor: every_digit(), ..linear(low, high, steps, false) };
        }
        return Ticks { major: labelled(round, None), minor: every_digit() };
    }
    let stride = decades.len().div_ceil(steps + 2) as i32;
    let power = |exponent| TickLabel::Power { base: "10".into(), exponent: with_minus(exponent) };
    let major = exponents
        .clone()
        .filter(|&exponent| exponent % stride == 0 && in_range(&decimal(1, exponent)))
        .map(|exponent| (decimal(1, exponent), power(exponent)))
        .collect();
    let minor = match stride {
        1 => every_digit(),
        2..=5 => decades,
        _ => Vec::new(),
    };
    Ticks { major, minor }
}
