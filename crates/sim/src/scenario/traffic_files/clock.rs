//! The cells of a trace or of its events that hold times: numbers in some unit, dates, or times of day.

use crate::traffic::{Notation, RequestTimes, Time, TimeFormat};
use eonsim_input::{Cell, InputError, Source};

/// Units are numbers of nanoseconds.
const SECOND: u64 = 1_000_000_000;
const UNITS: [(&str, u64); 20] = [
    ("ns", 1),
    ("us", 1000),
    ("µs", 1000),
    ("μs", 1000),
    ("ms", SECOND / 1000),
    ("milliseconds", SECOND / 1000),
    ("s", SECOND),
    ("sec", SECOND),
    ("secs", SECOND),
    ("seconds", SECOND),
    ("min", 60 * SECOND),
    ("mins", 60 * SECOND),
    ("minutes", 60 * SECOND),
    ("h", 3600 * SECOND),
    ("hr", 3600 * SECOND),
    ("hrs", 3600 * SECOND),
    ("hours", 3600 * SECOND),
    ("d", 86_400 * SECOND),
    ("day", 86_400 * SECOND),
    ("days", 86_400 * SECOND),
];
/// The units' names, each with a factor of 1. The table reader must not scale the times, since
/// floats would round them.
pub(crate) const TIME_UNITS: [(&str, f64); UNITS.len()] = {
    let (mut names, mut at) = ([("", 1.0); UNITS.len()], 0);
    while at < UNITS.len() {
        names[at].0 = UNITS[at].0;
        at += 1;
    }
    names
};

/// The unit that a header or a figure ends in.
fn unit_of(cell: &Cell<'_>) -> Option<u64> {
    let text = cell.text().trim_end_matches([')', ']', '）', '.', ' ']);
    let word = text.rsplit(|character: char| !character.is_alphabetic()).next()?;
    UNITS.iter().find(|(name, _)| name.eq_ignore_ascii_case(word)).map(|&(_, unit)| unit)
}

/// Reads a trace's times, row after row, in the unit of its arrivals.
pub(crate) struct Clock<'a> {
    source: &'a Source,
    /// The unit of the arrivals, as their header states it.
    arrival_unit: Option<u64>,
    /// The unit of the other column: holding times, departures or events.
    other_unit: Option<u64>,
    is_by_departure: bool,
    format: Option<TimeFormat>,
    last: Option<Time>,
    unit_is_assumed: bool,
}

impl<'a> Clock<'a> {
    pub fn new(
        source: &'a Source,
        arrival_header: Option<&Cell<'_>>,
        other_header: Option<&Cell<'_>>,
        is_by_departure: bool,
    ) -> Self {
        Self {
            source,
            arrival_unit: arrival_header.and_then(unit_of),
            other_unit: other_header.and_then(unit_of),
            is_by_departure,
            format: None,
            last: None,
            unit_is_assumed: false,
        }
    }

    /// For events whose times are on the clock of a trace, or of random traffic.
    pub fn for_events(source: &'a Source, notation: Notation, header: Option<&Cell<'_>>) -> Self {
        Self {
            arrival_unit: notation.unit,
            format: Some(notation.format),
            ..Self::new(source, None, header, false)
        }
    }

    /// How the times so far are written.
    pub fn notation(&self) -> Notation {
        Notation { format: self.format.unwrap_or_default(), unit: self.own_unit() }
    }

    /// The time of an event, in the unit of the arrivals.
    pub fn event(&mut self, cell: &Cell<'_>) -> Result<Time, InputError> {
        let (time, format) = read_instant(cell)?;
        let traffic = self.notation().format;
        if format == TimeFormat::Number {
            let unit = unit_of(cell).or(self.other_unit);
            // A bare number is in the trace's unit, but its origin is unclear if the trace has dates.
            self.unit_is_assumed |= traffic != TimeFormat::Number;
            return self.in_own_unit(cell, time, unit.or(self.own_unit()));
        }
        if format != traffic {
            let (own, other) = (format.plural(), traffic.plural());
            return Err(cell
                .error(format!("the events have {own}, but the traffic's times are {other}"))
                .with_help(format!("write the events' times as {other} too")));
        }
        Ok(time)
    }

    /// A warning, if the unit or the origin of the events' times had to be assumed.
    pub fn event_warning(&self) -> Option<String> {
        let assumed = match self.notation().format {
            TimeFormat::Number => {
                "the traffic's times state no unit, so the events' are read as they stand; \
                 state it in the trace, as in `arrival (s)`, or convert the events and remove theirs"
            }
            TimeFormat::TimeOfDay => {
                "numbers count from midnight, not from the first arrival; write times of day"
            }
            TimeFormat::Date => "numbers count from 1970, not from the first arrival; write dates",
        };
        self.unit_is_assumed.then(|| format!("{}: {assumed}", self.source.name()))
    }

    /// The times of one request. A cell is `None` if the trace lacks its column.
    pub fn times(
        &mut self,
        arrival: Option<&Cell<'_>>,
        holding_or_departure: Option<&Cell<'_>>,
    ) -> Result<RequestTimes, InputError> {
        let time = match arrival {
            Some(cell) => self.instant(cell, self.arrival_unit)?,
            None => self.last.map_or(Time::ZERO, |last| last + Time::whole(1)),
        };
        if let Some(cell) = arrival.filter(|_| self.last > Some(time)) {
            let help = match self.format {
                Some(TimeFormat::TimeOfDay) => {
                    "sort the rows by time, or add the date if they pass midnight"
                }
                _ => "sort the rows by time",
            };
            return Err(cell.error("arrival times must be in order").with_help(help));
        }
        self.last = Some(time);
        let is_endless = |cell: &Cell<'_>| {
            cell.text().parse() == Ok(f64::INFINITY) && !cell.text().contains(['e', 'E'])
        };
        let Some(cell) = holding_or_departure.filter(|cell| !is_endless(cell)) else {
            return Ok(RequestTimes { arrival: time, holding: None });
        };
        let (holding, fault) = if self.is_by_departure {
            (
                self.instant(cell, self.other_unit)? - time,
                "a request cannot leave before it arrives",
            )
        } else {
            (self.duration(cell)?, "a holding time cannot be negative")
        };
        if holding < Time::ZERO {
            return Err(cell.error(fault));
        }
        Ok(RequestTimes { arrival: time, holding: Some(holding) })
    }

    /// A warning, if a unit had to be assumed.
    pub fn warning(&self) -> Option<String> {
        let assumed = match self.format? {
            TimeFormat::Number if self.arrival_unit.is_none() => {
                "only some of the times have a unit, which is taken for all, \
                 though a spreadsheet's numbers for dates need `arrival (d)`"
            }
            TimeFormat::Number => "only some of the times have a unit, which is taken for all",
            _ => "the holding times have no unit, and are read as seconds",
        };
        let name = self.source.name();
        self.unit_is_assumed.then(|| {
            format!("{name}: {assumed}; state each, as in `holding (s)` or `holding (min)`")
        })
    }

    fn instant(&mut self, cell: &Cell<'_>, header_unit: Option<u64>) -> Result<Time, InputError> {
        let (time, format) = read_instant(cell)?;
        if *self.format.get_or_insert(format) != format {
            return Err(cell.error("a trace cannot mix numbers, times of day and dates"));
        }
        if format != TimeFormat::Number {
            return Ok(time);
        }
        let unit = unit_of(cell).or(header_unit);
        if self.last.is_none() {
            self.arrival_unit = self.arrival_unit.or(unit);
        }
        self.in_own_unit(cell, time, unit)
    }

    fn duration(&mut self, cell: &Cell<'_>) -> Result<Time, InputError> {
        let text = if cell.is_number() { "".into() } else { cell.time_text()? };
        let Some(seconds) = Time::clock(&text) else {
            return self.in_own_unit(cell, Time::number(cell)?, unit_of(cell).or(self.other_unit));
        };
        if text.matches(':').count() == 1 {
            return Err(cell.error(format!("`{text}` is ambiguous: write {text}:00 or 0:{text}")));
        }
        if self.own_unit().is_none() {
            return Err(cell
                .error("this holding time is in hours, minutes and seconds, but the arrivals have no unit")
                .with_help("state it in the header, as in `arrival (s)`"));
        }
        self.in_own_unit(cell, seconds, Some(SECOND))
    }

    fn own_unit(&self) -> Option<u64> {
        if self.format.is_some_and(|format| format != TimeFormat::Number) {
            Some(SECOND)
        } else {
            self.arrival_unit
        }
    }

    fn in_own_unit(
        &mut self,
        cell: &Cell<'_>,
        time: Time,
        unit: Option<u64>,
    ) -> Result<Time, InputError> {
        self.unit_is_assumed |= unit.is_some() != self.own_unit().is_some();
        let Some((from, to)) = unit.zip(self.own_unit()) else { return Ok(time) };
        time.converted(from, to).ok_or_else(|| cell.error("a time may be at most 1e19"))
    }
}

fn read_instant(cell: &Cell<'_>) -> Result<(Time, TimeFormat), InputError> {
    if cell.is_number() {
        return Ok((Time::number(cell)?, TimeFormat::Number));
    }
    let text = cell.time_text()?;
    let time_of_day = Time::clock(&text).map(|time| (time, TimeFormat::TimeOfDay));
    if let Some(read) = time_of_day.or_else(|| Some((Time::date(&text)?, TimeFormat::Date))) {
        return Ok(read);
    }
    let help =
        "a time is a number, a time of day such as 14:30:05, or a date such as 2024-02-01 14:30:05";
    Ok((Time::number(cell).map_err(|error| error.with_help(help))?, TimeFormat::Number))
}
