//! Sweeps, capacity searches and logs, with any Python policies among the built-in ones.

use crate::{
    error,
    network::Network,
    replication,
    results::{self, Results, Row},
    scenario::{Scenario, ScenarioContext},
};
use eonsim_sim::{self as sim, CapacitySearch, Replication, RunError, Share, Sweep};
use eonsim_study::{Caller, Work};
use pyo3::prelude::*;
use std::{
    cell::Cell,
    ops::ControlFlow,
    path::PathBuf,
    sync::{Arc, OnceLock, mpsc},
    thread,
    time::Duration,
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

/// The fields of `KeyedPolicy` in `_types.py`.
#[derive(FromPyObject)]
pub struct KeyedPolicy {
    pub name: String,
    variants: Vec<usize>,
    key: String,
    policy: Py<PyAny>,
}

impl KeyedPolicy {
    /// What records know it by, in each variant that has it.
    pub fn keys(&self, scenario: &sim::Scenario) -> Vec<Option<String>> {
        let mut keys = scenario.delegated_keys(&self.name, &self.key);
        let mut chosen = vec![None; keys.len()];
        self.variants.iter().for_each(|&at| chosen[at] = Some(std::mem::take(&mut keys[at])));
        chosen
    }
}

/// A scenario with its Python policies, and how to compute it.
#[pyclass(frozen, module = "eonsim._native")]
pub struct Study {
    pub scenario: sim::Scenario,
    /// The scenario as it was read.
    plain: Arc<ScenarioContext>,
    policies: Vec<KeyedPolicy>,
    caller: Arc<Py<PyAny>>,
    out: Option<PathBuf>,
    jobs: Option<usize>,
    verify: bool,
}

impl Study {
    fn work(&self) -> Work<'_> {
        self.jobs.into_iter().fold(Work::new(&self.scenario).verify(self.verify), Work::jobs)
    }

    /// The scenario with policies that step the simulation they are given. The first exception of
    /// one goes into `raised`.
    pub fn stepped(&self, py: Python<'_>, raised: &Arc<OnceLock<PyErr>>) -> sim::Scenario {
        let mut logged = self.plain.scenario.clone();
        for keyed in &self.policies {
            let (context, raised, label) = (self.plain.clone(), raised.clone(), keyed.name.clone());
            let policy = keyed.policy.clone_ref(py);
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
            logged.delegate_policy(&keyed.name, &keyed.keys(&self.plain.scenario), |variant| {
                let run = run.clone();
                Arc::new(move |load, number, simulation: &mut _, watch: &mut Watch<'_>| {
                    run(variant, load, number, simulation, watch)
                })
            });
        }
        logged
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
    /// `caller.replicate(name, variant, load, number)` gives each record of the `policies` as JSON, or
    /// None to stop. If there are measures, it gives those of the built-in policies too.
    #[new]
    fn new(
        scenario: &Scenario,
        code: Code,
        caller: Py<PyAny>,
        out: Option<PathBuf>,
        jobs: Option<usize>,
        verify: bool,
    ) -> PyResult<Self> {
        let (plain, caller, (policies, measures, listings)) =
            (scenario.0.clone(), Arc::new(caller), code);
        let mut scenario = plain.scenario.clone();
        let delegate = |variant: usize, name: &str| -> Arc<Delegate> {
            let (caller, name) = (caller.clone(), name.to_owned());
            Arc::new(move |load, number, simulation, watch| {
                replicate(&caller, (&name, variant, load, number), || watch(simulation))
            })
        };
        for policy in &policies {
            let keys = policy.keys(&plain.scenario);
            scenario
                .delegate_policy(&policy.name, &keys, |variant| delegate(variant, &policy.name));
        }
        if !measures.is_empty() {
            scenario.delegate_builtins(delegate);
        }
        for (name, keys) in measures {
            scenario.delegate_measure(&name, &keys).map_err(error::input)?;
        }
        scenario.set_listings(serde_json::from_str(&listings).map_err(error::input)?);
        Ok(Self { scenario, plain, policies, caller, out, jobs, verify })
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

    fn capacity<'py>(&self, py: Python<'py>, of: &str, target: f64) -> PyResult<Vec<Row<'py>>> {
        let caller = PythonCaller(&self.caller);
        let table = py.detach(|| -> Result<_, eonsim_study::Error> {
            if let Some(out) = &self.out {
                return Ok(self.work().capacity_of(of, target, out, &caller)?.table);
            }
            let search = CapacitySearch::of(&self.scenario, of, target)?;
            let (sweep, mut results) = self.sweep();
            search.run(&sweep, &mut results, |_| caller.flow())?;
            let warnings = search.found(&results).into_iter().flat_map(|found| found.warnings);
            warnings.chain(results.backup_warnings()).for_each(|warning| caller.warn(&warning));
            Ok(search.table(&results))
        });
        results::rows(py, &table.map_err(error::study)?)
    }

    /// Runs on the calling thread, since the log must watch each simulation.
    fn write_log(&self, py: Python<'_>, path: PathBuf, folder: Option<PathBuf>) -> PyResult<()> {
        let raised = Arc::new(OnceLock::new());
        let logged = self.stepped(py, &raised);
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

type Delegate = dyn Fn(f64, u32, &mut sim::Simulation, &mut Watch<'_>) -> Result<Replication, RunError>
    + Send
    + Sync;

/// The Python policies, each measure's name with its key in each variant, and the listings as JSON.
type Code = (Vec<KeyedPolicy>, Vec<(String, Vec<String>)>, String);

/// How often a sweep's thread looks whether it should stop, while Python runs its replication.
const POLL: Duration = Duration::from_millis(50);

/// Has `caller` run one replication. `tick` counts a request as served, and fails once the sweep stops.
fn replicate(
    caller: &Py<PyAny>,
    task: (&str, usize, f64, u32),
    mut tick: impl FnMut() -> Result<(), RunError>,
) -> Result<Replication, RunError> {
    let ask = || {
        Python::attach(|py| {
            let json = caller.call_method1(py, "replicate", task).and_then(|it| it.extract(py));
            json.map_err(|error| failed(error.value(py)))
        })
    };
    let json: Option<String> = thread::scope(|scope| {
        let (sender, answer) = mpsc::channel();
        scope.spawn(move || sender.send(ask()));
        loop {
            match answer.recv_timeout(POLL) {
                Err(mpsc::RecvTimeoutError::Timeout) if tick().is_ok() => {}
                Err(mpsc::RecvTimeoutError::Timeout) => {
                    Python::attach(|py| caller.call_method0(py, "abandon").map(drop))
                        .map_err(failed)?;
                }
                other => return other.map_err(failed)?,
            }
        }
    })?;
    let record: Replication =
        serde_json::from_str(&json.ok_or(RunError::Interrupted)?).map_err(failed)?;
    // A finished replication is kept, even if the sweep has stopped meanwhile.
    let _ = (0..record.served()).try_for_each(|_| tick());
    Ok(record)
}

fn failed(cause: impl std::fmt::Display) -> RunError {
    RunError::Policy(cause.to_string())
}
