//! From what a policy returns to a placement, and back.

use crate::{
    error,
    path::{self, Path},
    scenario::ScenarioContext,
    segment,
};
use eonsim_sim::Placement;
use pyo3::{
    prelude::*,
    types::{PyIterator, PyList, PyTuple},
};
use std::sync::Arc;

/// A placement with any backup paths, and the moves that come before it. Return it as it is, or
/// unpack it as `path, start`. One that only moves connections, and blocks the request, is empty and false.
#[pyclass(frozen, sequence, module = "eonsim")]
pub struct Choice {
    context: Arc<ScenarioContext>,
    placement: Placement,
}

impl Choice {
    /// `None` if `placement` only blocks the request.
    pub fn new(context: &Arc<ScenarioContext>, placement: Placement) -> Option<Self> {
        (!only_blocks(&placement)).then(|| Self { context: context.clone(), placement })
    }

    fn working<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyTuple>> {
        if !self.placement.is_whole_paths() {
            return Err(error::choice(
                "this choice has parts or segments, so it is no (path, start): return it as it is",
            ));
        }
        let working = self.paths().into_iter().next();
        working.map_or(Ok(PyTuple::empty(py)), |pair| pair.into_pyobject(py))
    }
}

pub fn only_blocks(placement: &Placement) -> bool {
    placement.is_empty() && placement.each_step().next().is_none()
}

fn are_alike(ours: &Placement, theirs: &Placement) -> bool {
    let (mut our_steps, mut their_steps) = (ours.each_step(), theirs.each_step());
    ours.paths().eq(theirs.paths())
        && ours.is_divided_as(theirs)
        && ours.shares() == theirs.shares()
        && ours.preempted().eq(theirs.preempted())
        && our_steps
            .all(|a| their_steps.next().is_some_and(|b| a.0 == b.0 && are_alike(&a.1, &b.1)))
        && their_steps.next().is_none()
}

#[pymethods]
impl Choice {
    /// The ids of the groomed lightpaths that it rides. In `paths`, each of those has no edges.
    #[getter]
    fn rides(&self) -> Vec<u64> {
        self.placement.rides().collect()
    }

    /// Each path with its first slot: the working one, and then any backups. A regenerated, converted or
    /// split choice has one for each segment.
    #[getter]
    fn paths(&self) -> Vec<(Path, usize)> {
        let paths = self.placement.paths();
        paths.map(|(path, start)| (Path::new(&self.context, path), start)).collect()
    }

    /// Whether its backups may use the same slots as other backups (SBPP).
    #[getter]
    fn shared(&self) -> bool {
        self.placement.shares()
    }

    /// Each move in order, as the connection's id and its new placement, or None where it releases its slots.
    #[getter]
    fn moves(&self) -> Vec<(u64, Option<Self>)> {
        self.placement.each_step().map(|(id, to)| (id, Self::new(&self.context, to))).collect()
    }

    /// The ids of the connections that it preempts.
    #[getter]
    fn preempted(&self) -> Vec<u64> {
        self.placement.preempted().collect()
    }

    fn __len__(&self) -> usize {
        if self.placement.is_empty() { 0 } else { 2 }
    }

    fn __getitem__<'py>(&self, index: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
        self.working(index.py())?.as_any().get_item(index)
    }

    fn __iter__<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyIterator>> {
        self.working(py)?.try_iter()
    }

    fn __eq__(&self, other: &Bound<'_, PyAny>) -> bool {
        placement(&self.context, other).is_ok_and(|other| are_alike(&self.placement, &other))
    }

    fn __repr__(&self) -> String {
        let show = |(path, start): (Path, _)| match path.is_empty() {
            true => "a groomed lightpath".to_owned(),
            false => format!("{} from slot {start}", path.__repr__()),
        };
        let paths: Vec<_> = self.paths().into_iter().map(show).collect();
        let place = if paths.is_empty() { "to block".to_owned() } else { paths.join(" and ") };
        let shared = if self.shared() { ", shared" } else { "" };
        let shared = match self.preempted()[..] {
            [] => shared.to_owned(),
            ref ids => format!("{shared}, preempting {ids:?}"),
        };
        match Vec::from_iter(self.placement.moves().map(|(id, ..)| id))[..] {
            [] => format!("<Choice {place}{shared}>"),
            ref ids => format!("<Choice {place}{shared}, after moving {ids:?}>"),
        }
    }
}

/// Reads `None`, a [`Choice`], `(path, start)`, several such pairs, one lightpath, or parts.
pub fn read(
    context: &ScenarioContext,
    choice: &Bound<'_, PyAny>,
    placement: &mut Placement,
) -> PyResult<()> {
    placement.clear();
    if choice.is_none() {
        return Ok(());
    }
    if let Ok(choice) = choice.cast::<Choice>() {
        // It may name formats and cores that this one lacks.
        if choice.get().context.model != context.model {
            return Err(error::choice("the choice comes from another scenario"));
        }
        placement.clone_from(&choice.get().placement);
        return Ok(());
    }
    if let Some((path, start)) = pair(choice) {
        return add(&path, start, placement);
    }
    if segment::add_whole(context, choice, placement)? {
        return Ok(());
    }
    let fault = || {
        let forms = "give (path, start), a list of such pairs, a Segment, a Part or a list of parts, or None to block";
        error::choice(format!("{choice:?} is no choice: {forms}"))
    };
    let pairs: Vec<Bound<'_, PyAny>> = choice.extract().map_err(|_| fault())?;
    for item in &pairs {
        if segment::add_part(context, item, placement)? {
            continue;
        }
        let (path, start) = pair(item).ok_or_else(fault)?;
        add(&path, start, placement)?;
    }
    if placement.is_empty() { Err(fault()) } else { Ok(()) }
}

pub fn placement(context: &ScenarioContext, choice: &Bound<'_, PyAny>) -> PyResult<Placement> {
    let mut placement = Placement::default();
    read(context, choice, &mut placement).map(|()| placement)
}

/// A connection's id and its new place.
pub fn one_move(
    context: &ScenarioContext,
    id: i128,
    to: &Bound<'_, PyAny>,
) -> PyResult<(u64, Placement)> {
    let place = placement(context, to)?;
    if place.each_step().next().is_some() || place.preempted().next().is_some() {
        return Err(error::choice("the place of a move cannot have moves of its own"));
    }
    Ok((connection_id(id)?, place))
}

/// Reads pairs of a connection's id and its new place.
pub fn moves(
    context: &ScenarioContext,
    moves: &Bound<'_, PyAny>,
) -> PyResult<Vec<(u64, Placement)>> {
    let fault = |item: &Bound<'_, PyAny>| {
        error::choice(format!("moves: give a list of (id, place), and not {item:?}"))
    };
    let read = |item: PyResult<Bound<'_, PyAny>>| {
        let item = item?;
        let (id, to): (i128, Bound<'_, PyAny>) = item.extract().map_err(|_| fault(&item))?;
        one_move(context, id, &to)
    };
    moves.try_iter().map_err(|_| fault(moves))?.map(read).collect()
}

pub fn connection_id(id: i128) -> PyResult<u64> {
    id.try_into().map_err(|_| error::choice(format!("no live connection has the id {id}")))
}

fn pair<'py>(item: &Bound<'py, PyAny>) -> Option<(Bound<'py, PyAny>, i64)> {
    match item.cast::<PyList>() {
        Ok(list) => list.to_tuple().extract().ok(),
        Err(_) => item.extract().ok(),
    }
}

fn add(path: &Bound<'_, PyAny>, start: i64, placement: &mut Placement) -> PyResult<()> {
    let outside = |_| error::choice(format!("slot {start} is outside the band"));
    placement.add(&path::edges(path)?, start.try_into().map_err(outside)?);
    Ok(())
}
