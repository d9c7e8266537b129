//! The `<physical-topology>` of a FlexGridSim simulation, which ONS writes too. Links are arcs.

use eonsim_input::InputError;

use super::vocabulary::{Known, Vocabulary};
use super::walk::walk;
use crate::builder::Builder;
use crate::formats::attributes::{describe_edge, describe_node, number};

pub(super) const VOCABULARY: &Vocabulary = &[
    ("*/physical-topology */node */link", Known::AnyAttribute),
    ("/* physical-topology/nodes physical-topology/links", Known::Attributes("")),
    // The rest of the simulation is the scenario's to state.
    ("*/traffic */rsa */ra */rwa */trace */virtual-topology */graphs", Known::Whole),
];

pub(super) fn read(builder: &mut Builder<'_>) -> Result<(), InputError> {
    let mut found = false;
    walk(builder.source, &["physical-topology", "node", "link"], |ancestors, element| {
        let span = element.span.clone();
        match element.name {
            "physical-topology" if std::mem::replace(&mut found, true) => {
                Err(builder.second_graph(span))
            }
            "physical-topology" => element
                .attributes_except(&[])
                .into_iter()
                .try_for_each(|it| builder.network_attribute(&it.name, &it.value, it.span)),
            _ if !ancestors.iter().any(|it| it.name == "physical-topology") => Ok(()),
            "node" => {
                let node = builder.declare_node(element.required_attribute("id")?.trim(), span)?;
                describe_node(builder, node, &element.attributes_except(&["id"]))
            }
            _ => {
                let mut end = |key| {
                    builder.referenced_node(element.required_attribute(key)?.trim(), span.clone())
                };
                let ends = [end("source")?, end("destination")?];
                if let Some(bandwidth) = element.attribute("bandwidth") {
                    builder.check_equal_capacity("bandwidth", number(bandwidth), span.start);
                }
                let edge = builder.plain_edge(ends, true, span)?;
                let known = ["id", "source", "destination", "bandwidth", "delay"];
                describe_edge(builder, edge, &element.attributes_except(&known))
            }
        }
    })?;
    builder.move_common_spectrum_to_network();
    Ok(())
}
