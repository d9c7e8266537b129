//! Warnings about a warm-up or a measurement that is too short.

use crate::{model::Model, traffic::PhaseLength};

impl Model {
    /// A warning, if a fixed warm-up is plainly too short for `load`.
    pub fn short_warmup(&self, load: f64) -> Option<String> {
        // An empty network fills as 1 − e^(−t), with t in mean holding times.
        let live = self.erlang(load) * self.traffic.true_load_fraction();
        let requests = self.expected_requests(load);
        let [warmup_holding_times, measured_holding_times] =
            [requests.warmup, requests.measure].map(|requests| requests / live);
        let missing_traffic = (-warmup_holding_times).exp() * -(-measured_holding_times).exp_m1()
            / measured_holding_times;
        let is_fixed = self.warmup != PhaseLength::Auto && self.traffic.trace.is_none();
        // Low blocking falls about ten times as fast as the traffic does.
        (is_fixed && (warmup_holding_times < 1.9 || missing_traffic > 0.003)).then(|| {
            format!(
                "the warm-up is too short: at load {} it lasts {warmup_holding_times:.2} mean holding times, so the network is \
                 still filling and blocking comes out low. Use warmup = \"auto\", or at least {{ requests = {:.0} }}",
                crate::stats::Value::measured(load),
                (8.0 * live).ceil()
            )
        })
    }

    /// A warning, if a short measurement is counted in requests and its warm-up in time, or the
    /// reverse. The network has then seen one arrival too few or too many when the measurement starts.
    pub fn mixed_phase_units(&self, load: f64) -> Option<String> {
        let [warmup_in_requests, measure_in_requests] =
            [self.warmup, self.measure].map(|it| matches!(it, PhaseLength::Requests(_)));
        let requests = self.expected_requests(load).measure;
        (warmup_in_requests != measure_in_requests && requests < 500.0 && self.traffic.trace.is_none()).then(|| {
            format!(
                "a measurement of about {requests:.0} requests is biased by how it starts. Measure 500 or more, \
                 or give the warm-up and the measurement both in requests or both in time"
            )
        })
    }
}
