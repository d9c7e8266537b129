//! The source of the user's Python policies and measures, as a folder keeps it.

use serde::{Deserialize, Serialize};

/// The source of one policy, measure or module.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Listing {
    /// "policy", "measure", or "module" for a file that a policy's file imports.
    pub role: String,
    /// Its name in the study.
    pub name: String,
    /// The file, as the scenario names it. It is empty for a function that a program gave.
    pub file: String,
    /// The name of the function or class in `text`.
    pub entry: String,
    /// The source.
    pub text: String,
    /// The parameters that a policy has in the variants, each as a JSON object.
    pub parameters: Vec<String>,
    /// What `text` lacks to run by itself, if it lacks anything.
    pub lacks: String,
}

#[cfg(feature = "internals")]
impl super::Plan {
    /// The source of the study's Python policies and measures.
    pub fn listings(&self) -> &[Listing] {
        &self.listings
    }
}
