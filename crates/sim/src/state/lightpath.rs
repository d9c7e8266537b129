//! One transparent segment of a connection.

use crate::model::Model;
use eonsim_routing::{Interval, Length};

/// A path, and the slots that are held on each of its edges.
#[derive(Clone, Debug)]
pub struct Lightpath {
    pub(crate) path: Vec<usize>,
    /// The slots, numbered within the lane.
    pub(crate) slots: Interval,
    /// The lane on the first edge.
    pub(crate) lane: usize,
    /// The number of that lane's first slot.
    pub(crate) offset: usize,
    pub(crate) length: Length,
    /// When the lightpath was set up, on the engine's clock.
    pub(crate) since: f64,
    pub(crate) format: Option<u8>,
    pub(crate) role: Role,
    /// The number of the connection's part that the lightpath belongs to.
    pub(crate) part: u32,
    details: Option<Box<Details>>,
}

/// What a lightpath does for its connection.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    /// It carries the traffic.
    Working,
    /// It stands by in case the working path fails.
    Backup,
}

/// The state that only core changes, QoT, shared protection and equipment need.
#[derive(Clone, Debug, Default)]
pub(crate) struct Details {
    /// The lane on each edge, if they differ.
    pub lanes: Vec<usize>,
    /// The noise-to-signal ratio at set-up.
    pub noise: Option<f64>,
    /// The lightpath's index among the live signals, under actual loading.
    pub signal: usize,
    /// The symbol rate under actual loading, unless the signal fills its slots.
    pub gbaud: Option<f64>,
    pub holding: Holding,
    /// Set once the lightpath holds its equipment.
    pub segment: Option<SegmentDetails>,
}

/// A lightpath's place in its part.
#[derive(Clone, Copy, Debug)]
pub(crate) struct SegmentDetails {
    pub id: u64,
    /// The traffic that it carries for its connection.
    pub size: f64,
    pub ends: Ends<Junction>,
    /// If this is a connection's copy of a groomed lightpath, the index of that in its table.
    pub groomed: Option<usize>,
}

/// Something at each end of a lightpath.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Ends<T> {
    pub start: T,
    pub end: T,
}

/// The equipment at one end of a lightpath.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Junction {
    /// The traffic enters or leaves the optical layer.
    Transponder,
    /// The signal is regenerated, in any format and slots.
    Regenerator,
    /// The signal goes on in other slots, with its format and its noise.
    Converter,
}

impl Junction {
    /// Its name in the event log.
    pub fn name(self) -> &'static str {
        match self {
            Self::Transponder => "transponder",
            Self::Regenerator => "regenerator",
            Self::Converter => "converter",
        }
    }
}

/// How a lightpath holds its slots.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Holding {
    /// No other lightpath holds the slots.
    #[default]
    Exclusive,
    /// As a shared backup, with its index in the table of shared backups.
    Shared(usize),
    /// As a shared backup that now carries traffic. Other backups may still have reserved its slots.
    Activated,
}

impl Role {
    /// The role's name in the event log.
    pub fn name(self) -> &'static str {
        match self {
            Self::Working => "working",
            Self::Backup => "backup",
        }
    }
}

impl Lightpath {
    pub(crate) fn empty() -> Self {
        Self {
            path: Vec::new(),
            slots: Interval::new(0, 1),
            lane: 0,
            offset: 0,
            length: Length::ZERO,
            since: 0.0,
            format: None,
            role: Role::Working,
            part: 0,
            details: None,
        }
    }

    /// Its edges, in the direction from the source to the target.
    #[inline]
    pub fn path(&self) -> &[usize] {
        &self.path
    }

    /// The slots on the first edge, guard slots included, numbered through all lanes.
    #[inline]
    pub fn slots(&self) -> Interval {
        Interval::new(self.offset + self.slots.start(), self.offset + self.slots.end())
    }

    /// The slots numbered within their lane, which are the same on every edge.
    pub fn slots_in_lane(&self) -> Interval {
        self.slots
    }

    /// Each edge, with the index of its lane among [the network's lanes](crate::Network::lanes).
    #[inline]
    pub fn hops(&self) -> impl Iterator<Item = (usize, usize)> + '_ {
        let lane = |hop| self.lanes().get(hop).copied().unwrap_or(self.lane);
        self.path.iter().enumerate().map(move |(hop, &edge)| (edge, lane(hop)))
    }

    /// The length of the path.
    #[inline]
    pub fn length(&self) -> Length {
        self.length
    }

    /// Whether it is a backup under shared protection (SBPP), whose slots other backups may hold
    /// too.
    #[inline]
    pub fn is_shared(&self) -> bool {
        matches!(self.holding(), Holding::Shared(_))
    }

    /// Its generalized signal-to-noise ratio (GSNR) at set-up, if noise is modelled.
    pub fn snr_db(&self) -> Option<f64> {
        self.noise().map(|ratio| -eonsim_physics::to_db(ratio))
    }

    /// The index of its modulation format among [the scenario's formats](crate::Scenario::formats),
    /// if there are any.
    pub fn format(&self) -> Option<usize> {
        self.format.map(usize::from)
    }

    /// The number of the connection's part that it belongs to, from 0. The backups come last.
    pub fn part(&self) -> usize {
        self.part as usize
    }

    /// Whether it belongs to a backup.
    pub fn is_backup(&self) -> bool {
        self.role == Role::Backup
    }

    /// The equipment at its first node.
    pub fn starts_at(&self) -> Junction {
        self.segment().map_or(Junction::Transponder, |segment| segment.ends.start)
    }

    /// Its id, which is the same for all connections that ride it. A plain lightpath has one only if
    /// the scenario reports its equipment.
    pub fn id(&self) -> Option<u64> {
        self.segment().map(|segment| segment.id)
    }

    /// The traffic that it carries for its connection, in the unit of the requests. It is known
    /// whenever the [`id`](Self::id) is.
    pub fn size(&self) -> Option<f64> {
        self.segment().map(|segment| segment.size)
    }

    /// Whether other connections may ride it too.
    #[inline]
    pub fn is_groomed(&self) -> bool {
        self.segment().is_some_and(|segment| segment.groomed.is_some())
    }

    #[inline]
    pub(crate) fn segment(&self) -> Option<SegmentDetails> {
        self.details.as_ref()?.segment
    }

    pub(super) fn segment_mut(&mut self) -> &mut SegmentDetails {
        self.details_mut().segment.as_mut().expect("it holds its equipment")
    }

    #[inline]
    pub(crate) fn end_nodes(&self, model: &Model) -> Ends<usize> {
        let graph = model.network.graph();
        Ends {
            start: graph.source(self.path[0]),
            end: graph.target(self.path[self.path.len() - 1]),
        }
    }

    /// Becomes a working copy of `other`, and keeps its own memory.
    pub(super) fn copy_from(&mut self, other: &Self) {
        let (mut path, details) = (std::mem::take(&mut self.path), self.details.take());
        path.clone_from(&other.path);
        *self = Self { path, details, role: Role::Working, part: 0, ..*other };
        self.details_mut().clone_from(other.details.as_ref().expect("it holds its equipment"));
    }

    /// Whether it keeps to one lane, holds its slots alone, and has no noise to account for.
    #[inline]
    pub(crate) fn is_plain(&self) -> bool {
        self.details.is_none()
    }

    /// The lane on each edge, or nothing if all are the same.
    #[inline]
    pub(crate) fn lanes(&self) -> &[usize] {
        self.details.as_ref().map_or(&[], |details| &details.lanes)
    }

    #[inline]
    pub(crate) fn noise(&self) -> Option<f64> {
        self.details.as_ref()?.noise
    }

    #[inline]
    pub(crate) fn gbaud(&self) -> Option<f64> {
        self.details.as_ref()?.gbaud
    }

    #[inline]
    pub(crate) fn holding(&self) -> Holding {
        self.details.as_ref().map_or(Holding::Exclusive, |details| details.holding)
    }

    /// Its index among the live signals, under actual loading.
    #[inline]
    pub(crate) fn signal(&self) -> usize {
        self.details.as_ref().map_or(0, |details| details.signal)
    }

    #[inline]
    pub(crate) fn details_mut(&mut self) -> &mut Details {
        self.details.get_or_insert_default()
    }

    /// Forgets the details of the last use, and keeps their memory.
    #[inline]
    pub(crate) fn clear_details(&mut self) {
        if let Some(details) = &mut self.details {
            details.lanes.clear();
            (details.noise, details.holding, details.segment) = (None, Holding::Exclusive, None);
        }
    }
}

impl PartialEq for Lightpath {
    fn eq(&self, other: &Self) -> bool {
        let key = |it: &Self| (it.slots, it.lane, it.length, it.format, it.noise(), it.holding());
        self.path == other.path && self.lanes() == other.lanes() && key(self) == key(other)
    }
}
