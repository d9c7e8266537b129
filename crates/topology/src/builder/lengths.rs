//! Chooses the attribute that holds the length. One serves the whole file, because two
//! attributes need not have the same unit.

use std::collections::BTreeSet;

use eonsim_input::{InputError, Source};

use super::{Edge, MAX_KM, Span, bad_number};

/// Best first. In Graphviz `len` is a length on paper, so even `weight` is likelier.
const USUAL: [&str; 9] =
    ["km", "length_km", "distance_km", "dist_km", "length", "distance", "dist", "weight", "len"];
const OTHERS_LISTED: usize = 12;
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

/// The value of an attribute that could be the length. It is checked only if it is chosen.
#[derive(Clone)]
pub(crate) struct Length {
    pub attribute: usize,
    value: Option<f64>,
    span: Span,
}

impl Length {
    /// The same attribute with no value, to cancel a default.
    pub fn unset(self) -> Self {
        Self { value: None, ..self }
    }
}

type Column = Vec<Option<(f64, Span)>>;

pub(super) struct Lengths<'a> {
    requested: Option<&'a str>,
    /// Each candidate attribute, with its value on each edge.
    columns: Vec<(&'a str, Column)>,
    /// Other numeric attributes, to tell the user what can be chosen.
    others: BTreeSet<String>,
}

impl<'a> Lengths<'a> {
    pub fn new(requested: Option<&'a str>) -> Self {
        let names = requested.map_or(USUAL.to_vec(), |name| vec![name]);
        let columns = names.into_iter().map(|name| (name, Vec::new())).collect();
        Self { requested, columns, others: BTreeSet::new() }
    }

    pub fn column(&self, name: &str) -> Option<usize> {
        self.columns.iter().position(|(known, _)| letters(known).eq(letters(name)))
    }

    pub fn candidate(&mut self, name: &str, value: f64, span: Span) -> Option<Length> {
        let attribute = self.column(name);
        let offered = || !NOT_OFFERED.iter().any(|known| letters(name).eq(known.chars()));
        if attribute.is_none()
            && value.is_finite()
            && self.others.len() < OTHERS_LISTED
            && offered()
        {
            self.others.insert(name.escape_debug().to_string());
        }
        Some(Length { attribute: attribute?, value: Some(value), span })
    }

    pub fn set(&mut self, edge: usize, length: Length) {
        let column = &mut self.columns[length.attribute].1;
        column.resize(column.len().max(edge + 1), None);
        column[edge] = length.value.map(|value| (value, length.span));
    }

    /// Gives the edges their lengths. Returns a warning if the user might have meant others.
    pub fn apply(&self, source: &Source, edges: &mut [Edge]) -> Result<Option<String>, InputError> {
        let mut present =
            self.columns.iter().filter(|(_, column)| column.iter().any(Option::is_some));
        let Some((name, column)) = present.next() else {
            return self.none_found(source);
        };
        for (edge, length) in edges.iter_mut().zip(column) {
            let Some((value, span)) = length else {
                continue;
            };
            if !(0.0..=MAX_KM).contains(value) {
                let cause = format!("`{name}` must be a number of km from 0 to {MAX_KM}");
                return Err(bad_number(source, span.clone(), cause));
            }
            // -0 is in range, but would sort before 0.
            edge.fibre.km = Some(value.abs());
        }
        let rivals: Vec<_> = present.map(|(name, _)| *name).collect();
        Ok((!rivals.is_empty()).then(|| {
            format!(
                "{}: lengths are taken from `{name}`, not `{}`; `length_attribute` chooses another",
                source.name(),
                rivals.join("` or `")
            )
        }))
    }

    fn none_found(&self, source: &Source) -> Result<Option<String>, InputError> {
        let others: Vec<_> = self.others.iter().map(String::as_str).collect();
        let offer = (!others.is_empty())
            .then(|| format!("`length_attribute` can choose `{}`", others.join("` or `")));
        let Some(name) = self.requested else {
            return Ok(
                offer.map(|offer| format!("{}: no link states a length; {offer}", source.name()))
            );
        };
        let error = source.error(format!("no link has the length attribute `{name}`"));
        Err(error.with_help(offer.unwrap_or_else(|| "leave `length_attribute` out".into())))
    }
}
