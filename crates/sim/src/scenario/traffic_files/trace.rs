//! Recorded requests, with or without their times.

use super::{
    class_column,
    clock::{Clock, TIME_UNITS},
    columns::{ColumnSpec, Columns, RATE_UNITS},
    nodes::Nodes,
};
use crate::{
    limits,
    traffic::{Notation, RequestTimes, TrafficClass, Unit},
};
use eonsim_input::{Cell, InputError, Source, Table};
use eonsim_spectrum::MAX_SLOTS;

const ARRIVAL: ColumnSpec = ColumnSpec {
    names: &[
        &["arrival", "time", "arrival_time"],
        &["start", "start_time", "arrive", "arrives", "t_arrival", "setup_time"],
        &["timestamp", "datetime", "date"],
    ],
    units: &TIME_UNITS,
};
const HOLDING: ColumnSpec = ColumnSpec {
    names: &[
        &["holding", "holding_time", "duration"],
        &["hold", "hold_time", "service_time", "lifetime", "t_holding"],
    ],
    units: &TIME_UNITS,
};
const DEPARTURE: ColumnSpec = ColumnSpec {
    names: &[&["departure", "departure_time", "depart", "end", "end_time", "release_time"]],
    units: &TIME_UNITS,
};
const SLOTS: ColumnSpec = ColumnSpec {
    names: &[&["slots"], &["num_slots", "n_slots", "number_of_slots", "number_slots", "fs", "fsu"]],
    units: &[],
};
const GBPS: ColumnSpec = ColumnSpec {
    names: &[
        &["gbps", "bitrate"],
        &["gb/s", "gbit/s", "path_bandwidth"],
        &["data_rate", "rate", "bandwidth"],
    ],
    units: RATE_UNITS,
};

/// A request as its row gives it.
#[derive(Clone, Copy)]
pub(crate) struct TraceRow {
    pub times: RequestTimes,
    pub source: usize,
    pub target: usize,
    pub size: f64,
    pub class: u8,
}

/// The contents of a trace file.
pub(crate) struct Trace {
    /// At least one, in the order of their arrivals.
    pub rows: Vec<TraceRow>,
    pub unit: Unit,
    pub has_sizes: bool,
    pub notation: Notation,
    /// Those that the scenario lists, or else those that the file names.
    pub classes: Vec<TrafficClass>,
}

/// `only_size` is for a file that gives no sizes. `classes` are those that the scenario lists.
pub(crate) fn read(
    source: &Source,
    nodes: Nodes<'_>,
    only_size: Option<(Unit, f64)>,
    mut classes: Vec<TrafficClass>,
    warnings: &mut Vec<String>,
) -> Result<Trace, InputError> {
    let table = Table::new(source)?;
    let columns = Columns::new(&table);
    let [from, to] = columns.ends;
    let is_by_departure = columns.rank(DEPARTURE).is_some() && columns.rank(HOLDING).is_none();
    let holding_or_departure = columns.choose(if is_by_departure { DEPARTURE } else { HOLDING });
    let unit = match [SLOTS, GBPS].map(|names| columns.rank(names)) {
        [None, None] => None,
        [slots, gbps] if slots == gbps => {
            return Err(source.error("a trace needs exactly one of the columns `slots` and `gbps`"));
        }
        [Some(slots), gbps] if gbps.is_none_or(|gbps| slots < gbps) => Some(Unit::Slots),
        _ => Some(Unit::Gbps),
    };
    let size = columns.choose(if unit == Some(Unit::Gbps) { GBPS } else { SLOTS });
    let records = table.records([
        columns.choose(ARRIVAL),
        holding_or_departure,
        from,
        to,
        size,
        columns.id(),
        class_column::column(&classes),
    ])?;
    let [has_arrivals, has_ends, .., has_sizes, _, has_classes] = records.present();
    let (unit, only_size) = unit.map(|unit| (unit, 0.0)).or(only_size).ok_or_else(|| {
        source
            .error("a trace needs exactly one of the columns `slots` and `gbps`")
            .with_help("or give all requests one size, such as `slots = 1` under [traffic]")
    })?;
    warnings.extend_from_slice(records.warnings());
    // A column under an unknown name may have been meant as one of these.
    for (is_there, column, outcome) in [
        (has_arrivals, "arrival", "one request arrives in each unit of time"),
        (has_ends, "holding", "no request ever leaves"),
    ] {
        if !is_there && !records.warnings().is_empty() {
            warnings
                .push(format!("{}: no column is called `{column}`, so {outcome}", source.name()));
        }
    }

    let ends = records.clone().flatten().flat_map(|[_, _, from, to, ..]| [from, to]);
    let lookup = nodes.lookup(source, ends, warnings);
    let [arrival, holding_or_departure, .., size, _, _] = records.headers();
    let mut clock = Clock::new(source, arrival, holding_or_departure, is_by_departure);
    // Words such as `bandwidth` are used for Gb/s, GHz and slots alike.
    let is_bare = |cell: &&Cell<'_>| {
        !cell.text().contains(['(', '[']) && !cell.text().to_lowercase().ends_with("bps")
    };
    if let Some(size) =
        size.filter(is_bare).filter(|_| unit == Unit::Gbps && columns.rank(GBPS) == Some(2))
    {
        let (place, name) = (size.place(), size.text());
        warnings.push(format!(
            "{place}: `{name}` is read as Gb/s; call it `gbps` or `slots`, or state its unit"
        ));
    }
    if has_classes && classes.is_empty() {
        let cells = records.clone().flatten().map(|[.., class]| class);
        classes = class_column::named_in(source, cells, warnings);
    }
    let mut rows = Vec::<TraceRow>::new();
    for record in records {
        let [arrival, holding_or_departure, from, to, size, _, class] = record?;
        let row = TraceRow {
            times: clock.times(
                has_arrivals.then_some(&arrival),
                has_ends.then_some(&holding_or_departure),
            )?,
            source: lookup.node(&from)?,
            target: lookup.node(&to)?,
            size: if has_sizes { read_size(&size, unit)? } else { only_size },
            class: class_column::index(&class, &classes)?,
        };
        if row.source == row.target {
            return Err(to.error("a request must join two different nodes"));
        }
        rows.push(row);
    }
    if rows.is_empty() {
        return Err(source.error("the trace has no requests"));
    }
    warnings.extend(clock.warning());
    Ok(Trace { rows, unit, has_sizes, notation: clock.notation(), classes })
}

fn read_size(cell: &Cell<'_>, unit: Unit) -> Result<f64, InputError> {
    match unit {
        Unit::Slots => Some(cell.whole()? as f64)
            .filter(|size| (1.0..=MAX_SLOTS as f64).contains(size))
            .ok_or_else(|| cell.error(format!("slots must be from 1 to {MAX_SLOTS}"))),
        Unit::Gbps => Some(cell.number()?)
            .filter(|size| (limits::SMALLEST..=limits::LARGEST).contains(size))
            .ok_or_else(|| cell.error("Gb/s must be from 1e-9 to 1e9")),
    }
}
