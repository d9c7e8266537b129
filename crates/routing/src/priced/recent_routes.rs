//! The latest routes over each fibre, as a sample of what later requests will want from it.

use crate::{
    Interval, SlotSet, Spectrum,
    simd::{SlotMask, SlotMaskArray},
};

const ROUTES_PER_FIBRE: usize = 16;
/// Added to the number of a route's starts, which limits the penalty for taking its last start.
const EXTRA_STARTS: f32 = 3.0;

/// The path and width of a demand that was accepted lately.
#[derive(Clone, Debug, Default)]
struct RecentRoute {
    fibres: Vec<u32>,
    width: usize,
    /// How many fibres still have the route in their history.
    references: usize,
    /// The request for which `loss_per_start` and the route's starts were worked out.
    computed_for_request: u64,
    /// The fraction of the route's starts that one start is, times the route's width.
    loss_per_start: f32,
}

/// The latest routes of every fibre. They measure how much a window would take from later demands.
#[derive(Clone, Debug, Default)]
pub(super) struct RecentRoutes {
    routes: Vec<RecentRoute>,
    /// The entries of `routes` that no fibre refers to any more.
    vacant: Vec<usize>,
    by_fibre: Vec<FibreHistory>,
    /// For each route, the starts that are free on its path.
    starts: SlotMaskArray,
    request: u64,
}

/// A ring buffer of the latest routes over one fibre.
#[derive(Clone, Debug, Default)]
struct FibreHistory {
    /// Indices into [`RecentRoutes::routes`].
    latest: [u32; ROUTES_PER_FIBRE],
    /// How many routes the fibre has had in all.
    count: usize,
}

impl RecentRoutes {
    /// Forgets all starts, since the spectrum may have changed.
    pub fn begin<M: SlotMask>(&mut self, spectrum: &Spectrum) {
        self.request += 1;
        self.starts.reserve::<M>(self.routes.len());
        self.by_fibre.resize(spectrum.fibres(), Default::default());
    }

    pub fn remember(&mut self, spectrum: &Spectrum, path: &[usize], width: usize) {
        self.by_fibre.resize(spectrum.fibres(), Default::default());
        let number = self.vacant.pop().unwrap_or_else(|| {
            self.routes.push(RecentRoute::default());
            self.routes.len() - 1
        });
        let route = &mut self.routes[number];
        route.fibres.clear();
        route.fibres.extend(path.iter().map(|&edge| spectrum.fibre(edge) as u32));
        (route.width, route.references, route.computed_for_request) = (width, path.len(), 0);
        for &edge in path {
            let FibreHistory { latest, count } = &mut self.by_fibre[spectrum.fibre(edge)];
            let oldest =
                std::mem::replace(&mut latest[*count % ROUTES_PER_FIBRE], number as u32) as usize;
            if *count >= ROUTES_PER_FIBRE {
                self.routes[oldest].references -= 1;
                self.vacant.extend((self.routes[oldest].references == 0).then_some(oldest));
            }
            *count += 1;
        }
    }

    /// The mean fraction of their starts that the routes over `edge` would lose to `window`.
    ///
    /// Routes count in proportion to their widths, since wide demands are the first to be blocked.
    #[inline(always)]
    pub fn loss<M: SlotMask>(&mut self, spectrum: &Spectrum, edge: usize, window: Interval) -> f32 {
        let FibreHistory { latest, count } = &self.by_fibre[spectrum.fibre(edge)];
        let (mut loss, mut widths) = (0.0, 0);
        for &number in &latest[..ROUTES_PER_FIBRE.min(*count)] {
            let route = &mut self.routes[number as usize];
            if route.computed_for_request != self.request {
                let mut free = M::all();
                for &fibre in &route.fibres {
                    free = free.and(M::at(spectrum.free_words(), fibre as usize));
                }
                let starts = free.starts(route.width);
                self.starts.set(number, starts);
                let starts = SlotSet::from_words(starts.words()).len();
                (route.computed_for_request, route.loss_per_start) =
                    (self.request, route.width as f32 / (starts as f32 + EXTRA_STARTS));
            }
            widths += route.width;
            let from = (window.start() + 1).saturating_sub(route.width);
            loss += route.loss_per_start
                * count_within(self.starts.words(number), from, window.end()) as f32;
        }
        loss / widths.max(1) as f32
    }
}

/// The set bits from `from` up to `to`.
#[inline(always)]
fn count_within(words: &[u64], mut from: usize, to: usize) -> u32 {
    let mut count = 0;
    while from < to {
        let (word, bits) = (from / 64, (to - from).min(64));
        let pair = u128::from(*words.get(word + 1).unwrap_or(&0)) << 64 | u128::from(words[word]);
        count += ones(((pair >> (from % 64)) as u64) << (64 - bits), bits);
        from += bits;
    }
    count
}

/// The set bits of a word that has them all in its top `bits`.
///
/// A build for any x86-64 has no instruction for this, and most spans are short.
#[inline(always)]
fn ones(word: u64, bits: usize) -> u32 {
    static ONES: [u8; 256] = {
        let (mut table, mut byte) = ([0; 256], 0);
        while byte < 256 {
            table[byte] = byte.count_ones() as u8;
            byte += 1;
        }
        table
    };
    let [first, second, ..] = word.to_be_bytes().map(usize::from);
    if bits <= 16 { u32::from(ONES[first] + ONES[second]) } else { word.count_ones() }
}

#[cfg(test)]
mod tests {
    use super::count_within;

    #[test]
    fn bits_are_counted_across_words() {
        let words = [0x9e37_79b9_7f4a_7c15, u64::MAX, 0xbf58_476d_1ce4_e5b9];
        for (from, to) in (0..192).flat_map(|from| (from..=192).map(move |to| (from, to))) {
            let expected = (from..to).filter(|bit| words[bit / 64] >> (bit % 64) & 1 == 1).count();
            assert_eq!(count_within(&words, from, to) as usize, expected);
        }
    }
}
