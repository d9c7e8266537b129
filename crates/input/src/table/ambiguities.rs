//! Finds cells that may have been misread, in one pass over the rows, and warns of them.

use std::collections::HashSet;
use std::ops::Range;

use super::number::could_be_thousands;
use super::split::is_comment;
use super::{Cell, Delimiter, Notation};
use crate::Source;

/// Evidence that a point in a number may separate thousands, or that a row of data was skipped as a
/// comment.
#[derive(Clone, Debug, Default)]
pub(super) struct Ambiguities {
    columns: Vec<NumbersInColumn>,
    /// Cells that would begin a comment if they began a line.
    names_like_comments: HashSet<String>,
}

/// The kinds of number in one column, which show whether `1.050` is likely to mean 1050.
#[derive(Clone, Debug, Default)]
struct NumbersInColumn {
    /// The first ambiguous number, such as `1.050`.
    first_ambiguous: Option<Range<usize>>,
    /// Whether an ambiguous number has several digits before its point, as `12.500` has.
    has_ambiguous_from_ten: bool,
    has_whole_below_thousand: bool,
    has_whole_from_thousand: bool,
}

impl Ambiguities {
    pub fn observe(&mut self, row: &[Cell<'_>], notation: Notation) {
        self.columns.resize_with(self.columns.len().max(row.len()), NumbersInColumn::default);
        for (cell, column) in row.iter().zip(&mut self.columns) {
            let text = cell.text();
            if text.starts_with(['#', '%']) && text.len() > 1 {
                self.names_like_comments.insert(text.to_owned());
            } else if notation.has_known_separators() {
                continue;
            } else if could_be_thousands(text, '.') {
                column.first_ambiguous.get_or_insert(cell.span());
                column.has_ambiguous_from_ten |= text.find('.') != Some(1);
            } else if let Ok(whole) = text.parse::<u64>() {
                column.has_whole_below_thousand |= (1..1000).contains(&whole);
                column.has_whole_from_thousand |= whole >= 1000;
            }
        }
    }

    /// Forgets the empty columns on the left of the table.
    pub fn drop_margin(&mut self, columns: usize) {
        self.columns.drain(..columns.min(self.columns.len()));
    }

    /// A warning about the first number such as `1.050` whose point may separate thousands.
    ///
    /// A column with three decimals throughout is normal. It is suspect only if it also has whole
    /// numbers below 1000, if all such numbers are below ten, or if semicolons suggest a country
    /// that separates thousands with points. A whole number of 1000 or more removes the suspicion.
    pub fn thousands_warning(
        &self,
        source: &Source,
        delimiter: Delimiter,
        is_read: impl Fn(usize) -> bool,
    ) -> Option<String> {
        let is_suspect = |column: &NumbersInColumn| {
            !column.has_whole_from_thousand
                && (column.has_whole_below_thousand
                    || !column.has_ambiguous_from_ten
                    || delimiter == Delimiter::Byte(b';'))
        };
        let columns = self.columns.iter().enumerate();
        let read = columns.filter(|&(position, column)| is_read(position) && is_suspect(column));
        let span = read
            .filter_map(|(_, column)| column.first_ambiguous.clone())
            .min_by_key(|it| it.start)?;
        let text = source.text()[span.clone()].trim_matches('"');
        Some(format!(
            "{}: `{text}` is read with a decimal point, but the point may mark thousands; \
             write {} if it does, or {text}0 if it does not",
            source.place(span.start),
            text.replace('.', ""),
        ))
    }

    /// A warning about a line that was skipped as a comment, but begins with a name such as `#1`
    /// that other rows use.
    pub fn commented_row_warning(&self, source: &Source) -> Option<String> {
        if self.names_like_comments.is_empty() {
            return None;
        }
        source.text().lines().map(str::trim_start).find_map(|line| {
            let name = line.split([' ', '\t', ',', ';']).next()?;
            (self.names_like_comments.contains(name) && is_comment(line, 0)).then(|| {
                format!(
                    "{}: this row is skipped as a comment, though other rows name `{}`; \
                     put the name in double quotes",
                    source.place(source.span_of(line).start),
                    name.escape_debug(),
                )
            })
        })
    }
}
