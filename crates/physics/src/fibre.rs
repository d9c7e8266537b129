use crate::{
    channel::{Channel, REFERENCE_WAVELENGTH_M, SPEED_OF_LIGHT_M_S},
    gn::GnModel,
    isrs::IsrsModel,
};
use std::f64::consts::{LN_10, PI};

/// A kind of fibre, with the model of its nonlinear interference.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Fibre {
    pub(crate) gn: GnModel,
    pub(crate) isrs: Option<IsrsModel>,
}

/// The NLI that channels cause on one channel in one span, as terms that add over the channels.
///
/// The GN model uses only the first term. The ISRS GN model uses all four, and
/// [`Line::noise`](crate::Line::noise) combines them for the total power in the fibre.
pub type Interference = [f64; 4];

impl Fibre {
    /// A fibre under the GN model. Dispersion and the nonlinear coefficient gamma are given at 1550
    /// nm.
    pub fn gn(loss_db_km: f64, dispersion_ps_nm_km: f64, gamma_w_km: f64) -> Self {
        let beta2_s2_m = -dispersion_ps_nm_km * 1e-6 * REFERENCE_WAVELENGTH_M.powi(2)
            / (2.0 * PI * SPEED_OF_LIGHT_M_S);
        let gn = GnModel {
            loss_per_m: loss_db_km * 1e-3 * LN_10 / 10.0,
            beta2_s2_m,
            gamma_w_m: gamma_w_km * 1e-3,
        };
        Self { gn, isrs: None }
    }

    /// The same fibre under the ISRS GN model, with its slopes of dispersion and of Raman gain.
    #[must_use]
    pub fn with_raman(self, slope_ps_nm2_km: f64, raman_slope_w_km_thz: f64) -> Self {
        let two_pi_c = 2.0 * PI * SPEED_OF_LIGHT_M_S;
        let dispersion_s_m2 = -self.gn.beta2_s2_m * two_pi_c / REFERENCE_WAVELENGTH_M.powi(2);
        let slope_s_m3 = slope_ps_nm2_km * 1e3;
        let beta3_s3_m = REFERENCE_WAVELENGTH_M.powi(3)
            * (REFERENCE_WAVELENGTH_M * slope_s_m3 + 2.0 * dispersion_s_m2)
            / (two_pi_c * two_pi_c);
        Self {
            isrs: Some(IsrsModel { beta3_s3_m, slope_w_m_thz: raman_slope_w_km_thz * 1e-3 }),
            ..self
        }
    }

    /// Whether the model is the ISRS GN model.
    pub fn has_raman(&self) -> bool {
        self.isrs.is_some()
    }

    /// The dispersion that the model assumes at a frequency. Neither model is valid near zero
    /// dispersion.
    pub fn dispersion_ps_nm_km(&self, at_thz: f64) -> f64 {
        let beta2 = self
            .isrs
            .map_or(self.gn.beta2_s2_m, |isrs| isrs.beta2_s2_m(&self.gn, [at_thz * 1e12; 2]));
        -beta2 * 2.0 * PI * SPEED_OF_LIGHT_M_S / REFERENCE_WAVELENGTH_M.powi(2) * 1e6
    }

    /// The self-channel interference (SCI) of `channel`.
    pub fn own_interference(&self, channel: &Channel) -> Interference {
        self.nli_terms(channel, channel, true)
    }

    /// The cross-channel interference (XCI) that `interferer` causes on `victim`. The two channels
    /// must not overlap.
    pub fn interference(&self, victim: &Channel, interferer: &Channel) -> Interference {
        self.nli_terms(victim, interferer, false)
    }

    /// The factor of the GN model's XCI that depends only on `victim`.
    ///
    /// The first term of [`interference`](Self::interference) is the product of this factor, the
    /// square of the interferer's power spectral density, and the difference of
    /// [`gn_integral`](Self::gn_integral) between the interferer's two edges. So a caller can keep
    /// the integral in a table.
    pub fn gn_sensitivity(&self, victim: &Channel) -> f64 {
        self.gn.sensitivity(victim)
    }

    /// The GN model's integral for a victim of `width_hz`, from its centre to `offset_hz` from
    /// there. It is an odd function of the offset.
    pub fn gn_integral(&self, width_hz: f64, offset_hz: f64) -> f64 {
        self.gn.integral(width_hz, offset_hz)
    }

    fn nli_terms(
        &self,
        victim: &Channel,
        interferer: &Channel,
        is_self_channel: bool,
    ) -> Interference {
        match &self.isrs {
            Some(isrs) => isrs.interference(&self.gn, victim, interferer, is_self_channel),
            None => [self.gn.interference(victim, interferer, is_self_channel), 0.0, 0.0, 0.0],
        }
    }
}
