//! `[modulation]`.

use super::bands;
use crate::{
    limits::{self, LARGEST, SMALLEST},
    model::{Format, Modulation},
    network::Layout,
    scenario::{
        data_files::format_file,
        syntax::{Field, Kind, Place, Section},
    },
    traffic::{Demand, Unit},
};
use eonsim_input::InputError;
use eonsim_spectrum::MAX_SLOTS;

const EXAMPLE: &str = "formats = [{ name = \"QPSK\", reach_km = 2500, bits = 2 }]";

/// An error points at `demand_place` if the demand's unit does not suit the model.
pub(crate) fn read(
    section: &mut Section<'_>,
    demand: &Demand,
    layout: &Layout,
    slot_ghz: f64,
    demand_place: &Place,
    warnings: &mut Vec<String>,
) -> Result<Modulation, InputError> {
    let unit = demand.unit;
    let is_chosen = section.get("model").is_some();
    let (model, ()) = section
        .choice("model", &[("none", ()), ("logarithmic", ()), ("table", ()), ("snr", ())])?;
    if !is_chosen {
        section.forbid(&["formats"], "needs `model = \"table\"` as well")?;
    }
    let is_snr = model == "snr";
    if !is_snr {
        section.forbid(&["margin_db"], "applies only to the model \"snr\"")?;
    }
    match (model, unit) {
        ("none", Unit::Slots) => return Ok(Modulation::None),
        ("logarithmic", Unit::Slots) => return Ok(Modulation::Logarithmic),
        ("table" | "snr", _) => {}
        _ => {
            return Err(demand_place
                .error("demands in `gbps` need a modulation table to turn them into slots")
                .with_help("set `model = \"table\"` and `formats` under [modulation], or add include = [\"four-formats\"]"));
        }
    }
    let list = section.require("formats", EXAMPLE)?;
    let mut formats = if let Kind::Text(_) = list.item.kind {
        format_file::read(&list, layout, slot_ghz, is_snr, warnings)?
    } else {
        let each = list
            .list(limits::FORMATS)?
            .into_iter()
            .map(|field| format(&field, layout, (is_snr, slot_ghz), warnings));
        each.collect::<Result<Vec<_>, _>>()?
    };
    if unit == Unit::Slots && formats.iter().any(|format| !format.gbaud.is_empty()) {
        return Err(list.error("lists `gbaud` for each bit rate, so demands must be in `gbps`"));
    }
    for format in formats.iter_mut().filter(|format| !format.slots.is_empty()) {
        if unit == Unit::Slots {
            return Err(list.error("lists slots for each bit rate, so demands must be in `gbps`"));
        }
        let (gbps, slots) =
            format.slots.iter().fold((0.0, 0), |sum, it| (sum.0 + it.0, sum.1 + it.1));
        format.bits = gbps / slots as f64 / slot_ghz;
    }
    if unit == Unit::Gbps {
        let rates = Modulation::Rates { formats, slot_ghz };
        let has_format =
            |&&size: &&f64| rates.formats().iter().any(|it| rates.slots_in(it, size).is_some());
        if let Some(size) = demand.sizes.iter().find(|size| !has_format(size)) {
            let help = "add it to a format's `slots`, or ask only for the listed rates, as in gbps = [100, 400]";
            return Err(demand_place
                .error(format!("no format lists its slots for {size} Gb/s"))
                .with_help(help));
        }
        return Ok(rates);
    }
    warnings.push(demand_place.warning("demands in `slots` take just those slots, so the modulation table only limits their reach; use `gbps` for widths that follow the format"));
    Ok(Modulation::Reach { formats })
}

fn format(
    field: &Field<'_>,
    layout: &Layout,
    (is_snr, slot_ghz): (bool, f64),
    warnings: &mut Vec<String>,
) -> Result<Format, InputError> {
    let mut keys =
        field.section(&["name", "reach_km", "bits", "slots", "gbaud", "snr_db", "crosstalk_db"])?;
    let name = keys.get("name").map(|name| name.text()).transpose()?;
    let (reach_km, snr_db) = if is_snr {
        let example = "formats = [{ name = \"QPSK\", bits = 2, snr_db = 6.72 }], or include = [\"snr-formats\"]";
        let snr_db = keys.require("snr_db", example)?.number(-10.0..=60.0)?;
        keys.forbid(
            &["reach_km", "crosstalk_db"],
            "does not apply to the model \"snr\", where `snr_db` decides",
        )?;
        (vec![LARGEST], Some(snr_db))
    } else {
        keys.forbid(&["snr_db", "gbaud"], "needs `model = \"snr\"` under [modulation]")?;
        let reach = keys.require("reach_km", EXAMPLE)?;
        (bands::by_band(&reach, layout, SMALLEST..=LARGEST, Some(0.0), warnings)?, None)
    };
    let crosstalk_db = keys.get("crosstalk_db").map(|db| db.number(-100.0..=0.0)).transpose()?;
    let (bits, slots) = match keys.get("slots") {
        Some(slots) => {
            keys.forbid(
                &["bits"],
                "cannot be used together with `slots`: give exactly one of the two",
            )?;
            (0.0, listed_slots(&slots)?)
        }
        None => (keys.require("bits", EXAMPLE)?.number(1e-3..=1e3)?, Vec::new()),
    };
    let default_name = || {
        if slots.is_empty() {
            format!("{bits} bits")
        } else {
            snr_db.map_or(format!("{} km", reach_km[0]), |db| format!("{db} dB"))
        }
    };
    let mut format = Format {
        name: name.map_or_else(default_name, str::to_owned),
        reach_km,
        bits,
        slots,
        gbaud: Vec::new(),
        snr_db,
        crosstalk_db,
    };
    if let Some(field) = keys.get("gbaud") {
        format.gbaud = symbol_rates(&field, &format, slot_ghz)?;
    }
    Ok(format)
}

fn symbol_rates(
    field: &Field<'_>,
    format: &Format,
    slot_ghz: f64,
) -> Result<Vec<(f64, f64)>, InputError> {
    let fault =
        || field.error("must give the symbol rate of each bit rate, as in { 100 = 32, 400 = 64 }");
    let (rates, mut listed) = (Modulation::Rates { formats: Vec::new(), slot_ghz }, Vec::new());
    for (rate, entry) in field.entries().filter(|entries| !entries.is_empty()).ok_or_else(fault)? {
        let gbps = rate
            .parse()
            .ok()
            .filter(|rate| (SMALLEST..=LARGEST).contains(rate) && !entry.is_table());
        let (gbps, gbaud) = (gbps.ok_or_else(fault)?, entry.number(0.1..=1e6)?);
        let Some(slots) = rates.slots_in(format, gbps) else {
            return Err(entry.error("is for a bit rate that the format's `slots` do not list"));
        };
        if gbaud > slots as f64 * slot_ghz * (1.0 + 1e-12) {
            return Err(entry.error(format!("is wider than its {slots} slots of {slot_ghz} GHz")));
        } else if listed.iter().any(|it: &(f64, f64)| it.0 == gbps) {
            return Err(field.error(format!("has {gbps} twice")));
        }
        listed.push((gbps, gbaud));
    }
    listed.sort_by(|a, b| a.0.total_cmp(&b.0));
    Ok(listed)
}

fn listed_slots(field: &Field<'_>) -> Result<Vec<(f64, usize)>, InputError> {
    let fault =
        || field.error("must give the slots of each bit rate, as in { 100 = 3, \"12.5\" = 1 }");
    let mut listed = Vec::new();
    for (rate, slots) in field.entries().filter(|entries| !entries.is_empty()).ok_or_else(fault)? {
        let rate = rate
            .parse()
            .ok()
            .filter(|rate| (SMALLEST..=LARGEST).contains(rate) && !slots.is_table());
        listed.push((rate.ok_or_else(fault)?, slots.whole(1..=MAX_SLOTS as u64)? as usize));
    }
    listed.sort_by(|a: &(f64, usize), b| a.0.total_cmp(&b.0));
    match listed.windows(2).find(|pair| pair[0].0 == pair[1].0) {
        Some(pair) => Err(field.error(format!("has {} twice", pair[0].0))),
        None => Ok(listed),
    }
}
