//! Reports the keys that no reader uses. A key on a known [topic](super::topics) gets a warning
//! with advice, a [harmless](super::harmless) one is ignored, and any other is listed as unknown.

use super::harmless::is_harmless;
use super::topics::{
    FIBRE_PARAMETERS, FIBRE_TYPES, LENGTH_REMEDY, Owner, RISK_GROUPS, TOPICS, Topic,
};
use super::units::words;
use super::{Builder, LengthUnit, UnusedCategory, is_length_name};

/// The most keys that get a warning of their own. Further keys are listed together in one.
const MOST_NAMED: usize = 12;

/// An unused key that gets a warning of its own.
pub(super) struct UnusedKey {
    name: String,
    remedy: &'static str,
    /// The offsets at which the key occurs, in the form that [`Builder::warn`] takes.
    cases: Vec<(usize, ())>,
}

/// The words of a name, and then the whole name without any digits at its end.
fn words_and_whole(name: &str) -> Vec<String> {
    let mut words = words(name);
    // `srlg2` is a second column of the same kind.
    words.push(words.concat().trim_end_matches(|c: char| c.is_ascii_digit()).to_owned());
    words
}

fn has_word(words: &[String], known: &str) -> bool {
    known.split(' ').any(|known| words.iter().any(|word| word == known))
}

impl Builder<'_> {
    /// Stands for the value of a key that holds other keys.
    pub const NESTED: &'static str = "…";

    /// Reports a key that no reader uses, unless it is harmless. Returns whether it is on a known
    /// topic.
    pub fn report_unused(&mut self, owner: Owner, name: &str, text: &str, offset: usize) -> bool {
        let mut words = words_and_whole(name);
        // `label="80 km"` is a length, whatever its name.
        words.extend(LengthUnit::split(text).1.map(|_| "length".to_owned()));
        let has_word = |known| has_word(&words, known);
        let value = text.trim().strip_suffix(".0").unwrap_or(text.trim());
        let is_blank = matches!(value, "" | "[]" | "{}" | "_networkx_list_start");
        let is_about = |topic: &&Topic| topic.owners.contains(&owner) && has_word(topic.words);
        if let Some(topic) = TOPICS.iter().find(is_about) {
            if topic.remedy == LENGTH_REMEDY && self.lengths.is_requested() {
                return false;
            }
            let is_assumed = topic.assumed.split(' ').any(|it| it.eq_ignore_ascii_case(value));
            if !is_assumed && !is_blank {
                self.warn_unused(name, topic.remedy, offset);
            }
            return true;
        }
        let is_link = owner == Owner::Link;
        if is_blank || is_harmless(owner, name) || (is_link && is_length_name(name)) {
            return false;
        }
        if has_word(RISK_GROUPS) {
            let value = value.split_whitespace().take(20).collect::<Vec<_>>().join(" ");
            let group = if value == Self::NESTED { name } else { &format!("{name} {value}") };
            self.list_unused(UnusedCategory::RISK_GROUPS, group, offset);
        } else if is_link && has_word(FIBRE_TYPES) {
            self.report_fibre_type(value, offset);
        } else if is_link && has_word(FIBRE_PARAMETERS) {
            self.list_unused(UnusedCategory::FIBRES, name, offset);
        } else {
            self.list_unused(UnusedCategory::UNKNOWN, name, offset);
            return false;
        }
        true
    }

    /// Whether [`Self::report_unused`] lists a link's key among the risk groups or the fibres.
    pub fn has_unused_category(name: &str) -> bool {
        let words = words_and_whole(name);
        [RISK_GROUPS, FIBRE_TYPES, FIBRE_PARAMETERS].iter().any(|known| has_word(&words, known))
    }

    /// Reports a fibre type as unused, unless it is standard single-mode fibre, which scenarios
    /// assume.
    pub fn report_fibre_type(&mut self, name: &str, offset: usize) {
        if !["", "ssmf", "smf"].iter().any(|usual| name.eq_ignore_ascii_case(usual)) {
            self.list_unused(UnusedCategory::FIBRES, name, offset);
        }
    }

    /// Warns that what the file says under `name` is not used.
    pub fn warn_unused(&mut self, name: &str, remedy: &'static str, offset: usize) {
        let name: String = name.chars().take(100).collect();
        if let Some(known) = self.unused.iter_mut().find(|it| it.name == name) {
            known.cases.push((offset, ()));
        } else if self.unused.len() < MOST_NAMED {
            self.unused.push(UnusedKey { name, remedy, cases: vec![(offset, ())] });
        } else {
            self.list_unused(UnusedCategory::UNKNOWN, &name, offset);
        }
    }

    /// Warns if the capacities of links differ, in a format that requires a capacity in a unit
    /// other than slots. Equal capacities need no warning, because the scenario gives all links
    /// equal `slots`.
    pub fn check_equal_capacity(&mut self, name: &str, value: f64, offset: usize) {
        if !value.is_nan() && *self.first_capacity.get_or_insert(value) != value {
            let remedy =
                "it differs between links, so export the network and give each its `slots`";
            self.warn_unused(name, remedy, offset);
        }
    }

    /// As [`Self::warn_unused`], but without counting repeats. This suits a column of a table.
    pub fn warn_unused_column(&mut self, name: &str, remedy: &'static str, offset: usize) {
        if !self.unused.iter().any(|it| it.name == name) {
            self.warn_unused(name, remedy, offset);
        }
    }

    pub(super) fn warn_of_unused(&mut self) {
        for UnusedKey { name, remedy, cases } in std::mem::take(&mut self.unused) {
            self.warn(&cases, |_, ()| format!("`{name}` is not used; {remedy}"));
        }
    }
}
