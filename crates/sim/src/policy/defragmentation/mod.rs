//! Defragmentation: policies that move live connections, periodically or when a request would block.

mod movable;
mod on_demand;
mod periodic;
mod planner;
mod windows;

pub(crate) use on_demand::OnDemandDefragmentation;
pub(crate) use periodic::PeriodicDefragmentation;
