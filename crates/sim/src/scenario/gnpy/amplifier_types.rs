//! The library's `Edfa`: its types of amplifier.

use super::json::{self, DB, Entry, HZ};
use crate::{
    model::qot::{
        Curve,
        equipment::{AmplifierType, NoiseModel},
    },
    scenario::syntax::Base,
};
use eonsim_input::InputError;
use std::{ops::Range, sync::Arc};

/// The band of a type that states none.
const USUAL_BAND_HZ: Range<f64> = 191.275e12..196.125e12;

/// All types of a library. A fault in one matters only if a network uses it.
pub(super) struct AmplifierTypes(pub Vec<ListedType>);

pub(super) struct ListedType {
    pub name: String,
    pub is_for_design: bool,
    /// For a multi-band type, the names of the types that it may consist of.
    pub members: Vec<String>,
    pub kind: Result<Arc<AmplifierType>, InputError>,
}

impl AmplifierTypes {
    /// The files that the types name are looked for in `base`.
    pub fn read(library: &Entry<'_>, base: &Base) -> Self {
        let (entries, mut types) = (library.items("Edfa"), Vec::new());
        for entry in &entries {
            let kind = amplifier_type(entry, &entries, base);
            for name in entry.text("type_variety").into_iter().chain(entry.texts("other_name")) {
                types.push(ListedType {
                    name: name.to_owned(),
                    is_for_design: entry.flag("allowed_for_design").unwrap_or(false),
                    members: entry.texts("amplifiers").into_iter().map(str::to_owned).collect(),
                    kind: kind.clone(),
                });
            }
        }
        Self(types)
    }

    pub fn named(&self, name: &str) -> Option<&ListedType> {
        self.0.iter().find(|listed| listed.name == name)
    }

    pub fn some_passes(&self, spectrum_hz: &Range<f64>) -> bool {
        self.0.iter().flat_map(|listed| &listed.kind).any(|kind| kind.passes(spectrum_hz))
    }
}

/// `stages` are the types that this one may consist of.
fn amplifier_type(
    entry: &Entry<'_>,
    stages: &[Entry<'_>],
    base: &Base,
) -> Result<Arc<AmplifierType>, InputError> {
    let (content, name) = details(entry, base)?;
    let details = Entry::new(&content, name);
    let model = json::bare(entry.text("type_def").unwrap_or("variable_gain"));
    let noise = match &*model {
        "variable_gain" => {
            let least_db = entry.required("nf_min", -10.0..=50.0)?;
            NoiseModel::TwoCoils { least_db, most_db: entry.required("nf_max", least_db..=50.0)? }
        }
        "fixed_gain" => NoiseModel::OfGain(vec![entry.required("nf0", -10.0..=50.0)?]),
        "advanced_model" => {
            entry.require("advanced_config_from_json")?;
            NoiseModel::OfGain(polynomial(&details, "nf_fit_coeff")?)
        }
        "openroadm" => NoiseModel::OsnrOfPower(polynomial(entry, "nf_coef")?),
        "openroadm_preamp" => NoiseModel::OpenRoadmPreamplifier,
        "openroadm_booster" => NoiseModel::Noiseless,
        "dual_stage" => {
            let stage = |key| {
                let is_named = |it: &&Entry<'_>| it.text("type_variety") == entry.text(key);
                let fault = || entry.error(format!("`{key}` must name a type with a single stage"));
                amplifier_type(stages.iter().find(is_named).ok_or_else(fault)?, &[], base)
            };
            NoiseModel::TwoStages([stage("preamp_variety")?, stage("booster_variety")?])
        }
        "multi_band" => return Err(entry.error("only a `Multiband_amplifier` can have this type")),
        _ => {
            return Err(entry.error(format!("the `type_def` {model:?} is not known")).with_help(
                "the models are variable_gain, fixed_gain, advanced_model, dual_stage, multi_band, \
                 openroadm, openroadm_preamp and openroadm_booster",
            ));
        }
    };
    let least_gain_db = entry.required("gain_min", DB)?;
    let (flat_gain_db, most_dbm) = match &noise {
        NoiseModel::TwoStages([first, second]) => {
            (first.flat_gain_db + second.flat_gain_db, second.most_dbm)
        }
        _ => (entry.required("gain_flatmax", DB)?, entry.required("p_max", DB)?),
    };
    if matches!(noise, NoiseModel::TwoCoils { .. }) && flat_gain_db <= least_gain_db {
        return Err(entry.error("`gain_flatmax` must be above `gain_min`"));
    }
    let band_hz = match [entry, &details].into_iter().find(|it| it.get("f_min").is_some()) {
        Some(stated) => {
            let low_hz = stated.required("f_min", HZ)?;
            low_hz..stated.required("f_max", low_hz + 1e9..=*HZ.end())?
        }
        None => USUAL_BAND_HZ,
    };
    let over_band = |key, range| {
        let values = details.numbers(key, range)?;
        let step_hz = (band_hz.end - band_hz.start) / (values.len().max(2) - 1) as f64;
        let points =
            values.iter().enumerate().map(|(at, &it)| (band_hz.start + at as f64 * step_hz, it));
        Ok::<_, InputError>((!values.is_empty()).then(|| Curve::through(points)))
    };
    Ok(Arc::new(AmplifierType {
        least_gain_db,
        flat_gain_db,
        most_dbm,
        noise,
        gain_ripple_db: over_band("gain_ripple", -20.0..=20.0)?.unwrap_or(Curve::constant(0.0)),
        noise_ripple_db: over_band("nf_ripple", -20.0..=20.0)?.unwrap_or(Curve::constant(0.0)),
        tilt_shape: over_band("dgt", 1e-3..=1e3)?,
        is_raman: entry.flag("raman").unwrap_or(false),
        band_hz,
    }))
}

/// The content and the name of the file with a type's ripple, if it names one.
fn details(entry: &Entry<'_>, base: &Base) -> Result<(serde_json::Value, String), InputError> {
    let keys = ["advanced_config_from_json", "default_config_from_json"];
    let Some(name) = keys.iter().find_map(|key| entry.text(key)) else {
        return Ok(Default::default());
    };
    let file = base.open(name).map_err(|error| {
        let help = "put that file beside the library; GNPy has its own in the folder example-data";
        entry.error(format!("its file {name:?} {}", error.cause())).with_help(help)
    })?;
    let content = json::parse(&file.source, "gnpy-edfa-config:edfa-config")?;
    Ok((content, file.source.name().to_owned()))
}

/// The YANG form has an object for each coefficient.
fn polynomial(entry: &Entry<'_>, key: &str) -> Result<Vec<f64>, InputError> {
    let term = |(at, item): (usize, &Entry<'_>)| match item.number("coef_order", 0.0..=100.0)? {
        Some(order) => Ok((order as usize, item.required("nf_coef", -1e3..=1e3)?)),
        None => Ok((at, item.within(-1e3..=1e3)?)),
    };
    let terms: Result<Vec<_>, InputError> = entry.items(key).iter().enumerate().map(term).collect();
    let mut terms = terms?;
    terms.sort_by_key(|term| term.0);
    if terms.is_empty() {
        return Err(entry.error(format!("`{key}` must list the coefficients of a polynomial")));
    }
    Ok(terms.into_iter().map(|term| term.1).collect())
}
