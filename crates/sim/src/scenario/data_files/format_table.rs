//! Formats from a table: a row for each, or for each of its bit rates and bands.

use super::listed_formats::{ListedFormats, ListedMode};
use crate::{
    limits::{LARGEST, SMALLEST},
    model::Format,
    network::Layout,
    scenario::traffic_files::RATE_UNITS,
};
use eonsim_input::{Cell, Column, InputError, Source, Table};
use eonsim_spectrum::MAX_SLOTS;
use std::ops::RangeInclusive;

const NAME: &[&str] = &["name", "format", "modulation", "modulation_format", "mode"];
const REACH: &[&str] = &[
    "reach_km",
    "reach",
    "max_reach",
    "maximum_reach",
    "optical_reach",
    "transmission_reach",
    "max_length",
    "maximum_length",
    "max_distance",
    "maximum_distance",
    "distance",
    "length",
    "km",
];
const SNR: &[&str] = &[
    "snr_db",
    "snr",
    "min_snr",
    "minimum_snr",
    "required_snr",
    "snr_threshold",
    "gsnr",
    "min_gsnr",
    "required_gsnr",
    "gsnr_threshold",
];
const BITS: &[&str] = &[
    "bits",
    "spectral_efficiency",
    "se",
    "efficiency",
    "bits_per_symbol",
    "bits/symbol",
    "modulation_level",
];
const PER_SLOT: &[&str] = &["gbps_per_slot", "slot_capacity", "capacity_per_slot", "rate_per_slot"];
const GBPS: &[&str] = &["gbps", "bitrate", "rate", "data_rate", "line_rate", "gb/s", "gbit/s"];
const SLOTS: &[&str] =
    &["slots", "slots_needed", "num_slots", "number_of_slots", "required_slots", "fs", "fsu"];

const LENGTH_UNITS: &[(&str, f64)] =
    &[("km", 1.0), ("m", 1e-3), ("mi", 1.609_344), ("miles", 1.609_344)];
const BITS_UNITS: &[(&str, f64)] =
    &[("b/s/Hz", 1.0), ("bit/s/Hz", 1.0), ("bits/s/Hz", 1.0), ("bps/Hz", 1.0), ("bits", 1.0)];
const DB: &[(&str, f64)] = &[("dB", 1.0)];

/// The columns that give a format's width.
#[derive(Clone, Copy, PartialEq)]
enum WidthColumns {
    Slots,
    Bits,
    GbpsPerSlot,
}

pub(crate) fn read(
    source: &Source,
    layout: &Layout,
    slot_ghz: f64,
    is_snr: bool,
    warnings: &mut Vec<String>,
) -> Result<Vec<Format>, InputError> {
    let table = Table::new(source)?;
    let limit = match is_snr {
        true => Column::required(SNR).units(DB),
        false => Column::required(REACH).units(LENGTH_UNITS),
    };
    // A column with no names matches none, so a header's column that is of no use is reported.
    let none = Column::optional(&[]);
    let widths = [
        (WidthColumns::Slots, Column::required(SLOTS), Column::required(GBPS).units(RATE_UNITS)),
        (WidthColumns::Bits, Column::required(BITS).units(BITS_UNITS), none),
        (WidthColumns::GbpsPerSlot, Column::required(PER_SLOT).units(RATE_UNITS), none),
    ];
    let found = widths.into_iter().find(|&(_, size, rate)| table.has_header(&[limit, size, rate]));
    let (width, size, rate) = found.unwrap_or(widths[1]);
    let crosstalk = Column::optional(&["crosstalk_db", "crosstalk"]).units(DB);
    let (name, band) = (Column::optional(NAME), Column::optional(&["band"]));
    let columns = [name, limit, size, band, rate, if is_snr { none } else { crosstalk }];
    let records = table.records(columns).map_err(|error| {
        let limit = if is_snr { "snr_db" } else { "reach_km" };
        error
            .with_help(format!("give the columns `name,{limit},bits` or `name,{limit},gbps,slots`"))
    })?;
    warnings.extend_from_slice(records.warnings());

    let mut formats = ListedFormats::new(layout);
    for record in records {
        let [name, limit, size, band, rate, crosstalk] = record?;
        let mut mode =
            ListedMode { band: (!band.is_empty()).then(|| band.text()), ..ListedMode::default() };
        if is_snr {
            (mode.km, mode.snr_db) = (LARGEST, Some(within(&limit, "an SNR in dB", -10.0..=60.0)?));
        } else {
            mode.km = within(&limit, "a reach in km", SMALLEST..=LARGEST)?;
        }
        if !crosstalk.is_empty() {
            mode.crosstalk_db = Some(within(&crosstalk, "crosstalk in dB", -100.0..=0.0)?);
        }
        match width {
            WidthColumns::Slots => {
                within(&size, "a number of slots", 1.0..=MAX_SLOTS as f64)?;
                let gbps = within(&rate, "a bit rate in Gb/s", SMALLEST..=LARGEST)?;
                mode.slots = Some((gbps, size.whole()? as usize));
            }
            WidthColumns::Bits => mode.bits = within(&size, "a spectral efficiency", 1e-3..=1e3)?,
            WidthColumns::GbpsPerSlot => {
                mode.bits = within(&size, "a slot's Gb/s", 1e-3..=LARGEST)? / slot_ghz;
            }
        }
        let name = match (name.is_empty(), width) {
            (false, _) => name.text().to_owned(),
            (true, WidthColumns::Slots) => {
                mode.snr_db.map_or(format!("{} km", mode.km), |db| format!("{db} dB"))
            }
            (true, _) => format!("{} bits", mode.bits),
        };
        formats.add(&name, mode);
    }
    formats.finish(source, warnings)
}

fn within(cell: &Cell<'_>, what: &str, range: RangeInclusive<f64>) -> Result<f64, InputError> {
    Some(cell.number()?).filter(|number| range.contains(number)).ok_or_else(|| {
        cell.error(format!("{what} must be from {} to {}", range.start(), range.end()))
    })
}
