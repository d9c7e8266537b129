//! `[power]`.

use crate::{
    limits::LARGEST,
    model::{Modulation, Power},
    network::Network,
    scenario::syntax::{Field, keys},
};
use eonsim_input::InputError;

pub(super) fn read(
    field: &Field<'_>,
    network: &Network,
    modulation: &Modulation,
) -> Result<Power, InputError> {
    let mut section = field.section(keys::POWER)?;
    let span_km = section.number_or("span_km", 80.0, 1.0..=500.0)?;
    let mut watts = |key| section.number_or(key, 0.0, 0.0..=LARGEST);
    let (graph, topology) = (network.graph(), network.topology());
    // Each direction of a link has its own amplifiers, in each of its bands and cores.
    let amplifiers = |edge| {
        let lanes = network.spectra().iter().filter(|lane| !lane.usable(edge).is_empty());
        (graph.length(edge).km() / span_km).ceil() * lanes.count() as f64
    };
    let power = Power {
        fixed_w: watts("amplifier_w")? * (0..graph.edges()).map(amplifiers).sum::<f64>()
            + watts("cross_connect_w")? * graph.nodes() as f64
            + watts("cross_connect_w_per_link")? * 2.0 * topology.links().len() as f64,
        w_per_transponder: watts("transponder_w")? + watts("cross_connect_w_per_transponder")?,
        w_per_gbps: watts("transponder_w_per_gbps")?,
    };
    if power.w_per_gbps > 0.0 && !matches!(modulation, Modulation::Rates { .. }) {
        let cause = "`power.transponder_w_per_gbps` needs requests in `gbps`, since a lightpath has no bit rate otherwise";
        let help =
            "set it to 0, and give the whole power of a transponder in `power.transponder_w`";
        return Err(section.place_of("transponder_w_per_gbps").error(cause).with_help(help));
    }
    Ok(power)
}
