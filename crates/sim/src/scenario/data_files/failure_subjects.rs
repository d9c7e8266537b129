//! What a row of `failures.events` names: a link, a node, a group or a region.

use crate::{
    model::{Risk, RiskKind},
    network::Network,
    scenario::risk_list::{RiskList, link_between},
};
use eonsim_input::{Cell, InputError};
use std::collections::HashMap;

/// Finds the risk of each row, and adds to the list those that only the table brings in.
pub(super) struct Subjects<'a> {
    network: &'a Network,
    risks: &'a mut RiskList,
    groups_of_link: Vec<Vec<usize>>,
    /// The risks of the links that fail without their groups.
    lone_links: HashMap<usize, usize>,
    first_node: Option<usize>,
    /// Each kind of warning is given for its first row only.
    mismatch_warning: Option<String>,
    lone_link_warning: Option<String>,
}

impl<'a> Subjects<'a> {
    pub fn new(network: &'a Network, risks: &'a mut RiskList) -> Self {
        let mut groups_of_link = vec![Vec::new(); network.topology().links().len()];
        for (index, group) in risks.all.iter().enumerate().filter(|it| it.1.is_group_of_links()) {
            group.links.iter().for_each(|&link| groups_of_link[link].push(index));
        }
        let (lone_links, first_node, mismatch_warning, lone_link_warning) = Default::default();
        Self {
            network,
            risks,
            groups_of_link,
            lone_links,
            first_node,
            mismatch_warning,
            lone_link_warning,
        }
    }

    /// The risk that a row's cells name, and what messages call it.
    pub fn find(
        &mut self,
        event: &Cell<'_>,
        [link, from, to, node, group, region]: &[Cell<'_>; 6],
    ) -> Result<(usize, &'static str), InputError> {
        let names_link = !link.is_empty() || !from.is_empty();
        match [names_link, !node.is_empty(), !group.is_empty(), !region.is_empty()] {
            [true, false, false, false] => self.of_link(link, [from, to]),
            [false, true, false, false] => {
                let found = self.network.topology().find_node(node.text());
                let first = *self.first_node.get_or_insert_with(|| self.risks.add_nodes(self.network));
                Ok((first + found.map_err(|cause| node.error(cause))?, "node"))
            }
            [false, false, true, false] => {
                let found = self.risks.group_names.find("group", &name_in(group));
                Ok((found.map_err(|cause| group.error(cause))?, "group"))
            }
            [false, false, false, true] => {
                let found = self.risks.region_names.find("region", &name_in(region));
                Ok((found.map_err(|cause| region.error(cause))?, "region"))
            }
            _ => Err(event.error(
                "an event needs a `link`, or a `source` and a `target`, or a `node`, a `group` or a \
                 `region`, and only one of these",
            )),
        }
    }

    pub fn warnings(self) -> impl Iterator<Item = String> + use<> {
        self.mismatch_warning.into_iter().chain(self.lone_link_warning)
    }

    /// A link stands for its group. A link of several groups fails alone.
    fn of_link(
        &mut self,
        link: &Cell<'_>,
        ends: [&Cell<'_>; 2],
    ) -> Result<(usize, &'static str), InputError> {
        let number = link_number(self.network, link, ends)?;
        if !link.is_empty() && !has_ends(self.network, number, ends) {
            self.mismatch_warning.get_or_insert_with(|| {
                format!(
                    "{}: link {} is used, though it does not join this row's `source` and `target`; \
                     links are numbered from 0, so correct the number or leave it out",
                    link.place(),
                    link.text(),
                )
            });
        }
        if let [group] = self.groups_of_link[number][..] {
            return Ok((group, "link"));
        }
        self.lone_link_warning.get_or_insert_with(|| {
            format!(
                "{}: link {number} is in several groups, so it fails alone; \
                 to fail a whole group, name it in a column `group`",
                if link.is_empty() { ends[0] } else { link }.place(),
            )
        });
        let alone = || Risk {
            kind: RiskKind::Link,
            links: vec![number],
            nodes: Vec::new(),
            label: String::new(),
        };
        Ok((*self.lone_links.entry(number).or_insert_with(|| self.risks.add(alone())), "link"))
    }
}

/// pandas writes the whole numbers of a column with gaps as `7.0`.
fn name_in(cell: &Cell<'_>) -> String {
    cell.text().strip_suffix(".0").unwrap_or(cell.text()).to_owned()
}

fn link_number(
    network: &Network,
    link: &Cell<'_>,
    ends: [&Cell<'_>; 2],
) -> Result<usize, InputError> {
    if link.is_empty() {
        return link_between(network, ends.map(Cell::text)).map_err(|cause| ends[0].error(cause));
    }
    let count = network.topology().links().len();
    Some(link.whole()? as usize)
        .filter(|&number| number < count)
        .ok_or_else(|| link.error(format!("links are numbered from 0 to {}", count - 1)))
}

/// Whether each of the cells is empty or names an end of the link.
fn has_ends(network: &Network, link: usize, ends: [&Cell<'_>; 2]) -> bool {
    let (topology, link) = (network.topology(), &network.topology().links()[link]);
    let is_end = |node| [link.from(), link.to()].contains(&node);
    ends.iter().all(|cell| cell.is_empty() || topology.find_node(cell.text()).is_ok_and(is_end))
}
