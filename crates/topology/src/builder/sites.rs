//! Applies a table of nodes to the network's nodes.

use std::collections::HashMap;

use eonsim_input::{InputError, nearest};

use super::Builder;
use super::lookalikes::spelling_key;
use crate::node_table::{KeyColumn, Site};
use crate::{Node, Position};

impl Builder<'_> {
    pub(super) fn apply_node_table(&mut self) -> Result<(), InputError> {
        let Some(table) = self.node_table.take() else { return Ok(()) };
        let (column, found) = self.match_rows(&table.sites);
        let (mut described, mut unmatched) = (vec![false; self.nodes.len()], Vec::new());
        for (site, index) in table.sites.iter().zip(found) {
            let Some(index) = index else {
                unmatched.push(if site.cell(column).is_empty() {
                    site.key()
                } else {
                    site.cell(column)
                });
                continue;
            };
            if std::mem::replace(&mut described[index], true) {
                return Err(site.cell(column).error("an earlier row describes this node"));
            }
            let node = &mut self.nodes[index];
            let label =
                Some(site.name.text()).filter(|it| column == KeyColumn::Id && !it.is_empty());
            node.label = node.label.take().or(label.map(str::to_owned));
            node.position = site.position.or(node.position);
            node.endpoint = site.endpoint.unwrap_or(node.endpoint);
            node.weight = site.weight.or(node.weight);
        }
        let (file, network) = (table.source.name(), self.source.name());
        let missing: Vec<_> =
            self.nodes.iter().zip(described).filter(|it| !it.1).map(|it| it.0.name()).collect();
        if missing.len() == self.nodes.len() {
            let error = table.source.error(format!("no row names a node of {network}"));
            return Err(
                error.with_help(format!("its first node is `{}`", missing.first().unwrap_or(&"")))
            );
        }
        let mut warnings = table.warnings;
        if let Some(cell) = unmatched.first() {
            let remedy = match nearest(cell.text(), &missing) {
                Some(near) => format!("did you mean `{near}`?"),
                None => "remove the row, or link the node".to_owned(),
            };
            let (place, name, more) = (cell.place(), cell.text(), more(unmatched.len()));
            warnings.push(format!(
                "{place}: {network} has no node `{name}`, so this row is not used{more}; {remedy}"
            ));
        }
        if let Some(name) = missing.first() {
            let more = more(missing.len());
            warnings.push(format!("{file}: no row describes the node `{name}`{more}; add one"));
        }
        let is_passive = |site: &&Site<'_>| {
            site.endpoint.is_none()
                && !["", "roadm"].iter().any(|known| site.kind.text().eq_ignore_ascii_case(known))
        };
        if let Some(site) = table.sites.iter().find(is_passive).filter(|_| table.has_types) {
            warnings.push(format!(
                "{}: `type` is not used, so this node is like any other; \
                 a column `endpoint` with false marks one that has no traffic of its own",
                site.kind.place()
            ));
        }
        let is_drawn = |site: &Site<'_>| matches!(site.position, Some(Position::Plane { .. }));
        if table.sites.iter().any(is_drawn) && self.lengths.is_empty() {
            warnings.push(format!(
                "{file}: coordinates in a drawing give no lengths; if they are degrees, name them `longitude` and `latitude`"
            ));
        }
        self.extend_warnings(warnings);
        Ok(())
    }

    /// The column that matches the most nodes, and the node of each row. The whole column is
    /// compared with the nodes' ids, or else with their labels.
    fn match_rows(&self, sites: &[Site<'_>]) -> (KeyColumn, Vec<Option<usize>>) {
        let namings: [fn(&Node) -> Option<&str>; 2] = [|node| Some(node.name()), Node::label];
        let mut best = (KeyColumn::Id, vec![None; sites.len()]);
        for naming in namings {
            let (mut exact, mut loose) = (HashMap::new(), HashMap::new());
            for (index, name) in
                self.nodes.iter().enumerate().filter_map(|(at, it)| Some((at, naming(it)?)))
            {
                exact.entry(name).and_modify(|only| *only = None).or_insert(Some(index));
                loose
                    .entry(spelling_key(name))
                    .and_modify(|only| *only = None)
                    .or_insert(Some(index));
            }
            for column in [KeyColumn::Id, KeyColumn::Name] {
                let find = |name| *exact.get(name).or_else(|| loose.get(&spelling_key(name)))?;
                let found: Vec<_> = sites.iter().map(|it| find(it.cell(column).text())).collect();
                if found.iter().flatten().count() > best.1.iter().flatten().count() {
                    best = (column, found);
                }
            }
        }
        best
    }
}

fn more(count: usize) -> String {
    if count > 1 { format!(" (and {} more like it)", count - 1) } else { String::new() }
}
