//! `failures.events`: a table of failures and repairs.

use super::failure_subjects::Subjects;
use crate::{
    model::LinkEvent,
    network::Network,
    scenario::{
        risk_list::RiskList,
        traffic_files::{Clock, TIME_UNITS},
    },
    traffic::{PhaseLength, Phases, Time, Traffic},
};
use eonsim_input::{Column, InputError, Source, Table};

/// In the order of preference.
const TIME: [&[&str]; 2] = [&["time"], &["timestamp", "datetime", "date"]];
const EVENT: [&[&str]; 2] = [&["event"], &["event_type", "type", "action", "state", "status"]];

/// `phases` are the warm-up and the measurement, as the scenario states them.
pub(crate) fn read(
    source: &Source,
    network: &Network,
    risks: &mut RiskList,
    traffic: &Traffic,
    phases: Phases<PhaseLength>,
    warnings: &mut Vec<String>,
) -> Result<Vec<LinkEvent>, InputError> {
    let table = Table::new(source)?;
    let preferred = |names: [&'static [&'static str]; 2], units| {
        let columns = names.map(|names| Column::required(names).units(units));
        columns.into_iter().find(|&column| table.has_header(&[column])).unwrap_or(columns[0])
    };
    let records = table.records([
        preferred(TIME, &TIME_UNITS),
        preferred(EVENT, &[]),
        Column::optional(&["link", "links"]),
        Column::optional(&["source", "from", "src"]),
        Column::optional(&["target", "to", "dst", "destination"]),
        Column::optional(&["node"]),
        Column::optional(&["group", "srlg"]),
        Column::optional(&["region"]),
    ])?;
    warnings.extend_from_slice(records.warnings());
    let timeline = &traffic.timeline;
    let mut clock = Clock::for_events(source, timeline.notation, records.headers()[0]);
    let [.., names_groups, _] = records.present();
    let (mut rows, mut subjects) = (Vec::new(), Subjects::new(network, risks));
    for record in records {
        let [time, event, subject @ ..] = record?;
        let fails = match &*event.text().to_lowercase() {
            "fail" | "failure" | "failed" | "cut" | "down" => true,
            "repair" | "repaired" | "up" => false,
            _ => return Err(event.error("an event is `fail` or `repair`")),
        };
        let (risk, kind) = subjects.find(&event, &subject)?;
        let at = clock.event(&time)?;
        if at < Time::ZERO.min(timeline.start) {
            return Err(time.error("a time is 0 or more"));
        }
        rows.push(((at, risk, fails), (event, kind)));
    }
    warnings.extend(clock.event_warning());
    warnings.extend(subjects.warnings());
    if let Some(link) = risks.overlap.filter(|_| rows.is_empty() && !names_groups) {
        return Err(source.error(format!(
            "`failures.groups` has link {link} twice, so this table needs a column `group` to say which group fails"
        )));
    }
    rows.sort_by_key(|&((at, ..), _)| at);
    // A group's links may each have a row for the same event.
    rows.dedup_by_key(|row| row.0);
    let mut is_down = vec![false; risks.all.len()];
    for &((_, risk, fails), (ref cell, kind)) in &rows {
        if std::mem::replace(&mut is_down[risk], fails) == fails {
            let state = if fails { "down" } else { "up" };
            return Err(cell.error(format!("this {kind} is already {state} at that time")));
        }
    }
    let stated: Vec<_> = rows.iter().map(|&((at, ..), _)| at).collect();
    let times = match &traffic.trace {
        Some(requests) => timeline.event_times(requests, phases, &stated),
        None => stated.iter().map(|at| at.to_f64()).collect(),
    };
    let link_event = |(&((at, risk, fails), _), time): (&((Time, _, _), _), _)| LinkEvent {
        time,
        stated_time: at.max(timeline.start).to_f64(),
        risk,
        fails,
    };
    Ok(rows.iter().zip(times).map(link_event).collect())
}
