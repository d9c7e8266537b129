//! The edges between the two sides of an edge operator.

use std::collections::BTreeSet;

use eonsim_input::InputError;

use super::{EdgeAttributes, EdgeIdentity, KnownEdge, Operand, Parser};
use crate::builder::TextSpan;

impl Parser<'_, '_> {
    fn is_empty(&self, operand: &Operand) -> bool {
        match operand {
            Operand::Nodes(range) | Operand::Anonymous(range) => range.is_empty(),
            Operand::Named(id) => {
                let nodes = &self.named[id].nodes;
                nodes.members.is_empty() && nodes.pending.is_empty()
            }
        }
    }

    fn members(&mut self, operand: &Operand) -> Vec<usize> {
        match operand {
            Operand::Nodes(range) => self.mentions[range.clone()].to_vec(),
            Operand::Anonymous(range) => {
                BTreeSet::from_iter(&self.mentions[range.clone()]).into_iter().copied().collect()
            }
            Operand::Named(id) => {
                let nodes = &mut self.named.entry(*id).or_default().nodes;
                nodes
                    .members
                    .extend(nodes.pending.drain(..).flat_map(|range| &self.mentions[range]));
                nodes.members.iter().copied().collect()
            }
        }
    }

    /// Adds an edge from each node of the first operand to each node of the second.
    pub(super) fn connect(
        &mut self,
        pair: &[Operand],
        defaults: &EdgeAttributes,
        stated: &EdgeAttributes,
        key_number: Option<usize>,
        span: &TextSpan,
    ) -> Result<(), InputError> {
        if pair.iter().any(|operand| self.is_empty(operand)) {
            return Ok(());
        }
        let digraph = self.header.digraph;
        let heads = self.members(&pair[1]);
        for from in self.members(&pair[0]) {
            for &to in &heads {
                let nodes = if digraph { (from, to) } else { (from.min(to), from.max(to)) };
                let identity = key_number.map(|key_number| EdgeIdentity { nodes, key_number });
                let KnownEdge { edge, ends } = match identity
                    .and_then(|it| self.known_edges.get(&it))
                {
                    Some(&known) => {
                        // A repeated edge counts against the limit too, because it takes as long to
                        // read.
                        self.builder.count_edge(digraph, span)?;
                        known
                    }
                    None => {
                        let edge = self.builder.plain_edge([from, to], digraph, span.clone())?;
                        let known = KnownEdge { edge, ends: (from, to) };
                        self.known_edges.extend(identity.map(|identity| (identity, known)));
                        defaults.apply(self.builder, edge, (from, to));
                        known
                    }
                };
                stated.apply(self.builder, edge, ends);
            }
        }
        Ok(())
    }

    /// A number that edges between the same nodes share if they are one edge.
    pub(super) fn key_number(&mut self, stated: &EdgeAttributes) -> Option<usize> {
        if self.header.strict {
            return Some(0);
        }
        let next = self.keys.len();
        Some(*self.keys.entry(stated.key.clone()?).or_insert(next))
    }
}
