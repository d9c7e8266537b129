//! An exact policy takes the best of all places, and blocks only if there is none.

use super::{
    Audit,
    row::{Row, lanes},
};
use crate::best::{self, Cell, Place};

impl Audit<'_> {
    /// `rows` are those of the places taken, or one with no place.
    pub(super) fn judge(&mut self, rows: &[Row]) -> Result<(), String> {
        let (case, row) = (self.case, &rows[0]);
        if let ([working, backup], true) = (rows, self.has("'shared'")) {
            self.judge_shared(working, backup)?;
        }
        let is_refusal = row.km.is_none() && self.has("'shared'");
        if self.is_heuristic() || self.has("exclusion") || is_refusal {
            return Ok(());
        }
        let places = self.free_places(row);
        if self.has("dedicated") {
            let cost = |row: &Row| Some(row.km? * row.slots? as f64);
            let taken = rows.get(1).and_then(|backup| Some(cost(row)? + cost(backup)?));
            let least = best::pair(&places, |one, other| self.are_apart(row, one, other));
            ensure!(taken == least, "the cheapest pair costs {least:?}");
            self.note(taken.is_some(), "an exact pair");
            self.note(taken.is_some() && self.has("'node'"), "a pair that shares no node");
            return Ok(());
        }
        ensure!(places.is_empty() == row.km.is_none(), "there are {} places", places.len());
        let cost = |hops: usize, km: f64| if self.has("hops") { hops as u64 } else { km as u64 };
        let least = places.iter().map(|it| (cost(it.links.len(), it.km), it.lowest)).min();
        let Some((least, lowest)) = least.filter(|_| !self.has("priced")) else { return Ok(()) };
        ensure!(cost(row.links().len(), row.km.unwrap()) == least, "the best path costs {least}");
        let (band, cores) = lanes(row);
        let taken = [band, if case.core_change { 0 } else { cores[0] }, row.first_slot.unwrap()];
        ensure!(self.has("fit") || taken == lowest, "the first fit is {lowest:?}");
        let window = [band, taken[2], row.slots.unwrap() - case.guard];
        let snr = |it: &Place| Some(case.optics.as_ref()?.full_snr_db(&it.links, cores[0], window));
        let need = |first| case.need(row.size.unwrap(), [band, cores[0], first], &row.links());
        self.note(need(0) != need(taken[2]), "a format that depends on the sub-band");
        let is_quieter =
            |it: &Place| Some(it.km) > row.km && snr(it) > row.snr_db.map(|db| db + 0.01);
        self.note(true, "an exact choice");
        self.note(places.iter().any(is_quieter), "a noisier shortest path");
        Ok(())
    }

    /// The shortest backup in reserved slots alone, or failing that in free and reserved ones.
    fn judge_shared(&mut self, working: &Row, backup: &Row) -> Result<(), String> {
        let shortest = |may_be_free: bool| {
            let is_usable = |cell: &Cell| {
                let is_reserved = self.held.get(cell).is_some_and(|ids| !ids.is_empty());
                self.may_share(cell, working) && (is_reserved || may_be_free)
            };
            let places = self.places_for(working, is_usable);
            let apart =
                places.iter().filter(|it| self.are_apart(working, &working.links(), &it.links));
            apart.map(|it| it.km).reduce(f64::min)
        };
        let (reserved, any) = (shortest(false), shortest(true));
        ensure!(backup.km == reserved.or(any), "the best backups have {reserved:?} and {any:?} km");
        self.note(reserved > any, "a longer backup that takes no new slot");
        Ok(())
    }

    pub(super) fn is_heuristic(&self) -> bool {
        self.has("ksp") || self.case.has_actual_loading()
    }

    /// The places in usable cells that the class of `row` allows.
    pub(super) fn places_for(&self, row: &Row, is_usable: impl Fn(&Cell) -> bool) -> Vec<Place> {
        let mut places = best::places(self.case, row.ends(), row.size.unwrap(), is_usable);
        places.retain(|place| self.case.class(row).max_km.is_none_or(|most| place.km <= most));
        places
    }

    pub(super) fn free_places(&self, row: &Row) -> Vec<Place> {
        self.places_for(row, |cell| {
            self.held.get(cell).is_none_or(Vec::is_empty) && !self.down.contains(&cell.0.link)
        })
    }
}
