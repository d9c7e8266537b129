//! Numbers with a decimal point or a decimal comma, and perhaps with thousands separators.

use super::time::DateOrder;

/// Separators of thousands that are never a decimal mark.
const PLAIN_SEPARATORS: [char; 6] = [' ', '\'', '’', '\u{A0}', '\u{202F}', '\u{2009}'];

/// The ways to write numbers and dates that a table has been seen to use beyond doubt.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Marks {
    point: bool,
    comma: bool,
    point_groups: bool,
    comma_groups: bool,
    pub dates: DateOrder,
}

impl Marks {
    pub fn observe(&mut self, text: &str) {
        self.dates.observe(text);
        let text = text.strip_suffix('%').map_or(text, str::trim_end);
        if let Some(Grouped { separator, decimal_mark, .. }) = Grouped::new(text) {
            self.point_groups |= separator == '.';
            self.comma_groups |= separator == ',';
            self.point |= decimal_mark == Some('.');
            self.comma |= decimal_mark == Some(',');
        } else if text.contains(',') {
            self.comma |= !could_be_thousands(text, ',') && with_decimal_point(text).is_some();
        } else if !self.point && text.contains('.') {
            self.point = !could_be_thousands(text, '.') && text.parse::<f64>().is_ok();
        }
    }

    pub fn are_known(self) -> bool {
        self.point || self.comma || self.point_groups || self.comma_groups
    }

    /// Whether the text is like `1,234`, and other numbers show that its mark separates thousands.
    pub fn shows_thousands(self, text: &str) -> bool {
        self.comma_groups && !self.comma && could_be_thousands(text, ',')
            || self.point_groups && !self.point && could_be_thousands(text, '.')
    }

    /// A finite number, or why the text is not one.
    pub fn parse(self, text: &str) -> Result<f64, String> {
        if self.shows_thousands(text) {
            return self.parse(&text.replace([',', '.'], ""));
        }
        let doubtful = if text.contains(',') {
            let is_decimal = (self.comma || self.point_groups) && !self.point && !self.comma_groups;
            !is_decimal && could_be_thousands(text, ',')
        } else {
            (self.comma || self.point_groups) && could_be_thousands(text, '.')
        };
        if doubtful {
            let (thousands, decimal) = (text.replace([',', '.'], ""), text.replace(',', "."));
            return Err(format!("`{text}` is ambiguous: write {thousands} or {decimal}0"));
        }
        match in_any_spelling(text) {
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
struct Grouped {
    value: f64,
    separator: char,
    decimal_mark: Option<char>,
}

impl Grouped {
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
        // Routers are named by their addresses.
        if !is_regular || !is_certain() || text.parse::<std::net::Ipv4Addr>().is_ok() {
            return None;
        }
        let sign = &text[..text.len() - unsigned.len()];
        let value = format!("{sign}{}.{fraction}", whole.replace(separator, "")).parse().ok()?;
        Some(Self { value, separator, decimal_mark })
    }
}

/// The number, with a lone comma or point taken for the decimal mark.
pub(super) fn in_any_spelling(text: &str) -> Option<f64> {
    let plain = text.parse().ok().or_else(|| with_decimal_point(text));
    plain.or_else(|| Grouped::new(text).map(|grouped| grouped.value))
}

pub(super) fn with_decimal_point(text: &str) -> Option<f64> {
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
