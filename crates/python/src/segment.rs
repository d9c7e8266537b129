//! The parts and segments that a Python policy may return, and the groomed lightpaths that it may ride.

use crate::{connection::Lightpath, error, path, scenario::ScenarioContext};
use eonsim_sim::{self as sim, Placement, Pool};
use numpy::PyArray1;
use pyo3::prelude::*;
use std::sync::Arc;

/// A new lightpath on a path, from the slot `start`.
///
/// By default it takes the modulation format that its own path allows, and the fewest slots that carry its
/// part. `format` is the name of another, and `slots` a greater width, with guard slots. Other connections
/// may ride it if it is `groomed`. If it is `converted`, it continues the segment before it in other slots.
#[pyclass(frozen, module = "eonsim")]
pub struct Segment {
    pub edges: Vec<usize>,
    pub start: usize,
    pub format: Option<String>,
    pub slots: Option<usize>,
    pub groomed: bool,
    pub converted: bool,
}

#[pymethods]
impl Segment {
    #[new]
    #[pyo3(signature = (path, start, *, format = None, slots = None, groomed = false, converted = false))]
    pub fn new(
        path: &Bound<'_, PyAny>,
        start: i64,
        format: Option<String>,
        slots: Option<i64>,
        groomed: bool,
        converted: bool,
    ) -> PyResult<Self> {
        let start = start
            .try_into()
            .map_err(|_| error::choice(format!("slot {start} is outside the band")))?;
        let width = |slots: i64| {
            slots.try_into().map_err(|_| error::choice(format!("{slots} slots are no width")))
        };
        let (edges, slots) = (path::edges(path)?.into_owned(), slots.map(width).transpose()?);
        Ok(Self { edges, start, format, slots, groomed, converted })
    }

    fn __repr__(&self) -> String {
        format!("<Segment on the edges {:?} from slot {}>", self.edges, self.start)
    }
}

impl Segment {
    /// The engine's segment, if its edges exist and follow each other.
    pub fn checked(&self, context: &ScenarioContext) -> PyResult<sim::Segment> {
        let (graph, edges) = (context.graph(), &self.edges);
        let is_path = !edges.is_empty()
            && edges.iter().all(|&edge| edge < graph.edges())
            && edges.windows(2).all(|pair| graph.target(pair[0]) == graph.source(pair[1]));
        if !is_path {
            return Err(error::choice(format!("the edges {edges:?} are no path")));
        }
        let mut segment = sim::Segment::new(edges, self.start);
        if let Some(name) = &self.format {
            let formats = || context.scenario.formats();
            let unknown = || {
                error::choice(format!(
                    "{name:?} is none of the formats {:?}",
                    Vec::from_iter(formats())
                ))
            };
            segment = segment.with_format(formats().position(|it| it == name).ok_or_else(unknown)?);
        }
        if let Some(slots) = self.slots {
            segment = segment.with_slots(slots);
        }
        segment = if self.groomed { segment.groomed() } else { segment };
        Ok(if self.converted { segment.converted() } else { segment })
    }
}

/// A snapshot of a lightpath that several connections may ride. Return it, or list it in a `Part`, to ride it.
#[pyclass(frozen, module = "eonsim")]
pub struct GroomedLightpath {
    pub context: Arc<ScenarioContext>,
    pub inner: sim::GroomedLightpath,
}

#[pymethods]
impl GroomedLightpath {
    /// Its id, as in the log.
    #[getter]
    fn id(&self) -> u64 {
        self.inner.id()
    }

    /// Its path, slots and format.
    #[getter]
    fn lightpath(&self) -> Lightpath {
        Lightpath::new(&self.context, self.inner.lightpath())
    }

    /// Whether it may also be ridden from its last node to its first, as under a shared spectrum.
    #[getter]
    fn two_way(&self) -> bool {
        self.inner.is_two_way()
    }

    /// The most traffic that it can carry, in the scenario's slots or Gb/s.
    #[getter]
    fn capacity(&self) -> f64 {
        self.inner.capacity()
    }

    /// The part of its capacity that no connection uses.
    #[getter]
    fn spare(&self) -> f64 {
        self.inner.spare()
    }

    fn __repr__(&self) -> String {
        format!("<GroomedLightpath {}, {} of {} spare>", self.id(), self.spare(), self.capacity())
    }
}

/// A chain of segments and groomed lightpaths from a request's source to its target.
///
/// It is regenerated between two segments, unless the second is converted or both are groomed. It carries
/// `size` of the request, and by default all of it. A `backup` comes after the working parts.
#[pyclass(frozen, module = "eonsim")]
pub struct Part {
    segments: Vec<Py<PyAny>>,
    size: Option<f64>,
    backup: bool,
}

#[pymethods]
impl Part {
    #[new]
    #[pyo3(signature = (segments, *, size = None, backup = false))]
    fn new(segments: Vec<Bound<'_, PyAny>>, size: Option<f64>, backup: bool) -> PyResult<Self> {
        if segments.is_empty() || !segments.iter().all(is_segment) {
            return Err(error::choice(
                "a part is a list of one or more Segment or GroomedLightpath objects",
            ));
        } else if backup && size.is_some() {
            return Err(error::choice("a backup carries the whole request, so it has no size"));
        }
        Ok(Self { segments: segments.into_iter().map(Bound::unbind).collect(), size, backup })
    }

    fn __repr__(&self) -> String {
        format!("<Part of {} segments>", self.segments.len())
    }
}

fn is_segment(item: &Bound<'_, PyAny>) -> bool {
    item.is_instance_of::<Segment>() || item.is_instance_of::<GroomedLightpath>()
}

fn segment(context: &ScenarioContext, item: &Bound<'_, PyAny>) -> PyResult<sim::Segment> {
    match item.cast::<GroomedLightpath>() {
        Ok(groomed) if groomed.get().context.model != context.model => {
            Err(error::choice("the lightpath comes from another scenario"))
        }
        Ok(groomed) => Ok(sim::Segment::riding(groomed.get().inner.id())),
        Err(_) => item.cast::<Segment>()?.get().checked(context),
    }
}

/// Adds `item` if it is a [`Part`], and says whether it is.
pub fn add_part(
    context: &ScenarioContext,
    item: &Bound<'_, PyAny>,
    placement: &mut Placement,
) -> PyResult<bool> {
    let Ok(part) = item.cast::<Part>() else { return Ok(false) };
    let Part { segments, size, backup } = part.get();
    let each = segments.iter().map(|it| segment(context, it.bind(item.py())));
    let segments = each.collect::<PyResult<Vec<_>>>()?;
    if *backup {
        placement.add_backup(&segments)
    } else {
        placement.add_part(*size, &segments)
    }
    Ok(true)
}

/// Adds `item` if it is a part, or one lightpath that carries the whole request. Says whether it is.
pub fn add_whole(
    context: &ScenarioContext,
    item: &Bound<'_, PyAny>,
    placement: &mut Placement,
) -> PyResult<bool> {
    if !is_segment(item) {
        return add_part(context, item, placement);
    }
    placement.add_part(None, &[segment(context, item)?]);
    Ok(true)
}

/// How many are free in each of `pools`. An unlimited one has infinity.
pub fn free_in(py: Python<'_>, pools: impl Iterator<Item = Pool>) -> Bound<'_, PyArray1<f64>> {
    let free = |pool: Pool| pool.size.map_or(f64::INFINITY, |size| (size - pool.in_use) as f64);
    PyArray1::from_iter(py, pools.map(free))
}

/// The traffic that a segment is asked to carry.
pub fn size_of(request: &sim::Request, size: Option<f64>) -> PyResult<f64> {
    let size = size.unwrap_or(request.size);
    let is_part = size > 0.0 && size <= request.size;
    is_part.then_some(size).ok_or_else(|| {
        error::input(format!("size: {size} is not above 0 and at most the request's"))
    })
}
