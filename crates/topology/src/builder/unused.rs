//! Accounts for what no reader uses. A key on a known [topic](super::topics) gets its remedy, a
//! [harmless](super::harmless) one is dropped, and any other is listed as unknown.

use super::harmless::is_harmless;
use super::topics::{
    FIBRE_PARAMETERS, FIBRE_TYPES, LENGTH_REMEDY, Owner, RISK_GROUPS, TOPICS, Topic,
};
use super::units::words;
use super::{Builder, Listing, Unit, is_length_name};

/// More would bury the other warnings, so the rest are listed in one.
const MOST_NAMED: usize = 12;

pub(super) struct Unused {
    name: String,
    remedy: &'static str,
    cases: Vec<(usize, ())>,
}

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

    /// Takes note of a key that no reader uses. Returns whether it is on a known topic.
    pub fn pass_over(&mut self, owner: Owner, name: &str, text: &str, offset: usize) -> bool {
        let mut words = words_and_whole(name);
        // `label="80 km"` is a length, whatever its name.
        words.extend(Unit::split(text).1.map(|_| "length".to_owned()));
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
                self.unused(name, topic.remedy, offset);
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
            self.list_unused(Listing::RISK_GROUPS, group, offset);
        } else if is_link && has_word(FIBRE_TYPES) {
            self.fibre_type(value, offset);
        } else if is_link && has_word(FIBRE_PARAMETERS) {
            self.list_unused(Listing::FIBRES, name, offset);
        } else {
            self.list_unused(Listing::UNKNOWN, name, offset);
            return false;
        }
        true
    }

    /// Whether [`Self::pass_over`] lists a link's key among the risk groups or the fibres.
    pub fn is_listed_by_kind(name: &str) -> bool {
        let words = words_and_whole(name);
        [RISK_GROUPS, FIBRE_TYPES, FIBRE_PARAMETERS].iter().any(|known| has_word(&words, known))
    }

    /// Standard single-mode fibre is what a scenario describes unless it says otherwise.
    pub fn fibre_type(&mut self, name: &str, offset: usize) {
        if !["", "ssmf", "smf"].iter().any(|usual| name.eq_ignore_ascii_case(usual)) {
            self.list_unused(Listing::FIBRES, name, offset);
        }
    }

    /// Warns that what the file says under `name` is not used.
    pub fn unused(&mut self, name: &str, remedy: &'static str, offset: usize) {
        let name: String = name.chars().take(100).collect();
        if let Some(known) = self.unused.iter_mut().find(|it| it.name == name) {
            known.cases.push((offset, ()));
        } else if self.unused.len() < MOST_NAMED {
            self.unused.push(Unused { name, remedy, cases: vec![(offset, ())] });
        } else {
            self.list_unused(Listing::UNKNOWN, &name, offset);
        }
    }

    /// For formats in which every link must have a capacity, in a unit other than slots. It says
    /// more than the scenario's `slots` only if it differs between links.
    pub fn link_capacity(&mut self, name: &str, value: f64, offset: usize) {
        if !value.is_nan() && *self.first_capacity.get_or_insert(value) != value {
            let remedy =
                "it differs between links, so export the network and give each its `slots`";
            self.unused(name, remedy, offset);
        }
    }

    /// As [`Self::unused`], for a whole column.
    pub fn unused_once(&mut self, name: &str, remedy: &'static str, offset: usize) {
        if !self.unused.iter().any(|it| it.name == name) {
            self.unused(name, remedy, offset);
        }
    }

    pub(super) fn warn_of_unused(&mut self) {
        for Unused { name, remedy, cases } in std::mem::take(&mut self.unused) {
            self.warn(&cases, |_, ()| format!("`{name}` is not used; {remedy}"));
        }
    }
}
