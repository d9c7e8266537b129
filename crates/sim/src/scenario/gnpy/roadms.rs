//! A ROADM, from its own `params` and from its type in the library.

use super::{
    json::{DB, Entry, HZ, LOSS_DB},
    library::Library,
};
use crate::model::qot::{
    TerminalNoise,
    equipment::{Passage, PassageBand, PassageKind, ReferenceComb, Roadm},
};
use eonsim_input::InputError;
use eonsim_physics::to_db;

const KINDS: [(&str, PassageKind); 3] = [
    ("roadm-add-path", PassageKind::Add),
    ("roadm-express-path", PassageKind::Express),
    ("roadm-drop-path", PassageKind::Drop),
];
/// The keys of a target power: per channel, per GHz of symbol rate, and per GHz of spectrum.
const TARGETS: [&str; 3] =
    ["target_pch_out_db", "target_psd_out_mWperGHz", "target_out_mWperSlotWidth"];
/// The same for single lines.
const TARGETS_BY_LINE: [&str; 3] =
    ["per_degree_pch_out_db", "per_degree_psd_out_mWperGHz", "per_degree_psd_out_mWperSlotWidth"];

/// A ROADM as the files describe it.
pub(super) struct StatedRoadm<'a> {
    own: Entry<'a>,
    kind: Entry<'a>,
}

impl<'a> StatedRoadm<'a> {
    pub fn new(library: &'a Library, element: &Entry<'a>) -> Result<Self, InputError> {
        Ok(Self { own: element.child("params"), kind: library.type_of("Roadm", element)? })
    }

    fn either(&self, key: &str) -> &Entry<'a> {
        if self.own.get(key).is_some() { &self.own } else { &self.kind }
    }

    /// The types of amplifier that a design may use, from the list `key` of the restrictions.
    pub fn allowed(&self, key: &str) -> Vec<&'a str> {
        let own = self.own.child("restrictions");
        if own.get(key).is_some() { own } else { self.kind.child("restrictions") }.texts(key)
    }

    /// The power of a reference channel that leaves towards the element `to`.
    pub fn target_dbm(&self, to: &str, reference: &ReferenceComb) -> Result<f64, InputError> {
        let listed = self.own.items("per_degree_power_targets");
        let listed = listed.iter().find(|it| it.text("degree_uid") == Some(to));
        let of_line =
            TARGETS_BY_LINE.map(|key| self.own.child(key).get(to).or_else(|| listed?.get(key)));
        let [own, of_type] = [&self.own, &self.kind].map(|it| TARGETS.map(|key| it.get(key)));
        let all = [of_line, own, of_type].into_iter().flat_map(|it| it.into_iter().enumerate());
        let per_ghz = |entry: Entry<'_>, hz: f64| Ok(to_db(entry.within(1e-12..=1e3)? * hz / 1e9));
        match all.filter_map(|(unit, entry)| Some((unit, entry?))).next() {
            Some((0, entry)) => entry.within(-60.0..=30.0),
            Some((1, entry)) => per_ghz(entry, reference.symbol_hz),
            Some((_, entry)) => per_ghz(entry, reference.spacing_hz),
            None => {
                Err(self.kind.error(format!("it has no target power, such as `{}`", TARGETS[0])))
            }
        }
    }

    pub fn roadm(&self) -> Result<Roadm, InputError> {
        const ID: &str = "roadm-path-impairments-id";
        let listed = self.either("roadm-path-impairments").items("roadm-path-impairments");
        let mut passages = Vec::new();
        for special in self.own.items("per_degree_impairments") {
            let id = special.required("impairment_id", 0.0..=1e9)?;
            let named = listed.iter().find(|it| it.required(ID, id..=id).is_ok());
            let fault = || special.error(format!("the ROADM's type has no `{ID}` {id}"));
            let between =
                ["from_degree", "to_degree"].map(|key| special.text(key).unwrap_or_default());
            let between = Some(between.map(str::to_owned));
            passages.push(Passage { between, ..passage(named.ok_or_else(fault)?)? });
        }
        for entry in &listed {
            passages.push(passage(entry)?);
        }
        // This OSNR is that of an add stage and a drop stage together.
        let osnr_db = self.either("add_drop_osnr").number("add_drop_osnr", DB)?.unwrap_or(100.0);
        passages.extend(KINDS.map(|(_, kind)| {
            let half = TerminalNoise::per_hz_of(osnr_db) / 2.0;
            let noise_per_hz = if kind == PassageKind::Express { 0.0 } else { half };
            let bands = vec![PassageBand { hz: HZ, loss_db: 0.0, noise_per_hz }];
            Passage { kind, between: None, bands }
        }));
        Ok(Roadm { passages })
    }
}

fn passage(entry: &Entry<'_>) -> Result<Passage, InputError> {
    let Some(&(key, kind)) = KINDS.iter().find(|(key, _)| !entry.items(key).is_empty()) else {
        return Err(entry.error("it describes no add, express or drop path"));
    };
    let band = |band: &Entry<'_>| {
        let range = band.child("frequency-range");
        let low_hz = range.number("lower-frequency", HZ)?.unwrap_or(*HZ.start());
        Ok(PassageBand {
            hz: low_hz..=range.number("upper-frequency", HZ)?.unwrap_or(*HZ.end()),
            loss_db: band.number("roadm-maxloss", LOSS_DB)?.unwrap_or(0.0),
            noise_per_hz: band.number("roadm-osnr", DB)?.map_or(0.0, TerminalNoise::per_hz_of),
        })
    };
    let bands = entry.items(key).iter().map(band).collect::<Result<_, InputError>>()?;
    Ok(Passage { kind, between: None, bands })
}
