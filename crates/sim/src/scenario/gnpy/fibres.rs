//! A fibre, from its own `params` and from its type in the library.

use super::{
    json::{Entry, HZ, LOSS_DB},
    library::Library,
};
use crate::model::qot::{Curve, equipment::FibreSpan, link_noise::REFERENCE_HZ};
use eonsim_input::InputError;
use std::{f64::consts::PI, ops::RangeInclusive};

const LIGHT_M_S: f64 = 299_792_458.0;
/// The nonlinear index of silica in m²/W, and the radius of the core, which GNPy assumes.
const NONLINEAR_INDEX: f64 = 2.6e-20;
const CORE_RADIUS_M: f64 = 4.2e-6;
const DISPERSION_S_M2: RangeInclusive<f64> = -2e-4..=2e-4;
const LOSS_DB_KM: RangeInclusive<f64> = 0.01..=100.0;
/// Below this dispersion, in ps/(nm km), the GN model is refused.
const LEAST_DISPERSION: f64 = 0.5;

/// The fibre of an element whose type is `kind`.
pub(super) fn read(
    library: &Library,
    element: &Entry<'_>,
    kind: &Entry<'_>,
) -> Result<FibreSpan, InputError> {
    let own = element.child("params");
    let km = own.km("length")?.ok_or_else(|| own.error("`length` is missing"))?;
    let loss_db_km = match by_frequency(&own, "loss_coef", "loss_coef_value", LOSS_DB_KM)? {
        Some(curve) => curve,
        None => with_ripple(kind, own.required("loss_coef", LOSS_DB_KM)?)?,
    };
    let mut fibre = of_type(library, &own, kind, km, loss_db_km)?;
    let [before_db, after_db] = library.rules.connectors_db;
    fibre.loss_before_db = own.number("con_in", LOSS_DB)?.unwrap_or(before_db)
        + own.number("att_in", LOSS_DB)?.unwrap_or(0.0);
    fibre.loss_after_db = own.number("con_out", LOSS_DB)?.unwrap_or(after_db);
    for lumped in own.items("lumped_losses") {
        fibre.loss_after_db += lumped.required("loss", LOSS_DB)?;
    }
    Ok(fibre)
}

/// A fibre for a network that is not GNPy's: the library's `SSMF`, or else its first type.
pub(super) fn usual(library: &Library, loss_db_km: f64) -> Result<FibreSpan, InputError> {
    let types = library.list("Fiber");
    let kind = types.iter().find(|it| it.text("type_variety") == Some("SSMF")).or(types.first());
    let kind = kind.ok_or_else(|| InputError::new(library.name(), "it has no `Fiber`"))?;
    of_type(library, kind, kind, 0.0, with_ripple(kind, loss_db_km)?)
}

/// A fibre with the library's usual connectors. Its `own` parameters go before those of its type.
fn of_type(
    library: &Library,
    own: &Entry<'_>,
    kind: &Entry<'_>,
    km: f64,
    loss_db_km: Curve,
) -> Result<FibreSpan, InputError> {
    let either = |key, range| own.get(key).or(kind.get(key)).map(|it| it.within(range)).transpose();
    let given_at_hz = match own.number("ref_wavelength", 7.5e-7..=3e-6)? {
        Some(metres) => LIGHT_M_S / metres,
        None => own.number("ref_frequency", HZ)?.unwrap_or(REFERENCE_HZ),
    };
    let area_times_gamma = |hz: f64| 2.0 * PI * NONLINEAR_INDEX * hz / LIGHT_M_S;
    // Where both are given, GNPy 3.0.1 uses the area.
    let area_m2 = match (either("effective_area", 1e-12..=1e-9)?, either("gamma", 1e-9..=0.1)?) {
        (Some(area_m2), _) => area_m2,
        (None, Some(gamma)) => area_times_gamma(given_at_hz) / gamma,
        (None, None) => 83e-12,
    };
    let per_area =
        1.0 / area_m2 + libm::log(REFERENCE_HZ / given_at_hz) / (PI * CORE_RADIUS_M.powi(2));

    let stated = either("dispersion", DISPERSION_S_M2)?.unwrap_or(1.67e-5);
    let as_at_1550 = |hz: f64, s_m2: f64| 1e6 * s_m2 * (REFERENCE_HZ / hz).powi(2);
    let sampled = |s_m2: &dyn Fn(f64) -> f64| {
        let grid = (1700..=2200).map(|tenths_thz| f64::from(tenths_thz) * 1e11);
        Curve::through(grid.map(|hz| (hz, as_at_1550(hz, s_m2(hz)))))
    };
    let listed = by_frequency(own, "dispersion", "dispersion", DISPERSION_S_M2)?;
    let dispersion = match (listed, own.number("dispersion_slope", -1e3..=1e3)?) {
        (Some(listed), _) => sampled(&|hz| listed.at(hz)),
        (None, Some(slope)) => {
            sampled(&|hz| stated + slope * LIGHT_M_S * (1.0 / hz - 1.0 / given_at_hz))
        }
        (None, None) => Curve::constant(as_at_1550(given_at_hz, stated)),
    };
    let mut comb = library.reference.centres_hz().chain([REFERENCE_HZ]);
    if comb.any(|hz| dispersion.at(hz).abs() < LEAST_DISPERSION) {
        return Err(own.error(format!(
            "the dispersion falls below {LEAST_DISPERSION} ps/(nm km), and the GN model fails near zero"
        )));
    }
    let [loss_before_db, loss_after_db] = library.rules.connectors_db;
    let gamma_w_km = 1e3 * area_times_gamma(REFERENCE_HZ) * per_area;
    Ok(FibreSpan { km, loss_db_km, dispersion, gamma_w_km, loss_before_db, loss_after_db })
}

/// The attenuation, with the ripple of the fibre's type.
fn with_ripple(kind: &Entry<'_>, loss_db_km: f64) -> Result<Curve, InputError> {
    let range = 1e-3 - loss_db_km..=10.0;
    let ripple = points(&kind.items("loss_coef_ripple"), "loss_coef_ripple_value", range)?;
    Ok(ripple.unwrap_or(Curve::constant(0.0)).plus(loss_db_km))
}

/// A parameter that is given for several frequencies: as two lists, or as a list of objects that
/// have it under `value_key`.
fn by_frequency(
    own: &Entry<'_>,
    key: &str,
    value_key: &str,
    range: RangeInclusive<f64>,
) -> Result<Option<Curve>, InputError> {
    let long_key = format!("{key}_per_frequency");
    let lists = [own.child(&long_key), own.child(key)];
    let Some(lists) = lists.iter().find(|it| it.get("value").is_some()) else {
        return points(&own.items(&long_key), value_key, range);
    };
    let (frequencies, values) = (lists.numbers("frequency", HZ)?, lists.numbers("value", range)?);
    if values.is_empty() || frequencies.len() != values.len() {
        return Err(lists.error("there must be one `frequency` for each `value`"));
    }
    Ok(Some(Curve::through(frequencies.into_iter().zip(values))))
}

fn points(
    items: &[Entry<'_>],
    key: &str,
    range: RangeInclusive<f64>,
) -> Result<Option<Curve>, InputError> {
    let point =
        |it: &Entry<'_>| Ok((it.required("frequency", HZ)?, it.required(key, range.clone())?));
    let points = items.iter().map(point).collect::<Result<Vec<_>, InputError>>()?;
    Ok((!points.is_empty()).then(|| Curve::through(points)))
}
