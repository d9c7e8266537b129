//! One environment, or many that step together.

use super::{
    candidates::PathCache,
    episode::{Episode, EpisodeConfig, History},
    layout::{Layout, Rows},
};
use crate::{
    error,
    network::Network,
    scenario::{Scenario, ScenarioContext},
    simulation::Simulation,
};
use eonsim_sim::Placement;
use numpy::{PyArray1, PyReadonlyArray1};
use pyo3::{prelude::*, types::PyDict};
use std::sync::Arc;

/// Any Python object.
type Any<'py> = Bound<'py, PyAny>;
/// A NumPy array of one dimension.
type Array<'py, T> = Bound<'py, PyArray1<T>>;
/// Observations, rewards, terminations, truncations, and whether any episode has ended.
type Steps<'py> = (Any<'py>, Array<'py, f64>, Array<'py, bool>, Array<'py, bool>, bool);

/// The environments behind one Gymnasium object. If `stacked`, every array has a row for each.
#[pyclass(module = "eonsim._native")]
#[derive(Clone)]
pub struct Episodes {
    context: Arc<ScenarioContext>,
    load: f64,
    config: EpisodeConfig,
    episodes: Vec<Episode>,
    stacked: bool,
}

fn rows(episodes: &[Episode]) -> impl Rows<'_> {
    episodes.iter().map(|episode| (&episode.simulation, &episode.candidates))
}

#[pymethods]
impl Episodes {
    /// `lengths` are that of an episode, and those that its warm-up may have.
    #[new]
    fn new(
        scenario: &Scenario,
        layout: &Layout,
        count: Option<i128>,
        load: f64,
        lengths: (i128, Vec<i128>),
        carry_on: bool,
        slot_price: f64,
    ) -> PyResult<Self> {
        let (episode_length, warmups) = lengths;
        if !(0.0..=1e9).contains(&slot_price) {
            return Err(error::input(format!("slot_price: {slot_price} is not from 0 to 1e9")));
        }
        let (context, stacked) = (scenario.0.clone(), count.is_some());
        let count = error::whole("num_envs", count.unwrap_or(1), 1, 1 << 16)?;
        let empty = context.scenario.simulation(load, 0).map_err(error::input)?.endless();
        layout.check(&empty, count)?;
        if warmups.is_empty() {
            return Err(error::input("warmup: the list is empty"));
        }
        let warmups = warmups.iter().map(|&length| error::whole("warmup", length, 0, u64::MAX));
        let config = EpisodeConfig {
            layout: layout.clone(),
            path_cache: PathCache::for_all_pairs(&context, &empty, layout),
            empty,
            length: error::whole("episode_length", episode_length, 1, u64::MAX)?,
            warmups: warmups.collect::<PyResult<_>>()?,
            carry_on,
            slot_price,
            placement: Placement::default(),
        };
        let episodes = vec![Episode::new(&config); count];
        Ok(Self { context, load, config, episodes, stacked })
    }

    /// Begins an episode in one environment. Without a seed, it follows from the last.
    fn reset(&mut self, py: Python<'_>, index: i128, seed: Option<u64>) -> PyResult<()> {
        let index = error::index("environment", index, self.episodes.len())?;
        self.episodes[index].reset(py, &mut self.config, seed)
    }

    fn observe<'py>(&self, py: Python<'py>) -> Any<'py> {
        self.config.layout.observe(py, rows(&self.episodes), self.stacked)
    }

    fn masks<'py>(&self, py: Python<'py>, may_refuse: bool) -> Any<'py> {
        self.config.layout.masks(py, rows(&self.episodes), self.stacked, may_refuse)
    }

    /// The fraction of each episode's requests that were blocked so far.
    fn blocking<'py>(&self, py: Python<'py>) -> Array<'py, f64> {
        PyArray1::from_iter(py, self.episodes.iter().map(Episode::blocking))
    }

    /// Gymnasium's `step`, for a single environment.
    fn step<'py>(
        &mut self,
        py: Python<'py>,
        action: i64,
    ) -> PyResult<(Any<'py>, f64, bool, bool, Bound<'py, PyDict>)> {
        let (action, episode) = (self.config.layout.action(action)?, &mut self.episodes[0]);
        let (reward, info) = (episode.step(&mut self.config, action)?, PyDict::new(py));
        let (terminated, truncated) = (episode.is_terminated(), episode.is_truncated(&self.config));
        if terminated || truncated {
            info.set_item("blocking", episode.blocking())?;
        }
        Ok((self.observe(py), reward, terminated, truncated, info))
    }

    /// Steps each environment, or resets it if its episode has ended. Bad actions change nothing.
    fn step_all<'py>(&mut self, actions: PyReadonlyArray1<'py, i64>) -> PyResult<Steps<'py>> {
        let (py, Self { config, episodes, .. }) = (actions.py(), &mut *self);
        let known = actions.as_array().into_iter().map(|&action| config.layout.action(action));
        let actions = known.collect::<PyResult<Vec<_>>>()?;
        if actions.len() != episodes.len() {
            let (given, count) = (actions.len(), episodes.len());
            return Err(error::choice(format!(
                "there are {given} actions for {count} environments"
            )));
        }
        let mut rewards = vec![0.0; actions.len()];
        for ((episode, action), reward) in episodes.iter_mut().zip(actions).zip(&mut rewards) {
            if episode.has_ended(config) {
                episode.reset(py, config, None)?;
            } else {
                *reward = episode.step(config, action)?;
            }
        }
        let terminated = PyArray1::from_iter(py, episodes.iter().map(Episode::is_terminated));
        let truncated = PyArray1::from_iter(py, episodes.iter().map(|it| it.is_truncated(config)));
        let any_ended = episodes.iter().any(|episode| episode.has_ended(config));
        Ok((self.observe(py), PyArray1::from_vec(py, rewards), terminated, truncated, any_ended))
    }

    /// The first environment's state, with another future.
    fn fork(&self, py: Python<'_>, seed: i128) -> PyResult<Simulation> {
        let simulation = self.episodes[0].simulation.clone();
        Network::new(self.context.clone(), simulation, self.load, 0).fork(py, seed)
    }

    /// For a pickle. An environment that was never reset has none.
    fn histories(&self) -> Vec<Option<History>> {
        self.episodes.iter().map(Episode::history).collect()
    }

    /// Brings new environments to the states that had these histories, by taking the actions again.
    fn restore(&mut self, py: Python<'_>, histories: Vec<Option<History>>) -> PyResult<()> {
        for (episode, history) in self.episodes.iter_mut().zip(histories) {
            if let Some(history) = history {
                episode.restore(py, &mut self.config, history)?;
            }
        }
        Ok(())
    }

    #[pyo3(signature = (_memo, /))]
    fn __deepcopy__(&self, _memo: &Any<'_>) -> Self {
        self.clone()
    }
}
