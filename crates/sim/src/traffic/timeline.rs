//! Converts a trace's exact times to the engine's floats, and keeps the order of all events.

use super::{
    arrival::Arrival,
    phase_length::{PhaseLength, Phases},
    time::Time,
};

/// The arrival and holding time of a request, on the trace's own clock.
#[derive(Clone, Copy, Debug)]
pub(crate) struct RequestTimes {
    pub arrival: Time,
    /// `None` for a request that never departs.
    pub holding: Option<Time>,
}

/// How a file writes a point in time.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum TimeFormat {
    #[default]
    Number,
    TimeOfDay,
    Date,
}

impl TimeFormat {
    pub fn plural(self) -> &'static str {
        match self {
            Self::Number => "numbers",
            Self::TimeOfDay => "times of day",
            Self::Date => "dates",
        }
    }
}

/// How a trace writes its arrivals.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Notation {
    pub format: TimeFormat,
    /// The unit of time in nanoseconds, if it is known.
    pub unit: Option<u64>,
}

/// The range of the engine's times in which an event keeps its order among all others.
#[derive(Clone, Copy)]
struct TimeBounds {
    earliest: f64,
    latest: f64,
}

/// The exact times of a trace, as its file states them.
#[derive(Debug, Default)]
pub(crate) struct Timeline {
    /// The trace's time at the engine's 0.
    pub start: Time,
    pub notation: Notation,
    /// One for each request, in order.
    pub request_times: Vec<RequestTimes>,
}

impl Timeline {
    /// Sets the arrival and holding time of each request, on the engine's clock.
    pub fn schedule(&self, requests: &mut [Arrival]) {
        for (request, times) in requests.iter_mut().zip(&self.request_times) {
            request.arrival = (times.arrival - self.start).to_f64();
        }
        for (index, times) in self.request_times.iter().enumerate() {
            requests[index].holding = times.holding.map_or(f64::INFINITY, |holding| {
                let end = times.arrival + holding;
                let next = self.request_times.partition_point(|other| other.arrival < end);
                let after = (next > index + 1).then(|| requests[next - 1].arrival.next_up());
                let by = requests.get(next).map(|request| request.arrival);
                length_within(requests[index].arrival, holding.to_f64(), after, by)
            });
        }
    }

    /// Adjusts a `measure` in time, so that rounding moves no request into or out of the
    /// measurement.
    pub fn measurement(
        &self,
        requests: &[Arrival],
        warmup: PhaseLength,
        measure: PhaseLength,
    ) -> PhaseLength {
        let PhaseLength::Time(length) = measure else { return measure };
        let began = self.warmup_end(requests, warmup);
        let Some(((exact, began), exact_length)) = began.zip(Time::from_f64(length)) else {
            return measure;
        };
        let next =
            self.request_times.partition_point(|times| times.arrival <= exact + exact_length);
        let last = next.checked_sub(1).map(|last| requests[last].arrival);
        let before = requests.get(next).map(|request| request.arrival.next_down());
        PhaseLength::Time(length_within(began, length, last, before))
    }

    /// The end of the warm-up: on the trace's clock, and on the engine's.
    fn warmup_end(&self, requests: &[Arrival], warmup: PhaseLength) -> Option<(Time, f64)> {
        match warmup {
            PhaseLength::Time(time) => Time::from_f64(time).map(|exact| (self.start + exact, time)),
            PhaseLength::Requests(count @ 1..) => (self.request_times.get(count as usize - 1))
                .map(|last| (last.arrival, requests[count as usize - 1].arrival)),
            _ => Some((self.start, 0.0)),
        }
    }

    /// The engine's times for `events`, which are in order. Each comes after the departures of its
    /// instant, and before its arrivals and the end of a phase.
    pub fn event_times(
        &self,
        requests: &[Arrival],
        phases: Phases<PhaseLength>,
        events: &[Time],
    ) -> Vec<f64> {
        // The arrivals, departures and ends of phases. Each has its exact time, whether `events` at
        // that time come before it, and the engine's earliest time for an event that follows it.
        let mut others = Vec::new();
        for (times, request) in self.request_times.iter().zip(requests) {
            others.push((times.arrival, true, request.arrival.next_up()));
            let departure = request.arrival + request.holding;
            others.extend(times.holding.map(|holding| (times.arrival + holding, false, departure)));
        }
        if let Some((exact, began)) = self.warmup_end(requests, phases.warmup) {
            others.push((exact, true, began.next_up()));
            if let [PhaseLength::Time(stated), PhaseLength::Time(length)] =
                [phases.measure, self.measurement(requests, phases.warmup, phases.measure)]
            {
                let end = Time::from_f64(stated).map(|stated| exact + stated);
                others.extend(end.map(|end| (end, true, (began + length).next_up())));
            }
        }
        let mut bounds =
            vec![TimeBounds { earliest: 0.0, latest: f64::INFINITY }; events.len() + 1];
        for (exact, is_after_ties, after) in others {
            let next = events.partition_point(|&it| it < exact || is_after_ties && it == exact);
            bounds[next].earliest = after.max(bounds[next].earliest);
            bounds[next].latest = after.next_down().min(bounds[next].latest);
        }
        for index in (0..events.len()).rev() {
            bounds[index].latest = bounds[index].latest.min(bounds[index + 1].latest);
        }
        let mut last = 0.0_f64;
        let engine_time = |(index, &event): (usize, &Time)| {
            // Stored digests rest on the difference of the floats, so it is used where it is
            // accurate.
            let (float_difference, exact) =
                (event.to_f64() - self.start.to_f64(), (event - self.start).to_f64());
            let time = if (float_difference - exact).abs() <= 1e-12 * exact {
                float_difference
            } else {
                exact
            };
            last = time.min(bounds[index + 1].latest).max(bounds[index].earliest).max(last);
            last
        };
        events.iter().enumerate().map(engine_time).collect()
    }

    /// The Erlang offered up to the last arrival. A request that never departs counts as one
    /// Erlang. So does every request if the trace has no duration.
    pub fn load(&self) -> f64 {
        let duration = self.request_times[self.request_times.len() - 1].arrival - self.start;
        if duration == Time::ZERO {
            return self.request_times.len() as f64;
        }
        let holding_times = self.request_times.iter().filter_map(|times| times.holding);
        (self.request_times.len() - holding_times.clone().count()) as f64
            + duration.ratio_of_sum(holding_times)
    }
}

/// `length`, changed in its last bits if rounding would put `from + length` outside `least..=most`.
///
/// Any other length is kept, so that the digest of a trace changes only if rounding would reorder
/// it.
fn length_within(from: f64, length: f64, least: Option<f64>, most: Option<f64>) -> f64 {
    let mut length = length;
    if let Some(least) = least.filter(|&least| from + length < least) {
        length = least - from;
        if from + length < least {
            length = length.next_up();
        }
    }
    if let Some(most) = most.filter(|&most| from + length > most) {
        length = most - from;
        if from + length > most {
            length = length.next_down();
        }
    }
    length.max(0.0)
}
