//! Warnings that each list many unused things of one kind, so that a rich file earns few.

use std::collections::HashSet;

use super::Builder;

const MOST_LISTED: usize = 24;

#[derive(PartialEq)]
pub(crate) struct Listing {
    things: &'static str,
    remedy: &'static str,
}

impl Listing {
    pub const UNKNOWN: &Self = &Self {
        things: "keys",
        remedy: "if one bears on the result, give it a name from the manual's page on networks, \
                 or state it in the scenario",
    };
    pub const RISK_GROUPS: &Self = &Self {
        things: "shared-risk groups (SRLG)",
        remedy: "protection and failures ignore them, so a backup may share a group with its \
                 working path; state them as `groups` under [failures]",
    };
    pub const FIBRES: &Self = &Self {
        things: "fibre types and parameters",
        remedy: "the SNR is that of the one fibre under [physical], so set its parameters there",
    };
    pub const EQUIPMENT: &Self = &Self {
        things: "settings of amplifiers, ROADMs and transceivers",
        remedy: "the SNR takes its power and noise figure from [physical], and nodes add no noise",
    };
    pub const SIMULATION: &Self = &Self {
        things: "settings of traffic or of a simulation",
        remedy: "state in the scenario those that you need",
    };
    pub const SHEETS: &Self =
        &Self { things: "sheets", remedy: "a network is read from its sheets of links and nodes" };
}

pub(super) struct Listed {
    listing: &'static Listing,
    /// Of the first name.
    place: String,
    names: Vec<String>,
    seen: HashSet<String>,
}

impl Builder<'_> {
    /// Adds to a listing what the file says at `offset`.
    pub fn list_unused(&mut self, listing: &'static Listing, name: &str, offset: usize) {
        let source = self.source;
        self.list_unused_at(listing, name, || source.place(offset).to_string());
    }

    /// As [`Self::list_unused`], for a place in another sheet.
    pub fn list_unused_at(
        &mut self,
        listing: &'static Listing,
        name: &str,
        place: impl FnOnce() -> String,
    ) {
        let at = self.listed.iter().position(|it| it.listing == listing).unwrap_or_else(|| {
            let (names, seen) = Default::default();
            self.listed.push(Listed { listing, place: place(), names, seen });
            self.listed.len() - 1
        });
        let name: String = name.chars().take(100).collect();
        if self.listed[at].seen.insert(name.clone()) {
            self.listed[at].names.push(name);
        }
    }

    /// Comes after the other warnings, since a key that one of them explains is not unknown.
    pub(super) fn warn_of_listed(&mut self) {
        let earlier = self.warnings.iter().flat_map(|text| text.split('`').skip(1).step_by(2));
        let explained: HashSet<_> = earlier.map(str::to_owned).collect();
        for Listed { listing, place, mut names, .. } in std::mem::take(&mut self.listed) {
            names.retain(|name| listing != Listing::UNKNOWN || !explained.contains(name));
            if names.is_empty() {
                continue;
            }
            let more = match names.len().saturating_sub(MOST_LISTED) {
                0 => String::new(),
                more => format!(" and {more} more"),
            };
            names.truncate(MOST_LISTED);
            let (Listing { things, remedy }, names) = (listing, names.join("`, `"));
            self.extend_warnings([format!(
                "{place}: these {things} are not used: `{names}`{more}; {remedy}"
            )]);
        }
    }
}
