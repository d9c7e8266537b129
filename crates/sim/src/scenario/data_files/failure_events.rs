//! `failures.events`: a table of failures and repairs.

use crate::{
    model::LinkEvent,
    network::Network,
    scenario::traffic_files::{Clock, TIME_UNITS},
    traffic::{PhaseLength, Phases, Time, Traffic},
};
use eonsim_input::{Cell, Column, InputError, Source, Table};

/// In the order of preference.
const TIME: [&[&str]; 2] = [&["time"], &["timestamp", "datetime", "date"]];
const EVENT: [&[&str]; 2] = [&["event"], &["event_type", "type", "action", "state", "status"]];

/// `phases` are the warm-up and the measurement, as the scenario states them.
pub(crate) fn read(
    source: &Source,
    network: &Network,
    groups: &[Vec<usize>],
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
    ])?;
    warnings.extend_from_slice(records.warnings());
    let timeline = &traffic.timeline;
    let mut clock = Clock::for_events(source, timeline.notation, records.headers()[0]);
    let mut group_of_link = vec![0; network.topology().links().len()];
    for (group, links) in groups.iter().enumerate() {
        links.iter().for_each(|&link| group_of_link[link] = group);
    }
    let (mut rows, mut mismatch) = (Vec::new(), None);
    for record in records {
        let [time, event, link, from, to] = record?;
        let fails = match &*event.text().to_lowercase() {
            "fail" | "failure" | "failed" | "cut" | "down" => true,
            "repair" | "repaired" | "up" => false,
            _ => return Err(event.error("an event is `fail` or `repair`")),
        };
        if link.is_empty() && from.is_empty() {
            return Err(event.error("an event needs a `link`, or a `source` and a `target`"));
        }
        let number = link_number(network, &link, [&from, &to])?;
        if !link.is_empty() && !has_ends(network, number, [&from, &to]) {
            mismatch.get_or_insert(link);
        }
        let at = clock.event(&time)?;
        if at < Time::ZERO.min(timeline.start) {
            return Err(time.error("a time is 0 or more"));
        }
        rows.push(((at, group_of_link[number], fails), event));
    }
    warnings.extend(clock.event_warning());
    warnings.extend(mismatch.map(|link| {
        format!(
            "{}: link {} is used, though it does not join this row's `source` and `target`; \
             links are numbered from 0, so correct the number or leave it out",
            link.place(),
            link.text(),
        )
    }));
    rows.sort_by_key(|&((at, ..), _)| at);
    // A group's links may each have a row for the same event.
    rows.dedup_by_key(|row| row.0);
    let mut is_down = vec![false; groups.len()];
    for &((_, group, fails), ref cell) in &rows {
        if std::mem::replace(&mut is_down[group], fails) == fails {
            let state = if fails { "down" } else { "up" };
            return Err(cell.error(format!("this link is already {state} at that time")));
        }
    }
    let stated: Vec<_> = rows.iter().map(|&((at, ..), _)| at).collect();
    let times = match &traffic.trace {
        Some(requests) => timeline.event_times(requests, phases, &stated),
        None => stated.iter().map(|at| at.to_f64()).collect(),
    };
    let link_event = |(&((at, group, fails), _), time): (&((Time, _, _), _), _)| LinkEvent {
        time,
        stated_time: at.max(timeline.start).to_f64(),
        group,
        fails,
    };
    Ok(rows.iter().zip(times).map(link_event).collect())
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

/// The one link between two nodes, whichever way it runs.
pub(crate) fn link_between(network: &Network, names: [&str; 2]) -> Result<usize, String> {
    let (topology, graph) = (network.topology(), network.graph());
    let (from, to) = (topology.find_node(names[0])?, topology.find_node(names[1])?);
    let edges = [(from, to), (to, from)].into_iter().flat_map(|(from, to)| {
        graph.edges_from(from).filter(move |&edge| graph.target(edge) == to)
    });
    let links =
        std::collections::BTreeSet::from_iter(edges.map(|edge| network.link_of_edge()[edge]));
    match Vec::from_iter(links)[..] {
        [link] => Ok(link),
        [] => Err(format!("none joins `{}` and `{}`", names[0], names[1])),
        ref links => Err(format!(
            "the links {links:?} all join `{}` and `{}`, so give its number",
            names[0], names[1]
        )),
    }
}
