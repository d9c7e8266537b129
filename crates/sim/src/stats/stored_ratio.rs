//! The ratios that a metric stores side by side, one for each row of its table.

use super::{interval::Ratio, plan::Plan, point::Point};

/// One of a list of `rows` ratios. A record holds one such list, or one for each of its batches.
#[derive(Clone, Copy)]
pub(crate) struct StoredRatio {
    /// The name of the sums in the records of a plan.
    pub name: fn(&Plan) -> String,
    pub row: usize,
    pub rows: usize,
}

impl StoredRatio {
    /// The batches of each record, unless a record lacks them. The point must not be an average.
    pub(super) fn batches(&self, point: &Point<'_>) -> Option<Vec<Vec<Ratio>>> {
        let name = (self.name)(point.plan);
        point.each(|record| {
            let pairs = record.sums(&name)?.as_chunks().0.iter().skip(self.row).step_by(self.rows);
            Some(pairs.map(|&[part, whole]| Ratio::new(part, whole)).collect())
        })
    }

    /// The sums over all replications, and over the members of an average.
    pub fn total(&self, point: &Point<'_>) -> Option<Ratio> {
        let of_member = |member| Some(self.batches(member)?.into_iter().flatten().sum::<Ratio>());
        point.members_or_self().iter().map(of_member).sum()
    }
}
