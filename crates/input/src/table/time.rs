//! Converts dates, times of day and durations to one standard form each.

const MONTHS: [&str; 12] = [
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
];
const NANOSECONDS: u128 = 1_000_000_000;
/// The seconds in each unit of a duration.
const UNITS: [(&[&str], u128); 4] = [
    (&["d", "day", "days"], 86_400),
    (&["h", "hr", "hrs", "hour", "hours"], 3600),
    (&["m", "min", "mins", "minute", "minutes"], 60),
    (&["s", "sec", "secs", "second", "seconds"], 1),
];

/// Whether a table writes the day or the month first. Its dates with a day above 12 show that, and
/// so decide what `01/02/2024` means.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct DateOrder {
    day_first: bool,
    month_first: bool,
}

impl DateOrder {
    pub fn observe(&mut self, text: &str) {
        if text.bytes().take(3).any(|byte| matches!(byte, b'/' | b'-'))
            && let Some(([first, second, year], _)) = date_fields(text.trim())
            && let (Ok(first), Ok(second), 4) = (first.parse(), second.parse(), year.len())
        {
            self.day_first |= matches!((first, second), (13..=31_u8, 1..=12_u8));
            self.month_first |= matches!((first, second), (1..=12, 13..=31));
        }
    }

    /// A date as in RFC 3339, or else hours, minutes and seconds. Other text gives nothing.
    pub fn standard(self, text: &str) -> Result<Option<String>, String> {
        Ok(self.date(text)?.or_else(|| twelve_hour_time(text)).or_else(|| duration(text)))
    }

    fn date(self, text: &str) -> Result<Option<String>, String> {
        let Some(([first, second, third], rest)) = date_fields(text) else { return Ok(None) };
        let [year, month, day] = if first.len() == 4 && first.parse::<u16>().is_ok() {
            [first, second, third]
        } else if month_named(first).is_some() {
            [third, first, second]
        } else if month_named(second).is_some() || text[first.len()..].starts_with('.') {
            [third, second, first]
        } else {
            match (first.parse::<u8>(), second.parse::<u8>(), self.day_first, self.month_first) {
                (Ok(_), Ok(_), true, false) => [third, second, first],
                (Ok(_), Ok(_), false, true) => [third, first, second],
                (Ok(one), Ok(other), ..) if one == other => [third, second, first],
                (Ok(_), Ok(_), true, true) => {
                    return Err("some dates have the day first, and others the month".into());
                }
                (Ok(_), Ok(_), ..) if third.len() == 4 => {
                    return Err(format!(
                        "`{text}` may have the day or the month first, and the table has no day \
                         above 12 to show which"
                    ));
                }
                _ => [third, second, first],
            }
        };
        let month = month.parse::<usize>().ok().or_else(|| month_named(month));
        let (Ok(_), Some(month), Ok(day)) = (year.parse::<u16>(), month, day.parse::<u8>()) else {
            return Ok(None);
        };
        if year.len() != 4 {
            return Err(format!("`{text}` has no year of four digits"));
        }
        Ok(time_and_zone(rest).map(|time| format!("{year}-{month:02}-{day:02}{time}")))
    }
}

/// The three words or numbers that a date begins with, and what follows them.
fn date_fields(text: &str) -> Option<([&str; 3], &str)> {
    let (mut fields, mut rest) = ([""; 3], text);
    for (index, field) in fields.iter_mut().enumerate() {
        if index > 0 {
            rest = rest.strip_prefix(['/', '-', '.', ' ', ','])?.trim_start();
        }
        let digits = rest.bytes().take_while(u8::is_ascii_digit).count();
        let letters = rest.bytes().take_while(u8::is_ascii_alphabetic).count();
        (*field, rest) = rest.split_at(digits.max(letters));
        if digits == 0 && month_named(field).is_none() {
            return None;
        }
    }
    Some((fields, rest))
}

fn month_named(word: &str) -> Option<usize> {
    let begins =
        |name: &&str| name.get(..word.len()).is_some_and(|it| it.eq_ignore_ascii_case(word));
    Some(MONTHS.iter().position(begins).filter(|_| word.len() >= 3)? + 1)
}

/// What follows a date, as `T09:00:00+01:00`.
fn time_and_zone(text: &str) -> Option<String> {
    let text = text.trim_start_matches(['T', 't', ' ', ',']);
    let text = ["UTC", "GMT", "Z", "z"].iter().fold(text, |text, zone| text.trim_end_matches(zone));
    if text.is_empty() {
        return Some(String::new());
    }
    let (time, zone) = text.split_at(text.find(['+', '-']).unwrap_or(text.len()));
    let time = twelve_hour_time(time.trim()).unwrap_or_else(|| time.trim().replace(',', "."));
    let (hours, rest) = time.split_once(':')?;
    let seconds = if rest.contains(':') { "" } else { ":00" };
    let zone = match zone.len() {
        3 => format!("{zone}:00"),
        5 => format!("{}:{}", zone.get(..3)?, zone.get(3..)?),
        _ => zone.to_owned(),
    };
    Some(format!("T{:02}:{rest}{seconds}{zone}", hours.parse::<u8>().ok()?))
}

/// `2:30 PM` as `14:30`.
fn twelve_hour_time(text: &str) -> Option<String> {
    let (time, half) = text.split_at_checked(text.len().checked_sub(2)?)?;
    let half = ["am", "pm"].iter().position(|it| it.eq_ignore_ascii_case(half))?;
    let (hours, rest) = time.trim_end().split_once(':').unwrap_or((time.trim_end(), "00"));
    let hours = hours.parse::<usize>().ok().filter(|hours| (1..=12).contains(hours))?;
    Some(format!("{}:{rest}", hours % 12 + 12 * half))
}

/// ISO 8601's `PT1H30M`, Python's `1 day, 1:30:00`, or `1h 30min`.
fn duration(text: &str) -> Option<String> {
    let text = text.to_ascii_lowercase();
    let mut rest = text.strip_prefix('p').unwrap_or(&text);
    // Before its `T`, ISO 8601 means months by `M`.
    if text.starts_with('p') && rest.split('t').next()?.contains('m') {
        return None;
    }
    let (mut total, mut units) = (None, UNITS.iter());
    loop {
        rest = rest.trim_start_matches([' ', ',', 't']);
        if rest.is_empty() {
            break;
        }
        if !rest.contains(char::is_alphabetic)
            && let [hours, minutes, seconds] = rest.split(':').collect::<Vec<_>>()[..]
        {
            let parts =
                [nanoseconds(hours)? * 3600, nanoseconds(minutes)? * 60, nanoseconds(seconds)?];
            total = Some(total? + parts.iter().sum::<u128>());
            break;
        }
        let (number, after) = rest.split_at(rest.find(|it: char| it.is_ascii_alphabetic())?);
        let letters = after.bytes().take_while(u8::is_ascii_alphabetic).count();
        let unit = after[..letters].trim_end_matches('t');
        let (_, seconds) = units.find(|(names, _)| names.contains(&unit))?;
        total = Some(total.unwrap_or(0) + nanoseconds(number.trim())? * seconds);
        rest = &after[letters..];
    }
    let (seconds, fraction) = (total? / NANOSECONDS, total? % NANOSECONDS);
    let clock = format!("{}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60);
    Some(if fraction == 0 { clock } else { format!("{clock}.{fraction:09}") })
}

/// A decimal number, times 10⁹.
fn nanoseconds(number: &str) -> Option<u128> {
    let (whole, fraction) = number.split_once('.').unwrap_or((number, ""));
    let fraction = format!("{fraction:0<9}").get(..9)?.parse::<u32>().ok()?;
    Some(u128::from(whole.parse::<u64>().ok()?) * NANOSECONDS + u128::from(fraction))
}
