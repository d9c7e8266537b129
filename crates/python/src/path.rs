//! A path as Python sees it, and reading one from a list of edges.

use crate::{error, scenario::ScenarioContext};
use pyo3::{
    prelude::*,
    types::{PyIterator, PyList},
};
use std::{borrow::Cow, sync::Arc};

/// The edges from a request's source to its target. It is a sequence, and can index an array.
#[pyclass(frozen, sequence, module = "eonsim")]
pub struct Path {
    context: Arc<ScenarioContext>,
    /// The numbers of its edges.
    #[pyo3(get)]
    edges: Vec<usize>,
}

impl Path {
    pub fn new(context: &Arc<ScenarioContext>, edges: impl Into<Vec<usize>>) -> Self {
        Self { context: context.clone(), edges: edges.into() }
    }

    pub fn is_empty(&self) -> bool {
        self.edges.is_empty()
    }
}

/// The edges of a [`Path`] or of any sequence of numbers. They may not exist.
pub fn edges<'a>(path: &'a Bound<'_, PyAny>) -> PyResult<Cow<'a, [usize]>> {
    if let Ok(path) = path.cast::<Path>() {
        return Ok(Cow::Borrowed(&path.get().edges));
    }
    let fault = |_| error::choice(format!("{path:?} is no path: give the numbers of its edges"));
    path.extract().map(Cow::Owned).map_err(fault)
}

/// Like [`edges`], but checks that they lead from the source of `request` to its target.
pub fn edges_for<'a>(
    context: &ScenarioContext,
    request: &eonsim_sim::Request,
    path: &'a Bound<'_, PyAny>,
) -> PyResult<Cow<'a, [usize]>> {
    let (graph, path) = (context.graph(), edges(path)?);
    let end = path.iter().try_fold(request.source, |node, &edge| {
        (edge < graph.edges() && graph.source(edge) == node).then(|| graph.target(edge))
    });
    if end == Some(request.target) {
        return Ok(path);
    }
    let [from, to] = [request.source, request.target].map(|node| context.node_name(node));
    Err(error::choice(format!("the edges {path:?} do not lead from node {from:?} to node {to:?}")))
}

#[pymethods]
impl Path {
    /// The numbers of its nodes, both ends included.
    #[getter]
    fn nodes(&self) -> Vec<usize> {
        let graph = self.context.graph();
        let first = self.edges.first().map(|&edge| graph.source(edge));
        first.into_iter().chain(self.edges.iter().map(|&edge| graph.target(edge))).collect()
    }

    /// Its length.
    #[getter]
    fn km(&self) -> f64 {
        self.context.graph().path_length(&self.edges).km()
    }

    fn __len__(&self) -> usize {
        self.edges.len()
    }

    fn __getitem__<'py>(&self, index: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
        PyList::new(index.py(), &self.edges)?.as_any().get_item(index)
    }

    fn __iter__<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyIterator>> {
        PyList::new(py, &self.edges)?.try_iter()
    }

    fn __eq__(&self, other: &Self) -> bool {
        self.edges == other.edges
    }

    fn __hash__(&self) -> usize {
        self.edges.iter().fold(0, |hash, edge| hash.wrapping_mul(1_000_003).wrapping_add(*edge))
    }

    pub fn __repr__(&self) -> String {
        let names: Vec<_> = self.nodes().into_iter().map(|it| self.context.node_name(it)).collect();
        format!("<Path {}, {} km>", names.join(" > "), self.km())
    }
}
