//! The regenerators and transponders in use, and the groomed lightpaths.

use super::{
    choice_error::ChoiceError,
    groomed::{GroomedLightpath, GroomedLightpaths},
    lightpath::{Ends, Junction, Lightpath},
    problem::Problem,
};
use crate::model::Model;

/// The state that connections of parts and segments need.
#[derive(Clone, Debug)]
pub(crate) struct EquipmentInUse {
    /// By node.
    pub regenerators: Vec<u32>,
    pub transponders: Vec<u32>,
    pub groomed: GroomedLightpaths,
    next_lightpath: u64,
}

impl EquipmentInUse {
    pub fn new(model: &Model) -> Self {
        let nodes = model.network.graph().nodes();
        Self {
            regenerators: vec![0; nodes],
            transponders: vec![0; nodes],
            groomed: GroomedLightpaths::new(nodes),
            next_lightpath: 0,
        }
    }

    pub fn new_id(&mut self) -> u64 {
        self.next_lightpath += 1;
        self.next_lightpath - 1
    }

    /// Takes the equipment at the `ends` of `lightpath`, or none. A regenerator belongs to the
    /// lightpath that leaves it.
    pub fn take(
        &mut self,
        model: &Model,
        lightpath: &Lightpath,
        ends: Ends<Junction>,
    ) -> Result<(), ChoiceError> {
        let (nodes, pools) = (lightpath.end_nodes(model), &model.equipment);
        if ends.start == Junction::Converter && !pools.converts_at(nodes.start) {
            return Err(ChoiceError::NoEquipment { node: nodes.start, kind: Junction::Converter });
        }
        self.count(nodes, ends, 1);
        let lacking = [nodes.start, nodes.end].into_iter().find_map(|node| match () {
            _ if self.regenerators[node] > pools.regenerators_at(node) => {
                Some(ChoiceError::NoEquipment { node, kind: Junction::Regenerator })
            }
            _ if self.transponders[node] > pools.transponders_at(node) => {
                Some(ChoiceError::NoEquipment { node, kind: Junction::Transponder })
            }
            _ => None,
        });
        lacking.map_or(Ok(()), |error| {
            self.count(nodes, ends, -1);
            Err(error)
        })
    }

    pub fn release(&mut self, model: &Model, lightpath: &Lightpath) {
        if let Some(segment) = lightpath.segment() {
            self.count(lightpath.end_nodes(model), segment.ends, -1);
        }
    }

    fn count(&mut self, nodes: Ends<usize>, ends: Ends<Junction>, change: i32) {
        let add = |count: &mut u32| *count = count.wrapping_add_signed(change);
        match ends.start {
            Junction::Transponder => add(&mut self.transponders[nodes.start]),
            Junction::Regenerator => add(&mut self.regenerators[nodes.start]),
            Junction::Converter => {}
        }
        if ends.end == Junction::Transponder {
            add(&mut self.transponders[nodes.end]);
        }
    }
}

impl<'a> Problem<'a> {
    /// An unlimited pool has billions free.
    #[inline]
    pub fn free_regenerators(&self, node: usize) -> u32 {
        let in_use = self.equipment.map_or(0, |it| it.regenerators[node]);
        self.model.equipment.regenerators_at(node) - in_use
    }

    #[inline]
    pub fn free_transponders(&self, node: usize) -> u32 {
        let in_use = self.equipment.map_or(0, |it| it.transponders[node]);
        self.model.equipment.transponders_at(node) - in_use
    }

    /// Whether both of the request's nodes have `count` free transponders.
    #[inline]
    pub fn has_transponders(&self, count: usize) -> bool {
        let has_them = |node| self.free_transponders(node) as usize >= count;
        !self.model.equipment.limits_transponders()
            || has_them(self.request.source) && has_them(self.request.target)
    }

    /// The groomed lightpaths between the request's nodes that have room for it, oldest first.
    pub fn lightpaths_with_room(&self) -> impl Iterator<Item = &'a GroomedLightpath> + use<'a> {
        let request = self.request;
        let leaving = self.equipment.into_iter().flat_map(|it| it.groomed.leaving(request.source));
        leaving.filter_map(|(to, it)| {
            (to == request.target && it.has_room(request.size)).then_some(it)
        })
    }
}
