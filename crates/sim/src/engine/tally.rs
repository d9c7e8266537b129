use hdrhistogram::Histogram;

/// Values below this are counted in a plain array first, which is quicker.
const SMALL: usize = 8192;

/// A histogram to two significant digits.
pub(super) struct Tally {
    small: Vec<u64>,
    histogram: Histogram<u64>,
}

impl Tally {
    pub fn new() -> Self {
        Self {
            small: vec![0; SMALL],
            histogram: Histogram::new_with_max(1 << 40, 2).expect("the bounds are valid"),
        }
    }

    #[inline]
    pub fn record(&mut self, value: u64) {
        match self.small.get_mut(value as usize) {
            Some(count) => *count += 1,
            None => self.histogram.saturating_record(value),
        }
    }

    /// The lowest value and the count of each bin that is not empty.
    pub fn bins(self) -> Vec<(u64, u64)> {
        let Self { small, mut histogram } = self;
        (0..)
            .zip(small)
            .filter(|&(_, count)| count > 0)
            .for_each(|(value, count)| histogram.saturating_record_n(value, count));
        histogram
            .iter_recorded()
            .map(|bin| (histogram.lowest_equivalent(bin.value_iterated_to()), bin.count_at_value()))
            .collect()
    }
}
