//! Sweeps, capacity searches and logs, with any Python policies among the built-in ones.

use crate::{
    error,
    network::Network,
    replication,
    results::{self, Results, Row},
    scenario::Scenario,
};
use eonsim_sim::{self as sim, CapacitySearch, RunError, Share, Sweep};
use eonsim_study::{Caller, Work};
use pyo3::prelude::*;
use std::{
    cell::Cell,
    ops::ControlFlow,
    path::PathBuf,
    sync::{Arc, OnceLock},
};

/// Passes the calls of a [`Caller`] on to a Python object, which has the methods `warn` and
/// `wants_to_stop`, and for a run `reuses`.
pub struct PythonCaller<'a>(pub &'a Py<PyAny>);

impl Caller for PythonCaller<'_> {
    fn warn(&self, warning: &str) {
        Python::attach(|py| {
            if let Err(error) = self.0.call_method1(py, "warn", (warning,)) {
                error.write_unraisable(py, None);
            }
        });
    }

    fn simulations_begin(&self, stored: &sim::Results) {
        let points = stored.points();
        let policies: Vec<_> = points.iter().map(sim::Point::policy).collect();
        Python::attach(|py| {
            if let Err(error) = self.0.call_method1(py, "reuses", (policies,)) {
                error.write_unraisable(py, None);
            }
        });
    }

    fn wants_to_stop(&self) -> bool {
        Python::attach(|py| self.0.call_method0(py, "wants_to_stop")?.is_truthy(py)).unwrap_or(true)
    }
}

impl PythonCaller<'_> {
    fn flow(&self) -> ControlFlow<()> {
        if self.wants_to_stop() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }
}

/// Stops a log at an exception, be it a policy's or that of a signal.
struct StopOnException<'a> {
    raised: &'a OnceLock<PyErr>,
    requests: Cell<u64>,
}

impl Caller for StopOnException<'_> {
    fn wants_to_stop(&self) -> bool {
        self.requests.set(self.requests.get() + 1);
        if self.requests.get().is_multiple_of(1024)
            && let Err(signal) = Python::attach(|py| py.check_signals())
        {
            self.raised.get_or_init(|| signal);
        }
        self.raised.get().is_some()
    }
}

/// A scenario with its Python policies, and how to compute it.
#[pyclass(frozen, module = "eonsim._native")]
pub struct Study {
    scenario: sim::Scenario,
    caller: Py<PyAny>,
    out: Option<PathBuf>,
    jobs: Option<usize>,
    verify: bool,
}

impl Study {
    fn work(&self) -> Work<'_> {
        self.jobs.into_iter().fold(Work::new(&self.scenario).verify(self.verify), Work::jobs)
    }

    /// For work without a folder.
    fn sweep(&self) -> (Sweep<'_>, sim::Results) {
        let sweep = Sweep::new(&self.scenario).verify(self.verify);
        for name in sweep.unverifiable_policies().filter(|_| self.verify) {
            PythonCaller(&self.caller).warn(&format!("verify has no oracle for policy {name:?}"));
        }
        let results = sim::Results::new(self.scenario.plan().clone());
        (self.jobs.into_iter().fold(sweep, Sweep::jobs), results)
    }
}

#[pymethods]
impl Study {
    /// `caller.replicate(name, variant, load, number)` gives each record of the policies that `fingerprints`
    /// names, as JSON, or None to stop.
    #[new]
    fn new(
        scenario: &Scenario,
        fingerprints: Vec<(String, String)>,
        caller: Bound<'_, PyAny>,
        out: Option<PathBuf>,
        jobs: Option<usize>,
        verify: bool,
    ) -> Self {
        let plain = &scenario.0.scenario;
        let mut scenario = plain.clone();
        for (name, fingerprint) in fingerprints {
            let (caller, policy) = (caller.clone().unbind(), name.clone());
            let replicate = Arc::new(move |variant: usize, load: f64, number: u32| {
                let ask = |py: Python<'_>| {
                    caller
                        .call_method1(py, "replicate", (&policy, variant, load, number))?
                        .extract(py)
                };
                let json: Option<String> = Python::attach(ask).map_err(failed)?;
                serde_json::from_str(&json.ok_or(RunError::Interrupted)?).map_err(failed)
            });
            scenario.delegate_policy(
                &name,
                &plain.delegated_keys(&name, &fingerprint),
                |variant| {
                    let replicate = replicate.clone();
                    Arc::new(move |load, number, _: &mut _, _: &mut Watch<'_>| {
                        replicate(variant, load, number)
                    })
                },
            );
        }
        Self { scenario, caller: caller.unbind(), out, jobs, verify }
    }

    fn run(&self, py: Python<'_>, shard: Option<(u32, u32)>) -> PyResult<Results> {
        let caller = PythonCaller(&self.caller);
        let shard = shard.and_then(|(index, count)| Share::new(index, count));
        let results = py.detach(|| match (&self.out, shard) {
            (Some(out), Some(shard)) => self.work().run_share(shard, out, &caller),
            (Some(out), None) => self.work().run(out, &caller),
            (None, _) => {
                let (sweep, mut results) = self.sweep();
                sweep.run(&mut results, |_| caller.flow())?;
                results.backup_warnings().iter().for_each(|warning| caller.warn(warning));
                Ok(results)
            }
        });
        results.map(Results).map_err(error::study)
    }

    fn capacity<'py>(&self, py: Python<'py>, blocking: f64) -> PyResult<Vec<Row<'py>>> {
        let caller = PythonCaller(&self.caller);
        let table = py.detach(|| -> Result<_, eonsim_study::Error> {
            if let Some(out) = &self.out {
                return Ok(self.work().capacity(blocking, out, &caller)?.table);
            }
            let search = CapacitySearch::new(&self.scenario, blocking)?;
            let (sweep, mut results) = self.sweep();
            search.run(&sweep, &mut results, |_| caller.flow())?;
            let warnings = search.found(&results).into_iter().flat_map(|found| found.warnings);
            warnings.chain(results.backup_warnings()).for_each(|warning| caller.warn(&warning));
            Ok(search.table(&results))
        });
        results::rows(py, &table.map_err(error::study)?)
    }

    /// Runs on the calling thread, since the log must watch each simulation.
    #[staticmethod]
    fn write_log(
        py: Python<'_>,
        scenario: &Scenario,
        policies: Vec<(String, Py<PyAny>)>,
        path: PathBuf,
        folder: Option<PathBuf>,
    ) -> PyResult<()> {
        let (mut logged, raised) = (scenario.0.scenario.clone(), Arc::new(OnceLock::new()));
        for (name, policy) in policies {
            let (context, raised, label) = (scenario.0.clone(), raised.clone(), name.clone());
            let run = Arc::new(
                move |variant: usize,
                      load: f64,
                      number: u32,
                      simulation: &mut sim::Simulation,
                      watch: &mut Watch<'_>| {
                    let network = Network::new(
                        context.variants()[variant].clone(),
                        simulation.clone(),
                        load,
                        number,
                    );
                    let mut ended = None;
                    let record = Python::attach(|py| {
                        let network = Bound::new(py, network)?;
                        let record =
                            replication::run(&label, policy.bind(py), &network, |stepped| {
                                // The exception only unwinds: `ended` says why.
                                watch(stepped).map_err(|error| error::input(ended.insert(error)))
                            });
                        simulation.clone_from(&network.try_borrow()?.simulation);
                        record
                    });
                    record.map_err(|error| {
                        ended.unwrap_or_else(|| failed(raised.get_or_init(|| error)))
                    })
                },
            );
            logged.delegate_policy(
                &name,
                &scenario.0.scenario.delegated_keys(&name, ""),
                |variant| {
                    let run = run.clone();
                    Arc::new(move |load, number, simulation: &mut _, watch: &mut Watch<'_>| {
                        run(variant, load, number, simulation, watch)
                    })
                },
            );
        }
        let outcome = py.detach(|| {
            let caller = StopOnException { raised: &raised, requests: Cell::new(0) };
            eonsim_study::write_log(&logged, &path, folder.as_deref(), &caller)
        });
        match raised.get() {
            Some(exception) => Err(exception.clone_ref(py)),
            None => outcome.map_err(error::study),
        }
    }
}

/// Called at each request, so that the event log can collect the simulation's events.
type Watch<'a> = dyn FnMut(&mut sim::Simulation) -> Result<(), RunError> + 'a;

fn failed(cause: impl std::fmt::Display) -> RunError {
    RunError::Policy(cause.to_string())
}
