//! Accounts for the keys of a GNPy element that give no node, length or loss.

use eonsim_input::InputError;

use super::elements::Kind;
use crate::builder::{Builder, Listing, Owner};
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
    // Polarization-mode dispersion is no part of the SNR.
    "pmd_coef",
];
const PUMPS: &str = "Raman pumps are not modelled, so this span has the SNR of one without them";

pub(super) fn account(
    builder: &mut Builder<'_>,
    element: &Object<'_>,
    kind: Kind,
) -> Result<(), InputError> {
    let (owner, listing, read): (_, _, &[&str]) = match kind {
        Kind::Fibre(..) => (Owner::Link, Listing::FIBRES, OF_FIBRE),
        Kind::Splice(_) => (Owner::Link, Listing::EQUIPMENT, &["loss"]),
        Kind::Amplifier { .. } => (Owner::Link, Listing::EQUIPMENT, &[]),
        Kind::Roadm | Kind::Transceiver => (Owner::Node, Listing::EQUIPMENT, &[]),
    };
    for (name, value) in element.members_except(&["uid", "type"]) {
        let offset = value.span().start;
        match &*name.to_ascii_lowercase() {
            "type_variety" if listing == Listing::FIBRES => {
                builder.fibre_type(&value.text(), offset);
            }
            "type_variety" if value.text() == "default" => {}
            "type_variety" | "amplifiers" | "variety_list" => {
                builder.list_unused(listing, name, offset);
            }
            "params" | "operational" if value.is_object() => {
                let settings = value.object()?;
                let read = if name.eq_ignore_ascii_case("params") { read } else { &[] };
                for (name, value) in settings.members_except(read).filter(|it| !it.1.is_blank()) {
                    match &**name {
                        "raman_pumps" => builder.unused(name, PUMPS, value.span().start),
                        // It bears only on the noise of pumps.
                        "temperature" => {}
                        _ => builder.list_unused(listing, name, value.span().start),
                    }
                }
            }
            "metadata" if value.is_object() => {
                let metadata = value.object()?;
                let place = ["latitude", "longitude", "city", "region"];
                metadata.pass_over_except(builder, owner, &[&["location"], &place[..]].concat());
                if let Some(location) = metadata.child("location")? {
                    location.pass_over_except(builder, owner, &place);
                }
            }
            _ => _ = builder.pass_over(owner, name, &value.text(), offset),
        }
    }
    Ok(())
}
