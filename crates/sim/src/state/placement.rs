//! A policy's answer to a request: the paths and slots to use, and any connections to move first.

use super::{lightpath::Lightpath, segment::SegmentOptions};
use crate::model::Cause;

/// The paths and first slots chosen for a request. A placement with no path blocks the request.
///
/// The simulation checks it, and applies all of it or nothing.
#[derive(Clone, Debug, Default)]
pub struct Placement {
    /// The lightpaths to set up. Those from `used` on are spare buffers.
    specs: Vec<LightpathSpec>,
    used: usize,
    /// The moves of live connections, which are made before the request is placed.
    pub(crate) steps: Vec<MoveStep>,
    /// The values of the policy's own measures, with their names.
    pub(crate) values: Vec<(String, f64)>,
    /// The work of the search: the labels that it made permanent, or the paths that it tried.
    pub(crate) labels: usize,
    /// Why the request is blocked, if the policy says. Otherwise the engine finds the cause from
    /// all paths.
    pub(crate) cause: Option<Cause>,
    /// Whether a search ran out of steps, and so may not be exact.
    pub(crate) hit_limit: bool,
    /// What verification found wrong.
    pub(crate) fault: Option<String>,
}

/// A lightpath as a policy asks for it, before the engine has checked it and set it up.
#[derive(Clone, Debug, Default)]
pub(crate) struct LightpathSpec {
    pub path: Vec<usize>,
    pub first_slot: usize,
    /// The format that the policy chose for a segment, or found to be legal under actual loading.
    pub format: Option<u8>,
    /// The lane on each edge, if the policy has chosen them.
    pub lanes: Vec<usize>,
    pub is_shared: bool,
    /// Nothing, for a path from the source to the target that carries the whole request.
    pub segment: Option<SegmentOptions>,
}

/// One step in moving or ending a live connection, which is named by its id.
#[derive(Clone, Debug)]
pub(crate) enum MoveStep {
    /// The connection frees its slots before it has new ones (break before make).
    Lift(u64),
    /// The connection takes new lightpaths, and then frees the old ones if it still has them.
    Place(u64, Vec<LightpathSpec>),
    /// The connection ends, to make room for a request of a higher priority.
    Preempt(u64),
}

impl LightpathSpec {
    /// The spec that would set up exactly `lightpath` again.
    pub fn of(lightpath: &Lightpath) -> Self {
        Self {
            path: lightpath.path.clone(),
            first_slot: lightpath.slots().start(),
            format: lightpath.format,
            lanes: lightpath.lanes().to_vec(),
            is_shared: lightpath.is_shared(),
            segment: None,
        }
    }
}

impl Placement {
    /// Uses the edges of `path`, from `first_slot` up, with as many slots as its length needs.
    ///
    /// The first path added is the working one. Any other is a backup, held and freed along with it.
    ///
    /// Slots are numbered through all [lanes](crate::Lane). Where connections may change cores,
    /// each link uses the core of `first_slot` if the slots are free there, and else the lowest
    /// core in which they are. Under actual loading, the path takes the format with the fewest
    /// slots that meets the QoT thresholds.
    pub fn add(&mut self, path: &[usize], first_slot: usize) {
        self.begin(first_slot).path.extend_from_slice(path);
    }

    /// Adds a backup under shared backup path protection (SBPP). Call it after adding the working
    /// path.
    ///
    /// Two shared backups may hold the same slots if no single failure hits both their working
    /// paths.
    pub fn add_shared(&mut self, path: &[usize], first_slot: usize) {
        let spec = self.begin(first_slot);
        spec.path.extend_from_slice(path);
        spec.is_shared = true;
    }

    /// Moves the live connection `id` before the request is placed. Moves are made in order.
    ///
    /// The connection takes its new slots before it frees the old ones (make before break), unless
    /// it was [lifted](Self::lift). It keeps its id and departure, loses any backups, and takes the
    /// format that the new path needs.
    pub fn add_move(&mut self, id: u64, path: &[usize], first_slot: usize) {
        self.steps.push(MoveStep::Place(
            id,
            vec![LightpathSpec { path: path.to_vec(), first_slot, ..LightpathSpec::default() }],
        ));
    }

    /// Makes a connection free its slots now, which interrupts it (break before make). A later move
    /// must place it again.
    pub fn lift(&mut self, id: u64) {
        self.steps.push(MoveStep::Lift(id));
    }

    /// Ends the live connection `id` before the request is placed, in order with any moves.
    ///
    /// Its [class](crate::TrafficClass) must have a lower priority than that of the request, and the
    /// placement must accept the request.
    pub fn preempt(&mut self, id: u64) {
        self.steps.push(MoveStep::Preempt(id));
    }

    /// The ids of the connections that it preempts.
    pub fn preempted(&self) -> impl Iterator<Item = u64> {
        self.steps
            .iter()
            .filter_map(|it| if let MoveStep::Preempt(id) = it { Some(*id) } else { None })
    }

    /// Adds a value to your own measure `name`. It counts when the placement is applied, as by
    /// [`Simulation::record_value`](crate::Simulation::record_value).
    pub fn record(&mut self, name: &str, value: f64) {
        self.values.push((name.to_owned(), value));
    }

    /// The id, path and first slot of each move, in order.
    pub fn moves(&self) -> impl Iterator<Item = (u64, &[usize], usize)> {
        self.steps.iter().filter_map(|step| match step {
            MoveStep::Place(id, specs) => {
                specs.first().map(|spec| (*id, &spec.path[..], spec.first_slot))
            }
            MoveStep::Lift(_) | MoveStep::Preempt(_) => None,
        })
    }

    /// Each path or segment that was added, with its first slot. A ride on an existing lightpath has
    /// no edges here.
    pub fn paths(&self) -> impl ExactSizeIterator<Item = (&[usize], usize)> {
        self.specs().iter().map(|spec| (&spec.path[..], spec.first_slot))
    }

    pub(crate) fn working_path(&self) -> Option<&[usize]> {
        Some(&self.specs().first()?.path)
    }

    /// Whether it has no path.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.used == 0
    }

    /// Empties it for the next request, and keeps its memory.
    #[inline(always)]
    pub fn clear(&mut self) {
        self.used = 0;
        if self.steps.len() + self.values.len() > 0 {
            self.clear_moves_and_values();
        }
        self.labels = 0;
        self.cause = None;
        self.hit_limit = false;
    }

    #[inline(never)]
    fn clear_moves_and_values(&mut self) {
        self.steps.clear();
        self.values.clear();
    }

    /// Starts a path, for the caller to fill in.
    #[inline]
    pub(crate) fn begin(&mut self, first_slot: usize) -> &mut LightpathSpec {
        if self.used == self.specs.len() {
            self.specs.push(LightpathSpec::default());
        }
        let spec = &mut self.specs[self.used];
        self.used += 1;
        (spec.first_slot, spec.format, spec.is_shared) = (first_slot, None, false);
        spec.segment = None;
        spec.lanes.clear();
        spec.path.clear();
        spec
    }

    #[inline]
    pub(crate) fn specs(&self) -> &[LightpathSpec] {
        &self.specs[..self.used]
    }

    pub(crate) fn specs_mut(&mut self) -> &mut [LightpathSpec] {
        &mut self.specs[..self.used]
    }

    pub(crate) fn remove_last(&mut self) {
        self.used -= 1;
    }

    pub(crate) fn add_spec(&mut self, spec: &LightpathSpec) {
        self.begin(0).clone_from(spec);
    }

    /// Adds `slots` to the first slot of each path.
    pub(crate) fn shift(&mut self, slots: usize) {
        let specs = self.specs[..self.used].iter_mut();
        specs.for_each(|spec| spec.first_slot = spec.first_slot.saturating_add(slots));
    }

    /// Removes the paths, and keeps the moves.
    pub(crate) fn clear_paths(&mut self) {
        self.used = 0;
    }

    /// Removes the paths, and states why the request is blocked.
    pub(crate) fn block(&mut self, cause: Cause) {
        self.used = 0;
        self.cause = Some(cause);
    }
}
