//! What an observation holds and an action means, in an environment or in a run.

use super::{
    candidates::{Candidates, PathCache},
    observation,
};
use crate::{error, network::Network, path::Path, scenario::PathOrder};
use eonsim_sim::Simulation;
use numpy::{Element, PyArray, PyArrayMethods, ndarray::IxDyn};
use pyo3::{prelude::*, types::PyTuple};

/// The numbers of nodes, edges and slots, as Python passes and pickles them.
type Shape = (usize, usize, usize);

/// The values in one array, beyond which NumPy might fail to allocate it.
const LARGEST_ARRAY: usize = 1 << 28;

/// The meaning of observations and actions: DeepRMSA's if there is a `j`, and else the general one.
#[pyclass(frozen, module = "eonsim._native")]
#[derive(Clone)]
pub struct Layout {
    nodes: usize,
    edges: usize,
    slots: usize,
    pub order: PathOrder,
    /// How many gaps on each path DeepRMSA's agent may choose from.
    j: Option<usize>,
    /// Whether an observation ends with the known holding times.
    shows_holding: bool,
    /// `cost` and `ties` as the user spelled them, for a pickle.
    cost: String,
    ties: String,
    /// How many traffic classes there are. An observation ends with a value for each.
    classes: usize,
}

/// A simulation and its candidates, for each row of an array.
pub trait Rows<'a>: ExactSizeIterator<Item = (&'a Simulation, &'a Candidates)> {}
impl<'a, T: ExactSizeIterator<Item = (&'a Simulation, &'a Candidates)>> Rows<'a> for T {}

impl Layout {
    fn shape(&self) -> Shape {
        (self.nodes, self.edges, self.slots)
    }

    /// The values at the end of an observation that are about holding times.
    fn holding_width(&self) -> usize {
        usize::from(self.shows_holding) * (1 + self.j.map_or(self.edges * self.slots, |_| 0))
    }

    pub fn choices_on_path(&self) -> usize {
        self.j.unwrap_or(self.slots)
    }

    pub fn check(&self, simulation: &Simulation, rows: usize) -> PyResult<()> {
        let graph = simulation.network().graph();
        let shape = (graph.nodes(), graph.edges(), simulation.slots());
        if shape != self.shape() {
            let ours = self.shape();
            let cause =
                format!("it knows {ours:?} nodes, edges and slots, and these are {shape:?}");
            return Err(error::input(format!("agent: {cause}")));
        }
        if self.shows_holding && !simulation.is_holding_known() {
            return Err(error::input("agent: it needs a scenario with `traffic.known_holding`"));
        }
        if ![0, simulation.classes().len()].contains(&self.classes) {
            let (ours, theirs) = (self.classes, simulation.classes().len());
            return Err(error::input(format!(
                "agent: it knows {ours} traffic classes, and these are {theirs}"
            )));
        }
        let values = rows.saturating_mul(self.width().max(self.actions()));
        error::whole("values in a step's arrays", values as i128, 1, LARGEST_ARRAY).map(drop)
    }

    pub fn action(&self, action: i64) -> PyResult<usize> {
        let last = self.actions() - 1;
        let known = usize::try_from(action).ok().filter(|&action| action <= last);
        known.ok_or_else(|| error::choice(format!("action {action} is not from 0 to {last}")))
    }

    /// The path and start that an action means, if they fit.
    pub fn decode<'a>(
        &self,
        candidates: &'a Candidates,
        action: usize,
    ) -> Option<(&'a [usize], usize)> {
        let (path, spectrum) = candidates.iter().nth(action / self.choices_on_path())?;
        let choice = action % self.choices_on_path();
        let start = match self.j {
            Some(_) => spectrum.ranges().get(choice)?.starts().start,
            None => spectrum
                .ranges()
                .iter()
                .any(|it| it.starts().contains(&choice))
                .then_some(choice)?,
        };
        Some((path, start))
    }

    /// One row, or else a table of them if `stacked`.
    pub fn observe<'py, 'a>(
        &self,
        py: Python<'py>,
        rows: impl Rows<'a>,
        stacked: bool,
    ) -> Bound<'py, PyAny> {
        match self.j {
            Some(j) => array(py, rows, stacked, self.width(), |_, candidates, out| {
                let out = observation::class(candidates, self.classes, out);
                let (out, holding) = out.split_at_mut(out.len() - self.holding_width());
                observation::deep_rmsa(candidates, self.nodes, self.slots, j, out);
                holding.fill(observation::holding(candidates));
            }),
            None => array(py, rows, stacked, self.width(), |simulation, candidates, out| {
                let out = observation::class(candidates, self.classes, out);
                let (out, holding) = out.split_at_mut(out.len() - self.holding_width());
                observation::whole_network(simulation, candidates, self.order.k, out);
                observation::holding_times(simulation, candidates, holding);
            }),
        }
    }

    /// The masks of the actions that fit. Refusing is among them if `may_refuse`, or if no other is.
    pub fn masks<'py, 'a>(
        &self,
        py: Python<'py>,
        rows: impl Rows<'a>,
        stacked: bool,
        may_refuse: bool,
    ) -> Bound<'py, PyAny> {
        array(py, rows, stacked, self.actions(), |_, candidates, out| {
            for ((_, spectrum), out) in
                candidates.iter().zip(out.chunks_mut(self.choices_on_path()))
            {
                match self.j {
                    Some(_) => out[..spectrum.ranges().len()].fill(true),
                    None => spectrum.ranges().iter().for_each(|it| out[it.starts()].fill(true)),
                }
            }
            out[out.len() - 1] = may_refuse || candidates.first_fit().is_none();
        })
    }

    fn candidates(&self, network: &Network) -> PyResult<Candidates> {
        self.check(&network.simulation, 1)?;
        let mut candidates = Candidates::default();
        let Network { context, simulation, .. } = network;
        candidates.update(simulation, &mut PathCache::for_one_pair(context, simulation, self));
        Ok(candidates)
    }
}

/// A new array, which NumPy owns, with each row filled in over zeros.
fn array<'py, 'a, T: Element>(
    py: Python<'py>,
    rows: impl Rows<'a>,
    stacked: bool,
    width: usize,
    mut fill: impl FnMut(&Simulation, &Candidates, &mut [T]),
) -> Bound<'py, PyAny> {
    let shape = [rows.len(), width];
    let array = PyArray::<T, IxDyn>::zeros(py, &shape[usize::from(!stacked)..], false);
    let mut values = array.readwrite();
    let values = values.as_slice_mut().expect("a new array is contiguous");
    for ((simulation, candidates), out) in rows.zip(values.chunks_exact_mut(width)) {
        fill(simulation, candidates, out);
    }
    array.clone().into_any()
}

#[pymethods]
impl Layout {
    #[new]
    #[pyo3(signature = (shape, k, j, cost, ties, shows_holding = false, classes = 0))]
    fn new(
        shape: Shape,
        k: i128,
        j: Option<i128>,
        cost: String,
        ties: String,
        shows_holding: bool,
        classes: usize,
    ) -> PyResult<Self> {
        let (nodes, edges, slots) = shape;
        let j = j.map(|j| error::whole("j", j, 1, slots)).transpose()?;
        Ok(Self {
            nodes,
            edges,
            slots,
            order: PathOrder::new(k, &cost, &ties)?,
            j,
            shows_holding,
            cost,
            ties,
            classes,
        })
    }

    /// A default is left out, since stored results know an agent by these arguments.
    fn __getnewargs__<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyTuple>> {
        let Self { j, cost, ties, .. } = self;
        match self.shows_holding {
            shows if self.classes > 0 => {
                (self.shape(), self.order.k, *j, cost, ties, shows, self.classes).into_pyobject(py)
            }
            true => (self.shape(), self.order.k, *j, cost, ties, true).into_pyobject(py),
            false => (self.shape(), self.order.k, *j, cost, ties).into_pyobject(py),
        }
    }

    /// The values in an observation.
    #[getter]
    fn width(&self) -> usize {
        let ((nodes, edges, slots), k) = (self.shape(), self.order.k);
        1 + 2 * nodes
            + self.j.map_or(k + k * edges + edges * slots, |j| k * (2 * j + 3))
            + self.holding_width()
            + self.classes
    }

    /// How many actions there are. The last refuses.
    #[getter]
    fn actions(&self) -> usize {
        self.order.k * self.choices_on_path() + 1
    }

    /// The observation and mask for the request that waits in a network.
    fn look<'py>(
        &self,
        py: Python<'py>,
        network: &mut Network,
        may_refuse: bool,
    ) -> PyResult<(Bound<'py, PyAny>, Bound<'py, PyAny>)> {
        let candidates = self.candidates(network)?;
        network.tried.listed.push(self.order);
        let row = || std::iter::once((&network.simulation, &candidates));
        let observation = self.observe(py, row(), false);
        Ok((observation, self.masks(py, row(), false, may_refuse)))
    }

    /// The choice that an action means for that request.
    fn choice(&self, network: &Network, action: i64) -> PyResult<Option<(Path, usize)>> {
        let candidates = self.candidates(network)?;
        let found = self.decode(&candidates, self.action(action)?);
        Ok(found.map(|(path, start)| (Path::new(&network.context, path), start)))
    }
}
