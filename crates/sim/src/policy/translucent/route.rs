//! A route through regenerators and converters, and the collisions between its own pieces.

use crate::state::Problem;
use eonsim_routing::Interval;

/// A walk from the source to the target. It may go to a regenerator or a converter and come back
/// over the same fibre.
#[derive(Clone)]
pub(super) struct Route {
    pub pieces: Vec<Piece>,
    pub cost: RouteCost,
}

/// Fewer regenerators are better at any cost.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct RouteCost {
    pub regenerators: u32,
    pub cost: u64,
}

/// A stretch of a route that keeps its slots. It ends at every regenerator that is used, and at
/// every converter.
#[derive(Clone)]
pub(super) struct Piece {
    pub name: PieceName,
    pub path: Vec<usize>,
    /// The lane on each edge.
    pub lanes: Vec<usize>,
    /// The slots that are free on all its edges.
    pub free: Interval,
    /// The slots among those that it takes.
    pub slots: Interval,
}

/// Names a piece in any route. A best route uses no regenerator twice, and no converter twice between
/// two regenerators, since the loop could be left out. So no two of its pieces have one name.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct PieceName {
    /// Where its signal was last generated: the source, or a regenerator.
    pub origin: usize,
    /// Where the piece begins: at its origin, or at a converter.
    pub start: usize,
}

/// Something that a route may not use.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Ban {
    Edge(usize),
    /// The regenerators of this node.
    Regenerator(usize),
    /// One slot of a fibre, for one piece only.
    Slot {
        piece: PieceName,
        fibre: usize,
        lane: usize,
        slot: usize,
    },
}

impl Piece {
    pub fn is_converted(&self) -> bool {
        self.name.start != self.name.origin
    }

    /// A fibre and lane that both pieces use.
    fn meets(&self, other: &Self, problem: &Problem<'_>) -> Option<(usize, usize)> {
        let place = |(&edge, &lane): (&usize, &usize)| (problem.lanes[0].fibre(edge), lane);
        let mut ours = self.path.iter().zip(&self.lanes).map(place);
        ours.find(|&ours| other.path.iter().zip(&other.lanes).any(|theirs| place(theirs) == ours))
    }
}

impl Route {
    pub fn edges(&self) -> Vec<usize> {
        self.pieces.iter().flat_map(|piece| &piece.path).copied().collect()
    }

    /// The nodes at which it is regenerated.
    pub fn regenerators(&self) -> impl Iterator<Item = usize> + '_ {
        self.pieces[1..].iter().filter(|piece| !piece.is_converted()).map(|piece| piece.name.start)
    }

    pub fn crosses_a_fibre_twice(&self, problem: &Problem<'_>) -> bool {
        let fibres = self
            .pieces
            .iter()
            .flat_map(|piece| &piece.path)
            .map(|&edge| problem.lanes[0].fibre(edge));
        fibres
            .clone()
            .enumerate()
            .any(|(hop, fibre)| fibres.clone().take(hop).any(|it| it == fibre))
    }

    /// Gives each piece the lowest of its free slots that no earlier piece takes. If some piece has
    /// none left, returns two bans of which every route without a collision keeps at least one.
    pub fn separate(&mut self, problem: &Problem<'_>) -> Option<[Ban; 2]> {
        for at in 1..self.pieces.len() {
            let (earlier, later) = self.pieces.split_at_mut(at);
            let piece = &mut later[0];
            while let Some((other, (fibre, lane))) = earlier.iter().find_map(|other| {
                let overlaps = other.slots.start() < piece.slots.end()
                    && piece.slots.start() < other.slots.end();
                overlaps.then(|| other.meets(piece, problem)).flatten().map(|place| (other, place))
            }) {
                let above =
                    Interval::new(other.slots.end(), other.slots.end() + piece.slots.width());
                if !piece.free.includes(above) {
                    let slot = other.slots.end().min(piece.slots.end()) - 1;
                    return Some([other.name, piece.name].map(|piece| Ban::Slot {
                        piece,
                        fibre,
                        lane,
                        slot,
                    }));
                }
                piece.slots = above;
            }
        }
        None
    }
}
