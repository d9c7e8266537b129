//! GNPy's networks. ROADMs are the nodes, and each chain of elements from one to another is an arc.

use std::collections::HashMap;

use eonsim_input::InputError;

use super::value::{Json, Object};
use crate::Position;
use crate::builder::Builder;

#[derive(Clone, Copy)]
enum Kind {
    Roadm(usize),
    Transceiver,
    /// A fibre with its length in km, if stated, or an amplifier or splice with none to add.
    Line(Option<f64>),
}

struct Element<'a> {
    kind: Kind,
    uid: Json<'a>,
    /// What a line element leads to.
    next: Option<usize>,
    passed: bool,
}

pub(super) fn read(builder: &mut Builder<'_>, top: &Object<'_>) -> Result<(), InputError> {
    let (mut elements, mut by_uid) = (Vec::new(), HashMap::new());
    for element in top.list(&["elements"])? {
        let element = element.object()?;
        let uid = element.require(&["uid"])?;
        if by_uid.insert(uid.text(), elements.len()).is_some() {
            return Err(uid.error("another element has this uid"));
        }
        elements.push(Element {
            kind: kind(builder, &element, uid)?,
            uid,
            next: None,
            passed: false,
        });
    }
    if builder.nodes().is_empty() {
        for element in elements.iter_mut().filter(|it| matches!(it.kind, Kind::Transceiver)) {
            element.kind =
                Kind::Roadm(builder.declare_node(&element.uid.text(), element.uid.span())?);
        }
        builder
            .note(top.whole.span().start, "there is no ROADM, so the transceivers are the nodes");
    }

    let mut departures = Vec::new();
    for connection in top.list(&["connections"])? {
        let ends = connection.object()?;
        let end = |key| {
            let uid = ends.require(&[key])?;
            by_uid.get(&uid.text()).copied().ok_or_else(|| uid.error("no element has this uid"))
        };
        let (from, to) = (end("from_node")?, end("to_node")?);
        match elements[from].kind {
            Kind::Roadm(node) => departures.push((from, to, node, connection)),
            Kind::Transceiver => {}
            Kind::Line(_) if elements[from].next.is_none_or(|next| next == to) => {
                elements[from].next = Some(to)
            }
            Kind::Line(_) => return Err(connection.error("only a ROADM can lead to two elements")),
        }
    }
    // GNPy takes a repeated connection as one.
    let mut seen = std::collections::HashSet::new();
    departures.retain(|&(from, to, ..)| seen.insert((from, to)));
    for (_, first, from, connection) in departures {
        let Some((to, km)) = follow(&mut elements, first)? else { continue };
        let edge = builder.plain_edge([from, to], true, connection.span())?;
        km.inspect(|&km| builder.offer_length(edge, "length", km, connection.span()));
    }
    for element in elements.iter().filter(|element| !element.passed) {
        if matches!(element.kind, Kind::Line(km) if km != Some(0.0)) {
            builder.note(
                element.uid.span().start,
                "a fibre that does not join two ROADMs is left out",
            );
        }
    }
    Ok(())
}

/// The ROADM that a chain ends at, if any, and its length.
fn follow(
    elements: &mut [Element<'_>],
    first: usize,
) -> Result<Option<(usize, Option<f64>)>, InputError> {
    let (mut chain, mut total, mut next) = (Vec::new(), Some(0.0), Some(first));
    while let Some(index) = next {
        let element = &mut elements[index];
        match element.kind {
            Kind::Roadm(node) => return Ok(Some((node, total))),
            Kind::Transceiver => break,
            Kind::Line(_) if element.passed => {
                return Err(element.uid.error("only a ROADM can be fed by two elements"));
            }
            // Rounded to the millimetre, so that both directions add up alike.
            Kind::Line(km) => total = total.zip(km).map(|(a, b)| ((a + b) * 1e6).round() / 1e6),
        }
        (element.passed, next) = (true, element.next);
        chain.push(index);
    }
    // A dead end is forgotten, but cut so that it is not walked again.
    for index in chain {
        (elements[index].passed, elements[index].next) = (false, None);
    }
    Ok(None)
}

fn kind(
    builder: &mut Builder<'_>,
    element: &Object<'_>,
    uid: Json<'_>,
) -> Result<Kind, InputError> {
    let kind = element.require(&["type"])?;
    match bare(kind).as_str() {
        "roadm" => {
            let node = builder.declare_node(&uid.text(), uid.span())?;
            locate(builder, node, element)?;
            Ok(Kind::Roadm(node))
        }
        "transceiver" => Ok(Kind::Transceiver),
        "fiber" | "ramanfiber" => {
            let km = element.child("params")?.map_or(Ok(None), |params| length(&params))?;
            if km.is_none() {
                builder.note(uid.span().start, "a fibre has no `length`, so its link states none");
            }
            Ok(Kind::Line(km))
        }
        "edfa" | "fused" | "multiband_amplifier" => Ok(Kind::Line(Some(0.0))),
        _ => Err(kind.error("this is not a type of GNPy element").with_help(
            "the types are Roadm, Transceiver, Fiber, RamanFiber, Edfa, Multiband_amplifier and Fused",
        )),
    }
}

/// In lower case, and without the module that the YANG form puts first.
fn bare(value: Json<'_>) -> String {
    value.text().rsplit(':').next().unwrap_or_default().trim().to_ascii_lowercase()
}

fn length(params: &Object<'_>) -> Result<Option<f64>, InputError> {
    let Some(length) = params.get(&["length"]) else { return Ok(None) };
    let per_km = match params.get(&["length_units"]) {
        Some(unit) if bare(unit) == "m" => 1000.0,
        Some(unit) if bare(unit) != "km" => return Err(unit.error("`length_units` is km or m")),
        _ => 1.0,
    };
    match length.number() / per_km {
        km if km.is_finite() && km >= 0.0 => Ok(Some(km)),
        _ => Err(length.error("`length` must be a number of 0 or more")),
    }
}

fn locate(builder: &mut Builder<'_>, node: usize, roadm: &Object<'_>) -> Result<(), InputError> {
    let Some(metadata) = roadm.child("metadata")? else { return Ok(()) };
    let Some(location) = metadata.child("location")? else { return Ok(()) };
    location.get(&["city"]).inspect(|city| builder.set_label(node, &city.text()));
    let coordinate = |key| location.get(&[key]).map(Json::number).filter(|n| n.is_finite());
    let Some((x, y)) = coordinate("longitude").zip(coordinate("latitude")) else { return Ok(()) };
    // GNPy only draws with these, so files use any numbers.
    let position = Position::on_globe(x, y).unwrap_or(Position::Plane { x, y });
    builder.set_position(node, position, location.whole.span())
}
