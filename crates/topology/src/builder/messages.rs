//! The checks, warnings and errors that several formats have in common.

use eonsim_input::{InputError, Source};

use super::{Builder, MAX_CORES, MAX_SLOTS, TextSpan};
use crate::Node;

impl Builder<'_> {
    pub fn checked_flag(&self, value: &str, span: TextSpan) -> Result<bool, InputError> {
        match value.trim().to_ascii_lowercase().as_str() {
            "1" | "true" => Ok(true),
            "0" | "false" => Ok(false),
            _ => Err(self.source.error_at(span, "`directed` is true or false, or 1 or 0")),
        }
    }

    pub fn checked_slots(&self, value: f64, span: TextSpan) -> Result<usize, InputError> {
        if is_slot_count(value) {
            return Ok(value as usize);
        }
        Err(self
            .source
            .error_at(span, format!("`slots` must be a whole number from 1 to {MAX_SLOTS}")))
    }

    /// Gives one warning for all `cases` of a problem, which describes the first and counts the
    /// others. A case is an offset in the file, and what `describe` needs.
    pub fn warn<T>(&mut self, cases: &[(usize, T)], describe: impl Fn(&[Node], &T) -> String) {
        let Some((offset, first)) = cases.first() else {
            return;
        };
        let text = describe(&self.nodes, first).replace(char::is_control, " ");
        let others = match cases.len() - 1 {
            0 => String::new(),
            more => format!(" (and {more} more like it)"),
        };
        self.warnings.push(format!("{}: {text}{others}", self.source.place(*offset)));
    }

    /// Adds warnings that already name their place.
    pub fn extend_warnings(&mut self, warnings: impl IntoIterator<Item = String>) {
        self.warnings.extend(warnings.into_iter().map(|text| text.replace(char::is_control, " ")));
    }

    /// A warning that is given once, however often it applies.
    pub fn warn_once(&mut self, offset: usize, text: &'static str) {
        self.pending_warnings.entry(text).or_default().push((offset, ()));
    }

    pub fn second_graph(&self, span: TextSpan) -> InputError {
        self.source.error_at(span, "this is a second graph").with_help("a file holds one network")
    }

    pub fn over_limit(&self, span: TextSpan, limit: usize, things: &str) -> InputError {
        self.source.error_at(span, format!("the network is over the limit of {limit} {things}"))
    }
}

pub(crate) fn core_count(value: f64) -> Option<usize> {
    (value.fract() == 0.0 && (1.0..=MAX_CORES as f64).contains(&value)).then_some(value as usize)
}

pub(crate) fn is_slot_count(value: f64) -> bool {
    value.fract() == 0.0 && (1.0..=MAX_SLOTS as f64).contains(&value)
}

/// An error about a number, with advice if it is written with a comma.
pub(super) fn bad_number(source: &Source, span: TextSpan, cause: impl Into<String>) -> InputError {
    let written = source.text().as_bytes().get(span.clone()).unwrap_or_default();
    let error = source.error_at(span, cause);
    if written.windows(3).any(|it| matches!(it, [b'0'..=b'9', b',', b'0'..=b'9'])) {
        return error.with_help("write numbers with a decimal point and no commas, as in 1200.5");
    }
    error
}
