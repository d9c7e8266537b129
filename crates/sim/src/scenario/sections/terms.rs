//! The keys of `[physical]` for what a real network adds to a bare line, and for the launch power.

use super::bands;
use crate::{
    model::{
        ChannelShape, Launch, PhysicalConfig,
        qot::{LaunchSearch, MOST_TILT_DB, TerminalNoise, Terms},
    },
    network::Network,
    scenario::syntax::{Field, Section},
};
use eonsim_input::InputError;
use eonsim_physics::from_db;

const MOST_SUB_BANDS: u64 = 64;

/// The terms that a network and a single line have in common. A default is not noted, so that a
/// scenario without them resolves as it always has.
pub(crate) fn of_line(section: &mut Section<'_>) -> Result<Terms, InputError> {
    let mut db = |key| section.get(key).map(|it| it.number(0.0..=100.0)).transpose();
    Ok(Terms {
        terminals: TerminalNoise {
            transceiver: db("transceiver_snr_db")?.map_or(0.0, |db| from_db(-db)),
            per_hz: db("add_drop_osnr_db")?.map_or(0.0, TerminalNoise::per_hz_of),
        },
        roadm_loss_db: db("roadm_loss_db")?.unwrap_or(0.0),
        loss_before_db: db("loss_before_db")?.unwrap_or(0.0),
        loss_after_db: db("loss_after_db")?.unwrap_or(0.0),
        ..Terms::default()
    })
}

pub(super) fn sub_bands(
    section: &mut Section<'_>,
    is_actual: bool,
) -> Result<Option<usize>, InputError> {
    let Some(field) = section.get("sub_bands") else { return Ok(None) };
    match field.whole(1..=MOST_SUB_BANDS)? {
        1 => Ok(None),
        _ if is_actual => Err(field.error(
            "applies only to full loading: actual loading finds the GSNR of each place anyway",
        )),
        count => Ok(Some(count as usize)),
    }
}

pub(super) fn counts_harm(section: &mut Section<'_>, is_actual: bool) -> Result<bool, InputError> {
    let Some(field) = section.get("harm") else { return Ok(false) };
    match field.choice(&[("refuse", false), ("count", true)])?.1 {
        true if !is_actual => Err(field.error(
            "can be \"count\" only with loading = \"actual\": under full loading no lightpath is ever disturbed",
        )),
        counts => Ok(counts),
    }
}

/// Refuses a power for each connection where it cannot be used.
pub(super) fn check_launch_keys(section: &Section<'_>, is_actual: bool) -> Result<(), InputError> {
    match (section.peek("launch_dbm"), section.peek("launch_dbm_per_slot")) {
        (Some(_), Some(field)) => {
            Err(field
                .error("cannot be used together with `physical.launch_dbm`: give one of the two"))
        }
        (Some(field), None) if !is_actual => {
            let help =
                "give `launch_dbm_per_slot`, which may be \"optimal\", or set loading = \"actual\"";
            Err(field
                .error("is for each connection, but full loading needs a power for each slot")
                .with_help(help))
        }
        _ => Ok(()),
    }
}

/// Sets the launch power and the launch tilt of `settings`, whose other values must be final.
pub(super) fn read_launch(
    section: &mut Section<'_>,
    network: &Network,
    shapes: &[ChannelShape],
    settings: &mut PhysicalConfig,
    warnings: &mut Vec<String>,
) -> Result<(), InputError> {
    let mut by_band =
        |field: &Field<'_>, range| bands::by_band(field, &network.layout, range, None, warnings);
    let is_optimal =
        |field: &Field<'_>| field.text().is_ok_and(|it| it.trim().eq_ignore_ascii_case("optimal"));
    let per_connection = section.get("launch_dbm");
    let per_slot = section.get("launch_dbm_per_slot").filter(|field| !is_optimal(field));
    let finds_power = per_connection.is_none() && per_slot.is_none();
    if let Some(field) = &per_connection {
        settings.launch = Launch::PerConnection(by_band(field, -40.0..=20.0)?);
    } else if let Some(field) = &per_slot {
        settings.launch = Launch::PerSlot(by_band(field, -40.0..=20.0)?);
    }

    let mut tilts_db = match section.get("launch_tilt_db") {
        None => vec![0.0],
        Some(field) if !is_optimal(&field) => by_band(&field, -MOST_TILT_DB..=MOST_TILT_DB)?,
        Some(field) if per_connection.is_some() => {
            return Err(field.error("can be \"optimal\" only with a launch power for each slot"));
        }
        Some(_) => {
            let tilts_db = LaunchSearch::new(settings, network, shapes).best_tilts_db(finds_power);
            let named = network.layout.bands.iter().zip(&tilts_db);
            let named =
                toml::Table::from_iter(named.map(|(band, &db)| (band.name.clone(), db.into())));
            match tilts_db[..] {
                [only] => section.note("launch_tilt_db", only),
                _ => section.note("launch_tilt_db", named),
            }
            tilts_db
        }
    };
    if tilts_db.iter().any(|&db| db != 0.0) {
        tilts_db.resize(network.layout.band_count(), tilts_db[0]);
        settings.terms.launch_tilt_db = tilts_db;
    }
    if finds_power {
        let dbm = LaunchSearch::new(settings, network, shapes).best_dbm();
        section.note("launch_dbm_per_slot", dbm);
        settings.launch = Launch::PerSlot(vec![dbm]);
    }
    Ok(())
}
