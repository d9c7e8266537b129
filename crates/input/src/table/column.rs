//! The columns that a reader looks for in a header.

use super::Cell;
use super::unit::{Scale, Units, split_unit};

/// A column that the caller wants. Headers match whatever their case, blanks and punctuation,
/// and may end in a unit in brackets.
#[derive(Clone, Copy, Debug)]
pub struct Column<'a> {
    pub(super) names: &'a [&'a str],
    pub(super) required: bool,
    units: Units,
}

impl<'a> Column<'a> {
    /// A column that every row must fill, under any of `names`. Messages use the first name.
    pub const fn required(names: &'a [&'a str]) -> Self {
        Self { names, required: true, units: &[] }
    }

    /// A column that may be absent or have gaps, which read as empty cells.
    pub const fn optional(names: &'a [&'a str]) -> Self {
        Self { names, required: false, units: &[] }
    }

    /// The units that the header or a cell may state, each with the factor by which
    /// [`Cell::number`] then multiplies. Any other unit in the header gives a warning.
    ///
    /// ```
    /// use eonsim_input::{Column, Source, Table};
    ///
    /// let source = Source::new("curve.csv", "load,blocking (%)\n10,0.9");
    /// let blocking = Column::required(&["blocking"]).units(&[("%", 0.01), ("percent", 0.01)]);
    /// let [cell] = Table::new(&source)?.records([blocking])?.next().unwrap()?;
    /// assert_eq!(cell.number()?, 0.009);
    /// # Ok::<(), eonsim_input::InputError>(())
    /// ```
    #[must_use]
    pub const fn units(mut self, units: &'static [(&'static str, f64)]) -> Self {
        self.units = units;
        self
    }

    pub(super) fn name(&self) -> &'a str {
        self.names.first().copied().unwrap_or_default()
    }

    fn is_named(&self, text: &str) -> bool {
        self.names.iter().any(|name| normalized_chars(name).eq(normalized_chars(text)))
    }

    pub(super) fn matches(&self, cell: &Cell<'_>) -> bool {
        self.is_named(cell.text())
            || split_unit(cell.text(), self.units).is_some_and(|(name, _)| self.is_named(name))
    }

    /// Whether the whole header cell is one of the names, with no unit after it.
    pub(super) fn matches_whole(&self, cell: &Cell<'_>) -> bool {
        self.is_named(cell.text())
    }

    pub(super) fn is_in(&self, row: &[Cell<'_>]) -> bool {
        row.iter().any(|cell| self.matches(cell))
    }

    /// The scale for the cells below a matching header, and the unit in that header if it is
    /// unknown.
    pub(super) fn scale<'h>(&self, header: &'h str) -> (Scale, Option<&'h str>) {
        let plain = Scale::new(self.units);
        let Some((name, unit)) = split_unit(header, self.units) else { return (plain, None) };
        match plain.in_unit(unit) {
            Some(scale) => (scale, None),
            None if self.is_named(name) || unit == "%" => (plain, Some(unit)),
            None => (plain, None),
        }
    }
}

/// The letters and digits of a name in lower case, by which names are compared.
pub(super) fn normalized_chars(text: &str) -> impl Iterator<Item = char> {
    text.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase)
}
