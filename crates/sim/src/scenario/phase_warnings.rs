//! Warnings about a warm-up or a measurement that is too short.

use crate::{
    model::Model,
    stats::Value,
    traffic::{Law, PhaseLength},
};

/// Traffic counts as independent of an earlier time once this fraction of it is as old as that.
const FORGOTTEN: f64 = 0.01;

impl Model {
    /// A warning, if a fixed warm-up is plainly too short for `load`.
    pub fn short_warmup(&self, load: f64) -> Option<String> {
        if !self.traffic.is_memoryless() {
            return self.short_warmup_with_memory(load);
        }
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
                Value::measured(load),
                (8.0 * live).ceil()
            )
        })
    }

    fn short_warmup_with_memory(&self, load: f64) -> Option<String> {
        let settling_time = self.traffic.settling_time()?;
        let requests = self.expected_requests(load);
        let mean_gap =
            self.traffic.holding_time * self.traffic.true_load_fraction() / self.erlang(load);
        let [warmup, measure] = [requests.warmup, requests.measure].map(|it| it * mean_gap);
        let is_short = |(mean, law): (f64, Law)| {
            // The midpoint rule, with its points closer together where the missing traffic falls fastest.
            let middles = (0..64).map(|step| (f64::from(step) + 0.5) / 64.0);
            let missing = |at: f64| 2.0 * at * law.mean_excess((warmup + measure * at * at) / mean);
            warmup < 1.9 * mean || middles.map(missing).sum::<f64>() / 64.0 > 0.003
        };
        let is_fixed = self.warmup != PhaseLength::Auto && self.traffic.trace.is_none();
        (is_fixed && self.traffic.holding_laws().into_iter().any(is_short)).then(|| {
            format!(
                "the warm-up is too short for these holding times: at load {} the network is still filling, \
                 and blocking comes out low. Use warmup = \"auto\", or at least {{ time = {} }}",
                Value::measured(load),
                Value::measured(settling_time)
            )
        })
    }

    /// Warnings, if the measurements at `load` are too short for their intervals under a heavy tail.
    pub fn heavy_tails(&self, load: f64, replications: u32) -> Vec<String> {
        let (traffic, requests) = (&self.traffic, self.expected_requests(load).measure);
        let rate = self.erlang(load) / traffic.holding_time;
        let heavy = traffic.holding_laws().into_iter().filter(|(_, law)| law.cv > 1.0);
        let memory =
            heavy.map(|(mean, law)| mean * law.settling_time(FORGOTTEN)).fold(0.0, f64::max);
        // One replication takes its interval from ten batches, which must be nearly independent.
        let by_holding = (replications == 1 && requests < 10.0 * memory * rate).then(|| {
            format!(
                "the holding times have a heavy tail, so at load {} the batches of one replication depend on each \
                 other, and the confidence intervals may be too narrow. Raise `run.replications`, or measure at least {{ time = {} }}",
                Value::measured(load),
                Value::measured(10.0 * memory)
            )
        });
        // Cochran's rule: a mean is nearly normal from 25 times the squared skewness on.
        let needed = 25.0 * traffic.gaps.skewness().powi(2);
        let by_gaps = (needed > (requests * f64::from(replications)).max(100.0)).then(|| {
            let remedy = match needed.is_finite() {
                true => format!("Measure at least {needed:.0} requests over all replications"),
                false => "No length of run is sure to be enough: use another law, or a `cv` below 0.57".to_owned(),
            };
            format!(
                "the gaps between arrivals have a heavy tail, so a run may miss the longest ones, and the confidence \
                 intervals of time averages such as `utilization` may be too narrow. {remedy}"
            )
        });
        by_holding.into_iter().chain(by_gaps).collect()
    }

    /// A warning, if a measurement in time had to be lengthened to whole periods of the profile.
    pub fn lengthened_measurement(&self, load: f64) -> Option<String> {
        let [PhaseLength::Time(stated), PhaseLength::Time(whole)] =
            [self.measure, self.measure_at(load)]
        else {
            return None;
        };
        (whole > stated * (1.0 + 1e-9)).then(|| {
            let whole = Value::measured(whole);
            format!("a profile is measured over whole periods, so the measurement lasts {whole} and not {stated}")
        })
    }

    /// A warning, if a short measurement is counted in requests and its warm-up in time, or the
    /// reverse. The network has then seen one arrival too few or too many when the measurement starts.
    pub fn mixed_phase_units(&self, load: f64) -> Option<String> {
        let [warmup_in_requests, measure_in_requests] =
            [self.warmup, self.measure_at(load)].map(|it| matches!(it, PhaseLength::Requests(_)));
        let requests = self.expected_requests(load).measure;
        let enough = 500.0 * self.traffic.gaps.cv.powi(2).max(1.0);
        (warmup_in_requests != measure_in_requests && requests < enough && self.traffic.trace.is_none()).then(|| {
            format!(
                "a measurement of about {requests:.0} requests is biased by how it starts. Measure {enough:.0} or more, \
                 or give the warm-up and the measurement both in requests or both in time"
            )
        })
    }
}
