//! A histogram that is quick to fill and to copy.

use hdrhistogram::Histogram;

/// Values below this are counted in a plain array first, which is quicker.
const SMALL: u64 = 8192;

/// A histogram to two significant digits. It grows as needed, so that a copy is cheap.
#[derive(Clone, Default)]
pub(super) struct ValueCounts {
    small: Vec<u64>,
    large: Option<Histogram<u64>>,
}

impl ValueCounts {
    #[inline]
    pub fn record(&mut self, value: u64) {
        match self.small.get_mut(value as usize) {
            Some(count) => *count += 1,
            None => self.record_beyond(value),
        }
    }

    #[inline(never)]
    fn record_beyond(&mut self, value: u64) {
        if value < SMALL {
            self.small.resize((value as usize + 1).next_power_of_two(), 0);
            self.small[value as usize] += 1;
        } else {
            self.large.get_or_insert_with(empty).saturating_record(value);
        }
    }

    /// The lowest value and the count of each bin that is not empty.
    pub fn bins(&self) -> Vec<(u64, u64)> {
        let mut histogram = self.large.clone().unwrap_or_else(empty);
        (0..)
            .zip(&self.small)
            .filter(|&(_, &count)| count > 0)
            .for_each(|(value, &count)| histogram.saturating_record_n(value, count));
        histogram
            .iter_recorded()
            .map(|bin| (histogram.lowest_equivalent(bin.value_iterated_to()), bin.count_at_value()))
            .collect()
    }
}

fn empty() -> Histogram<u64> {
    Histogram::new_with_max(1 << 40, 2).expect("the bounds are valid")
}
