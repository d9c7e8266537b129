//! One environment's simulation, from one episode to the next.

use super::{
    layout::Layout,
    offers::{Offers, Routes},
};
use crate::error;
use eonsim_sim::{Placement, Simulation};
use pyo3::prelude::*;

/// What all episodes of a set of environments have in common.
#[derive(Clone)]
pub struct Setting {
    pub layout: Layout,
    pub routes: Routes,
    /// An endless simulation before its first request.
    pub empty: Simulation,
    pub length: u64,
    /// Fresh starts take these in turn.
    pub warmups: Vec<u64>,
    pub carry_on: bool,
    /// Taken off the reward for each slot that a connection holds on each edge.
    pub slot_price: f64,
    pub placement: Placement,
}

/// What gives an episode's state again: the seed of its last fresh start, the actions since, and its
/// steps and blocks.
pub type History = (u64, Vec<u32>, u64, u64);

#[derive(Clone)]
pub struct Episode {
    pub simulation: Simulation,
    pub offers: Offers,
    /// That of the last fresh start. The next follows from it.
    seed: u64,
    /// Those since that start, if there was one.
    actions: Option<Vec<u32>>,
    steps: u64,
    blocked: u64,
}

impl Episode {
    /// It has no request until it is reset.
    pub fn new(setting: &Setting) -> Self {
        let simulation = setting.empty.clone();
        Self { simulation, offers: Offers::default(), seed: 0, actions: None, steps: 0, blocked: 0 }
    }

    pub fn reset(
        &mut self,
        py: Python<'_>,
        setting: &mut Setting,
        seed: Option<u64>,
    ) -> PyResult<()> {
        (self.steps, self.blocked) = (0, 0);
        if setting.carry_on && seed.is_none() && !self.is_terminated() {
            return Ok(());
        }
        self.seed = seed.unwrap_or(self.seed.wrapping_add(1));
        self.actions.get_or_insert_default().clear();
        // These requests are not those of any replication, so an agent never trains on a run's.
        self.simulation = setting.empty.redrawn(self.seed);
        self.advance(setting);
        for served in 1..=setting.warmups[(self.seed % setting.warmups.len() as u64) as usize] {
            if self.is_terminated() {
                break;
            }
            self.serve(setting, |_, offers| offers.first_fit())?;
            self.advance(setting);
            if served.is_multiple_of(4096) {
                py.check_signals()?;
            }
        }
        if self.is_terminated() {
            return Err(error::input("warmup: it leaves none of the trace's requests"));
        }
        Ok(())
    }

    /// Gives the reward.
    pub fn step(&mut self, setting: &mut Setting, action: usize) -> PyResult<f64> {
        let Some(request) = self.offers.request else {
            return Err(error::choice("no request awaits an action: call reset first"));
        };
        let accepted = self.serve(setting, |layout, offers| layout.decode(offers, action))?;
        self.actions.get_or_insert_default().push(action as u32);
        // Only the connection tells its width, which can depend on its band and its neighbours.
        let is_priced = accepted && setting.slot_price > 0.0;
        let held = is_priced.then(|| self.simulation.connection(request.id)).flatten();
        let held = held.iter().flat_map(|connection| connection.lightpaths());
        let slots: usize = held.map(|it| it.slots().width() * it.path().len()).sum();
        let price = setting.slot_price * slots as f64;
        self.advance(setting);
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
        setting: &mut Setting,
        history: History,
    ) -> PyResult<()> {
        let (seed, actions, steps, blocked) = history;
        self.reset(py, setting, Some(seed))?;
        for action in actions {
            let action = setting.layout.action(action.into())?;
            self.step(setting, action)?;
            py.check_signals()?;
        }
        (self.steps, self.blocked) = (steps, blocked);
        Ok(())
    }

    /// Whether there is no request, as when a trace has ended.
    pub fn is_terminated(&self) -> bool {
        self.offers.request.is_none()
    }

    pub fn is_truncated(&self, setting: &Setting) -> bool {
        self.steps >= setting.length
    }

    pub fn has_ended(&self, setting: &Setting) -> bool {
        self.steps > 0 && self.is_terminated() || self.is_truncated(setting)
    }

    pub fn blocking(&self) -> f64 {
        self.blocked as f64 / self.steps.max(1) as f64
    }

    /// Says whether the request was accepted.
    fn serve(
        &mut self,
        setting: &mut Setting,
        choose: impl for<'a> FnOnce(&Layout, &'a Offers) -> Option<(&'a [usize], usize)>,
    ) -> PyResult<bool> {
        setting.placement.clear();
        if let Some((path, start)) = choose(&setting.layout, &self.offers) {
            setting.placement.add(path, start);
        }
        self.simulation.apply(&setting.placement).map_err(error::illegal)?;
        Ok(!setting.placement.is_empty())
    }

    fn advance(&mut self, setting: &mut Setting) {
        self.simulation.next_request();
        self.offers.update(&self.simulation, &mut setting.routes);
    }
}
