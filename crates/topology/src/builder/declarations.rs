//! Nodes in formats that declare them, before or after the links that refer to them.

use eonsim_input::InputError;

use super::{Builder, TextSpan};

impl Builder<'_> {
    /// Adds a node from the file's list of nodes.
    pub fn declare_node(&mut self, name: &str, span: TextSpan) -> Result<usize, InputError> {
        let (node, new) = self.node(name, span.clone())?;
        if new || self.undeclared.remove(&node).is_some() {
            return Ok(node);
        }
        Err(self.source.error_at(span, format!("another node has the id `{name}`")))
    }

    pub fn has_node(&self, name: &str) -> bool {
        self.by_name.contains_key(name)
    }

    /// The node that a link or a demand refers to. It must be declared by the end of the file.
    pub fn referenced_node(&mut self, name: &str, span: TextSpan) -> Result<usize, InputError> {
        let (node, new) = self.node(name, span.clone())?;
        self.undeclared.extend(new.then_some((node, span)));
        Ok(node)
    }

    pub(super) fn check_declared(&self) -> Result<(), InputError> {
        self.undeclared.first_key_value().map_or(Ok(()), |(&node, span)| {
            let cause = format!("no node has the id `{}`", self.nodes[node].name);
            Err(self.source.error_at(span.clone(), cause))
        })
    }

    /// Removes the nodes in `groups` at which no link ends. Such a node is only a box around other
    /// nodes in a drawing.
    pub fn remove_groups(&mut self, groups: &[usize]) -> Result<(), InputError> {
        self.check_declared()?;
        let mut kept = vec![true; self.nodes.len()];
        groups.iter().for_each(|&group| kept[group] = false);
        self.edges.iter().for_each(|edge| (kept[edge.from], kept[edge.to]) = (true, true));
        let count = |before: &mut usize, &kept| {
            Some(std::mem::replace(before, *before + usize::from(kept)))
        };
        let places: Vec<usize> = kept.iter().scan(0, count).collect();
        for edge in &mut self.edges {
            (edge.from, edge.to) = (places[edge.from], places[edge.to]);
        }
        self.nodes.retain(|node| kept[self.by_name[&node.name]]);
        self.by_name.retain(|_, node| kept[std::mem::replace(node, places[*node])]);
        Ok(())
    }

    /// Warns if a node's label is another node's id. This happens in GML from networkx, which
    /// numbers the nodes from 0 and keeps their own numbers as labels.
    pub fn warn_of_misleading_labels(&mut self) {
        let misleading = self.nodes.iter().find_map(|node| {
            let label = node.label().filter(|&label| label != node.name)?;
            self.by_name.contains_key(label).then_some((label, node.name()))
        });
        if let Some((label, id)) = misleading {
            self.warnings.push(format!(
                "{}: node {id:?} has the label {label:?}, which is another node's id; \
                 a table's names are read as ids if all of them are ids, and otherwise as labels",
                self.source.name()
            ));
        }
    }
}
