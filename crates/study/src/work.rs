//! Simulating into a result folder.

use crate::{
    Caller, Error,
    error::Result,
    folder::{Access, Writer},
};
use eonsim_sim::{CapacitySearch, Event, Results, RunError, Scenario, Share, Sweep, Table};
use std::{
    ops::ControlFlow,
    path::{Path, PathBuf},
};

/// Receives the events of a sweep, and can stop it.
type Listener<'a> = &'a mut dyn FnMut(Event<'_>) -> ControlFlow<()>;

/// A scenario, and how to compute it.
///
/// Each replication is stored as it finishes, and one that the folder holds is not computed again.
#[derive(Clone, Copy)]
pub struct Work<'a> {
    scenario: &'a Scenario,
    jobs: Option<usize>,
    verify: bool,
}

/// What a capacity search found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Capacities {
    /// A row for each policy, with the columns of `capacity.csv`.
    pub table: Table,
    /// Where that file is.
    pub path: PathBuf,
}

impl<'a> Work<'a> {
    /// Work on all cores.
    pub fn new(scenario: &'a Scenario) -> Self {
        Self { scenario, jobs: None, verify: false }
    }

    /// Sets the number of threads. Results do not depend on it.
    #[must_use]
    pub fn jobs(self, jobs: usize) -> Self {
        Self { jobs: Some(jobs), ..self }
    }

    /// Checks every request against an oracle, and so computes stored replications again.
    #[must_use]
    pub fn verify(self, verify: bool) -> Self {
        Self { verify, ..self }
    }

    /// Runs every policy at every load, and writes the folder's tables, plot and report.
    pub fn run(self, folder: &Path, caller: &dyn Caller) -> Result<Results> {
        let mut writer = Writer::open(folder, self.scenario, Access::Run, caller)?;
        let results = self
            .simulate(&mut writer, caller, |sweep, results, listen| sweep.run(results, listen))?;
        writer.write_outputs(&results, self.scenario.network())?;
        Ok(results)
    }

    /// Runs one shard, beside any others. [`merge`](crate::merge()) joins their results.
    pub fn run_share(self, shard: Share, folder: &Path, caller: &dyn Caller) -> Result<Results> {
        self.compute_shard(shard, false, folder, caller)
    }

    /// Finds the load at which each policy has the blocking probability `blocking`, and writes `capacity.csv`.
    pub fn capacity(self, blocking: f64, folder: &Path, caller: &dyn Caller) -> Result<Capacities> {
        self.capacity_of("blocking", blocking, folder, caller)
    }

    /// Like [`capacity`](Self::capacity), for the load at which a mean or share of the summary is `target`.
    pub fn capacity_of(
        self,
        measure: &str,
        target: f64,
        folder: &Path,
        caller: &dyn Caller,
    ) -> Result<Capacities> {
        let search = CapacitySearch::of(self.scenario, measure, target)?;
        let mut writer = Writer::open(folder, self.scenario, Access::Search, caller)?;
        let results = self.simulate(&mut writer, caller, |sweep, results, listen| {
            search.run(&sweep, results, listen).map(drop)
        })?;
        let table = search.table(&results);
        let path = writer.write_capacity(&table.to_csv())?;
        let warnings = search.found(&results).into_iter().flat_map(|found| found.warnings);
        warnings.for_each(|warning| caller.warn(&warning));
        Ok(Capacities { table, path })
    }

    pub(crate) fn compute_shard(
        self,
        shard: Share,
        submitted: bool,
        folder: &Path,
        caller: &dyn Caller,
    ) -> Result<Results> {
        let access = Access::Shard { shard, submitted };
        let mut writer = Writer::open(folder, self.scenario, access, caller)?;
        self.simulate(&mut writer, caller, |sweep, results, listen| {
            sweep.share(shard).run(results, listen)
        })
    }

    fn simulate(
        self,
        writer: &mut Writer<'_>,
        caller: &dyn Caller,
        work: impl FnOnce(Sweep<'a>, &mut Results, Listener<'_>) -> std::result::Result<(), RunError>,
    ) -> Result<Results> {
        let sweep = Sweep::new(self.scenario).verify(self.verify);
        let sweep = self.jobs.map_or(sweep, |jobs| sweep.jobs(jobs));
        let mut results = if self.verify {
            for name in sweep.unverifiable_policies() {
                caller.warn(&format!("--verify has no oracle for policy {name:?}"));
            }
            // A stored replication would escape the check.
            Results::new(self.scenario.plan().clone())
        } else {
            writer.results()?
        };
        caller.simulations_begin(&results);
        let outcome = writer.run_and_store(|listen| work(sweep, &mut results, listen));
        caller.simulations_end();
        match outcome {
            Ok(()) if !caller.wants_to_stop() => {
                results.backup_warnings().iter().for_each(|warning| caller.warn(warning));
                Ok(results)
            }
            Ok(()) | Err(Error::Interrupted { .. }) => {
                Err(Error::Interrupted { finished: Some(Box::new(results)) })
            }
            Err(error) => Err(error),
        }
    }
}
