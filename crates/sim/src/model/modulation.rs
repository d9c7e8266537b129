//! How many slots a demand needs at each distance.

use super::qot::ChannelShape;
use crate::traffic::SizeIndex;
use eonsim_routing::{Length, Widths};
use std::sync::OnceLock;

/// The rule that gives the slots of a request from its size and the length of its path.
#[derive(Clone, Debug)]
pub(crate) enum Modulation {
    /// Demands in slots, with no limit on the distance.
    None,
    /// The authors' model: n slots up to an eighth of the reach, and 4n at the reach.
    Logarithmic,
    /// Demands in Gb/s, and the formats that can carry them.
    Rates { formats: Vec<Format>, slot_ghz: f64 },
    /// Demands in slots, up to the longest reach of any format.
    Reach { formats: Vec<Format> },
}

/// A modulation format.
#[derive(Clone, Debug, Default)]
pub(crate) struct Format {
    pub name: String,
    /// The reach: one value for all bands, or one for each.
    pub reach_km: Vec<f64>,
    /// The spectral efficiency in b/s/Hz.
    pub bits: f64,
    /// Pairs of a bit rate in Gb/s and its slots, in place of `bits`. Other rates cannot use the
    /// format.
    pub slots: Vec<(f64, usize)>,
    /// Pairs of a bit rate in Gb/s and its symbol rate. At other rates a signal fills its slots.
    pub gbaud: Vec<(f64, f64)>,
    /// The GSNR threshold, in place of a reach.
    pub snr_db: Option<f64>,
    /// The crosstalk threshold, in addition to a reach.
    pub crosstalk_db: Option<f64>,
}

/// The transmission modes that can carry one size of demand in one lane.
#[derive(Debug)]
pub(crate) struct FormatTable {
    /// The fewest slots at each length of path.
    pub widths: Widths,
    /// Ordered by fewest slots, then by highest spectral efficiency. Empty if there are no formats.
    pub modes: Vec<TransmissionMode>,
    /// The modes that reach further than all modes before them.
    furthest: Vec<TransmissionMode>,
    steps: OnceLock<Vec<WidthStep>>,
}

/// The format tables of each size of demand, one for each lane, built on first use.
///
/// Neighbouring sizes that need the same slots share their tables, which then stay in the
/// processor's cache.
#[derive(Debug)]
pub(crate) struct FormatTables {
    group_of_class: Vec<u32>,
    groups: Vec<OnceLock<Box<[FormatTable]>>>,
}

/// A modulation format applied to one size of demand: its slots and its reach.
#[derive(Clone, Copy, Debug)]
pub(crate) struct TransmissionMode {
    pub reach: Length,
    /// With the guard slots.
    pub slots: usize,
    /// An index into the modulation's formats.
    pub format: u8,
}

/// One step of [`FormatTable::widths`], for a search that tries one width at a time.
#[derive(Debug)]
pub(crate) struct WidthStep {
    pub reach: Length,
    pub slots: usize,
    /// The widths that consist of this step only.
    pub alone: Widths,
    /// The same reach with a width of one slot, for a spectrum in which a slot stands for a whole
    /// window.
    pub as_one: Widths,
}

impl Format {
    /// The symbol rate for a bit rate, unless the signal fills its slots.
    #[inline]
    pub fn gbaud_at(&self, gbps: f64) -> Option<f64> {
        self.gbaud.iter().find(|it| it.0 == gbps).map(|it| it.1)
    }

    pub fn reach(&self, band: usize) -> Length {
        Length::from_km(self.reach_km[band.min(self.reach_km.len() - 1)])
    }
}

impl FormatTables {
    pub fn new(modulation: &Modulation, sizes: &[f64]) -> Self {
        let are_alike = |&one: &f64, &next: &f64| {
            let is_same = |it| modulation.shape_in(it, one) == modulation.shape_in(it, next);
            !modulation.formats().is_empty() && modulation.formats().iter().all(is_same)
        };
        let (mut group_of_class, mut groups) = (Vec::new(), Vec::new());
        for alike in sizes.chunk_by(are_alike) {
            group_of_class.extend(alike.iter().map(|_| groups.len() as u32));
            groups.push(OnceLock::new());
        }
        Self { group_of_class, groups }
    }

    /// Adds a second set of tables, for new groomed lightpaths. Their indices follow those of the sizes.
    pub fn add_groomed(&mut self) {
        let (sizes, groups) = (self.group_of_class.len(), self.groups.len());
        self.group_of_class.extend_from_within(..);
        self.group_of_class[sizes..].iter_mut().for_each(|group| *group += groups as u32);
        self.groups.resize_with(2 * groups, OnceLock::new);
    }

    #[inline(always)]
    pub fn of(&self, size_index: SizeIndex) -> &OnceLock<Box<[FormatTable]>> {
        &self.groups[self.group_of_class[size_index.0] as usize]
    }
}

impl FormatTable {
    /// The slots and the format of the first mode that reaches `length`. This is where a
    /// lightpath's format is chosen.
    #[inline(always)]
    pub fn at(&self, length: Length) -> Option<(usize, Option<u8>)> {
        if self.furthest.is_empty() {
            return Some((self.widths.at(length)?, None));
        }
        // The loads of a count do not wait for each other, as those of a binary search would.
        let too_short = self.furthest.iter().filter(|mode| mode.reach < length).count();
        let mode = self.furthest.get(too_short)?;
        Some((mode.slots, Some(mode.format)))
    }

    /// The same table with no reach beyond `limit`.
    pub fn up_to(&self, limit: Length) -> Self {
        let shortened = |modes: &[TransmissionMode]| {
            Vec::from_iter(
                modes.iter().map(|&it| TransmissionMode { reach: it.reach.min(limit), ..it }),
            )
        };
        Self {
            widths: Widths::new(
                self.widths.steps().map(|(reach, slots)| (reach.min(limit), slots)),
            ),
            modes: shortened(&self.modes),
            furthest: shortened(&self.furthest),
            steps: OnceLock::new(),
        }
    }

    /// The same formats and reaches, each with `slots` or more.
    pub fn at_least(mut self, slots: usize) -> Self {
        self.modes
            .iter_mut()
            .chain(&mut self.furthest)
            .for_each(|it| it.slots = it.slots.max(slots));
        self.widths = Widths::new(self.widths.steps().map(|(reach, own)| (reach, own.max(slots))));
        self
    }

    pub fn steps(&self) -> &[WidthStep] {
        let step = |(reach, slots)| {
            let [alone, as_one] = [slots, 1].map(|slots| Widths::new([(reach, slots)]));
            WidthStep { reach, slots, alone, as_one }
        };
        self.steps.get_or_init(|| self.widths.steps().map(step).collect())
    }
}

impl Modulation {
    pub fn formats(&self) -> &[Format] {
        match self {
            Self::Rates { formats, .. } | Self::Reach { formats } => formats,
            Self::None | Self::Logarithmic => &[],
        }
    }

    /// The table for a demand of `size`. `reach` gives a format's reach, or `None` if it cannot be
    /// used. `longest` gives the network's longest shortest path.
    pub fn format_table(
        &self,
        size: f64,
        guard: usize,
        reach: impl Fn(&Format) -> Option<Length>,
        longest: impl FnOnce() -> Length,
    ) -> FormatTable {
        let (asked, formats) = (size as usize, self.formats());
        let mode = |(format, number): (&Format, u8)| {
            let slots = self.slots_in(format, size)?.saturating_add(guard);
            Some(TransmissionMode { reach: reach(format)?, slots, format: number })
        };
        let mut modes: Vec<_> = formats.iter().zip(0..).filter_map(mode).collect();
        let bits = |mode: &TransmissionMode| formats[usize::from(mode.format)].bits;
        modes.sort_by(|a, b| a.slots.cmp(&b.slots).then(bits(b).total_cmp(&bits(a))));
        let widths = match self {
            Self::None => Widths::fixed(asked.saturating_add(guard)),
            Self::Logarithmic => {
                // ceil(n · log2(16 d / R)) ≤ m exactly when d ≤ R / 16 · 2^(m / n).
                let sixteenth = 1.5 * longest().mm() as f64 / 16.0;
                let reach = |slots| (sixteenth * libm::exp2(slots as f64 / size)) as u64;
                Widths::new(
                    (asked..=4 * asked).map(|slots| (Length::from_mm(reach(slots)), slots + guard)),
                )
            }
            _ => Widths::new(modes.iter().map(|mode| (mode.reach, mode.slots))),
        };
        let mut furthest = modes.clone();
        furthest.dedup_by(|later, kept| later.reach <= kept.reach);
        FormatTable { widths, modes, furthest, steps: OnceLock::new() }
    }

    /// The slots that a demand of `size` needs in `format`, without guard slots.
    pub fn slots_in(&self, format: &Format, size: f64) -> Option<usize> {
        match self {
            Self::Rates { slot_ghz, .. } if format.slots.is_empty() => {
                Some(slots_for(size, format.bits * slot_ghz))
            }
            Self::Rates { .. } => format.slots.iter().find(|it| it.0 == size).map(|it| it.1),
            _ => Some(size as usize),
        }
    }

    /// The signal that carries a demand of `size` in `format`.
    pub fn shape_in(&self, format: &Format, size: f64) -> Option<ChannelShape> {
        Some(ChannelShape { slots: self.slots_in(format, size)?, gbaud: format.gbaud_at(size) })
    }

    /// The slots that a demand of `size` needs on the shortest of paths, without guard slots.
    pub fn fewest_slots(&self, size: f64) -> usize {
        let each = self.formats().iter().filter_map(|format| self.slots_in(format, size));
        each.min().unwrap_or(size as usize)
    }
}

pub(super) fn slots_for(gbps: f64, gbps_per_slot: f64) -> usize {
    // A whole quotient such as 2.1 / 0.3 can come out slightly too large.
    (gbps / gbps_per_slot * (1.0 - 1e-12)).ceil() as usize
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_widths_follow_the_logarithmic_formula() {
        let reach = 1.5 * 1600.0;
        for asked in [1.0, 3.0, 10.0, 23.0] {
            let widths = Modulation::Logarithmic
                .format_table(asked, 0, |_| None, || Length::from_km(1600.0))
                .widths;
            for km in (0..2500).map(f64::from) {
                let formula = if km <= reach / 8.0 {
                    asked
                } else {
                    (asked * (16.0 * km / reach).log2()).ceil()
                };
                assert_eq!(
                    widths.at(Length::from_km(km)),
                    (km <= reach).then_some(formula as usize),
                    "{asked} slots at {km} km"
                );
            }
        }
    }

    #[test]
    fn a_table_gives_the_densest_format_in_reach_plus_the_guard() {
        let formats = [(2500.0, 2.0), (625.0, 4.0)]
            .map(|(km, bits)| Format { reach_km: vec![km], bits, ..Format::default() })
            .to_vec();
        let rates = Modulation::Rates { formats, slot_ghz: 12.5 };
        let widths = rates.format_table(100.0, 1, |it| Some(it.reach(0)), || unreachable!()).widths;
        let at = [625.0, 625.001, 2500.0, 2500.001].map(|km| widths.at(Length::from_km(km)));
        assert_eq!(at, [Some(3), Some(5), Some(5), None]);
        assert_eq!(slots_for(2.1, 0.3), 7);
    }

    #[test]
    fn sizes_share_a_table_only_if_every_format_gives_them_the_same_slots() {
        let formats = [2.0, 3.0].map(|bits| Format { bits, ..Format::default() }).to_vec();
        let rates = Modulation::Rates { formats, slot_ghz: 12.5 };
        let sizes = [10.0, 25.0, 26.0, 37.0, 38.0, 50.0, 51.0];
        assert_eq!(FormatTables::new(&rates, &sizes).group_of_class, [0, 0, 1, 1, 2, 2, 3]);
        assert_eq!(FormatTables::new(&Modulation::None, &[1.0, 2.0]).group_of_class, [0, 1]);
    }
}
