//! One column of a table that has rows for nodes.

use eonsim_input::{Cell, Column, InputError, Source, Table};
use eonsim_topology::Topology;

const ID: Column<'static> = Column::optional(&[
    "id",
    "node",
    "node_id",
    "nodes",
    "site_id",
    "node_number",
    "number",
    "index",
    "code",
]);
const NAME: Column<'static> = Column::optional(&[
    "name",
    "label",
    "node_name",
    "city",
    "city_name",
    "site",
    "site_name",
    "location",
    "town",
]);

/// How the reader of the network starts its list of the columns that it does not know.
const UNREAD: &str = "columns that are not read: ";

/// A column, with the node of each cell that is not empty.
pub(crate) struct NodeColumn<'a> {
    pub header: Cell<'a>,
    pub cells: Vec<(usize, Cell<'a>)>,
}

pub(crate) fn read<'a>(
    source: &'a Source,
    name: &str,
    topology: &Topology,
) -> Result<NodeColumn<'a>, InputError> {
    let names = [name];
    let has_column = |sheet: &&Source| {
        Table::new(sheet).is_ok_and(|it| it.has_header(&[Column::required(&names)]))
    };
    let source = source.sheets().iter().find(has_column).unwrap_or(source);
    let records = Table::new(source)?.records([ID, NAME, Column::optional(&names)])?;
    let header = records.headers()[2].cloned();
    let header =
        header.ok_or_else(|| source.error(format!("this table has no column `{name}`")))?;
    let mut cells = Vec::new();
    for record in records {
        let [id, label, cell] = record?;
        let key = if id.is_empty() { &label } else { &id };
        let node = topology
            .find_node(key.text())
            .or_else(|cause| topology.find_node(label.text()).or(Err(cause)));
        if !cell.is_empty() {
            cells.push((node.map_err(|cause| key.error(cause))?, cell));
        }
    }
    Ok(NodeColumn { header, cells })
}

/// Takes a column out of the warning that the reader of the network gave about its table.
pub(crate) fn mark_as_read(header: &Cell<'_>, warnings: &mut Vec<String>) {
    let (quoted, place) = (format!("`{}`", header.text().escape_debug()), header.place());
    let file = place.rsplitn(3, ':').last().unwrap_or_default();
    warnings.retain_mut(|warning| {
        let Some((head, rest)) = warning.split_once(UNREAD).filter(|_| warning.starts_with(file))
        else {
            return true;
        };
        let Some((list, remedy)) = rest.split_once("; ") else { return true };
        let others: Vec<_> = list.split(", ").filter(|name| *name != quoted).collect();
        let is_needed = !others.is_empty();
        *warning = format!("{head}{UNREAD}{}; {remedy}", others.join(", "));
        is_needed
    });
}
