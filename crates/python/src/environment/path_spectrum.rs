//! Where a request fits on one path, and what is free there.

/// Consecutive first slots, within one lane, at which the request fits.
#[derive(Clone, Copy, Default)]
pub struct StartRange {
    pub start: u32,
    pub end: u32,
    /// The slots that the request needs in that lane.
    pub needed: u32,
}

impl StartRange {
    pub fn starts(&self) -> std::ops::Range<usize> {
        self.start as usize..self.end as usize
    }
}

/// The free spectrum along one path, and where the request fits in it.
#[derive(Clone, Default)]
pub struct PathSpectrum {
    /// The lowest ranges. Those from `found` on are spare buffers.
    pub ranges: Vec<StartRange>,
    pub found: usize,
    /// The slots that the request needs in its best lane, or 0 if the path is out of reach.
    pub needed: u32,
    /// The slots that are free all along the path, and in how many gaps they lie.
    pub free_slots: u32,
    pub gaps: u32,
}

impl PathSpectrum {
    pub fn ranges(&self) -> &[StartRange] {
        &self.ranges[..self.found]
    }

    /// Adds `range` if it `is_real`, without a branch on that.
    #[inline]
    pub fn add(&mut self, range: StartRange, is_real: bool) {
        match self.ranges.get_mut(self.found) {
            Some(spare) => *spare = range,
            None => self.ranges.push(range),
        }
        self.found += usize::from(is_real);
    }
}
