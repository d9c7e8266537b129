//! The free time on every link, and booking it.

use super::transfer::{Booking, Preference, Refusal, Transfer};
use crate::network::Network;
use eonsim_input::InputError;
use eonsim_routing::{GenericDijkstra, Metric, Obstacle, Query, Search, Widths};
use eonsim_spectrum::{Interval, MAX_SLOTS, SlotSet, Spectrum};
use eonsim_topology::{Band, Link, Topology};
use std::ops::Range;

/// Which directions of a link a booking occupies.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Directions {
    /// Both, so that a link carries one transfer at a time.
    Both,
    /// Only the direction of travel, so that two opposite transfers can use a link at once.
    OfTravel,
}

/// The time slots that are still free on each link of a network. Bookings are never moved.
pub struct Calendar {
    network: Network,
    /// The network's slots less those that are booked.
    spectrum: Spectrum,
    search: GenericDijkstra,
}

impl Calendar {
    /// A calendar whose free time is the topology's free slots. It has 8,192 slots if the topology
    /// gives no number. `default_km` is the length of the links that have none.
    ///
    /// # Errors
    /// The topology has several bands or cores, or a link without a length. Or the two directions of
    /// a link have different free slots, and `directions` is [`Both`](Directions::Both).
    pub fn new(
        topology: Topology,
        default_km: Option<f64>,
        directions: Directions,
    ) -> Result<Self, InputError> {
        let bands = topology.bands().unwrap_or_default();
        let has_bands = bands.len() > 1;
        let slots = bands.first().and_then(Band::slots).or(topology.slots()).unwrap_or(MAX_SLOTS);
        let network = Network::new(topology, Some(slots), default_km)?;
        if has_bands || network.lanes().len() > 1 {
            let cause = "the network has several bands or cores, and a calendar has one row of time slots for each link";
            return Err(InputError::new(network.topology().name(), cause).with_help(
                "export it with `eonsim topology --export FILE.toml`, remove `bands` and `cores`, and list a link once for each transfer that it carries at a time",
            ));
        }
        let (given, links) = (network.spectrum(), network.link_of_edge());
        let mut spectrum = Spectrum::new(given.slots());
        for edge in 0..given.edges() {
            if directions == Directions::OfTravel || edge == 0 || links[edge] != links[edge - 1] {
                spectrum.add_edge(&given.free(edge));
            } else if given.free(edge) == given.free(edge - 1) {
                spectrum.add_edge_sharing(edge - 1);
            } else {
                let topology = network.topology();
                return Err(unequal_directions(topology, &topology.links()[links[edge]]));
            }
        }
        Ok(Self { network, spectrum, search: GenericDijkstra::new(Metric::Length) })
    }

    /// The network as it was before any booking. Its graph has the edges that a [`Booking`] names.
    pub fn network(&self) -> &Network {
        &self.network
    }

    /// The number of time slots. A later deadline is treated as this one.
    pub fn horizon(&self) -> usize {
        self.spectrum.slots()
    }

    /// The topology with the slots that are still free. A new calendar from it continues this one.
    pub fn remaining(&self) -> Topology {
        let ranges =
            |edge| self.spectrum.free(edge).intervals().map(|run| run.start()..run.end()).collect();
        self.network.topology().clone().with_free((0..self.spectrum.edges()).map(ranges))
    }

    /// Books the transfer, or gives the reason why no path has room for it.
    ///
    /// # Errors
    /// The outer error is for a transfer that is invalid: it must join two different nodes of the
    /// network, and last at least one slot.
    pub fn book(&mut self, transfer: &Transfer) -> Result<Result<Booking, Refusal>, InputError> {
        self.check(transfer)?;
        Ok(self.best(transfer).inspect(|Booking { path, slots }| {
            let slots = Interval::new(slots.start, slots.end);
            self.spectrum.allocate(path, slots).expect("the search found room");
        }))
    }

    fn check(&self, transfer: &Transfer) -> Result<(), InputError> {
        let (nodes, highest) = (self.network.graph().nodes(), transfer.source.max(transfer.target));
        let cause = if highest >= nodes {
            format!("there is no node {highest}: the network has {nodes} nodes, numbered from 0")
        } else if transfer.source == transfer.target {
            "it must join two different nodes".to_owned()
        } else if transfer.duration == 0 {
            "its duration must be at least 1 slot".to_owned()
        } else {
            return Ok(());
        };
        Err(InputError::new("transfer", cause))
    }

    /// The booking that the transfer prefers, of all that are possible.
    fn best(&mut self, transfer: &Transfer) -> Result<Booking, Refusal> {
        let Range { start: earliest, end: deadline } = transfer.window;
        let fits_before = |end: usize| end.saturating_sub(earliest) >= transfer.duration;
        if !fits_before(deadline) {
            return Err(Refusal::Window);
        }
        if !fits_before(self.horizon()) {
            return Err(Refusal::Horizon);
        }
        let mut booking = self.shortest(transfer, deadline.min(self.horizon()))?;
        if transfer.preference == Preference::Earliest {
            // Bisects for the tightest deadline that can be met. None below `low` can.
            let mut low = earliest + transfer.duration;
            while low < booking.slots.end {
                let deadline = low.midpoint(booking.slots.end);
                match self.shortest(transfer, deadline) {
                    Ok(sooner) => booking = sooner,
                    Err(_) => low = deadline + 1,
                }
            }
        }
        Ok(booking)
    }

    /// The shortest path with room before `deadline`, at the first start that such a path allows.
    fn shortest(&mut self, transfer: &Transfer, deadline: usize) -> Result<Booking, Refusal> {
        let window = self.window(Interval::new(transfer.window.start, deadline));
        let widths = Widths::fixed(transfer.duration);
        let query =
            Query::new(self.network.graph(), &window, transfer.source, transfer.target, &widths);
        let Some(offset) = self.search.search(&query).first() else {
            return Err(match self.search.obstacle(&query) {
                Obstacle::Capacity => Refusal::Capacity,
                Obstacle::Fragmentation => Refusal::Fragmentation,
                _ => Refusal::Unreachable,
            });
        };
        let mut path = Vec::new();
        self.search.trace(&query, offset, &mut path);
        let start = transfer.window.start + offset;
        Ok(Booking { path, slots: start..start + transfer.duration })
    }

    /// The free slots within `bounds`, as a band of their own that starts at 0.
    fn window(&self, bounds: Interval) -> Spectrum {
        let shift = |slot: usize| slot - bounds.start();
        let (mut window, mut free) = (Spectrum::new(bounds.width()), SlotSet::default());
        for edge in 0..self.spectrum.edges() {
            free.clear();
            for run in self.spectrum.free(edge).intervals_within(bounds) {
                free.insert(Interval::new(shift(run.start()), shift(run.end())));
            }
            window.add_edge(&free);
        }
        window
    }
}

fn unequal_directions(topology: &Topology, link: &Link) -> InputError {
    let [from, to] = [link.from(), link.to()].map(|node| topology.nodes()[node].name());
    let cause = format!(
        "the link from {from:?} to {to:?} has different free slots in its two directions, so they cannot share a calendar"
    );
    InputError::new(topology.name(), cause)
        .with_help("pass --per-direction, or `Directions::OfTravel` from Rust")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_invalid_transfer_is_an_error_and_books_nothing() {
        let topology = Topology::builtin("nsfnet").unwrap();
        let mut calendar = Calendar::new(topology, None, Directions::Both).unwrap();
        let before = calendar.remaining();
        for (transfer, cause) in [
            (Transfer::new(0, 14, 1, 0..9), "no node 14"),
            (Transfer::new(3, 3, 1, 0..9), "two different nodes"),
            (Transfer::new(0, 1, 0, 0..9), "at least 1 slot"),
        ] {
            assert!(calendar.book(&transfer).unwrap_err().to_string().contains(cause));
        }
        assert_eq!(calendar.remaining().links(), before.links());
    }
}
