//! The random streams of a replication.

use rand::SeedableRng;
use sha2::{Digest, Sha256};

/// A generator whose stream its crate promises to keep.
pub(crate) type Rng = rand_xoshiro::Xoshiro256PlusPlus;

/// What a random stream is used for. Each purpose has an independent stream.
#[derive(Clone, Copy)]
pub(crate) enum Purpose {
    Warmup = 0,
    /// Separate from the warm-up, so that the measured requests do not depend on its length.
    Measurement = 1,
    Policy = 2,
    Fork = 3,
    Failures = 4,
}

/// The stream does not depend on the load. So all points of a sweep use common random numbers,
/// which makes its curves smooth.
pub(crate) fn rng(seed: u64, replication: u32, purpose: Purpose) -> Rng {
    let key = [seed, replication.into(), purpose as u64].map(u64::to_le_bytes);
    Rng::from_seed(Sha256::digest(key.as_flattened()).into())
}
