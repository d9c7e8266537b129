//! Net2Plan's nodes. Their ids are internal to Net2Plan, so they are named by their `name`, or else
//! by their order.

use std::collections::{HashMap, HashSet};

use eonsim_input::InputError;

use super::{Element, LIBRARY_PREFIX, OUT_OF_SERVICE, extras, walk};
use crate::builder::{Builder, UnusedCategory};
use crate::formats::attributes::{Attribute, describe_node};

/// The node for each of the file's ids. Net2Plan's two virtual nodes for anycast traffic map to
/// `None`.
pub(super) struct NodeIds(HashMap<String, Option<usize>>);

fn is_virtual(node: &Element<'_>) -> bool {
    let mut tags = node.children.iter().filter_map(|tag| tag.attribute("value"));
    tags.any(|tag| tag.starts_with("$$$TAGNODE_INDICATIONVIRTUAL"))
}

fn name<'t>(node: &'t Element<'_>) -> &'t str {
    node.attribute("name").unwrap_or_default().trim()
}

impl NodeIds {
    pub fn read(builder: &mut Builder<'_>) -> Result<Self, InputError> {
        let (mut names, mut all_named) = (HashSet::new(), true);
        walk(builder.source, &["node"], |_, node| {
            all_named &= !name(&node).is_empty() && names.insert(name(&node).to_owned());
            Ok(())
        })?;
        let mut by_id = HashMap::new();
        walk(builder.source, &["network/node", "physicalTopology/node"], |_, node| {
            let id = node.attribute("id").map_or_else(|| by_id.len().to_string(), str::to_owned);
            let index = (!is_virtual(&node)).then(|| declare(builder, &node, all_named));
            match by_id.insert(id, index.transpose()?) {
                Some(_) => Err(node.error("another node has this id")),
                None => Ok(()),
            }
        })?;
        Ok(Self(by_id))
    }

    /// The nodes that two attributes name, unless one of them is virtual.
    pub fn ends(
        &self,
        element: &Element<'_>,
        keys: [&str; 2],
    ) -> Result<Option<[usize; 2]>, InputError> {
        let [from, to] =
            keys.map(|key| self.find(element, element.required_attribute(key)?.trim()));
        Ok(from?.zip(to?).map(<[usize; 2]>::from))
    }

    /// The node with an id that `element` names, unless it is virtual.
    pub fn find(&self, element: &Element<'_>, id: &str) -> Result<Option<usize>, InputError> {
        self.0.get(id).copied().ok_or_else(|| element.error(format!("no node has the id `{id}`")))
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
        builder.warn_unused("isUp", OUT_OF_SERVICE, node.span.start);
    }
    // The coordinates need not be degrees. A population of 0 is only the default, so it is ignored.
    let own = [("x", "xCoord"), ("y", "yCoord"), ("population", "population"), ("label", "name")];
    let own = own.into_iter().filter_map(|(name, key)| match (name, node.attribute(key)?) {
        ("population", "0" | "0.0") => None,
        ("label", _) if by_name => None,
        (name, value) => Some((name, value, node.span.clone())),
    });
    for (key, _, span) in extras(node).filter(|(key, ..)| key.starts_with(LIBRARY_PREFIX)) {
        builder.list_unused(UnusedCategory::UNKNOWN, key, span.start);
    }
    let attributes: Vec<_> = extras(node)
        .filter(|(key, ..)| !key.starts_with(LIBRARY_PREFIX))
        .chain(own)
        .map(|(name, value, span)| Attribute { name: name.into(), value: value.into(), span })
        .collect();
    describe_node(builder, index, &attributes).map(|()| index)
}
