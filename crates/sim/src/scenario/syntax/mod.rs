//! What the user typed: TOML documents with their includes and `--set` overrides, and checked access to
//! their values. `keys` lists every key, so a new key is added there.

pub(crate) mod document;
pub(crate) mod fields;
pub(crate) mod files;
pub(crate) mod hints;
pub(crate) mod inputs;
pub(crate) mod keys;
pub(crate) mod overrides;

pub(crate) use document::{Item, KeyValue, Kind, Loader, Place};
pub(crate) use fields::{Field, Section};
pub(crate) use files::{Base, File};
pub(crate) use keys::PHYSICAL;
