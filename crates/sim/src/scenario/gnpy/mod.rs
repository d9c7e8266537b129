//! Reads GNPy's equipment library, and the settings of the elements in a GNPy network.
//!
//! The topology crate reads a network's nodes and links. Here `elements` reads what lies along each
//! link, `design` adds what the file leaves open, and [`Library::equip`] gives the result.

mod amplifier_types;
mod design;
mod elements;
mod fibres;
mod json;
mod library;
mod roadms;

pub(super) use elements::NetworkFile;
pub(super) use library::Library;
