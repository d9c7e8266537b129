//! How often a 95% interval holds the true value, on one group of slots, where Erlang B gives it.

use crate::{
    Outcome,
    output::{Output, Table, significant},
};
use eonsim_sim::Scenario;
use std::fs;

/// The estimate whose interval is tested.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Quantity {
    Blocking,
    /// Between a policy with all the slots and one with a slot less.
    Difference,
    Capacity,
}

/// A quantity, the slots, the blocking that sets the load, and what differs from the default run.
type Case = (Quantity, usize, f64, &'static str);

const ONE: &str = "replications=1";
const BY_TIME: &str = "replications=100\nmeasure.time=2";
const SEEDS: u32 = 200;

fn cases() -> impl Iterator<Item = Case> {
    use Quantity::{Blocking, Capacity, Difference};
    let kinds = [
        (Capacity, 1e-3, ""),
        (Capacity, 0.1, ""),
        (Blocking, 0.1, ""),
        (Blocking, 1e-3, ""),
        (Blocking, 5e-5, ""),
        (Blocking, 1e-7, ""),
        (Blocking, 0.1, ONE),
        (Blocking, 1e-2, ONE),
        (Blocking, 1e-3, ONE),
        (Blocking, 1e-2, "replications=3\nprecision=0.2"),
        (Blocking, 1e-2, BY_TIME),
        (Difference, 0.1, ""),
        (Difference, 1e-3, ""),
        (Difference, 5e-5, ""),
        (Difference, 1e-2, ONE),
        (Difference, 1e-2, BY_TIME),
    ];
    kinds.into_iter().flat_map(|(quantity, blocking, run)| {
        [10, 100, 1000].map(|slots| (quantity, slots, blocking, run))
    })
}

/// The Erlang B formula, by its usual recursion over the number of servers.
pub fn erlang_b(erlang: f64, slots: usize) -> f64 {
    (1..=slots).fold(1.0, |blocking, count| erlang * blocking / (count as f64 + erlang * blocking))
}

fn inverse_erlang_b(blocking: f64, slots: usize) -> f64 {
    let halve = |(low, high): (f64, f64), _| match low.midpoint(high) {
        middle if erlang_b(middle, slots) < blocking => (middle, high),
        middle => (low, middle),
    };
    (0..60).fold((0.0, 1e5), halve).0
}

/// The estimate and the 95% interval that one seed gave, and the requests that they took.
pub struct Trial {
    pub value: f64,
    pub low: f64,
    pub high: f64,
    pub requests: f64,
}

/// The true value, and a trial for each seed from 1.
fn trials((quantity, slots, blocking, run): Case) -> Outcome<(f64, Vec<Trial>)> {
    let folder = tempfile::tempdir()?;
    // The shortest path alone misses the one slot of the longer link.
    let network = format!(
        "links = [{{ from = 'a', to = 'b', km = 1, slots = {} }}, {{ from = 'a', to = 'b', km = 2, slots = 1 }}]",
        slots - 1
    );
    fs::write(folder.path().join("network.toml"), network)?;
    let erlang = inverse_erlang_b(blocking, slots);
    let (truth, load, second_policy) = match quantity {
        Quantity::Blocking => (blocking, erlang, ""),
        Quantity::Difference => {
            (erlang_b(erlang, slots - 1) - blocking, erlang, "{ routing = 'ksp', k = 1 }")
        }
        // The search gets no hint of the answer.
        Quantity::Capacity => (erlang, slots as f64 / 2.0, ""),
    };
    let path = folder.path().join("scenario.toml");
    let text = format!(
        "network.topology = 'network.toml'\ntraffic = {{ loads = [{load}], slots = 1 }}\n\
         policies = [{{ routing = 'ksp', k = 2 }}, {second_policy}]\n[run]\n{run}"
    );
    fs::write(&path, text)?;
    let trial = |seed| {
        let scenario = Scenario::load(&path, &[format!("run.seed={seed}")])?;
        if quantity == Quantity::Capacity {
            let found = &scenario.capacity(blocking)?[0];
            let (load, requests) = (found.load, found.requests as f64);
            return Ok(Trial { value: load.value, low: load.low, high: load.high, requests });
        }
        let results = scenario.run()?;
        let (table, column) = match quantity {
            Quantity::Difference => (results.differences(), "difference"),
            _ => (results.summary(), "blocking"),
        };
        let part = |end| table.number(0, &format!("{column}{end}")).ok_or("an estimate is missing");
        let requests = results.summary().number(0, "requests").ok_or("no requests")?;
        Ok(Trial { value: part("")?, low: part("_low")?, high: part("_high")?, requests })
    };
    Ok((truth, (1..=SEEDS).map(trial).collect::<Outcome<_>>()?))
}

/// The fraction of `trials` for which `counts` is true.
pub fn share(trials: &[Trial], counts: impl Fn(&Trial) -> bool) -> f64 {
    trials.iter().filter(|trial| counts(trial)).count() as f64 / trials.len() as f64
}

pub fn mean(trials: &[Trial], of: impl Fn(&Trial) -> f64) -> f64 {
    trials.iter().map(of).sum::<f64>() / trials.len() as f64
}

pub fn run(output: &Output) -> Outcome {
    let mut table = Table::new(
        "quantity slots blocking run seeds truth mean covered too_low too_high saw_none half_width requests"
            .split(' '),
    );
    for case @ (quantity, slots, blocking, run) in cases() {
        let (truth, trials) = trials(case)?;
        let measured = [
            truth,
            mean(&trials, |trial| trial.value),
            share(&trials, |trial| trial.low <= truth && truth <= trial.high),
            share(&trials, |trial| trial.high < truth),
            share(&trials, |trial| trial.low > truth),
            share(&trials, |trial| trial.value == 0.0),
            mean(&trials, |trial| (trial.high - trial.low) / 2.0 / truth),
            mean(&trials, |trial| trial.requests),
        ];
        let name = format!("{quantity:?}").to_lowercase();
        let given = [
            name,
            slots.to_string(),
            blocking.to_string(),
            run.replace('\n', " "),
            SEEDS.to_string(),
        ];
        let row: Vec<_> =
            given.into_iter().chain(measured.map(|value| significant(value, 4))).collect();
        eprintln!("{}", row.join(" "));
        table.row(row);
    }
    output.write("coverage.csv", table.csv())
}

#[cfg(test)]
mod tests {
    use super::{Quantity::*, *};

    #[test]
    fn erlang_b_agrees_with_its_tables() {
        assert_eq!(significant(inverse_erlang_b(0.01, 10), 3), "4.46");
        assert_eq!(significant(inverse_erlang_b(0.001, 100), 3), "75.2");
    }

    /// True 95% intervals cover less than 90% of 200 seeds about one time in a thousand.
    #[test]
    fn intervals_cover_erlang_b_and_are_not_needlessly_wide() {
        for (case, widest) in [
            ((Blocking, 10, 0.1, "measure.requests=1000"), 0.15),
            ((Blocking, 100, 1e-3, "measure.requests=1000"), 3.0),
            ((Blocking, 100, 1e-4, "measure.requests=1000"), 20.0),
            ((Blocking, 10, 1e-2, ONE), 0.5),
            ((Blocking, 10, 0.05, "measure.requests=500\nprecision=0.15"), 0.15),
            ((Blocking, 10, 0.05, "replications=400\nmeasure.time=2"), 0.3),
            ((Difference, 10, 0.05, "measure.requests=1000"), 0.2),
            ((Capacity, 30, 0.2, "measure.requests=2000"), 0.01),
        ] {
            let (truth, trials) = trials(case).unwrap();
            let covered = share(&trials, |trial| trial.low <= truth && truth <= trial.high);
            let half_width = mean(&trials, |trial| (trial.high - trial.low) / 2.0 / truth);
            assert!(covered >= 0.9 && half_width <= widest, "{case:?}: {covered}, {half_width}");
        }
    }
}
