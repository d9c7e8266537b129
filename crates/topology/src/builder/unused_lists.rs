//! Collects unused keys by category, so that a file with many of them gets one warning for each
//! category.

use std::collections::HashSet;

use super::Builder;

const MOST_LISTED: usize = 24;

/// A category of unused keys: what its warning calls them, and what the user can do.
#[derive(PartialEq)]
pub(crate) struct UnusedCategory {
    things: &'static str,
    remedy: &'static str,
}

impl UnusedCategory {
    pub const UNKNOWN: &Self = &Self {
        things: "keys",
        remedy: "if one affects the result, give it a name from the manual's page on networks, \
                 or state it in the scenario",
    };
    pub const RISK_GROUPS: &Self = &Self {
        things: "shared-risk groups (SRLG)",
        remedy: "protection and failures ignore them, so a backup may share a group with its \
                 working path; name them in an attribute `srlg` of each link, or state them as \
                 `groups` under [failures]",
    };
    pub const FIBRES: &Self = &Self {
        things: "fibre types and parameters",
        remedy: "the SNR is that of the fibre under [physical], so set its parameters there or in \
                 the `spans` of a TOML network, or give GNPy's library as `physical.equipment`",
    };
    pub const EQUIPMENT: &Self = &Self {
        things: "settings of amplifiers, ROADMs and transceivers",
        remedy: "the SNR takes its power and noise figure from [physical], and may be several dB too \
                 high; for a GNPy network in JSON, give its library as `physical.equipment`",
    };
    pub const SIMULATION: &Self = &Self {
        things: "settings of traffic or of a simulation",
        remedy: "state in the scenario those that you need",
    };
    pub const SHEETS: &Self =
        &Self { things: "sheets", remedy: "a network is read from its sheets of links and nodes" };
}

/// The unused keys of one category that the file has.
pub(super) struct UnusedList {
    category: &'static UnusedCategory,
    /// The file and line of the first name.
    place: String,
    names: Vec<String>,
    seen: HashSet<String>,
}

impl Builder<'_> {
    /// Adds the key `name`, found at `offset`, to the warning for its category.
    pub fn list_unused(&mut self, category: &'static UnusedCategory, name: &str, offset: usize) {
        let source = self.source;
        self.list_unused_at(category, name, || source.place(offset).to_string());
    }

    /// As [`Self::list_unused`], for a place in another sheet.
    pub fn list_unused_at(
        &mut self,
        category: &'static UnusedCategory,
        name: &str,
        place: impl FnOnce() -> String,
    ) {
        let at =
            self.unused_lists.iter().position(|it| it.category == category).unwrap_or_else(|| {
                let (names, seen) = Default::default();
                self.unused_lists.push(UnusedList { category, place: place(), names, seen });
                self.unused_lists.len() - 1
            });
        let name: String = name.chars().take(100).collect();
        if self.unused_lists[at].seen.insert(name.clone()) {
            self.unused_lists[at].names.push(name);
        }
    }

    /// Gives the warning for each category. Call it after all other warnings, because a key that
    /// one of them explains is not listed as unknown.
    pub(super) fn warn_of_unused_lists(&mut self) {
        let earlier = self.warnings.iter().flat_map(|text| text.split('`').skip(1).step_by(2));
        let explained: HashSet<_> = earlier.map(str::to_owned).collect();
        for UnusedList { category, place, mut names, .. } in std::mem::take(&mut self.unused_lists)
        {
            names.retain(|name| category != UnusedCategory::UNKNOWN || !explained.contains(name));
            if names.is_empty() {
                continue;
            }
            let more = match names.len().saturating_sub(MOST_LISTED) {
                0 => String::new(),
                more => format!(" and {more} more"),
            };
            names.truncate(MOST_LISTED);
            let (UnusedCategory { things, remedy }, names) = (category, names.join("`, `"));
            self.extend_warnings([format!(
                "{place}: these {things} are not used: `{names}`{more}; {remedy}"
            )]);
        }
    }
}
