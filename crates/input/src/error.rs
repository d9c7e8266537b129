//! The error that every reader returns.

use std::fmt;
use std::ops::Range;

/// Characters of the offending line that are shown on each side of the caret.
const CONTEXT: usize = 60;
/// The most characters in a message. A message may quote the user's text, which can be as long as
/// the file.
const LONGEST_MESSAGE: usize = 600;

/// Bad input: where it is, what is wrong, and perhaps what to do about it.
///
/// ```text
/// net.toml:3:27: `km` must be a number from 0 to 1000000
///   3 | { from = 1, to = 2, km = -5 },
///     |                          ^^
/// ```
#[derive(Clone, Debug)]
pub struct InputError(Box<Details>);

/// The parts of an [`InputError`], boxed so that a `Result` stays small.
#[derive(Clone, Debug)]
struct Details {
    place: String,
    cause: String,
    excerpt: Option<String>,
    help: Option<String>,
}

impl InputError {
    /// An error in a file as a whole, or in another place such as a command-line option.
    pub fn new(file_or_place: impl Into<String>, cause: impl Into<String>) -> Self {
        Self(Box::new(Details {
            place: printable(&file_or_place.into()),
            cause: printable(&cause.into()),
            excerpt: None,
            help: None,
        }))
    }

    /// Adds a line of advice, replacing any earlier one.
    #[must_use]
    pub fn with_help(mut self, text: impl Into<String>) -> Self {
        self.0.help = Some(printable(&text.into()));
        self
    }

    /// What is wrong, without the place.
    pub fn cause(&self) -> &str {
        &self.0.cause
    }

    /// The same error with another description of its place.
    pub(crate) fn with_place(mut self, place: &str) -> Self {
        self.0.place = printable(place);
        self
    }

    /// An error that quotes the line of `span`, and underlines the span.
    pub(crate) fn located(file: &str, text: &str, span: Range<usize>, cause: String) -> Self {
        let start = text.floor_char_boundary(span.start);
        let (before, after) = text.split_at(start);
        let before = before.rsplit('\n').next().unwrap_or_default();
        let after = after.split('\n').next().unwrap_or_default();
        let (line, skipped) = (line_of(text, start), before.chars().count());

        let hidden = skipped.saturating_sub(CONTEXT);
        let mut shown = String::from(if hidden > 0 { "..." } else { "" });
        shown.extend(before.chars().skip(hidden).map(visible));
        let indent = " ".repeat(shown.chars().count());
        shown.extend(after.chars().take(CONTEXT).map(visible));
        if after.chars().nth(CONTEXT).is_some() {
            shown.push_str("...");
        }
        let underlined = &after[..after.floor_char_boundary(span.end.saturating_sub(start))];
        let carets = "^".repeat(underlined.chars().count().clamp(1, CONTEXT));
        let gutter = " ".repeat(line.to_string().len());

        let mut error = Self::new(format!("{file}:{line}:{}", skipped + 1), cause);
        error.0.excerpt = Some(format!("  {line} | {shown}\n  {gutter} | {indent}{carets}"));
        error
    }
}

pub(crate) fn line_of(text: &str, offset: usize) -> usize {
    1 + text.bytes().take(offset).filter(|&b| b == b'\n').count()
}

/// Replaces a control character, so that a file's text cannot control the terminal.
fn visible(character: char) -> char {
    match character {
        '\t' | '\n' => ' ',
        other if other.is_control() => char::REPLACEMENT_CHARACTER,
        other => other,
    }
}

/// The text without control characters, and without its middle if it is too long.
fn printable(text: &str) -> String {
    let excess = text.chars().count().saturating_sub(LONGEST_MESSAGE);
    let mut characters = text.chars().map(visible);
    let mut kept: String = characters.by_ref().take(LONGEST_MESSAGE / 2).collect();
    if excess > 0 {
        kept.push_str("...");
    }
    kept.extend(characters.skip(excess));
    kept
}

impl fmt::Display for InputError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}: {}", self.0.place, self.0.cause)?;
        if let Some(excerpt) = &self.0.excerpt {
            write!(formatter, "\n{excerpt}")?;
        }
        if let Some(help) = &self.0.help {
            write!(formatter, "\nhelp: {help}")?;
        }
        Ok(())
    }
}

impl std::error::Error for InputError {}
