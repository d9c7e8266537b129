//! Survivability: dedicated (1+1) protection, shared backup path protection (SBPP) and restoration.

mod dedicated;
mod exclusion;
mod restoration;
mod shared;

pub(crate) use dedicated::{Dedicated, Oracle};
pub(crate) use exclusion::Excluding;
pub(crate) use restoration::Restoring;
pub(crate) use shared::SharedBackup;
