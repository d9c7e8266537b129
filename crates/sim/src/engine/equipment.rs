//! Questions about the equipment and the groomed lightpaths, for policies that choose segments.

use super::{simulation::Simulation, view::View};
use crate::{
    model::UNLIMITED,
    state::{Dimensions, GroomedLightpath, Segment, SegmentOptions},
    traffic::Request,
};
use eonsim_routing::SlotSet;

/// A pool of regenerators or transponders at one node.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Pool {
    /// How many there are, unless they are unlimited.
    pub size: Option<usize>,
    /// How many the live lightpaths hold.
    pub in_use: usize,
}

impl Pool {
    fn new(size: u32, in_use: Option<u32>) -> Self {
        Self {
            size: (size != UNLIMITED).then_some(size as usize),
            in_use: in_use.unwrap_or(0) as usize,
        }
    }

    /// Whether `count` more can be taken.
    pub fn has_free(self, count: usize) -> bool {
        self.size.is_none_or(|size| count <= size - self.in_use)
    }
}

impl Simulation {
    /// The regenerators at `node`.
    ///
    /// # Panics
    /// May panic if there is no such node. So may [`transponders`](Self::transponders).
    pub fn regenerators(&self, node: usize) -> Pool {
        let in_use = self.connections.occupancy.equipment.as_ref().map(|it| it.regenerators[node]);
        Pool::new(self.model.equipment.regenerators_at(node), in_use)
    }

    /// The transponders at `node`. They are counted only if the scenario has `[equipment]`, or a
    /// policy that regenerates, splits or grooms.
    pub fn transponders(&self, node: usize) -> Pool {
        let in_use = self.connections.occupancy.equipment.as_ref().map(|it| it.transponders[node]);
        Pool::new(self.model.equipment.transponders_at(node), in_use)
    }

    /// Whether `node` can convert a lightpath to other slots.
    pub fn converts(&self, node: usize) -> bool {
        self.model.equipment.converts_at(node)
    }

    /// The live groomed lightpaths, in no stated order.
    pub fn groomed_lightpaths(&self) -> impl Iterator<Item = &GroomedLightpath> {
        self.connections.occupancy.equipment.iter().flat_map(|it| it.groomed.live())
    }

    /// The groomed lightpaths from the source of `request` to its target that have room for it,
    /// oldest first.
    pub fn lightpaths_with_room<'a>(
        &'a self,
        request: &'a Request,
    ) -> impl Iterator<Item = &'a GroomedLightpath> {
        self.problem(request).lightpaths_with_room()
    }

    /// The slots that a new `segment` would take for `size` of `request`, and the most traffic that
    /// it could then carry. It is `None` if the segment is out of reach, or its width is illegal.
    ///
    /// # Panics
    /// If an edge does not exist. So does [`segment_starts`](Self::segment_starts).
    pub fn segment_width(
        &self,
        request: &Request,
        size: f64,
        segment: &Segment,
    ) -> Option<(usize, f64)> {
        let lane = self.network().locate(segment.spec.first_slot).lane;
        self.dimensions(request, size, segment, lane).map(|it| (it.slots, it.capacity))
    }

    /// Sets `starts` to the first slots at which a new `segment` would fit for `size` of `request`.
    /// Its own first slot is ignored, and so is the equipment at its ends.
    pub fn segment_starts(
        &self,
        request: &Request,
        size: f64,
        segment: &Segment,
        starts: &mut SlotSet,
    ) {
        let (problem, path) = (self.problem(request), &segment.spec.path);
        starts.clear();
        if path.is_empty() {
            return;
        } else if problem.signals.is_some() {
            return self.transparent_starts(request, path, starts);
        }
        let mut in_lane = SlotSet::default();
        for lane in problem.placement_lanes() {
            if let Some(Dimensions { slots, .. }) = self.dimensions(request, size, segment, lane) {
                problem.starts(lane, path, slots, &mut in_lane);
                self.network().add_lane_slots(lane, &in_lane, starts);
            }
        }
    }

    /// Gives every later lightpath an id, even if the scenario does not report its equipment.
    pub(crate) fn number_lightpaths(&mut self) {
        self.connections.occupancy.count_equipment(&self.model);
    }

    fn dimensions(
        &self,
        request: &Request,
        size: f64,
        segment: &Segment,
        lane: usize,
    ) -> Option<Dimensions<'_>> {
        let Segment { spec, options } = segment;
        let options = SegmentOptions { size: Some(size), ..*options };
        let impairment = self.model.impairment(lane, &spec.path);
        Dimensions::of(&self.model, request, options, spec.format, lane, impairment).ok()
    }
}

impl<'a> View<'a> {
    /// See [`Simulation::regenerators`].
    pub fn regenerators(&self, node: usize) -> Pool {
        self.simulation.regenerators(node)
    }

    /// See [`Simulation::transponders`].
    pub fn transponders(&self, node: usize) -> Pool {
        self.simulation.transponders(node)
    }

    /// See [`Simulation::converts`].
    pub fn converts(&self, node: usize) -> bool {
        self.simulation.converts(node)
    }

    /// See [`Simulation::groomed_lightpaths`].
    pub fn groomed_lightpaths(&self) -> impl Iterator<Item = &'a GroomedLightpath> + use<'a> {
        self.simulation.groomed_lightpaths()
    }

    /// See [`Simulation::lightpaths_with_room`].
    pub fn lightpaths_with_room(&self) -> impl Iterator<Item = &'a GroomedLightpath> + use<'a> {
        self.problem().lightpaths_with_room()
    }

    /// See [`Simulation::segment_width`].
    pub fn segment_width(&self, size: f64, segment: &Segment) -> Option<(usize, f64)> {
        self.simulation.segment_width(self.request(), size, segment)
    }

    /// See [`Simulation::segment_starts`].
    pub fn segment_starts(&self, size: f64, segment: &Segment, starts: &mut SlotSet) {
        self.simulation.segment_starts(self.request(), size, segment, starts);
    }
}
