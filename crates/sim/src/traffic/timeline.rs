//! From a trace's exact times to the engine's floats, with all events in the same order.

use super::{arrival::Arrival, phase_length::PhaseLength, time::Time};

/// When a request comes and how long it stays, if not for ever, on the trace's own clock.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Stay {
    pub arrival: Time,
    pub holding: Option<Time>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Form {
    #[default]
    Number,
    TimeOfDay,
    Date,
}

impl Form {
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
    pub form: Form,
    /// In nanoseconds, if it is known.
    pub unit: Option<u64>,
}

#[derive(Debug, Default)]
pub(crate) struct Timeline {
    /// The trace's time at the engine's 0.
    pub start: Time,
    pub notation: Notation,
    /// One for each request, in order.
    pub stays: Vec<Stay>,
}

impl Timeline {
    /// Gives the requests their times.
    pub fn schedule(&self, requests: &mut [Arrival]) {
        for (request, stay) in requests.iter_mut().zip(&self.stays) {
            request.arrival = (stay.arrival - self.start).to_f64();
        }
        for (index, stay) in self.stays.iter().enumerate() {
            requests[index].holding = stay.holding.map_or(f64::INFINITY, |holding| {
                let end = stay.arrival + holding;
                let next = self.stays.partition_point(|other| other.arrival < end);
                let after = (next > index + 1).then(|| requests[next - 1].arrival.next_up());
                let by = requests.get(next).map(|request| request.arrival);
                length_within(requests[index].arrival, holding.to_f64(), after, by)
            });
        }
    }

    /// The measurement that takes just those requests that arrive within `measure` of the warm-up.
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
        let next = self.stays.partition_point(|stay| stay.arrival <= exact + exact_length);
        let last = next.checked_sub(1).map(|last| requests[last].arrival);
        let before = requests.get(next).map(|request| request.arrival.next_down());
        PhaseLength::Time(length_within(began, length, last, before))
    }

    /// On the trace's clock, and on the engine's.
    fn warmup_end(&self, requests: &[Arrival], warmup: PhaseLength) -> Option<(Time, f64)> {
        match warmup {
            PhaseLength::Time(time) => Time::from_f64(time).map(|exact| (self.start + exact, time)),
            PhaseLength::Requests(count @ 1..) => (self.stays.get(count as usize - 1))
                .map(|last| (last.arrival, requests[count as usize - 1].arrival)),
            _ => Some((self.start, 0.0)),
        }
    }

    /// The engine's times for `events`, which are in order. Each comes after the departures of its
    /// instant, and before its arrivals and the end of a phase.
    pub fn event_times(
        &self,
        requests: &[Arrival],
        phases: [PhaseLength; 2],
        events: &[Time],
    ) -> Vec<f64> {
        // Each has its exact time, whether events of that time come first, and the engine's first
        // time for an event that comes after it.
        let mut others = Vec::new();
        for (stay, request) in self.stays.iter().zip(requests) {
            others.push((stay.arrival, true, request.arrival.next_up()));
            let departure = request.arrival + request.holding;
            others.extend(stay.holding.map(|holding| (stay.arrival + holding, false, departure)));
        }
        if let Some((exact, began)) = self.warmup_end(requests, phases[0]) {
            others.push((exact, true, began.next_up()));
            if let [PhaseLength::Time(stated), PhaseLength::Time(length)] =
                [phases[1], self.measurement(requests, phases[0], phases[1])]
            {
                let end = Time::from_f64(stated).map(|stated| exact + stated);
                others.extend(end.map(|end| (end, true, (began + length).next_up())));
            }
        }
        let mut bounds = vec![[0.0, f64::INFINITY]; events.len() + 1];
        for (exact, is_after_ties, after) in others {
            let next = events.partition_point(|&it| it < exact || is_after_ties && it == exact);
            bounds[next][0] = after.max(bounds[next][0]);
            bounds[next][1] = after.next_down().min(bounds[next][1]);
        }
        for index in (0..events.len()).rev() {
            bounds[index][1] = bounds[index][1].min(bounds[index + 1][1]);
        }
        let mut last = 0.0_f64;
        let place = |(index, &event): (usize, &Time)| {
            // The difference of floats stays where it does no harm, and so does a folder's digest.
            let (rough, exact) =
                (event.to_f64() - self.start.to_f64(), (event - self.start).to_f64());
            let time = if (rough - exact).abs() <= 1e-12 * exact { rough } else { exact };
            last = time.min(bounds[index + 1][1]).max(bounds[index][0]).max(last);
            last
        };
        events.iter().enumerate().map(place).collect()
    }

    /// The Erlang offered up to the last arrival. A request that never leaves is one Erlang, and so
    /// is each of a trace that takes no time.
    pub fn load(&self) -> f64 {
        let lasted = self.stays[self.stays.len() - 1].arrival - self.start;
        if lasted == Time::ZERO {
            return self.stays.len() as f64;
        }
        let held = self.stays.iter().filter_map(|stay| stay.holding);
        (self.stays.len() - held.clone().count()) as f64 + lasted.goes_into(held)
    }
}

/// `length`, changed in its last bits if rounding would put `from + length` outside `least..=most`.
///
/// Other lengths stay as they are, and so does the digest of a trace that rounding cannot harm.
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
