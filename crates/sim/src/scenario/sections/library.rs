//! `physical.equipment`: the noise of a network from a GNPy library.

use super::network;
use crate::{
    model::{Launch, PhysicalConfig, qot::equipment::Equipment},
    network::Network,
    scenario::{
        gnpy::{Library, NetworkFile},
        syntax::{Section, keys},
    },
};
use eonsim_input::{InputError, Source};
use eonsim_physics::to_db;
use eonsim_routing::Interval;
use std::ops::Range;

/// The keys whose values the library replaces. An include may set them, so they are not refused.
const REPLACED: [&str; 4] = ["span_km", "dispersion_ps_nm_km", "gamma_w_km", "noise_figure_db"];
/// The keys whose terms the library has already.
const INCLUDED: [&str; 5] =
    ["roadm_loss_db", "add_drop_osnr_db", "loss_before_db", "loss_after_db", "launch_tilt_db"];

/// A library, and the network file whose elements refer to it.
pub(crate) struct LibraryFiles {
    pub library: Library,
    network: Option<Source>,
}

/// Opens the library, if the scenario names one. The reading of the network depends on it.
pub(crate) fn open(
    root: &Section<'_>,
    network_keys: &Section<'_>,
) -> Result<Option<LibraryFiles>, InputError> {
    let physical = root.peek("physical").map(|it| it.section(keys::PHYSICAL)).transpose()?;
    let Some(field) = physical.and_then(|section| section.peek("equipment")) else {
        return Ok(None);
    };
    let network = network_keys.peek("topology").and_then(|field| network::source(&field));
    Ok(Some(LibraryFiles { library: Library::named_by(&field)?, network }))
}

impl LibraryFiles {
    /// The slots that the reference comb takes.
    pub fn slots(&self, slot_ghz: f64) -> usize {
        let spectrum_hz = self.library.spectrum_hz();
        let slots = (spectrum_hz.end - spectrum_hz.start) / (slot_ghz * 1e9) + 1e-6;
        (slots as usize).clamp(1, eonsim_spectrum::MAX_SLOTS)
    }

    /// Sets the links, the launch power and the terminals of `settings`. It also reserves the slots
    /// that a link's amplifiers do not pass.
    pub fn install(
        self,
        section: &mut Section<'_>,
        (network, bands_thz): (&mut Network, &[Range<f64>]),
        settings: &mut PhysicalConfig,
        warnings: &mut Vec<String>,
    ) -> Result<(), InputError> {
        let Self { mut library, network: source } = self;
        let place = section.get("equipment").map_or(section.place, |field| &field.item.place);
        check_keys(section, settings, warnings)?;
        let slot_hz = settings.slot_ghz * 1e9;
        let slots_db = to_db(library.reference.spacing_hz / slot_hz);
        let mut stated = |key| section.get(key).map(|it| it.number(-40.0..=20.0)).transpose();
        let (per_connection, per_slot) = (stated("launch_dbm")?, stated("launch_dbm_per_slot")?);
        let power_dbm = per_connection.or(per_slot.map(|dbm| dbm + slots_db));
        library.reference.power_dbm = power_dbm.unwrap_or(library.reference.power_dbm);
        settings.launch = match per_connection {
            Some(dbm) => Launch::PerConnection(vec![dbm]),
            None => Launch::PerSlot(vec![library.reference.power_dbm - slots_db]),
        };
        let wide_thz: f64 = bands_thz.iter().map(|band| band.end - band.start).sum();
        if wide_thz * 1e12 > 2000.0 * library.reference.spacing_hz {
            return Err(place.error("the bands hold more than 2000 reference channels"));
        }

        let graph = network.graph();
        let file = NetworkFile {
            topology: network.topology(),
            source: source.as_ref(),
            km: (0..graph.edges()).map(|edge| graph.length(edge).km()).collect(),
            loss_db_km: settings.fibre_keys[0],
        };
        let equipment = library.equip(&file, warnings)?;
        let bands_hz = Vec::from_iter(bands_thz.iter().map(|it| it.start * 1e12..it.end * 1e12));
        let summary = equipment.summary(&bands_hz, slot_hz);
        let name = |edge: usize| {
            let line = &equipment.lines[edge];
            let [from, to] =
                [line.source, line.target].map(|it| network.topology().nodes()[it].name());
            format!("from {from:?} to {to:?}")
        };
        let is_sound = |link: &crate::model::qot::EquippedLink| {
            let is_dark = link.passband.iter().all(|slots| slots[0] == slots[1]);
            link.noise_gain.as_ref().map_or(is_dark, |it| it.is_finite())
                && link.fibres.iter().all(|it| it.1.is_finite())
        };
        if let Some(edge) = summary.links.iter().position(|link| !is_sound(link)) {
            return Err(place.error(format!("the noise of the link {} cannot be computed", name(edge))).with_help(
                "check its losses and gains, and that its amplifiers pass a whole reference channel of the bands",
            ));
        }
        let shortfalls = summary.shortfalls_db.iter().enumerate().filter(|it| *it.1 > 0.1);
        if let Some((edge, db)) = shortfalls.max_by(|a, b| a.1.total_cmp(b.1)) {
            warnings.push(place.warning(&format!(
                "some channels reach a ROADM too weak for its target power, by up to {db:.1} dB on the \
                 link {}. All lightpaths on such a link get the noise of the weakest",
                name(edge)
            )));
        }
        warnings.extend(summary.stages_differ.then(|| {
            place.warning("the add and drop stages differ in their OSNR, and every lightpath gets that of the worst")
        }));
        settings.terms.terminals.per_hz = summary.terminal_per_hz;
        (settings.terms.equipped, settings.noise_figure_db) = (summary.links, vec![0.0]);

        let all = network.capacity();
        reserve_outside_bands(network, &equipment, &bands_hz, slot_hz);
        match all - network.capacity() {
            0 => {}
            lost if lost == all => {
                return Err(place.error("the amplifiers pass none of the scenario's slots").with_help(
                    "give each of `network.bands` a `from_thz` within the amplifiers' bands",
                ));
            }
            lost => warnings.push(place.warning(&format!(
                "{lost} of the {all} slots of all links lie outside the bands of their amplifiers, and are not used"
            ))),
        }
        Ok(())
    }
}

fn check_keys(
    section: &mut Section<'_>,
    settings: &PhysicalConfig,
    warnings: &mut Vec<String>,
) -> Result<(), InputError> {
    section.forbid(
        &INCLUDED,
        "cannot be used together with `physical.equipment`, which has its own",
    )?;
    if settings.fibre.is_some_and(|fibre| fibre.has_raman()) {
        let reason = "must be \"gn\" with `physical.equipment`: the amplifiers are set for a fibre \
                      without Raman scattering";
        section.forbid(&["model"], reason)?;
    }
    let given = Vec::from_iter(REPLACED.into_iter().filter(|key| section.peek(key).is_some()));
    if let Some(first) = given.first() {
        let text = format!("the library decides in place of `{}`", given.join("`, `"));
        warnings.push(section.place_of(first).warning(&text));
    }
    Ok(())
}

fn reserve_outside_bands(
    network: &mut Network,
    equipment: &Equipment,
    bands_hz: &[Range<f64>],
    slot_hz: f64,
) {
    network.keep_slots(|edge, lane| {
        let edge_hz = |slot: usize| bands_hz[lane.band].start + slot as f64 * slot_hz;
        let passes =
            |&slot: &usize| equipment.lines[edge].passes(&(edge_hz(slot)..edge_hz(slot + 1)));
        (0..lane.slots).filter(passes).map(|slot| Interval::new(slot, slot + 1)).collect()
    });
}
