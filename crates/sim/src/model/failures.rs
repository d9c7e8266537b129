//! When the model's risks fail and are repaired.

/// The failure model. `Model::risks` says what each failure takes down.
#[derive(Debug)]
pub(crate) struct Failures {
    pub timing: Timing,
}

impl Failures {
    /// The random failures in a unit of time, in the whole network.
    pub fn rate(&self) -> f64 {
        self.mean_times().iter().map(MeanTimes::rate).sum()
    }

    /// The mean times of each risk. There are none under a list of events.
    pub fn mean_times(&self) -> &[MeanTimes] {
        match &self.timing {
            Timing::Random(times) => times,
            Timing::Listed(_) => &[],
        }
    }
}

/// When the risks fail and are repaired.
#[derive(Debug)]
pub(crate) enum Timing {
    /// Exponential times, with these means for each risk.
    Random(Vec<MeanTimes>),
    /// Events from a file, in order of time.
    Listed(Vec<LinkEvent>),
}

/// The mean time to failure (MTTF) and the mean time to repair (MTTR) of one risk.
#[derive(Clone, Copy, Debug)]
pub(crate) struct MeanTimes {
    /// It is infinite for a risk that never fails.
    pub to_failure: f64,
    pub to_repair: f64,
}

impl MeanTimes {
    pub const NEVER: Self = Self { to_failure: f64::INFINITY, to_repair: 0.0 };

    /// The failures in a unit of time.
    pub fn rate(&self) -> f64 {
        1.0 / (self.to_failure + self.to_repair)
    }
}

/// The failure or the repair of one risk.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct LinkEvent {
    /// On the engine's clock.
    pub time: f64,
    /// For an event from a file, its time on the clock of the trace.
    pub stated_time: f64,
    pub risk: usize,
    pub fails: bool,
}

impl Failures {
    /// The time that the file states for the event at the engine's `time`, if there is one.
    pub fn stated_time(&self, time: f64) -> Option<f64> {
        let Timing::Listed(events) = &self.timing else { return None };
        let event = events.get(events.partition_point(|event| event.time < time))?;
        (event.time == time).then_some(event.stated_time)
    }
}
