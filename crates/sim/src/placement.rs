use crate::{Cause, Lightpath};

/// Where a request is to go. One with no path blocks the request.
///
/// The simulation checks it, and takes all of it or none.
#[derive(Clone, Debug, Default)]
pub struct Placement {
    /// Those from `used` on are spare buffers.
    legs: Vec<Leg>,
    used: usize,
    /// What happens to live connections first.
    pub(crate) steps: Vec<Step>,
    pub(crate) labels: usize,
    /// Why the request is blocked, where the policy knows better than a look at all paths.
    pub(crate) cause: Option<Cause>,
    /// Whether a search ran out of steps, and so may not be exact.
    pub(crate) hit_limit: bool,
    /// What verification found wrong.
    pub(crate) fault: Option<String>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Leg {
    pub path: Vec<usize>,
    pub first_slot: usize,
    /// Under actual loading, the format that the policy found to be legal.
    pub format: Option<u8>,
    /// The lane on each edge, if the policy has chosen them.
    pub lanes: Vec<usize>,
    pub is_shared: bool,
}

#[derive(Clone, Debug)]
pub(crate) enum Step {
    /// The connection with this id gives up its place.
    Lift(u64),
    /// It takes a new one, and then gives up the old if it still has that.
    Place(u64, Vec<Leg>),
}

impl Leg {
    /// Just the place that `lightpath` has.
    pub fn of(lightpath: &Lightpath) -> Self {
        Self {
            path: lightpath.path.clone(),
            first_slot: lightpath.slots().start(),
            format: lightpath.format,
            lanes: lightpath.lanes().to_vec(),
            is_shared: lightpath.is_shared(),
        }
    }
}

impl Placement {
    /// Uses the edges of `path`, from `first_slot` up, with as many slots as its length needs.
    ///
    /// The first path added is the working one. Any other is a backup, held and freed along with it.
    ///
    /// Slots are numbered through all [lanes](crate::Lane). Where connections may change cores, each
    /// link uses the core of `first_slot` if that has room, and else the lowest that has. Under actual
    /// loading, the path takes the format with the fewest slots that is legal there.
    pub fn add(&mut self, path: &[usize], first_slot: usize) {
        self.begin(first_slot).path.extend_from_slice(path);
    }

    /// Adds a backup that may hold the same slots as other shared backups, if no one failure hits
    /// their working paths and this one's. It comes after the working path.
    pub fn add_shared(&mut self, path: &[usize], first_slot: usize) {
        let leg = self.begin(first_slot);
        leg.path.extend_from_slice(path);
        leg.is_shared = true;
    }

    /// Moves the live connection `id` before the request is placed. Moves are made in order.
    ///
    /// It takes the new place before it gives up the old, unless it was [lifted](Self::lift). It keeps
    /// its id and departure, loses any backups, and takes the format that the new path needs.
    pub fn add_move(&mut self, id: u64, path: &[usize], first_slot: usize) {
        self.steps
            .push(Step::Place(id, vec![Leg { path: path.to_vec(), first_slot, ..Leg::default() }]));
    }

    /// Lets a connection give up its place now, which interrupts it. A later move must place it again.
    pub fn lift(&mut self, id: u64) {
        self.steps.push(Step::Lift(id));
    }

    /// The id, path and first slot of each move, in order.
    pub fn moves(&self) -> impl Iterator<Item = (u64, &[usize], usize)> {
        self.steps.iter().filter_map(|step| match step {
            Step::Place(id, legs) => legs.first().map(|leg| (*id, &leg.path[..], leg.first_slot)),
            Step::Lift(_) => None,
        })
    }

    /// Each path that was added, with its first slot.
    pub fn paths(&self) -> impl ExactSizeIterator<Item = (&[usize], usize)> {
        self.legs().iter().map(|leg| (&leg.path[..], leg.first_slot))
    }

    pub(crate) fn working_path(&self) -> Option<&[usize]> {
        Some(&self.legs().first()?.path)
    }

    /// Whether it has no path.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.used == 0
    }

    /// Empties it for the next request, and keeps its memory.
    #[inline]
    pub fn clear(&mut self) {
        self.used = 0;
        if !self.steps.is_empty() {
            self.steps.clear();
        }
        self.labels = 0;
        self.cause = None;
        self.hit_limit = false;
    }

    /// Starts a path, for the caller to fill in.
    #[inline]
    pub(crate) fn begin(&mut self, first_slot: usize) -> &mut Leg {
        if self.used == self.legs.len() {
            self.legs.push(Leg::default());
        }
        let leg = &mut self.legs[self.used];
        self.used += 1;
        (leg.first_slot, leg.format, leg.is_shared) = (first_slot, None, false);
        leg.lanes.clear();
        leg.path.clear();
        leg
    }

    #[inline]
    pub(crate) fn legs(&self) -> &[Leg] {
        &self.legs[..self.used]
    }

    pub(crate) fn add_leg(&mut self, leg: &Leg) {
        self.begin(0).clone_from(leg);
    }

    pub(crate) fn shift(&mut self, slots: usize) {
        let legs = self.legs[..self.used].iter_mut();
        legs.for_each(|leg| leg.first_slot = leg.first_slot.saturating_add(slots));
    }

    pub(crate) fn take_back(&mut self) {
        self.used = 0;
    }

    /// Takes back any paths.
    pub(crate) fn block(&mut self, cause: Cause) {
        self.used = 0;
        self.cause = Some(cause);
    }
}
