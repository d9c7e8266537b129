//! A simulation that Python steps one request at a time.

use crate::{
    choice,
    connection::Entry,
    error,
    network::Network,
    request::Request,
    results::{self, Row},
};
use eonsim_sim as sim;
use pyo3::prelude::*;

/// One replication, which you step: take the next request, and apply a choice.
#[pyclass(frozen, module = "eonsim")]
pub struct Simulation {
    /// What a policy sees. It follows the simulation.
    #[pyo3(get)]
    network: Py<Network>,
}

impl Simulation {
    pub fn new(py: Python<'_>, network: Network) -> PyResult<Self> {
        Ok(Self { network: Py::new(py, network)? })
    }

    fn state<'py>(&self, py: Python<'py>) -> PyResult<PyRefMut<'py, Network>> {
        Ok(self.network.bind(py).try_borrow_mut()?)
    }

    fn change(
        &self,
        py: Python<'_>,
        change: impl FnOnce(&mut sim::Simulation) -> Result<(), sim::ChoiceError>,
    ) -> PyResult<()> {
        let mut state = self.state(py)?;
        change(&mut state.simulation).map_err(error::illegal)?;
        state.blocking_placement = None;
        Ok(())
    }
}

#[pymethods]
impl Simulation {
    /// The next request, or the same one if it still awaits a choice. None once the run is over.
    fn next_request(&self, py: Python<'_>) -> PyResult<Option<Request>> {
        let mut state = self.state(py)?;
        Ok(state.simulation.next_request().map(|request| Request::new(&state.context, request)))
    }

    /// Accepts the request at `(path, start)`, or blocks it if the choice is None.
    ///
    /// An illegal choice raises ChoiceError and changes nothing.
    fn apply(&self, choice: &Bound<'_, PyAny>) -> PyResult<()> {
        let context = self.state(choice.py())?.context.clone();
        let placement = choice::placement(&context, choice)?;
        let mut state = self.state(choice.py())?;
        let had_overlap = state.overlapping_backups > 0;
        state.apply(&placement)?;
        let is_first_overlap = !had_overlap && state.overlapping_backups > 0;
        drop(state);
        if is_first_overlap {
            error::warn(choice.py(), sim::Replication::OVERLAPPING_BACKUP)?;
        }
        Ok(())
    }

    /// Moves an active connection, which keeps its id and departure. Its new slots may overlap the old.
    #[pyo3(name = "move")]
    fn move_connection(&self, id: i128, choice: &Bound<'_, PyAny>) -> PyResult<()> {
        let context = self.state(choice.py())?.context.clone();
        let (id, placement) = choice::one_move(&context, id, choice)?;
        self.change(choice.py(), |simulation| simulation.move_connection(id, &placement))
    }

    /// Tears down an active connection now.
    #[pyo3(name = "drop")]
    fn drop_connection(&self, py: Python<'_>, id: i128) -> PyResult<()> {
        let id = choice::connection_id(id)?;
        self.change(py, |simulation| simulation.drop_connection(id))
    }

    /// Starts to record every event, for `entries` to return.
    fn watch(&self, py: Python<'_>) -> PyResult<()> {
        self.state(py).map(|mut state| state.simulation.watch())
    }

    /// The events since the last call, in order.
    fn entries(&self, py: Python<'_>) -> PyResult<Vec<Entry>> {
        let Network { context, simulation, .. } = &mut *self.state(py)?;
        Ok(simulation.entries().map(|inner| Entry { context: context.clone(), inner }).collect())
    }

    /// This replication's row of `summary.csv` once there is no next request, and until then None.
    #[pyo3(signature = (policy = "stepped"))]
    fn summary<'py>(&self, py: Python<'py>, policy: &str) -> PyResult<Option<Row<'py>>> {
        let state = self.state(py)?;
        let table = state.context.scenario.summary_of(&state.simulation, policy);
        table.map_or(Ok(None), |table| Ok(results::rows(py, &table)?.pop()))
    }

    /// The same state with another future. Unlike `network.fork`, it ends where the run does.
    fn fork(&self, py: Python<'_>, seed: i128) -> PyResult<Self> {
        Self::new(py, self.state(py)?.forked(seed)?)
    }

    /// A copy that goes on exactly as this one does.
    fn copy(&self, py: Python<'_>) -> PyResult<Self> {
        Self::new(py, self.state(py)?.clone())
    }

    fn __copy__(&self, py: Python<'_>) -> PyResult<Self> {
        self.copy(py)
    }

    #[pyo3(signature = (memo, /))]
    fn __deepcopy__(&self, memo: &Bound<'_, PyAny>) -> PyResult<Self> {
        self.copy(memo.py())
    }
}
