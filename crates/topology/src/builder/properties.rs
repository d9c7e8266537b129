//! The one door for attributes whose names a format leaves open. Each is used, or else
//! [accounted for](super::unused).

use eonsim_input::InputError;

use super::topics::Owner;
use super::{Builder, Length, Span, Unit, core_count, letters};
use crate::{Band, band};

const SLOTS: &str = "slots numslots nslots nbslots slotcount numberofslots totalslots \
                     spectrumslots frequencyslots numfrequencyslots fsus numfsus";
const CORES: &str = "cores numcores ncores nbcores corecount numberofcores";
const LENGTH_UNIT: &str = "lengthunit lengthunits distanceunit distanceunits";
/// Values of a node's `type` or `role` that suggest that it has no traffic of its own.
const PASSIVE: &str =
    "transit junction splice ila ola amplifier repeater waypoint seacablewaypoint";

const WEIGHTS: std::ops::RangeInclusive<f64> = 0.0..=1e18;

fn is_among(name: &str, known: &str) -> bool {
    let plain: String = letters(name).collect();
    known.split(' ').any(|known| known == plain)
}

/// `None` cancels a default.
#[derive(Clone)]
pub(crate) enum LinkFact {
    Length(Length),
    Unit(Unit),
    Slots(Option<usize>),
    Bands(Option<Box<[Band]>>),
    Cores(Option<usize>),
    OneWay(bool),
}

impl LinkFact {
    pub fn replaces(&self, earlier: &Self) -> bool {
        match (self, earlier) {
            (Self::Length(one), Self::Length(other)) => one.attribute == other.attribute,
            _ => std::mem::discriminant(self) == std::mem::discriminant(earlier),
        }
    }
}

#[derive(Clone, Copy, Default)]
pub(crate) struct NodeFacts {
    endpoint: Option<bool>,
    weight: Option<f64>,
    population: Option<f64>,
}

impl NodeFacts {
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

fn stated_unit(name: &str, text: &str) -> Option<Unit> {
    // A plain `unit` of `M` goes with a bit rate.
    let is_unit = is_among(name, LENGTH_UNIT) || (is_among(name, "unit units") && text != "M");
    is_unit.then(|| Unit::named(text))?
}

/// What is no list of bands or count of cores is left to be warned of.
fn lanes_in(name: &str, text: &str) -> Option<LinkFact> {
    if is_among(name, CORES) {
        let cores = core_count(number(text));
        return (cores.is_some() || text.is_empty()).then_some(LinkFact::Cores(cores));
    }
    let bands = is_among(name, "bands").then(|| band::parse(text))?;
    // networkx begins a list of one item with this word in GML.
    (bands.is_some() || matches!(text, "" | "_networkx_list_start"))
        .then_some(LinkFact::Bands(bands))
}

/// GML writes a list by repeating its key.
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
        span: Span,
    ) -> Result<(), InputError> {
        match self.link_fact(name, text, span)? {
            Some(LinkFact::Bands(bands)) => {
                let fibre = &mut self.edges[edge].fibre;
                fibre.bands = appended(fibre.bands.take(), bands);
            }
            Some(fact) => self.set_link_fact(edge, fact),
            None => {}
        }
        Ok(())
    }

    /// What an attribute says, for a reader that gives it to several edges.
    pub fn link_fact(
        &mut self,
        name: &str,
        text: &str,
        span: Span,
    ) -> Result<Option<LinkFact>, InputError> {
        if let Some(slots) = self.slots_in(name, text, &span)? {
            return Ok(Some(LinkFact::Slots(slots)));
        }
        let (digits, unit) = Unit::split(text);
        if self.could_be_length(name) {
            let length = self.length(name, number(digits), span);
            let stated = |it: Length| if text.is_empty() { it.unset() } else { it.in_unit(unit) };
            return Ok(length.map(stated).map(LinkFact::Length));
        }
        let fact = match flag(text) {
            None if is_among(name, "type kind") && is_among(text, "directed unidirectional") => {
                let remedy = "give a one-way link an attribute or a column `directed` with 1";
                self.unused(name, remedy, span.start);
                None
            }
            Some(yes) if is_among(name, "directed oneway unidirectional") => {
                Some(LinkFact::OneWay(yes))
            }
            Some(yes) if is_among(name, "bidirectional twoway duplex undirected") => {
                Some(LinkFact::OneWay(!yes))
            }
            _ => stated_unit(name, text).map(LinkFact::Unit).or_else(|| lanes_in(name, text)),
        };
        if fact.is_none() && !self.pass_over(Owner::Link, name, text, span.start) {
            // To be suggested if no link has a length.
            self.length(name, number(digits), span);
        }
        Ok(fact)
    }

    pub fn set_link_fact(&mut self, edge: usize, fact: LinkFact) {
        match fact {
            LinkFact::Length(length) => self.set_length(edge, length),
            LinkFact::Unit(unit) => _ = self.lengths.edge_units.insert(edge, unit),
            LinkFact::Slots(slots) => self.edges[edge].fibre.slots = slots,
            LinkFact::Bands(bands) => self.edges[edge].fibre.bands = bands,
            LinkFact::Cores(cores) => self.edges[edge].fibre.cores = cores,
            LinkFact::OneWay(one_way) => self.edges[edge].one_way = Some(one_way),
        }
    }

    /// What an attribute says of a node, apart from its label and position.
    pub fn node_facts(&mut self, name: &str, text: &str, span: &Span) -> NodeFacts {
        let mut facts = NodeFacts::default();
        let weight = Some(number(text)).filter(|weight| WEIGHTS.contains(weight));
        match (letters(name).collect::<String>().as_str(), flag(text)) {
            ("endpoint", Some(yes)) => facts.endpoint = Some(yes),
            // The Topology Zoo's mark for a place where cables join.
            ("hyperedge" | "transit", Some(yes)) => facts.endpoint = Some(!yes),
            ("weight", _) if weight.is_some() => facts.weight = weight,
            ("population" | "pop" | "inhabitants", _) if weight.is_some() => {
                facts.population = weight
            }
            ("type" | "role" | "kind", _) if is_among(text, PASSIVE) => self.note(
                span.start,
                "this node sends and receives traffic whatever its type; \
                 give it the attribute `endpoint` as 0 if it should not",
            ),
            _ => _ = self.pass_over(Owner::Node, name, text, span.start),
        }
        facts
    }

    pub fn set_node_facts(&mut self, node: usize, facts: NodeFacts) {
        let node = &mut self.nodes[node];
        node.endpoint = facts.endpoint.unwrap_or(node.endpoint);
        node.weight = facts.weight.or(facts.population).map(f64::abs).or(node.weight);
    }

    pub fn set_endpoint(&mut self, node: usize, endpoint: bool) {
        self.nodes[node].endpoint = endpoint;
    }

    pub fn set_weight(&mut self, node: usize, weight: f64, span: Span) -> Result<(), InputError> {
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
        span: Span,
    ) -> Result<(), InputError> {
        if let Some(slots) = self.slots_in(name, text, &span)? {
            self.slots = slots.or(self.slots);
        } else if name.eq_ignore_ascii_case("multigraph") {
            self.is_simple = flag(text) == Some(false);
        } else if let Some(unit) = stated_unit(name, text) {
            self.lengths.file_unit = Some(unit);
        } else {
            self.network_lanes(name, text, span.start);
        }
        Ok(())
    }

    /// Gives the whole network an attribute that is of use only if it states bands or cores.
    pub fn network_lanes(&mut self, name: &str, text: &str, offset: usize) {
        match lanes_in(name, text) {
            Some(LinkFact::Bands(bands)) => self.bands = appended(self.bands.take(), bands),
            Some(LinkFact::Cores(cores)) => self.cores = cores,
            _ => _ = self.pass_over(Owner::Network, name, text, offset),
        }
    }

    /// For a format whose lengths are in km by definition.
    pub fn lengths_are_km(&mut self) {
        self.lengths.file_unit = Some(Unit::Km);
    }

    /// Only `slots` itself must hold a count: `spectrum_slots` may well be a list of their states.
    fn slots_in(
        &self,
        name: &str,
        text: &str,
        span: &Span,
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
