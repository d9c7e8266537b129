/// One signal, whose width is its symbol rate.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Channel {
    /// The centre frequency.
    pub centre_hz: f64,
    /// The bandwidth, which equals the symbol rate.
    pub width_hz: f64,
    /// The launch power.
    pub power_w: f64,
    /// The amplifiers' noise figure at the channel's frequency, as a linear ratio.
    pub noise_factor: f64,
}

impl Channel {
    /// A channel in the usual units.
    pub fn new(centre_thz: f64, width_ghz: f64, power_dbm: f64, noise_figure_db: f64) -> Self {
        Self {
            centre_hz: centre_thz * 1e12,
            width_hz: width_ghz * 1e9,
            power_w: 1e-3 * from_db(power_dbm),
            noise_factor: from_db(noise_figure_db),
        }
    }
}

/// The noise in a channel's bandwidth, as linear noise-to-signal ratios.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Noise {
    /// Amplified spontaneous emission (ASE).
    pub ase: f64,
    /// Nonlinear interference (NLI).
    pub nli: f64,
}

impl Noise {
    /// The inverse of the GSNR, as a linear ratio.
    #[inline]
    pub fn total(self) -> f64 {
        self.ase + self.nli
    }
}

/// A ratio of powers in decibels.
pub fn to_db(ratio: f64) -> f64 {
    10.0 * libm::log10(ratio)
}

/// The linear ratio of powers for a value in decibels.
pub fn from_db(db: f64) -> f64 {
    libm::exp10(db / 10.0)
}

pub(crate) const SPEED_OF_LIGHT_M_S: f64 = 299_792_458.0;
/// The wavelength at which dispersion, its slope and gamma are given.
pub(crate) const REFERENCE_WAVELENGTH_M: f64 = 1550e-9;
pub(crate) const REFERENCE_FREQUENCY_HZ: f64 = SPEED_OF_LIGHT_M_S / REFERENCE_WAVELENGTH_M;
