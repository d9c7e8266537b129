//! Every route through regenerators and converters, by brute force. It uses nothing of eonsim.

use super::Equipped;
use crate::best::{Cell, Hop};

/// The enumeration gives up after so many steps.
const BUDGET: usize = 20_000;

/// A walk with a format for each of its optical signals.
#[derive(Clone, Default)]
pub struct Route {
    pub links: Vec<usize>,
    pub regenerators: Vec<usize>,
    /// Each keeps its slots. The last one is still growing while the route is enumerated.
    pieces: Vec<Piece>,
}

#[derive(Clone)]
struct Piece {
    hops: Vec<Hop>,
    nodes: Vec<usize>,
    lane: [usize; 2],
    slots: usize,
}

/// One request on one state of the network.
pub struct Enumeration<'a> {
    pub equipped: &'a Equipped,
    pub ends: [usize; 2],
    pub size: f64,
    pub is_free: &'a dyn Fn(&Cell) -> bool,
    pub may_regenerate: &'a dyn Fn(usize) -> bool,
    pub must_regenerate: bool,
}

impl Enumeration<'_> {
    /// All routes whose pieces each have room on their own, unless there are too many.
    pub fn routes(&self) -> Option<Vec<Route>> {
        let (case, mut routes) = (&self.equipped.case, Vec::new());
        // Each entry has the index of the first piece of its last signal.
        let mut open: Vec<_> = self.with_new_signal(&Route::default(), self.ends[0]).collect();
        for _ in 0..BUDGET {
            let Some((route, first)) = open.pop() else { return Some(routes) };
            let piece = route.pieces.last().unwrap();
            let here = *piece.nodes.last().unwrap();
            for (number, link) in case.links.iter().enumerate() {
                let Some(end) = link.ends.iter().position(|&node| node == here) else { continue };
                let next = link.ends[1 - end];
                let began_there = route.pieces[first..].iter().any(|it| it.nodes[0] == next);
                if piece.nodes.contains(&next) || began_there || next == self.ends[0] {
                    continue;
                }
                let mut longer = route.clone();
                longer.links.push(number);
                let last = longer.pieces.last_mut().unwrap();
                last.hops.push(Hop::new(case, number, end == 1));
                last.nodes.push(next);
                if !self.widen(&mut longer.pieces[first..]) {
                    continue;
                } else if next == self.ends[1] {
                    routes.push(longer);
                    continue;
                }
                if (self.may_regenerate)(next) && !longer.regenerators.contains(&next) {
                    open.extend(self.with_new_signal(&longer, next));
                }
                if self.equipped.converts[next] {
                    longer.pieces.push(Piece { hops: Vec::new(), nodes: vec![next], ..*piece });
                }
                open.extend((!self.must_regenerate).then_some((longer, first)));
            }
        }
        None
    }

    fn with_new_signal<'a>(
        &'a self,
        route: &'a Route,
        node: usize,
    ) -> impl Iterator<Item = (Route, usize)> + 'a {
        let case = &self.equipped.case;
        let cores = if case.core_change { 1 } else { case.cores };
        (0..case.bands.len() * cores).map(move |lane| {
            let mut longer = route.clone();
            longer.regenerators.extend((node != self.ends[0]).then_some(node));
            longer.pieces.push(Piece {
                hops: Vec::new(),
                nodes: vec![node],
                lane: [lane / cores, lane % cores],
                slots: 0,
            });
            (longer, route.pieces.len())
        })
    }

    /// Gives the pieces of one signal the width that their whole path needs, and says whether each has room.
    fn widen(&self, signal: &mut [Piece]) -> bool {
        let links: Vec<_> = signal.iter().flat_map(|it| &it.hops).map(|hop| hop.link).collect();
        let [band, core] = signal[0].lane;
        let Some((_, slots)) = self.equipped.case.need(self.size, [band, core, 0], &links) else {
            return false;
        };
        signal.iter_mut().for_each(|piece| piece.slots = slots);
        signal.iter().all(|piece| self.can_place(&[piece], &mut Vec::new()))
    }

    /// Whether the route's pieces can take their slots all at once.
    pub fn has_no_collision(&self, route: &Route) -> bool {
        let crossings = |hop: &Hop| route.pieces.iter().filter(|it| it.hops.contains(hop)).count();
        let meeting =
            route.pieces.iter().filter(|piece| piece.hops.iter().any(|hop| crossings(hop) > 1));
        self.can_place(&Vec::from_iter(meeting), &mut Vec::new())
    }

    fn can_place(&self, pieces: &[&Piece], taken: &mut Vec<Cell>) -> bool {
        let Some(piece) = pieces.first() else { return true };
        (0..self.equipped.case.bands[piece.lane[0]])
            .any(|first| self.can_place_from(pieces, first, 0, taken))
    }

    /// Tries each core for the hop `at` of the first piece.
    fn can_place_from(
        &self,
        pieces: &[&Piece],
        first: usize,
        at: usize,
        taken: &mut Vec<Cell>,
    ) -> bool {
        let (case, &Piece { ref hops, lane: [band, core], slots, .. }) =
            (&self.equipped.case, pieces[0]);
        let Some(&hop) = hops.get(at) else { return self.can_place(&pieces[1..], taken) };
        let (mut cores, before) =
            (if case.core_change { 0..case.cores } else { core..core + 1 }, taken.len());
        cores.any(|core| {
            let cells = (first..first + slots).map(|slot| (hop, [band, core, slot]));
            taken.truncate(before);
            cells.clone().all(|cell| {
                case.has(hop.link, cell.1) && (self.is_free)(&cell) && !taken.contains(&cell)
            }) && {
                taken.extend(cells);
                self.can_place_from(pieces, first, at + 1, taken)
            }
        }) || {
            taken.truncate(before);
            false
        }
    }
}
