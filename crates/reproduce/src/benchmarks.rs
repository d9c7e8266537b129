//! The field's eleven benchmarks.

use crate::Outcome;
use eonsim_sim::Scenario;
use eonsim_study::Work;

/// The blocking at which loads are compared.
pub const TARGET_BLOCKING: f64 = 1e-3;

/// A built-in scenario, with published loads in Erlang at 0.1% blocking.
///
/// The loads were read from a figure of Doherty, Beghelli and Toni (arXiv:2605.02075), to about 1%.
pub struct Benchmark {
    pub scenario: &'static str,
    /// The best published load: the better of those authors' best heuristic and graph transformer.
    pub record: f64,
    /// Those authors' estimate for a network that may reroute existing connections.
    pub defragmentation: f64,
}

/// A load in Erlang, with the ends of its 95% confidence interval.
#[derive(Clone, Copy)]
pub struct LoadEstimate {
    pub value: f64,
    pub low: f64,
    pub high: f64,
}

impl Benchmark {
    /// The scenario at one load, with one policy of the given keys and any further settings.
    pub fn at(&self, policy: &str, load: f64, more: &[&str]) -> Outcome<Scenario> {
        let own = [format!("policies=[{{ {policy} }}]"), format!("traffic.loads=[{load}]")];
        Ok(Scenario::load(self.scenario, &[&[own[0].as_str(), &own[1]], more].concat())?)
    }

    /// The load that the policy carries at the target blocking. The search starts at `guess` times
    /// the record. It ends at a precision of 1%, or after `replications` replications at one load.
    pub fn capacity(&self, policy: &str, guess: f64, replications: u32) -> Outcome<LoadEstimate> {
        let max_replications = format!("run.max_replications={replications}");
        let scenario = self.at(
            policy,
            (guess * self.record).round(),
            &["run.precision=0.01", &max_replications],
        )?;
        let scratch = tempfile::tempdir()?;
        let table = Work::new(&scenario).capacity(TARGET_BLOCKING, scratch.path(), &())?.table;
        let load = |column| table.number(0, column).ok_or("no load was found");
        let (value, low, high) = (load("load")?, load("load_low")?, load("load_high")?);
        eprintln!("{}, {policy}: {value:.1} ({low:.1} to {high:.1})", self.scenario);
        Ok(LoadEstimate { value, low, high })
    }
}

pub const BENCHMARKS: [Benchmark; 11] = [
    Benchmark { scenario: "deeprmsa-nsfnet", record: 194.0, defragmentation: 251.0 },
    Benchmark { scenario: "deeprmsa-cost239", record: 504.0, defragmentation: 615.0 },
    Benchmark { scenario: "deeprmsa-usnet", record: 402.0, defragmentation: 474.0 },
    Benchmark { scenario: "maskrsa-nsfnet", record: 119.0, defragmentation: 144.0 },
    Benchmark { scenario: "maskrsa-jpn48", record: 198.0, defragmentation: 230.0 },
    Benchmark { scenario: "ptrnet40-nsfnet", record: 228.0, defragmentation: 231.0 },
    Benchmark { scenario: "ptrnet40-cost239", record: 475.0, defragmentation: 464.0 },
    Benchmark { scenario: "ptrnet40-usnet", record: 260.0, defragmentation: 265.0 },
    Benchmark { scenario: "ptrnet80-nsfnet", record: 261.0, defragmentation: 305.0 },
    Benchmark { scenario: "ptrnet80-cost239", record: 545.0, defragmentation: 621.0 },
    Benchmark { scenario: "ptrnet80-usnet", record: 298.0, defragmentation: 350.0 },
];
