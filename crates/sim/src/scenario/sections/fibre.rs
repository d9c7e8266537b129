//! The keys of `[physical]` that describe the fibre, and the limits of its models.

use crate::scenario::syntax::Section;
use eonsim_input::InputError;
use eonsim_physics::Fibre;

/// Below this the ISRS GN model overstates a span's interference by over 1 dB.
const SHORT_SPAN_DB: f64 = 9.7;
/// Across a wider spectrum, Raman scattering matters.
pub(super) const WIDEST_WITHOUT_RAMAN_THZ: f64 = 6.5;

/// The fibre, and the parameters that it is made from.
pub(crate) fn read(section: &mut Section<'_>) -> Result<(Fibre, Vec<f64>), InputError> {
    let (_, has_raman) = section.choice("model", &[("gn", false), ("isrs-gn", true)])?;
    let mut parameters = vec![
        section.number_or("loss_db_km", 0.2, 0.01..=2.0)?,
        section.number_or("dispersion_ps_nm_km", 16.7, -200.0..=200.0)?,
        section.number_or("gamma_w_km", 1.3, 1e-6..=100.0)?,
    ];
    let fibre = Fibre::gn(parameters[0], parameters[1], parameters[2]);
    if !has_raman {
        // An include may describe the fibre for both models.
        return Ok((fibre, parameters));
    }
    parameters.push(section.number_or("slope_ps_nm2_km", 0.067, -1.0..=1.0)?);
    parameters.push(section.number_or("raman_slope_w_km_thz", 0.028, 0.0..=1.0)?);
    Ok((fibre.with_raman(parameters[3], parameters[4]), parameters))
}

/// The least magnitude of the dispersion between two frequencies in THz.
pub(super) fn least_dispersion(fibre: &Fibre, range_thz: [f64; 2]) -> f64 {
    let [low, high] = range_thz.map(|thz| fibre.dispersion_ps_nm_km(thz));
    if low * high > 0.0 { low.abs().min(high.abs()) } else { 0.0 }
}

/// Rejects a fibre or a spectrum for which the GN model is invalid, and warns where it is
/// inaccurate.
pub(crate) fn check_range(
    section: &mut Section<'_>,
    (fibre, parameters): (&Fibre, &[f64]),
    [low_thz, high_thz]: [f64; 2],
    spans_km: impl Iterator<Item = f64>,
    warnings: &mut Vec<String>,
) -> Result<(), InputError> {
    let least = least_dispersion(fibre, [low_thz, high_thz]);
    let place = section.place_of("dispersion_ps_nm_km");
    let text = format!(
        "the dispersion falls to {least:.2} ps/(nm km) between {low_thz:.2} and {high_thz:.2} THz"
    );
    if least < 0.5 {
        return Err(place
            .error(format!("{text}, and the GN models fail near zero"))
            .with_help("they need 2 or more to be trusted"));
    } else if least < 2.0 {
        warnings
            .push(place.warning(&format!("{text}; below 2 the GN models are not to be trusted")));
    }
    let (wide_thz, place) = (high_thz - low_thz, section.place_of("model"));
    if !fibre.has_raman() {
        warnings.extend((wide_thz > WIDEST_WITHOUT_RAMAN_THZ).then(|| {
            place.warning(&format!("the model \"gn\" leaves out Raman scattering, which matters across {wide_thz:.1} THz; use \"isrs-gn\""))
        }));
        return Ok(());
    }
    if wide_thz > 15.0 {
        warnings.push(place.warning(&format!(
            "the ISRS GN model assumes that Raman gain rises linearly with frequency, which holds up to 15 THz, so across {wide_thz:.1} THz it overstates the tilt"
        )));
    }
    let short: Vec<_> = spans_km.filter(|km| km * parameters[0] < SHORT_SPAN_DB).collect();
    if let Some(shortest) = short.iter().copied().reduce(f64::min) {
        warnings.push(place.warning(&format!(
            "the ISRS GN model assumes long spans, and overstates the interference of those under {:.0} km by over 1 dB. \
             The shortest here is {shortest:.0} km; the model \"gn\" has no such limit",
            SHORT_SPAN_DB / parameters[0]
        )));
    }
    Ok(())
}
