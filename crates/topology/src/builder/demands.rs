//! The traffic demands that some formats list with the network.

use eonsim_input::InputError;

use super::{Builder, TextSpan, bad_number};
use crate::{Naming, Node, Topology};

const MAX_DEMANDS: usize = 4_000_000;

impl Builder<'_> {
    pub fn demand(
        &mut self,
        [from, to]: [usize; 2],
        weight: f64,
        span: TextSpan,
    ) -> Result<(), InputError> {
        if self.demands.len() == MAX_DEMANDS {
            return Err(self.over_limit(span, MAX_DEMANDS, "demands"));
        }
        if !(0.0..=1e18).contains(&weight) {
            return Err(bad_number(self.source, span, "a demand must be a number from 0 to 1e18"));
        }
        self.demands.push((from, to, weight));
        Ok(())
    }

    /// Discards the file's links, and returns its demands with their nodes numbered as in
    /// `network`.
    pub fn demands_in(
        self,
        network: &Topology,
        naming: Option<Naming>,
        warnings: &mut Vec<String>,
    ) -> Result<Vec<(usize, usize, f64)>, InputError> {
        self.check_declared()?;
        let is_known = |node: &Node| {
            network.by_name.contains_key(&node.name) || network.by_label.contains_key(&node.name)
        };
        let is_nameless = self.nodes.iter().enumerate().all(|(at, it)| it.name == at.to_string());
        let is_ordered = self.nodes_are_ordered && self.nodes.len() == network.nodes.len();
        if is_ordered && (is_nameless || !self.nodes.iter().any(is_known)) {
            return Ok(self.demands);
        }
        // A node that the network lacks does no harm unless a demand names it.
        let ends = self.demands.iter().flat_map(|&(from, to, _)| [from, to]);
        let others = (0..self.nodes.len()).filter(|&node| is_known(&self.nodes[node]));
        let finder =
            network.node_finder(ends.chain(others).map(|node| &self.nodes[node].name), naming);
        warnings.extend(finder.doubt().map(|doubt| format!("{}: {doubt}", self.source.name())));
        let node = |node: usize| {
            finder.find(&self.nodes[node].name).map_err(|cause| self.source.error(cause))
        };
        self.demands
            .iter()
            .map(|&(from, to, weight)| Ok((node(from)?, node(to)?, weight)))
            .collect()
    }
}
