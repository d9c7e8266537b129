//! The tokens of the DOT language.

use std::borrow::Cow;

use eonsim_input::{InputError, Source};

use crate::builder::TextSpan;

const KEYWORDS: [&str; 6] = ["strict", "graph", "digraph", "subgraph", "node", "edge"];
const PUNCTUATION: [&str; 10] = ["--", "->", ";", "[", "]", "=", ",", "{", "}", ":"];

/// A token of the DOT language.
#[derive(Debug, PartialEq)]
pub(super) enum Token<'a> {
    /// A name, a number or a string, all of which DOT calls an ID.
    Id(Cow<'a, str>),
    /// Punctuation, or a keyword in lower case.
    Symbol(&'static str),
    End,
}

/// Splits DOT into tokens, and looks one token ahead.
pub(super) struct Lexer<'a> {
    source: &'a Source,
    offset: usize,
    pub token: Token<'a>,
    pub span: TextSpan,
}

fn is_letter(character: char) -> bool {
    character.is_ascii_alphabetic()
        || character == '_'
        || !(character.is_ascii() || character.is_whitespace())
}

impl<'a> Lexer<'a> {
    pub fn new(source: &'a Source) -> Result<Self, InputError> {
        let mut lexer = Self { source, offset: 0, token: Token::End, span: 0..0 };
        lexer.advance()?;
        Ok(lexer)
    }

    pub fn at(&self, symbol: &'static str) -> bool {
        self.token == Token::Symbol(symbol)
    }

    /// Consumes the next token if it is `symbol`.
    pub fn eat(&mut self, symbol: &'static str) -> Result<bool, InputError> {
        Ok(self.at(symbol) && self.advance().map(|_| true)?)
    }

    pub fn expect(&mut self, symbol: &'static str) -> Result<(), InputError> {
        if self.eat(symbol)? { Ok(()) } else { Err(self.unexpected(&format!("`{symbol}`"))) }
    }

    pub fn optional_id(&mut self) -> Result<Option<(Cow<'a, str>, TextSpan)>, InputError> {
        let Token::Id(id) = &mut self.token else {
            return Ok(None);
        };
        let found = (std::mem::take(id), self.span.clone());
        self.advance()?;
        Ok(Some(found))
    }

    pub fn id(&mut self, wanted: &str) -> Result<(Cow<'a, str>, TextSpan), InputError> {
        self.optional_id()?.ok_or_else(|| self.unexpected(wanted))
    }

    pub fn unexpected(&self, wanted: &str) -> InputError {
        self.error(match self.token {
            Token::End => format!("expected {wanted}, but the file ends"),
            _ => format!("expected {wanted}, found `{}`", &self.source.text()[self.span.clone()]),
        })
    }

    pub fn error(&self, cause: impl Into<String>) -> InputError {
        self.source.error_at(self.span.clone(), cause)
    }

    fn rest(&self) -> &'a str {
        &self.source.text()[self.offset..]
    }

    fn error_here(&self, cause: impl Into<String>) -> InputError {
        self.source.error_at(self.offset..self.offset, cause)
    }

    fn take(&mut self, length: usize) -> &'a str {
        let taken = &self.rest()[..length];
        self.offset += length;
        taken
    }

    pub fn advance(&mut self) -> Result<(), InputError> {
        self.skip_comments()?;
        let (start, rest) = (self.offset, self.rest());
        self.token = if let Some(symbol) =
            PUNCTUATION.into_iter().find(|&symbol| rest.starts_with(symbol))
        {
            self.take(symbol.len());
            Token::Symbol(symbol)
        } else {
            match rest.chars().next() {
                None => Token::End,
                Some('"') => Token::Id(self.joined_strings()?),
                Some('<') => Token::Id(self.html()?.into()),
                Some('-' | '.' | '0'..='9') => Token::Id(self.numeral()?.into()),
                Some('“' | '”') => {
                    return Err(self.error_here("curly quotes must be straight ones: \""));
                }
                Some(first) if is_letter(first) => {
                    let word = self.take(
                        rest.find(|c| !is_letter(c) && !c.is_ascii_digit()).unwrap_or(rest.len()),
                    );
                    let keyword =
                        KEYWORDS.into_iter().find(|keyword| keyword.eq_ignore_ascii_case(word));
                    keyword.map_or(Token::Id(word.into()), Token::Symbol)
                }
                Some(other) => {
                    return Err(
                        self.error_here(format!("`{other}` can only stand in double quotes"))
                    );
                }
            }
        };
        self.span = start..self.offset;
        Ok(())
    }

    fn skip_comments(&mut self) -> Result<(), InputError> {
        loop {
            self.take(self.rest().len() - self.rest().trim_start().len());
            let rest = self.rest();
            if rest.starts_with("//") || rest.starts_with('#') {
                self.take(rest.find('\n').unwrap_or(rest.len()));
            } else if let Some(comment) = rest.strip_prefix("/*") {
                let length = comment
                    .find("*/")
                    .ok_or_else(|| self.error_here("this comment is never closed"))?;
                self.take(length + "/**/".len());
            } else {
                return Ok(());
            }
        }
    }

    /// Reads a number. Graphviz splits `1e3` or `10km` into two tokens, with a warning. Here an
    /// exponent is part of the number, and other letters are an error.
    fn numeral(&mut self) -> Result<&'a str, InputError> {
        let rest = self.rest();
        let mut previous = 'e';
        let ends = |c: char| {
            let sign = matches!((std::mem::replace(&mut previous, c), c), ('e' | 'E', '+' | '-'));
            !(sign || is_letter(c) || c.is_ascii_digit() || c == '.')
        };
        let numeral = &rest[..rest.find(ends).unwrap_or(rest.len())];
        if numeral.parse::<f64>().is_err() {
            let error = self.error_here(format!("`{numeral}` is neither a number nor a name"));
            return Err(error.with_help(
                "write lengths without a unit, or put values and names like this in double quotes",
            ));
        }
        Ok(self.take(numeral.len()))
    }

    fn joined_strings(&mut self) -> Result<Cow<'a, str>, InputError> {
        let mut text = self.string()?;
        loop {
            let end = self.offset;
            self.skip_comments()?;
            if !self.rest().starts_with('+') {
                self.offset = end;
                return Ok(text);
            }
            self.take(1);
            self.skip_comments()?;
            if !self.rest().starts_with('"') {
                return Err(self.error_here("expected text in double quotes after `+`"));
            }
            text.to_mut().push_str(&self.string()?);
        }
    }

    /// The only escapes are `\"` and a backslash that ends a line. `\\` stays two backslashes.
    fn string(&mut self) -> Result<Cow<'a, str>, InputError> {
        let inner = &self.rest()[1..];
        let mut escaped = false;
        let closes = |c: char| {
            let closes = c == '"' && !escaped;
            escaped = c == '\\' && !escaped;
            closes
        };
        let inner = &inner
            [..inner.find(closes).ok_or_else(|| self.error_here("this quote is never closed"))?];
        self.take(inner.len() + 2);
        if !inner.contains('\\') {
            return Ok(inner.into());
        }
        let parts: Vec<_> =
            inner.split(r"\\").map(|part| part.replace("\\\"", "\"").replace("\\\n", "")).collect();
        Ok(parts.join(r"\\").into())
    }

    fn html(&mut self) -> Result<&'a str, InputError> {
        let mut depth = 0_isize;
        let end = self.rest().find(|c| {
            depth += isize::from(c == '<') - isize::from(c == '>');
            depth == 0
        });
        let end = end.ok_or_else(|| self.error_here("this `<` is never closed"))?;
        Ok(&self.take(end + 1)[1..end])
    }
}
