//! Most-used and least-used fit.

use super::fitter::{Assignment, Fitter, least_by};
use crate::{rsa::routing::Offer, state::Problem, traffic::Rng};
use eonsim_routing::Spectrum;

/// Takes the block whose slots are, on average, in use on the most fibres or on the fewest.
#[derive(Clone)]
pub(crate) struct UsageFit {
    takes_most: bool,
    /// For each offered lane and each slot, the summed uses of all lower slots.
    uses_below: Vec<Vec<u64>>,
}

impl UsageFit {
    pub fn new(takes_most: bool) -> Self {
        Self { takes_most, uses_below: Vec::new() }
    }
}

impl Fitter for UsageFit {
    fn choose(&mut self, problem: &Problem<'_>, offers: &[Offer], _: &mut Rng) -> Assignment {
        self.uses_below.resize_with(problem.lanes.len(), Vec::new);
        for lane in offers.chunk_by(|a, b| a.lane == b.lane).map(|same| same[0].lane) {
            count_uses(problem, problem.cores(lane), &mut self.uses_below[lane]);
        }
        least_by(offers, |offer, start| {
            let uses_below = &self.uses_below[offer.lane];
            let mean =
                ((uses_below[start + offer.width] - uses_below[start]) << 32) / offer.width as u64;
            (if self.takes_most { !mean } else { mean }, offer.lane, start)
        })
    }
}

/// Counts 64 slots at once, with a word for each binary digit of their counts.
fn count_uses(problem: &Problem<'_>, cores: &[Spectrum], uses_below: &mut Vec<u64>) {
    uses_below.clear();
    uses_below.push(0);
    for word in 0..cores[0].slots().div_ceil(64) {
        let (mut digits, mut used) = ([0; 32], 0);
        for (core, edge) in cores
            .iter()
            .flat_map(|core| problem.model.network.fibre_edges().map(move |edge| (core, edge)))
        {
            let (mut carry, mut digit) =
                (core.usable(edge).words()[word] & !core.free(edge).words()[word], 0);
            while carry != 0 {
                (digits[digit], carry) = (digits[digit] ^ carry, digits[digit] & carry);
                digit += 1;
            }
            used = used.max(digit);
        }
        for bit in 0..64 {
            let count =
                digits[..used].iter().rev().fold(0, |count, digit| 2 * count + (digit >> bit & 1));
            uses_below.push(uses_below[uses_below.len() - 1] + count);
        }
    }
}
