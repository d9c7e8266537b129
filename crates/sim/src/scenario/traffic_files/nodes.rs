//! The nodes that a table of traffic names.

use crate::traffic::Entry;
use eonsim_input::{Cell, InputError, Source};
use eonsim_topology::{Naming, NodeFinder, Topology};

const REMEDY: &str = "Set `traffic.node_names` to \"id\" or \"label\"";

/// A network, and what the scenario says that its tables call the nodes by.
#[derive(Clone, Copy)]
pub(crate) struct Nodes<'a> {
    pub topology: &'a Topology,
    pub naming: Option<Naming>,
}

pub(crate) struct Named(NodeFinder);

impl Nodes<'_> {
    /// Settles one naming for all the `cells` of a table that hold nodes.
    pub(crate) fn named<'a>(
        self,
        source: &Source,
        cells: impl Iterator<Item = Cell<'a>>,
        warnings: &mut Vec<String>,
    ) -> Named {
        let finder = self.topology.node_finder(cells.map(Text), self.naming);
        warnings
            .extend(finder.doubt().map(|doubt| format!("{}: {doubt}. {REMEDY}", source.name())));
        Named(finder)
    }

    /// The demands of a network file.
    pub fn demands(
        self,
        source: &Source,
        warnings: &mut Vec<String>,
    ) -> Result<Vec<Entry>, InputError> {
        let mut doubts = Vec::new();
        let demands = self.topology.demands_named_by(source, self.naming, &mut doubts)?;
        warnings.extend(doubts.iter().map(|doubt| format!("{doubt}. {REMEDY}")));
        Ok(demands)
    }

    /// Whether every cell names a node, in one way or another.
    pub(crate) fn are_all<'a: 'b, 'b>(self, cells: impl IntoIterator<Item = &'b Cell<'a>>) -> bool {
        cells.into_iter().all(|cell| self.topology.find_node(cell.text()).is_ok())
    }
}

impl Named {
    pub fn node(&self, cell: &Cell<'_>) -> Result<usize, InputError> {
        self.0.find(cell.text()).map_err(|cause| cell.error(cause))
    }
}

struct Text<'a>(Cell<'a>);

impl AsRef<str> for Text<'_> {
    fn as_ref(&self) -> &str {
        self.0.text()
    }
}
