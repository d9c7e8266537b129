//! Reports the keys of a GNPy element that are not used: all that give no node, length or loss.

use eonsim_input::InputError;

use super::elements::{ElementKind, FibreParameters};
use crate::builder::{Builder, Owner, UnusedCategory};
use crate::formats::json::value::Object;

const OF_FIBRE: &[&str] = &[
    "length",
    "length_units",
    "loss_coef",
    "loss_coef_per_frequency",
    "lumped_losses",
    "con_in",
    "con_out",
    "att_in",
    "dispersion",
    "gamma",
    "effective_area",
    // Polarization-mode dispersion is no part of the SNR.
    "pmd_coef",
];
const PUMPS: &str = "Raman pumps are not modelled, so this span has the SNR of one without them";

pub(super) fn report_unused_keys(
    builder: &mut Builder<'_>,
    element: &Object<'_>,
    kind: ElementKind,
) -> Result<(), InputError> {
    let (owner, category, read): (_, _, &[&str]) = match kind {
        ElementKind::Fibre { .. } => (Owner::Link, UnusedCategory::FIBRES, OF_FIBRE),
        ElementKind::Splice { .. } => (Owner::Link, UnusedCategory::EQUIPMENT, &["loss"]),
        ElementKind::Amplifier { .. } => (Owner::Link, UnusedCategory::EQUIPMENT, &[]),
        ElementKind::Roadm | ElementKind::Transceiver => {
            (Owner::Node, UnusedCategory::EQUIPMENT, &[])
        }
    };
    for (name, value) in element.members_except(&["uid", "type"]) {
        let offset = value.span().start;
        match &*name.to_ascii_lowercase() {
            "type_variety" | "amplifiers" | "variety_list" if builder.has_library => {}
            "type_variety" if category == UnusedCategory::FIBRES => {
                let own = FibreParameters::of(element)?;
                if own.dispersion_ps_nm_km.is_none() || own.gamma_w_km.is_none() {
                    builder.report_fibre_type(&value.text(), offset);
                }
            }
            "type_variety" if value.text() == "default" => {}
            "type_variety" | "amplifiers" | "variety_list" => {
                builder.list_unused(category, name, offset);
            }
            "params" | "operational" if value.is_object() => {
                let settings = value.object()?;
                let read = if name.eq_ignore_ascii_case("params") { read } else { &[] };
                for (name, value) in settings.members_except(read).filter(|it| !it.1.is_blank()) {
                    match &**name {
                        "raman_pumps" => builder.warn_unused(name, PUMPS, value.span().start),
                        // The temperature affects only the noise of Raman pumps.
                        "temperature" => {}
                        _ if builder.has_library => {}
                        _ => builder.list_unused(category, name, value.span().start),
                    }
                }
            }
            "metadata" if value.is_object() => {
                let metadata = value.object()?;
                let place = ["latitude", "longitude", "city", "region"];
                metadata.report_unused_except(
                    builder,
                    owner,
                    &[&["location"], &place[..]].concat(),
                );
                if let Some(location) = metadata.child("location")? {
                    location.report_unused_except(builder, owner, &place);
                }
            }
            _ => _ = builder.report_unused(owner, name, &value.text(), offset),
        }
    }
    Ok(())
}
