//! The GSNR of a place that is not taken yet.

use super::{simulation::Simulation, view::View};
use crate::{
    model::{ChannelShape, TransmissionMode, qot::physical::noise_to_signal},
    network::LaneSlot,
    state::{Lightpath, holding},
    traffic::Request,
};
use eonsim_physics::to_db;
use eonsim_routing::Interval;

impl Simulation {
    /// The GSNR that `request` would have at set-up on `path`, from `first_slot` up.
    ///
    /// It is that of the format which the request would get there. If no format is allowed, it is
    /// that of the one with the lowest threshold, among those whose slots are free under actual
    /// loading. It is `None` if there is no such format, or no model of noise.
    ///
    /// # Panics
    /// If the path has an edge that does not exist.
    pub fn snr_db_at(&self, request: &Request, path: &[usize], first_slot: usize) -> Option<f64> {
        let (model, problem) = (&*self.model, self.problem(request));
        let (physical, formats) = (model.physical.as_ref()?, model.modulation.formats());
        let LaneSlot { lane, slot: start } = model.network.locate(first_slot);
        let on_links = physical.graph_at(&model.network, lane, start)?.path_length(path);
        if path.is_empty() || start >= model.network.lanes()[lane].slots {
            return None;
        }
        // The noise in a mode, and whether the mode is allowed.
        let assess = |mode: &TransmissionMode| {
            let gbaud = formats[usize::from(mode.format)].gbaud_at(request.size);
            let Some(signals) = problem.signals else {
                let shape = ChannelShape { slots: mode.slots - model.guard_slots, gbaud };
                let noise = physical.line_system.end_to_end_noise(noise_to_signal(on_links), shape);
                return Some((noise, on_links <= mode.reach));
            };
            let mut trial = Lightpath::empty();
            (trial.path, trial.lane, trial.format) = (path.to_vec(), lane, Some(mode.format));
            (trial.slots, trial.details_mut().gbaud) =
                (Interval::new(start, start + mode.slots), gbaud);
            if problem.changes_cores() {
                holding::choose_cores(&model.network, problem.lanes, &mut trial);
            }
            let is_free =
                |(edge, lane): (usize, usize)| problem.lanes[lane].free(edge).includes(trial.slots);
            let is_allowed = || on_links <= mode.reach && signals.assess(model, &trial).is_ok();
            trial.hops().all(is_free).then(|| (signals.expected_noise(model, &trial), is_allowed()))
        };
        let mut fallback = None::<(f64, f64)>;
        for mode in &problem.format_table(lane).modes {
            let Some((noise, is_allowed)) = assess(mode) else { break };
            let threshold_db = formats[usize::from(mode.format)].snr_db?;
            if is_allowed {
                return Some(-to_db(noise));
            }
            fallback = fallback.filter(|it| it.0 <= threshold_db).or(Some((threshold_db, noise)));
        }
        fallback.map(|(_, noise)| -to_db(noise))
    }
}

impl View<'_> {
    /// See [`Simulation::snr_db_at`].
    pub fn snr_db_at(&self, request: &Request, path: &[usize], first_slot: usize) -> Option<f64> {
        self.simulation.snr_db_at(request, path, first_slot)
    }
}
