//! Net2Plan's shared-risk groups, which list the ids of their links and nodes.

use std::collections::{HashMap, HashSet};

use eonsim_input::InputError;

use super::{NodeIds, walk};
use crate::builder::Builder;

/// `edges` has the edge of each link's id, or `None` for a link that is not read.
pub(super) fn read(
    builder: &mut Builder<'_>,
    nodes: &NodeIds,
    edges: &HashMap<String, Option<usize>>,
) -> Result<(), InputError> {
    let mut names = HashSet::new();
    walk(builder.source, &["srg"], |_, group| {
        let offset = group.span.start;
        let stated = |key| group.attribute(key).map(str::trim).filter(|it| !it.is_empty());
        let mut name =
            stated("name").or(stated("id")).map_or(names.len().to_string(), str::to_owned);
        while !names.insert(name.clone()) {
            name += &format!("-{}", names.len());
        }
        let ids =
            |key| stated(key).unwrap_or_default().split([' ', ',']).filter(|id| !id.is_empty());
        for id in ids("links") {
            match edges.get(id) {
                Some(&Some(edge)) => builder.add_edge_to_risk_group(edge, &name),
                Some(None) => builder.warn_once(
                    offset,
                    "this shared-risk group has links that are not fibres, which are left out",
                ),
                None => return Err(group.error(format!("no link has the id `{id}`"))),
            }
        }
        for id in ids("nodes") {
            if let Some(node) = nodes.find(&group, id)? {
                builder.add_node_to_risk_group(node, &name);
            }
        }
        if stated("isDynamic") == Some("true") {
            let remedy = "list the links of the group, in place of a class that computes them";
            builder.warn_unused("isDynamic", remedy, offset);
        }
        for key in ["meanTimeToFailInHours", "mttf"].into_iter().filter(|&it| stated(it).is_some())
        {
            let remedy = "groups fail and are repaired as [failures] in the scenario says";
            builder.warn_unused(key, remedy, offset);
        }
        Ok(())
    })
}
