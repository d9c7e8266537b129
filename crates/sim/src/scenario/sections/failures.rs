//! `[failures]`.

use super::regions;
use crate::{
    limits,
    model::{Failures, MeanTimes, Risk, Timing},
    network::Network,
    scenario::{data_files::failure_events, risk_list::RiskList, syntax::Section},
    traffic::{PhaseLength, Phases, Traffic},
};
use eonsim_input::InputError;

const TIMES: [&str; 2] = ["time_to_failure", "time_to_repair"];
const NODE_TIMES: [&str; 2] = ["node_time_to_failure", "node_time_to_repair"];
const LISTED: &str = "cannot be used together with `failures.events`, which lists the times";

/// `risks` comes with the groups of links, and gains the nodes and regions that fail.
pub(crate) fn read(
    section: &mut Section<'_>,
    risks: &mut RiskList,
    network: &Network,
    traffic: &Traffic,
    phases: Phases<PhaseLength>,
    warnings: &mut Vec<String>,
) -> Result<Failures, InputError> {
    let regions = section.get("regions").map_or(Ok(Vec::new()), |it| it.list(limits::REGIONS))?;
    let mut regions: Vec<_> =
        regions.iter().map(|it| it.section(regions::KEYS)).collect::<Result<_, _>>()?;
    if let Some(field) = section.get("events") {
        section.forbid(&[&TIMES[..], &NODE_TIMES, &["per_km"]].concat(), LISTED)?;
        regions.iter_mut().try_for_each(|region| region.forbid(&TIMES, LISTED))?;
        regions::add_all(&mut regions, network, risks, warnings)?;
        let source = field.file(warnings)?;
        let events = failure_events::read(&source, network, risks, traffic, phases, warnings)?;
        return Ok(Failures { timing: Timing::Listed(events) });
    }
    let has = |keys: &[&str]| keys.iter().any(|key| section.peek(key).is_some());
    let nodes_fail = has(&NODE_TIMES);
    let links_fail = has(&TIMES) || has(&["per_km"]) || (!nodes_fail && regions.is_empty());
    let mut times = match links_fail {
        true => times_of_groups(section, &risks.all, network)?,
        false => vec![MeanTimes::NEVER; risks.all.len()],
    };
    if nodes_fail {
        risks.add_nodes(network);
        let example = "node_time_to_failure = 5000 and node_time_to_repair = 20";
        times.resize(risks.all.len(), mean_times(section, NODE_TIMES, example)?);
    }
    regions::add_all(&mut regions, network, risks, warnings)?;
    for region in &mut regions {
        times.push(mean_times(region, TIMES, "time_to_failure = 1e5 and time_to_repair = 100")?);
    }
    Ok(Failures { timing: Timing::Random(times) })
}

fn mean_times(
    section: &mut Section<'_>,
    [to_failure, to_repair]: [&str; 2],
    example: &str,
) -> Result<MeanTimes, InputError> {
    Ok(MeanTimes {
        to_failure: section.require(to_failure, example)?.positive()?,
        to_repair: section.require(to_repair, example)?.positive()?,
    })
}

/// Under `per_km`, a group fails as often as its longest link would.
fn times_of_groups(
    section: &mut Section<'_>,
    groups: &[Risk],
    network: &Network,
) -> Result<Vec<MeanTimes>, InputError> {
    let example = "time_to_failure = 1000 and time_to_repair = 10, or events = \"cuts.csv\"";
    let MeanTimes { to_failure: mean, to_repair } = mean_times(section, TIMES, example)?;
    let per_km = section.get("per_km").map(|field| field.positive()).transpose()?;
    let km = |&link: &usize| {
        network.graph().length(network.link_of_edge().partition_point(|&other| other < link)).km()
    };
    let of_group = |group: &Risk| {
        let longest = group.links.iter().map(km).fold(0.0, f64::max);
        MeanTimes { to_failure: per_km.map_or(mean, |per_km| mean * per_km / longest), to_repair }
    };
    Ok(groups.iter().map(of_group).collect())
}
