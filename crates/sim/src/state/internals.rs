//! What the Python package asks of a placement, beyond the public interface.

use super::{
    placement::{LightpathSpec, MoveStep, Placement},
    segment::Grooming,
};

impl Placement {
    /// The id and the new placement of each moved connection, in order. The placement is empty if
    /// the connection is lifted.
    pub fn each_step(&self) -> impl Iterator<Item = (u64, Self)> {
        self.steps.iter().filter_map(|step| match step {
            MoveStep::Lift(id) => Some((*id, Self::default())),
            MoveStep::Preempt(_) => None,
            MoveStep::Place(id, specs) => {
                let mut place = Self::default();
                specs.iter().for_each(|spec| place.add_spec(spec));
                Some((*id, place))
            }
        })
    }

    /// Puts these steps, as [`each_step`](Self::each_step) gives them, before its own.
    pub fn begin_with(&mut self, steps: &[(u64, Self)]) {
        let step = |(id, place): &(u64, Self)| match place.specs() {
            [] => MoveStep::Lift(*id),
            specs => MoveStep::Place(*id, specs.to_vec()),
        };
        self.steps.splice(..0, steps.iter().map(step));
    }

    /// Whether both have the same parts and segments, whatever their paths and first slots.
    pub fn is_divided_as(&self, other: &Self) -> bool {
        let options = |spec: &LightpathSpec| spec.segment.map(|options| (options, spec.format));
        self.specs().iter().map(options).eq(other.specs().iter().map(options))
    }

    /// Whether each of its paths is one transparent lightpath of its own, from the source to the target.
    pub fn is_whole_paths(&self) -> bool {
        !self.has_segments()
    }

    /// The ids of the existing lightpaths that it rides.
    pub fn rides(&self) -> impl Iterator<Item = u64> {
        self.specs().iter().filter_map(|spec| match spec.segment?.grooming {
            Grooming::Ride(id) => Some(id),
            _ => None,
        })
    }

    /// Whether it has a shared backup.
    pub fn shares(&self) -> bool {
        self.specs().iter().any(|spec| spec.is_shared)
    }

    /// Makes all its backups shared ones.
    pub fn share_backups(&mut self) {
        let specs = self.specs().to_vec();
        self.clear_paths();
        for (index, mut spec) in specs.into_iter().enumerate() {
            spec.is_shared = index > 0;
            self.add_spec(&spec);
        }
    }
}
