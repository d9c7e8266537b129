//! Units in headers and cells.

use super::column::normalized_chars;

/// The units that a column accepts: each unit's name, and the factor that converts from it.
pub(super) type Units = &'static [(&'static str, f64)];

const PERCENT: f64 = 0.01;

/// The units that a column knows, and the factor of the one in its header.
#[derive(Clone, Copy, Debug)]
pub(super) struct Scale {
    units: Units,
    factor: f64,
}

impl Scale {
    pub const NONE: Self = Self::new(&[]);

    pub const fn new(units: Units) -> Self {
        Self { units, factor: 1.0 }
    }

    /// The scale for numbers in `unit`, if the column accepts that unit.
    pub fn in_unit(self, unit: &str) -> Option<Self> {
        let unit = unit.strip_prefix("in ").unwrap_or(unit);
        let same = |known: &str| match normalized_chars(known).next() {
            Some(_) => normalized_chars(known).eq(normalized_chars(unit)),
            None => known == unit,
        };
        let &(_, factor) = self.units.iter().find(|(known, _)| same(known))?;
        Some(Self { factor, ..self })
    }

    /// A cell's number, as text, and its scale: a unit in the cell, as in `80 km`, wins over the
    /// header's. A column that knows no units takes percentages.
    pub fn of_cell(self, text: &str) -> (&str, Self) {
        if self.units.is_empty() {
            let percent = |digits| (str::trim_end(digits), Self { factor: PERCENT, ..self });
            return text.strip_suffix('%').map_or((text, self), percent);
        }
        let (digits, unit) =
            text.split_at(text.rfind(|c: char| c.is_ascii_digit()).map_or(0, |at| at + 1));
        self.in_unit(unit.trim()).map_or((text, self), |scale| (digits, scale))
    }

    pub fn is_percent(self) -> bool {
        self.factor == PERCENT
    }

    pub fn apply(self, number: f64) -> f64 {
        if self.factor == 1.0 {
            return number;
        }
        // Shift the decimal point in the text, so that 0.9% is exactly 0.009. A product would be
        // rounded differently.
        let factor = format!("{:e}", self.factor);
        let moved =
            factor.strip_prefix("1e").and_then(|power| format!("{number}e{power}").parse().ok());
        moved.unwrap_or(number * self.factor)
    }
}

/// A header's name and unit: any unit in brackets, `%`, or one of `units` as its last word.
pub(super) fn split_unit(header: &str, units: Units) -> Option<(&str, &str)> {
    let header = header.trim();
    if let Some(open) = header.strip_suffix([')', ']', '）']) {
        return open.rsplit_once(['(', '[', '（']).map(|(name, unit)| (name, unit.trim()));
    }
    let (name, unit) = match header.strip_suffix('%') {
        Some(name) => (name, "%"),
        None => header
            .rsplit_once([' ', '_', '-', '/'])
            .filter(|(_, unit)| Scale::new(units).in_unit(unit).is_some())?,
    };
    Some((name.trim_end().strip_suffix(" in").or(name.strip_suffix("_in")).unwrap_or(name), unit))
}

/// The length of a unit in brackets that follows a blank, as after `length` in `length (km) slots`.
pub(super) fn trailing_unit(rest: &str) -> Option<usize> {
    let inside = rest.strip_prefix(' ')?.strip_prefix(['(', '['])?;
    let unit = inside.bytes().take(12).take_while(|b| b.is_ascii_alphabetic() || b"%/".contains(b));
    let length = unit.count();
    let after = inside[length..].strip_prefix([')', ']'])?;
    (length > 0 && after.chars().next().is_none_or(|c| " \t\n".contains(c))).then_some(length + 3)
}
