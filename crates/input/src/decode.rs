//! Bytes to text, in the encodings that editors and spreadsheets save.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::InputError;
use crate::error::line_of;

/// The number of bytes at the start of a file that are searched for signs of its encoding.
const SAMPLE_BYTES: usize = 1024;

/// The text, and a warning if its encoding had to be assumed.
pub(crate) fn decode(file: &str, bytes: Vec<u8>) -> Result<(String, Option<String>), InputError> {
    let sample = &bytes[..bytes.len().min(SAMPLE_BYTES)];
    if let Some((kind, remedy)) = unsupported_format(sample) {
        return Err(InputError::new(file, format!("this is {kind}")).with_help(remedy));
    }
    let known = Encoding::for_bom(sample)
        .map(|(encoding, _)| encoding)
        .or_else(|| utf16_without_bom(sample))
        .or_else(|| declared_in_xml(sample));
    let (text, warning) = match known {
        Some(encoding) => (decode_strictly(file, &bytes, encoding)?, None),
        None => utf8_or_windows(file, bytes),
    };
    if text.contains('\0') {
        return Err(InputError::new(file, "this is a binary file, not text"));
    }
    Ok((text, warning))
}

/// What the file is and what to do about it, if its first bytes show a format that is not read.
fn unsupported_format(sample: &[u8]) -> Option<(&'static str, &'static str)> {
    match sample {
        [0x1F, 0x8B, ..] => Some(("a gzip file, not text", "unpack it first")),
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => {
            Some(("UTF-32 text, which is not supported", "save it as UTF-8"))
        }
        _ => None,
    }
}

/// Detects UTF-16 without a byte-order mark: its digits and punctuation have a zero in every second
/// byte.
fn utf16_without_bom(sample: &[u8]) -> Option<&'static Encoding> {
    let zeros = |from| sample.iter().skip(from).step_by(2).filter(|&&b| b == 0).count();
    let (even, odd) = (zeros(0), zeros(1));
    let zeros_alternate = even.max(odd) > sample.len() / 8 + 4 * even.min(odd);
    zeros_alternate.then_some(if odd > even { UTF_16LE } else { UTF_16BE })
}

fn declared_in_xml(sample: &[u8]) -> Option<&'static Encoding> {
    let sample = String::from_utf8_lossy(sample);
    let (declaration, _) = sample.trim_start().strip_prefix("<?xml")?.split_once("?>")?;
    let label = declaration.split_once("encoding")?.1.split(['"', '\'']).nth(1)?;
    // The declaration was readable as ASCII, so the file is not UTF-16, whatever it declares.
    Encoding::for_label(label.as_bytes()).filter(|&e| e.is_ascii_compatible() && e != UTF_8)
}

fn decode_strictly(
    file: &str,
    bytes: &[u8],
    encoding: &'static Encoding,
) -> Result<String, InputError> {
    let (text, damaged) = encoding.decode_with_bom_removal(bytes);
    if damaged {
        let line = last_line(text.split(char::REPLACEMENT_CHARACTER).next().unwrap_or_default());
        let cause = format!("the file starts as {} text, but this line is not", encoding.name());
        return Err(
            InputError::new(format!("{file}:{line}"), cause).with_help("save it again as UTF-8")
        );
    }
    Ok(text.into_owned())
}

fn utf8_or_windows(file: &str, bytes: Vec<u8>) -> (String, Option<String>) {
    match String::from_utf8(bytes) {
        Ok(text) => (text, None),
        Err(error) => {
            let (bytes, valid) = (error.as_bytes(), error.utf8_error().valid_up_to());
            let line = last_line(&String::from_utf8_lossy(&bytes[..valid]));
            let chunks = || bytes.utf8_chunks();
            let accents =
                chunks().flat_map(|it| it.valid().chars()).filter(|c| !c.is_ascii()).count();
            let windows = |bytes| WINDOWS_1252.decode_without_bom_handling(bytes).0;
            // Windows-1252 text is seldom valid UTF-8 by chance. So if most accented letters are
            // valid, the file is UTF-8 with some other text pasted in.
            let (text, what) = if accents > chunks().map(|it| it.invalid().len()).sum() {
                let pieces = chunks().flat_map(|it| [it.valid().into(), windows(it.invalid())]);
                (pieces.collect(), "such bytes were")
            } else {
                (windows(bytes).into_owned(), "the file was")
            };
            let warning = format!(
                "{file}:{line}: not UTF-8, so {what} read as Windows-1252; \
                 if names look wrong, save it as UTF-8"
            );
            (text, Some(warning))
        }
    }
}

fn last_line(text: &str) -> usize {
    line_of(&normalize(text.to_owned()), usize::MAX)
}

/// Removes a byte-order mark and ends every line with a line feed alone.
pub(crate) fn normalize(mut text: String) -> String {
    let marks = text.len() - text.trim_start_matches('\u{FEFF}').len();
    text.drain(..marks);
    if text.contains('\r') {
        text = text.replace("\r\n", "\n").replace('\r', "\n");
    }
    text
}
