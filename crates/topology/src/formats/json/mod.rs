//! The formats that are written in JSON.
//!
//! [`read`] tells them apart by their keys, and calls the module of that format. All of them read
//! the file through [`Json`], which keeps the place of each value for messages.

mod flex_net_sim;
mod gnpy;
mod neighbours;
mod node_link;
mod parts;
mod snets;
mod value;

use eonsim_input::{InputError, Source};

use super::Format;
use crate::builder::{Builder, Owner};
use value::Json;

pub(super) const FORMAT: Format = Format {
    name: "node-link, Flex Net Sim, SNetS, GNPy or neighbour-list JSON",
    extensions: &["json"],
    recognises,
    read,
};

fn recognises(source: &Source) -> bool {
    source.text().trim_start().starts_with('{')
}

fn read(builder: &mut Builder<'_>) -> Result<(), InputError> {
    let mut top = Json::whole_file(builder.source).object()?;
    for wrapper in ["gnpy-api:api", "gnpy-network-topology:topology"] {
        if let Some(inner) = top.child(wrapper)? {
            top.report_unused_except(builder, Owner::Network, &[wrapper]);
            top = inner;
        }
    }
    if top.get(&["connections"]).is_some() && top.get(&["elements"]).is_some() {
        return gnpy::read(builder, &top);
    }
    if neighbours::recognises(&top) {
        return neighbours::read(builder, &top);
    }
    if let Some(network) = top.child("networkTopology")? {
        return snets::read_setup(builder, &top, &network);
    }
    let links = match (top.get(&["links"]), top.get(&["edges"])) {
        (Some(links), None) | (None, Some(links)) => links.items()?,
        (Some(_), Some(edges)) => return Err(edges.error("there are both `links` and `edges`")),
        (None, None) => {
            return Err(builder.source.error("this JSON file holds no network").with_help(
                "a network has `links` or `edges`, GNPy's `elements` and `connections`, \
                 or `connected_nodes` for each node",
            ));
        }
    };
    let first = links.first().map(|link| link.object()).transpose()?;
    let has = |keys: &[&str]| first.as_ref().is_some_and(|link| link.get(keys).is_some());
    if has(&["src"]) && !(has(&["source", "from"]) && has(&["target", "to", "destination"])) {
        flex_net_sim::read(builder, &top, &links)
    } else if has(&["destination"]) && has(&["size", "spectrum"]) && !has(&["target", "to"]) {
        snets::read(builder, &top)
    } else {
        node_link::read(builder, &top, &links)
    }
}
