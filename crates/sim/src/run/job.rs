//! Steps a simulation to its end under one policy.

use crate::{
    engine::Simulation,
    error::RunError,
    metrics::SAMPLING_PERIOD,
    model::Model,
    policy::{BuiltinPolicy, Choice, Policy, PolicySpec},
    state::Placement,
    stats::Replication,
    traffic::Request,
};
use cpu_time::ThreadTime;
use std::{sync::Arc, time::Instant};

/// One replication to run.
#[derive(Clone, Copy)]
pub(crate) struct Job<'a> {
    pub model: &'a Arc<Model>,
    pub policy: &'a PolicySpec,
    pub load: f64,
    pub number: u32,
    pub verify: bool,
}

enum Decider {
    Builtin(BuiltinPolicy),
    Custom(Box<dyn Policy>),
}

impl Decider {
    #[inline]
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

    /// `watch` is called at each request before it is served, and may end the run.
    ///
    /// The record lacks the model's digest, which the caller knows.
    pub fn run(
        self,
        simulation: &mut Simulation,
        watch: &mut impl FnMut(&mut Simulation) -> Result<(), RunError>,
    ) -> Result<Replication, RunError> {
        let mut decider = match &self.policy.choice {
            Choice::Custom(make) => Decider::Custom(make()),
            Choice::Delegated(run) => {
                let record = run(self.load, self.number, simulation, watch)?;
                return Ok(record.of_policy(&self.policy.key));
            }
            _ => Decider::Builtin(
                self.policy.builtin(self.model, self.number, self.verify).expect("it is built in"),
            ),
        };
        simulation.offer_restorations(match &decider {
            Decider::Builtin(policy) => policy.restores(),
            Decider::Custom(policy) => policy.restores(),
        });
        // These times have a long tail. So all are taken, by a slower clock that stops while
        // another program has the processor.
        let times_all = self.policy.is_dedicated();
        let (mut placement, mut overlapping_backups) = (Placement::default(), 0);
        let is_custom = matches!(decider, Decider::Custom(_));
        while let Some(request) = simulation.next_request() {
            watch(simulation)?;
            if times_all && request.measured {
                let began = ThreadTime::now();
                decider.place(simulation, &mut placement);
                simulation.note_search_time(began.elapsed());
            } else if (request.id + 1).is_multiple_of(SAMPLING_PERIOD) {
                let began = Instant::now();
                decider.place(simulation, &mut placement);
                simulation.note_search_time(began.elapsed());
            } else {
                decider.place(simulation, &mut placement);
            }
            if let Some(fault) = &placement.fault {
                return Err(self.blame(&request, fault));
            }
            simulation.apply(&placement).map_err(|error| self.blame(&request, &error))?;
            overlapping_backups += u64::from(is_custom && simulation.backup_overlaps(&placement));
        }
        let mut record = simulation.record().expect("the measurement is over").clone();
        record.overlapping_backups = overlapping_backups;
        Ok(record.of_policy(&self.policy.key))
    }

    #[cold]
    fn blame(self, request: &Request, fault: &dyn std::fmt::Display) -> RunError {
        let Job { model, policy, load, number, .. } = self;
        let [from, to] = [request.source, request.target]
            .map(|node| model.network.topology().nodes()[node].name());
        RunError::Policy(format!(
            "policy {:?} at load {load}, replication {number}, request {} from {from:?} to {to:?}: {fault}",
            policy.name, request.id
        ))
    }
}
