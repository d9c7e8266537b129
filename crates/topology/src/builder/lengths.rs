//! Chooses the attribute that holds the length. One serves the whole file, because two
//! attributes need not have the same unit.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use eonsim_input::{InputError, Source};

use super::harmless::is_harmless;
use super::length_names::{LengthName, is_offered};
use super::{Edge, MAX_KM, Owner, Span, Unit, bad_number, letters};
use crate::Node;

const OTHERS_LISTED: usize = 12;
/// Half of the way round the Earth.
const FARTHEST_KM: f64 = 20_000.0;

/// The value of an attribute that could be the length. It is checked only if it is chosen.
#[derive(Clone)]
pub(crate) struct Length {
    pub attribute: usize,
    value: Option<f64>,
    unit: Option<Unit>,
    span: Span,
}

impl Length {
    /// The same attribute with no value, to cancel a default.
    pub fn unset(self) -> Self {
        Self { value: None, ..self }
    }

    /// With the unit that is written after the number, if any.
    pub fn in_unit(self, unit: Option<Unit>) -> Self {
        Self { unit, ..self }
    }
}

/// A candidate attribute.
struct Column {
    plain: String,
    written: String,
    name: LengthName,
    by_edge: BTreeMap<usize, Length>,
}

impl Column {
    /// Whether choosing this in place of `other` would change nothing.
    fn repeats(&self, other: &Self) -> bool {
        let figure = |column: &Self, (&edge, length): (&usize, &Length)| {
            let unit = length.unit.or(column.name.unit).unwrap_or(Unit::Km);
            (edge, length.value.map(|value| unit.to_km(value)))
        };
        let others = other.by_edge.iter().map(|it| figure(other, it));
        self.by_edge.iter().map(|it| figure(self, it)).eq(others)
    }
}

#[derive(Default)]
pub(super) struct Lengths<'a> {
    requested: Option<&'a str>,
    columns: Vec<Column>,
    /// Other numeric attributes, to tell the user what can be chosen.
    others: BTreeSet<String>,
    pub edge_units: HashMap<usize, Unit>,
    pub file_unit: Option<Unit>,
}

impl<'a> Lengths<'a> {
    pub fn new(requested: Option<&'a str>) -> Self {
        Self { requested, ..Self::default() }
    }

    pub fn is_empty(&self) -> bool {
        self.columns.is_empty()
    }

    pub fn is_requested(&self) -> bool {
        self.requested.is_some()
    }

    pub fn meaning(&self, name: &str) -> Option<LengthName> {
        match self.requested {
            Some(wanted) => letters(wanted).eq(letters(name)).then(|| LengthName::requested(name)),
            None => LengthName::recognised(&letters(name).collect::<String>()),
        }
    }

    pub fn candidate(&mut self, name: &str, value: f64, span: Span) -> Option<Length> {
        let known = self.columns.iter().position(|it| it.plain.chars().eq(letters(name)));
        let attribute = known.or_else(|| {
            self.columns.push(Column {
                name: self.meaning(name)?,
                plain: letters(name).collect(),
                written: name.to_lowercase().escape_debug().to_string(),
                by_edge: BTreeMap::new(),
            });
            Some(self.columns.len() - 1)
        });
        let has_room = self.others.len() < OTHERS_LISTED;
        if attribute.is_none() && value.is_finite() && has_room && is_offered(name) {
            self.others.insert(name.escape_debug().to_string());
        }
        Some(Length { attribute: attribute?, value: Some(value), unit: None, span })
    }

    pub fn set(&mut self, edge: usize, length: Length) {
        let by_edge = &mut self.columns[length.attribute].by_edge;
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
        let direct_km =
            |edge: &Edge| nodes[edge.from].position?.great_circle_km(nodes[edge.to].position?);
        let mut present: Vec<_> = self.columns.iter().filter(|it| !it.by_edge.is_empty()).collect();
        present.sort_by_key(|column| column.name.rank);
        // Programs write a weight of 1 on the links of a graph that has no weights.
        let is_filler = |column: &Column| {
            let is_one = |it: &Length| it.value == Some(1.0) && it.unit.is_none();
            column.name.is_vague() && column.by_edge.values().all(is_one)
        };
        if !present.iter().all(|it| is_filler(it)) || edges.iter().any(|it| direct_km(it).is_some())
        {
            present.retain(|column| !is_filler(column));
        }
        let Some((column, rivals)) = present.split_first() else {
            return Ok(Vec::from_iter(self.none_found(source)?));
        };
        let name = &column.written;
        let (mut unitless, mut stated_sum, mut direct_sum) = (Vec::new(), 0.0, 0.0);
        for (&index, length) in &column.by_edge {
            let own_unit = || self.edge_units.get(&index).copied();
            let unit = length.unit.or(column.name.unit).or_else(own_unit).or(self.file_unit);
            let km = unit.unwrap_or(Unit::Km).to_km(length.value.unwrap_or(f64::NAN));
            if !(0.0..=MAX_KM).contains(&km) {
                let cause = format!("`{name}` must be a number of km from 0 to {MAX_KM}");
                return Err(bad_number(source, length.span.clone(), cause));
            }
            // -0 is in range, but would sort before 0.
            edges[index].fibre.km = Some(km.abs());
            unitless.extend(unit.is_none().then_some(km));
            if let Some(direct) = direct_km(&edges[index]).filter(|_| unit.is_none()) {
                (stated_sum, direct_sum) = (stated_sum + km, direct_sum + direct);
            }
        }

        let mut warnings = Vec::new();
        let rivals = rivals.iter().filter(|rival| !rival.repeats(column));
        let rivals: Vec<_> = rivals.map(|rival| rival.written.as_str()).collect();
        if !rivals.is_empty() {
            let others = self.others.iter().filter(|name| !is_harmless(Owner::Link, name));
            let others: String = others.map(|name| format!("; `{name}` is not used")).collect();
            warnings.push(format!(
                "lengths are taken from `{name}`, not `{}`; `length_attribute` chooses another{others}",
                rivals.join("` or `")
            ));
        }
        let too_long = unitless.iter().filter(|&&km| km > FARTHEST_KM).count();
        // Published networks often have their lengths scaled down, but a short weight is a cost.
        let least = if column.name.is_vague() { 0.7 } else { 0.0 };
        let name_the_unit = "name the unit, as in `length_km`, `length_m` or `length_miles`";
        if is_filler(column) {
            warnings.push(format!(
                "every `{name}` is 1, so every link is taken to be 1 km long; give lengths as `km` \
                 or give coordinates, or confirm it with `length_attribute = \"{name}\"`"
            ));
        } else if direct_sum > 0.0 && !(least..=20.0).contains(&(stated_sum / direct_sum)) {
            warnings.push(format!(
                "`{name}` is taken as km, and adds up to {stated_sum:.0} where the coordinates \
                 give {direct_sum:.0} km; {name_the_unit}, or remove it to use the coordinates"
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
