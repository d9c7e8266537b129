//! Steps a simulation to its end under a Python policy.

use crate::{choice, error, network::Network, request::Request};
use eonsim_sim::{self as sim, Decisions, Placement, Replication};
use pyo3::{prelude::*, types::PyType};
use std::sync::Arc;

/// Runs one replication under `policy`, and returns its record. `watch` is called at each request.
pub fn run(
    name: &str,
    policy: &Bound<'_, PyAny>,
    network: &Bound<'_, Network>,
    watch: impl FnMut(&mut sim::Simulation) -> PyResult<()>,
) -> PyResult<Replication> {
    let mut decisions = decide(name, policy, network, u64::MAX, watch)?;
    let state = network.try_borrow()?;
    decisions.asked = state.builtin_policies.named().clone();
    let record = state.simulation.record().expect("the measurement is over").clone();
    Ok(record.decided(decisions, state.overlapping_backups))
}

/// Serves up to `max_requests`. A class is instantiated first, so that it starts afresh.
pub fn decide(
    name: &str,
    policy: &Bound<'_, PyAny>,
    network: &Bound<'_, Network>,
    max_requests: u64,
    mut watch: impl FnMut(&mut sim::Simulation) -> PyResult<()>,
) -> PyResult<Decisions> {
    let policy = if policy.is_instance_of::<PyType>() { policy.call0()? } else { policy.clone() };
    let restores = policy.getattr_opt("restoration")?.map_or(Ok(false), |flag| {
        let cause = || format!("policy {name:?}: its `restoration` is neither True nor False");
        flag.extract().map_err(|_| error::input(cause()))
    })?;
    network.try_borrow_mut()?.simulation.offer_restorations(restores);
    let (context, mut placement) = (network.try_borrow()?.context.clone(), Placement::default());
    if let Some((_, listed)) = context.scenario.python_policies().find(|(it, _)| *it == name) {
        let parameters =
            network.py().import("json")?.call_method1("loads", (&listed.parameters,))?;
        network.try_borrow_mut()?.parameters = Some(Arc::new(parameters.unbind()));
    }
    let mut decisions = Decisions::default();
    for _ in 0..max_requests {
        let mut state = network.try_borrow_mut()?;
        let Some(request) = state.simulation.next_request() else { break };
        watch(&mut state.simulation)?;
        let offered = Request::new(&state.context, request);
        drop(state);
        policy
            .call1((offered, network))
            .and_then(|choice| choice::read(&context, &choice, &mut placement))
            .and_then(|()| network.try_borrow_mut()?.apply(&placement))
            .map_err(|error| with_request_note(error, ("policy", name), &request, network))?;
        decisions.add(&placement);
    }
    Ok(decisions)
}

/// The exception keeps its type and traceback, and gains a note on where it arose.
pub fn with_request_note(
    error: PyErr,
    (role, name): (&str, &str),
    request: &sim::Request,
    network: &Bound<'_, Network>,
) -> PyErr {
    let Ok(state) = network.try_borrow() else { return error };
    let [from, to] = [request.source, request.target].map(|node| state.context.node_name(node));
    let note = format!(
        "{role} {name:?} at load {}, replication {}, request {} from {from:?} to {to:?}",
        state.load, state.replication, request.id
    );
    // Python 3.10 has no notes.
    let _ = error.value(network.py()).call_method1("add_note", (note,));
    error
}
