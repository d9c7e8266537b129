//! One cell of a table.

use std::borrow::Cow;
use std::ops::Range;

use super::number::{could_be_thousands, parse_any_notation};
use super::split::SPREADSHEET_ERRORS;
use super::unit::Scale;
use super::{Delimiter, Notation, Splitter};
use crate::formula::is_escaped;
use crate::{InputError, Source};

/// Above this, a float no longer holds every whole number.
const LARGEST_EXACT: f64 = (1_u64 << 53) as f64;

/// A cell's text and its place in the file.
#[derive(Clone, Debug)]
pub struct Cell<'a> {
    source: &'a Source,
    text: Cow<'a, str>,
    span: Range<usize>,
    notation: Notation,
    scale: Scale,
}

impl<'a> Cell<'a> {
    pub(super) fn new(
        source: &'a Source,
        mut text: Cow<'a, str>,
        span: Range<usize>,
        notation: Notation,
    ) -> Self {
        if is_escaped(&text) {
            text.to_mut().remove(0);
        }
        Self { source, text, span, notation, scale: Scale::NONE }
    }

    pub(super) fn scaled(self, scale: Scale) -> Self {
        Self { scale, ..self }
    }

    /// The cell split at another separator, for a row that does not use that of its table.
    pub fn parts(&self) -> Vec<Self> {
        let spaced = self.text.contains([' ', '\t']) && !self.text.contains(", ");
        let delimiter =
            match [b';', b'\t', b','].into_iter().find(|b| self.text.as_bytes().contains(b)) {
                Some(byte) if byte != b',' || !spaced => Delimiter::Byte(byte),
                _ => Delimiter::Blanks,
            };
        let mut splitter = Splitter::new(self.source, delimiter, self.span());
        splitter.notation = self.notation;
        splitter.next().unwrap_or_else(|| vec![self.clone()])
    }

    /// Whether the cell is what a spreadsheet shows for a formula that failed, such as `#N/A`.
    pub fn is_failed_formula(&self) -> bool {
        self.text.strip_prefix('#').is_some_and(|rest| SPREADSHEET_ERRORS.contains(&rest))
    }

    /// The file and line, to begin a warning with. Takes time linear in the cell's offset.
    pub fn place(&self) -> String {
        self.source.place(self.span.start)
    }

    /// The text, without its quotes or the apostrophe of [`csv_text`](crate::csv_text).
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Whether the cell is blank or absent.
    pub fn is_empty(&self) -> bool {
        self.text.is_empty()
    }

    /// The cell's bytes in the source.
    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }

    /// Whether the cell is written as a number, even one that [`Self::number`] finds ambiguous.
    pub fn is_number(&self) -> bool {
        let (text, _) = self.scale.of_cell(self.text.trim());
        parse_any_notation(text).or_else(|| self.percentage_of_sheet()).is_some_and(f64::is_finite)
    }

    /// The exact number in a workbook's cell that is shown as a percentage.
    fn percentage_of_sheet(&self) -> Option<f64> {
        let digits = self.source.sheet.as_ref().and(self.text.strip_suffix('%'))?;
        format!("{digits}e-2").parse().ok().filter(|number| f64::is_finite(*number))
    }

    /// As [`Self::number`], but cheap when the cell holds no number, because no error is built.
    pub(super) fn value(&self) -> Option<f64> {
        let (text, scale) = self.scale.of_cell(self.text.trim());
        Some(scale.apply(self.notation.parse(text).ok()?))
    }

    /// The text, with a date respelled as in RFC 3339, and a time of day or a duration as hours,
    /// minutes and perhaps seconds. Whether such a date or time exists is not checked.
    ///
    /// ```
    /// use eonsim_input::{Source, Table};
    ///
    /// let source = Source::new("trace.csv", "1/2/2024 2:30 PM,13/2/2024,PT1H30M");
    /// let row = Table::new(&source)?.rows().next().unwrap();
    /// assert_eq!(row[0].time_text()?, "2024-02-01T14:30:00");
    /// assert_eq!(row[2].time_text()?, "1:30:00");
    /// # Ok::<(), eonsim_input::InputError>(())
    /// ```
    ///
    /// # Errors
    /// The year has two digits, or the table's other dates do not show whether the day or the
    /// month comes first.
    pub fn time_text(&self) -> Result<Cow<'_, str>, InputError> {
        let text = self.text.trim();
        let help = "write the year first, as in 2024-02-01 14:30";
        match self.notation.dates.standard(text) {
            Ok(standard) => Ok(standard.map_or(text.into(), Cow::Owned)),
            Err(cause) => Err(self.error(cause).with_help(help)),
        }
    }

    /// The finite number in the cell, with a decimal point or comma and perhaps thousands
    /// separators, converted from any of its column's [units](crate::Column::units). In a column
    /// with no units, `5%` is 0.05.
    ///
    /// # Errors
    /// It holds none, or one like `1,234` that the rest of the table does not settle.
    pub fn number(&self) -> Result<f64, InputError> {
        if let Some(number) = self.percentage_of_sheet() {
            return Ok(number);
        }
        let (text, scale) = self.scale.of_cell(self.text.trim());
        // Text copied from a web page or a paper may have the Unicode minus sign.
        let text = text.strip_prefix('−').map_or(Cow::from(text), |rest| format!("-{rest}").into());
        let number = scale.apply(self.notation.parse(&text).map_err(|cause| self.error(cause))?);
        if !number.is_finite() {
            return Err(self.error(format!("`{}` is too large", self.text)));
        }
        Ok(number)
    }

    /// The whole number in the cell, which may be written like `4.0` or `1e3`.
    ///
    /// # Errors
    /// As [`Self::number`], or it is negative, has a fraction or is too large. One like `2.000`
    /// is ambiguous unless the table has other thousands separators, since a count is as likely to
    /// have thousands as three decimal places.
    pub fn whole(&self) -> Result<u64, InputError> {
        if let Ok(whole) = self.text.parse()
            && self.scale.apply(1.0) == 1.0
        {
            return Ok(whole);
        }
        let number = self.number()?;
        if number.fract() != 0.0 || number < 0.0 {
            return Err(self.error(format!("`{}` is not a whole number of 0 or more", self.text)));
        }
        let text = self.text.trim();
        let is_ambiguous = could_be_thousands(text, '.') || could_be_thousands(text, ',');
        if is_ambiguous && !self.notation.shows_thousands(text) {
            return Err(self.error(format!("`{text}` is ambiguous: write {number} or {number}000")));
        }
        if number >= LARGEST_EXACT {
            return Err(self.error(format!("`{}` is too large", self.text)));
        }
        Ok(number as u64)
    }

    /// An error that points at this cell. Takes time linear in the cell's offset.
    pub fn error(&self, cause: impl Into<String>) -> InputError {
        self.source.error_at(self.span(), cause)
    }
}
