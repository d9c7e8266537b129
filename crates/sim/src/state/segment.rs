//! How a policy asks for a connection of several lightpaths: in parts, each a chain of segments.

use super::placement::{LightpathSpec, Placement};

/// One lightpath of a [part](Placement::add_part), as a policy asks for it.
///
/// A part is regenerated where one segment ends and the next begins, and holds a regenerator there.
/// That is not so if the next one is [`converted`](Self::converted), or if both are groomed.
///
/// ```
/// use eonsim_sim::{Placement, Segment};
///
/// // 100 Gb/s over edges 0 and 6, with other slots after a regenerator between them.
/// let mut placement = Placement::default();
/// placement.add_part(100.0, &[Segment::new(&[0], 4), Segment::new(&[6], 10)]);
/// assert_eq!(placement.paths().len(), 2);
/// ```
#[derive(Clone, Debug)]
pub struct Segment {
    pub(crate) spec: LightpathSpec,
    pub(crate) options: SegmentOptions,
}

/// What a lightpath's spec says beyond a path and a first slot.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct SegmentOptions {
    pub begins: Begins,
    /// The traffic that its part carries, if that is not the whole request.
    pub size: Option<f64>,
    /// Its width with the guard slots, if the policy has chosen one.
    pub slots: Option<usize>,
    pub grooming: Grooming,
}

/// What begins with a segment.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Begins {
    /// A working part, at the request's source.
    #[default]
    Part,
    /// A backup part, at the request's source.
    Backup,
    /// The next lightpath of the same part.
    Lightpath,
    /// Other slots of the same optical signal, after a spectrum converter.
    Slots,
}

/// Whether other connections may ride a segment too.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Grooming {
    #[default]
    None,
    New,
    /// The segment is the live groomed lightpath with this id.
    Ride(u64),
}

impl Begins {
    pub fn is_at_source(self) -> bool {
        matches!(self, Self::Part | Self::Backup)
    }
}

impl From<Begins> for SegmentOptions {
    fn from(begins: Begins) -> Self {
        Self { begins, ..Self::default() }
    }
}

impl Segment {
    /// A new lightpath on the edges of `path`, from `first_slot` up. It takes the format that its
    /// own length or noise allows, and the fewest slots that carry its part.
    pub fn new(path: &[usize], first_slot: usize) -> Self {
        let spec = LightpathSpec { path: path.to_vec(), first_slot, ..LightpathSpec::default() };
        Self { spec, options: Begins::Lightpath.into() }
    }

    /// The live [groomed lightpath](crate::GroomedLightpath) with this id. It keeps its own format and slots.
    pub fn riding(id: u64) -> Self {
        let mut segment = Self::new(&[], 0);
        segment.options.grooming = Grooming::Ride(id);
        segment
    }

    /// The same in the format with this index among [the scenario's](crate::Scenario::formats).
    #[must_use]
    pub fn with_format(mut self, format: usize) -> Self {
        self.spec.format = Some(format.try_into().unwrap_or(u8::MAX));
        self
    }

    /// The same with so many slots, guard slots included.
    #[must_use]
    pub fn with_slots(mut self, slots: usize) -> Self {
        self.options.slots = Some(slots);
        self
    }

    /// The same as a groomed lightpath, whose spare capacity later connections may use.
    #[must_use]
    pub fn groomed(mut self) -> Self {
        if self.options.grooming == Grooming::None {
            self.options.grooming = Grooming::New;
        }
        self
    }

    /// The same after a spectrum converter. It continues the segment before it in other slots. The
    /// two have one format and one width, which follow from their whole path.
    #[must_use]
    pub fn converted(mut self) -> Self {
        self.options.begins = Begins::Slots;
        self
    }
}

impl LightpathSpec {
    /// Its options, if it has this `position` in its placement. Each path without options is a
    /// part of its own, and all but the first are backups.
    #[inline]
    pub fn options(&self, position: usize) -> SegmentOptions {
        let begins = if position == 0 { Begins::Part } else { Begins::Backup };
        self.segment.unwrap_or(begins.into())
    }

    #[inline]
    pub fn is_groomed(&self) -> bool {
        self.segment.is_some_and(|options| options.grooming != Grooming::None)
    }
}

/// The specs of each part, with what begins it.
pub(crate) fn parts_of(
    specs: &[LightpathSpec],
) -> impl Iterator<Item = (SegmentOptions, &[LightpathSpec])> {
    let parts = specs.chunk_by(|_, next| !next.options(1).begins.is_at_source());
    parts.enumerate().map(|(number, part)| (part[0].options(number), part))
}

impl Placement {
    /// Adds a working part, which carries `size` of the request over `segments`, from the request's
    /// source to its target. The sizes of all parts must add up to that of the request. A size of
    /// `None` stands for all of it.
    pub fn add_part(&mut self, size: impl Into<Option<f64>>, segments: &[Segment]) {
        self.add_segments(Begins::Part, size.into(), segments);
    }

    /// Adds a dedicated backup for the whole request. Call it after adding the working parts.
    pub fn add_backup(&mut self, segments: &[Segment]) {
        self.add_segments(Begins::Backup, None, segments);
    }

    fn add_segments(&mut self, first: Begins, size: Option<f64>, segments: &[Segment]) {
        for (at, Segment { spec, options }) in segments.iter().enumerate() {
            self.add_spec(spec);
            let begins = if at == 0 { first } else { options.begins };
            self.last_mut().segment = Some(SegmentOptions { begins, size, ..*options });
        }
    }

    /// Adds the live groomed lightpath `id`.
    pub(crate) fn add_ride(&mut self, begins: Begins, id: u64) {
        self.begin(0).segment =
            Some(SegmentOptions { grooming: Grooming::Ride(id), ..begins.into() });
    }

    /// Says what begins with the path that was added last. If a converter would not change the
    /// slots, that path is joined to the one before it.
    pub(crate) fn mark_last(&mut self, begins: Begins) {
        match self.specs_mut() {
            [_] if begins == Begins::Part => {}
            [.., before, last]
                if begins == Begins::Slots
                    && before.first_slot == last.first_slot
                    && last.lanes.is_empty() =>
            {
                before.path.append(&mut last.path);
                self.remove_last();
            }
            _ => self.last_mut().segment = Some(begins.into()),
        }
    }

    pub(crate) fn last_mut(&mut self) -> &mut LightpathSpec {
        self.specs_mut().last_mut().expect("a path was added")
    }

    /// Whether it has parts or segments, and not only whole transparent paths.
    pub(crate) fn has_segments(&self) -> bool {
        self.specs().iter().any(|spec| spec.segment.is_some())
    }
}
