//! The closed-form GN model with inter-channel stimulated Raman scattering (ISRS): Semrau, Killey
//! and Bayvel, JLT 2019, doi:10.1109/JLT.2019.2895237. Spans add incoherently, and all channels
//! have the same loss.
//!
//! An interferer's term is linear in its Raman factor T, and T is the square of a linear function
//! of the interferer's frequency. So four sums over the interferers give the NLI at any total
//! power.

use crate::{
    channel::{Channel, REFERENCE_FREQUENCY_HZ},
    gn::GnModel,
};
use std::f64::consts::PI;

/// The fibre parameters that the ISRS GN model needs in addition to those of the GN model.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct IsrsModel {
    /// The slope of the group-velocity dispersion at the reference wavelength.
    pub beta3_s3_m: f64,
    /// The slope of the Raman gain, Cr, in 1/(W m THz).
    pub slope_w_m_thz: f64,
}

/// The distance of a channel's centre from the reference frequency.
pub(crate) fn offset_thz(channel: &Channel) -> f64 {
    (channel.centre_hz - REFERENCE_FREQUENCY_HZ) * 1e-12
}

impl IsrsModel {
    /// The dispersion halfway between two frequencies.
    pub fn beta2_s2_m(&self, gn: &GnModel, [one_hz, other_hz]: [f64; 2]) -> f64 {
        gn.beta2_s2_m + PI * self.beta3_s3_m * (one_hz + other_hz - 2.0 * REFERENCE_FREQUENCY_HZ)
    }

    /// The paper's closed form for SCI (eqs. 9 and 10), or one term of its sum for XCI (eq. 11).
    /// The paper calls these SPM and XPM.
    ///
    /// The four results are the part without T, and then the coefficient of T multiplied by 1, by
    /// the interferer's frequency offset, and by the square of that offset.
    pub fn interference(
        &self,
        gn: &GnModel,
        victim: &Channel,
        interferer: &Channel,
        is_self_channel: bool,
    ) -> [f64; 4] {
        let (loss, width) = (gn.loss_per_m, victim.width_hz);
        let dispersion =
            PI * PI * self.beta2_s2_m(gn, [victim.centre_hz, interferer.centre_hz]).abs();
        let (weight, phase, [at_loss, at_twice_loss]) = if is_self_channel {
            let phase = 1.5 * dispersion;
            let argument = phase * width * width / (PI * loss);
            (4.0 * PI / (9.0 * width * width), phase, [argument, argument / 2.0].map(libm::asinh))
        } else {
            let phase = 2.0 * dispersion * (interferer.centre_hz - victim.centre_hz).abs();
            let argument = phase * width / loss;
            (32.0 / (27.0 * interferer.width_hz), phase, [argument, argument / 2.0].map(libm::atan))
        };
        let scale = weight * (gn.gamma_w_m * interferer.power_w).powi(2) / (3.0 * loss * phase);
        let (raman_term, offset) =
            (scale * (at_loss - at_twice_loss / 2.0), offset_thz(interferer));
        [
            scale * (2.0 * at_twice_loss - at_loss),
            raman_term,
            raman_term * offset,
            raman_term * offset * offset,
        ]
    }
}
