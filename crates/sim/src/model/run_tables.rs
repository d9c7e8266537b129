//! The tables that a run writes only when it is asked to.

use serde::{Deserialize, Serialize};

/// The tables of `run.tables`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct RunTables {
    pub pairs: bool,
    pub links: bool,
    pub replications: bool,
}
