//! The cells of a trace or of its events that hold times: numbers in some unit, dates, or times of day.

use crate::traffic::{Form, Notation, Stay, Time};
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
/// The table is to know these units and leave the figures alone, since it would scale them in binary.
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
    /// As the header states them, for the arrival and for the holding time or the departure.
    units: [Option<u64>; 2],
    is_by_departure: bool,
    form: Option<Form>,
    last: Option<Time>,
    unit_is_assumed: bool,
}

impl<'a> Clock<'a> {
    pub fn new(source: &'a Source, headers: [Option<&Cell<'_>>; 2], is_by_departure: bool) -> Self {
        let units = headers.map(|header| header.and_then(unit_of));
        Self { source, units, is_by_departure, form: None, last: None, unit_is_assumed: false }
    }

    /// For events whose times are on the clock of a trace, or of random traffic.
    pub fn beside(source: &'a Source, notation: Notation, header: Option<&Cell<'_>>) -> Self {
        let units = [notation.unit, header.and_then(unit_of)];
        Self { units, form: Some(notation.form), ..Self::new(source, [None, None], false) }
    }

    /// How the times so far are written.
    pub fn notation(&self) -> Notation {
        Notation { form: self.form.unwrap_or_default(), unit: self.own_unit() }
    }

    /// The time of an event, in the unit of the arrivals.
    pub fn event(&mut self, cell: &Cell<'_>) -> Result<Time, InputError> {
        let (time, form) = read_instant(cell)?;
        let traffic = self.notation().form;
        if form == Form::Number {
            let unit = unit_of(cell).or(self.units[1]);
            // A bare number is in the trace's unit, but beside dates its origin is in doubt.
            self.unit_is_assumed |= traffic != Form::Number;
            return self.in_own_unit(cell, time, unit.or(self.own_unit()));
        }
        if form != traffic {
            let (own, other) = (form.plural(), traffic.plural());
            return Err(cell
                .error(format!("the events have {own}, but the traffic's times are {other}"))
                .with_help(format!("write the events' times as {other} too")));
        }
        Ok(time)
    }

    /// What had to be assumed about events.
    pub fn event_warning(&self) -> Option<String> {
        let assumed = match self.notation().form {
            Form::Number => {
                "the traffic's times state no unit, so the events' are read as they stand; \
                 state it in the trace, as in `arrival (s)`, or convert the events and remove theirs"
            }
            Form::TimeOfDay => {
                "numbers count from midnight, not from the first arrival; write times of day"
            }
            Form::Date => "numbers count from 1970, not from the first arrival; write dates",
        };
        self.unit_is_assumed.then(|| format!("{}: {assumed}", self.source.name()))
    }

    /// Either cell is absent if its column is.
    pub fn stay(
        &mut self,
        arrival: Option<&Cell<'_>>,
        lasting: Option<&Cell<'_>>,
    ) -> Result<Stay, InputError> {
        let time = match arrival {
            Some(cell) => self.instant(cell, self.units[0])?,
            None => self.last.map_or(Time::ZERO, |last| last + Time::whole(1)),
        };
        if let Some(cell) = arrival.filter(|_| self.last > Some(time)) {
            let help = match self.form {
                Some(Form::TimeOfDay) => {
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
        let Some(cell) = lasting.filter(|cell| !is_endless(cell)) else {
            return Ok(Stay { arrival: time, holding: None });
        };
        let (holding, fault) = if self.is_by_departure {
            (self.instant(cell, self.units[1])? - time, "a request cannot leave before it arrives")
        } else {
            (self.length(cell)?, "a holding time cannot be negative")
        };
        if holding < Time::ZERO {
            return Err(cell.error(fault));
        }
        Ok(Stay { arrival: time, holding: Some(holding) })
    }

    /// What had to be assumed.
    pub fn warning(&self) -> Option<String> {
        let assumed = match self.form? {
            Form::Number if self.units[0].is_none() => {
                "only some of the times have a unit, which is taken for all, \
                 though a spreadsheet's numbers for dates need `arrival (d)`"
            }
            Form::Number => "only some of the times have a unit, which is taken for all",
            _ => "the holding times have no unit, and are read as seconds",
        };
        let name = self.source.name();
        self.unit_is_assumed.then(|| {
            format!("{name}: {assumed}; state each, as in `holding (s)` or `holding (min)`")
        })
    }

    fn instant(&mut self, cell: &Cell<'_>, header_unit: Option<u64>) -> Result<Time, InputError> {
        let (time, form) = read_instant(cell)?;
        if *self.form.get_or_insert(form) != form {
            return Err(cell.error("a trace cannot mix numbers, times of day and dates"));
        }
        if form != Form::Number {
            return Ok(time);
        }
        let unit = unit_of(cell).or(header_unit);
        if self.last.is_none() {
            self.units[0] = self.units[0].or(unit);
        }
        self.in_own_unit(cell, time, unit)
    }

    fn length(&mut self, cell: &Cell<'_>) -> Result<Time, InputError> {
        let text = if cell.is_number() { "".into() } else { cell.time_text()? };
        let Some(seconds) = Time::clock(&text) else {
            return self.in_own_unit(cell, Time::number(cell)?, unit_of(cell).or(self.units[1]));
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
        if self.form.is_some_and(|form| form != Form::Number) {
            Some(SECOND)
        } else {
            self.units[0]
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

fn read_instant(cell: &Cell<'_>) -> Result<(Time, Form), InputError> {
    if cell.is_number() {
        return Ok((Time::number(cell)?, Form::Number));
    }
    let text = cell.time_text()?;
    let time_of_day = Time::clock(&text).map(|time| (time, Form::TimeOfDay));
    if let Some(read) = time_of_day.or_else(|| Some((Time::date(&text)?, Form::Date))) {
        return Ok(read);
    }
    let help =
        "a time is a number, a time of day such as 14:30:05, or a date such as 2024-02-01 14:30:05";
    Ok((Time::number(cell).map_err(|error| error.with_help(help))?, Form::Number))
}
