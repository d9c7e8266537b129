//! A trace's times, exactly as they are written: in binary, 0.1 + 0.2 would be later than 0.3.

use eonsim_input::{Cell, InputError, Source, Table};
use std::{
    fmt,
    ops::{Add, Sub},
};
use toml::value::{Datetime, Offset};

const PLACES: i32 = 18;
const ONE: i128 = 10_i128.pow(PLACES as u32);
/// Unix times in nanoseconds fit, and sums of a few such times stay within an `i128`.
const LARGEST: i128 = 10_i128.pow(19) * ONE;

/// A number with 18 decimal places. Dates and times of day count in seconds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Time(i128);

impl Time {
    pub const ZERO: Self = Self(0);

    pub fn whole(units: i64) -> Self {
        Self(i128::from(units) * ONE)
    }

    /// The shortest decimal that gives `number`, which is what was typed.
    pub fn from_f64(number: f64) -> Option<Self> {
        Self::decimal(&format!("{number:e}"))
    }

    /// The nearest float, so that times that are equal stay equal.
    pub fn to_f64(self) -> f64 {
        if self.0 % ONE == 0 {
            return (self.0 / ONE) as f64;
        }
        format!("{}e-{PLACES}", self.0).parse().expect("digits and an exponent are a number")
    }

    /// The number in a cell, in any spelling that [`Cell::number`] takes.
    pub fn number(cell: &Cell<'_>) -> Result<Self, InputError> {
        let number = cell.number()?;
        let text = cell.text().trim().replace(',', ".");
        let time =
            if text.parse() == Ok(number) { Self::decimal(&text) } else { Self::from_f64(number) };
        time.ok_or_else(|| cell.error("a time may be at most 1e19"))
    }

    /// `text` has the syntax of a float. Digits beyond the last place are cut off.
    fn decimal(text: &str) -> Option<Self> {
        let (digits, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
        let unsigned = digits.trim_start_matches(['+', '-']);
        let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
        let kept =
            whole.len() as i64 + i64::from(exponent.parse::<i16>().ok()?) + i64::from(PLACES);
        let padded = whole.chars().chain(fraction.chars()).chain(std::iter::repeat('0'));
        let size = padded.take(kept.max(0) as usize).try_fold(0_i128, |size, digit| {
            size.checked_mul(10)?.checked_add(digit.to_digit(10)?.into())
        })?;
        (size <= LARGEST).then_some(Self(if digits.starts_with('-') { -size } else { size }))
    }

    /// The seconds in `H:MM` or `H:MM:SS.sss`, with any number of hours.
    pub fn clock(text: &str) -> Option<Self> {
        let (hours, rest) = text.split_once(':')?;
        let (minutes, seconds) = rest.split_once(':').unwrap_or((rest, "0"));
        let minutes = minutes.parse::<u8>().ok().filter(|&minutes| minutes < 60)?;
        let seconds = seconds.replace(',', ".");
        seconds.parse::<f64>().ok().filter(|seconds| (0.0..60.0).contains(seconds))?;
        let minutes = i64::from(hours.parse::<u32>().ok()?) * 60 + i64::from(minutes);
        Some(Self::whole(minutes * 60) + Self::decimal(&seconds)?)
    }

    /// The seconds since 1970 of a date with its year first, and perhaps a time and a zone.
    pub fn date(text: &str) -> Option<Self> {
        let text = text.replace('/', "-");
        let Datetime { date, time, offset } = text.parse().ok()?;
        let date = date?;
        // Years that begin in March have their leap day last.
        let year = i64::from(date.year) - i64::from(date.month < 3);
        let in_year = (153 * ((i64::from(date.month) + 9) % 12) + 2) / 5 + i64::from(date.day);
        let days = 365 * year + year / 4 - year / 100 + year / 400 + in_year - 719_469;
        let ahead = if let Some(Offset::Custom { minutes }) = offset { minutes } else { 0 };
        let midnight = Self::whole(days * 86_400 - i64::from(ahead) * 60);
        time.map_or(Some(midnight), |time| Some(midnight + Self::clock(&time.to_string())?))
    }

    /// A date or a time of day, in any spelling that a table may have.
    pub fn from_text(text: &str) -> Option<Self> {
        let source = Source::new("", format!("\"{text}\""));
        let row = Table::new(&source).ok()?.rows().next()?;
        let text = row[0].time_text().ok()?;
        Self::clock(&text).or_else(|| Self::date(&text))
    }

    /// What is left after whole multiples of `period`, which is positive.
    pub fn modulo(self, period: Self) -> Self {
        Self(self.0.rem_euclid(period.0))
    }

    /// This time in another unit. Each unit is given as a number of nanoseconds.
    pub fn converted(self, from: u64, to: u64) -> Option<Self> {
        let common = gcd(from.into(), to.into());
        let size = self.0.checked_mul(i128::from(from) / common)? / (i128::from(to) / common);
        (size.abs() <= LARGEST).then_some(Self(size))
    }

    /// The sum of `parts` divided by this time, which is positive. The result is the same in every
    /// unit.
    pub fn ratio_of_sum(self, parts: impl Iterator<Item = Self> + Clone) -> f64 {
        match parts.clone().try_fold(0_i128, |sum, part| sum.checked_add(part.0)) {
            Some(sum) => {
                let common = gcd(sum, self.0);
                (sum / common) as f64 / (self.0 / common) as f64
            }
            None => parts.map(Self::to_f64).sum::<f64>() / self.to_f64(),
        }
    }
}

fn gcd(a: i128, b: i128) -> i128 {
    if b == 0 { a } else { gcd(b, a % b) }
}

impl Add for Time {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self(self.0 + other.0)
    }
}

impl Sub for Time {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self(self.0 - other.0)
    }
}

impl fmt::Display for Time {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (sign, size) = (if self.0 < 0 { "-" } else { "" }, self.0.abs());
        let text = format!("{sign}{}.{:018}", size / ONE, size % ONE);
        formatter.write_str(text.trim_end_matches('0').trim_end_matches('.'))
    }
}

#[cfg(test)]
mod tests {
    use super::Time;

    #[test]
    fn decimals_keep_every_digit() {
        for (text, expected) in [
            ("1700000000123456789", "1700000000123456789"),
            ("1700000000.000000001", "1700000000.000000001"),
            ("-.50", "-0.5"),
            ("+12E-3", "0.012"),
            ("1.5e2", "150"),
            ("1e-30", "0"),
        ] {
            assert_eq!(Time::decimal(text).unwrap().to_string(), expected);
        }
        assert_eq!(Time::decimal("2e19").or(Time::decimal("1e300")), None);
    }

    /// The values are from `date -u +%s -d`.
    #[test]
    fn dates_are_unix_times() {
        for (text, expected) in [
            ("1970-01-01", "0"),
            ("2023-11-14 22:13:20.25", "1700000000.25"),
            ("2024/02/29 23:59", "1709251140"),
            ("2100-03-01T01:00:00+01:00", "4107542400"),
        ] {
            assert_eq!(Time::date(text).unwrap().to_string(), expected);
        }
        assert_eq!(Time::date("2023-02-29").or(Time::date("01/02/2024")), None);
        assert_eq!(Time::clock("26:03:04.5").unwrap().to_string(), "93784.5");
    }
}
