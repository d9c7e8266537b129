//! Quality of transmission (QoT) of an amplified line: amplified spontaneous emission (ASE),
//! nonlinear interference (NLI) and inter-core crosstalk. This crate knows no graph, time or file.
//!
//! - [`Channel`] is one signal, and [`Noise`] is the ASE and NLI that it suffers.
//! - [`Fibre`] is a type of fibre with its model of NLI: the Gaussian noise (GN) model, or the GN
//!   model with inter-channel stimulated Raman scattering (ISRS).
//! - [`Span`] is a length of fibre with its amplifier, and [`Line`] is a sequence of spans.
//! - [`crosstalk()`] and [`neighbours`] describe multi-core fibre.
//!
//! An amplifier after each span restores every launch power. Noise is given as a noise-to-signal
//! ratio, so that it adds over spans and links. The inverse of the sum is the generalized
//! signal-to-noise ratio (GSNR).
//!
//! ```
//! use eonsim_physics::{Channel, Fibre, Span, to_db};
//!
//! let fibre = Fibre::gn(0.2, 16.7, 1.3);
//! let noise = fibre.noise_of(&[Span::of_km(80.0)], &[Channel::new(193.4, 32.0, 0.0, 5.0)]);
//! assert!((-to_db(noise[0].total()) - 31.219).abs() < 0.01); // as in GNPy
//! ```

mod channel;
mod crosstalk;
mod fibre;
mod gn;
mod isrs;
mod line;

pub use channel::{Channel, Noise, from_db, to_db};
pub use crosstalk::{crosstalk, neighbours};
pub use fibre::{Fibre, Interference};
pub use line::{Line, Span, Tilt};
