//! The exceptions of `eonsim.errors`, with the messages of the command line.

use pyo3::{exceptions::PyKeyboardInterrupt, prelude::*};
use std::fmt::Display;

pyo3::import_exception!(eonsim.errors, InputError);
pyo3::import_exception!(eonsim.errors, ChoiceError);
pyo3::import_exception!(eonsim.errors, NoiseError);
pyo3::import_exception!(eonsim.errors, HarmError);
pyo3::import_exception!(eonsim.errors, SharingError);
pyo3::import_exception!(eonsim.errors, RunError);

pub fn input(cause: impl Display) -> PyErr {
    InputError::new_err(cause.to_string())
}

pub fn warn(py: Python<'_>, warning: &str) -> PyResult<()> {
    let category = py.import("eonsim.errors")?.getattr("InputWarning")?;
    py.import("warnings")?.call_method1("warn", (warning, category)).map(drop)
}

pub fn choice(cause: impl Display) -> PyErr {
    ChoiceError::new_err(cause.to_string())
}

/// The engine's refusal, as the narrowest exception that there is for it.
pub fn illegal(cause: eonsim_sim::ChoiceError) -> PyErr {
    use eonsim_sim::ChoiceError::{Harms, NotShared, TooNoisy};
    match cause {
        TooNoisy { .. } => NoiseError::new_err(cause.to_string()),
        Harms { id, .. } => HarmError::new_err((cause.to_string(), id)),
        NotShared { .. } => SharingError::new_err(cause.to_string()),
        _ => choice(cause),
    }
}

pub fn study(error: impl Into<eonsim_study::Error>) -> PyErr {
    match error.into() {
        eonsim_study::Error::Input(error) => input(error),
        eonsim_study::Error::Interrupted { .. } => PyKeyboardInterrupt::new_err(()),
        other => RunError::new_err(other.to_string()),
    }
}

/// `value` as a whole number from `least` to `most`, or else an error that names it.
pub fn whole<T>(name: &str, value: i128, least: T, most: T) -> PyResult<T>
where
    T: TryFrom<i128> + PartialOrd + Display + Copy,
{
    let within = T::try_from(value).ok().filter(|value| (least..=most).contains(value));
    within.ok_or_else(|| input(format!("{name}: {value} is not from {least} to {most}")))
}

/// The number of one of `count` things.
pub fn index(name: &str, value: i128, count: usize) -> PyResult<usize> {
    whole(name, value, 0, count.saturating_sub(1))
}
