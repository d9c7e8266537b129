//! Net2Plan's nodes. Their ids are the program's own, so people know them by name or by order.

use std::collections::{HashMap, HashSet};

use eonsim_input::InputError;

use super::{Element, LIBRARY, OUT_OF_SERVICE, extras, walk};
use crate::builder::{Builder, Listing};
use crate::formats::attributes::{Attribute, describe_node};

/// The index for each of the file's ids. The two stand-ins for anycast traffic have none.
pub(super) struct Nodes(HashMap<String, Option<usize>>);

fn is_stand_in(node: &Element<'_>) -> bool {
    let mut tags = node.children.iter().filter_map(|tag| tag.attribute("value"));
    tags.any(|tag| tag.starts_with("$$$TAGNODE_INDICATIONVIRTUAL"))
}

fn name<'t>(node: &'t Element<'_>) -> &'t str {
    node.attribute("name").unwrap_or_default().trim()
}

impl Nodes {
    pub fn read(builder: &mut Builder<'_>) -> Result<Self, InputError> {
        let (mut names, mut all_named) = (HashSet::new(), true);
        walk(builder.source, &["node"], |_, node| {
            all_named &= !name(&node).is_empty() && names.insert(name(&node).to_owned());
            Ok(())
        })?;
        let mut by_id = HashMap::new();
        walk(builder.source, &["network/node", "physicalTopology/node"], |_, node| {
            let id = node.attribute("id").map_or_else(|| by_id.len().to_string(), str::to_owned);
            let index = (!is_stand_in(&node)).then(|| declare(builder, &node, all_named));
            match by_id.insert(id, index.transpose()?) {
                Some(_) => Err(node.error("another node has this id")),
                None => Ok(()),
            }
        })?;
        Ok(Self(by_id))
    }

    /// The nodes under two attributes, unless one is a stand-in.
    pub fn ends(
        &self,
        element: &Element<'_>,
        keys: [&str; 2],
    ) -> Result<Option<[usize; 2]>, InputError> {
        let [from, to] = keys.map(|key| {
            let id = element.required_attribute(key)?.trim();
            self.0.get(id).ok_or_else(|| element.error(format!("no node has the id `{id}`")))
        });
        Ok(from?.zip(*to?).map(<[usize; 2]>::from))
    }
}

fn declare(
    builder: &mut Builder<'_>,
    node: &Element<'_>,
    by_name: bool,
) -> Result<usize, InputError> {
    let id = if by_name { name(node).to_owned() } else { builder.nodes().len().to_string() };
    let index = builder.declare_node(&id, node.span.clone())?;
    if node.attribute("isUp") == Some("false") {
        builder.unused("isUp", OUT_OF_SERVICE, node.span.start);
    }
    // Nothing says that coordinates are on the globe, and a population of 0 is the default.
    let own = [("x", "xCoord"), ("y", "yCoord"), ("population", "population"), ("label", "name")];
    let own = own.into_iter().filter_map(|(name, key)| match (name, node.attribute(key)?) {
        ("population", "0" | "0.0") => None,
        ("label", _) if by_name => None,
        (name, value) => Some((name, value, node.span.clone())),
    });
    for (key, _, span) in extras(node).filter(|(key, ..)| key.starts_with(LIBRARY)) {
        builder.list_unused(Listing::UNKNOWN, key, span.start);
    }
    let attributes: Vec<_> = extras(node)
        .filter(|(key, ..)| !key.starts_with(LIBRARY))
        .chain(own)
        .map(|(name, value, span)| Attribute { name: name.into(), value: value.into(), span })
        .collect();
    describe_node(builder, index, &attributes).map(|()| index)
}
