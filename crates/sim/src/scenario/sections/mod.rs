//! The tables of a scenario file. Each file here reads one table, or one group of its keys.

pub(crate) mod axes;
mod bands;
pub(crate) mod classes;
mod demand;
pub(crate) mod equipment;
pub(crate) mod failures;
pub(crate) mod fibre;
mod gravity;
pub(crate) mod incremental;
mod law;
pub(crate) mod library;
pub(crate) mod modulation;
pub(crate) mod network;
mod pairs;
mod paths;
pub(crate) mod physical;
pub(crate) mod policies;
mod policy_classes;
mod policy_options;
mod policy_parts;
mod power;
mod profile;
mod python_policy;
pub(crate) mod reference;
mod regenerator_placement;
mod regions;
mod replay;
pub(crate) mod run;
mod spans;
pub(crate) mod terms;
pub(crate) mod title;
pub(crate) mod traffic;

pub(crate) use axes::Axis;
