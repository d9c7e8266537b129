//! A checked scenario, and the data that all Python objects from it refer to.

use crate::{
    error,
    network::Network,
    replication,
    results::{Row, rows},
    simulation::Simulation,
};
use eonsim_sim::{
    self as sim,
    routing::{CandidatePaths, Graph, Metric},
};
use pyo3::prelude::*;
use std::{
    collections::{HashMap, HashSet},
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

    /// Runs one replication of one variant under `policy`, and gives its record as JSON.
    fn replicate(
        &self,
        name: &str,
        policy: &Bound<'_, PyAny>,
        variant: i128,
        load: f64,
        replication: i128,
    ) -> PyResult<String> {
        let network = Bound::new(policy.py(), self.variant(variant)?.network(load, replication)?)?;
        let record = replication::run(name, policy, &network, |_| Ok(()))?;
        Ok(serde_json::to_string(&record).expect("a record can be stored"))
    }

    /// The digest of the first `decisions` of that replication.
    fn replay(
        &self,
        policy: &Bound<'_, PyAny>,
        variant: i128,
        load: f64,
        replication: i128,
        decisions: u64,
    ) -> PyResult<u64> {
        let network = Bound::new(policy.py(), self.variant(variant)?.network(load, replication)?)?;
        let made = replication::decide("", policy, &network, decisions, |_| Ok(()))?;
        Ok(made.digests.last().map_or(0, |&(_, digest)| digest))
    }
}
