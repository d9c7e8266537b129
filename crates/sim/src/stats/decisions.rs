//! What a delegated policy decided, so that a later run can tell whether it still decides so.

#[cfg(feature = "internals")]
use crate::state::{Grooming, Placement, SegmentOptions};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

/// Digests of one replication's first decisions. Result folders store them.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Decisions {
    /// Numbers of decisions, each with the digest of so many: 128, 256, 512 and so on, and all.
    pub digests: Vec<(u64, u64)>,
    /// The name and key of each of the scenario's policies that it asked.
    pub asked: BTreeMap<String, String>,
}

#[cfg(feature = "internals")]
impl Decisions {
    /// Takes the next decision into the last digest.
    pub fn add(&mut self, placement: &Placement) {
        let (count, mut digest) = self.digests.last().copied().unwrap_or_default();
        if count < 128 || !count.is_power_of_two() {
            self.digests.pop();
        }
        mix_paths(&mut digest, placement);
        placement.preempted().for_each(|id| mix(&mut digest, id));
        for (id, place) in placement.each_step() {
            mix(&mut digest, id);
            mix_paths(&mut digest, &place);
        }
        self.digests.push((count + 1, digest));
    }
}

#[cfg(feature = "internals")]
fn mix_paths(digest: &mut u64, placement: &Placement) {
    mix(digest, placement.specs().len() as u64);
    for spec in placement.specs() {
        let format = spec.format.map_or(0, |format| usize::from(format) + 1);
        let head = [spec.path.len(), spec.first_slot, format, usize::from(spec.is_shared)];
        head.iter().chain(&spec.path).chain(&spec.lanes).for_each(|&it| mix(digest, it as u64));
        if let Some(SegmentOptions { begins, size, slots, grooming }) = spec.segment {
            let grooming = match grooming {
                Grooming::None => 0,
                Grooming::New => 1,
                Grooming::Ride(id) => id.wrapping_add(2),
            };
            let options =
                [begins as u64, size.map_or(0, f64::to_bits), slots.unwrap_or(0) as u64, grooming];
            options.into_iter().for_each(|it| mix(digest, it));
        }
    }
}

/// Each step is a bijection of the digest, so later decisions cannot hide a single difference.
#[cfg(feature = "internals")]
fn mix(digest: &mut u64, value: u64) {
    *digest = (digest.rotate_left(23) ^ value).wrapping_add(1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
}
