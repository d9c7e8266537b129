//! The replications that a study has so far.

use crate::{
    metrics::{self, SummaryColumn},
    stats::{self, Effort, Load, Plan, Point, Replication, Table, Value},
};
use std::collections::BTreeMap;

/// A plan and its finished replications, in whatever order they came.
#[derive(Clone, Debug)]
pub struct Results {
    pub(crate) plan: Plan,
    /// The records of each of the plan's models, by the model's digest.
    records: BTreeMap<String, Records>,
}

/// One model's replications, by the policy's key and the bits of the load, and then by their
/// number.
type Records = BTreeMap<(String, u64), BTreeMap<u32, Replication>>;

/// The results of one variant.
#[derive(Clone, Copy)]
pub(crate) struct VariantResults<'a> {
    pub plan: &'a Plan,
    records: &'a Records,
}

impl Results {
    /// No replications yet.
    pub fn new(plan: Plan) -> Self {
        let models = plan.variants().iter().map(|one| (one.model.clone(), Records::new()));
        Self { records: models.collect(), plan }
    }

    /// The plan.
    pub fn plan(&self) -> &Plan {
        &self.plan
    }

    /// Adds a replication, unless it comes from another model. Says whether it was added.
    #[must_use]
    pub fn insert(&mut self, mut replication: Replication) -> bool {
        let Some(records) = self.records.get_mut(&replication.model) else { return false };
        let stored =
            records.entry((replication.policy.clone(), replication.load.to_bits())).or_default();
        if let Some(earlier) = stored.remove(&replication.number) {
            replication.inherit(earlier);
        }
        stored.insert(replication.number, replication);
        true
    }

    /// Every replication that was added.
    pub fn records(&self) -> impl Iterator<Item = &Replication> {
        self.records.values().flat_map(BTreeMap::values).flat_map(BTreeMap::values)
    }

    /// Each policy at each load, where a replication has finished, for each of the varied values.
    pub fn points(&self) -> Vec<Point<'_>> {
        self.plan.groups().flat_map(|group| self.points_of(group)).collect()
    }

    /// A copy of the results of each of the plan's [variants](Plan::variants), with nothing averaged.
    pub fn variants(&self) -> impl Iterator<Item = Self> {
        self.plan.variants().iter().map(|plan| Self {
            plan: plan.clone(),
            records: [(plan.model.clone(), self.of(plan).records.clone())].into(),
        })
    }

    /// The table of `summary.csv`: a row for each point.
    pub fn summary(&self) -> Table {
        let mut table = self.table(|points| {
            let mut table = metrics::summary(&self.plan, points);
            if !self.plan.averaged().is_empty() {
                table.push("averaged", |row| {
                    Value::Count(points[row].members().len().max(1) as u64)
                });
            }
            table
        });
        self.put_varied_keys_after(metrics::is_released, &mut table);
        table
    }

    /// Scripts may count on the places of the released columns, and of the varied keys after them.
    fn put_varied_keys_after(&self, is_released: impl Fn(&str) -> bool, table: &mut Table) {
        let varied = self.plan.varied();
        table.sort_columns(|column| {
            (!is_released(column), !varied.iter().any(|(key, _)| *key == column))
        });
    }

    /// The summary's columns that can be plotted in this study, the user's own measures among them.
    pub fn columns(&self) -> Vec<SummaryColumn> {
        metrics::described(&self.plan, &self.points())
    }

    /// The columns of the summary that can be plotted in every study, each with what its axis should say.
    pub fn measures() -> impl Iterator<Item = (&'static str, &'static str)> {
        metrics::labels()
    }

    /// The table of `differences.csv`: each policy against each earlier one, on the same requests.
    pub fn differences(&self) -> Table {
        let mut table = self.table(|points| metrics::differences(&self.plan, points));
        self.put_varied_keys_after(
            |column| metrics::RELEASED_DIFFERENCES.contains(&column),
            &mut table,
        );
        table
    }

    /// The table of `sizes.csv`: blocking by demand size.
    pub fn by_size(&self) -> Table {
        self.table(stats::by_size)
    }

    /// The further tables that apply to this study, each with the name of its file less `.csv`:
    /// `formats`, `bands`, `cores`, `times`, `classes` and `class_times`, and those of `run.tables`.
    pub fn tables(&self) -> Vec<(&'static str, Table)> {
        let mut all = Vec::<(_, Table)>::new();
        for group in self.plan.groups() {
            for (name, table) in metrics::tables(&self.points_of(group)) {
                let table = table.with(&group[0].varied());
                match all.iter_mut().find(|(known, _)| *known == name) {
                    Some((_, earlier)) => earlier.append(table),
                    None => all.push((name, table)),
                }
            }
        }
        all
    }

    /// The results of `plan`, which is one of the variants.
    pub(crate) fn of<'a>(&'a self, plan: &'a Plan) -> VariantResults<'a> {
        static NONE: Records = Records::new();
        VariantResults { plan, records: self.records.get(&plan.model).unwrap_or(&NONE) }
    }

    fn points_of<'a>(&'a self, group: &'a [Plan]) -> Vec<Point<'a>> {
        let mut each: Vec<_> =
            group.iter().map(|plan| (self.of(plan), plan.points().into_iter())).collect();
        let next = || {
            let members = each.iter_mut().map(|(results, points)| {
                points.next().map(|(policy, load)| results.point(policy, load))
            });
            let mut members: Vec<_> = members.collect::<Option<_>>()?;
            if members.len() > 1 { Some(Point::average(members)) } else { members.pop() }
        };
        std::iter::from_fn(next).filter(|point| point.replications() > 0).collect()
    }

    /// What `make` gives for each of the varied values, with a column for each varied key.
    fn table(&self, make: impl Fn(&[Point<'_>]) -> Table) -> Table {
        let mut all = Table::new(Vec::new(), Vec::new());
        for group in self.plan.groups() {
            all.append(make(&self.points_of(group)).with(&group[0].varied()));
        }
        all
    }
}

impl<'a> VariantResults<'a> {
    pub(crate) fn has(&self, policy: usize, load: f64, number: u32) -> bool {
        let record = self.stored(policy, load).and_then(|stored| stored.get(&number));
        record.is_some_and(|record| record.has_all_of(&self.plan.optional))
    }

    fn stored(&self, policy: usize, load: f64) -> Option<&'a BTreeMap<u32, Replication>> {
        self.records.get(&(self.plan.policies[policy].1.clone(), load.to_bits()))
    }

    /// The point made of the stored replications whose numbers are below `count`.
    pub(crate) fn first(&self, count: u32, policy: usize, load: Load) -> Point<'a> {
        let replications = self
            .stored(policy, load.stated)
            .into_iter()
            .flat_map(|stored| stored.range(..count).map(|(_, record)| record))
            .filter(|record| record.has_all_of(&self.plan.optional));
        Point::new(self.plan, policy, load, replications.collect())
    }

    /// The point made of exactly the replications that the plan needs, whatever else is stored.
    pub(crate) fn point(&self, policy: usize, load: Load) -> Point<'a> {
        self.first(self.wanted(policy, load), policy, load)
    }

    /// How many replications a point needs, as far as its finished ones tell.
    ///
    /// The count grows in rounds, each decided by the whole round before it, so it does not depend
    /// on the order in which replications finish.
    pub(crate) fn wanted(&self, policy: usize, load: Load) -> u32 {
        let Effort { replications: mut count, precision, max_replications } = self.plan.effort;
        while let Some(precision) = precision {
            let point = self.first(count, policy, load);
            if point.replications() < count as usize
                || count >= max_replications
                || point.precision_met() == Some(true)
            {
                break;
            }
            let growth =
                (point.blocking().relative_half_width() / precision).powi(2).clamp(1.25, 2.0);
            count = ((f64::from(count) * growth).ceil() as u32).min(max_replications);
        }
        count
    }
}
