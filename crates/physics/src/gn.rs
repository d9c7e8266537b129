//! The Gaussian noise (GN) model: Poggiolini, arXiv:1209.0394, eqs. 120 and 123, as GNPy 3.0.1
//! applies them.

use crate::channel::{Channel, REFERENCE_FREQUENCY_HZ};
use std::f64::consts::PI;

/// The fibre parameters that the GN model needs, in SI units.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct GnModel {
    /// The attenuation of power.
    pub loss_per_m: f64,
    /// The group-velocity dispersion at the reference wavelength.
    pub beta2_s2_m: f64,
    /// The nonlinear coefficient at the reference wavelength, in 1/(W m).
    pub gamma_w_m: f64,
}

impl GnModel {
    /// The integral of eq. 123 from the channel's centre to `offset_hz` from the centre.
    pub fn integral(&self, width_hz: f64, offset_hz: f64) -> f64 {
        libm::asinh(PI * PI * self.beta2_s2_m.abs() * width_hz / self.loss_per_m * offset_hz)
    }

    /// The factor of eq. 120 that turns the integral, times an interferer's squared power spectral
    /// density, into the NLI of an infinitely long span. Gamma varies with the effective area of
    /// the mode, as in GNPy.
    pub fn sensitivity(&self, victim: &Channel) -> f64 {
        let ratio = victim.centre_hz / REFERENCE_FREQUENCY_HZ;
        let gamma_w_m = ratio * (self.gamma_w_m + 1.9018e-3 * libm::log(ratio));
        32.0 / 27.0 * gamma_w_m * gamma_w_m / (4.0 * PI * self.beta2_s2_m.abs() * self.loss_per_m)
    }

    /// One term of the sum in eq. 120, for an infinitely long span. Its weight is 32/27 for XCI and
    /// 16/27 for SCI.
    pub fn interference(
        &self,
        victim: &Channel,
        interferer: &Channel,
        is_self_channel: bool,
    ) -> f64 {
        let [high, low] = [0.5, -0.5].map(|side| {
            self.integral(
                victim.width_hz,
                interferer.centre_hz - victim.centre_hz + side * interferer.width_hz,
            )
        });
        let weight = if is_self_channel { 0.5 } else { 1.0 };
        weight
            * self.sensitivity(victim)
            * (interferer.power_w / interferer.width_hz).powi(2)
            * (high - low)
    }
}
