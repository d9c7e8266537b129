//! An equipment library: its reference channel, its rules for spans, and its lists of types.

use super::{
    amplifier_types::AmplifierTypes,
    json::{self, DB, Entry, HZ, LOSS_DB},
};
use crate::{
    model::qot::equipment::ReferenceComb,
    scenario::syntax::{Field, File},
};
use eonsim_input::{InputError, nearest};
use serde_json::Value;
use std::ops::Range;

const MOST_CHANNELS: usize = 2000;

/// GNPy's equipment library, usually `eqpt_config.json`.
pub(crate) struct Library {
    name: String,
    content: Value,
    pub(super) amplifiers: AmplifierTypes,
    pub(super) rules: SpanRules,
    pub reference: ReferenceComb,
}

/// The library's `Span`: how a design completes a network.
pub(super) struct SpanRules {
    /// Whether amplifiers are set by their output power rather than by their gain.
    pub is_power_mode: bool,
    pub longest_km: f64,
    /// An attenuator brings a span up to this loss.
    pub least_loss_db: f64,
    /// The connectors of a fibre that states none.
    pub connectors_db: [f64; 2],
    /// The allowance for ageing in each span.
    pub ageing_db: f64,
    /// The least and the greatest power offset, and its step.
    pub offsets_db: [f64; 3],
    /// A span of this loss gets the reference power.
    pub usual_loss_db: f64,
    /// The power offset for each further dB of loss.
    pub offset_per_db: f64,
    /// How far an amplifier may go above its highest flat gain.
    pub extended_gain_db: f64,
    /// A hybrid Raman amplifier needs a fibre with less attenuation than this.
    pub raman_loss_db_km: f64,
}

impl Library {
    /// The library that a scenario's key names.
    pub fn named_by(field: &Field<'_>) -> Result<Self, InputError> {
        let name = field.text()?;
        let fault = |error: InputError| field.error(format!("names {name:?}: {}", error.cause()));
        Self::read(&field.item.place.base().open(name).map_err(fault)?)
    }

    pub fn read(file: &File) -> Result<Self, InputError> {
        let content = json::parse(&file.source, "gnpy-eqpt-config:equipment")?;
        let name = file.source.name().to_owned();
        let top = Entry::new(&content, &name);
        let references = top.items("SI");
        let is_default = |it: &&Entry<'_>| it.text("type_variety").is_none_or(|it| it == "default");
        let Some(reference) = references.iter().find(is_default).or(references.first()) else {
            return Err(top.error("this is not an equipment library: it has no `SI`").with_help(
                "GNPy's library is usually called eqpt_config.json, and has `Edfa`, `Fiber`, `Span`, `Roadm` and `SI`",
            ));
        };
        let span = top.items("Span").into_iter().next().unwrap_or_else(|| top.child("Span"));
        let (reference, rules) = (reference_comb(reference)?, span_rules(&span)?);
        let amplifiers = AmplifierTypes::read(&top, &file.base);
        Ok(Self { name, content, amplifiers, rules, reference })
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    pub(super) fn list(&self, kind: &str) -> Vec<Entry<'_>> {
        Entry::new(&self.content, &self.name).items(kind)
    }

    /// The entry under `kind`, such as `Fiber`, for the type that `element` names.
    pub(super) fn type_of(&self, kind: &str, element: &Entry<'_>) -> Result<Entry<'_>, InputError> {
        let (name, mut types) =
            (element.text("type_variety").unwrap_or("default"), self.list(kind));
        let names =
            Vec::from_iter(types.iter().map(|it| it.text("type_variety").unwrap_or("default")));
        match names.iter().position(|known| *known == name) {
            Some(at) => Ok(types.swap_remove(at)),
            None => Err(self.unknown_type(element, kind, name, &names)),
        }
    }

    pub(super) fn unknown_type(
        &self,
        element: &Entry<'_>,
        kind: &str,
        name: &str,
        known: &[&str],
    ) -> InputError {
        let error = element.error(format!("{} has no `{kind}` of the type {name:?}", self.name));
        error.with_help(match nearest(name, known) {
            Some(near) => format!("did you mean {near:?}?"),
            None => "give the library with which the network was designed".to_owned(),
        })
    }

    /// The spectrum of those reference channels that some amplifier of the library passes.
    pub fn spectrum_hz(&self) -> Range<f64> {
        let slots = || self.reference.centres_hz().map(|hz| self.reference.slot_hz(hz));
        let join = |low: Range<f64>, high: Range<f64>| low.start..high.end;
        let passed = slots().filter(|slot| self.amplifiers.some_passes(slot)).reduce(join);
        passed.or_else(|| slots().reduce(join)).expect("a comb has a channel")
    }
}

fn reference_comb(entry: &Entry<'_>) -> Result<ReferenceComb, InputError> {
    let first_hz = entry.number("f_min", HZ)?.unwrap_or(191.35e12);
    let last_hz = entry.number("f_max", first_hz..=*HZ.end())?.unwrap_or(196.1e12);
    let spacing_hz = entry.number("spacing", 1e9..=1e13)?.unwrap_or(50e9);
    let symbol_hz = entry.number("baud_rate", 1e8..=1e13)?.unwrap_or(32e9);
    let channels = ((last_hz - first_hz) / spacing_hz + 1e-9) as usize + 1;
    if symbol_hz > spacing_hz {
        return Err(entry.error("`baud_rate` is above `spacing`, so the channels overlap"));
    } else if channels > MOST_CHANNELS {
        let cause = format!("this makes {channels} channels, and the limit is {MOST_CHANNELS}");
        return Err(entry.error(cause));
    }
    Ok(ReferenceComb {
        first_hz,
        channels,
        spacing_hz,
        symbol_hz,
        power_dbm: entry.number("power_dbm", -40.0..=30.0)?.unwrap_or(0.0),
        transmitter_dbm: entry.number("tx_power_dbm", -60.0..=30.0)?,
        transmitter_osnr_db: entry.number("tx_osnr", DB)?.unwrap_or(45.0),
    })
}

fn span_rules(entry: &Entry<'_>) -> Result<SpanRules, InputError> {
    let or = |key, default| Ok::<_, InputError>(entry.number(key, LOSS_DB)?.unwrap_or(default));
    let offsets = match entry.get("delta_power_range_dict_db") {
        Some(range) => {
            let each = ["min_value", "max_value", "step"].map(|key| range.required(key, DB));
            each.into_iter().collect::<Result<_, _>>()?
        }
        None => entry.numbers("delta_power_range_db", DB)?,
    };
    let offsets_db = match offsets[..] {
        [] => [0.0; 3],
        [least, most, step] if least <= most => [least, most, step],
        _ => return Err(entry.error("`delta_power_range_db` must be [least, greatest, step]")),
    };
    let longest_km = entry.km("max_length")?.unwrap_or(150.0);
    if longest_km < 1.0 {
        return Err(entry.error("`max_length` must be 1 km or more"));
    }
    Ok(SpanRules {
        is_power_mode: entry.flag("power_mode").unwrap_or(true),
        longest_km,
        least_loss_db: or("padding", 10.0)?,
        connectors_db: [or("con_in", 0.0)?, or("con_out", 0.0)?],
        ageing_db: or("EOL", 0.0)?,
        offsets_db,
        usual_loss_db: or("span_loss_ref", 20.0)?,
        offset_per_db: or("power_slope", 0.3)?,
        extended_gain_db: or("target_extended_gain", 2.5)?,
        raman_loss_db_km: or("max_fiber_lineic_loss_for_raman", 0.25)?,
    })
}
