//! Survivability: dedicated (1+1) protection, shared backup path protection (SBPP) and restoration.

mod by_class;
mod dedicated;
mod exclusion;
mod restoration;
mod shared;

pub(crate) use by_class::ProtectionByClass;
pub(crate) use dedicated::{DedicatedProtection, PairOracle};
pub(crate) use exclusion::TwoStepProtection;
pub(crate) use restoration::ProtectedRestoration;
pub(crate) use shared::SharedProtection;
