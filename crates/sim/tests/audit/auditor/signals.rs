//! Under actual loading, works out every live connection's noise from nothing.

use super::{Audit, Row, row::is_close};
use crate::{
    best::Hop,
    case::{FORMATS, THRESHOLDS_DB},
};
use std::collections::BTreeMap;

impl Audit<'_> {
    /// `new` is the id whose last place has just been lit, if its SNR can be known.
    pub(super) fn listen(&mut self, new: Option<u64>) -> Result<(), String> {
        let case = self.case;
        let Some(optics) = case.optics.as_ref().filter(|optics| optics.is_actual) else {
            return Ok(());
        };
        // The window of each connection on each of its fibres and cores.
        let mut lit = BTreeMap::<(Hop, usize), Vec<_>>::new();
        for (key, place) in self.places() {
            for on_hop in place.cells.chunk_by(|a, b| a.0 == b.0) {
                let (hop, [band, core, first]) = on_hop[0];
                lit.entry((hop, core))
                    .or_default()
                    .push((key, [band, first, on_hop.len() - case.guard]));
            }
        }
        let mut noise = BTreeMap::<_, f64>::new();
        for (&(hop, core), signals) in &lit {
            let (km, windows): (_, Vec<_>) =
                (case.links[hop.link].km, signals.iter().map(|it| it.1).collect());
            let beside = [core.wrapping_sub(1), core + 1]
                .into_iter()
                .flat_map(|core| lit.get(&(hop, core)))
                .flatten();
            for &(key, own @ [band, first, width]) in signals {
                let at = |slot| {
                    beside
                        .clone()
                        .filter(|(_, it)| it[0] == band && (it[1]..it[1] + it[2]).contains(&slot))
                        .count()
                };
                let crosstalk = optics.crosstalk(km, (first..first + width).map(at).max().unwrap());
                *noise.entry(key).or_default() += optics.noise(km, own, &windows) + crosstalk;
            }
        }
        for ((id, index), share) in noise {
            let places = self.live.get_mut(&id).unwrap();
            let is_new = new == Some(id) && index + 1 == places.len();
            let place = &mut places[index];
            let format = FORMATS.iter().position(|format| format.0 == place.row.format).unwrap();
            let share = share + optics.terms.terminal_noise(place.row.slots.unwrap() - case.guard);
            let (snr_db, least) = (-10.0 * share.log10(), THRESHOLDS_DB[format]);
            // One that leaves takes its Raman gain with it, which no rule can prevent. Even so, no
            // new one may make that worse.
            let before = std::mem::replace(&mut place.snr_db, snr_db);
            let is_excused = optics.terms.counts_harm
                || optics.has_raman && (new.is_none() || snr_db >= before - 1e-6);
            ensure!(snr_db >= least - 1e-6 || is_excused, "{id} has {snr_db} dB and needs {least}");
            if is_new {
                ensure!(snr_db >= least + optics.margin_db - 1e-6, "{snr_db} dB lacks the margin");
                ensure!(is_close(place.row.snr_db, snr_db), "it has {snr_db} dB");
            }
            self.note(snr_db < least + 0.1, "a tight signal");
        }
        Ok(())
    }

    /// Counts the connections that are below their thresholds for the first time, after `accepted`.
    pub(super) fn count_disrupted(&mut self, accepted: &Row) {
        if !self.case.optics.as_ref().is_some_and(|optics| optics.terms.counts_harm) {
            return;
        }
        let least = |name: &str| THRESHOLDS_DB[FORMATS.iter().position(|it| it.0 == name).unwrap()];
        let below = self.places().filter(|(_, place)| place.snr_db < least(&place.row.format));
        let (below, known) = (Vec::from_iter(below.map(|((id, _), _)| id)), self.disrupted.len());
        self.disrupted.extend(below);
        self.count("disrupted", accepted.weight() * (self.disrupted.len() - known) as f64);
        self.note(self.disrupted.len() > known, "a disruption");
    }
}
