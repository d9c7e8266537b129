//! Routing across bands and cores: the places that a fit then chooses among.

mod exact;
mod layers;
mod offers;
mod over_paths;
mod whole_costs;

pub(crate) use exact::{Exact, best_path};
pub(crate) use layers::Layers;
pub(crate) use offers::{Offer, Offers, Router, Wants};
pub(crate) use over_paths::OverPaths;
pub(crate) use whole_costs::WholeCosts;
