//! The nodes that a table of traffic names.

use crate::traffic::MatrixEntry;
use eonsim_input::{Cell, InputError, Source};
use eonsim_topology::{Naming, NodeFinder, Topology};

const REMEDY: &str = "Set `traffic.node_names` to \"id\" or \"label\"";

/// A topology, and whether the scenario's tables name its nodes by id or by label.
#[derive(Clone, Copy)]
pub(crate) struct Nodes<'a> {
    pub topology: &'a Topology,
    pub naming: Option<Naming>,
}

/// Finds the node that a cell names, with one naming for the whole table.
pub(crate) struct NodeLookup(NodeFinder);

impl Nodes<'_> {
    /// Chooses one naming for all the `cells` of a table that hold nodes.
    pub(crate) fn lookup<'a>(
        self,
        source: &Source,
        cells: impl Iterator<Item = Cell<'a>>,
        warnings: &mut Vec<String>,
    ) -> NodeLookup {
        let finder = self.topology.node_finder(cells.map(CellText), self.naming);
        warnings
            .extend(finder.doubt().map(|doubt| format!("{}: {doubt}. {REMEDY}", source.name())));
        NodeLookup(finder)
    }

    /// The demands of a network file.
    pub fn demands(
        self,
        source: &Source,
        warnings: &mut Vec<String>,
    ) -> Result<Vec<MatrixEntry>, InputError> {
        let mut naming_warnings = Vec::new();
        let demands = self.topology.demands_named_by(source, self.naming, &mut naming_warnings)?;
        warnings.extend(naming_warnings.iter().map(|doubt| format!("{doubt}. {REMEDY}")));
        Ok(demands)
    }

    /// Whether every cell names a node, in one way or another.
    pub(crate) fn are_all_nodes<'a: 'b, 'b>(
        self,
        cells: impl IntoIterator<Item = &'b Cell<'a>>,
    ) -> bool {
        cells.into_iter().all(|cell| self.topology.find_node(cell.text()).is_ok())
    }
}

impl NodeLookup {
    pub fn node(&self, cell: &Cell<'_>) -> Result<usize, InputError> {
        self.0.find(cell.text()).map_err(|cause| cell.error(cause))
    }
}

/// A cell as the text that [`Topology::node_finder`] takes.
struct CellText<'a>(Cell<'a>);

impl AsRef<str> for CellText<'_> {
    fn as_ref(&self) -> &str {
        self.0.text()
    }
}
