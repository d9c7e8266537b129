//! Chooses the attribute that holds the lengths of links. The same attribute is used for all links,
//! because two attributes may have different units.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use eonsim_input::{InputError, Source};

use super::harmless::is_harmless;
use super::length_names::{LengthName, is_offered};
use super::{Edge, LengthUnit, MAX_KM, Owner, TextSpan, bad_number, normalized_chars};
use crate::Node;

/// The most other attributes that a message suggests as the length.
const OTHERS_LISTED: usize = 12;
/// Half of the Earth's circumference.
const FARTHEST_KM: f64 = 20_000.0;

/// The value of an attribute that could be the length. It is checked only if it is chosen.
#[derive(Clone)]
pub(crate) struct Length {
    /// The index of the attribute among those of [`LengthCandidates`].
    pub attribute: usize,
    value: Option<f64>,
    unit: Option<LengthUnit>,
    span: TextSpan,
}

impl Length {
    /// The same attribute with no value, to cancel a default.
    pub fn unset(self) -> Self {
        Self { value: None, ..self }
    }

    /// With the unit that is written after the number, if any.
    pub fn in_unit(self, unit: Option<LengthUnit>) -> Self {
        Self { unit, ..self }
    }
}

/// An attribute that could be the length, with its value on each edge.
struct LengthAttribute {
    /// The name as its [`normalized_chars`].
    plain: String,
    /// The name as messages show it.
    written: String,
    name: LengthName,
    by_edge: BTreeMap<usize, Length>,
}

impl LengthAttribute {
    /// Whether choosing this in place of `other` would change nothing.
    fn repeats(&self, other: &Self) -> bool {
        let km_of = |attribute: &Self, (&edge, length): (&usize, &Length)| {
            let unit = length.unit.or(attribute.name.unit).unwrap_or(LengthUnit::Km);
            (edge, length.value.map(|value| unit.to_km(value)))
        };
        let others = other.by_edge.iter().map(|it| km_of(other, it));
        self.by_edge.iter().map(|it| km_of(self, it)).eq(others)
    }
}

/// Collects all attributes that could be the length, so that one can be chosen at the end of the
/// file.
#[derive(Default)]
pub(super) struct LengthCandidates<'a> {
    /// The user's `length_attribute`.
    requested: Option<&'a str>,
    attributes: Vec<LengthAttribute>,
    /// Other numeric attributes, to tell the user what can be chosen.
    others: BTreeSet<String>,
    pub edge_units: HashMap<usize, LengthUnit>,
    pub file_unit: Option<LengthUnit>,
}

impl<'a> LengthCandidates<'a> {
    pub fn new(requested: Option<&'a str>) -> Self {
        Self { requested, ..Self::default() }
    }

    pub fn is_empty(&self) -> bool {
        self.attributes.is_empty()
    }

    pub fn is_requested(&self) -> bool {
        self.requested.is_some()
    }

    pub fn meaning(&self, name: &str) -> Option<LengthName> {
        match self.requested {
            Some(wanted) => normalized_chars(wanted)
                .eq(normalized_chars(name))
                .then(|| LengthName::requested(name)),
            None => LengthName::recognised(&normalized_chars(name).collect::<String>()),
        }
    }

    /// The value as a possible length, if the name allows that. Other numeric attributes are
    /// remembered as suggestions.
    pub fn candidate(&mut self, name: &str, value: f64, span: TextSpan) -> Option<Length> {
        let known =
            self.attributes.iter().position(|it| it.plain.chars().eq(normalized_chars(name)));
        let attribute = known.or_else(|| {
            self.attributes.push(LengthAttribute {
                name: self.meaning(name)?,
                plain: normalized_chars(name).collect(),
                written: name.to_lowercase().escape_debug().to_string(),
                by_edge: BTreeMap::new(),
            });
            Some(self.attributes.len() - 1)
        });
        let has_room = self.others.len() < OTHERS_LISTED;
        if attribute.is_none() && value.is_finite() && has_room && is_offered(name) {
            self.others.insert(name.escape_debug().to_string());
        }
        Some(Length { attribute: attribute?, value: Some(value), unit: None, span })
    }

    pub fn set(&mut self, edge: usize, length: Length) {
        let by_edge = &mut self.attributes[length.attribute].by_edge;
        match length.value {
            Some(_) => by_edge.insert(edge, length),
            None => by_edge.remove(&edge),
        };
    }

    /// Gives the edges their lengths. Returns warnings if the user might have meant others.
    pub fn apply(
        &self,
        source: &Source,
        nodes: &[Node],
        edges: &mut [Edge],
    ) -> Result<Vec<String>, InputError> {
        let great_circle_km =
            |edge: &Edge| nodes[edge.from].position?.great_circle_km(nodes[edge.to].position?);
        let mut present: Vec<_> =
            self.attributes.iter().filter(|it| !it.by_edge.is_empty()).collect();
        present.sort_by_key(|attribute| attribute.name.rank);
        // Programs write a weight of 1 on the links of a graph that has no weights.
        let is_all_ones = |attribute: &LengthAttribute| {
            let is_one = |it: &Length| it.value == Some(1.0) && it.unit.is_none();
            attribute.name.is_vague() && attribute.by_edge.values().all(is_one)
        };
        if !present.iter().all(|it| is_all_ones(it))
            || edges.iter().any(|it| great_circle_km(it).is_some())
        {
            present.retain(|attribute| !is_all_ones(attribute));
        }
        let Some((attribute, alternatives)) = present.split_first() else {
            return Ok(Vec::from_iter(self.none_found(source)?));
        };
        let name = &attribute.written;
        let (mut unitless, mut stated_sum, mut great_circle_sum) = (Vec::new(), 0.0, 0.0);
        for (&index, length) in &attribute.by_edge {
            let own_unit = || self.edge_units.get(&index).copied();
            let unit = length.unit.or(attribute.name.unit).or_else(own_unit).or(self.file_unit);
            let km = unit.unwrap_or(LengthUnit::Km).to_km(length.value.unwrap_or(f64::NAN));
            if !(0.0..=MAX_KM).contains(&km) {
                let cause = format!("`{name}` must be a number of km from 0 to {MAX_KM}");
                return Err(bad_number(source, length.span.clone(), cause));
            }
            // -0 is in range, but would sort before 0.
            edges[index].fibre.km = Some(km.abs());
            unitless.extend(unit.is_none().then_some(km));
            if let Some(direct) = great_circle_km(&edges[index]).filter(|_| unit.is_none()) {
                (stated_sum, great_circle_sum) = (stated_sum + km, great_circle_sum + direct);
            }
        }

        let mut warnings = Vec::new();
        let alternatives =
            alternatives.iter().filter(|alternative| !alternative.repeats(attribute));
        let alternatives: Vec<_> =
            alternatives.map(|alternative| alternative.written.as_str()).collect();
        if !alternatives.is_empty() {
            let others = self.others.iter().filter(|name| !is_harmless(Owner::Link, name));
            let others: String = others.map(|name| format!("; `{name}` is not used")).collect();
            warnings.push(format!(
                "lengths are taken from `{name}`, not `{}`; `length_attribute` chooses another{others}",
                alternatives.join("` or `")
            ));
        }
        let too_long = unitless.iter().filter(|&&km| km > FARTHEST_KM).count();
        // Published networks often scale their lengths down, so short lengths are accepted. But a
        // `weight` well below the great-circle distance is probably a cost.
        let min_ratio = if attribute.name.is_vague() { 0.7 } else { 0.0 };
        let name_the_unit = "name the unit, as in `length_km`, `length_m` or `length_miles`";
        if is_all_ones(attribute) {
            warnings.push(format!(
                "every `{name}` is 1, so every link is taken to be 1 km long; give lengths as `km` \
                 or give coordinates, or confirm it with `length_attribute = \"{name}\"`"
            ));
        } else if great_circle_sum > 0.0
            && !(min_ratio..=20.0).contains(&(stated_sum / great_circle_sum))
        {
            warnings.push(format!(
                "`{name}` is taken as km, and adds up to {stated_sum:.0} where the coordinates \
                 give {great_circle_sum:.0} km; {name_the_unit}, or remove it to use the coordinates"
            ));
        } else if 2 * too_long > unitless.len() {
            warnings.push(format!(
                "`{name}` is taken as km, so most links are over {FARTHEST_KM} km; {name_the_unit}"
            ));
        }
        Ok(warnings.iter().map(|text| format!("{}: {text}", source.name())).collect())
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
