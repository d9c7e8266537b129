//! A checked scenario, and the data that all Python objects from it refer to.

use crate::{
    error,
    measures::{Measure, Watchers},
    network::Network,
    replication,
    results::{Row, rows},
    simulation::Simulation,
};
use eonsim_sim::{
    self as sim, Replication, RunError,
    routing::{CandidatePaths, Graph, Metric},
};
use eonsim_study::{Folder, fronts};
use pyo3::prelude::*;
use std::{
    collections::{HashMap, HashSet},
    ffi::OsString,
    hash::{BuildHasher, BuildHasherDefault, DefaultHasher},
    path::PathBuf,
    sync::{Arc, Mutex, PoisonError},
};

/// Which paths are the candidates, as a policy's `k`, `cost` and `ties` say it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct PathOrder {
    pub k: usize,
    by_hops: bool,
    like_networkx: bool,
}

impl PathOrder {
    pub fn new(k: i128, cost: &str, ties: &str) -> PyResult<Self> {
        let is_second = |key: &str, value: &str, [first, second]: [&str; 2]| {
            let fault = || format!("{key}: {value:?} is neither {first:?} nor {second:?}");
            let is_known = value == first || value == second;
            is_known.then_some(value == second).ok_or_else(|| error::input(fault()))
        };
        Ok(Self {
            k: error::whole("k", k, 1, 1000)?,
            by_hops: is_second("cost", cost, ["length", "hops"])?,
            like_networkx: is_second("ties", ties, ["sorted", "networkx"])?,
        })
    }
}

/// A scenario with its cache of candidate paths. Every path, choice and network from it holds one.
pub struct ScenarioContext {
    pub scenario: sim::Scenario,
    /// Equal for scenarios whose requests are interchangeable.
    pub model: u64,
    candidates: Mutex<HashMap<PathOrder, Arc<CandidatePaths>>>,
    /// The contexts of the variants under `[vary]` or `[average]`.
    variants: Vec<Arc<Self>>,
}

impl ScenarioContext {
    fn new(scenario: sim::Scenario) -> Arc<Self> {
        let hasher = BuildHasherDefault::<DefaultHasher>::default();
        let model = hasher.hash_one(scenario.plan().model_digest());
        let variants = scenario.variants().iter().filter(|_| scenario.plan().is_varied());
        let variants = variants.cloned().map(Self::new).collect();
        Arc::new(Self { scenario, model, candidates: Mutex::default(), variants })
    }

    /// A scenario that is not varied is its own only variant.
    pub fn variants(self: &Arc<Self>) -> &[Arc<Self>] {
        if self.variants.is_empty() { std::slice::from_ref(self) } else { &self.variants }
    }

    pub fn graph(&self) -> &Graph {
        self.scenario.network().graph()
    }

    pub fn candidates(&self, order: PathOrder) -> Arc<CandidatePaths> {
        let metric = if order.by_hops { Metric::Hops } else { Metric::Length };
        let new = if order.like_networkx {
            CandidatePaths::in_networkx_order
        } else {
            CandidatePaths::new
        };
        let mut all = self.candidates.lock().unwrap_or_else(PoisonError::into_inner);
        all.entry(order).or_insert_with(|| Arc::new(new(self.graph(), metric, order.k))).clone()
    }

    pub fn node_name(&self, node: usize) -> &str {
        self.scenario.network().topology().nodes()[node].name()
    }

    pub fn format_name(&self, format: usize) -> Option<&str> {
        self.scenario.formats().nth(format)
    }
}

/// What `eonsim.Scenario` wraps.
#[pyclass(frozen, module = "eonsim._native")]
pub struct Scenario(pub Arc<ScenarioContext>);

impl Scenario {
    fn new(scenario: Result<sim::Scenario, sim::InputError>) -> PyResult<Self> {
        Ok(Self(ScenarioContext::new(scenario.map_err(error::input)?)))
    }

    fn variant(&self, number: i128) -> PyResult<Self> {
        let variants = self.0.variants();
        Ok(Self(variants[error::index("variant", number, variants.len())?].clone()))
    }

    fn network(&self, load: f64, replication: i128) -> PyResult<Network> {
        let number = error::whole("replication", replication, 0, u32::MAX)?;
        let simulation = self.0.scenario.simulation(load, number).map_err(error::input)?;
        Ok(Network::new(self.0.clone(), simulation, load, number))
    }

    /// Runs one replication under `policy`, or else under the built-in policy `name`. `watch` is called
    /// at each request. The network is this scenario's, and has not begun.
    fn run_watched(
        &self,
        py: Python<'_>,
        (name, policy): (&str, Option<&Bound<'_, PyAny>>),
        network: Network,
        verify: bool,
        mut watch: impl FnMut(&mut sim::Simulation) -> PyResult<()>,
    ) -> PyResult<Replication> {
        if let Some(policy) = policy {
            return replication::run(name, policy, &Bound::new(py, network)?, watch);
        }
        let (mut raised, which) = (None, (network.load, network.replication));
        let record = self.0.scenario.replicate(name, which, verify, |simulation| {
            py.check_signals().and_then(|()| watch(simulation)).map_err(|error| {
                raised = Some(error);
                RunError::Interrupted
            })
        });
        record.map_err(|cause| raised.unwrap_or_else(|| error::study(cause)))
    }
}

#[pymethods]
impl Scenario {
    #[staticmethod]
    fn load(py: Python<'_>, path: PathBuf, settings: Vec<String>) -> PyResult<Self> {
        Self::new(py.detach(|| sim::Scenario::load(path, &settings)))
    }

    #[staticmethod]
    fn from_toml(py: Python<'_>, text: &str, settings: Vec<String>) -> PyResult<Self> {
        Self::new(py.detach(|| sim::Scenario::from_toml_with(text, &settings)))
    }

    /// The scenario of a result folder's study, and the listings of its Python code as JSON.
    #[staticmethod]
    fn stored(folder: PathBuf) -> PyResult<(Self, String)> {
        let folder = Folder::open(&folder).map_err(error::study)?;
        let scenario = fronts::stored_scenario(&folder).map_err(error::study)?;
        let results = folder.results(&()).map_err(error::study)?;
        let listings = serde_json::to_string(results.plan().listings()).map_err(error::input)?;
        Ok((Self(ScenarioContext::new(scenario)), listings))
    }

    /// For each variant, the fields of `FilePolicy` in `_policy_files.py` for each `python` policy.
    fn python_policies(&self) -> Vec<Vec<[OsString; 6]>> {
        let fields = |(name, it): (&str, &sim::PythonPolicy)| {
            let [name, file, entry, text, parameters] =
                [name, &it.file, &it.entry, &it.text, &it.parameters].map(OsString::from);
            [name, it.folder.clone().into(), file, entry, text, parameters]
        };
        let variants = self.0.scenario.variants().iter();
        variants.map(|one| one.python_policies().map(fields).collect()).collect()
    }

    /// For each variant, what a record knows the measure by.
    fn measure_keys(&self, name: &str, fingerprint: &str) -> PyResult<Vec<String>> {
        self.0.scenario.measure_keys(name, fingerprint).map_err(error::input)
    }

    #[staticmethod]
    fn builtins() -> Vec<(&'static str, &'static str)> {
        sim::Scenario::builtins().collect()
    }

    #[getter]
    fn name(&self) -> &str {
        self.0.scenario.name()
    }

    #[getter]
    fn warnings(&self) -> Vec<String> {
        self.0.scenario.warnings().to_vec()
    }

    #[getter]
    fn resolved(&self) -> &str {
        self.0.scenario.plan().resolved_scenario()
    }

    #[getter]
    fn digest(&self) -> String {
        self.0.scenario.plan().variants().iter().map(sim::Plan::model_digest).collect()
    }

    #[getter]
    fn loads(&self) -> Vec<f64> {
        let mut seen = HashSet::new();
        let all = self.0.scenario.plan().variants().iter().flat_map(sim::Plan::loads);
        all.filter(|load| seen.insert(load.to_bits())).collect()
    }

    #[getter]
    fn policies(&self) -> Vec<&str> {
        let mut seen = HashSet::new();
        let all = self.0.scenario.plan().variants().iter().flat_map(sim::Plan::policies);
        all.filter(|&name| seen.insert(name)).collect()
    }

    fn simulation(
        &self,
        py: Python<'_>,
        load: f64,
        replication: i128,
        restoration: bool,
    ) -> PyResult<Simulation> {
        let mut network = self.network(load, replication)?;
        network.simulation.offer_restorations(restoration);
        Simulation::new(py, network)
    }

    fn bound<'py>(&self, py: Python<'py>, blocking: f64) -> PyResult<Vec<Row<'py>>> {
        let bounds = py.detach(|| self.0.scenario.bound(blocking)).map_err(error::input)?;
        rows(py, &sim::Bound::table(&bounds))
    }

    /// Runs one replication, and gives its record as JSON. Without `policy`, it is the built-in one.
    fn replicate<'py>(
        &self,
        py: Python<'py>,
        task: Task,
        policy: Option<Bound<'py, PyAny>>,
        measures: Vec<Measure<'py>>,
        verify: bool,
    ) -> PyResult<String> {
        let (name, variant, load, number) = task;
        let one = self.variant(variant)?;
        let network = one.network(load, number)?;
        let mut watchers = Watchers::new(py, measures, network.clone())?;
        let watch = |simulation: &mut _| watchers.watch(simulation);
        let mut record = one.run_watched(py, (&name, policy.as_ref()), network, verify, watch)?;
        watchers.sign(&mut record);
        Ok(serde_json::to_string(&record).expect("a record can be stored"))
    }

    /// The digest of the first `decisions` of that replication.
    fn replay(&self, task: Task, policy: &Bound<'_, PyAny>, decisions: u64) -> PyResult<u64> {
        let (name, variant, load, number) = task;
        let network = Bound::new(policy.py(), self.variant(variant)?.network(load, number)?)?;
        let made = replication::decide(&name, policy, &network, decisions, |_| Ok(()))?;
        Ok(made.digests.last().map_or(0, |&(_, digest)| digest))
    }

    /// The digest of the first `values` that `measure` gives in that replication.
    fn replay_measure<'py>(
        &self,
        task: Task,
        policy: Option<Bound<'py, PyAny>>,
        measure: Bound<'py, PyAny>,
        values: u64,
    ) -> PyResult<u64> {
        let ((name, variant, load, number), py) = (task, measure.py());
        let one = self.variant(variant)?;
        let network = one.network(load, number)?;
        let measures = vec![(String::new(), String::new(), measure)];
        let mut watchers = Watchers::new(py, measures, network.clone())?;
        let mut is_done = false;
        let outcome = one.run_watched(py, (&name, policy.as_ref()), network, false, |simulation| {
            watchers.watch(simulation)?;
            is_done = watchers.seen >= values;
            // The exception only ends the replication.
            if is_done { Err(error::input("")) } else { Ok(()) }
        });
        outcome.err().filter(|_| !is_done).map_or(Ok(watchers.digest()), Err)
    }
}

/// One replication: the policy's name, the variant, the load and its number.
type Task = (String, i128, f64, i128);
