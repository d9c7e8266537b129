//! Interprets the attributes of links, nodes and the network, in formats that allow any attribute
//! names. Each attribute is used, or else [reported](super::unused).

use eonsim_input::InputError;

use super::topics::Owner;
use super::{Builder, Length, LengthUnit, TextSpan, core_count, normalized_chars};
use crate::{Band, band};

/// The names, separated by blanks, of attributes that give a number of slots.
const SLOTS: &str = "slots numslots nslots nbslots slotcount numberofslots totalslots \
                     spectrumslots frequencyslots numfrequencyslots fsus numfsus";
const CORES: &str = "cores numcores ncores nbcores corecount numberofcores";
const LENGTH_UNIT: &str = "lengthunit lengthunits distanceunit distanceunits";
/// Values of a node's `type` or `role` that suggest that it has no traffic of its own.
const TRANSIT_TYPES: &str =
    "transit junction splice ila ola amplifier repeater waypoint seacablewaypoint";

const WEIGHTS: std::ops::RangeInclusive<f64> = 0.0..=1e18;

fn is_among(name: &str, known: &str) -> bool {
    let plain: String = normalized_chars(name).collect();
    known.split(' ').any(|known| known == plain)
}

/// What one attribute says about a link. A value of `None` cancels a default.
#[derive(Clone)]
pub(crate) enum LinkProperty {
    Length(Length),
    LengthUnit(LengthUnit),
    Slots(Option<usize>),
    Bands(Option<Box<[Band]>>),
    Cores(Option<usize>),
    OneWay(bool),
    RiskGroups { attribute: String, names: Vec<String> },
}

impl LinkProperty {
    /// Whether this sets the same property as `earlier`.
    pub fn replaces(&self, earlier: &Self) -> bool {
        match (self, earlier) {
            (Self::Length(one), Self::Length(other)) => one.attribute == other.attribute,
            (Self::RiskGroups { attribute, .. }, Self::RiskGroups { attribute: other, .. }) => {
                attribute == other
            }
            _ => std::mem::discriminant(self) == std::mem::discriminant(earlier),
        }
    }
}

/// What attributes say about the traffic of a node. `None` means that they do not say.
#[derive(Clone, Copy, Default)]
pub(crate) struct NodeProperties {
    endpoint: Option<bool>,
    weight: Option<f64>,
    population: Option<f64>,
}

impl NodeProperties {
    pub fn update(&mut self, later: Self) {
        self.endpoint = later.endpoint.or(self.endpoint);
        self.weight = later.weight.or(self.weight);
        self.population = later.population.or(self.population);
    }
}

pub(crate) fn flag(text: &str) -> Option<bool> {
    match text.trim().to_ascii_lowercase().as_str() {
        "1" | "1.0" | "true" | "yes" => Some(true),
        "0" | "0.0" | "false" | "no" => Some(false),
        _ => None,
    }
}

fn number(text: &str) -> f64 {
    text.trim().parse().unwrap_or(f64::NAN)
}

fn stated_unit(name: &str, text: &str) -> Option<LengthUnit> {
    // A plain `unit` of `M` goes with a bit rate.
    let is_unit = is_among(name, LENGTH_UNIT) || (is_among(name, "unit units") && text != "M");
    is_unit.then(|| LengthUnit::named(text))?
}

/// The bands or the number of cores that an attribute states. A malformed value gives `None`, so
/// that the attribute is reported as unused.
fn bands_or_cores_in(name: &str, text: &str) -> Option<LinkProperty> {
    if is_among(name, CORES) {
        let cores = core_count(number(text));
        return (cores.is_some() || text.is_empty()).then_some(LinkProperty::Cores(cores));
    }
    let bands = is_among(name, "bands").then(|| band::parse(text))?;
    // networkx begins a list of one item with this word in GML.
    (bands.is_some() || matches!(text, "" | "_networkx_list_start"))
        .then_some(LinkProperty::Bands(bands))
}

/// Joins two lists of bands, because GML writes a list by repeating its key.
fn appended(earlier: Option<Box<[Band]>>, later: Option<Box<[Band]>>) -> Option<Box<[Band]>> {
    let both = earlier.into_iter().flatten().chain(later.clone().into_iter().flatten());
    band::list(both.map(Ok)).ok().or(later)
}

impl Builder<'_> {
    /// Gives an edge an attribute.
    pub fn link_attribute(
        &mut self,
        edge: usize,
        name: &str,
        text: &str,
        span: TextSpan,
    ) -> Result<(), InputError> {
        match self.link_property(name, text, span)? {
            Some(LinkProperty::Bands(bands)) => {
                let fibre = &mut self.edges[edge].fibre;
                fibre.bands = appended(fibre.bands.take(), bands);
            }
            Some(property) => self.set_link_property(edge, property),
            None => {}
        }
        Ok(())
    }

    /// What an attribute says, for a reader that gives it to several edges.
    pub fn link_property(
        &mut self,
        name: &str,
        text: &str,
        span: TextSpan,
    ) -> Result<Option<LinkProperty>, InputError> {
        if let Some(slots) = self.slots_in(name, text, &span)? {
            return Ok(Some(LinkProperty::Slots(slots)));
        }
        if let Some(names) = self.risk_groups_in(name, text, span.start) {
            return Ok(Some(LinkProperty::RiskGroups { attribute: name.to_owned(), names }));
        }
        let (digits, unit) = LengthUnit::split(text);
        if self.could_be_length(name) {
            let length = self.length(name, number(digits), span);
            let stated = |it: Length| if text.is_empty() { it.unset() } else { it.in_unit(unit) };
            return Ok(length.map(stated).map(LinkProperty::Length));
        }
        let property = match flag(text) {
            None if is_among(name, "type kind") && is_among(text, "directed unidirectional") => {
                let remedy = "give a one-way link an attribute or a column `directed` with 1";
                self.warn_unused(name, remedy, span.start);
                None
            }
            Some(yes) if is_among(name, "directed oneway unidirectional") => {
                Some(LinkProperty::OneWay(yes))
            }
            Some(yes) if is_among(name, "bidirectional twoway duplex undirected") => {
                Some(LinkProperty::OneWay(!yes))
            }
            _ => stated_unit(name, text)
                .map(LinkProperty::LengthUnit)
                .or_else(|| bands_or_cores_in(name, text)),
        };
        if property.is_none() && !self.report_unused(Owner::Link, name, text, span.start) {
            // Remember the name, to suggest it as the length if no link has one.
            self.length(name, number(digits), span);
        }
        Ok(property)
    }

    pub fn set_link_property(&mut self, edge: usize, property: LinkProperty) {
        match property {
            LinkProperty::Length(length) => self.set_length(edge, length),
            LinkProperty::LengthUnit(unit) => _ = self.lengths.edge_units.insert(edge, unit),
            LinkProperty::Slots(slots) => self.edges[edge].fibre.slots = slots,
            LinkProperty::Bands(bands) => self.edges[edge].fibre.bands = bands,
            LinkProperty::Cores(cores) => self.edges[edge].fibre.cores = cores,
            LinkProperty::OneWay(one_way) => self.edges[edge].one_way = Some(one_way),
            // GML writes a list by repeating its key, and a table may repeat a column.
            LinkProperty::RiskGroups { attribute, names } => {
                self.edges[edge].risk_groups.entry(attribute).or_default().extend(names)
            }
        }
    }

    /// What an attribute says of a node, apart from its label and position.
    pub fn node_properties(&mut self, name: &str, text: &str, span: &TextSpan) -> NodeProperties {
        let mut properties = NodeProperties::default();
        let weight = Some(number(text)).filter(|weight| WEIGHTS.contains(weight));
        match (normalized_chars(name).collect::<String>().as_str(), flag(text)) {
            ("endpoint", Some(yes)) => properties.endpoint = Some(yes),
            // The Topology Zoo's mark for a place where cables join.
            ("hyperedge" | "transit", Some(yes)) => properties.endpoint = Some(!yes),
            ("weight", _) if weight.is_some() => properties.weight = weight,
            ("population" | "pop" | "inhabitants", _) if weight.is_some() => {
                properties.population = weight
            }
            ("type" | "role" | "kind", _) if is_among(text, TRANSIT_TYPES) => self.warn_once(
                span.start,
                "this node sends and receives traffic whatever its type; \
                 give it the attribute `endpoint` as 0 if it should not",
            ),
            _ => _ = self.report_unused(Owner::Node, name, text, span.start),
        }
        properties
    }

    pub fn set_node_properties(&mut self, node: usize, properties: NodeProperties) {
        let node = &mut self.nodes[node];
        node.endpoint = properties.endpoint.unwrap_or(node.endpoint);
        node.weight = properties.weight.or(properties.population).map(f64::abs).or(node.weight);
    }

    pub fn set_endpoint(&mut self, node: usize, endpoint: bool) {
        self.nodes[node].endpoint = endpoint;
    }

    pub fn set_weight(
        &mut self,
        node: usize,
        weight: f64,
        span: TextSpan,
    ) -> Result<(), InputError> {
        if !WEIGHTS.contains(&weight) {
            let cause = "a node's weight must be a number from 0 to 1e18";
            return Err(super::bad_number(self.source, span, cause));
        }
        self.nodes[node].weight = Some(weight.abs());
        Ok(())
    }

    /// Gives the whole network an attribute.
    pub fn network_attribute(
        &mut self,
        name: &str,
        text: &str,
        span: TextSpan,
    ) -> Result<(), InputError> {
        if let Some(slots) = self.slots_in(name, text, &span)? {
            self.slots = slots.or(self.slots);
        } else if name.eq_ignore_ascii_case("multigraph") {
            self.is_simple = flag(text) == Some(false);
        } else if let Some(unit) = stated_unit(name, text) {
            self.lengths.file_unit = Some(unit);
        } else {
            self.network_bands_or_cores(name, text, span.start);
        }
        Ok(())
    }

    /// Gives the network an attribute if it states bands or cores, and else reports it as unused.
    pub fn network_bands_or_cores(&mut self, name: &str, text: &str, offset: usize) {
        match bands_or_cores_in(name, text) {
            Some(LinkProperty::Bands(bands)) => self.bands = appended(self.bands.take(), bands),
            Some(LinkProperty::Cores(cores)) => self.cores = cores,
            _ => _ = self.report_unused(Owner::Network, name, text, offset),
        }
    }

    /// For a format whose lengths are in km by definition.
    pub fn lengths_are_km(&mut self) {
        self.lengths.file_unit = Some(LengthUnit::Km);
    }

    /// The number of slots, if the attribute states one. `Some(None)` cancels a default.
    ///
    /// A bad value is an error only under the name `slots`. Under a name such as `spectrum_slots`,
    /// the value may be a list of the states of the slots.
    fn slots_in(
        &self,
        name: &str,
        text: &str,
        span: &TextSpan,
    ) -> Result<Option<Option<usize>>, InputError> {
        let is_plain = name.eq_ignore_ascii_case("slots");
        match text {
            _ if !is_among(name, SLOTS) => Ok(None),
            "" => Ok(is_plain.then_some(None)),
            _ if is_plain || super::is_slot_count(number(text)) => {
                Ok(Some(Some(self.checked_slots(number(text), span.clone())?)))
            }
            _ => Ok(None),
        }
    }
}
