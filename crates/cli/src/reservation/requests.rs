//! The file of requests.

use crate::output::warn;
use clap::ValueEnum;
use eonsim_input::{Cell, Column, InputError, Source, Table};
use eonsim_sim::reservation::{Preference, Transfer};
use eonsim_topology::{Naming, Topology};
use std::path::Path;

const MAX_REQUESTS: usize = 1_000_000;

const COLUMNS: [Column<'static>; 7] = [
    Column::required(&["from", "source", "src", "origin"]),
    Column::required(&["to", "target", "dst", "destination", "dest"]),
    Column::required(&["duration"]),
    Column::required(&["earliest", "earliest_start"]),
    Column::required(&["deadline"]),
    Column::optional(&["id"]),
    Column::optional(&["prefer"]),
];

/// The values of `--prefer`, and of the column `prefer`.
#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Prefer {
    /// The shortest path that has room, at its earliest start
    Shortest,
    /// The earliest start, on the shortest path that has room then
    Earliest,
}

/// The values of `--node-names`.
#[derive(Clone, Copy, ValueEnum)]
pub enum NodeNames {
    Id,
    Label,
}

/// One row of the file.
pub struct Request {
    pub id: String,
    pub transfer: Transfer,
}

pub fn read_requests(
    path: &Path,
    topology: &Topology,
    names: Option<NodeNames>,
    default: Prefer,
) -> Result<Vec<Request>, InputError> {
    let source = Source::read(path)?;
    let records = Table::new(&source)?.records(COLUMNS)?;
    warn(source.warnings());
    warn(records.warnings());
    let naming = names.map(|names| match names {
        NodeNames::Id => Naming::Id,
        NodeNames::Label => Naming::Label,
    });
    let ends = records.clone().flatten().flat_map(|[from, to, ..]| [from, to]);
    let finder = topology.node_finder(ends.map(|cell| cell.text().to_owned()), naming);
    if let Some(doubt) = finder.doubt() {
        warn(&[format!("{}: {doubt}. Pass --node-names id or --node-names label", source.name())]);
    }
    let node = |cell: &Cell<'_>| finder.find(cell.text()).map_err(|cause| cell.error(cause));
    let mut requests = Vec::new();
    for record in records {
        let [from, to, duration, earliest, deadline, id, prefer] = record?;
        if requests.len() == MAX_REQUESTS {
            return Err(from.error(format!("a batch has at most {MAX_REQUESTS} requests")));
        }
        let id = if id.is_empty() { (requests.len() + 1).to_string() } else { id.text().into() };
        let transfer = Transfer::new(
            node(&from)?,
            node(&to)?,
            time(&duration)?,
            time(&earliest)?..time(&deadline)?,
        );
        let prefer = if prefer.is_empty() { default } else { preference(&prefer)? };
        let transfer = transfer.prefer(match prefer {
            Prefer::Shortest => Preference::Shortest,
            Prefer::Earliest => Preference::Earliest,
        });
        if transfer.source == transfer.target {
            return Err(to.error("a request must join two different nodes"));
        }
        if transfer.duration == 0 {
            return Err(duration.error("a duration is at least 1 slot"));
        }
        requests.push(Request { id, transfer });
    }
    Ok(requests)
}

fn time(cell: &Cell<'_>) -> Result<usize, InputError> {
    let help = "times are whole numbers of slots, counted from 0";
    let slots = cell.whole().map_err(|error| error.with_help(help))?;
    Ok(slots.try_into().unwrap_or(usize::MAX))
}

fn preference(cell: &Cell<'_>) -> Result<Prefer, InputError> {
    Prefer::from_str(cell.text().trim(), true)
        .map_err(|_| cell.error("`prefer` is `shortest`, `earliest` or empty"))
}
