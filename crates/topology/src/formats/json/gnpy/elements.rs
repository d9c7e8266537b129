//! The elements of a GNPy network.

use std::ops::RangeInclusive;

use eonsim_input::InputError;

use crate::builder::Builder;
use crate::formats::json::value::{Json, Object};
use crate::span::SpanBuilder;
use crate::{Position, Span};

/// The `type` of an element, with the parameters that are used.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum ElementKind {
    Roadm,
    Transceiver,
    Fibre {
        km: Option<f64>,
        /// NaN if the loss is unknown.
        loss_db: f64,
        parameters: FibreParameters,
    },
    Splice {
        loss_db: f64,
    },
    Amplifier {
        is_multiband: bool,
    },
}

/// The dispersion and the nonlinear coefficient that a fibre states of itself.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct FibreParameters {
    pub dispersion_ps_nm_km: Option<f64>,
    pub gamma_w_km: Option<f64>,
}

impl FibreParameters {
    pub fn of(element: &Object<'_>) -> Result<Self, InputError> {
        /// Gamma at 1550 nm in 1/(W km), times the effective area, for the nonlinear index of silica.
        const GAMMA_TIMES_AREA: f64 = 1e3 * std::f64::consts::TAU * 2.6e-20 / 1550e-9;
        let Some(params) = element.child("params")? else { return Ok(Self::default()) };
        let read = |key, convert: fn(f64) -> f64, range: RangeInclusive<f64>| {
            let Some(value) = params.get(&[key]) else { return Ok(None) };
            let fault =
                || value.error(format!("this `{key}` is beyond any fibre's; GNPy uses SI units"));
            Some(convert(value.number()))
                .filter(|it| range.contains(it))
                .map(Some)
                .ok_or_else(fault)
        };
        let by_area = read("effective_area", |m2| GAMMA_TIMES_AREA / m2, Span::GAMMA)?;
        Ok(Self {
            dispersion_ps_nm_km: read("dispersion", |s_m2| s_m2 * 1e6, Span::DISPERSION)?,
            gamma_w_km: by_area.or(read("gamma", |per_w_m| per_w_m * 1e3, Span::GAMMA)?),
        })
    }
}

/// An entry of GNPy's `elements`: a ROADM, a transceiver, a fibre, a splice or an amplifier.
pub(super) struct Element<'a> {
    pub kind: ElementKind,
    pub uid: Json<'a>,
    /// What a fibre or an inline element leads to.
    pub next: Option<usize>,
    /// The chain that passes through a fibre or an inline element.
    pub chain: Option<usize>,
    /// The network's node, if the element has become one.
    pub node: Option<usize>,
    whole: Json<'a>,
}

impl<'a> Element<'a> {
    pub fn read(builder: &mut Builder<'_>, whole: Json<'a>) -> Result<Self, InputError> {
        let object = whole.object()?;
        let uid = object.require(&["uid"])?;
        let kind = kind(builder, &object, uid)?;
        super::keys::report_unused_keys(builder, &object, kind)?;
        Ok(Self { kind, uid, next: None, chain: None, node: None, whole })
    }

    /// Whether chains begin and end here.
    pub fn is_terminal(&self) -> bool {
        matches!(self.kind, ElementKind::Roadm | ElementKind::Transceiver)
    }

    pub fn make_node(&mut self, builder: &mut Builder<'_>) -> Result<(), InputError> {
        let node = builder.declare_node(&self.uid.text(), self.uid.span())?;
        self.node = Some(node);
        locate(builder, node, &self.whole.object()?)
    }
}

fn kind(
    builder: &mut Builder<'_>,
    element: &Object<'_>,
    uid: Json<'_>,
) -> Result<ElementKind, InputError> {
    let kind = element.require(&["type"])?;
    match bare(kind).as_str() {
        "roadm" => Ok(ElementKind::Roadm),
        "transceiver" => Ok(ElementKind::Transceiver),
        "fiber" | "ramanfiber" => {
            let params = element.child("params")?;
            let km = params.as_ref().map_or(Ok(None), length)?;
            if km.is_none() {
                builder.warn_once(uid.span().start, "a fibre has no `length`, so its link has no \
                    stated length");
            }
            let loss_db = params.zip(km).map(|(params, km)| loss_db(builder, &params, km));
            let parameters = FibreParameters::of(element)?;
            Ok(ElementKind::Fibre { km, loss_db: loss_db.unwrap_or(f64::NAN), parameters })
        }
        "fused" => {
            let loss = element.child("params")?.and_then(|params| params.get(&["loss"]));
            Ok(ElementKind::Splice { loss_db: loss.map_or(SpanBuilder::SPLICE_DB, Json::number) })
        }
        "edfa" => Ok(ElementKind::Amplifier { is_multiband: false }),
        "multiband_amplifier" => Ok(ElementKind::Amplifier { is_multiband: true }),
        _ => Err(kind.error("this is not a type of GNPy element").with_help(
            "the types are Roadm, Transceiver, Fiber, RamanFiber, Edfa, Multiband_amplifier and Fused",
        )),
    }
}

/// A value in lower case, without the module prefix that the YANG form of the file has.
fn bare(value: Json<'_>) -> String {
    value.text().rsplit(':').next().unwrap_or_default().trim().to_ascii_lowercase()
}

fn length(params: &Object<'_>) -> Result<Option<f64>, InputError> {
    let Some(length) = params.get(&["length"]) else { return Ok(None) };
    let per_km = match params.get(&["length_units"]) {
        Some(unit) if bare(unit) == "m" => 1000.0,
        Some(unit) if bare(unit) != "km" => return Err(unit.error("`length_units` is km or m")),
        _ => 1.0,
    };
    match length.number() / per_km {
        km if km.is_finite() && km >= 0.0 => Ok(Some(km)),
        _ => Err(length.error("`length` must be a number of 0 or more")),
    }
}

fn loss_db(builder: &mut Builder<'_>, params: &Object<'_>, km: f64) -> f64 {
    let Some(per_km) = params.get(&["loss_coef", "loss_coef_per_frequency"]) else {
        return f64::NAN;
    };
    let lumped = params.list(&["lumped_losses"]).unwrap_or_default().into_iter();
    let lumped = lumped.filter_map(|it| it.object().ok()?.get(&["loss"]));
    let at_ends = ["con_in", "con_out", "att_in"].into_iter().filter_map(|key| params.get(&[key]));
    let loss_db = per_km.number() * km + at_ends.chain(lumped).map(Json::number).sum::<f64>();
    if loss_db.is_nan() && !builder.has_library {
        let text = "this fibre's losses are not plain numbers, so the SNR uses the scenario's `loss_db_km`";
        builder.warn_once(per_km.span().start, text);
    }
    loss_db
}

fn locate(builder: &mut Builder<'_>, node: usize, element: &Object<'_>) -> Result<(), InputError> {
    let Some(metadata) = element.child("metadata")? else { return Ok(()) };
    let Some(location) = metadata.child("location")? else { return Ok(()) };
    location.get(&["city"]).inspect(|city| builder.set_label(node, &city.text()));
    let coordinate = |key| location.get(&[key]).map(Json::number).filter(|n| n.is_finite());
    let Some((x, y)) = coordinate("longitude").zip(coordinate("latitude")) else { return Ok(()) };
    // GNPy only draws with these, so files use any numbers.
    let position = Position::on_globe(x, y).unwrap_or(Position::Plane { x, y });
    builder.set_position(node, position, location.whole.span())
}
