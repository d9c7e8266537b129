//! Units of length, in the names of attributes and after numbers.

use super::normalized_chars;

/// A unit of length.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum LengthUnit {
    Km,
    Metre,
    Mile,
}

impl LengthUnit {
    /// The unit that the whole of `text` names.
    pub fn named(text: &str) -> Option<Self> {
        match normalized_chars(text).take(12).collect::<String>().as_str() {
            "km" | "kms" | "kilometre" | "kilometres" | "kilometer" | "kilometers" => {
                Some(Self::Km)
            }
            "m" | "metre" | "metres" | "meter" | "meters" => Some(Self::Metre),
            "mi" | "mile" | "miles" => Some(Self::Mile),
            _ => None,
        }
    }

    /// The unit among the words of a name such as `span (m)`, `span_m` or `spanInMiles`.
    pub fn in_name(name: &str) -> Option<Self> {
        words(name).iter().rev().find_map(|word| Self::named(word))
    }

    /// A value such as `80 km` without its unit, and that unit. Other text is left whole.
    pub fn split(text: &str) -> (&str, Option<Self>) {
        let text = text.trim();
        let number = text.trim_end_matches(char::is_alphabetic);
        let is_numeric = number.trim_end().ends_with(|c: char| c.is_ascii_digit() || c == '.');
        // A capital M means mega, not metres.
        match Some(&text[number.len()..]).filter(|&unit| is_numeric && unit != "M") {
            Some(unit) if Self::named(unit).is_some() => (number.trim_end(), Self::named(unit)),
            _ => (text, None),
        }
    }

    pub fn to_km(self, value: f64) -> f64 {
        match self {
            Self::Km => value,
            Self::Metre => value / 1000.0,
            Self::Mile => value * 1.609_344,
        }
    }
}

/// A name's words in lower case, separated by punctuation or by a capital after a small letter.
pub(crate) fn words(name: &str) -> Vec<String> {
    let (mut spaced, mut after_small) = (String::new(), false);
    for character in name.chars() {
        spaced.extend((after_small && character.is_uppercase()).then_some(' '));
        spaced.push(if character.is_alphanumeric() { character.to_ascii_lowercase() } else { ' ' });
        after_small = character.is_lowercase();
    }
    spaced.split_whitespace().map(str::to_owned).collect()
}
