//! The formats that are written in JSON, told apart by their keys.

mod flex_net_sim;
mod gnpy;
mod node_link;
mod value;

use eonsim_input::{InputError, Source};

use super::Format;
use crate::builder::Builder;
use value::Json;

pub(super) const FORMAT: Format = Format {
    name: "node-link, Flex Net Sim or GNPy JSON",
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
        top = top.child(wrapper)?.unwrap_or(top);
    }
    if top.get(&["connections"]).is_some() && top.get(&["elements"]).is_some() {
        return gnpy::read(builder, &top);
    }
    let links = match (top.get(&["links"]), top.get(&["edges"])) {
        (Some(links), None) | (None, Some(links)) => links.items()?,
        (Some(_), Some(edges)) => return Err(edges.error("there are both `links` and `edges`")),
        (None, None) => {
            return Err(builder.source.error("this JSON file holds no network").with_help(
                "a network has `links` or `edges`, or GNPy's `elements` and `connections`",
            ));
        }
    };
    match links.first() {
        Some(first) if first.object()?.get(&["src"]).is_some() => {
            flex_net_sim::read(builder, &top, &links)
        }
        _ => node_link::read(builder, &top, &links),
    }
}
