//! An arrival rate that changes in steps over a period, such as a day.
//!
//! Arrivals are drawn at a steady rate in *operational time*, which runs as fast as the level of the
//! present step. Both clocks agree at the end of each period.

/// The relative arrival rate in equal steps from time 0, repeated for ever.
#[derive(Clone, Debug)]
pub(crate) struct Profile {
    pub period: f64,
    /// Their mean is 1. Those of a trace are all 1, and only divide its period into steps.
    pub levels: Vec<f64>,
    /// The operational time at the end of each step of the first period.
    ends: Vec<f64>,
}

/// One step of one period, in which the two clocks are proportional.
#[derive(Clone, Copy)]
pub(super) struct Step {
    /// Its number within the period.
    pub number: usize,
    start: f64,
    operational_start: f64,
    pub operational_end: f64,
    inverse_level: f64,
}

impl Profile {
    /// `None` unless a level is positive.
    pub fn new(period: f64, levels: &[f64]) -> Option<Self> {
        let mut total = 0.0;
        let sums = Vec::from_iter(levels.iter().map(|level| {
            total += level;
            total
        }));
        (total > 0.0).then(|| Self {
            period,
            levels: levels.iter().map(|level| level / total * levels.len() as f64).collect(),
            ends: sums.iter().map(|sum| sum / total * period).collect(),
        })
    }

    pub fn step_length(&self) -> f64 {
        self.period / self.levels.len() as f64
    }

    /// The shortest time of one or more whole periods that is at least `time`.
    pub fn whole_periods(&self, time: f64) -> f64 {
        self.period * (time / self.period * (1.0 - 1e-12)).ceil().max(1.0)
    }

    pub(super) fn operational_time(&self, time: f64) -> f64 {
        let within = time % self.period;
        let number = ((within / self.step_length()) as usize).min(self.levels.len() - 1);
        let in_step = within - number as f64 * self.step_length();
        time - within + self.operational_start(number) + in_step * self.levels[number]
    }

    /// The step that holds this operational time. Its level is not 0.
    #[inline(never)]
    pub(super) fn step_at(&self, operational: f64) -> Step {
        let within = operational % self.period;
        let (period_start, number) =
            (operational - within, self.ends.partition_point(|&end| end <= within));
        Step {
            number,
            start: period_start + number as f64 * self.step_length(),
            operational_start: period_start + self.operational_start(number),
            operational_end: period_start + self.ends[number],
            inverse_level: 1.0 / self.levels[number],
        }
    }

    fn operational_start(&self, number: usize) -> f64 {
        number.checked_sub(1).map_or(0.0, |before| self.ends[before])
    }
}

impl Step {
    /// The one step of steady traffic.
    pub const ENDLESS: Self = Self {
        number: 0,
        start: 0.0,
        operational_start: 0.0,
        operational_end: f64::INFINITY,
        inverse_level: 1.0,
    };

    #[inline]
    pub fn time(&self, operational: f64) -> f64 {
        self.start + (operational - self.operational_start) * self.inverse_level
    }
}
