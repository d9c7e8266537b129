//! Lets the Python package watch a built-in policy, in the same loop that runs it without.

use super::job::Job;
use crate::{engine::Simulation, error::RunError, scenario::Scenario, stats::Replication};
use eonsim_input::InputError;

impl Scenario {
    /// Runs one replication of the policy `name` of a scenario that is not varied. `on_request` is
    /// called at each request before it is decided, and may end the run.
    pub fn replicate(
        &self,
        name: &str,
        (load, number): (f64, u32),
        verify: bool,
        mut on_request: impl FnMut(&mut Simulation) -> Result<(), RunError>,
    ) -> Result<Replication, RunError> {
        let absent = || InputError::new(self.name(), format!("it has no policy {name:?}"));
        let policy = self.policies.iter().find(|policy| policy.name == name).ok_or_else(absent)?;
        let job = Job { model: &self.model, policy, load, number, verify };
        job.run(&mut job.simulation(), &mut on_request)
    }
}
