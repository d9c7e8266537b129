//! A policy's `routes`: each pair's candidate paths, from a table or from Flex Net Sim's JSON.

use super::route_json::{self, ListedPath};
use crate::{model::Model, network::Network, scenario::traffic_files::json};
use eonsim_input::{Column, InputError, Source, Table};
use std::collections::BTreeMap;

const PATH: &[&str] = &["path", "route", "nodes"];

/// The candidate paths of each `(source, target)`, as lists of edges.
pub(crate) type PathsByPair = BTreeMap<(usize, usize), Vec<Vec<usize>>>;

pub(crate) fn read(
    source: &Source,
    model: &Model,
    warnings: &mut Vec<String>,
) -> Result<PathsByPair, InputError> {
    let network = &model.network;
    let paths = if json::is_json(source) {
        from_json(source, network, warnings)?
    } else {
        by_nodes(source, &from_table(source, network, warnings)?, network, warnings)?
    };
    let mut routes = PathsByPair::new();
    for path in paths {
        let pair = (network.graph().source(path[0]), network.graph().target(path[path.len() - 1]));
        routes.entry(pair).or_default().push(path);
    }
    if routes.is_empty() {
        return Err(source.error("the file has no routes"));
    }
    add_reverses(network, &mut routes);
    warnings.extend(pairs_without_route(model, &routes).map(|count| {
        format!("{}: {count} pairs of nodes that have traffic have no route, and are always blocked. Add routes for them", source.name())
    }));
    Ok(routes)
}

/// All paths of a file are read in one way: as nodes if they are then all valid, and else as link
/// ids.
fn from_json(
    source: &Source,
    network: &Network,
    warnings: &mut Vec<String>,
) -> Result<Vec<Vec<usize>>, InputError> {
    let (file, listed) = (source.name(), route_json::read(source, warnings)?);
    let remedy = "list the nodes of each path in a table with a column `path`";
    let mut node_warnings = Vec::new();
    let as_nodes = by_nodes(source, &listed, network, &mut node_warnings);
    match (as_nodes, route_json::by_link_ids(&listed, network)) {
        (Ok(paths), as_links) => {
            warnings.extend(node_warnings);
            warnings.extend(as_links.filter(|it| *it != paths).map(|_| {
                format!("{file}: the paths are read as nodes, but could be link ids; {remedy}")
            }));
            Ok(paths)
        }
        (Err(_), Some(paths)) => {
            warnings.push(format!(
                "{file}: the paths are read as link ids, which count each direction from 0; \
                 if that is not meant, {remedy}"
            ));
            Ok(paths)
        }
        (Err(error), None) if route_json::could_be_link_ids(&listed) => Err(error.with_help(
            format!("if these are link ids, they do not follow the network's order: {remedy}"),
        )),
        (Err(error), None) => Err(error),
    }
}

/// The edges of each path.
fn by_nodes(
    source: &Source,
    listed: &[ListedPath],
    network: &Network,
    warnings: &mut Vec<String>,
) -> Result<Vec<Vec<usize>>, InputError> {
    let finder = network.topology().node_finder(listed.iter().flat_map(|path| &path.nodes), None);
    warnings.extend(finder.doubt().map(|doubt| format!("{}: {doubt}", source.name())));
    let mut paths = Vec::new();
    for ListedPath { nodes: names, ends, bytes } in listed {
        let fault = |cause: String| match bytes {
            Some(bytes) => source.error_at(bytes.clone(), cause),
            None => source.error(format!("in the path {}: {cause}", names.join(" > "))),
        };
        let nodes = names
            .iter()
            .map(|name| finder.find(name))
            .collect::<Result<Vec<_>, _>>()
            .map_err(fault)?;
        if nodes.len() < 2 || (1..nodes.len()).any(|at| nodes[..at].contains(&nodes[at])) {
            return Err(fault("a path has two nodes or more, and none twice".to_owned()));
        }
        let pair = (nodes[0], nodes[nodes.len() - 1]);
        for (stated, node) in ends.iter().zip([pair.0, pair.1]) {
            if stated.as_ref().is_some_and(|name| finder.find(name) != Ok(node)) {
                return Err(fault(
                    "the path does not lead from its source to its target".to_owned(),
                ));
            }
        }
        let path = edges(network, &nodes).map_err(|at| {
            fault(format!("no link leads from `{}` to `{}`", names[at], names[at + 1]))
        })?;
        paths.push(path);
    }
    Ok(paths)
}

/// The edges along `nodes`, the shortest of any parallel ones. The error is the index of the first
/// hop that has no link.
fn edges(network: &Network, nodes: &[usize]) -> Result<Vec<usize>, usize> {
    let graph = network.graph();
    let step = |(at, pair): (usize, &[usize])| {
        let between = graph.edges_from(pair[0]).filter(|&edge| graph.target(edge) == pair[1]);
        between.min_by_key(|&edge| graph.length(edge)).ok_or(at)
    };
    nodes.windows(2).enumerate().map(step).collect()
}

/// Gives a pair that is listed in one direction only the reversed paths for the other.
fn add_reverses(network: &Network, routes: &mut PathsByPair) {
    for ((source, target), paths) in routes.clone() {
        let back = |path: &Vec<usize>| {
            let earlier = path.iter().rev().map(|&edge| network.graph().source(edge));
            edges(network, &[target].into_iter().chain(earlier).collect::<Vec<_>>()).ok()
        };
        routes.entry((target, source)).or_insert_with(|| paths.iter().filter_map(back).collect());
    }
    routes.retain(|_, paths| !paths.is_empty());
}

fn pairs_without_route(model: &Model, routes: &PathsByPair) -> Option<usize> {
    let nodes = model.network.topology().nodes();
    let mut pairs: Vec<_> = match (&model.traffic.trace, &model.traffic.matrix) {
        (Some(trace), _) => trace.iter().map(|it| (it.source, it.target)).collect(),
        (None, Some(matrix)) => matrix.pairs.clone(),
        (None, None) => {
            let ends = nodes.iter().filter(|node| node.is_endpoint()).count();
            let served =
                routes.keys().filter(|it| nodes[it.0].is_endpoint() && nodes[it.1].is_endpoint());
            return Some(ends * (ends - 1) - served.count()).filter(|&count| count > 0);
        }
    };
    pairs.sort_unstable();
    pairs.dedup();
    Some(pairs.iter().filter(|pair| !routes.contains_key(pair)).count()).filter(|&count| count > 0)
}

fn from_table(
    source: &Source,
    network: &Network,
    warnings: &mut Vec<String>,
) -> Result<Vec<ListedPath>, InputError> {
    // A lone column has no separator, so those within its paths must not be taken for one.
    let mut lines =
        source.text().lines().map(str::trim).filter(|it| !it.is_empty() && !it.starts_with('#'));
    if lines.next().is_some_and(|header| PATH.contains(&&*header.to_lowercase())) {
        let listed = |line: &str| ListedPath {
            nodes: split(line.trim_matches('"'), network),
            ends: [None, None],
            bytes: Some(source.span_of(line)),
        };
        return Ok(lines.map(listed).collect());
    }
    let records = Table::new(source)?.records([
        Column::required(PATH),
        Column::optional(&["source", "from", "src"]),
        Column::optional(&["target", "to", "dst", "destination"]),
    ]);
    let records = records
        .map_err(|error| error.with_help("give a column `path`, with cells such as a > b > c"))?;
    warnings.extend_from_slice(records.warnings());
    let listed = records.map(|record| {
        let [path, from, to] = record?;
        let ends = [from, to].map(|cell| (!cell.is_empty()).then(|| cell.text().to_owned()));
        Ok(ListedPath { nodes: split(path.text(), network), ends, bytes: Some(path.span()) })
    });
    listed.collect()
}

/// Splits a path into node names. A name may contain a separator, so it takes the first separator
/// that gives only known nodes.
fn split(path: &str, network: &Network) -> Vec<String> {
    let path = path.trim_matches(['[', ']', '(', ')']);
    let at = |separator: &str| -> Vec<String> {
        let parts = path.split(separator).map(|part| part.trim().trim_matches('\''));
        parts.filter(|part| !part.is_empty()).map(str::to_owned).collect()
    };
    let ways =
        ["->", ">", "→", ",", ";", "-", " "].map(at).into_iter().filter(|nodes| nodes.len() > 1);
    let are_nodes =
        |nodes: &Vec<String>| nodes.iter().all(|it| network.topology().find_node(it).is_ok());
    ways.clone().find(are_nodes).or(ways.clone().next()).unwrap_or_default()
}
