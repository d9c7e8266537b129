//! Completes a line that GNPy has not designed, by the rules in GNPy's documentation.
//!
//! Long fibres are divided, missing amplifiers are added, and each amplifier gets a power and a
//! type. A line in which all that is stated stays as it is.

use super::library::{Library, SpanRules};
use crate::model::qot::{
    equipment::{Amplifier, AmplifierType, Element, FibreSpan, GainSetting},
    link_noise::REFERENCE_HZ,
};
use eonsim_input::InputError;
use eonsim_physics::to_db;
use std::{ops::Range, sync::Arc};

/// A long fibre is divided into equal spans of about this length.
const USUAL_SPAN_KM: f64 = 90.0;
/// A type may be chosen for a gain that is this far below its least.
const MOST_PADDING_DB: f64 = 3.0;

/// An element of a line as its file states it.
#[derive(Clone)]
pub(super) enum StatedElement<'a> {
    Splice(f64),
    Fibre(FibreSpan),
    Amplifiers(Vec<StatedAmplifier<'a>>),
}

/// An amplifier, any of whose settings may be open.
#[derive(Clone, Default)]
pub(super) struct StatedAmplifier<'a> {
    pub kind: Option<Arc<AmplifierType>>,
    /// The types that it may get. If there are none, the library says which.
    pub allowed: Vec<&'a str>,
    pub gain_db: Option<f64>,
    pub offset_db: Option<f64>,
    pub input_loss_db: f64,
    pub output_loss_db: f64,
    pub tilt_db: f64,
}

/// What a design needs to know of the ends of a line.
pub(super) struct LineEnds<'a> {
    /// The power of a channel at the start.
    pub start_dbm: f64,
    /// For each end that is a ROADM, the types that it allows for the amplifier beside it.
    pub boosters: Option<Vec<&'a str>>,
    pub preamplifiers: Option<Vec<&'a str>>,
}

/// The complete line, and whether anything in it had to be assumed.
pub(super) fn complete<'a>(
    library: &Library,
    stated: Vec<StatedElement<'a>>,
    ends: &LineEnds<'a>,
) -> Result<(Vec<Element>, bool), InputError> {
    let (rules, stated_count) = (&library.rules, stated.len());
    let mut line = with_amplifiers(divided(stated, rules), ends);
    let is_set = |it: &StatedAmplifier<'_>| it.kind.is_some() && setting(it, rules).is_some();
    let is_assumed = line.len() > stated_count || !amplifiers(&line).all(is_set);
    for span in line.split_mut(|it| matches!(it, StatedElement::Amplifiers(_))) {
        // A file that GNPy has saved has the allowance for ageing in its connectors.
        pad(span, rules.least_loss_db, if is_assumed { rules.ageing_db } else { 0.0 });
    }
    let band_hz = design_band(library, &line);

    // The power of a channel in each band, which the amplifiers of a site list in the same order.
    let (mut elements, mut powers_dbm) = (Vec::new(), vec![ends.start_dbm]);
    for (at, element) in line.iter().enumerate() {
        powers_dbm.iter_mut().for_each(|dbm| *dbm -= loss_db(element));
        let site = match element {
            StatedElement::Splice(loss_db) => Element::Splice(*loss_db),
            StatedElement::Fibre(fibre) => Element::Fibre(fibre.clone()),
            StatedElement::Amplifiers(site) => {
                powers_dbm.resize(site.len(), powers_dbm[0]);
                let place = Place { library, line: &line, at, ends, band_hz: &band_hz };
                let each = site.iter().zip(&mut powers_dbm).map(|(it, dbm)| place.set(it, dbm));
                Element::Amplifiers(each.collect::<Result<_, _>>()?)
            }
        };
        elements.push(site);
    }
    Ok((elements, is_assumed))
}

fn amplifiers<'a, 'b>(
    line: &'b [StatedElement<'a>],
) -> impl Iterator<Item = &'b StatedAmplifier<'a>> {
    line.iter().flat_map(|element| match element {
        StatedElement::Amplifiers(site) => &site[..],
        _ => &[],
    })
}

fn loss_db(element: &StatedElement<'_>) -> f64 {
    match element {
        StatedElement::Splice(loss_db) => *loss_db,
        StatedElement::Fibre(fibre) => fibre.loss_db(),
        StatedElement::Amplifiers(_) => 0.0,
    }
}

/// The setting that the library's mode reads, if the amplifier states it.
fn setting(amplifier: &StatedAmplifier<'_>, rules: &SpanRules) -> Option<GainSetting> {
    let gain = amplifier.gain_db.filter(|_| !rules.is_power_mode).map(GainSetting::Gain);
    gain.or(amplifier.offset_db.map(GainSetting::PowerOffset))
}

fn divided<'a>(line: Vec<StatedElement<'a>>, rules: &SpanRules) -> Vec<StatedElement<'a>> {
    let divide = |mut element| {
        let mut count = 1.0;
        if let StatedElement::Fibre(FibreSpan { km, .. }) = &mut element
            && *km >= rules.longest_km
        {
            let usual_km = USUAL_SPAN_KM.min(rules.longest_km);
            let fewer = (*km / usual_km).floor();
            let (longer_km, shorter_km) = (*km / fewer, *km / (fewer + 1.0));
            let is_nearer = longer_km - usual_km <= usual_km - shorter_km;
            count = if is_nearer && longer_km <= rules.longest_km { fewer } else { fewer + 1.0 };
            *km /= count;
        }
        std::iter::repeat_n(element, count as usize)
    };
    line.into_iter().flat_map(divide).collect()
}

/// Adds an amplifier wherever a fibre meets another fibre or a ROADM.
fn with_amplifiers<'a>(
    line: Vec<StatedElement<'a>>,
    ends: &LineEnds<'a>,
) -> Vec<StatedElement<'a>> {
    // On a multi-band line, a new site has the types of an existing one.
    let multi_band = line.iter().find_map(|element| match element {
        StatedElement::Amplifiers(site) if site.len() > 1 => Some(site),
        _ => None,
    });
    let like =
        |it: &StatedAmplifier<'a>| StatedAmplifier { kind: it.kind.clone(), ..Default::default() };
    let new =
        multi_band.map_or(vec![StatedAmplifier::default()], |it| it.iter().map(like).collect());
    let (mut complete, mut needs_one) = (Vec::new(), ends.boosters.is_some());
    for element in line {
        let is_fibre = matches!(element, StatedElement::Fibre(_));
        complete.extend((is_fibre && needs_one).then(|| StatedElement::Amplifiers(new.clone())));
        complete.push(element);
        needs_one = is_fibre;
    }
    if matches!(complete.last(), Some(StatedElement::Fibre(_))) && ends.preamplifiers.is_some() {
        complete.push(StatedElement::Amplifiers(new));
    }
    complete
}

/// Adds the allowance for ageing after a span, and an attenuator before one with too little loss.
fn pad(span: &mut [StatedElement<'_>], least_loss_db: f64, ageing_db: f64) {
    let Some(StatedElement::Fibre(last)) = span.last_mut() else { return };
    last.loss_after_db += ageing_db;
    let lacking_db = least_loss_db - span.iter().map(loss_db).sum::<f64>();
    if let StatedElement::Fibre(first) = &mut span[0] {
        first.loss_before_db += lacking_db.max(0.0);
    }
}

/// The spectrum that a new amplifier should pass: the reference comb, unless the line's other
/// amplifiers are for another band.
fn design_band(library: &Library, line: &[StatedElement<'_>]) -> Range<f64> {
    let comb = library.spectrum_hz();
    let bands = amplifiers(line).filter_map(|it| Some(it.kind.as_ref()?.band_hz.clone()));
    let is_apart = |band: &Range<f64>| band.end <= comb.start || comb.end <= band.start;
    match bands.collect::<Vec<_>>() {
        bands if !bands.is_empty() && bands.iter().all(is_apart) => bands[0].clone(),
        _ => comb,
    }
}

/// A site of amplifiers within its line.
struct Place<'a, 'b> {
    library: &'b Library,
    line: &'b [StatedElement<'a>],
    at: usize,
    ends: &'b LineEnds<'a>,
    band_hz: &'b Range<f64>,
}

impl Place<'_, '_> {
    /// Completes an amplifier, and turns `power_dbm` from the power before it into that after it.
    fn set(
        &self,
        stated: &StatedAmplifier<'_>,
        power_dbm: &mut f64,
    ) -> Result<Amplifier, InputError> {
        let &StatedAmplifier { input_loss_db, output_loss_db, tilt_db, .. } = stated;
        let reference_dbm = self.library.reference.power_dbm;
        let mut setting = setting(stated, &self.library.rules)
            .unwrap_or_else(|| GainSetting::PowerOffset(self.offset_db() + output_loss_db));
        let input_dbm = *power_dbm - input_loss_db;
        let mut gain_db = match setting {
            GainSetting::PowerOffset(db) => reference_dbm + db - input_dbm,
            GainSetting::Gain(db) => db,
        };
        let kind = match &stated.kind {
            Some(kind) => kind.clone(),
            None => {
                let (kind, shortfall_db) = self.choose(&stated.allowed, input_dbm, gain_db)?;
                let (GainSetting::PowerOffset(db) | GainSetting::Gain(db)) = &mut setting;
                (*db, gain_db) = (*db - shortfall_db, gain_db - shortfall_db);
                kind
            }
        };
        *power_dbm = input_dbm + gain_db - output_loss_db;
        Ok(Amplifier { kind, setting, input_loss_db, output_loss_db, tilt_db })
    }

    /// The power offset that suits the loss of the next span.
    fn offset_db(&self) -> f64 {
        let (rules, rest) = (&self.library.rules, &self.line[self.at + 1..]);
        if rest.is_empty() && self.ends.preamplifiers.is_some() {
            return 0.0;
        }
        let span = rest.iter().take_while(|it| !matches!(it, StatedElement::Amplifiers(_)));
        let best_db = (span.map(loss_db).sum::<f64>() - rules.usual_loss_db) * rules.offset_per_db;
        let [least_db, most_db, step_db] = rules.offsets_db;
        let stepped_db =
            if step_db > 0.0 { (best_db / step_db).round_ties_even() * step_db } else { best_db };
        stepped_db.clamp(least_db, most_db)
    }

    /// The allowed type with the least noise among those that give the gain and the power, or that
    /// come nearest. It also returns by how many dB the type falls short.
    fn choose(
        &self,
        own: &[&str],
        input_dbm: f64,
        gain_db: f64,
    ) -> Result<(Arc<AmplifierType>, f64), InputError> {
        let Library { rules, reference, amplifiers, .. } = self.library;
        let of_roadms = [
            (self.at == 0, &self.ends.boosters),
            (self.at + 1 == self.line.len(), &self.ends.preamplifiers),
        ];
        let of_roadms = of_roadms.into_iter().filter(|it| it.0).filter_map(|it| it.1.as_deref());
        let allowed = [own].into_iter().chain(of_roadms).find(|names| !names.is_empty());
        let suits_raman = matches!(self.line[..self.at].last(), Some(StatedElement::Fibre(fibre))
            if fibre.loss_db_km.at(REFERENCE_HZ) < rules.raman_loss_db_km);
        let total_dbm = input_dbm + gain_db + to_db(reference.channels as f64);
        let mut ranked = Vec::new();
        for listed in amplifiers.0.iter().filter(|it| it.members.is_empty()) {
            if !allowed.map_or(listed.is_for_design, |names| names.contains(&&*listed.name)) {
                continue;
            }
            let kind = listed.kind.clone()?;
            let is_in_band = kind.band_hz.contains(&self.band_hz.start.midpoint(self.band_hz.end));
            let padding_db = if kind.is_raman { 0.0 } else { MOST_PADDING_DB };
            let is_too_strong = gain_db + padding_db <= kind.least_gain_db;
            let lacking_gain_db = gain_db - kind.flat_gain_db - rules.extended_gain_db;
            let shortfall_db = lacking_gain_db.max(total_dbm - kind.most_dbm).max(0.0);
            if is_in_band && (!kind.is_raman || suits_raman && !is_too_strong) {
                let noise =
                    kind.noise_factor(gain_db, input_dbm + to_db(50e9 / reference.spacing_hz));
                ranked
                    .push(((!kind.passes(self.band_hz), is_too_strong, shortfall_db, noise), kind));
            }
        }
        let best =
            ranked.into_iter().reduce(|best, next| if next.0 < best.0 { next } else { best });
        best.map(|((_, _, shortfall_db, _), kind)| (kind, shortfall_db)).ok_or_else(|| {
            let cause =
                "the network lacks an amplifier or its type, and no type in this band may be used";
            InputError::new(self.library.name(), cause).with_help(
                "set `allowed_for_design` for a type, or give each amplifier its `type_variety`",
            )
        })
    }
}
