//! What must become of the connections that a failure cuts.

use super::{Audit, Held, row::Row};
use crate::case::Case;
use std::collections::BTreeSet;

/// The next event that the log owes for a connection.
#[derive(Debug, PartialEq)]
pub(super) enum Fate {
    Switch,
    Drop,
    /// The policy finds it a place, or else it is dropped.
    Reroute,
}

/// The risk that a row of a failure or a repair belongs to.
pub(super) fn risk_of(case: &Case, row: &Row) -> Option<usize> {
    case.all_risks()
        .iter()
        .position(|it| it.label == row.cause && it.links.contains(&row.links()[0]))
}

impl Audit<'_> {
    /// `rows` are those of one group of links, node or region.
    pub(super) fn fail_or_repair(&mut self, rows: &[Row]) -> Result<(), String> {
        let (links, fails) = (rows.iter().map(|row| row.links()[0]), rows[0].event == "fail");
        let risk =
            &self.case.all_risks()[risk_of(self.case, &rows[0]).ok_or("no risk has that link")?];
        let up = risk.links.iter().copied().filter(|link| !self.down.contains(link));
        ensure!(!fails || links.clone().eq(up), "those are not all of its links that were up");
        let was_whole = self.down.is_empty() && self.places().all(|(_, it)| !it.is_activated);
        for link in links {
            let changes = if fails { self.down.insert(link) } else { self.down.remove(&link) };
            ensure!(changes, "link {link} is in that state already");
            self.turns.push((rows[0].time, link, fails));
        }
        self.check_listed_state(rows[0].time)?;
        self.note(rows.len() > 1 && risk.nodes.is_empty(), "a group that fails");
        self.note(risk.label.starts_with("node"), "a node that fails");
        self.note(risk.label.starts_with("region"), "a region that fails");
        self.note(
            !fails && rows.len() < risk.links.len(),
            "a link that another failure holds down",
        );
        let cut = self.live.iter().filter(|(_, places)| !self.is_up(&places[0]));
        let mut rerouted = Vec::new();
        for id in Vec::from_iter(cut.map(|(&id, _)| id)) {
            let mut places = self.release(id);
            let is_usable = |backup: &Held| {
                let mut holders = backup.cells.iter().flat_map(|cell| &self.held[cell]);
                self.is_up(backup) && holders.all(|holder| holder.1)
            };
            if places.get(1).is_some_and(is_usable) {
                let backup = places.remove(1);
                self.insert(id, Held { waits: false, is_activated: backup.waits, ..backup });
                self.due.push_back((id, Fate::Switch));
                continue;
            }
            let may_cut_both = match risk.nodes[..] {
                [node] if risk.label.starts_with("node") && self.has("'node'") => {
                    places[0].row.ends().contains(&node)
                }
                _ => !risk.nodes.is_empty(),
            };
            let is_lost = places.get(1).is_none_or(|backup| may_cut_both && !self.is_up(backup));
            ensure!(is_lost || !was_whole, "{id} does not survive a single failure");
            self.note(places.len() > 1, "a backup lost to a second failure");
            match self.has("restoration") {
                true => rerouted.push((id, Fate::Reroute)),
                false => self.due.push_back((id, Fate::Drop)),
            }
        }
        self.due.extend(rerouted);
        Ok(())
    }

    pub(super) fn restore_or_drop(&mut self, rows: &[Row], made_room: bool) -> Result<(), String> {
        let (row, id) = (&rows[0], rows[0].id.unwrap());
        let due = self.due.pop_front();
        match (&*row.event, due.as_ref().filter(|due| due.0 == id).map(|due| &due.1)) {
            ("restore", Some(Fate::Switch)) => {
                self.holds_just(rows)?;
                self.note(true, "a switch to a backup");
            }
            ("drop", Some(Fate::Drop)) => self.note(true, "a drop"),
            (_, Some(Fate::Reroute)) => {
                // A connection that finds no pair takes one path, which has its own rules.
                if !made_room && (rows.len() > 1 || !self.has("protection")) {
                    self.judge(rows)?;
                }
                for row in rows.iter().filter(|row| row.event == "restore") {
                    self.take(row)?;
                    self.listen(row.id)?;
                    self.note(true, "a restoration");
                }
            }
            _ => return Err(format!("{due:?} is due")),
        }
        self.count(if row.event == "drop" { "dropped" } else { "restored" }, row.weight());
        Ok(())
    }

    /// Under a list of events, a link is down exactly while some failure holds it down.
    pub(super) fn check_listed_state(&self, time: f64) -> Result<(), String> {
        let listed = self.case.failures.as_ref().and_then(|it| it.links_down(time));
        ensure!(listed.as_ref().is_none_or(|it| *it == self.down), "the links {listed:?} are down");
        Ok(())
    }

    /// Simulates each failure. The backups that it calls on must avoid each other, and a group too.
    pub(super) fn try_each_failure(&self) -> Result<(), String> {
        for risk in self.case.all_risks().iter() {
            let links = &risk.links;
            let is_hit = |it: &Held| it.cells.iter().any(|it| links.contains(&it.0.link));
            let mut lit = BTreeSet::new();
            for (id, places) in &self.live {
                let spare = places.get(1).filter(|_| is_hit(&places[0]));
                ensure!(
                    !risk.nodes.is_empty() || !spare.is_some_and(is_hit),
                    "a cut of {links:?} ends {id}"
                );
                let mut cells =
                    spare.iter().filter(|it| !is_hit(it)).flat_map(|backup| &backup.cells);
                ensure!(
                    cells.all(|cell| lit.insert(*cell)),
                    "backups collide if {links:?} are cut"
                );
            }
        }
        Ok(())
    }

    fn is_up(&self, place: &Held) -> bool {
        place.cells.iter().all(|cell| !self.down.contains(&cell.0.link))
    }
}
