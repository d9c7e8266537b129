//! `traffic.holding` and `traffic.gaps`.

use crate::{
    limits,
    scenario::syntax::{Field, Section},
    traffic::Law,
};
use eonsim_input::InputError;

/// A law that has no parameter, or how to make one from its coefficient of variation.
#[derive(Clone, Copy)]
enum Named {
    Fixed(Law),
    ByVariation(fn(f64) -> Law),
}

const LAWS: &[(&str, Named)] = &[
    ("exponential", Named::Fixed(Law::EXPONENTIAL)),
    ("constant", Named::Fixed(Law::CONSTANT)),
    ("gamma", Named::ByVariation(Law::gamma)),
    ("lognormal", Named::ByVariation(Law::lognormal)),
    ("pareto", Named::ByVariation(Law::pareto)),
    ("weibull", Named::ByVariation(Law::weibull)),
];

/// The law of the holding times in `section`, if it has one.
pub(super) fn holding(
    section: &mut Section<'_>,
    cutoff: Option<f64>,
) -> Result<Option<Law>, InputError> {
    let Some(field) = section.get("holding") else { return Ok(None) };
    match read(&field)? {
        law if cutoff.is_some() && !law.is_exponential() => Err(field
            .error("cannot be used together with `holding_cutoff`, which truncates only the exponential law")),
        law => Ok(Some(law)),
    }
}

/// A law's name, or a table with its name and `cv`.
pub(super) fn read(field: &Field<'_>) -> Result<Law, InputError> {
    let (name, cv) = if field.is_table() {
        let mut table = field.section(&["law", "cv"])?;
        (table.require("law", "{ law = \"lognormal\", cv = 2 }")?, table.get("cv"))
    } else if field.text().is_ok() {
        (field.clone(), None)
    } else {
        return Err(field
            .error("must be a law, such as \"constant\" or { law = \"lognormal\", cv = 2 }")
            .with_help("the means follow from `holding_time` and `loads`"));
    };
    match (name.choice(LAWS)?, cv) {
        ((name, Named::Fixed(law)), Some(cv)) if cv.number(law.cv..=law.cv).is_err() => {
            Err(cv.error(format!("is always {} for the {name} law: leave it out", law.cv)))
        }
        ((_, Named::Fixed(law)), _) => Ok(law),
        ((_, Named::ByVariation(make)), Some(cv)) => Ok(make(cv.number(limits::VARIATION)?)),
        ((name, Named::ByVariation(_)), None) => Err(field
            .error("needs `cv`, the standard deviation divided by the mean")
            .with_help(format!("for example, {{ law = {name:?}, cv = 2 }}"))),
    }
}
