//! Numbers with a decimal point or a decimal comma, and perhaps with thousands separators.

use super::time::DateOrder;

/// Separators of thousands that are never a decimal mark.
const PLAIN_SEPARATORS: [char; 6] = [' ', '\'', '’', '\u{A0}', '\u{202F}', '\u{2009}'];

/// How a table writes numbers and dates, as far as its unambiguous cells show. It decides what an
/// ambiguous cell such as `1,234` means.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Notation {
    decimal_point: bool,
    decimal_comma: bool,
    thousands_point: bool,
    thousands_comma: bool,
    pub dates: DateOrder,
}

impl Notation {
    /// Learns from one cell.
    pub fn observe(&mut self, text: &str) {
        self.dates.observe(text);
        let text = text.strip_suffix('%').map_or(text, str::trim_end);
        if let Some(GroupedNumber { separator, decimal_mark, .. }) = GroupedNumber::new(text) {
            self.thousands_point |= separator == '.';
            self.thousands_comma |= separator == ',';
            self.decimal_point |= decimal_mark == Some('.');
            self.decimal_comma |= decimal_mark == Some(',');
        } else if text.contains(',') {
            self.decimal_comma |=
                !could_be_thousands(text, ',') && parse_decimal_comma(text).is_some();
        } else if !self.decimal_point && text.contains('.') {
            self.decimal_point = !could_be_thousands(text, '.') && text.parse::<f64>().is_ok();
        }
    }

    /// Whether any cell has shown what a point or a comma means.
    pub fn has_known_separators(self) -> bool {
        self.decimal_point || self.decimal_comma || self.thousands_point || self.thousands_comma
    }

    /// Whether the text is like `1,234`, and other numbers show that its mark separates thousands.
    pub fn shows_thousands(self, text: &str) -> bool {
        self.thousands_comma && !self.decimal_comma && could_be_thousands(text, ',')
            || self.thousands_point && !self.decimal_point && could_be_thousands(text, '.')
    }

    /// A finite number, or why the text is not one.
    pub fn parse(self, text: &str) -> Result<f64, String> {
        if self.shows_thousands(text) {
            return self.parse(&text.replace([',', '.'], ""));
        }
        let is_ambiguous = if text.contains(',') {
            let is_decimal = (self.decimal_comma || self.thousands_point)
                && !self.decimal_point
                && !self.thousands_comma;
            !is_decimal && could_be_thousands(text, ',')
        } else {
            (self.decimal_comma || self.thousands_point) && could_be_thousands(text, '.')
        };
        if is_ambiguous {
            let (thousands, decimal) = (text.replace([',', '.'], ""), text.replace(',', "."));
            return Err(format!("`{text}` is ambiguous: write {thousands} or {decimal}0"));
        }
        match parse_any_notation(text) {
            Some(number) if f64::is_finite(number) => Ok(number),
            Some(_) => Err(format!("`{text}` is not a finite number")),
            None if text.is_empty() => Err("a number is missing".into()),
            None if text.starts_with('=') => {
                Err(format!("`{text}` is a formula with no value: save it from a spreadsheet"))
            }
            None if has_separators(text) => {
                Err(format!("`{text}` has irregular thousands separators: remove them"))
            }
            None => Err(format!("`{text}` is not a number")),
        }
    }
}

/// A number whose thousands separators can mean nothing else, such as `1,250.5` or `1 250`.
struct GroupedNumber {
    value: f64,
    separator: char,
    decimal_mark: Option<char>,
}

impl GroupedNumber {
    fn new(text: &str) -> Option<Self> {
        let is_digits = |part: &str| !part.is_empty() && part.bytes().all(|it| it.is_ascii_digit());
        let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
        let head = unsigned.bytes().take(4).take_while(u8::is_ascii_digit).count();
        let separator = unsigned[head..].chars().next()?;
        let is_plain = PLAIN_SEPARATORS.contains(&separator);
        if !(1..=3).contains(&head)
            || unsigned.starts_with('0')
            || !(is_plain || matches!(separator, ',' | '.'))
        {
            return None;
        }
        let decimal_mark =
            ['.', ','].into_iter().find(|&mark| mark != separator && unsigned.contains(mark));
        let (whole, fraction) =
            decimal_mark.and_then(|mark| unsigned.split_once(mark)).unwrap_or((unsigned, "0"));
        let groups = || whole.split(separator).skip(1);
        let is_regular = is_digits(fraction) && groups().all(|it| it.len() == 3 && is_digits(it));
        let is_certain = || is_plain || decimal_mark.is_some() || groups().count() > 1;
        // An IP address such as 10.100.200.250 is the name of a router, not a number.
        if !is_regular || !is_certain() || text.parse::<std::net::Ipv4Addr>().is_ok() {
            return None;
        }
        let sign = &text[..text.len() - unsigned.len()];
        let value = format!("{sign}{}.{fraction}", whole.replace(separator, "")).parse().ok()?;
        Some(Self { value, separator, decimal_mark })
    }
}

/// The number, with a lone comma or point taken for the decimal mark.
pub(super) fn parse_any_notation(text: &str) -> Option<f64> {
    let plain = text.parse().ok().or_else(|| parse_decimal_comma(text));
    plain.or_else(|| GroupedNumber::new(text).map(|grouped| grouped.value))
}

/// Parses a number with a decimal comma, such as `2,5`.
pub(super) fn parse_decimal_comma(text: &str) -> Option<f64> {
    let (whole, fraction) = text.split_once(',')?;
    fraction
        .starts_with(|c: char| c.is_ascii_digit())
        .then(|| format!("{whole}.{fraction}").parse().ok())?
}

/// Whether the text has the form of `1,234`.
pub(crate) fn could_be_thousands(text: &str, mark: char) -> bool {
    let digits = |part: &str| part.bytes().all(|byte| byte.is_ascii_digit());
    text.trim_start_matches(['+', '-']).split_once(mark).is_some_and(|(head, tail)| {
        (1..=3).contains(&head.len())
            && !head.starts_with('0')
            && tail.len() == 3
            && digits(head)
            && digits(tail)
    })
}

fn has_separators(text: &str) -> bool {
    let is_separator = |mark: char| matches!(mark, ',' | '.') || PLAIN_SEPARATORS.contains(&mark);
    let groups = || text.trim_start_matches(['+', '-']).split(is_separator);
    groups().skip(1).any(|group| group.len() == 3)
        && groups().all(|group| group.parse::<u64>().is_ok())
}
