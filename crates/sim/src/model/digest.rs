//! The digests under which result folders store replications.
//!
//! Each digest is the hash of a JSON text that is built here. No release may change that text, or
//! stored results would no longer be found. A new field goes at the end of its object, and is left
//! out while it has the default that gives the earlier behaviour. The patterns below name every
//! field, so that none can be added without that decision.

use super::{
    Model,
    equipment::{Equipment, LeastLightpath},
    failures::{Failures, MeanTimes, Timing},
    modulation::{Format, Modulation},
    qot::{self, Launch},
    risks::{Risk, RiskKind},
};
use crate::{
    network::{Layout, Network},
    traffic::{
        Arrival, ClassTraffic, Classes, Demand, Law, Matrix, PhaseLength, Profile, Traffic,
        TrafficClass, WeightedChoice,
    },
};
use serde_json::Value;
use sha2::{Digest, Sha256};

/// Raised whenever every model gives other results, so that old and new are never mixed.
const ENGINE_REVISION: u32 = 1;

pub(crate) fn of_model(model: &Model) -> String {
    let Model {
        network,
        traffic,
        is_holding_known,
        modulation,
        physical,
        failures,
        risks,
        equipment,
        guard_slots,
        seed,
        warmup,
        measure,
        format_tables: _,
        limited_tables: _,
        tables: _,
    } = model;
    let fields = object(
        [
            ("traffic", traffic_json(traffic)),
            ("modulation", modulation_json(modulation)),
            ("guard_slots", to_json(*guard_slots)),
            ("seed", to_json(*seed)),
            ("warmup", phase_length_json(*warmup)),
            ("measure", phase_length_json(*measure)),
        ]
        .into_iter()
        .chain(physical.as_ref().map(|it| ("physical", physical_json(&it.line_system.settings))))
        .chain(failures.as_ref().map(|it| ("failures", failures_json(it, &risks.all))))
        .chain(is_corrected(model).then(|| ("revision", to_json(1))))
        .chain(is_holding_known.then(|| ("known_holding", to_json(true))))
        .chain(equipment_json(equipment).map(|json| ("equipment", json))),
    );
    hash(&list([to_json(ENGINE_REVISION), to_json(of_network(network)), fields]))
}

/// Whether the releases before revision 1 stored wrong numbers for this model. They counted a
/// failed link, or a lane that a link lacks, as having no fragmentation. Under full loading, they
/// assumed Raman gain from slots that may be unoccupied.
pub(crate) fn is_corrected(Model { network, physical, failures, .. }: &Model) -> bool {
    let counts_on_raman_gain = physical.as_ref().is_some_and(|physical| {
        !physical.is_actual()
            && physical.line_system.settings.fibre.is_some_and(|it| it.has_raman())
    });
    let all_lanes = network.spectrum().fibres() * network.lanes().len();
    failures.is_some() || counts_on_raman_gain || network.existing_lanes().count() < all_lanes
}

/// Changes with anything in a network that a simulation depends on, and with nothing else.
pub(crate) fn of_network(network: &Network) -> String {
    let (graph, spectrum) = (network.graph(), network.spectrum());
    let edges = (0..graph.edges()).map(|edge| {
        let link = network.link_of_edge()[edge];
        list([
            to_json([graph.source(edge), graph.target(edge), link, spectrum.fibre(edge)]),
            to_json(graph.length(edge).mm()),
            list(spectrum.usable(edge).intervals().map(|run| to_json([run.start(), run.end()]))),
        ])
    });
    let Layout { bands: _, cores, usual_cores: _, core_change } = &network.layout;
    let later_lanes = network.spectra()[1..].iter().map(|lane| {
        let usable =
            |edge| list(lane.usable(edge).intervals().map(|run| to_json([run.start(), run.end()])));
        list([to_json(lane.slots()), list((0..lane.edges()).map(usable))])
    });
    let lanes = (network.lanes().len() > 1)
        .then(|| list([to_json(*cores), to_json(*core_change), list(later_lanes)]));
    hash(&list(
        [to_json(graph.nodes()), to_json(spectrum.slots()), list(edges)].into_iter().chain(lanes),
    ))
}

/// `words` are those of the policy's default name, which leave out every option at its default.
pub(crate) fn of_policy(words: &[String]) -> String {
    hash(&to_json(words))
}

/// The weights are always included, since their defaults may change.
pub(crate) fn of_priced_policy(words: &[String], weights: [f64; 5]) -> String {
    hash(&list([to_json(words), to_json(weights)]))
}

/// Stands for a file of routes among a policy's words.
pub(crate) fn of_routes<'a>(paths: impl Iterator<Item = &'a Vec<usize>>) -> String {
    hash(&list(paths.map(|path| to_json(&path[..]))))
}

/// Stands for the network's own SRLGs in the key of a policy that may depend on them. Under
/// failures they are part of the model's digest, and otherwise they change no other policy's results.
pub(crate) fn of_risk_groups(model: &Model) -> Option<String> {
    let groups = &model.risks.all;
    (model.failures.is_none() && groups.iter().any(|group| group.links.len() > 1))
        .then(|| hash(&list(groups.iter().map(risk_json))))
}

/// Stands for the column `class` of a trace whose classes the scenario does not list.
pub(crate) fn of_class_labels(classes: &Classes, trace: &[Arrival]) -> String {
    hash(&classes_json(classes, Some(trace)))
}

pub(crate) fn of_custom_policy(name: &str) -> String {
    hash(&to_json(["custom", name]))
}

pub(crate) fn of_delegated_policy(name: &str, fingerprint: &str) -> String {
    hash(&to_json(["delegated", fingerprint, name]))
}

fn traffic_json(traffic: &Traffic) -> String {
    // The timeline only says what a trace's times are called outside the engine.
    let Traffic {
        normalized,
        is_incremental,
        holding_time,
        holding_cutoff,
        holding,
        gaps,
        profile,
        classes,
        demand,
        matrix,
        trace,
        timeline: _,
        endpoints,
    } = traffic;
    let released = [
        ("normalized", to_json(*normalized)),
        ("holding_time", to_json(*holding_time)),
        ("holding_cutoff", to_json(*holding_cutoff)),
        ("demand", demand_json(demand)),
        ("matrix", or_null(matrix.as_ref().map(matrix_json))),
        ("trace", or_null(trace.as_ref().map(|trace| list(trace.iter().map(arrival_json))))),
    ];
    let endpoints = endpoints.as_deref().map(|nodes| ("endpoints", to_json(nodes)));
    let laws = [("holding", holding), ("gaps", gaps)].into_iter();
    let laws = laws.filter(|(_, law)| !law.is_exponential()).map(|(key, law)| (key, law_json(law)));
    let profile = profile.as_ref().map(|profile| ("profile", profile_json(profile)));
    let classes =
        classes.are_declared().then(|| ("classes", classes_json(classes, trace.as_deref())));
    let incremental = is_incremental.then(|| ("incremental", to_json(true)));
    object(
        released
            .into_iter()
            .chain(endpoints)
            .chain(laws)
            .chain(profile)
            .chain(classes)
            .chain(incremental),
    )
}

fn classes_json(classes: &Classes, trace: Option<&[Arrival]>) -> String {
    let Classes { all, labels: _, offered, choice_by_step: _ } = classes;
    let asked = |TrafficClass { name, priority, max_km, protection }: &TrafficClass| {
        list([to_json(&**name), to_json(*priority), to_json(*max_km), to_json(*protection)])
    };
    let drawn = |class: &ClassTraffic| {
        let ClassTraffic { share, holding_time, holding, demand, size_indices: _, matrix, profile } =
            class;
        let [matrix, profile] =
            [matrix.as_ref().map(matrix_json), profile.as_ref().map(profile_json)].map(or_null);
        list([
            to_json(*share),
            to_json(*holding_time),
            law_json(holding),
            demand_json(demand),
            matrix,
            profile,
        ])
    };
    let of_requests = trace.into_iter().flatten().map(|request| to_json(request.class));
    list([list(all.iter().map(asked)), list(offered.iter().map(drawn)), list(of_requests)])
}

fn profile_json(profile: &Profile) -> String {
    list([to_json(profile.period), to_json(&profile.levels[..])])
}

fn law_json(law: &Law) -> String {
    list([to_json(law.name), to_json(law.cv)])
}

fn demand_json(Demand { unit, sizes, weights }: &Demand) -> String {
    object([
        ("unit", to_json(unit.key())),
        ("sizes", to_json(&sizes[..])),
        ("weights", weights_json(weights)),
    ])
}

fn matrix_json(Matrix { pairs, weights }: &Matrix) -> String {
    object([
        ("pairs", list(pairs.iter().map(|&(source, target)| to_json([source, target])))),
        ("weights", weights_json(weights)),
    ])
}

fn weights_json(weights: &WeightedChoice) -> String {
    object([("shares", to_json(&weights.probabilities[..]))])
}

/// The class is in [`classes_json`].
fn arrival_json(request: &Arrival) -> String {
    let &Arrival { arrival, holding, source, target, size_index, class: _ } = request;
    object([
        ("arrival", to_json(arrival)),
        ("holding", to_json(holding)),
        ("source", to_json(source)),
        ("target", to_json(target)),
        ("size", to_json(size_index.0)),
    ])
}

fn modulation_json(modulation: &Modulation) -> String {
    let by_band = |values: &[f64]| if let [one] = values { to_json(*one) } else { to_json(values) };
    let format =
        |Format { name: _, reach_km, bits, slots, gbaud, snr_db, crosstalk_db }: &Format| {
            let limits = [("snr_db", snr_db), ("crosstalk_db", crosstalk_db)]
                .map(|(key, db)| db.map(|db| (key, to_json(db))));
            let listed =
                list(slots.iter().map(|&(gbps, slots)| list([to_json(gbps), to_json(slots)])));
            let listed = (!slots.is_empty()).then_some(("slots", listed));
            object(
                [("reach_km", by_band(reach_km)), ("bits", to_json(*bits))]
                    .into_iter()
                    .chain(listed)
                    .chain(limits.into_iter().flatten())
                    .chain((!gbaud.is_empty()).then(|| ("gbaud", serialized(gbaud)))),
            )
        };
    match modulation {
        Modulation::None => to_json("none"),
        Modulation::Logarithmic => to_json("logarithmic"),
        Modulation::Rates { formats, slot_ghz } => {
            let formats = list(formats.iter().map(format));
            object([("rates", object([("formats", formats), ("slot_ghz", to_json(*slot_ghz))]))])
        }
        Modulation::Reach { formats }
            if formats.iter().any(|it| it.snr_db.or(it.crosstalk_db).is_some()) =>
        {
            object([("limits", list(formats.iter().map(format)))])
        }
        Modulation::Reach { formats } => {
            let bands = formats.iter().map(|format| format.reach_km.len()).max().unwrap_or(1);
            let farthest = |band: usize| {
                let each = formats.iter().map(|it| it.reach_km[band.min(it.reach_km.len() - 1)]);
                each.fold(0.0, f64::max)
            };
            let km: Vec<_> = (0..bands).map(farthest).collect();
            object([("reach", object([("km", by_band(&km))]))])
        }
    }
}

fn physical_json(settings: &qot::PhysicalConfig) -> String {
    let qot::PhysicalConfig {
        fibre: _,
        fibre_keys,
        is_actual,
        margin_db,
        noise_figure_db,
        launch,
        crosstalk_per_km,
        neighbours,
        slot_ghz,
        from_thz,
        spans,
        terms,
    } = settings;
    let spans =
        spans.iter().map(|spans| {
            list(spans.iter().map(|(span, count)| {
                list([to_json(span.km), to_json(span.loss_db), to_json(*count)])
            }))
        });
    let terms = (*terms != qot::Terms::default()).then(|| ("terms", serialized(terms)));
    let released = [
        ("fibre", to_json(&fibre_keys[..])),
        ("actual", to_json(*is_actual)),
        ("margin_db", to_json(*margin_db)),
        ("noise_figure_db", to_json(&noise_figure_db[..])),
        match launch {
            Launch::PerSlot(dbm) => ("launch_dbm_per_slot", to_json(&dbm[..])),
            Launch::PerConnection(dbm) => ("launch_dbm", to_json(&dbm[..])),
        },
        ("crosstalk_per_km", to_json(*crosstalk_per_km)),
        ("neighbours", to_json(&neighbours[..])),
        ("slot_ghz", to_json(*slot_ghz)),
        ("from_thz", to_json(&from_thz[..])),
        ("spans", list(spans)),
    ];
    object(released.into_iter().chain(terms))
}

fn failures_json(Failures { timing }: &Failures, risks: &[Risk]) -> String {
    let (groups, others) = risks.split_at(risks.partition_point(Risk::is_group_of_links));
    let mut other_times = None;
    let timing = match timing {
        Timing::Random(times) => {
            let (of_groups, of_others) = times.split_at(groups.len());
            let both =
                |&MeanTimes { to_failure, to_repair }: &MeanTimes| to_json([to_failure, to_repair]);
            other_times =
                (!others.is_empty()).then(|| ("other_times", list(of_others.iter().map(both))));
            let to_failure = list(of_groups.iter().map(|it| to_json(it.to_failure)));
            ("random", list([to_failure, to_json(of_groups[0].to_repair)]))
        }
        Timing::Listed(events) => (
            "listed",
            list(
                events
                    .iter()
                    .map(|it| list([to_json(it.time), to_json(it.risk), to_json(it.fails)])),
            ),
        ),
    };
    let groups = ("groups", list(groups.iter().map(|group| to_json(&group.links[..]))));
    let others = (!others.is_empty()).then(|| ("others", list(others.iter().map(risk_json))));
    object([groups, timing].into_iter().chain(others).chain(other_times))
}

fn risk_json(Risk { kind, links, nodes, label: _ }: &Risk) -> String {
    let kind = match kind {
        RiskKind::Group => "group",
        RiskKind::Link => "link",
        RiskKind::Node => "node",
        RiskKind::Region => "region",
    };
    list([to_json(kind), to_json(&links[..]), to_json(&nodes[..])])
}

fn equipment_json(equipment: &Equipment) -> Option<String> {
    let Equipment {
        regenerators,
        states_regenerators: _,
        transponders,
        converters,
        least_lightpath,
        is_reported: _,
        power: _,
    } = equipment;
    let fields = [
        (!regenerators.is_empty()).then(|| ("regenerators", to_json(&regenerators[..]))),
        (!transponders.is_empty()).then(|| ("transponders", to_json(&transponders[..]))),
        (!converters.is_empty()).then(|| ("conversion", to_json(&converters[..]))),
        least_lightpath.map(|least| match least {
            LeastLightpath::Slots(slots) => ("lightpath_slots", to_json(slots)),
            LeastLightpath::Gbps(gbps) => ("lightpath_gbps", to_json(gbps)),
        }),
    ];
    fields.iter().any(Option::is_some).then(|| object(fields.into_iter().flatten()))
}

fn phase_length_json(length: PhaseLength) -> String {
    match length {
        PhaseLength::Requests(requests) => object([("requests", to_json(requests))]),
        PhaseLength::Time(time) => object([("time", to_json(time))]),
        PhaseLength::Auto => to_json("auto"),
    }
}

/// A number, flag or text, or a list of them.
fn to_json(value: impl Into<Value>) -> String {
    value.into().to_string()
}

fn serialized(value: &impl serde::Serialize) -> String {
    serde_json::to_string(value).expect("it has only numbers and lists")
}

fn or_null(json: Option<String>) -> String {
    json.unwrap_or_else(|| to_json(()))
}

fn list(items: impl IntoIterator<Item = String>) -> String {
    enclose('[', items, ']')
}

fn object(fields: impl IntoIterator<Item = (&'static str, String)>) -> String {
    enclose('{', fields.into_iter().map(|(key, json)| format!("\"{key}\":{json}")), '}')
}

fn enclose(open: char, items: impl IntoIterator<Item = String>, close: char) -> String {
    let mut text = String::from(open);
    for (index, item) in items.into_iter().enumerate() {
        text.extend((index > 0).then_some(','));
        text += &item;
    }
    text.push(close);
    text
}

/// The first 64 bits of the SHA-256, in hexadecimal.
fn hash(json: &str) -> String {
    Sha256::digest(json)[..8].iter().map(|byte| format!("{byte:02x}")).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A release of `serde_json` that spelled numbers otherwise would change digests.
    #[test]
    fn numbers_are_spelled_as_ever() {
        assert_eq!(
            to_json([1.0, 0.1 + 0.2, 1e-5, 1.5e-6, 1e15, 1e16, f64::INFINITY]),
            "[1.0,0.30000000000000004,0.00001,1.5e-6,1000000000000000.0,1e+16,null]"
        );
    }

    /// The value is from `printf '["custom","mine"]' | sha256sum`.
    #[test]
    fn a_custom_policy_keeps_its_key() {
        assert_eq!(of_custom_policy("mine"), "43dcf02c27a8dcaf");
    }
}
