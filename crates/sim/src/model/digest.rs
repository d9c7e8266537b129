//! The digests under which result folders store replications.
//!
//! Each hashes a JSON text that is spelled out here, and that no release may change: another text
//! orphans every stored folder. A new field goes at the end of its object, and only where it is not
//! at the default that gives the earlier behaviour. The patterns below name every field, so that
//! none can be added without that decision.

use super::{
    Model,
    failures::{Failures, Timing},
    modulation::{Format, Modulation},
    qot::{self, Launch},
};
use crate::{
    network::{Layout, Network},
    traffic::{Arrival, Demand, Matrix, PhaseLength, Traffic, Weighted},
};
use serde_json::Value;
use sha2::{Digest, Sha256};

/// Raised whenever every model gives other results, so that old and new are never mixed.
const ENGINE_REVISION: u32 = 1;

pub(crate) fn of_model(model: &Model) -> String {
    let Model {
        network,
        traffic,
        modulation,
        physical,
        failures,
        group_of_edge: _,
        guard_slots,
        seed,
        warmup,
        measure,
        format_tables: _,
    } = model;
    let fields = object(
        [
            ("traffic", traffic_form(traffic)),
            ("modulation", modulation_form(modulation)),
            ("guard_slots", plain(*guard_slots)),
            ("seed", plain(*seed)),
            ("warmup", span_form(*warmup)),
            ("measure", span_form(*measure)),
        ]
        .into_iter()
        .chain(physical.as_ref().map(|it| ("physical", physical_form(&it.line_system.settings))))
        .chain(failures.as_ref().map(|it| ("failures", failures_form(it))))
        .chain(is_corrected(model).then(|| ("revision", plain(1)))),
    );
    hash(&list([plain(ENGINE_REVISION), plain(of_network(network)), fields]))
}

/// Whether the releases before revision 1 stored wrong numbers for this model. They took a link that
/// was down, or a lane that it lacked, for one with no fragmentation. Under full loading, they
/// counted on Raman gain from slots that may be dark.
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
            plain([graph.source(edge), graph.target(edge), link, spectrum.fibre(edge)]),
            plain(graph.length(edge).mm()),
            list(spectrum.usable(edge).intervals().map(|run| plain([run.start(), run.end()]))),
        ])
    });
    let Layout { bands: _, cores, usual_cores: _, core_change } = &network.layout;
    let later_lanes = network.spectra()[1..].iter().map(|lane| {
        let usable =
            |edge| list(lane.usable(edge).intervals().map(|run| plain([run.start(), run.end()])));
        list([plain(lane.slots()), list((0..lane.edges()).map(usable))])
    });
    let lanes = (network.lanes().len() > 1)
        .then(|| list([plain(*cores), plain(*core_change), list(later_lanes)]));
    hash(&list(
        [plain(graph.nodes()), plain(spectrum.slots()), list(edges)].into_iter().chain(lanes),
    ))
}

/// `words` are those of the policy's default name, which leave out every option at its default.
pub(crate) fn of_policy(words: &[String]) -> String {
    hash(&plain(words))
}

/// Weights are always in, since their defaults may be improved.
pub(crate) fn of_priced_policy(words: &[String], weights: [f64; 5]) -> String {
    hash(&list([plain(words), plain(weights)]))
}

/// Stands for a file of routes among a policy's words.
pub(crate) fn of_routes<'a>(paths: impl Iterator<Item = &'a Vec<usize>>) -> String {
    hash(&list(paths.map(|path| plain(&path[..]))))
}

pub(crate) fn of_custom_policy(name: &str) -> String {
    hash(&plain(["custom", name]))
}

pub(crate) fn of_delegated_policy(name: &str, fingerprint: &str) -> String {
    hash(&plain(["delegated", fingerprint, name]))
}

fn traffic_form(traffic: &Traffic) -> String {
    // The timeline only says what a trace's times are called outside the engine.
    let Traffic {
        normalized,
        holding_time,
        holding_cutoff,
        demand,
        matrix,
        trace,
        timeline: _,
        endpoints,
    } = traffic;
    let released = [
        ("normalized", plain(*normalized)),
        ("holding_time", plain(*holding_time)),
        ("holding_cutoff", plain(*holding_cutoff)),
        ("demand", demand_form(demand)),
        ("matrix", or_null(matrix.as_ref().map(matrix_form))),
        ("trace", or_null(trace.as_ref().map(|trace| list(trace.iter().map(request_form))))),
    ];
    let endpoints = endpoints.as_deref().map(|nodes| ("endpoints", plain(nodes)));
    object(released.into_iter().chain(endpoints))
}

fn demand_form(Demand { unit, sizes, weights }: &Demand) -> String {
    object([
        ("unit", plain(unit.key())),
        ("sizes", plain(&sizes[..])),
        ("weights", weights_form(weights)),
    ])
}

fn matrix_form(Matrix { pairs, weights }: &Matrix) -> String {
    object([
        ("pairs", list(pairs.iter().map(|&(source, target)| plain([source, target])))),
        ("weights", weights_form(weights)),
    ])
}

fn weights_form(weights: &Weighted) -> String {
    object([("shares", plain(&weights.shares[..]))])
}

fn request_form(&Arrival { arrival, holding, source, target, size }: &Arrival) -> String {
    object([
        ("arrival", plain(arrival)),
        ("holding", plain(holding)),
        ("source", plain(source)),
        ("target", plain(target)),
        ("size", plain(size)),
    ])
}

fn modulation_form(modulation: &Modulation) -> String {
    let by_band = |values: &[f64]| if let [one] = values { plain(*one) } else { plain(values) };
    let format = |Format { name: _, reach_km, bits, slots, snr_db, crosstalk_db }: &Format| {
        let limits = [("snr_db", snr_db), ("crosstalk_db", crosstalk_db)]
            .map(|(key, db)| db.map(|db| (key, plain(db))));
        let listed = list(slots.iter().map(|&(gbps, slots)| list([plain(gbps), plain(slots)])));
        let listed = (!slots.is_empty()).then_some(("slots", listed));
        object(
            [("reach_km", by_band(reach_km)), ("bits", plain(*bits))]
                .into_iter()
                .chain(listed)
                .chain(limits.into_iter().flatten()),
        )
    };
    match modulation {
        Modulation::None => plain("none"),
        Modulation::Logarithmic => plain("logarithmic"),
        Modulation::Rates { formats, slot_ghz } => {
            let formats = list(formats.iter().map(format));
            object([("rates", object([("formats", formats), ("slot_ghz", plain(*slot_ghz))]))])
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

fn physical_form(settings: &qot::Settings) -> String {
    let qot::Settings {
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
    } = settings;
    let spans = spans.iter().map(|spans| {
        list(
            spans
                .iter()
                .map(|(span, count)| list([plain(span.km), plain(span.loss_db), plain(*count)])),
        )
    });
    object([
        ("fibre", plain(&fibre_keys[..])),
        ("actual", plain(*is_actual)),
        ("margin_db", plain(*margin_db)),
        ("noise_figure_db", plain(&noise_figure_db[..])),
        match launch {
            Launch::PerSlot(dbm) => ("launch_dbm_per_slot", plain(&dbm[..])),
            Launch::PerConnection(dbm) => ("launch_dbm", plain(&dbm[..])),
        },
        ("crosstalk_per_km", plain(*crosstalk_per_km)),
        ("neighbours", plain(&neighbours[..])),
        ("slot_ghz", plain(*slot_ghz)),
        ("from_thz", plain(&from_thz[..])),
        ("spans", list(spans)),
    ])
}

fn failures_form(Failures { groups, timing }: &Failures) -> String {
    let timing = match timing {
        Timing::Random { to_failure, to_repair } => {
            ("random", list([plain(&to_failure[..]), plain(*to_repair)]))
        }
        Timing::Listed(turns) => (
            "listed",
            list(turns.iter().map(|it| list([plain(it.time), plain(it.group), plain(it.fails)]))),
        ),
    };
    object([("groups", plain(&groups[..])), timing])
}

fn span_form(span: PhaseLength) -> String {
    match span {
        PhaseLength::Requests(requests) => object([("requests", plain(requests))]),
        PhaseLength::Time(time) => object([("time", plain(time))]),
        PhaseLength::Auto => plain("auto"),
    }
}

/// A number, flag or text, or a list of them.
fn plain(value: impl Into<Value>) -> String {
    value.into().to_string()
}

fn or_null(form: Option<String>) -> String {
    form.unwrap_or_else(|| plain(()))
}

fn list(items: impl IntoIterator<Item = String>) -> String {
    enclose('[', items, ']')
}

fn object(fields: impl IntoIterator<Item = (&'static str, String)>) -> String {
    enclose('{', fields.into_iter().map(|(key, form)| format!("\"{key}\":{form}")), '}')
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
fn hash(form: &str) -> String {
    Sha256::digest(form)[..8].iter().map(|byte| format!("{byte:02x}")).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A release of `serde_json` that spelled numbers otherwise would change digests.
    #[test]
    fn numbers_are_spelled_as_ever() {
        assert_eq!(
            plain([1.0, 0.1 + 0.2, 1e-5, 1.5e-6, 1e15, 1e16, f64::INFINITY]),
            "[1.0,0.30000000000000004,0.00001,1.5e-6,1000000000000000.0,1e+16,null]"
        );
    }

    /// The value is from `printf '["custom","mine"]' | sha256sum`.
    #[test]
    fn a_custom_policy_keeps_its_key() {
        assert_eq!(of_custom_policy("mine"), "43dcf02c27a8dcaf");
    }
}
