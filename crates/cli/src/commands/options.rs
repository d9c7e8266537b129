//! Arguments that several subcommands have in common.

use crate::{
    error::{CommandError, Outcome},
    output::{ResultFormat, warn},
    python::{Origin, Purpose},
};
use eonsim_input::{Source, nearest};
use eonsim_sim::{Results, Scenario, Sweep};
use eonsim_study::{TableOptions, Work};
use eonsim_topology::{NodeFinder, ReadOptions, Topology, builtins, large_builtins};
use std::path::{Path, PathBuf};

/// The scenario to load, with its overrides.
#[derive(clap::Args)]
pub struct ScenarioOptions {
    /// A TOML file, or the name of a built-in scenario
    pub scenario: PathBuf,
    /// Override a key, as in --set run.seed=2 or --set 'traffic.loads=[100, 200]'
    #[arg(long = "set", value_name = "KEY=VALUE")]
    pub settings: Vec<String>,
}

impl ScenarioOptions {
    pub fn load(&self) -> Outcome<Scenario> {
        let scenario = Scenario::load(&self.scenario, &self.settings)?;
        warn(scenario.warnings());
        Ok(scenario)
    }

    /// The purpose of computing `jobs` replications of it at once, into the folder `out`.
    pub fn purpose<'a>(&'a self, out: &'a Path, jobs: usize, verify: bool) -> Purpose<'a> {
        let origin = Origin::File(&self.scenario, &self.settings);
        Purpose { origin, out: Some(out), jobs, shard: None, verify }
    }
}

/// The number of threads, and whether to show progress.
#[derive(clap::Args)]
pub struct WorkOptions {
    /// The number of threads; results do not depend on it [default: all CPU cores]
    #[arg(long, short, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    jobs: Option<u16>,
    /// Show no progress or timings; warnings and results still appear
    #[arg(long, short)]
    pub quiet: bool,
}

impl WorkOptions {
    pub fn jobs(&self) -> usize {
        let cores = || std::thread::available_parallelism().map_or(1, usize::from);
        self.jobs.map_or_else(cores, usize::from)
    }

    pub fn on<'a>(&self, scenario: &'a Scenario, verify: &VerifyOptions) -> Work<'a> {
        let work = Work::new(scenario).verify(verify.enabled);
        self.jobs.map_or(work, |jobs| work.jobs(jobs.into()))
    }

    pub fn sweep<'a>(&self, scenario: &'a Scenario) -> Sweep<'a> {
        let sweep = Sweep::new(scenario);
        self.jobs.map_or(sweep, |jobs| sweep.jobs(jobs.into()))
    }
}

/// Whether to check the exact policies against an oracle.
#[derive(clap::Args)]
pub struct VerifyOptions {
    /// Check every request of the exact policies against a filtered-graphs or brute-force search (slow)
    #[arg(long = "verify")]
    pub enabled: bool,
}

/// Where results are stored, and how they are printed.
#[derive(clap::Args)]
pub struct ResultOptions {
    /// The result folder [default: results/<the scenario's name>]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// How to print the results
    #[arg(long, value_enum, ignore_case = true, default_value = "table")]
    pub format: ResultFormat,
}

impl ResultOptions {
    pub fn folder(&self, scenario: &Scenario) -> PathBuf {
        self.out.clone().unwrap_or_else(|| Path::new("results").join(scenario.name()))
    }
}

/// Which measures a printed table shows.
#[derive(clap::Args, Default)]
pub struct ColumnOptions {
    /// The measures to show, as in blocking,mean_km; NAME:min or NAME:max says which value is the best [default: those that the scenario uses]
    #[arg(long, value_name = "NAMES")]
    columns: Vec<String>,
    /// Leave out the confidence intervals
    #[arg(long)]
    no_intervals: bool,
}

impl ColumnOptions {
    pub fn check(&self, format: ResultFormat) -> Outcome {
        let is_whole = matches!(format, ResultFormat::Csv | ResultFormat::Json);
        if is_whole && (self.no_intervals || !self.columns.is_empty()) {
            let option = if self.columns.is_empty() { "--no-intervals" } else { "--columns" };
            let help = "leave it out, or use --format table, latex or markdown";
            return Err(CommandError::input(option, "CSV and JSON always have every column", help));
        }
        Ok(())
    }

    /// A value is a list, unless it names one measure whose own name has a comma.
    pub fn options(&self, results: &Results) -> TableOptions {
        let names = self.columns.iter().flat_map(|text| {
            let bare = text.strip_suffix(":min").or(text.strip_suffix(":max")).unwrap_or(text);
            if results.columns().iter().any(|column| column.name == bare) {
                vec![text.as_str()]
            } else {
                text.split(',').map(str::trim).collect()
            }
        });
        names.fold(TableOptions::default().intervals(!self.no_intervals), TableOptions::column)
    }
}

/// The network to load, and how to read its file.
#[derive(clap::Args)]
pub struct TopologyOptions {
    /// A network file, or the name of a built-in network
    pub topology: PathBuf,
    /// The attribute that holds link lengths, where a file has several
    #[arg(long, value_name = "NAME")]
    length_attribute: Option<String>,
    /// A table of the nodes' names with their coordinates, `population` or `weight`
    #[arg(long, value_name = "FILE")]
    nodes: Option<PathBuf>,
}

impl TopologyOptions {
    pub fn load(&self) -> Outcome<Topology> {
        let name = self.topology.to_string_lossy();
        let nodes = self.nodes.as_deref().map(Source::read).transpose()?;
        let with_nodes = nodes.into_iter().fold(ReadOptions::default(), ReadOptions::nodes);
        let options =
            self.length_attribute.iter().fold(with_nodes.clone(), ReadOptions::length_attribute);
        let topology =
            match Topology::builtin(&name.to_lowercase()).filter(|_| !self.topology.is_file()) {
                Some(topology) if self.nodes.is_some() => Topology::from_source(
                    &Source::new(topology.name(), topology.to_toml()),
                    &with_nodes,
                )?,
                Some(topology) => topology,
                None => Topology::read(&self.topology, &options).map_err(|error| {
                    let known: Vec<_> =
                        builtins().chain(large_builtins()).map(|(name, _)| name).collect();
                    match nearest(&name, &known).filter(|_| !self.topology.exists()) {
                        Some(near) => {
                            error.with_help(format!("did you mean the built-in network {near:?}?"))
                        }
                        None => error,
                    }
                })?,
            };
        warn(topology.warnings());
        Ok(topology)
    }
}

/// The node that the value of `flag` names.
pub fn node(finder: &NodeFinder, flag: &str, name: &str) -> Outcome<usize> {
    finder
        .find(name)
        .map_err(|cause| CommandError::from(eonsim_input::InputError::new(flag, cause)))
}

/// Reads 1e-3 or 0.1%.
pub fn probability(text: &str) -> Result<f64, std::num::ParseFloatError> {
    match text.strip_suffix('%') {
        // Dividing by 100 could give another number than the same one typed as a fraction.
        Some(percent) => format!("{}e-2", percent.trim().parse::<f64>()?).parse(),
        None => text.parse(),
    }
}
