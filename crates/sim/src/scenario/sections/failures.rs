//! `[failures]`.

use crate::{
    model::{Failures, Timing},
    network::Network,
    scenario::{
        data_files::failure_events::{self, link_between},
        syntax::{Field, Kind, Section},
    },
    traffic::{PhaseLength, Phases, Traffic},
};
use eonsim_input::InputError;

pub(crate) fn read(
    section: &mut Section<'_>,
    network: &Network,
    traffic: &Traffic,
    phases: Phases<PhaseLength>,
    warnings: &mut Vec<String>,
) -> Result<Failures, InputError> {
    let groups = groups(section.get("groups"), network)?;
    if let Some(field) = section.get("events") {
        section.forbid(
            &["time_to_failure", "time_to_repair", "per_km"],
            "cannot be used together with `failures.events`, which lists the times",
        )?;
        let source = field.file(warnings)?;
        let link_events =
            failure_events::read(&source, network, &groups, traffic, phases, warnings)?;
        return Ok(Failures { groups, timing: Timing::Listed(link_events) });
    }
    let example = "time_to_failure = 1000 and time_to_repair = 10, or events = \"cuts.csv\"";
    let mean = section.require("time_to_failure", example)?.positive()?;
    let to_repair = section.require("time_to_repair", example)?.positive()?;
    let per_km = section.get("per_km").map(|field| field.positive()).transpose()?;
    let km = |&link: &usize| {
        network.graph().length(network.link_of_edge().partition_point(|&other| other < link)).km()
    };
    let of_group = |links: &Vec<usize>| {
        per_km.map_or(mean, |per_km| mean * per_km / links.iter().map(km).fold(0.0, f64::max))
    };
    Ok(Failures {
        timing: Timing::Random { to_failure: groups.iter().map(of_group).collect(), to_repair },
        groups,
    })
}

/// All shared-risk link groups, ordered by their lowest links. Any other link is a group by itself.
fn groups(field: Option<Field<'_>>, network: &Network) -> Result<Vec<Vec<usize>>, InputError> {
    let count = network.topology().links().len();
    let (mut groups, mut is_grouped) = (Vec::new(), vec![false; count]);
    for group in field.map_or(Ok(Vec::new()), |field| field.list(count))? {
        if !matches!(group.item.kind, Kind::List(_)) {
            return Err(
                group.error("must be a list of lists, as in [[0, 1], [\"a > b\", \"a > c\"]]")
            );
        }
        let mut links = Vec::new();
        for member in group.list(count)? {
            let link = match member.text().map(|text| text.split_once('>')) {
                Ok(Some((from, to))) => link_between(network, [from.trim(), to.trim()])
                    .map_err(|cause| member.error(format!("names no link: {cause}")))?,
                _ => member
                    .whole(0..=count as u64 - 1)
                    .map_err(|error| error.with_help("or name its ends, as in \"a > b\""))?
                    as usize,
            };
            if std::mem::replace(&mut is_grouped[link], true) {
                return Err(member
                    .error(format!("has link {link} twice, and a link may be in only one group")));
            }
            links.push(link);
        }
        links.sort_unstable();
        groups.push(links);
    }
    groups.extend((0..count).filter(|&link| !is_grouped[link]).map(|link| vec![link]));
    groups.sort_unstable();
    Ok(groups)
}
