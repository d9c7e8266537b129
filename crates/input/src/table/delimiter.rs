//! Tells which delimiter a table uses.

use super::Delimiter;
use super::number::{parse_any_notation, parse_decimal_comma};
use super::split::is_comment;

const SAMPLE_LINES: usize = 200;
const SAMPLE_LINE_LENGTH: usize = 4096;

/// The delimiter, and the offset at which the rows start.
pub(super) fn detect(text: &str) -> (Delimiter, usize) {
    // Excel states the delimiter in a first line such as `sep=;`.
    if let [b's', b'e', b'p', b'=', stated @ (b',' | b';' | b'\t'), b'\n', ..] = text.as_bytes() {
        return (Delimiter::Byte(*stated), "sep=,\n".len());
    }
    let lines = sample(text);
    let count = |byte| lines.iter().filter(|line| separates(byte, line)).count();
    // In a tie the later delimiter wins: commas also occur in numbers and names, tabs hardly ever.
    let best = [b',', b';', b'\t'].into_iter().max_by_key(|&byte| count(byte)).unwrap_or(b',');
    // A title or a footnote must not decide, so the delimiter must be in most lines, or in both of
    // the last two.
    let used = 2 * count(best) > lines.len()
        || lines.iter().rev().take(2).all(|line| separates(best, line));
    let blanks = !used || (best == b'\t' && tabs_only_align(&lines));
    (if blanks { Delimiter::Blanks } else { Delimiter::Byte(best) }, 0)
}

/// The first lines, without comments and with each quoted text reduced to its opening quote.
fn sample(text: &str) -> Vec<String> {
    let mut lines = Vec::new();
    let mut quoted = false;
    for line in text.lines() {
        let mut bare = String::new();
        let (mut previous, mut just_closed) = (' ', false);
        for (offset, character) in line.char_indices() {
            let opens = character == '"' && (just_closed || " \t,;".contains(previous));
            just_closed = quoted && character == '"';
            if quoted {
                quoted = !just_closed;
            } else if matches!(character, '#' | '%' | '/') && is_comment(line, offset) {
                break;
            } else {
                quoted = opens;
                bare.extend((bare.len() < SAMPLE_LINE_LENGTH).then_some(character));
            }
            previous = character;
        }
        if !bare.trim().is_empty() {
            lines.push(bare);
        }
        if lines.len() == SAMPLE_LINES {
            break;
        }
    }
    lines
}

/// Whether `byte` seems to separate the cells of this line.
fn separates(byte: u8, line: &str) -> bool {
    let line = line.trim();
    match byte {
        b'\t' => line.contains('\t') && !line.contains(",\t") && !line.contains(";\t"),
        b',' => {
            // A first word such as `1,200,350` is more likely a row than a number.
            let decimal = |(index, word): (usize, &str)| {
                let parse = if index == 0 { parse_decimal_comma } else { parse_any_notation };
                !word.contains(',') || parse(word).is_some()
            };
            let blank_separated =
                line.contains([' ', '\t']) && line.split_whitespace().enumerate().all(decimal);
            line.contains(',') && !blank_separated
        }
        _ => line.contains(char::from(byte)),
    }
}

/// Whether tabs only align columns that blanks separate: all lines have the same number of words,
/// but not the same number of tabs.
fn tabs_only_align(lines: &[String]) -> bool {
    let tabbed = || lines.iter().filter(|line| separates(b'\t', line));
    let varies =
        |count: fn(&String) -> usize| tabbed().map(count).min() != tabbed().map(count).max();
    // A leading tab is the empty corner of a matrix, whose gaps are cells.
    tabbed().next().is_some_and(|line| !line.starts_with('\t'))
        && varies(|line| line.matches('\t').count())
        && !varies(|line| line.split_whitespace().count())
        && (tabbed().any(|line| line.trim().contains("\t\t"))
            || tabbed().any(|line| !line.contains(' ')))
}
