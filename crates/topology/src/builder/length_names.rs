//! Which names of attributes mean a length, and how surely.

use super::Unit;

/// Best first. In Graphviz `len` is a length on paper, so even `weight` is likelier.
const USUAL: [&str; 9] =
    ["km", "lengthkm", "distancekm", "distkm", "length", "distance", "dist", "weight", "len"];
/// The place in `USUAL` of the first name that need not be a length at all.
const VAGUE: usize = 7;
const OWNERS: [&str; 6] = ["link", "edge", "fibre", "fiber", "span", ""];
const STEMS: [&str; 6] = ["length", "distance", "dist", "len", "weight", ""];
/// Numbers that formats put on links and that are not offered as lengths, though they can be chosen.
const NOT_OFFERED: [&str; 19] = [
    "id",
    "key",
    "source",
    "target",
    "from",
    "to",
    "src",
    "dst",
    "label",
    "x",
    "y",
    "linklabel",
    "linknote",
    "linkspeed",
    "linkspeedraw",
    "routingcost",
    "setupcost",
    "numberofcores",
    "numberofmodes",
];

/// A name without its letter case and punctuation, so that `Length (km)` is `length_km`.
pub(crate) fn letters(name: &str) -> impl Iterator<Item = char> {
    name.chars().filter(|c| c.is_alphanumeric()).map(|c| c.to_ascii_lowercase())
}

/// Whether this is one of the names that give a length unless the user chooses another.
pub(crate) fn is_length_name(name: &str) -> bool {
    LengthName::recognised(&letters(name).collect::<String>()).is_some()
}

/// Whether a numeric attribute is worth suggesting as the length.
pub(super) fn is_offered(name: &str) -> bool {
    !NOT_OFFERED.iter().any(|known| letters(name).eq(known.chars()))
}

#[derive(Clone, Copy)]
pub(super) struct LengthName {
    /// Lower is better.
    pub rank: usize,
    pub unit: Option<Unit>,
}

impl LengthName {
    /// `plain` is a name's [`letters`].
    pub fn recognised(plain: &str) -> Option<Self> {
        let usual = USUAL.iter().position(|&usual| usual == plain).map(|place| 2 * place);
        let rank = usual.unwrap_or(2 * VAGUE - 1);
        let owned = OWNERS.iter().find_map(|owner| plain.strip_prefix(owner))?;
        let (stem, rest) = STEMS.iter().find_map(|&it| Some((it, owned.strip_prefix(it)?)))?;
        let unit = Unit::named(rest.strip_prefix("in").unwrap_or(rest));
        let is_length = match (stem, unit) {
            // A lone `m` could be anything.
            ("", Some(_)) => plain != "m",
            (_, Some(_)) => true,
            ("length" | "distance", None) => rest.is_empty(),
            _ => usual.is_some(),
        };
        is_length.then_some(Self { rank, unit })
    }

    /// A name that the user chose.
    pub fn requested(name: &str) -> Self {
        let known = Self::recognised(&letters(name).collect::<String>());
        Self { rank: 0, unit: known.and_then(|it| it.unit).or_else(|| Unit::in_name(name)) }
    }

    pub fn is_vague(self) -> bool {
        self.rank >= 2 * VAGUE
    }
}
