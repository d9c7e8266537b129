//! `matrix = "gravity"`.

use crate::{limits, scenario::syntax::Field, traffic::Matrix};
use eonsim_input::InputError;
use eonsim_topology::Topology;

/// A pair's weight is the product of its nodes' weights, or else of their numbers of links.
pub(crate) fn matrix(field: &Field<'_>, topology: &Topology) -> Result<Matrix, InputError> {
    let ends: Vec<_> =
        topology.nodes().iter().enumerate().filter(|(_, it)| it.is_endpoint()).collect();
    if ends.len() > limits::GRAVITY_NODES {
        let limit = limits::GRAVITY_NODES;
        return Err(field.error(format!(
            "lists all pairs under \"gravity\", which is limited to {limit} nodes"
        )));
    }
    let mut degrees = vec![0.0; topology.nodes().len()];
    topology
        .links()
        .iter()
        .flat_map(|link| [link.from(), link.to()])
        .for_each(|node| degrees[node] += 1.0);
    if ends.iter().any(|(_, node)| node.weight().is_some())
        && let Some((_, node)) = ends.iter().find(|(_, node)| node.weight().is_none())
    {
        let help = "give every node a `weight` or `population`; one of 0 sends nothing";
        return Err(field
            .error(format!("needs a weight for node {:?}, as others have one", node.name()))
            .with_help(help));
    }
    let weights: Vec<_> =
        ends.iter().map(|&(at, node)| (at, node.weight().unwrap_or(degrees[at]))).collect();
    let pairs =
        weights.iter().flat_map(|from| weights.iter().map(move |to| (from.0, to.0, from.1 * to.1)));
    Matrix::new(pairs).ok_or_else(|| field.error("needs two nodes with a positive weight"))
}
