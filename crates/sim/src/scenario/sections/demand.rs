//! `traffic.slots` and `traffic.gbps`.

use crate::{
    limits::{self, LARGEST},
    scenario::syntax::{Field, Section},
    traffic::{Demand, Unit},
};
use eonsim_input::InputError;
use eonsim_spectrum::MAX_SLOTS;

/// The sizes in `section`, if it has any.
pub(super) fn of_section(section: &mut Section<'_>) -> Result<Option<Demand>, InputError> {
    match (section.get("slots"), section.get("gbps")) {
        (Some(field), None) => demand(&field, Unit::Slots).map(Some),
        (None, Some(field)) => demand(&field, Unit::Gbps).map(Some),
        (Some(_), Some(field)) => Err(field
            .error("cannot be used together with `traffic.slots`: give exactly one of the two")),
        (None, None) => Ok(None),
    }
}

pub(crate) fn demand(field: &Field<'_>, unit: Unit) -> Result<Demand, InputError> {
    let largest = if unit == Unit::Slots { MAX_SLOTS as u64 } else { LARGEST as u64 };
    let size = |field: &Field<'_>| {
        if unit == Unit::Slots {
            field.whole(1..=largest).map(|size| size as f64)
        } else {
            field.positive()
        }
    };
    let no_weight = || field.error("needs a size with a positive weight");
    if !field.is_table() {
        let sizes = field.list(limits::DEMAND_SIZES)?;
        let alike: Result<Vec<_>, _> = sizes.iter().map(|one| Ok((size(one)?, 1.0))).collect();
        return Demand::new(unit, alike?).ok_or_else(no_weight);
    }
    let mut table = field.section(&["min", "max", "values", "weights", "poisson_mean"])?;
    let demand = if let Some(mean) = table.get("poisson_mean") {
        table.forbid(
            &["min", "max", "values", "weights"],
            "cannot be used together with `poisson_mean`",
        )?;
        Demand::poisson(unit, mean.number(1.0..=MAX_SLOTS as f64)?)
    } else if let Some(values) = table.get("values") {
        table.forbid(&["min", "max"], "cannot be used together with `values`")?;
        let sizes =
            values.list(limits::DEMAND_SIZES)?.iter().map(size).collect::<Result<Vec<_>, _>>()?;
        let mut weights = vec![1.0; sizes.len()];
        if let Some(given) = table.get("weights") {
            weights = given
                .list(limits::DEMAND_SIZES)?
                .iter()
                .map(|weight| weight.number(0.0..=LARGEST))
                .collect::<Result<_, _>>()?;
            if weights.len() != sizes.len() {
                return Err(given.error(format!(
                    "has {} entries for {} values",
                    weights.len(),
                    sizes.len()
                )));
            }
        }
        Demand::new(unit, sizes.into_iter().zip(weights))
    } else {
        table.forbid(&["weights"], "needs `values` as well")?;
        let example = "{ min = 1, max = 4 }";
        let min = table.require("min", example)?.whole(1..=largest)?;
        let max = table
            .require("max", example)?
            .whole(min..=largest.min(min + limits::DEMAND_SIZES as u64 - 1))?;
        Demand::new(unit, (min..=max).map(|size| (size as f64, 1.0)))
    };
    demand.ok_or_else(no_weight)
}
