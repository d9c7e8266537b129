//! How often the 95% interval of an `[average]` holds the mean of the population that its values
//! are drawn from.

use crate::{
    Outcome,
    coverage::{Trial, erlang_b, mean, share},
    output::{Output, Table, significant},
};
use eonsim_sim::Scenario;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use std::fs;

/// The distribution from which the values of an `[average]` are drawn.
#[derive(Clone, Copy, Debug)]
enum Population {
    /// Ten slots, at loads spread evenly between these. Erlang B gives the truth.
    Loads(f64, f64),
    /// Gabriel graphs of 20 nodes at this load. The truth is the mean of all trials.
    Graphs(f64),
}

/// One experiment, which is repeated for each seed.
#[derive(Clone, Copy, Debug)]
struct AverageCase {
    population: Population,
    /// How many values are drawn from the population.
    values: u32,
    /// For each value.
    replications: u32,
}

impl AverageCase {
    fn new(population: Population, values: u32, replications: u32) -> Self {
        Self { population, values, replications }
    }
}

const SEEDS: u32 = 200;
const SLOTS: usize = 10;
const QUANTITIES: [&str; 2] = ["blocking", "difference"];
/// The shortest path alone misses the one slot of the longer link.
const LINKS: &str = "links = [{ from = 'a', to = 'b', km = 1, slots = 9 }, { from = 'a', to = 'b', km = 2, slots = 1 }]";

fn cases() -> impl Iterator<Item = AverageCase> {
    use Population::{Graphs, Loads};
    let loads = [Loads(5.99, 6.01), Loads(5.5, 6.5), Loads(2.0, 8.0), Loads(1.5, 2.5)];
    let efforts = [(20, 1), (5, 5)];
    let on_links =
        loads.into_iter().flat_map(move |it| efforts.map(|effort| (it, effort.0, effort.1)));
    let on_graphs = [(Graphs(10.0), 20, 1), (Graphs(25.0), 20, 1), (Graphs(25.0), 5, 1)];
    on_links.chain(on_graphs).map(|(population, values, replications)| {
        AverageCase::new(population, values, replications)
    })
}

fn keys(population: Population, values: u32, seed: u32) -> String {
    match population {
        Population::Loads(low, high) => {
            let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed.into());
            let loads: Vec<_> = (0..values).map(|_| rng.random_range(low..high)).collect();
            format!("network.topology = 'links.toml'\naverage.'traffic.loads' = {loads:?}")
        }
        Population::Graphs(load) => format!(
            "network = {{ topology.gabriel.nodes = 20, slots = {SLOTS} }}\ntraffic.loads = {load}\n\
             average.'network.topology.gabriel.seed' = {{ from = {}, to = {} }}",
            seed * values + 1,
            (seed + 1) * values
        ),
    }
}

/// For each of [`QUANTITIES`], the true value and a trial for each seed.
fn trials(case: AverageCase) -> Outcome<[(f64, Vec<Trial>); 2]> {
    let AverageCase { population, values, replications } = case;
    let folder = tempfile::tempdir()?;
    let path = folder.path().join("scenario.toml");
    fs::write(folder.path().join("links.toml"), LINKS)?;
    let mut all = [Vec::new(), Vec::new()];
    for seed in 1..=SEEDS {
        let text = format!(
            "{}\ntraffic.slots = 1\npolicies = [{{ routing = 'ksp', k = 2 }}, {{ routing = 'ksp', k = 1 }}]\n\
             run = {{ seed = {seed}, replications = {replications}, measure.requests = 1000 }}",
            keys(population, values, seed)
        );
        fs::write(&path, text)?;
        let results = Scenario::load(&path, &[] as &[&str])?.run()?;
        let tables = [results.summary(), results.differences()];
        let requests = tables[0].number(0, "requests").ok_or("no requests")?;
        for ((trials, table), column) in all.iter_mut().zip(&tables).zip(QUANTITIES) {
            let part = |end| table.number(0, &format!("{column}{end}")).ok_or("no estimate");
            trials.push(Trial {
                value: part("")?,
                low: part("_low")?,
                high: part("_high")?,
                requests,
            });
        }
    }
    let truths = match population {
        Population::Loads(low, high) => {
            let loads = (0..1000).map(|step| low + (high - low) * (f64::from(step) + 0.5) / 1e3);
            let blocking = |slots| loads.clone().map(|it| erlang_b(it, slots)).sum::<f64>() / 1e3;
            [blocking(SLOTS), blocking(SLOTS - 1) - blocking(SLOTS)]
        }
        Population::Graphs(_) => all.each_ref().map(|trials| mean(trials, |trial| trial.value)),
    };
    let [blocking, difference] = all;
    Ok([(truths[0], blocking), (truths[1], difference)])
}

pub fn run(output: &Output) -> Outcome {
    let mut table = Table::new(
        "quantity population values replications seeds truth mean covered too_low too_high half_width"
            .split(' '),
    );
    for case @ AverageCase { population, values, replications } in cases() {
        let population = match population {
            Population::Loads(low, high) => format!("loads from {low} to {high}"),
            Population::Graphs(load) => format!("graphs at load {load}"),
        };
        for (quantity, (truth, trials)) in QUANTITIES.into_iter().zip(trials(case)?) {
            let measured = [
                truth,
                mean(&trials, |trial| trial.value),
                share(&trials, |trial| trial.low <= truth && truth <= trial.high),
                share(&trials, |trial| trial.high < truth),
                share(&trials, |trial| trial.low > truth),
                mean(&trials, |trial| (trial.high - trial.low) / 2.0 / truth),
            ];
            let names = [quantity.to_owned(), population.clone()].into_iter();
            let counts = [values, replications, SEEDS].map(|count| count.to_string());
            table.row(names.chain(counts).chain(measured.map(|value| significant(value, 4))));
        }
    }
    output.write("average.csv", table.csv())
}

#[cfg(test)]
mod tests {
    use super::{Population::*, *};

    /// The first population's values are nearly alike, so its error is all sampling error,
    /// which the values have in common.
    #[test]
    fn an_average_covers_its_population_and_is_not_needlessly_wide() {
        for (case, widest) in [
            (AverageCase::new(Loads(5.99, 6.01), 5, 1), 0.8),
            (AverageCase::new(Loads(4.0, 8.0), 10, 1), 0.8),
        ] {
            for (truth, trials) in trials(case).unwrap() {
                let covered = share(&trials, |trial| trial.low <= truth && truth <= trial.high);
                let half_width = mean(&trials, |trial| (trial.high - trial.low) / 2.0 / truth);
                assert!(
                    covered >= 0.9 && half_width <= widest,
                    "{case:?}: {covered}, {half_width}"
                );
            }
        }
    }
}
