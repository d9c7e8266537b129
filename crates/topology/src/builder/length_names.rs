//! Recognises the attribute names that mean a length, and ranks them.

use super::LengthUnit;

/// The usual names, in order of preference. `len` is last, because in Graphviz it is a length in
/// the drawing.
const USUAL: [&str; 9] =
    ["km", "lengthkm", "distancekm", "distkm", "length", "distance", "dist", "weight", "len"];
/// The index in `USUAL` of the first name that may mean something other than a length.
const FIRST_VAGUE: usize = 7;
const PREFIXES: [&str; 6] = ["link", "edge", "fibre", "fiber", "span", ""];
const STEMS: [&str; 6] = ["length", "distance", "dist", "len", "weight", ""];
/// Numeric link attributes that are never suggested as the length, though the user may choose them.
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
pub(crate) fn normalized_chars(name: &str) -> impl Iterator<Item = char> {
    name.chars().filter(|c| c.is_alphanumeric()).map(|c| c.to_ascii_lowercase())
}

/// Whether this is one of the names that give a length unless the user chooses another.
pub(crate) fn is_length_name(name: &str) -> bool {
    LengthName::recognised(&normalized_chars(name).collect::<String>()).is_some()
}

/// Whether a numeric attribute is worth suggesting as the length.
pub(super) fn is_offered(name: &str) -> bool {
    !NOT_OFFERED.iter().any(|known| normalized_chars(name).eq(known.chars()))
}

/// What an attribute's name says: how likely it is to be the length, and in which unit.
#[derive(Clone, Copy)]
pub(super) struct LengthName {
    /// Lower is better.
    pub rank: usize,
    pub unit: Option<LengthUnit>,
}

impl LengthName {
    /// Recognises a name such as `km` or `linkLengthInMiles`. `plain` is the name's
    /// [`normalized_chars`].
    pub fn recognised(plain: &str) -> Option<Self> {
        let usual = USUAL.iter().position(|&usual| usual == plain).map(|place| 2 * place);
        let rank = usual.unwrap_or(2 * FIRST_VAGUE - 1);
        let unprefixed = PREFIXES.iter().find_map(|prefix| plain.strip_prefix(prefix))?;
        let (stem, rest) = STEMS.iter().find_map(|&it| Some((it, unprefixed.strip_prefix(it)?)))?;
        let unit = LengthUnit::named(rest.strip_prefix("in").unwrap_or(rest));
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
        let known = Self::recognised(&normalized_chars(name).collect::<String>());
        Self { rank: 0, unit: known.and_then(|it| it.unit).or_else(|| LengthUnit::in_name(name)) }
    }

    /// Whether the name may mean something other than a length, as `weight` may.
    pub fn is_vague(self) -> bool {
        self.rank >= 2 * FIRST_VAGUE
    }
}
