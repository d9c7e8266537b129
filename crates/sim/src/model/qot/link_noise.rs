//! The ASE and NLI of one link, whose spans may differ in fibre and in power.

use super::{
    curve::Curve,
    line_system::PhysicalConfig,
    terms::{EquippedLink, SpanTerms},
};
use eonsim_physics::{Channel, Fibre, Interference, Line, Noise, Span, Tilt, from_db};

const PLANCK_J_S: f64 = 6.626_070_15e-34;
/// The frequency of 1550 nm, at which a fibre's parameters are given.
pub(crate) const REFERENCE_HZ: f64 = 299_792_458.0 / 1550e-9;

/// The ASE-to-signal ratio of `channel` after an amplifier that restores it from a loss of `gain`.
#[inline]
pub(crate) fn ase(channel: &Channel, gain: f64) -> f64 {
    PLANCK_J_S * channel.centre_hz * channel.noise_factor * channel.width_hz * gain
        / channel.power_w
}

/// The spans and amplifiers of one link.
#[derive(Debug)]
pub(crate) struct LinkNoise {
    /// There is at least one.
    pub sections: Vec<Section>,
    /// The sum of the gains of the amplifiers that no section counts, such as a ROADM's booster.
    pub other_gain: Option<Curve>,
}

/// The spans of a link that have the same fibre and the same power in it.
#[derive(Debug)]
pub(crate) struct Section {
    /// An index into [`FibreTypes::all`].
    pub fibre: usize,
    pub line: Line,
    /// The NLI as a multiple of the line's, which assumes the launch power.
    pub nli_weight: Curve,
    /// The line's NLI in units of that of one infinitely long span.
    pub long_spans: f64,
    /// Under ISRS, the Raman gain slope over the attenuation, for each W of launch power.
    pub raman_per_w_thz: f64,
}

/// The types of fibre in a network. The first is that of the scenario.
#[derive(Debug, Default)]
pub(crate) struct FibreTypes {
    pub all: Vec<Fibre>,
    parameters: Vec<[f64; 3]>,
}

impl FibreTypes {
    pub fn new(settings: &PhysicalConfig) -> Self {
        let mut types = Self::default();
        if settings.fibre.is_some() {
            types.index(settings, settings.fibre_parameters([None; 3]));
        }
        types
    }

    fn index(&mut self, settings: &PhysicalConfig, parameters: [f64; 3]) -> usize {
        self.parameters.iter().position(|known| *known == parameters).unwrap_or_else(|| {
            self.parameters.push(parameters);
            self.all.push(settings.fibre_with(parameters, 1.0));
            self.all.len() - 1
        })
    }
}

impl Section {
    /// `power` is the power that enters the fibre, over the launch power.
    fn new(
        settings: &PhysicalConfig,
        types: &mut FibreTypes,
        (parameters, power): ([f64; 3], f64),
        spans: Vec<(Span, usize)>,
    ) -> Self {
        let line = Line::new(&settings.fibre_with(parameters, power), spans);
        let any = Channel::new(193.0, 1.0, 0.0, 0.0);
        let loss_per_km = parameters[0] * std::f64::consts::LN_10 / 10.0;
        Self {
            fibre: types.index(settings, parameters),
            long_spans: line.noise(&any, [1.0, 0.0, 0.0, 0.0], &Tilt::default()).nli,
            line,
            nli_weight: Curve::constant(power * power),
            raman_per_w_thz: settings.fibre_keys.get(4).map_or(0.0, |it| it * power / loss_per_km),
        }
    }

    /// `sum` is the interference in this section's type of fibre.
    #[inline]
    pub fn noise(&self, channel: &Channel, sum: Interference, tilt: &Tilt) -> Noise {
        let mut noise = self.line.noise(channel, sum, tilt);
        noise.nli *= self.nli_weight.at(channel.centre_hz);
        noise
    }

    /// The factor that turns the first term of an [`Interference`] into the section's NLI.
    #[inline]
    pub fn nli_factor(&self, hz: f64) -> f64 {
        self.long_spans * self.nli_weight.at(hz)
    }
}

impl LinkNoise {
    /// A link of `spans`, each with its count. `terms` has an item for each, or none at all.
    pub fn of_spans(
        settings: &PhysicalConfig,
        types: &mut FibreTypes,
        spans: &[(Span, usize)],
        terms: &[SpanTerms],
    ) -> Self {
        let (usual, mut groups) = (&settings.terms, Vec::<(_, Vec<_>)>::new());
        for (at, &(mut span, count)) in spans.iter().enumerate() {
            let own = terms.get(at).copied().unwrap_or_default();
            let parameters = settings.fibre_parameters(own.fibre);
            let or_usual = |own: Option<f64>, usual| {
                own.unwrap_or(if span.loss_db.is_some() { 0.0 } else { usual })
            };
            let before_db = or_usual(own.loss_before_db, usual.loss_before_db);
            let ends_db = before_db + or_usual(own.loss_after_db, usual.loss_after_db);
            if ends_db != 0.0 || own.power_offset_db != 0.0 {
                // ASE depends on the power that reaches the amplifier, so more power is less loss.
                let loss_db = span.loss_db.unwrap_or(parameters[0] * span.km + ends_db);
                span.loss_db = Some(loss_db - own.power_offset_db);
            }
            let key = (parameters, from_db(own.power_offset_db - before_db));
            match groups.iter_mut().find(|group| group.0 == key) {
                Some(group) => group.1.push((span, count)),
                None => groups.push((key, vec![(span, count)])),
            }
        }
        let section = |(key, spans)| Section::new(settings, types, key, spans);
        let booster = usual.roadm_loss_db > 0.0;
        Self {
            sections: groups.into_iter().map(section).collect(),
            other_gain: booster.then(|| Curve::constant(from_db(usual.roadm_loss_db))),
        }
    }

    pub fn of_equipment(
        settings: &PhysicalConfig,
        types: &mut FibreTypes,
        link: &EquippedLink,
    ) -> Self {
        // `noise_gain` holds all the ASE, so the amplifier of this span must add none.
        let mut long_span = Span::of_km(f64::INFINITY);
        long_span.loss_db = Some(f64::NEG_INFINITY);
        let without_fibre = [(settings.fibre_parameters([None; 3]), Curve::constant(0.0))];
        let fibres = if link.fibres.is_empty() { &without_fibre[..] } else { &link.fibres };
        let section = |(parameters, weight): &([f64; 3], Curve)| Section {
            nli_weight: weight.clone(),
            ..Section::new(settings, types, (*parameters, 1.0), vec![(long_span, 1)])
        };
        Self { sections: fibres.iter().map(section).collect(), other_gain: link.noise_gain.clone() }
    }

    /// Whether all spans have the scenario's fibre and one power, at every frequency.
    pub fn is_uniform(&self) -> bool {
        matches!(&self.sections[..], [only] if only.fibre == 0 && only.nli_weight.is_constant())
            && self.other_gain.as_ref().is_none_or(Curve::is_constant)
    }

    /// The ASE of the amplifiers that no section counts.
    #[inline]
    pub fn other_ase(&self, channel: &Channel) -> f64 {
        self.other_gain.as_ref().map_or(0.0, |gain| ase(channel, gain.at(channel.centre_hz)))
    }

    /// All the ASE of `channel` when it is alone on the link.
    pub fn ase_alone(&self, channel: &Channel) -> f64 {
        let mut tilt = Tilt::default();
        let in_section = |section: &Section| {
            section.line.tilt([channel].into_iter(), &mut tilt);
            section.noise(channel, [0.0; 4], &tilt).ase
        };
        self.sections.iter().map(in_section).sum::<f64>() + self.other_ase(channel)
    }

    /// Under the GN model, the NLI that `by` causes in `on`, or that `on` causes in itself.
    pub fn gn_nli(&self, types: &FibreTypes, on: &Channel, by: Option<&Channel>) -> f64 {
        let in_section = |section: &Section| {
            let fibre = &types.all[section.fibre];
            let terms =
                by.map_or_else(|| fibre.own_interference(on), |by| fibre.interference(on, by));
            section.nli_factor(on.centre_hz) * terms[0]
        };
        self.sections.iter().map(in_section).sum()
    }
}
