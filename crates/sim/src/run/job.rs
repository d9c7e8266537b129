//! Steps a simulation to its end under one policy.

use crate::{
    engine::Simulation,
    error::RunError,
    metrics::SAMPLING_PERIOD,
    model::Model,
    policy::{BuiltinPolicy, Policy, PolicyKind, PolicySpec},
    state::Placement,
    stats::Replication,
    traffic::Request,
};
use cpu_time::ThreadTime;
use std::{sync::Arc, time::Instant};

/// One replication to run, with its model and policy.
#[derive(Clone, Copy)]
pub(crate) struct Job<'a> {
    pub model: &'a Arc<Model>,
    pub policy: &'a PolicySpec,
    pub load: f64,
    pub number: u32,
    pub verify: bool,
}

/// The instance of a policy that decides in one replication.
enum PolicyInstance {
    Builtin(BuiltinPolicy),
    Custom(Box<dyn Policy>),
}

impl PolicyInstance {
    #[inline(always)]
    fn place(&mut self, simulation: &Simulation, placement: &mut Placement) {
        let view = simulation.view().expect("a request awaits a choice");
        match self {
            Self::Builtin(policy) => policy.place(&view, placement),
            Self::Custom(policy) => {
                placement.clear();
                policy.place_in_view(&view, placement);
            }
        }
    }
}

impl Job<'_> {
    pub fn simulation(self) -> Simulation {
        Simulation::new(self.model, self.load, self.number)
    }

    /// `on_request` is called at each request before it is served, and may end the run.
    ///
    /// The record lacks the model's digest, which the caller knows.
    pub fn run(
        self,
        simulation: &mut Simulation,
        on_request: &mut impl FnMut(&mut Simulation) -> Result<(), RunError>,
    ) -> Result<Replication, RunError> {
        let mut instance = match &self.policy.kind {
            PolicyKind::Custom(make) => PolicyInstance::Custom(make()),
            PolicyKind::Python(policy) => {
                return Err(policy.needs_package(&self.policy.name).into());
            }
            PolicyKind::Delegated(run) | PolicyKind::Watched { run, .. } => {
                let record = run(self.load, self.number, simulation, on_request)?;
                return Ok(record.of_policy(&self.policy.key));
            }
            _ => PolicyInstance::Builtin(
                self.policy.builtin(self.model, self.number, self.verify).expect("it is built in"),
            ),
        };
        simulation.offer_restorations(match &instance {
            PolicyInstance::Builtin(policy) => policy.restores(),
            PolicyInstance::Custom(policy) => policy.restores(),
        });
        // The search times of dedicated protection have a long tail. So all of them are measured,
        // with a slower clock that stops while another program has the processor.
        let times_all = self.policy.is_dedicated();
        let (mut placement, mut overlapping_backups) = (Placement::default(), 0);
        let is_custom = matches!(instance, PolicyInstance::Custom(_));
        while let Some(Request { id, measured, .. }) = simulation.next_request() {
            on_request(simulation)?;
            if times_all && measured {
                let began = ThreadTime::now();
                instance.place(simulation, &mut placement);
                simulation.note_search_time(began.elapsed());
            } else if (id + 1).is_multiple_of(SAMPLING_PERIOD) {
                let began = Instant::now();
                instance.place(simulation, &mut placement);
                simulation.note_search_time(began.elapsed());
            } else {
                instance.place(simulation, &mut placement);
            }
            if let Some(fault) = &placement.fault {
                return Err(self.policy_error(simulation, fault));
            }
            simulation.apply(&placement).map_err(|error| self.policy_error(simulation, &error))?;
            overlapping_backups += u64::from(is_custom && simulation.backup_overlaps(&placement));
        }
        let mut record = simulation.record().expect("the measurement is over").clone();
        record.overlapping_backups = overlapping_backups;
        Ok(record.of_policy(&self.policy.key))
    }

    /// The error for an illegal or wrong choice, which names the policy and the request.
    #[cold]
    fn policy_error(self, simulation: &Simulation, fault: &dyn std::fmt::Display) -> RunError {
        let request = simulation.view().expect("the request still awaits a choice").request();
        let Job { model, policy, load, number, .. } = self;
        let [from, to] = [request.source, request.target]
            .map(|node| model.network.topology().nodes()[node].name());
        RunError::Policy(format!(
            "policy {:?} at load {load}, replication {number}, request {} from {from:?} to {to:?}: {fault}",
            policy.name, request.id
        ))
    }
}
