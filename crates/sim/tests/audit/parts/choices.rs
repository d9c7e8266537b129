//! Whether a policy did with a request what its keys promise.

use super::{
    ledger::Ledger,
    routes::{Enumeration, Route},
    rows::{Row, km_of, links_of, parts_of},
};
use crate::best::{self, Cell};
use std::collections::BTreeSet;

/// The regenerators, and then the kilometres or hops.
type Cost = (usize, u64);

impl Ledger<'_> {
    pub(super) fn judge(&mut self, rows: &[Row]) -> Result<(), String> {
        let (row, nodes) = (&rows[0], 0..self.equipped.converts.len());
        let parts = if self.has("split") { 4 } else { 1 + isize::from(self.has("protection")) };
        match &*row.cause {
            "transponder" => {
                ensure!(
                    row.ends().iter().any(|&it| self.free_transponders(it) < parts),
                    "there are transponders"
                )
            }
            "regenerator" => ensure!(
                nodes.clone().any(|it| self.free_regenerators(it) < 2),
                "there are regenerators"
            ),
            "failure" => ensure!(!self.down.is_empty(), "no link is down"),
            _ => {}
        }
        let is_exact = !["ksp", "priced", "edge-exclusion"].iter().any(|word| self.has(word));
        let is_split = parts_of(rows).filter(|part| part[0].role == "working").count() > 1;
        if self.has("grooming") {
            self.judge_grooming(rows)
        } else if is_split {
            self.judge_split(rows, is_exact)
        } else if is_exact
            && row.cause != "transponder"
            && (self.has("regeneration") || !self.has("protection"))
        {
            self.judge_route(rows)
        } else {
            Ok(())
        }
    }

    fn is_free(&self, cell: &Cell) -> bool {
        !self.held.contains(cell) && !self.down.contains(&cell.0.link)
    }

    /// A request gets no new lightpath, and is not blocked, while existing ones have room for it.
    fn judge_grooming(&mut self, rows: &[Row]) -> Result<(), String> {
        let ([source, target], size) = (rows[0].ends(), rows[0].size.unwrap());
        let mut reached = BTreeSet::from([source]);
        for _ in 0..if self.has("multi-hop") { self.equipped.converts.len() } else { 1 } {
            let with_room =
                self.lightpaths.values().filter(|it| it.spare >= size).map(|it| it.ends);
            let ways = with_room
                .flat_map(|[a, b]| [Some([a, b]), self.equipped.case.shared.then_some([b, a])]);
            let next: Vec<_> =
                ways.flatten().filter(|way| reached.contains(&way[0])).map(|way| way[1]).collect();
            reached.extend(next);
        }
        let new = rows
            .iter()
            .filter(|row| row.lightpath.is_none_or(|id| !self.lightpaths.contains_key(&id)))
            .count();
        ensure!(new == 0 || !reached.contains(&target), "a lightpath has room");
        ensure!(rows.len() == 1 || self.has("multi-hop"), "it is not a single hop");
        self.note(rows.len() > 1, "a chain of groomed lightpaths");
        self.note(new > 1, "two new groomed lightpaths");
        Ok(())
    }

    fn judge_split(&mut self, rows: &[Row], is_exact: bool) -> Result<(), String> {
        let case = &self.equipped.case;
        let has_one_path = rows.iter().all(|row| row.links() == rows[0].links());
        let km = rows.chunks(1).map(|row| km_of(case, row));
        let skew = km.clone().fold(0.0, f64::max) - km.fold(f64::MAX, f64::min);
        ensure!(
            (rows.len()..=4).any(|most| self.has(&format!("split = {most}"))),
            "it has too many parts"
        );
        ensure!(has_one_path || self.has("split_paths"), "its parts take several paths");
        ensure!(skew <= 150.0 || !self.has("max_skew_km"), "its skew is {skew} km");
        let whole =
            best::places(case, rows[0].ends(), rows[0].size.unwrap(), |cell| self.is_free(cell));
        ensure!(!is_exact || whole.is_empty(), "it fits as a whole");
        self.note(true, if has_one_path { "a split" } else { "a split over several paths" });
        Ok(())
    }

    /// The fewest regenerators and then the least cost, and a block only if nothing fits.
    fn judge_route(&mut self, rows: &[Row]) -> Result<(), String> {
        let (equipped, ends, is_opaque) = (self.equipped, rows[0].ends(), self.has("everywhere"));
        let case = &equipped.case;
        // Brute force is slow. Collisions matter most where slots are few and serve both directions.
        let slots = case.bands.iter().sum::<usize>() * case.cores;
        if slots > 24 || (slots >= 16 || !case.shared) && !rows[0].id.unwrap().is_multiple_of(5) {
            return Ok(());
        }
        let enumeration = Enumeration {
            equipped,
            ends,
            size: rows[0].size.unwrap(),
            is_free: &|cell| self.is_free(cell),
            may_regenerate: &|node| self.has("regeneration") && self.free_regenerators(node) > 0,
            must_regenerate: is_opaque,
        };
        let Some(mut routes) = enumeration.routes() else { return Ok(()) };
        let cost_of = |regenerators: usize, links: &[usize]| -> Cost {
            let each = links
                .iter()
                .map(|&link| if self.has("'hops'") { 1 } else { case.links[link].km as u64 });
            (if is_opaque { 0 } else { regenerators }, each.sum())
        };
        let cost = |route: &Route| cost_of(route.regenerators.len(), &route.links);
        routes.sort_by_cached_key(cost);
        let mut legal = routes.iter().filter(|route| enumeration.has_no_collision(route));
        let (best, is_changed) = if self.has("protection") {
            if routes.len() > 300 {
                return Ok(());
            }
            let risks =
                |route: &Route| case.risks(&route.links, self.has("'node'").then_some(ends));
            let legal: Vec<_> = legal.map(|route| (route, risks(route), cost(route))).collect();
            let pairs = legal.iter().flat_map(|one| legal.iter().map(move |other| (one, other)));
            let apart = pairs.filter(|(one, other)| {
                let has_enough = |node| {
                    !other.0.regenerators.contains(node) || self.free_regenerators(*node) > 1
                };
                one.1.is_disjoint(&other.1) && one.0.regenerators.iter().all(has_enough)
            });
            (apart.map(|((.., one), (.., other))| (one.0 + other.0, one.1 + other.1)).min(), false)
        } else {
            let best = legal.next().map(cost);
            (best, best != routes.first().map(cost))
        };
        let (regenerators, links) =
            (rows.iter().filter(|row| row.starts_at == "regenerator").count(), links_of(rows));
        let taken = (rows[0].event == "accept").then(|| cost_of(regenerators, &links));
        ensure!(taken == best, "it costs {taken:?}, but brute force found {best:?}");
        self.note(true, if self.has("protection") { "an exact pair" } else { "an exact route" });
        self.note(BTreeSet::from_iter(&links).len() < links.len(), "a route that doubles back");
        self.note(is_changed, "a collision that changes the answer");
        Ok(())
    }
}
