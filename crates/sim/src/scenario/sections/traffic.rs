//! `[traffic]`.

use super::{
    classes, demand, incremental, law,
    pairs::{self, PairOptions},
    profile, replay,
};
use crate::{
    limits::{self, LARGEST, SMALLEST},
    network::Network,
    scenario::syntax::{Field, Section},
    stats::table::rounded,
    traffic::{Classes, Law, Timeline, Traffic},
};
use eonsim_input::InputError;

/// The traffic, and the loads to sweep.
pub(crate) fn read(
    section: &mut Section<'_>,
    network: &Network,
    warmup_time: Option<f64>,
    warnings: &mut Vec<String>,
) -> Result<(Traffic, Vec<f64>), InputError> {
    if let Some(field) = section.get("trace") {
        return replay::read(section, &field, network, warmup_time, warnings);
    }
    section.forbid(&["trace_start"], "needs `trace` as well")?;
    let loads_field = section.require("loads", "loads = [100, 200] under [traffic]")?;
    let loads = loads(&loads_field)?;
    let (sizes, mut classes) = (demand::of_section(section)?, classes::sections(section)?);
    let of_first_class = classes.first_mut().map_or(Ok(None), demand::of_section)?;
    let demand = of_first_class.or(sizes.clone()).ok_or_else(|| {
        section
            .place
            .error("[traffic] needs one of `slots` and `gbps`")
            .with_help("for example, slots = { min = 1, max = 4 }")
    })?;
    let (unit, ()) =
        section.choice("load_unit", &[("erlang", ()), ("normalized", ()), ("requests", ())])?;
    let (normalized, is_incremental) = (unit == "normalized", unit == "requests");
    if is_incremental {
        incremental::check_loads(&loads_field, &loads)?;
        incremental::ignore_times(section, warnings);
    }
    let holding_time = section.number_or("holding_time", 1.0, SMALLEST..=LARGEST)?;
    let holding_cutoff =
        section.get("holding_cutoff").map(|cutoff| cutoff.number(1e-3..=LARGEST)).transpose()?;
    let holding = law::holding(section, holding_cutoff)?.unwrap_or(Law::EXPONENTIAL);
    let gaps = section.get("gaps").map_or(Ok(Law::EXPONENTIAL), |field| law::read(&field))?;
    let matrix = match section.get("matrix") {
        Some(field) => Some(pairs::matrix(&field, &PairOptions::new(section, network)?, warnings)?),
        None if classes.iter().any(|class| class.peek("matrix").is_some()) => None,
        None => section
            .forbid(&["directions", "node_names"], "needs `matrix` or `trace` as well")
            .map(|()| None)?,
    };
    let needs_endpoints = matrix.is_none() || normalized;
    let mut traffic = Traffic {
        normalized,
        is_incremental,
        holding_time,
        holding_cutoff,
        holding,
        gaps,
        profile: profile::read(section, warnings)?,
        classes: Classes::default(),
        demand,
        matrix,
        trace: None,
        timeline: Timeline::default(),
        endpoints: pairs::endpoints(network).filter(|_| needs_endpoints),
    };
    classes::mix_into(&mut traffic, sizes.as_ref(), section, network, warnings)?;
    Ok((traffic, loads))
}

fn loads(field: &Field<'_>) -> Result<Vec<f64>, InputError> {
    let loads: Vec<f64> = if field.is_table() {
        let example = "loads = { from = 150, to = 300, step = 25 }";
        let mut range = field.section(&["from", "to", "step"])?;
        let from = range.require("from", example)?.positive()?;
        let to = range.require("to", example)?.number(from..=LARGEST)?;
        let step = range.require("step", example)?.positive()?;
        // Neither the last point nor the digits of a load may depend on rounding.
        let steps = ((to - from) / step + 1e-9).floor();
        if steps >= limits::LOADS as f64 {
            return Err(field.error(format!(
                "has {} points, and the limit is {}",
                steps + 1.0,
                limits::LOADS
            )));
        }
        (0..=steps as u32).map(|index| rounded(from + f64::from(index) * step, 14)).collect()
    } else {
        field.list(limits::LOADS)?.iter().map(Field::positive).collect::<Result<_, _>>()?
    };
    let mut seen = std::collections::HashSet::new();
    match loads.iter().find(|load| !seen.insert(load.to_bits())) {
        Some(load) => Err(field.error(format!("has {load} twice"))),
        None => Ok(loads),
    }
}
