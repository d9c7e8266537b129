//! A column's cell and interval at one point.

use super::metric::{CellRule, Column};
use crate::stats::{
    Estimate, Measure, Point, Ratio, Value,
    average::{common_numbers, over_members},
};

impl Column {
    pub fn cell(&self, point: &Point<'_>) -> Value {
        let end = |measure: Measure, which: fn(Estimate) -> f64| {
            measure.estimate_or_range(point).map_or(Value::Empty, |it| Value::measured(which(it)))
        };
        match self.rule {
            CellRule::Count(of) => {
                point.each(of).map_or(Value::Empty, |each| Value::Count(each.iter().sum()))
            }
            CellRule::Measure(measure) => Value::measured(measure.value(point)),
            CellRule::Low(measure) => end(measure, |it| it.low),
            CellRule::High(measure) => end(measure, |it| it.high),
            CellRule::Other(_) if self.is_averaged(point) => (self.of_members(point))
                .map_or(Value::Empty, |each| Value::measured(over_members(&each, &[]).mean)),
            CellRule::Other(of) => of(point),
        }
    }

    pub fn estimate(&self, point: &Point<'_>) -> Option<Estimate> {
        match self.rule {
            CellRule::Measure(measure) if self.has_range() => measure.estimate_or_range(point),
            CellRule::Measure(measure) => measure.estimate(point),
            CellRule::Other(_) if self.is_averaged(point) => self.estimate_of_average(point),
            _ => None,
        }
    }

    /// Whether a single replication gives it an interval, though that may be all its range.
    fn has_range(&self) -> bool {
        matches!(self.name, "blocking" | "dropped" | "availability" | "unavailability")
    }

    fn is_averaged(&self, point: &Point<'_>) -> bool {
        !point.members().is_empty() && self.label.is_some()
    }

    fn of_members(&self, point: &Point<'_>) -> Option<Vec<f64>> {
        point.members().iter().map(|member| self.cell(member).number()).collect()
    }

    fn estimate_of_average(&self, point: &Point<'_>) -> Option<Estimate> {
        let members = Vec::from_iter(point.members());
        let numbers = common_numbers(&members);
        let repeats = members.iter().map(|member| {
            let alone = numbers.iter().map(|&number| self.cell(&member.only(number)).number());
            alone.map(|value| Ratio::weighted(value, 1.0)).collect()
        });
        over_members(&self.of_members(point)?, &repeats.collect::<Vec<_>>()).positive_estimate()
    }
}
