//! The noise of a sequence of amplified spans.

use crate::{
    channel::{Channel, Noise, from_db},
    fibre::{Fibre, Interference},
    isrs::offset_thz,
};

const PLANCK_J_S: f64 = 6.626_070_15e-34;

/// A length of fibre, and the amplifier after it.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Span {
    /// The length of the fibre.
    pub km: f64,
    /// The span's total loss, which the amplifier compensates. `None` means the loss of the fibre
    /// alone.
    pub loss_db: Option<f64>,
}

impl Span {
    /// A span with the fibre's own loss.
    pub fn of_km(km: f64) -> Self {
        Self { km, loss_db: None }
    }

    /// Divides `km` into the fewest equal spans that are no longer than `max_km`. Returns one such
    /// span, and the number of spans.
    pub fn dividing(km: f64, max_km: f64) -> (Self, usize) {
        // Rounding can put a whole quotient slightly too high, which would add a span.
        let count = (km / max_km * (1.0 - 1e-12)).ceil();
        (Self::of_km(km / count.max(1.0)), count as usize)
    }
}

/// A sequence of spans of one type of fibre, with the sums that make a channel's noise quick to
/// find.
#[derive(Clone, Debug)]
pub struct Line {
    loss_per_m: f64,
    raman_slope_w_m_thz: Option<f64>,
    /// The spans, with equal spans grouped.
    span_groups: Vec<SpanGroup>,
    gain: f64,
    /// The NLI of the whole line, as a multiple of the NLI of one infinitely long span.
    nli_factor: f64,
}

/// The power tilt by which ISRS moves power from high to low frequencies. It depends on the
/// channels that are present. The GN model has no tilt.
#[derive(Clone, Debug, Default)]
pub struct Tilt {
    /// The square root of the Raman factor T is `at_reference - slope * offset`, for an interferer
    /// at that offset in THz from the reference frequency.
    at_reference: f64,
    slope: f64,
    /// One for each of the line's span groups.
    gains: Vec<TiltedGain>,
}

/// Equal spans of a line.
#[derive(Clone, Copy, Debug)]
struct SpanGroup {
    /// The sum of the linear gains of the group's amplifiers.
    gain: f64,
    /// The effective length of one span.
    effective_m: f64,
}

/// The gain that a [`SpanGroup`] needs, as a function of frequency.
#[derive(Clone, Copy, Debug)]
struct TiltedGain {
    /// The sum of the linear gains at the reference frequency.
    gain: f64,
    /// The slope of the gain's natural logarithm.
    slope_per_thz: f64,
}

impl Line {
    /// A line of `fibre`. Each item of `spans` is a span, and how many such spans the line has.
    pub fn new(fibre: &Fibre, spans: impl IntoIterator<Item = (Span, usize)>) -> Self {
        let loss_per_m = fibre.gn.loss_per_m;
        let (mut span_groups, mut nli_factor) = (Vec::new(), 0.0);
        for (span, count) in spans {
            let (loss, count) = (loss_per_m * span.km * 1e3, count as f64);
            let effective = -libm::expm1(-loss);
            span_groups.push(SpanGroup {
                gain: count * span.loss_db.map_or(libm::exp(loss), from_db),
                effective_m: effective / loss_per_m,
            });
            // The ISRS GN model takes every span to be long.
            nli_factor += count * if fibre.has_raman() { 1.0 } else { effective * effective };
        }
        let gain = span_groups.iter().map(|group| group.gain).sum();
        let raman_slope_w_m_thz = fibre.isrs.map(|isrs| isrs.slope_w_m_thz);
        Self { loss_per_m, raman_slope_w_m_thz, span_groups, gain, nli_factor }
    }

    /// Sets `tilt` to the tilt of this line when it carries exactly `channels`.
    pub fn tilt<'a>(&self, channels: impl Iterator<Item = &'a Channel> + Clone, tilt: &mut Tilt) {
        let Some(raman_slope) = self.raman_slope_w_m_thz else { return };
        let total_w: f64 = channels.clone().map(|channel| channel.power_w).sum();
        let mean = |of: &dyn Fn(f64) -> f64| {
            channels.clone().map(|channel| channel.power_w * of(offset_thz(channel))).sum::<f64>()
                / total_w
        };
        tilt.slope = total_w * raman_slope / self.loss_per_m;
        tilt.at_reference = 2.0 + tilt.slope * mean(&|offset| offset);
        tilt.gains.clear();
        tilt.gains.extend(self.span_groups.iter().map(|&SpanGroup { gain, effective_m }| {
            let slope_per_thz = total_w * raman_slope * effective_m;
            TiltedGain {
                gain: gain * mean(&|offset| libm::exp(-slope_per_thz * offset)),
                slope_per_thz,
            }
        }));
    }

    /// The noise of `channel` over the line. `sum` is the sum of the channel's SCI and of the XCI
    /// from all other channels.
    #[inline]
    pub fn noise(&self, channel: &Channel, sum: Interference, tilt: &Tilt) -> Noise {
        let (mut gain, mut nli) = (self.gain, sum[0]);
        if self.raman_slope_w_m_thz.is_some() {
            let Tilt { at_reference: level, slope, gains } = tilt;
            gain = gains
                .iter()
                .map(|TiltedGain { gain, slope_per_thz }| {
                    gain * libm::exp(slope_per_thz * offset_thz(channel))
                })
                .sum();
            nli += level * level * sum[1] - 2.0 * level * slope * sum[2] + slope * slope * sum[3];
        }
        // The ASE power of an amplifier is h·f·NF·B times its gain G (not G − 1).
        let ase_per_gain_w =
            PLANCK_J_S * channel.centre_hz * channel.noise_factor * channel.width_hz;
        Noise { ase: ase_per_gain_w * gain / channel.power_w, nli: nli * self.nli_factor }
    }
}

impl Fibre {
    /// The noise of each of `channels`, which must not overlap, after all `spans`.
    pub fn noise_of(&self, spans: &[Span], channels: &[Channel]) -> Vec<Noise> {
        let (line, mut tilt) =
            (Line::new(self, spans.iter().map(|&span| (span, 1))), Tilt::default());
        line.tilt(channels.iter(), &mut tilt);
        let noise_of = |(index, victim): (usize, &Channel)| {
            let others = channels[..index].iter().chain(&channels[index + 1..]);
            let sum = others.fold(self.own_interference(victim), |sum, interferer| {
                let more = self.interference(victim, interferer);
                std::array::from_fn(|term| sum[term] + more[term])
            });
            line.noise(victim, sum, &tilt)
        };
        channels.iter().enumerate().map(noise_of).collect()
    }
}
