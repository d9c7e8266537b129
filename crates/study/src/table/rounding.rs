//! Rounds an estimate to the digits that its interval supports.

/// The half-width of an interval is at least so many units of the last digit, and less than ten times that.
const UNITS_OF_HALF_WIDTH: f64 = 3.0;
/// The significant digits of a number that has no interval.
const DIGITS: i32 = 4;
/// Results have nine significant digits, so a narrower interval is rounding error.
const RESOLUTION: f64 = 1e-8;

/// A number, with the low and high end of its interval if it has one.
#[derive(Clone, Copy, Debug)]
pub struct Measured {
    pub value: f64,
    pub interval: Option<(f64, f64)>,
}

/// A number as text. All its parts are to be multiplied by ten to the power of `exponent`.
#[derive(Clone, Debug, PartialEq)]
pub struct Rounded {
    pub value: String,
    pub spread: Spread,
    pub exponent: i32,
}

/// How a rounded number shows its interval.
#[derive(Clone, Debug, PartialEq)]
pub enum Spread {
    None,
    /// The same distance on both sides.
    HalfWidth(String),
    /// The two ends, and their distances from the value.
    Ends {
        low: String,
        high: String,
        below: String,
        above: String,
    },
    /// The high end of an interval around 0, where no event was seen.
    UpTo(String),
}

impl Rounded {
    pub fn has_interval(&self) -> bool {
        self.spread != Spread::None
    }

    pub fn without_interval(self) -> Self {
        let exponent = if matches!(self.spread, Spread::UpTo(_)) { 0 } else { self.exponent };
        Self { spread: Spread::None, exponent, ..self }
    }
}

/// The notation that numbers have in common, so that they can be compared at a glance.
#[derive(Clone, Copy)]
pub struct Notation {
    is_scientific: bool,
    is_symmetric: bool,
    /// The power of ten of the last digit of all numbers, if that adds at most one digit to any.
    common_last_digit: Option<i32>,
}

impl Notation {
    /// With both ends of every interval.
    pub fn with_ends(numbers: &[Measured]) -> Self {
        let is_extreme = |it: &Measured| it.size() > 0.0 && !(1e-3..1e12).contains(&it.size());
        let is_scientific = numbers.iter().any(is_extreme);
        let digits = || numbers.iter().filter(|it| !it.is_count()).map(|it| it.last_digit());
        let is_near = |finest: &i32| !is_scientific && digits().all(|digit| digit <= finest + 1);
        Self {
            is_scientific,
            is_symmetric: false,
            common_last_digit: digits().min().filter(is_near),
        }
    }

    /// With half-widths, if every interval is symmetric to the digits that are shown.
    pub fn shortest(numbers: &[Measured]) -> Self {
        let notation = Self::with_ends(numbers);
        let is_symmetric = numbers.iter().all(|&number| {
            let unit = 10f64.powi(notation.last_digit(number));
            number
                .ends()
                .is_none_or(|(low, high)| (low.midpoint(high) - number.value).abs() < unit / 2.0)
        });
        Self { is_symmetric, ..notation }
    }

    fn last_digit(self, number: Measured) -> i32 {
        let last = self.common_last_digit.unwrap_or_else(|| number.last_digit());
        if self.is_scientific { last } else { last.min(0) }
    }

    pub fn round(self, number: Measured) -> Rounded {
        let (value, ends) = (number.value, number.ends());
        if number.is_count() {
            return Rounded { value: (value + 0.0).to_string(), spread: Spread::None, exponent: 0 };
        }
        let last = self.last_digit(number);
        let units = |number: f64| (number / 10f64.powi(last)).round();
        let leading = last + power_of_ten(units(number.size()).max(1.0));
        let exponent = if self.is_scientific { leading } else { 0 };
        let decimals = exponent - last;
        // Adding 0 turns -0 into 0.
        let text =
            |units: f64| format!("{:.*}", decimals as usize, units / 10f64.powi(decimals) + 0.0);
        let spread = match ends {
            None => Spread::None,
            Some((0.0, high)) if value == 0.0 => {
                let spread = Spread::UpTo(text(units(high)));
                return Rounded { value: "0".to_owned(), spread, exponent };
            }
            Some((low, high)) if self.is_symmetric => {
                Spread::HalfWidth(text(units((high - low) / 2.0)))
            }
            Some((low, high)) => Spread::Ends {
                low: text(units(low)),
                high: text(units(high)),
                below: text(units(value) - units(low)),
                above: text(units(high) - units(value)),
            },
        };
        Rounded { value: text(units(value)), spread, exponent }
    }
}

impl Measured {
    fn is_count(self) -> bool {
        self.ends().is_none() && self.value.fract() == 0.0 && self.value.abs() < 1e12
    }

    /// The interval, unless it has no width.
    fn ends(self) -> Option<(f64, f64)> {
        let least = (RESOLUTION * self.value.abs()).max(1e-200);
        self.interval.filter(|(low, high)| (high - low).is_finite() && high - low > least)
    }

    /// The magnitude to write it at. A value that is 0, or may have either sign, takes that of its interval.
    fn size(self) -> f64 {
        match self.ends() {
            Some((low, high)) if self.value == 0.0 || (low < 0.0 && high > 0.0) => high.max(-low),
            _ => self.value.abs(),
        }
    }

    /// The power of ten of the last digit to show. A rare event keeps a digit, however wide its interval.
    fn last_digit(self) -> i32 {
        let leading = power_of_ten(self.size().max(1e-200));
        match self.ends() {
            Some((0.0, _)) if self.value == 0.0 => leading - 1,
            Some((low, high)) => {
                power_of_ten((high - low) / 2.0 / UNITS_OF_HALF_WIDTH).min(leading)
            }
            None => leading + 1 - DIGITS,
        }
    }
}

fn power_of_ten(number: f64) -> i32 {
    number.log10().floor() as i32
}

#[cfg(test)]
mod tests {
    use super::*;

    fn rounded(value: f64, interval: Option<(f64, f64)>) -> (String, Spread, i32) {
        let number = Measured { value, interval };
        let Rounded { value, spread, exponent } = Notation::shortest(&[number]).round(number);
        (value, spread, exponent)
    }

    #[test]
    fn digits_follow_the_interval() {
        for (value, half, expected, expected_half, exponent) in [
            (0.41234, 0.0021, "0.4123", "0.0021", 0),
            (0.41234, 0.0061, "0.412", "0.006", 0),
            (1234.56, 78.9, "1235", "79", 0),
            (-1e-17, 0.5, "0.0", "0.5", 0),
            (-2.345e-5, 1.2e-6, "-2.35", "0.12", -5),
            (9.996e-5, 5e-7, "1.000", "0.005", -4),
        ] {
            let spread = Spread::HalfWidth(expected_half.to_owned());
            let found = rounded(value, Some((value - half, value + half)));
            assert_eq!(found, (expected.to_owned(), spread, exponent));
        }
    }

    #[test]
    fn similar_numbers_get_the_same_decimals() {
        let numbers = [(0.28571, 0.0053), (0.26804, 0.002)]
            .map(|(value, half)| Measured { value, interval: Some((value - half, value + half)) });
        let notation = Notation::shortest(&numbers);
        assert_eq!(numbers.map(|number| notation.round(number).value), ["0.2857", "0.2680"]);
    }

    #[test]
    fn rare_events_keep_a_digit_and_counts_keep_all() {
        assert_eq!(
            rounded(0.0, Some((0.0, 3.69e-5))),
            ("0".into(), Spread::UpTo("3.7".into()), -5)
        );
        let [low, high, below, above] = ["0", "900", "2", "898"].map(str::to_owned);
        let ends = Spread::Ends { low, high, below, above };
        assert_eq!(rounded(2e-6, Some((1e-8, 9e-4))), ("2".into(), ends, -6));
        assert_eq!(rounded(1_234_567.0, None), ("1234567".into(), Spread::None, 0));
        assert_eq!(
            rounded(2.0 / 3.0, Some((2.0 / 3.0, 2.0 / 3.0))),
            ("0.6667".into(), Spread::None, 0)
        );
    }
}
