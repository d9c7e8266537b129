//! What the Python package asks of a placement, beyond the public interface.

use super::placement::{MoveStep, Placement};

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
