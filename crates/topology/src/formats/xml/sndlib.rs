//! SNDlib's XML format.

use eonsim_input::InputError;

use super::vocabulary::{Known, Vocabulary};
use super::walk::{Element, walk};
use crate::builder::Builder;
use crate::formats::attributes::number;
use crate::formats::sndlib::{ANY_PATH, Coordinates, Instance, Point};

pub(super) const VOCABULARY: &Vocabulary = &[
    ("/network network/networkStructure network/meta", Known::Attributes("")),
    ("meta/granularity meta/time meta/unit meta/origin", Known::Whole),
    ("*/nodes */links */demands", Known::Attributes("coordinatesType")),
    ("nodes/node node/coordinates coordinates/x coordinates/y", Known::Attributes("")),
    ("links/link link/source link/target link/routingCost link/setupCost", Known::Attributes("")),
    ("link/preInstalledModule link/additionalModules", Known::Whole),
    ("demands/demand demand/source demand/target demand/demandValue", Known::Attributes("")),
    ("demand/routingUnit demand/maxPathLength */admissiblePaths", Known::Whole),
];

pub(super) fn read(builder: &mut Builder<'_>) -> Result<(), InputError> {
    let mut instance = Instance::default();
    walk(builder.source, &["node", "link", "demand", "admissiblePath"], |ancestors, element| {
        let Some(parent) = ancestors.last() else { return Ok(()) };
        let span = element.span.clone();
        match (parent.name, element.name) {
            ("nodes", "node") => {
                instance.coordinates = match parent.attribute("coordinatesType") {
                    None => Coordinates::Unstated,
                    Some(kind) if kind.eq_ignore_ascii_case("geographical") => {
                        Coordinates::Geographic
                    }
                    Some(kind) if kind.eq_ignore_ascii_case("pixel") => Coordinates::Pixels,
                    Some(_) => {
                        return Err(parent.error("`coordinatesType` is geographical or pixel"));
                    }
                };
                let node = builder.declare_node(element.required_attribute("id")?.trim(), span)?;
                if let Some(point) = element.child("coordinates") {
                    let (x, y) = (point.required_child("x")?, point.required_child("y")?);
                    let at_fault = if number(&y.text).is_nan() { y } else { x };
                    instance.points.push(Point {
                        node,
                        x: number(&x.text),
                        y: number(&y.text),
                        span: at_fault.span.clone(),
                    });
                }
            }
            ("links", "link") => {
                let ends = ends(builder, &element)?;
                let edge = builder.plain_edge(ends, true, span)?;
                instance.links.push(ends);
                let installed =
                    element.child("preInstalledModule").and_then(|it| it.child("capacity"));
                let capacity = installed.map_or(0.0, |it| number(&it.text));
                builder.check_equal_capacity("preInstalledModule", capacity, element.span.start);
                for cost in element.children.iter().filter(|child| child.name.ends_with("Cost")) {
                    builder.offer_length(edge, cost.name, number(&cost.text), cost.span.clone());
                }
            }
            ("demands", "demand") => {
                let (ends, value) =
                    (ends(builder, &element)?, element.required_child("demandValue")?);
                builder.demand(ends, number(&value.text), value.span.clone())?;
                if let Some(limit) = element.child("maxPathLength") {
                    builder.warn_unused(limit.name, ANY_PATH, limit.span.start);
                }
            }
            (_, "admissiblePath") => builder.warn_unused("admissiblePaths", ANY_PATH, span.start),
            _ => {}
        }
        Ok(())
    })?;
    instance.finish(builder)
}

fn ends(builder: &mut Builder<'_>, element: &Element<'_>) -> Result<[usize; 2], InputError> {
    let mut end = |name| {
        let end = element.required_child(name)?;
        builder.referenced_node(end.text.trim(), end.span.clone())
    };
    Ok([end("source")?, end("target")?])
}
