//! Progress on standard error, if that is a terminal. It shows a percentage and a time left only where
//! the amount of work is known.

use eonsim_sim::Event;
use indicatif::{HumanDuration, ProgressBar, ProgressStyle};
use std::time::Duration;

/// A progress bar or a spinner, which is erased when it is dropped.
pub struct Progress {
    bar: ProgressBar,
    /// Whether the amount of work is known.
    has_end: bool,
}

impl Progress {
    /// For replications that are all known beforehand.
    pub fn fixed(quiet: bool) -> Self {
        Self::new("{wide_bar} {percent:>3}%  {human_pos} requests  {eta} left", true, quiet)
    }

    /// For work that adds replications `until` something holds.
    pub fn open_ended(until: &str, quiet: bool) -> Self {
        let template =
            format!("{{spinner}} {{human_pos}} replications in {{elapsed}}, until {until}");
        Self::new(&template, false, quiet)
    }

    pub fn tuning(quiet: bool) -> Self {
        Self::new("{spinner} {elapsed}  {wide_msg}", false, quiet)
    }

    fn new(template: &str, has_end: bool, quiet: bool) -> Self {
        let style = ProgressStyle::with_template(template).expect("the template is valid");
        let bar =
            if quiet { ProgressBar::hidden() } else { ProgressBar::no_length().with_style(style) };
        Self { bar, has_end }
    }

    pub fn show(&self, event: &Event<'_>) {
        match *event {
            Event::Progress { served, expected, .. } if self.has_end => {
                self.bar.set_length(expected.max(served));
                self.bar.set_position(served);
            }
            Event::Progress { .. } => self.bar.tick(),
            Event::Finished(_) if !self.has_end => self.bar.inc(1),
            _ => {}
        }
    }

    pub fn show_round(&self, done: u32, rounds: u32) {
        if self.bar.message().is_empty() || u64::from(done) != self.bar.position() {
            self.bar.set_position(done.into());
            self.bar.set_message(stage(done, rounds, self.bar.elapsed()));
        }
        self.bar.tick();
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.bar.finish_and_clear();
    }
}

/// What tuning does after `done` of its rounds, which took `elapsed`.
fn stage(done: u32, rounds: u32, elapsed: Duration) -> String {
    // In rounds: finding the load comes before the first, and the last trial after all of them.
    const FINDING: f64 = 0.5;
    const TRIAL: f64 = 20.0 / 12.0;
    let left = (f64::from(rounds.saturating_sub(done)) + TRIAL) / (f64::from(done) + FINDING);
    let left = HumanDuration(elapsed.mul_f64(left));
    match done {
        0 => format!("finding the load, then round 1 of {rounds}"),
        _ if done < rounds => format!("round {} of {rounds}, about {left} left", done + 1),
        _ => format!("trying the weights on new requests, about {left} left"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use eonsim_sim::{Results, Scenario, Sweep};
    use std::ops::ControlFlow;

    #[test]
    fn tuning_names_its_stage_and_counts_the_last_trial_as_work() {
        let after = |done, seconds| stage(done, 4, Duration::from_secs(seconds));
        assert_eq!(after(0, 3), "finding the load, then round 1 of 4");
        assert_eq!(after(1, 9), "round 2 of 4, about 28 seconds left");
        assert_eq!(after(4, 27), "trying the weights on new requests, about 10 seconds left");
    }

    #[test]
    fn open_ended_work_counts_on_through_its_rounds_and_claims_no_end() {
        let scenario = Scenario::from_toml(
            "network = { topology = 'nsfnet', slots = 4 }
            traffic = { loads = [20], slots = 1 }
            run = { replications = 3, precision = 0.03, measure = { requests = 1000 } }",
        )
        .unwrap();
        let (progress, mut results) =
            (Progress::open_ended("", true), Results::new(scenario.plan().clone()));
        let listen = |event: Event<'_>| {
            progress.show(&event);
            ControlFlow::Continue(())
        };
        Sweep::new(&scenario).run(&mut results, listen).unwrap();
        let finished = results.points()[0].replications() as u64;
        assert!(finished > 3);
        assert_eq!((progress.bar.position(), progress.bar.length()), (finished, None));
    }
}
