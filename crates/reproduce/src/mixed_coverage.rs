//! How often a 95% interval holds the true value where failures are few, or traffic is not steady.

use crate::{
    Outcome,
    coverage::{Trial, erlang_b, mean, share},
    output::{Output, Table, significant},
};
use eonsim_sim::Scenario;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use std::{f64::consts::TAU, fmt::Write, fs, path::Path};

/// A scenario whose coverage is measured.
#[derive(Clone, Copy, Debug)]
enum Case {
    /// One link that is down 1/101 of the time, with so many slots and this mean time to failure.
    Link { slots: usize, to_failure: f64 },
    /// Four lightly loaded links in a ring, which blocks only while two are down.
    Ring,
    /// An average over ten Gabriel graphs, with this mean time to failure.
    Graphs { to_failure: f64 },
    /// NSFNET, from which no connection leaves.
    Filling,
    /// An average over 20 traces, each of one day with a tide.
    Days,
}

const SEEDS: u32 = 200;
const ERLANG: f64 = 100.0;
const DOWN: f64 = 1.0 / 101.0;
const UNDER_FAILURES: &[&str] = &["blocking", "dropped", "availability"];

const CASES: [Case; 9] = [
    Case::Link { slots: 200, to_failure: 1000.0 },
    Case::Link { slots: 200, to_failure: 100.0 },
    Case::Link { slots: 200, to_failure: 5.0 },
    Case::Link { slots: 100, to_failure: 1000.0 },
    Case::Ring,
    Case::Graphs { to_failure: 50.0 },
    Case::Graphs { to_failure: 5000.0 },
    Case::Filling,
    Case::Days,
];

impl Case {
    fn name(self) -> String {
        match self {
            Self::Link { slots, to_failure } => format!("link of {slots} slots; MTTF {to_failure}"),
            Self::Ring => "ring; MTTF 30".to_owned(),
            Self::Graphs { to_failure } => format!("10 graphs; MTTF {to_failure}"),
            Self::Filling => "filling network".to_owned(),
            Self::Days => "20 days".to_owned(),
        }
    }

    fn columns(self) -> &'static [&'static str] {
        match self {
            Self::Link { .. } | Self::Graphs { .. } => UNDER_FAILURES,
            _ => &["blocking"],
        }
    }

    /// The scenario, whose files it writes to `folder`.
    fn scenario(self, folder: &Path, seed: u32) -> Outcome<String> {
        let links = |ends: &[&str]| {
            let link = |ends: &&str| {
                format!("{{ from = '{}', to = '{}', km = 1 }},", &ends[..1], &ends[1..])
            };
            fs::write(
                folder.join("net.toml"),
                format!("links = [{}]", String::from_iter(ends.iter().map(link))),
            )
        };
        let failures = |to_failure: f64| {
            format!(
                "failures = {{ time_to_failure = {to_failure}, time_to_repair = {} }}",
                to_failure / 100.0
            )
        };
        let traffic = |load: f64| format!("traffic = {{ loads = [{load}], slots = 1 }}");
        let on_file = |slots| {
            format!("network = {{ topology = 'net.toml', slots = {slots}, spectrum = 'shared' }}")
        };
        let lines = match self {
            Self::Link { slots, to_failure } => {
                links(&["ab"])?;
                [on_file(slots), traffic(ERLANG), failures(to_failure)]
            }
            Self::Ring => {
                links(&["ab", "bc", "cd", "da"])?;
                [on_file(200), traffic(ERLANG), failures(30.0)]
            }
            Self::Graphs { to_failure } => [
                format!(
                    "network = {{ topology.gabriel.nodes = 10, slots = 40 }}\nrun.replications = 4\nrun.measure.requests = 1000\n\
                     average.'network.topology.gabriel.seed' = {{ from = {}, to = {} }}",
                    10 * seed + 1,
                    10 * seed + 10
                ),
                traffic(30.0),
                failures(to_failure),
            ],
            Self::Filling => [
                "network = { topology = 'nsfnet', slots = 100 }".to_owned(),
                traffic(1e9),
                "run.warmup.requests = 0\nrun.measure.requests = 3000".to_owned(),
            ],
            Self::Days => {
                links(&["ab"])?;
                let rng = &mut Xoshiro256PlusPlus::seed_from_u64(seed.into());
                let names: Vec<_> = (0..20).map(|day| format!("{day}.csv")).collect();
                names.iter().try_for_each(|name| fs::write(folder.join(name), day(rng)))?;
                [on_file(10), format!("average.'traffic.trace' = {names:?}"), String::new()]
            }
        };
        Ok(format!("run.seed = {seed}\n{}", lines.join("\n")))
    }

    /// The true value, where a formula gives it. Otherwise the mean over all seeds stands for it.
    fn truth(self, column: &str, requests: f64) -> Option<f64> {
        match (self, column) {
            // A repaired link starts empty, so it blocks less than Erlang B for about a holding time.
            (Self::Link { slots, .. }, "blocking") => {
                Some(DOWN + (1.0 - DOWN) * erlang_b(ERLANG, slots))
            }
            (Self::Link { slots: 200, to_failure }, "dropped") => {
                Some(requests * (1.0 - DOWN) / (1.0 + to_failure))
            }
            (Self::Link { to_failure, .. }, "availability") => {
                Some(to_failure / (1.0 + to_failure))
            }
            // Two thirds of the pairs are neighbours. A pair is cut when both its paths are.
            (Self::Ring, _) => {
                let cut = |links: i32| 1.0 - (1.0 - DOWN).powi(links);
                Some((2.0 * cut(1) * cut(3) + cut(2) * cut(2)) / 3.0)
            }
            _ => None,
        }
    }
}

/// A trace of 100 holding times, whose load rises and falls once between 0 and 16 Erlang.
fn day(rng: &mut Xoshiro256PlusPlus) -> String {
    let (mut text, mut time) = ("arrival,holding,source,target,slots\n".to_owned(), 0.0);
    while time < 100.0 {
        let [gap, holding] = [(); 2].map(|()| -(1.0 - rng.random::<f64>()).ln());
        time += gap / 16.0;
        if rng.random::<f64>() < (1.0 - (TAU * time / 100.0).cos()) / 2.0 {
            _ = writeln!(text, "{time:.6},{holding:.6},a,b,1");
        }
    }
    text
}

/// One column of a case.
struct Coverage {
    column: &'static str,
    truth: f64,
    trials: Vec<Trial>,
}

impl Coverage {
    fn covered(&self) -> f64 {
        share(&self.trials, |trial| trial.low <= self.truth && self.truth <= trial.high)
    }

    /// The mean half-width, over the 1.96 standard deviations that the estimates have between seeds.
    fn excess_width(&self) -> f64 {
        let variance = mean(&self.trials, |trial| (trial.value - self.truth).powi(2));
        mean(&self.trials, |trial| (trial.high - trial.low) / 2.0) / (1.96 * variance.sqrt())
    }
}

/// Each column's coverage, and the share of the runs that warned.
fn measure(case: Case, seeds: u32) -> Outcome<(Vec<Coverage>, f64)> {
    let folder = tempfile::tempdir()?;
    let path = folder.path().join("scenario.toml");
    let (mut summaries, mut warned) = (Vec::new(), 0);
    for seed in 1..=seeds {
        fs::write(&path, case.scenario(folder.path(), seed)?)?;
        let results = Scenario::load(&path, &[] as &[&str])?.run()?;
        warned += u32::from(!results.warnings().is_empty());
        summaries.push(results.summary());
    }
    let of_column = |&column: &&'static str| {
        let trial = |table: &eonsim_sim::Table| {
            let end = |end| table.number(0, &format!("{column}{end}"));
            Some(Trial {
                value: end("")?,
                low: end("_low")?,
                high: end("_high")?,
                requests: table.number(0, "requests")?,
            })
        };
        let trials = summaries
            .iter()
            .map(trial)
            .collect::<Option<Vec<_>>>()
            .ok_or("an estimate is missing")?;
        let truth = case.truth(column, trials[0].requests).unwrap_or(mean(&trials, |it| it.value));
        Ok(Coverage { column, truth, trials })
    };
    Ok((
        case.columns().iter().map(of_column).collect::<Outcome<_>>()?,
        f64::from(warned) / f64::from(seeds),
    ))
}

pub fn run(output: &Output) -> Outcome {
    let mut table =
        Table::new("case column seeds truth mean covered excess_width warned".split(' '));
    for case in CASES {
        let (columns, warned) = measure(case, SEEDS)?;
        for one in columns {
            let measured = [
                one.truth,
                mean(&one.trials, |it| it.value),
                one.covered(),
                one.excess_width(),
                warned,
            ];
            let given = [case.name(), one.column.to_owned(), SEEDS.to_string()];
            table.row(given.into_iter().chain(measured.map(|value| significant(value, 5))));
        }
    }
    output.write("mixed-coverage.csv", table.csv())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn intervals_cover_under_few_failures_and_unsteady_traffic() {
        for case in [CASES[0], CASES[5], Case::Days] {
            for one in measure(case, 60).unwrap().0 {
                let (covered, width) = (one.covered(), one.excess_width());
                assert!(
                    covered >= 0.9 && width < 2.0,
                    "{case:?}, {}: {covered}, {width}",
                    one.column
                );
            }
        }
    }
}
