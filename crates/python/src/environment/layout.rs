//! What an observation holds and an action means, in an environment or in a run.

use super::{
    observation,
    offers::{Offers, Routes},
};
use crate::{error, network::Network, path::Path, scenario::PathOrder};
use eonsim_sim::Simulation;
use numpy::{Element, PyArray, PyArrayMethods, ndarray::IxDyn};
use pyo3::prelude::*;

/// Nodes, edges and slots.
type Shape = (usize, usize, usize);

/// The values in one array, beyond which NumPy might fail to allocate it.
const LARGEST_ARRAY: usize = 1 << 28;

/// DeepRMSA's layout if it has a `j`, and else the general one.
#[pyclass(frozen, module = "eonsim._native")]
#[derive(Clone)]
pub struct Layout {
    shape: Shape,
    pub order: PathOrder,
    j: Option<usize>,
    words: (String, String),
}

/// A simulation and its offers, for each row of an array.
pub trait Rows<'a>: ExactSizeIterator<Item = (&'a Simulation, &'a Offers)> {}
impl<'a, T: ExactSizeIterator<Item = (&'a Simulation, &'a Offers)>> Rows<'a> for T {}

impl Layout {
    pub fn choices_on_path(&self) -> usize {
        self.j.unwrap_or(self.shape.2)
    }

    pub fn check(&self, simulation: &Simulation, rows: usize) -> PyResult<()> {
        let graph = simulation.network().graph();
        let shape = (graph.nodes(), graph.edges(), simulation.slots());
        if shape != self.shape {
            let ours = self.shape;
            let cause =
                format!("it knows {ours:?} nodes, edges and slots, and these are {shape:?}");
            return Err(error::input(format!("agent: {cause}")));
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
    pub fn decode<'a>(&self, offers: &'a Offers, action: usize) -> Option<(&'a [usize], usize)> {
        let (path, room) = offers.iter().nth(action / self.choices_on_path())?;
        let choice = action % self.choices_on_path();
        let start = match self.j {
            Some(_) => room.runs().get(choice)?.starts().start,
            None => room.runs().iter().any(|it| it.starts().contains(&choice)).then_some(choice)?,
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
            Some(j) => array(py, rows, stacked, self.width(), |_, offers, out| {
                observation::deep_rmsa(offers, self.shape.0, self.shape.2, j, out);
            }),
            None => array(py, rows, stacked, self.width(), |simulation, offers, out| {
                observation::whole_network(simulation, offers, self.order.k, out);
            }),
        }
    }

    /// Likewise, the actions that fit. Refusing is among them if `may_refuse`, or if no other is.
    pub fn masks<'py, 'a>(
        &self,
        py: Python<'py>,
        rows: impl Rows<'a>,
        stacked: bool,
        may_refuse: bool,
    ) -> Bound<'py, PyAny> {
        array(py, rows, stacked, self.actions(), |_, offers, out| {
            for ((_, room), out) in offers.iter().zip(out.chunks_mut(self.choices_on_path())) {
                match self.j {
                    Some(_) => out[..room.runs().len()].fill(true),
                    None => room.runs().iter().for_each(|it| out[it.starts()].fill(true)),
                }
            }
            out[out.len() - 1] = may_refuse || offers.first_fit().is_none();
        })
    }

    fn offers(&self, network: &Network) -> PyResult<Offers> {
        self.check(&network.simulation, 1)?;
        let mut offers = Offers::default();
        let Network { shared, simulation, .. } = network;
        offers.update(simulation, &mut Routes::for_one_pair(shared, simulation, self));
        Ok(offers)
    }
}

/// A new array, which NumPy owns, with each row filled in over zeros.
fn array<'py, 'a, T: Element>(
    py: Python<'py>,
    rows: impl Rows<'a>,
    stacked: bool,
    width: usize,
    mut fill: impl FnMut(&Simulation, &Offers, &mut [T]),
) -> Bound<'py, PyAny> {
    let shape = [rows.len(), width];
    let array = PyArray::<T, IxDyn>::zeros(py, &shape[usize::from(!stacked)..], false);
    let mut values = array.readwrite();
    let values = values.as_slice_mut().expect("a new array is contiguous");
    for ((simulation, offers), out) in rows.zip(values.chunks_exact_mut(width)) {
        fill(simulation, offers, out);
    }
    array.clone().into_any()
}

#[pymethods]
impl Layout {
    #[new]
    fn new(shape: Shape, k: i128, j: Option<i128>, cost: String, ties: String) -> PyResult<Self> {
        let j = j.map(|j| error::whole("j", j, 1, shape.2)).transpose()?;
        Ok(Self { shape, order: PathOrder::new(k, &cost, &ties)?, j, words: (cost, ties) })
    }

    fn __getnewargs__(&self) -> (Shape, usize, Option<usize>, &str, &str) {
        (self.shape, self.order.k, self.j, &self.words.0, &self.words.1)
    }

    /// The values in an observation.
    #[getter]
    fn width(&self) -> usize {
        let ((nodes, edges, slots), k) = (self.shape, self.order.k);
        1 + 2 * nodes + self.j.map_or(k + k * edges + edges * slots, |j| k * (2 * j + 3))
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
        let offers = self.offers(network)?;
        network.tried.listed.push(self.order);
        let row = || std::iter::once((&network.simulation, &offers));
        let observation = self.observe(py, row(), false);
        Ok((observation, self.masks(py, row(), false, may_refuse)))
    }

    /// The choice that an action means for that request.
    fn choice(&self, network: &Network, action: i64) -> PyResult<Option<(Path, usize)>> {
        let offers = self.offers(network)?;
        let found = self.decode(&offers, self.action(action)?);
        Ok(found.map(|(path, start)| (Path::new(&network.shared, path), start)))
    }
}
