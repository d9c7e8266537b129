//! The numbers that an agent sees. `docs/environments.md` gives both layouts.

use super::candidates::Candidates;
use eonsim_sim::{Simulation, routing::SlotSet};

/// The observation of optical-rl-gym's DeepRMSA-v0, with `j` gaps for each path. `out` comes as zeros.
pub fn deep_rmsa(candidates: &Candidates, nodes: usize, slots: usize, j: usize, out: &mut [f64]) {
    let half_band = slots as f64 / 2.0;
    let (head, by_path) = out.split_at_mut(1 + 2 * nodes);
    by_path.fill(-1.0);
    let Some(request) = &candidates.request else { return };
    head[0] = request.size / 100.0;
    head[1 + request.source.min(request.target)] = 1.0;
    head[1 + nodes + request.source.max(request.target)] = 1.0;
    // An index, where an `if` would be a branch that cannot be predicted.
    let if_real = |is_real: bool, value: f64| [-1.0, value][usize::from(is_real)];
    for (index, (_, spectrum)) in candidates.iter().enumerate() {
        let (by_run, out) = by_path[index * (2 * j + 3)..][..2 * j + 3].split_at_mut(2 * j);
        // A gap that is wide enough is a range of starts, and `needed - 1` slots more.
        for (at, (out, run)) in by_run.chunks_exact_mut(2).zip(&spectrum.ranges).enumerate() {
            let length = f64::from(run.end - run.start + run.needed) - 1.0;
            out[0] = if_real(at < spectrum.found, (f64::from(run.start) - half_band) / half_band);
            out[1] = if_real(at < spectrum.found, (length - 8.0) / 8.0);
        }
        let free = f64::from(spectrum.free_slots);
        out[0] = if_real(spectrum.needed > 0, (f64::from(spectrum.needed) - 5.5) / 3.5);
        out[1] = (free - half_band) / half_band;
        // With no gap this is -1, as it must be.
        out[2] = (free / f64::from(spectrum.gaps.max(1)) - 4.0) / 4.0;
    }
}

/// The parts `size`, `ends`, `slots_needed`, `paths` and `free`, end to end. `out` comes as zeros.
pub fn whole_network(simulation: &Simulation, candidates: &Candidates, k: usize, out: &mut [f32]) {
    let (graph, mut on_edge) = (simulation.network().graph(), SlotSet::default());
    let (head, out) = out.split_at_mut(1 + 2 * graph.nodes());
    let (needed, out) = out.split_at_mut(k);
    let (paths, free) = out.split_at_mut(k * graph.edges());
    for (edge, row) in free.chunks_exact_mut(simulation.slots()).enumerate() {
        simulation.free(edge, &mut on_edge);
        on_edge.intervals().for_each(|run| row[run.start()..run.end()].fill(1.0));
    }
    let Some(request) = &candidates.request else { return };
    head[0] = request.size as f32;
    head[1 + 2 * request.source] = 1.0;
    head[2 + 2 * request.target] = 1.0;
    for (index, (path, spectrum)) in candidates.iter().enumerate() {
        needed[index] = spectrum.needed as f32;
        path.iter().for_each(|edge| paths[index * graph.edges() + edge] = 1.0);
    }
}

/// The largest value in an observation. It stands for a connection that never leaves.
const LARGEST: f64 = (1 << 30) as f64;

/// The known holding time of the request, or 0 if no request waits.
pub fn holding(candidates: &Candidates) -> f64 {
    candidates.request.and_then(|request| request.holding).map_or(0.0, |time| time.min(LARGEST))
}

/// The parts `holding` and `time_left`, if `out` has room for them. It comes as zeros.
pub fn holding_times(simulation: &Simulation, candidates: &Candidates, out: &mut [f32]) {
    let (Some(request), [own, time_left @ ..]) = (&candidates.request, out) else { return };
    *own = holding(candidates) as f32;
    let (network, slots) = (simulation.network(), simulation.slots());
    let fibre = |edge| network.spectrum().fibre(edge);
    let mut by_fibre = vec![0.0_f32; network.spectrum().fibres() * slots];
    for connection in simulation.connections() {
        let live = connection.request();
        let left = (live.time - request.time + live.holding.unwrap_or(0.0)).clamp(0.0, LARGEST);
        for lightpath in connection.lightpaths() {
            let held = lightpath.slots_in_lane();
            for (edge, lane) in lightpath.hops() {
                let first = fibre(edge) * slots + network.lanes()[lane].first_slot + held.start();
                // Shared backups hold a slot until the last of them leaves.
                by_fibre[first..][..held.width()]
                    .iter_mut()
                    .for_each(|it| *it = it.max(left as f32));
            }
        }
    }
    for (edge, row) in time_left.chunks_exact_mut(slots).enumerate() {
        row.copy_from_slice(&by_fibre[fibre(edge) * slots..][..slots]);
    }
}

/// Makes the last `classes` values a one-hot vector of the request's class, and returns the others.
#[inline]
pub fn class<'a, T: From<u8>>(
    candidates: &Candidates,
    classes: usize,
    out: &'a mut [T],
) -> &'a mut [T] {
    let (rest, one_hot) = out.split_at_mut(out.len() - classes);
    if let Some(value) = candidates.request.as_ref().and_then(|it| one_hot.get_mut(it.class())) {
        *value = 1.into();
    }
    rest
}
