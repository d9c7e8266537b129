//! The edges between the two sides of an edge operator.

use std::collections::BTreeSet;

use eonsim_input::InputError;

use super::{EdgeStyle, Header, Operand, Parser};
use crate::Fibre;
use crate::builder::{Edge, Span};

impl Parser<'_, '_> {
    fn is_empty(&self, operand: &Operand) -> bool {
        match operand {
            Operand::Nodes(range) | Operand::Anonymous(range) => range.is_empty(),
            Operand::Named(id) => {
                let group = &self.named[id].group;
                group.members.is_empty() && group.pending.is_empty()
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
                let group = &mut self.named.entry(*id).or_default().group;
                group
                    .members
                    .extend(group.pending.drain(..).flat_map(|range| &self.mentions[range]));
                group.members.iter().copied().collect()
            }
        }
    }

    pub(super) fn connect(
        &mut self,
        pair: &[Operand],
        defaults: &EdgeStyle,
        style: &EdgeStyle,
        span: &Span,
    ) -> Result<(), InputError> {
        if pair.iter().any(|operand| self.is_empty(operand)) {
            return Ok(());
        }
        let Header { strict, digraph } = self.header;
        let heads = self.members(&pair[1]);
        for from in self.members(&pair[0]) {
            for &to in &heads {
                let key = if digraph { (from, to) } else { (from.min(to), from.max(to)) };
                let edge = if let Some(&edge) = self.strict_edges.get(&key) {
                    // A repeat costs as much time as a new edge.
                    self.builder.count_edge(digraph, span)?;
                    edge
                } else {
                    let edge = Edge {
                        from,
                        to,
                        directed: digraph,
                        fibre: Fibre::UNSTATED,
                        span: span.clone(),
                    };
                    let edge = self.builder.edge(edge)?;
                    self.strict_edges.extend(strict.then_some((key, edge)));
                    defaults.apply(self.builder, edge, digraph);
                    edge
                };
                style.apply(self.builder, edge, digraph);
            }
        }
        Ok(())
    }
}
