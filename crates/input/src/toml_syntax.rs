//! Parses TOML, and adds advice to the errors for common mistakes.

use toml::Spanned;
use toml::de::DeTable;
use toml_parser::lexer::TokenKind;

use crate::{InputError, Source};

const MAX_DEPTH: usize = 64;
/// The largest TOML file. The parser builds the whole tree, which takes many times the memory of
/// the text.
const MAX_MIB: usize = 32;

pub(crate) fn parse(source: &Source) -> Result<Spanned<DeTable<'_>>, InputError> {
    if source.text().len() > MAX_MIB << 20 {
        return Err(source.error(format!("it is over the limit of {MAX_MIB} MiB for TOML")));
    }
    check_depth(source)?;
    DeTable::parse(source.text()).map_err(|error| explain(source, &error))
}

/// Refuses deep nesting. The parser limits brackets and dotted keys separately, so together they
/// could nest thousands of levels deep.
fn check_depth(source: &Source) -> Result<(), InputError> {
    let mut open = Vec::new();
    let mut depth = 0;
    let mut awaits_value = false;
    for token in toml_parser::Source::new(source.text()).lex() {
        match token.kind() {
            TokenKind::Dot => depth += 1,
            TokenKind::LeftSquareBracket | TokenKind::LeftCurlyBracket => {
                depth += 1;
                open.push(depth);
            }
            TokenKind::RightSquareBracket | TokenKind::RightCurlyBracket => {
                depth = open.pop().unwrap_or(1) - 1
            }
            TokenKind::Comma | TokenKind::Newline if !awaits_value => {
                depth = open.last().copied().unwrap_or(0)
            }
            _ => {}
        }
        if !matches!(token.kind(), TokenKind::Whitespace | TokenKind::Newline | TokenKind::Comment)
        {
            awaits_value = matches!(token.kind(), TokenKind::Dot | TokenKind::Equals);
        }
        if depth > MAX_DEPTH {
            let span = token.span().start()..token.span().end();
            return Err(
                source.error_at(span, format!("nesting is over the limit of {MAX_DEPTH} levels"))
            );
        }
    }
    Ok(())
}

fn explain(source: &Source, error: &toml::de::Error) -> InputError {
    let cause = error.message();
    let Some(span) = error.span() else {
        return source.error(cause);
    };
    let text = source.text();
    let (before, after) = text.split_at(text.floor_char_boundary(span.start));
    let before = before.rsplit('\n').next().unwrap_or_default();
    let after = after.split('\n').next().unwrap_or_default();
    let located = source.error_at(span, cause);
    match advice(cause, before, after) {
        Some(help) => located.with_help(help),
        None => located,
    }
}

/// `before` and `after` are the parts of the line on each side of the error.
fn advice(cause: &str, before: &str, after: &str) -> Option<&'static str> {
    let line = format!("{before}{after}");
    if before.contains('\\') && (cause.contains("escape") || cause.contains("unicode")) {
        Some(
            r"in double quotes a backslash starts an escape: write a path as 'C:\nets\a.dot' or with /",
        )
    } else if line.contains(['“', '”', '„', '‘', '’']) {
        Some("replace the curly quotes with straight ones: \"")
    } else if has_decimal_comma(&line) {
        Some("write numbers with a decimal point and no thousands separator, as in 1200.5")
    } else if line.contains('\u{A0}') {
        Some("replace the no-break spaces on this line with plain ones")
    } else {
        None
    }
}

/// Looks for `= 12,5`; in an array such as `[12,5]` the comma is a separator.
fn has_decimal_comma(line: &str) -> bool {
    line.split('=').skip(1).filter_map(|value| value.split_once(',')).any(|(whole, fraction)| {
        whole.trim_start().parse::<i64>().is_ok()
            && fraction.starts_with(|c: char| c.is_ascii_digit())
    })
}
