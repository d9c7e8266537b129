//! Flex Net Sim's file of routes. Its paths list nodes, or in its later versions the ids of links.

use super::rate_file;
use crate::{
    network::Network,
    scenario::traffic_files::{UnreadKeys, json_keys::repeated_keys},
};
use eonsim_input::{InputError, Source};
use serde_json::Value;

/// A path as a file of routes lists it.
pub(crate) struct ListedPath {
    /// The names of its nodes, or the ids of its links.
    pub nodes: Vec<String>,
    /// Its source and its target, if the file states them.
    pub ends: [Option<String>; 2],
    /// Its bytes in the file, for error messages.
    pub bytes: Option<std::ops::Range<usize>>,
}

pub(crate) fn read(
    source: &Source,
    warnings: &mut Vec<String>,
) -> Result<Vec<ListedPath>, InputError> {
    let fault = || {
        source.error("the form is {\"routes\": [{\"src\": 0, \"dst\": 2, \"paths\": [[0, 1, 2]]}]}")
    };
    let name = |node: &Value| node.as_str().map_or_else(|| node.to_string(), str::to_owned);
    let (root, mut listed, mut unread) = (rate_file::parse(source)?, vec![], UnreadKeys::default());
    unread.note(root.as_object().ok_or_else(fault)?.keys(), &["routes"]);
    for pair in root["routes"].as_array().ok_or_else(fault)? {
        unread.note(pair.as_object().ok_or_else(fault)?.keys(), &["src", "dst", "paths"]);
        for path in pair["paths"].as_array().ok_or_else(fault)? {
            let nodes = path.as_array().ok_or_else(fault)?.iter().map(name).collect();
            let ends = ["src", "dst"].map(|end| pair.get(end).map(name));
            listed.push(ListedPath { nodes, ends, bytes: None });
        }
    }
    warnings.extend(repeated_keys(source));
    warnings.extend(unread.warning(source, "a route has only `src`, `dst` and `paths`"));
    Ok(listed)
}

/// Whether every step is a whole number, as the id of a link is.
pub(crate) fn could_be_link_ids(listed: &[ListedPath]) -> bool {
    listed.iter().flat_map(|path| &path.nodes).all(|step| step.parse::<usize>().is_ok())
}

/// The edges of each path, if its steps are ids of links and it then leads from `src` to `dst`.
///
/// A network keeps no link ids, so the ids are taken to number its directed edges from 0: in the
/// order of the links, or else sorted by their ends.
pub(crate) fn by_link_ids(listed: &[ListedPath], network: &Network) -> Option<Vec<Vec<usize>>> {
    let graph = network.graph();
    let in_order = Vec::from_iter(0..graph.edges());
    let mut sorted = in_order.clone();
    sorted.sort_by_key(|&edge| (graph.source(edge), graph.target(edge)));
    let edges = |path: &ListedPath, edge_of_id: &[usize]| {
        let node = |end: usize| network.topology().find_node(path.ends[end].as_ref()?).ok();
        let (mut visited, mut edges) = (vec![node(0)?], Vec::new());
        for id in &path.nodes {
            let edge = *edge_of_id.get(id.parse::<usize>().ok()?)?;
            if visited.last() != Some(&graph.source(edge)) || visited.contains(&graph.target(edge))
            {
                return None;
            }
            visited.push(graph.target(edge));
            edges.push(edge);
        }
        (!edges.is_empty() && visited.last() == Some(&node(1)?)).then_some(edges)
    };
    [in_order, sorted].iter().find_map(|ids| listed.iter().map(|path| edges(path, ids)).collect())
}
