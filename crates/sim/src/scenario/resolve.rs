//! From what the user typed to what the engine runs.

use super::{
    checked::Scenario,
    infeasible,
    risk_list::RiskList,
    sections::{
        classes, equipment, failures, incremental, library, modulation, network, physical,
        policies, reference, run, traffic,
    },
    syntax::{Field, Item, keys},
};
use crate::{
    limits,
    model::{FormatTables, LimitedTables, Model, Modulation, RiskTable, Timing, digest},
    stats::{Load, Optional, Plan, REVISION, TrafficPlan},
    traffic::Phases,
};
use eonsim_input::InputError;
use eonsim_spectrum::MAX_SLOTS;
use std::sync::Arc;

const KEYS: &[&str] = &[
    "title",
    "include",
    "network",
    "traffic",
    "modulation",
    "physical",
    "failures",
    "equipment",
    "power",
    "policies",
    "run",
    "reference",
    "vary",
    "average",
];

pub(super) fn resolve(
    name: &str,
    document: &Item,
    mut warnings: Vec<String>,
) -> Result<Scenario, InputError> {
    let mut root = Field::root(document).section(KEYS)?;
    let title = root.get("title").map_or(Ok(name), |title| title.text())?.to_owned();
    let mut network_keys = root.section("network", keys::NETWORK)?;
    let mut traffic_keys = root.section("traffic", keys::TRAFFIC)?;
    let mut modulation_keys = root.section("modulation", keys::MODULATION)?;
    let mut run_keys = root.section("run", keys::RUN)?;

    let library = library::open(&root, &network_keys)?;
    let mut network = network::read(&mut network_keys, library.as_ref(), &mut warnings)?;
    let guard_slots = network_keys.whole_or("guard_slots", 0, 0..=MAX_SLOTS as u64 - 1)? as usize;
    let slot_ghz = network_keys.number_or("slot_ghz", 12.5, 1e-3..=1e6)?;
    let (traffic, loads) =
        traffic::read(&mut traffic_keys, &network, run::warmup_time(&run_keys), &mut warnings)?;
    let unit = traffic.demand.unit;
    let demand_place = traffic_keys
        .get("trace")
        .or(traffic_keys.get(unit.key()))
        .map_or(traffic_keys.place, |field| &field.item.place);
    let modulation = modulation::read(
        &mut modulation_keys,
        &traffic.demand,
        &network.layout,
        slot_ghz,
        demand_place,
        &mut warnings,
    )?;
    let seed = run_keys.whole_or("seed", 1, 0..=i64::MAX as u64)?;
    let effort = run::effort(&mut run_keys, &traffic, &mut warnings)?;
    let phases = if traffic.is_incremental {
        root.forbid(
            &["failures"],
            "cannot be used with incremental loading, in which no time passes",
        )?;
        incremental::phases(&mut run_keys, &mut warnings)
    } else {
        run::phases(&mut run_keys, &traffic)?
    };
    let Phases { warmup, mut measure } = phases;
    if let Some(requests) = &traffic.trace {
        measure = traffic.timeline.measurement(requests, warmup, measure);
    }

    if network.capacity() == 0 {
        return Err(network_keys.place.error("every slot of the network is reserved"));
    }
    if (traffic.normalized || matches!(modulation, Modulation::Logarithmic))
        && network.graph().nodes() > limits::ALL_PAIRS_NODES
    {
        let limit = limits::ALL_PAIRS_NODES;
        return Err(network_keys.place.error(format!("normalized loads and logarithmic modulation look at all pairs of nodes, and are limited to {limit} nodes")));
    }

    let mut physical_keys = root.section("physical", keys::PHYSICAL)?;
    let context = physical::PhysicalInputs {
        network: &mut network,
        library,
        modulation: &modulation,
        demand: &traffic.demand,
        slot_ghz,
    };
    let physical =
        physical::read(&mut physical_keys, &mut modulation_keys, context, &mut warnings)?;
    if physical.is_some() {
        root.note("physical", physical_keys.resolved);
    }

    let mut failures = None;
    let mut failure_keys = root.section("failures", keys::FAILURES)?;
    let mut risks = RiskList::of_groups(failure_keys.get("groups"), &network)?;
    if root.peek("failures").is_some() {
        failures = Some(failures::read(
            &mut failure_keys,
            &mut risks,
            &network,
            &traffic,
            phases,
            &mut warnings,
        )?);
    }
    let risks = RiskTable::new(&network, risks.all);

    let node_table = network_keys.peek("nodes");
    let inputs = equipment::EquipmentInputs {
        network: &network,
        modulation: &modulation,
        guard_slots,
        node_table,
    };
    let equipment = equipment::read(&mut root, &inputs, &mut warnings)?;

    let mut format_tables = FormatTables::new(&modulation, &traffic.demand.sizes);
    if equipment.least_lightpath.is_some() {
        format_tables.add_groomed();
    }
    let limited_tables = LimitedTables::of_classes(&traffic, &modulation);
    let mut model = Model {
        network,
        traffic,
        is_holding_known: traffic_keys.flag_or("known_holding", false)?,
        modulation,
        physical,
        failures,
        risks,
        equipment,
        guard_slots,
        seed,
        warmup,
        measure,
        format_tables,
        limited_tables,
        tables: run::tables(&mut run_keys)?,
    };
    classes::check(&traffic_keys, &model)?;
    let policies = policies::read(&mut root, &model, &mut warnings)?;
    model.equipment.is_reported |= policies.iter().any(|policy| policy.options.parts.are_used());
    let replications = (loads.len() * policies.len()) as u64 * u64::from(effort.replications);
    if replications > limits::REPLICATIONS_IN_ALL {
        return Err(run_keys.place.error(format!(
            "the sweep has {replications} replications in all, and the limit is {}",
            limits::REPLICATIONS_IN_ALL
        )));
    }
    run::check_lengths(&mut run_keys, &model, &loads, effort, &mut warnings)?;
    let policies_place = root.place_of("policies");
    warnings.extend(infeasible::warnings(&model, &policies, demand_place, policies_place));
    warnings.extend(infeasible::of_classes(&model, traffic_keys.place_of("classes")));
    let references = reference::read(
        &mut root.section("reference", reference::KEYS)?,
        model.traffic.normalized,
        &mut warnings,
    )?;

    for (key, section) in [
        ("network", network_keys),
        ("traffic", traffic_keys),
        ("modulation", modulation_keys),
        ("run", run_keys),
    ] {
        root.note(key, section.resolved);
    }
    let plan = Plan {
        title,
        variation: Default::default(),
        scenario: root.resolved.to_string(),
        model: digest::of_model(&model),
        network: digest::of_network(&model.network),
        policies: policies.iter().map(|policy| (policy.name.clone(), policy.key.clone())).collect(),
        loads: Load::all(&model, &loads),
        normalized: model.traffic.normalized,
        true_share: model.traffic.true_load_fraction(),
        effort,
        size_unit: unit.key().to_owned(),
        sizes: model
            .traffic
            .demand
            .sizes
            .chunks(model.traffic.demand.group_size())
            .map(|group| [group[0], group[group.len() - 1]])
            .collect(),
        references,
        formats: match &model.modulation {
            Modulation::Rates { formats, .. } => formats.iter().map(|it| it.name.clone()).collect(),
            _ => Vec::new(),
        },
        layout: model.network.layout.clone(),
        fails_at_random: model
            .failures
            .as_ref()
            .is_some_and(|it| matches!(it.timing, Timing::Random(_))),
        revision: if digest::is_corrected(&model) || !model.network.layout.is_plain() {
            REVISION
        } else {
            0
        },
        counts_harm: model.counts_harm(),
        optional: Optional::new(&model),
        listings: Vec::new(),
        traffic: TrafficPlan::new(&model.traffic),
    };
    Ok(Scenario {
        name: name.to_owned(),
        model: Arc::new(model),
        policies,
        measures: Vec::new(),
        plan,
        warnings,
        variants: Vec::new(),
        inputs: None,
    })
}
