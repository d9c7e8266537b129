//! The keys and values of GML.

use eonsim_input::{InputError, Source};

use crate::builder::{MAX_DEPTH, TextSpan};
use crate::formats::attributes::{Attribute, unescaped};

/// A key with its value, which is a plain value or a list.
pub(super) enum Pair<'a> {
    Value(Attribute<'a>),
    /// A key and `[`. The list's own pairs come next.
    List(&'a str, TextSpan),
}

/// Splits GML into key-value pairs, and tracks the nesting of lists.
pub(super) struct Lexer<'a> {
    source: &'a Source,
    offset: usize,
    /// The key of each list that is not closed yet.
    open: Vec<TextSpan>,
}

impl<'a> Lexer<'a> {
    pub fn new(source: &'a Source) -> Self {
        Self { source, offset: 0, open: Vec::new() }
    }

    /// The next pair, or nothing at the end of a list or of the file.
    pub fn pair(&mut self) -> Result<Option<Pair<'a>>, InputError> {
        let (key, span) = self.token()?;
        match (key, self.open.last()) {
            ("", None) => return Ok(None),
            ("", Some(open)) => {
                return Err(self.source.error_at(open.clone(), "this list has no closing `]`"));
            }
            ("]", Some(_)) => return Ok(self.open.pop().and(None)),
            _ if key.starts_with(|c: char| c.is_alphabetic() || c == '_') => {}
            _ => return Err(self.source.error_at(span, format!("expected a key, found `{key}`"))),
        }
        let (value, value_span) = self.token()?;
        let value = match value {
            "" | "]" => {
                let error = self.source.error_at(span, format!("`{key}` has no value"));
                return Err(error.with_help("put text with blanks in double quotes"));
            }
            "[" if self.open.len() == MAX_DEPTH => {
                let cause = format!("nesting is over the limit of {MAX_DEPTH} levels");
                return Err(self.source.error_at(span, cause));
            }
            "[" => {
                self.open.push(span.clone());
                return Ok(Some(Pair::List(key, span)));
            }
            _ if value.starts_with('"') => unescaped(&value[1..value.len() - 1]),
            _ if key.eq_ignore_ascii_case("label") => self.unquoted_label(&span, value_span).into(),
            _ => value.into(),
        };
        Ok(Some(Pair::Value(Attribute { name: key.into(), value, span: span.start..self.offset })))
    }

    pub fn skip_list(&mut self) -> Result<(), InputError> {
        let depth = self.open.len();
        while self.open.len() >= depth {
            self.pair()?;
        }
        Ok(())
    }

    /// In a file with a pair on each line, `label New York` is one label.
    fn unquoted_label(&mut self, key: &TextSpan, first_word: TextSpan) -> &'a str {
        let text = self.source.text();
        if text[..key.start].trim_end_matches([' ', '\t']).ends_with('\n') {
            let rest = text[first_word.end..].lines().next().unwrap_or_default();
            let is_number = |word: &str| word.parse::<f64>().is_ok();
            let words = || rest.split_whitespace();
            let more_pairs = words().count() > 1 && words().any(is_number);
            if !more_pairs && !rest.contains(['[', ']', '"', '#']) {
                self.offset += rest.trim_end().len();
            }
        }
        &text[first_word.start..self.offset]
    }

    /// A bracket, a word or a text with its quotes. It is empty at the end of the file.
    fn token(&mut self) -> Result<(&'a str, TextSpan), InputError> {
        let text = self.source.text();
        let mut rest = text[self.offset..].trim_start();
        while rest.starts_with('#') {
            rest = rest.split_once('\n').map_or("", |(_, after)| after.trim_start());
        }
        let start = text.len() - rest.len();
        let error = |cause| self.source.error_at(start..start, cause);
        let length = match rest.chars().next() {
            Some('[' | ']') => 1,
            Some('"') => {
                2 + rest[1..].find('"').ok_or_else(|| error("this quote is never closed"))?
            }
            Some('“' | '”') => return Err(error("curly quotes must be straight ones: \"")),
            _ => {
                let ends = |c: char| c.is_whitespace() || matches!(c, '[' | ']' | '"');
                rest.find(ends).unwrap_or(rest.len())
            }
        };
        self.offset = start + length;
        Ok((&rest[..length], start..self.offset))
    }
}
