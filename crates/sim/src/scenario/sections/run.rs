//! `[run]`.

use crate::{
    limits,
    model::{Model, RunTables, Timing},
    scenario::syntax::{Field, Kind, Section},
    stats::Effort,
    traffic::{PhaseLength, Phases, Traffic},
};
use eonsim_input::InputError;

pub(crate) fn effort(
    section: &mut Section<'_>,
    traffic: &Traffic,
    warnings: &mut Vec<String>,
) -> Result<Effort, InputError> {
    // Every replication of a trace sees the same requests, so more of them would add no precision.
    if traffic.trace.is_some() {
        for key in ["replications", "precision", "max_replications"] {
            if let Some(field) =
                section.get(key).filter(|field| key == "precision" || field.whole(1..=1).is_err())
            {
                warnings.push(
                    field
                        .item
                        .place
                        .warning(&format!("a trace runs once, so `run.{key}` has no effect")),
                );
            }
        }
        section.note("replications", 1);
        return Ok(Effort { replications: 1, precision: None, max_replications: 1 });
    }
    let replications = section.whole_or("replications", 10, 1..=limits::REPLICATIONS)?;
    let precision = section.get("precision").map(|field| field.number(1e-6..=1.0)).transpose()?;
    let max_replications = match precision {
        Some(_) => section.whole_or(
            "max_replications",
            replications.max(1000),
            replications..=limits::REPLICATIONS,
        )?,
        None => section
            .forbid(&["max_replications"], "needs `precision` as well")
            .map(|()| replications)?,
    };
    Ok(Effort {
        replications: replications as u32,
        precision,
        max_replications: max_replications as u32,
    })
}

/// `run.tables`.
pub(crate) fn tables(section: &mut Section<'_>) -> Result<RunTables, InputError> {
    let Some(field) = section.get("tables") else { return Ok(RunTables::default()) };
    let choices = ["pairs", "links", "replications"].map(|name| (name, name));
    let entries = match &field.item.kind {
        Kind::List(entries) if entries.is_empty() => Vec::new(),
        _ => field.list(100)?,
    };
    let names = entries.iter().map(|entry| Ok(entry.choice(&choices)?.1));
    let names = names.collect::<Result<Vec<_>, InputError>>()?;
    let [pairs, links, replications] = choices.map(|(name, _)| names.contains(&name));
    Ok(RunTables { pairs, links, replications })
}

/// The warm-up's length, if it is a valid time.
pub(crate) fn warmup_time(section: &Section<'_>) -> Option<f64> {
    match phase_length(&section.peek("warmup")?, 0) {
        Ok(PhaseLength::Time(time)) => Some(time),
        _ => None,
    }
}

/// The warm-up and the measurement.
pub(crate) fn phases(
    section: &mut Section<'_>,
    traffic: &Traffic,
) -> Result<Phases<PhaseLength>, InputError> {
    let [warmup, measure] = [section.get("warmup"), section.get("measure")];
    let warmup = match warmup {
        Some(field) if field.is_table() => phase_length(&field, 0)?,
        Some(field) => match field.text().map(|text| text.trim().eq_ignore_ascii_case("auto")) {
            Ok(true) if traffic.trace.is_none() => PhaseLength::Auto,
            Ok(true) => {
                return Err(field.error(
                    "cannot be \"auto\" for a trace: give { requests = N } or { time = T }",
                ));
            }
            _ => return Err(field.error("must be \"auto\", { requests = N } or { time = T }")),
        },
        None if traffic.trace.is_some() => PhaseLength::Requests(0),
        None => PhaseLength::Auto,
    };
    let mut left = 10_000;
    if let Some(trace) = &traffic.trace {
        left = match warmup {
            PhaseLength::Requests(requests) => (trace.len() as u64).saturating_sub(requests),
            PhaseLength::Time(time) => {
                trace.iter().filter(|request| request.arrival > time).count() as u64
            }
            PhaseLength::Auto => 0,
        };
        if left == 0 {
            return Err(section
                .place
                .error(format!("the warm-up uses up all {} requests of the trace", trace.len())));
        }
    }
    let measure = match measure {
        Some(field) => {
            match phase_length(&field, 1)? {
                PhaseLength::Requests(requests) if traffic.trace.is_some() && requests > left => {
                    return Err(field.error(format!("asks for {requests} requests, but the trace has only {left} after the warm-up")));
                }
                length => length,
            }
        }
        None => PhaseLength::Requests(left),
    };
    for (key, phase_length) in [("warmup", warmup), ("measure", measure)] {
        section.note(
            key,
            toml::Value::try_from(phase_length).expect("a phase's length is plain data"),
        );
    }
    Ok(Phases { warmup, measure })
}

fn phase_length(field: &Field<'_>, least: u64) -> Result<PhaseLength, InputError> {
    let mut table = field.section(&["requests", "time"])?;
    match (table.get("requests"), table.get("time")) {
        (Some(requests), None) => {
            Ok(PhaseLength::Requests(requests.whole(least..=limits::REQUESTS)?))
        }
        (None, Some(time)) => {
            Ok(PhaseLength::Time(time.number(least as f64 * limits::SMALLEST..=limits::LARGEST)?))
        }
        _ => Err(field.error("needs exactly one of `requests` and `time`")),
    }
}

/// Refuses a run that would never end, and warns of a warm-up that is plainly too short.
pub(crate) fn check_lengths(
    section: &mut Section<'_>,
    model: &Model,
    loads: &[f64],
    effort: Effort,
    warnings: &mut Vec<String>,
) -> Result<(), InputError> {
    let place = section.get("warmup").map_or(section.place, |field| &field.item.place);
    let load = loads.iter().copied().fold(0.0, f64::max);
    let Phases { warmup, measure } = model.expected_requests(load);
    if warmup.max(measure) > limits::REQUESTS as f64 {
        let cause = format!(
            "at load {load} a replication would take {:.1e} requests, and the limit is {:e}",
            warmup + measure,
            limits::REQUESTS
        );
        return Err(section.place.error(cause));
    }
    if let Some(Timing::Random(times)) = model.failures.as_ref().map(|it| &it.timing) {
        let time_at = |&load: &f64| {
            let requests: f64 = model.expected_requests(load).total();
            model.traffic.holding_time * (requests / model.erlang(load) + 20.0)
        };
        let time = match model.traffic.trace.as_deref() {
            Some(trace) => trace
                .iter()
                .map(|it| it.arrival + if it.holding.is_finite() { it.holding } else { 0.0 })
                .fold(0.0, f64::max),
            None => loads.iter().map(time_at).fold(0.0, f64::max),
        };
        let link_events: f64 = times.iter().map(|it| 2.0 * time * it.rate()).sum();
        if link_events > limits::LINK_EVENTS {
            return Err(section.place.error(format!(
                "a replication would see {link_events:.1e} failures and repairs, and the limit is {:e}",
                limits::LINK_EVENTS
            )));
        }
    }
    let phase_warnings = [model.short_warmup(load), model.mixed_phase_units(load)];
    warnings.extend(phase_warnings.iter().flatten().map(|warning| place.warning(warning)));
    let mut of_measurement = model.heavy_tails(load, effort.replications);
    of_measurement.extend(model.lengthened_measurement(load));
    warnings.extend(of_measurement.iter().map(|it| section.place_of("measure").warning(it)));
    Ok(())
}
