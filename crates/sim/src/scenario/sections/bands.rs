//! `network.bands` and `network.cores`, and the keys that take a value for each band.

use crate::{
    limits,
    network::{BandConfig, BandPlan, Layout, SpectrumConfig},
    scenario::syntax::{Field, Section},
};
use eonsim_input::InputError;
use eonsim_spectrum::MAX_SLOTS;
use std::ops::RangeInclusive;

pub(crate) fn read(section: &mut Section<'_>) -> Result<SpectrumConfig, InputError> {
    let count = |field: Option<Field<'_>>, most| {
        field.map(|field| field.whole(1..=most).map(|count| count as usize)).transpose()
    };
    let mut spectrum_config = SpectrumConfig {
        slots: count(section.get("slots"), MAX_SLOTS as u64)?,
        bands: Vec::new(),
        cores: count(section.get("cores"), limits::CORES)?,
        core_change: section.flag_or("core_change", false)?,
    };
    let Some(list) = section.get("bands") else { return Ok(spectrum_config) };
    section
        .forbid(&["slots"], "cannot be used together with `network.bands`, which have their own")?;
    let example = "bands = [{ name = \"C\", slots = 320 }, { name = \"L\", slots = 480 }]";
    for field in list.list(limits::BANDS)? {
        let (given, slots, from_thz) = if field.is_table() {
            let mut band = field.section(&["name", "slots", "from_thz"])?;
            let name = band.require("name", example)?;
            let slots = count(band.get("slots"), MAX_SLOTS as u64)?;
            (name, slots, band.get("from_thz").map(|it| it.number(100.0..=400.0)).transpose()?)
        } else {
            (field, None, None)
        };
        let name = given.text()?.trim().to_owned();
        if name.is_empty()
            || spectrum_config
                .bands
                .iter()
                .any(|other| other.name.to_lowercase() == name.to_lowercase())
        {
            return Err(
                given.error("must not be empty, and must differ from the names of the other bands")
            );
        }
        spectrum_config.bands.push(BandConfig { name, slots, from_thz });
    }
    Ok(spectrum_config)
}

/// One number for all bands, or a table with one for each. A band that it leaves out gets `absent`,
/// if that is allowed. It may name bands that are not in use, as an include for several plans does.
pub(crate) fn by_band(
    field: &Field<'_>,
    layout: &Layout,
    range: RangeInclusive<f64>,
    absent: Option<f64>,
    warnings: &mut Vec<String>,
) -> Result<Vec<f64>, InputError> {
    let Some(entries) = field.entries() else { return Ok(vec![field.number(range)?]) };
    let names: Vec<_> = layout.bands.iter().map(|band| band.name.to_lowercase()).collect();
    let is_known = |key: &str| names.iter().any(|name| name == key);
    if !entries.iter().any(|(key, _)| is_known(key)) {
        let help = "name the bands of `network.bands`, or give one number for all";
        return Err(field.error("names none of the network's bands").with_help(help));
    }
    let value = |(band, name): (&BandPlan, &String)| {
        if let Some((_, value)) = entries.iter().find(|(key, _)| key == name) {
            return value.number(range.clone());
        }
        let absent =
            absent.ok_or_else(|| field.error(format!("has no value for band {:?}", band.name)))?;
        if let Some((key, _)) = entries.iter().find(|(key, _)| !is_known(key)) {
            warnings.push(field.item.place.warning(&format!(
                "there is no band {key:?}, and band {:?} has no value here, so the format is not used in it",
                band.name
            )));
        }
        Ok(absent)
    };
    let mut values: Vec<_> =
        layout.bands.iter().zip(&names).map(value).collect::<Result<_, _>>()?;
    if values.iter().all(|&value| value == values[0]) {
        values.truncate(1);
    }
    Ok(values)
}
