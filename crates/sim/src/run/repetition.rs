//! Computes stored replications again, and compares the two.

use super::{
    results::Results,
    sweep::{Event, Sweep, Task},
};
use crate::{error::RunError, policy::PolicyKind, stats::Replication};
use std::{
    collections::{BTreeSet, HashMap},
    ops::ControlFlow,
};

/// The outcome of [`Sweep::repeat`].
#[derive(Debug, Default)]
pub struct Repetition {
    /// How many replications were computed again.
    pub compared: usize,
    /// A line for each one that differs.
    pub disagreements: Vec<String>,
    /// The stored policies and measures that the scenario does not have.
    pub left_out: BTreeSet<String>,
}

impl Sweep<'_> {
    /// Repeats the replications of the study in `stored`, whose variants must have the scenario's
    /// models. With `every_load`, it also repeats those at other loads, as a capacity search stores them.
    pub fn repeat(
        &self,
        stored: &Results,
        every_load: bool,
        listen: impl FnMut(Event<'_>) -> ControlFlow<()>,
    ) -> Result<Repetition, RunError> {
        let (variants, own) = (self.scenario.variants(), stored.plan().own_policies());
        let (mut outcome, mut tasks, mut expected) =
            (Repetition::default(), vec![], HashMap::new());
        for (variant, (one, then)) in variants.iter().zip(stored.plan().variants()).enumerate() {
            let measures = &one.plan().optional.measures;
            let lacking = then.optional.measures.iter();
            let lacking = lacking.filter(|it| measures.iter().all(|ours| ours.name != it.name));
            outcome.left_out.extend(lacking.map(|it| format!("measure {:?}", it.name)));
            for (at, (name, key)) in then.policies.iter().enumerate() {
                // A program's policy may have taken the name of a built-in one.
                let Some(policy) = one.policies.iter().position(|it| {
                    let is_own = matches!(it.kind, PolicyKind::Delegated(_));
                    it.name == *name && (it.key == *key || is_own || !own.contains(&name.as_str()))
                }) else {
                    outcome.left_out.insert(format!("policy {name:?}"));
                    continue;
                };
                let records: Vec<&Replication> = if every_load {
                    stored
                        .records()
                        .filter(|it| it.model == then.model && it.policy == *key)
                        .collect()
                } else {
                    then.loads
                        .iter()
                        .flat_map(|&it| stored.of(then).point(at, it).records)
                        .collect()
                };
                for record in records {
                    let (load, number) = (record.load, record.number);
                    let (model, key) = (then.model.clone(), one.policies[policy].key.clone());
                    let sharing = expected.entry((model, key, load.to_bits(), number));
                    let sharing = sharing.or_insert_with(|| {
                        tasks.push(Task { variant, policy, load, number });
                        Vec::new()
                    });
                    sharing.push((one.plan(), then, name, record));
                }
            }
        }
        let policy = |task: &Task| &variants[task.variant].policies[task.policy];
        self.run_tasks(policy, tasks, listen, |now| {
            let Replication { load, number, .. } = now;
            let sharing =
                &expected[&(now.model.clone(), now.policy.clone(), load.to_bits(), number)];
            outcome.compared += 1;
            outcome.disagreements.extend(sharing.iter().find_map(|(plan, then, name, record)| {
                let what = now.disagreement(plan, record, then)?;
                Some(then.about(&format!(
                    "policy {name:?} at load {load}, replication {number}: {what}"
                )))
            }));
        })?;
        outcome.disagreements.sort();
        Ok(outcome)
    }
}
