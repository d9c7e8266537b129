//! A class gets the protection that it asks for, and preempts no more than it must.

use super::{Audit, row::Row};
use crate::best::{self, Cell};
use std::collections::BTreeSet;

impl Audit<'_> {
    /// Makes the keys those of the policy, with the protection of the class of `row`.
    pub(super) fn adopt_class(&mut self, row: &Row) {
        let policy = &self.case.policies[row.policy.parse::<usize>().unwrap()];
        let class = self.case.class(row);
        self.keys = class.protection.map_or(policy.clone(), |name| {
            let others = policy.split(", ").filter(|key| !key.starts_with("protection"));
            format!("protection = '{name}', {}", Vec::from_iter(others).join(", "))
        });
        self.note(class.protection.is_some() && row.event == "accept", "a protected class");
        self.note(class.max_km.is_some() && row.cause == "reach", "a class that is out of reach");
    }

    /// `rows` are those of all the victims of the request in `next`.
    pub(super) fn preempt(&mut self, rows: &[Row], next: &Row) -> Result<(), String> {
        self.adopt_class(next);
        ensure!(self.has("preemption") && next.km.is_some(), "a preemption for nothing");
        ensure!(
            rows.iter().all(|row| row.priority() < next.priority()),
            "its priority is not lower"
        );
        let victims = BTreeSet::from_iter(rows.iter().map(|row| row.id.unwrap()));
        for spared in &victims {
            let fits = self.fits_without(next, |id| id != *spared && victims.contains(&id));
            ensure!(fits != Some(true), "{spared} could have stayed");
        }
        let lower = self.lower_than(next);
        if victims.len() > 1 && lower.len() <= 64 {
            let is_enough = |&&one: &&u64| self.fits_without(next, |id| id == one) == Some(true);
            let enough = lower.iter().find(is_enough);
            ensure!(enough.is_none(), "it was enough to end {enough:?}");
        }
        self.note(true, "a preemption");
        self.note(victims.len() > 1, "several victims");
        self.note(self.has("protection"), "a preemption for a pair");
        self.note(next.event == "restore", "a preemption for a restoration");
        self.note(self.case.has_actual_loading(), "a preemption under actual loading");
        // The log does not tell whether a restoration came within the measurement.
        if !self.has("restoration") {
            self.count("preempted", victims.len() as f64 * next.weight());
        }
        for own in rows.chunk_by(|a, b| a.id == b.id) {
            self.holds_just(own)?;
            self.release(own[0].id.unwrap());
        }
        self.listen(None)
    }

    /// A policy that preempts blocks only what would not fit without the lower classes either.
    pub(super) fn check_block(&self, row: &Row) -> Result<(), String> {
        if self.has("preemption") {
            let lower = self.lower_than(row);
            ensure!(
                self.fits_without(row, |id| lower.contains(&id)) != Some(true),
                "it could preempt"
            );
        }
        Ok(())
    }

    fn lower_than(&self, row: &Row) -> BTreeSet<u64> {
        let lower = self.live.iter().filter(|(_, held)| held[0].row.priority() < row.priority());
        lower.map(|(&id, _)| id).collect()
    }

    /// Whether the request would fit if some connections had ended. It is known for exact policies.
    fn fits_without(&self, row: &Row, has_ended: impl Fn(u64) -> bool) -> Option<bool> {
        let is_free = |cell: &Cell| {
            let mut holders = self.held.get(cell).into_iter().flatten();
            !self.down.contains(&cell.0.link) && holders.all(|holder| has_ended(holder.0))
        };
        if self.is_heuristic() {
            None
        } else if !self.has("protection") || row.event == "restore" {
            Some(!self.places_for(row, is_free).is_empty())
        } else {
            let are_apart = |one: &[usize], other: &[usize]| self.are_apart(row, one, other);
            self.has("dedicated")
                .then(|| best::pair(&self.places_for(row, is_free), are_apart).is_some())
        }
    }
}
