//! Routing across bands and cores. A [`Router`] makes [`Offers`] of paths and free slots, among
//! which a fit then chooses.

mod candidate_paths;
mod exact;
mod integer_costs;
mod layers;
mod offers;
mod sub_bands;

pub(crate) use candidate_paths::CandidateRouter;
pub(crate) use exact::{ExactRouter, best_path};
pub(crate) use integer_costs::IntegerCosts;
pub(crate) use layers::{Layers, all_usable};
pub(crate) use offers::{Offer, Offers, Router, WantedStarts};
