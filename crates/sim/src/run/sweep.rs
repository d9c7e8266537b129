//! Runs a scenario's replications on several threads.

use super::{
    job::Job,
    results::Results,
    shard::{Shard, Share},
};
use crate::{error::RunError, policy::PolicySpec, scenario::Scenario, stats::Replication};
use std::{
    collections::HashSet,
    ops::ControlFlow,
    sync::{
        atomic::{AtomicBool, AtomicU64, AtomicUsize, Ordering::Relaxed},
        mpsc,
    },
    thread,
    time::{Duration, Instant},
};

const TICK: Duration = Duration::from_millis(50);

/// How to run a scenario. The results do not depend on the number of threads.
#[derive(Clone, Copy, Debug)]
pub struct Sweep<'a> {
    pub(crate) scenario: &'a Scenario,
    jobs: usize,
    verify: bool,
    shard: Option<Shard>,
}

/// What a sweep tells its caller, on the caller's thread.
#[derive(Debug)]
#[non_exhaustive]
pub enum Event<'a> {
    /// A replication has finished.
    Finished(&'a Replication),
    /// Comes about 20 times a second.
    #[non_exhaustive]
    Progress {
        /// The requests served in this round of replications.
        served: u64,
        /// About how many the round has.
        expected: u64,
    },
}

impl Scenario {
    /// Runs every policy at every load, on all cores. [`Sweep`] gives more control.
    pub fn run(&self) -> Result<Results, RunError> {
        let mut results = Results::new(self.plan().clone());
        Sweep::new(self).run(&mut results, |_| ControlFlow::Continue(()))?;
        Ok(results)
    }
}

/// One replication to compute. The variant and the policy are given by their indices.
#[derive(Clone, Copy)]
pub(crate) struct Task {
    pub variant: usize,
    pub policy: usize,
    pub load: f64,
    pub number: u32,
}

impl<'a> Sweep<'a> {
    /// A sweep on all cores.
    pub fn new(scenario: &'a Scenario) -> Self {
        Self {
            scenario,
            jobs: thread::available_parallelism().map_or(1, usize::from),
            verify: false,
            shard: None,
        }
    }

    /// Uses at most `jobs` threads.
    #[must_use]
    pub fn jobs(self, jobs: usize) -> Self {
        Self { jobs: jobs.max(1), ..self }
    }

    /// Checks every request of the exact policies against filtered graphs, and fails on a difference.
    ///
    /// Dedicated protection is checked against brute force, if the network is small enough.
    #[must_use]
    pub fn verify(self, verify: bool) -> Self {
        Self { verify, ..self }
    }

    /// Makes [`run`](Self::run) compute only one shard of the replications.
    #[must_use]
    pub fn shard(self, shard: Shard) -> Self {
        Self { shard: Some(shard), ..self }
    }

    /// Another name for [`shard`](Self::shard).
    #[must_use]
    pub fn share(self, share: Share) -> Self {
        self.shard(share)
    }

    /// The names of the policies that [`verify`](Self::verify) has no oracle for.
    pub fn unverifiable_policies(&self) -> impl Iterator<Item = &'a str> {
        let mut seen = HashSet::new();
        let all =
            self.scenario.variants().iter().flat_map(|one| {
                one.policies.iter().filter(|policy| !policy.is_verifiable(&one.model))
            });
        all.map(|policy| policy.name.as_str()).filter(move |&name| seen.insert(name))
    }

    /// Computes what `results` lacks. If `listen` breaks, the sweep ends as interrupted.
    ///
    /// # Panics
    /// If `results` is not for the scenario's plan.
    pub fn run(
        &self,
        results: &mut Results,
        mut listen: impl FnMut(Event<'_>) -> ControlFlow<()>,
    ) -> Result<(), RunError> {
        let (index, count) = self.shard.map_or((0, 1), |shard| (shard.index(), shard.count()));
        loop {
            let tasks: Vec<_> = results
                .lacking(count)
                .filter_map(|(shard, task)| (shard == index).then_some(task))
                .collect();
            if tasks.is_empty() {
                return Ok(());
            }
            self.execute(tasks, results, &mut listen)?;
        }
    }

    pub(crate) fn execute(
        &self,
        tasks: Vec<Task>,
        results: &mut Results,
        listen: impl FnMut(Event<'_>) -> ControlFlow<()>,
    ) -> Result<(), RunError> {
        assert!(results.plan() == self.scenario.plan(), "the results are for another plan");
        self.scenario.require_runnable()?;
        let variants = self.scenario.variants();
        let policy = |task: &Task| &variants[task.variant].policies[task.policy];
        self.run_tasks(policy, tasks, listen, |record| assert!(results.insert(record)))
    }

    /// Runs these `policies` in place of the scenario's. A task is a policy, a load and a number.
    pub(crate) fn simulate(
        &self,
        policies: &[PolicySpec],
        tasks: Vec<(usize, f64, u32)>,
        listen: impl FnMut(Event<'_>) -> ControlFlow<()>,
        keep: impl FnMut(Replication),
    ) -> Result<(), RunError> {
        let task = |(policy, load, number)| Task { variant: 0, policy, load, number };
        self.run_tasks(
            |task| &policies[task.policy],
            tasks.into_iter().map(task).collect(),
            listen,
            keep,
        )
    }

    /// Runs the `tasks` of all variants from one queue, and hands each record to `keep`.
    pub(super) fn run_tasks<'p>(
        &self,
        policy_of: impl Fn(&Task) -> &'p PolicySpec + Sync,
        mut tasks: Vec<Task>,
        mut listen: impl FnMut(Event<'_>) -> ControlFlow<()>,
        mut keep: impl FnMut(Replication),
    ) -> Result<(), RunError> {
        let variants = self.scenario.variants();
        // Every point gets its first replication early, and the remaining time is estimated from
        // all points.
        tasks.sort_by_key(|task| task.number);
        let expected = tasks
            .iter()
            .map(|task| variants[task.variant].model.expected_requests(task.load).total())
            .sum::<f64>() as u64;

        let (next, served, stop) = (AtomicUsize::new(0), AtomicU64::new(0), AtomicBool::new(false));
        let work = |finished: mpsc::Sender<_>| {
            let mut uncounted = 0;
            while let Some(task @ &Task { variant, load, number, .. }) =
                tasks.get(next.fetch_add(1, Relaxed)).filter(|_| !stop.load(Relaxed))
            {
                let (model, plan) = (&variants[variant].model, variants[variant].plan());
                let job = Job { model, policy: policy_of(task), load, number, verify: self.verify };
                let has_measures = !variants[variant].measures.is_empty();
                let outcome = job.run(&mut job.simulation(), &mut |simulation| {
                    if has_measures {
                        variants[variant].watch(simulation)?;
                    }
                    uncounted += 1;
                    if uncounted == 1024 {
                        served.fetch_add(std::mem::take(&mut uncounted), Relaxed);
                    }
                    if stop.load(Relaxed) { Err(RunError::Interrupted) } else { Ok(()) }
                });
                let watched = |record: Replication| {
                    record.watched_by(&plan.optional).map_err(RunError::Policy)
                };
                let outcome = match outcome.and_then(watched) {
                    Err(RunError::Policy(fault)) => Err(RunError::Policy(plan.about(&fault))),
                    other => other.map(|record| record.of_model(&plan.model)),
                };
                if finished.send(outcome).is_err() {
                    return;
                }
            }
        };
        thread::scope(|scope| {
            let (sender, finished) = mpsc::channel();
            for sender in std::iter::repeat_n(sender, self.jobs.min(tasks.len())) {
                scope.spawn(|| work(sender));
            }
            let (mut failure, mut last_tick) = (None, Instant::now());
            loop {
                let mut flow = ControlFlow::Continue(());
                match finished.recv_timeout(TICK) {
                    Ok(Ok(record)) => {
                        flow = listen(Event::Finished(&record));
                        keep(record);
                    }
                    Ok(Err(error)) => failure = failure.or(Some(error)),
                    Err(mpsc::RecvTimeoutError::Timeout) => {}
                    Err(mpsc::RecvTimeoutError::Disconnected) => {
                        return failure.map_or(Ok(()), Err);
                    }
                }
                if flow.is_continue() && last_tick.elapsed() >= TICK {
                    last_tick = Instant::now();
                    flow = listen(Event::Progress { served: served.load(Relaxed), expected });
                }
                if flow.is_break() {
                    failure.get_or_insert(RunError::Interrupted);
                }
                stop.store(failure.is_some(), Relaxed);
            }
        })
    }
}
