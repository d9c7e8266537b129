//! `traffic.trace`. It takes the place of the other keys, and its one load is the Erlang that it offers.

use super::{classes, demand::demand, pairs::PairOptions, profile};
use crate::{
    limits::{LARGEST, SMALLEST},
    model::digest,
    network::Network,
    scenario::{
        syntax::{Field, Kind, Section},
        traffic_files::{Trace, TraceRow, trace},
    },
    stats::table::rounded,
    traffic::{Arrival, Classes, Demand, Law, SizeIndex, Time, Timeline, Traffic, Unit},
};
use eonsim_input::InputError;

const REPLACED: [&str; 9] = [
    "loads",
    "load_unit",
    "holding_time",
    "holding_cutoff",
    "holding",
    "gaps",
    "gbps",
    "slots",
    "matrix",
];

pub(crate) fn read(
    section: &mut Section<'_>,
    field: &Field<'_>,
    network: &Network,
    warmup_time: Option<f64>,
    warnings: &mut Vec<String>,
) -> Result<(Traffic, Vec<f64>), InputError> {
    let pair_options = PairOptions::new(section, network)?;
    let source = pair_options.table(field.file(warnings)?, warnings)?;
    let only_size = [Unit::Slots, Unit::Gbps].into_iter().find_map(|unit| {
        let sizes = demand(&section.get(unit.key())?, unit).ok()?.sizes;
        (sizes.len() == 1).then(|| (unit, sizes[0]))
    });
    let declared = classes::of_trace(section, warnings)?;
    let are_declared = !declared.is_empty();
    let Trace { mut rows, unit, has_sizes, notation, classes } =
        trace::read(&source, pair_options.nodes, only_size, declared, warnings)?;
    let is_unused = |key: &&str| (has_sizes || *key != unit.key()) && section.get(key).is_some();
    let unused: Vec<_> = REPLACED.into_iter().filter(is_unused).collect();
    if !unused.is_empty() {
        let text = format!("the trace takes the place of {}", unused.join(", "));
        warnings.push(field.item.place.warning(&text));
    }
    // A short trace lacks most reverses by chance, so only one that lacks them all is suspect.
    let pairs = rows.iter().map(|row| (row.source, row.target));
    warnings.extend(pair_options.one_way_warning(source.name(), pairs, 1.0));
    if pair_options.mirrors() {
        let and_back =
            |row: TraceRow| [row, TraceRow { source: row.target, target: row.source, ..row }];
        rows = rows.into_iter().flat_map(and_back).collect();
    }

    let first = rows[0].times.arrival;
    let in_warm_up = first > Time::ZERO && Some(first) <= warmup_time.and_then(Time::from_f64);
    let start = match section.get("trace_start") {
        Some(field) => start(&field, first)?,
        None if in_warm_up => {
            warnings.push(field.item.place.warning(&format!(
                "`run.warmup.time` counts from 0, though the first request arrives at {first}. \
                 Set `traffic.trace_start` to 0 to confirm it, or to {first} to count from there"
            )));
            Time::ZERO
        }
        None => first,
    };
    let timeline =
        Timeline { start, notation, request_times: rows.iter().map(|row| row.times).collect() };
    let demand = Demand::new(unit, rows.iter().map(|row| (row.size, 1.0))).expect("it has a row");
    let untimed = |row: &TraceRow| Arrival {
        arrival: 0.0,
        holding: 0.0,
        source: row.source,
        target: row.target,
        size_index: SizeIndex(demand.sizes.partition_point(|&known| known < row.size)),
        class: row.class,
    };
    let mut requests: Vec<_> = rows.iter().map(untimed).collect();
    timeline.schedule(&mut requests);
    let held: f64 =
        requests.iter().map(|request| request.holding).filter(|time| time.is_finite()).sum();
    let load = rounded(timeline.load().clamp(SMALLEST, LARGEST), 6);
    let mut classes = Classes { all: classes, ..Classes::default() };
    if !are_declared && !classes.all.is_empty() {
        classes.labels = digest::of_class_labels(&classes, &requests);
    }
    let traffic = Traffic {
        normalized: false,
        is_incremental: false,
        holding_time: (held / requests.len() as f64).max(SMALLEST),
        holding_cutoff: None,
        holding: Law::EXPONENTIAL,
        gaps: Law::EXPONENTIAL,
        profile: profile::of_trace(section, warnings)?,
        classes,
        demand,
        matrix: None,
        trace: Some(requests),
        timeline,
        endpoints: None,
    };
    Ok((traffic, vec![load]))
}

fn start(field: &Field<'_>, first: Time) -> Result<Time, InputError> {
    let time = match &field.item.kind {
        Kind::Integer(whole) => i64::try_from(*whole).ok().map(Time::whole),
        Kind::Float(number) => Time::from_f64(*number),
        Kind::Text(text) => Time::from_text(text),
        _ => None,
    };
    time.filter(|&time| time <= first).ok_or_else(|| {
        field.error(format!(
            "must be a number, or a time in quotes, up to the first arrival at {first}"
        ))
    })
}
