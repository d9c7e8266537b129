//! A column's cell and interval at one point.

use super::metric::{CellRule, Column};
use crate::stats::{
    Estimate, Point, Ratio, Value,
    average::{common_numbers, over_members},
    table::interned,
};

impl Column {
    pub fn cell(&self, point: &Point<'_>) -> Value {
        match self.rule {
            CellRule::Count(of) => {
                point.each(of).map_or(Value::Empty, |each| Value::Count(each.iter().sum()))
            }
            CellRule::Measure(measure) => Value::measured(measure.value(point)),
            CellRule::Other(_) if self.is_averaged(point) => (self.of_members(point))
                .map_or(Value::Empty, |each| Value::measured(over_members(&each, &[]).mean)),
            CellRule::Other(of) => of(point),
        }
    }

    pub fn estimate(&self, point: &Point<'_>) -> Option<Estimate> {
        match self.rule {
            CellRule::Measure(measure) => measure.estimate(point),
            CellRule::Other(_) if self.is_averaged(point) => self.estimate_of_average(point),
            _ => None,
        }
    }

    /// The cells that the column gives a row: its own, and for a measure the ends of its interval.
    pub fn cells(&self, point: &Point<'_>) -> Vec<Value> {
        let mut cells = vec![self.cell(point)];
        if matches!(self.rule, CellRule::Measure(_)) {
            let ends = self.estimate(point).map_or([f64::NAN; 2], |it| [it.low, it.high]);
            cells.extend(ends.map(Value::measured));
        }
        cells
    }

    /// The names of those cells.
    pub fn names(&self) -> Vec<&'static str> {
        let ends =
            ["low", "high"].into_iter().filter(|_| matches!(self.rule, CellRule::Measure(_)));
        let ends = ends.map(|end| interned(&format!("{}_{end}", self.name)));
        [self.name].into_iter().chain(ends).collect()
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
