//! One environment's simulation, from one episode to the next.

use super::{
    candidates::{Candidates, PathCache},
    layout::Layout,
};
use crate::error;
use eonsim_sim::{Placement, Simulation};
use pyo3::prelude::*;

/// What all episodes of a set of environments have in common.
#[derive(Clone)]
pub struct EpisodeConfig {
    pub layout: Layout,
    pub path_cache: PathCache,
    /// An endless simulation before its first request.
    pub empty: Simulation,
    pub length: u64,
    /// The lengths of the warm-up, in requests. Successive restarts take them in turn.
    pub warmups: Vec<u64>,
    pub carry_on: bool,
    /// Taken off the reward for each slot that a connection holds on each edge.
    pub slot_price: f64,
    pub placement: Placement,
}

/// The pickled form of an episode: the seed of its last restart, the actions since then, the number
/// of its steps, and the number of its blocked requests.
pub type History = (u64, Vec<u32>, u64, u64);

/// The state of one environment.
#[derive(Clone)]
pub struct Episode {
    pub simulation: Simulation,
    pub candidates: Candidates,
    /// The seed of the last restart from an empty network. The next seed follows from it.
    seed: u64,
    /// The actions since that restart, or `None` before the first reset.
    actions: Option<Vec<u32>>,
    steps: u64,
    blocked: u64,
}

impl Episode {
    /// It has no request until it is reset.
    pub fn new(config: &EpisodeConfig) -> Self {
        let simulation = config.empty.clone();
        Self {
            simulation,
            candidates: Candidates::default(),
            seed: 0,
            actions: None,
            steps: 0,
            blocked: 0,
        }
    }

    pub fn reset(
        &mut self,
        py: Python<'_>,
        config: &mut EpisodeConfig,
        seed: Option<u64>,
    ) -> PyResult<()> {
        (self.steps, self.blocked) = (0, 0);
        if config.carry_on && seed.is_none() && !self.is_terminated() {
            return Ok(());
        }
        self.seed = seed.unwrap_or(self.seed.wrapping_add(1));
        self.actions.get_or_insert_default().clear();
        // These requests are not those of any replication, so an agent never trains on a run's.
        self.simulation = config.empty.redrawn(self.seed);
        self.advance(config);
        for served in 1..=config.warmups[(self.seed % config.warmups.len() as u64) as usize] {
            if self.is_terminated() {
                break;
            }
            self.serve(config, |_, candidates| candidates.first_fit())?;
            self.advance(config);
            if served.is_multiple_of(4096) {
                py.check_signals()?;
            }
        }
        if self.is_terminated() {
            return Err(error::input("warmup: it leaves none of the trace's requests"));
        }
        Ok(())
    }

    /// Applies the action, and returns the reward.
    pub fn step(&mut self, config: &mut EpisodeConfig, action: usize) -> PyResult<f64> {
        let Some(request) = self.candidates.request else {
            return Err(error::choice("no request awaits an action: call reset first"));
        };
        let accepted =
            self.serve(config, |layout, candidates| layout.decode(candidates, action))?;
        self.actions.get_or_insert_default().push(action as u32);
        // Only the connection tells its width, which can depend on its band and its neighbours.
        let is_priced = accepted && config.slot_price > 0.0;
        let held = is_priced.then(|| self.simulation.connection(request.id)).flatten();
        let held = held.iter().flat_map(|connection| connection.lightpaths());
        let slots: usize = held.map(|it| it.slots().width() * it.path().len()).sum();
        let price = config.slot_price * slots as f64;
        self.advance(config);
        self.steps += 1;
        self.blocked += u64::from(!accepted);
        Ok(if accepted { 1.0 - price } else { -1.0 })
    }

    pub fn history(&self) -> Option<History> {
        Some((self.seed, self.actions.clone()?, self.steps, self.blocked))
    }

    pub fn restore(
        &mut self,
        py: Python<'_>,
        config: &mut EpisodeConfig,
        history: History,
    ) -> PyResult<()> {
        let (seed, actions, steps, blocked) = history;
        self.reset(py, config, Some(seed))?;
        for action in actions {
            let action = config.layout.action(action.into())?;
            self.step(config, action)?;
            py.check_signals()?;
        }
        (self.steps, self.blocked) = (steps, blocked);
        Ok(())
    }

    /// Whether there is no request, as when a trace has ended.
    pub fn is_terminated(&self) -> bool {
        self.candidates.request.is_none()
    }

    pub fn is_truncated(&self, config: &EpisodeConfig) -> bool {
        self.steps >= config.length
    }

    pub fn has_ended(&self, config: &EpisodeConfig) -> bool {
        self.steps > 0 && self.is_terminated() || self.is_truncated(config)
    }

    pub fn blocking(&self) -> f64 {
        self.blocked as f64 / self.steps.max(1) as f64
    }

    /// Applies the chosen placement, and returns whether the request was accepted.
    fn serve(
        &mut self,
        config: &mut EpisodeConfig,
        choose: impl for<'a> FnOnce(&Layout, &'a Candidates) -> Option<(&'a [usize], usize)>,
    ) -> PyResult<bool> {
        config.placement.clear();
        if let Some((path, start)) = choose(&config.layout, &self.candidates) {
            config.placement.add(path, start);
        }
        self.simulation.apply(&config.placement).map_err(error::illegal)?;
        Ok(!config.placement.is_empty())
    }

    fn advance(&mut self, config: &mut EpisodeConfig) {
        self.simulation.next_request();
        self.candidates.update(&self.simulation, &mut config.path_cache);
    }
}
