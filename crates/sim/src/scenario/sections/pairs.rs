//! Which nodes the requests join: `traffic.matrix`, and the keys that say how to read its pairs.

use super::gravity;
use crate::{
    network::Network,
    scenario::{
        syntax::{Field, Section},
        traffic_files::{Nodes, json, matrix_table},
    },
    traffic::Matrix,
};
use eonsim_input::{InputError, Source};
use eonsim_topology::Naming;
use std::collections::BTreeSet;

/// A matrix gets a warning if this fraction of its pairs have no traffic in the reverse direction.
const ONE_WAY_MATRIX: f64 = 0.9;

/// How to interpret the pairs of nodes in a matrix or a trace.
pub(crate) struct PairOptions<'a> {
    pub nodes: Nodes<'a>,
    /// Whether each pair stands for its reverse too, if the scenario says.
    both_directions: Option<bool>,
    /// Whether the two directions of some link have slots of their own.
    per_direction: bool,
}

impl<'a> PairOptions<'a> {
    pub fn new(section: &mut Section<'_>, network: &'a Network) -> Result<Self, InputError> {
        let both =
            section.get("directions").map(|it| it.choice(&[("listed", false), ("both", true)]));
        let namings = [("id", Naming::Id), ("label", Naming::Label)];
        let naming = section.get("node_names").map(|field| field.choice(&namings));
        let topology = network.topology();
        Ok(Self {
            nodes: Nodes { topology, naming: naming.transpose()?.map(|choice| choice.1) },
            both_directions: both.transpose()?.map(|choice| choice.1),
            per_direction: network.spectrum().fibres() > topology.links().len(),
        })
    }

    pub fn mirrors(&self) -> bool {
        self.both_directions == Some(true)
    }

    /// `source`, as a table if it is JSON.
    pub fn table(&self, source: Source, warnings: &mut Vec<String>) -> Result<Source, InputError> {
        if !json::is_json(&source) {
            return Ok(source);
        }
        json::as_table(&source, !self.per_direction || self.mirrors(), warnings)
    }

    /// A warning, if at least the fraction `least` of the pairs have no traffic the other way.
    pub fn one_way_warning(
        &self,
        file: &str,
        pairs: impl Iterator<Item = (usize, usize)>,
        least: f64,
    ) -> Option<String> {
        if !self.per_direction || self.both_directions.is_some() {
            return None;
        }
        let pairs: BTreeSet<_> = pairs.collect();
        let one_way = pairs.iter().filter(|&&(from, to)| !pairs.contains(&(to, from))).count();
        let all = one_way + (pairs.len() - one_way) / 2;
        let which = if one_way == all {
            "each pair is".to_owned()
        } else {
            format!("{one_way} of the {all} pairs are")
        };
        (one_way as f64 >= least * all as f64).then(|| {
            format!(
                "{file}: {which} listed in one direction only, so with spectrum = \"per-direction\" the fibres that lead back \
                 carry none of that traffic. Set `traffic.directions = \"both\"` to offer it both ways, or \"listed\" if this is meant"
            )
        })
    }
}

/// A table, JSON, or the demands of a network file: this network's own, or another with its nodes.
pub(crate) fn matrix(
    field: &Field<'_>,
    pair_options: &PairOptions<'_>,
    warnings: &mut Vec<String>,
) -> Result<Matrix, InputError> {
    let topology = pair_options.nodes.topology;
    if field.text()?.trim().eq_ignore_ascii_case("gravity") {
        return gravity::matrix(field, topology);
    }
    let (file, mut entries, is_network);
    if field.text()?.trim().eq_ignore_ascii_case("topology") {
        (file, entries, is_network) =
            (topology.name().to_owned(), topology.demands().to_vec(), true);
    } else {
        let source = field.file(warnings)?;
        file = source.name().to_owned();
        is_network = source.text().trim_start().starts_with(['<', '?'])
            || source.text().contains("DEMANDS (");
        entries = if is_network {
            pair_options.nodes.demands(&source, warnings)?
        } else {
            matrix_table::read(
                &pair_options.table(source, warnings)?,
                pair_options.nodes,
                warnings,
            )?
        };
    }
    if entries.iter().any(|&(source, target, weight)| source == target && weight > 0.0) {
        warnings.push(format!("{file}: traffic from a node to itself is left out"));
    }
    if pair_options.mirrors() {
        let back: Vec<_> = entries.iter().map(|&(from, to, weight)| (to, from, weight)).collect();
        entries.extend(back);
    }
    let matrix = Matrix::new(entries).ok_or_else(|| match is_network {
        true => field.error("names a network file that lists no demands"),
        false => InputError::new(&file, "no pair of different nodes has a positive weight"),
    })?;
    warnings.extend(pair_options.one_way_warning(
        &file,
        matrix.pairs.iter().copied(),
        ONE_WAY_MATRIX,
    ));
    Ok(matrix)
}

/// The nodes that send and receive, unless all do.
pub(crate) fn endpoints(network: &Network) -> Option<Vec<usize>> {
    let nodes = network.topology().nodes();
    let endpoints: Vec<_> = (0..nodes.len()).filter(|&node| nodes[node].is_endpoint()).collect();
    (endpoints.len() < nodes.len()).then_some(endpoints)
}
