//! A simulation as a policy sees it. Nothing here reveals a later request, or a holding time
//! that the scenario does not make known.

use crate::{
    builtin_policies::BuiltinPolicies,
    choice::{self, Choice},
    connection::Connection,
    error, measures,
    path::{self, Path},
    request::Request,
    scenario::{PathOrder, ScenarioContext},
    segment::{self, GroomedLightpath, Segment},
    simulation::Simulation,
    tried_paths::TriedPaths,
};
use eonsim_sim::{self as sim, Placement, routing::SlotSet};
use numpy::{AllowTypeChange, PyArray1, PyArray2, PyArrayLikeDyn, ndarray::Array2};
use pyo3::{prelude::*, types::PyDict};
use std::sync::Arc;

/// The current state of the network. Nodes and directed edges are numbered from 0. Arrays are copies.
#[pyclass(module = "eonsim")]
#[derive(Clone)]
pub struct Network {
    pub context: Arc<ScenarioContext>,
    pub simulation: sim::Simulation,
    pub builtin_policies: BuiltinPolicies,
    pub tried: TriedPaths,
    /// How many choices had a backup that one failure could hit along with the working path.
    pub overlapping_backups: u64,
    /// The answer of the policy that was last asked, if that answer blocks the request.
    pub blocking_placement: Option<Placement>,
    /// The `parameters` of the policy, if the scenario gives it any.
    pub parameters: Option<Arc<Py<PyAny>>>,
    /// Whether measures see it, and not a policy.
    pub is_for_measures: bool,
    /// The offered load, in the scenario's unit.
    #[pyo3(get)]
    pub load: f64,
    /// The number of the replication, which can seed a policy's random draws.
    #[pyo3(get)]
    pub replication: u32,
}

impl Network {
    pub fn new(
        context: Arc<ScenarioContext>,
        simulation: sim::Simulation,
        load: f64,
        number: u32,
    ) -> Self {
        let (builtin_policies, tried, overlapping_backups, blocking_placement) = Default::default();
        Self {
            context,
            simulation,
            builtin_policies,
            tried,
            overlapping_backups,
            blocking_placement,
            parameters: None,
            is_for_measures: false,
            load,
            replication: number,
        }
    }

    pub fn apply(&mut self, placement: &Placement) -> PyResult<()> {
        // Python's None has no cause of blocking, so take it from the policy or paths that were tried.
        let blocking_placement =
            self.simulation.view().filter(|_| choice::only_blocks(placement)).map(|view| {
                self.blocking_placement
                    .take()
                    .unwrap_or_else(|| self.tried.block(&self.context, &view))
            });
        let placement = blocking_placement.as_ref().unwrap_or(placement);
        self.builtin_policies.commit(&self.simulation, placement)?;
        self.simulation.apply(placement).map_err(error::illegal)?;
        self.overlapping_backups += u64::from(self.simulation.backup_overlaps(placement));
        self.blocking_placement = None;
        self.tried.clear();
        Ok(())
    }

    /// Notes where the policy looks, unless it does so for another request than the waiting one.
    fn note(&mut self, request: &sim::Request, note: impl FnOnce(&mut TriedPaths)) {
        if self.simulation.view().is_some_and(|view| view.request() == request) {
            note(&mut self.tried);
        }
    }

    pub fn forked(&self, seed: i128) -> PyResult<Self> {
        let simulation = self.simulation.fork(error::whole("seed", seed, 0, u64::MAX)?);
        let (context, builtin_policies) = (self.context.clone(), self.builtin_policies.clone());
        Ok(Self {
            context,
            simulation,
            builtin_policies,
            tried: TriedPaths::default(),
            blocking_placement: None,
            parameters: self.parameters.clone(),
            ..*self
        })
    }

    fn edges(&self) -> std::ops::Range<usize> {
        0..self.context.graph().edges()
    }
}

#[pymethods]
impl Network {
    /// The `parameters` that the scenario gives this policy, as a dict.
    #[getter(parameters)]
    fn policy_parameters<'py>(&self, py: Python<'py>) -> Bound<'py, PyAny> {
        let given = self.parameters.as_deref().map(|it| it.bind(py).clone());
        given.unwrap_or_else(|| PyDict::new(py).into_any())
    }

    /// Adds a value to your own measure `name`, if the waiting request is measured.
    ///
    /// The summary gains the mean of the values, with an interval. None and NaN are no value.
    fn record(this: &Bound<'_, Self>, name: &str, value: &Bound<'_, PyAny>) -> PyResult<()> {
        let value = measures::number(name, value)?;
        let mut network = this.try_borrow_mut()?;
        if network.is_for_measures {
            return Err(error::input("record: only a policy records; a measure returns its value"));
        }
        network.simulation.record_value(name, value).map_err(error::input)
    }

    /// The names of the nodes, by number.
    #[getter]
    fn nodes(&self) -> Vec<&str> {
        (0..self.context.graph().nodes()).map(|node| self.context.node_name(node)).collect()
    }

    /// The source and target of each edge. A link gives its forward edge, then any backward one.
    #[getter(edges)]
    fn edge_ends<'py>(&self, py: Python<'py>) -> Bound<'py, PyArray2<i64>> {
        let graph = self.context.graph();
        let end = |(edge, end): (_, usize)| [graph.source(edge), graph.target(edge)][end] as i64;
        PyArray2::from_owned_array(py, Array2::from_shape_fn((graph.edges(), 2), end))
    }

    /// The length of each edge.
    #[getter]
    fn km<'py>(&self, py: Python<'py>) -> Bound<'py, PyArray1<f64>> {
        PyArray1::from_iter(py, self.edges().map(|edge| self.context.graph().length(edge).km()))
    }

    /// For each edge, the number of its link.
    #[getter]
    fn links<'py>(&self, py: Python<'py>) -> Bound<'py, PyArray1<i64>> {
        let links = self.simulation.network().link_of_edge();
        PyArray1::from_iter(py, links.iter().map(|&link| link as i64))
    }

    /// Each band in each core, as `(band, core, first slot, slots)`. Slots are numbered through all.
    #[getter]
    fn lanes(&self) -> Vec<(&str, usize, usize, usize)> {
        let network = self.simulation.network();
        let lanes = network.lanes().iter();
        lanes.map(|it| (network.band_name(it.band), it.core, it.first_slot, it.slots)).collect()
    }

    /// How many slots there are on an edge, in all bands and cores.
    #[getter]
    fn slots(&self) -> usize {
        self.simulation.slots()
    }

    /// Whether the scenario has `traffic.known_holding`, so that requests have a `holding`.
    #[getter]
    fn known_holding(&self) -> bool {
        self.simulation.is_holding_known()
    }

    /// Which slots are free, as booleans: edge by slot.
    #[getter]
    fn free<'py>(&self, py: Python<'py>) -> Bound<'py, PyArray2<bool>> {
        let mut table = Array2::from_elem((self.edges().len(), self.slots()), false);
        let mut free = SlotSet::default();
        for (edge, row) in table.rows_mut().into_iter().enumerate() {
            let row = row.into_slice().expect("rows are contiguous");
            self.simulation.free(edge, &mut free);
            free.intervals().for_each(|run| row[run.start()..run.end()].fill(true));
        }
        PyArray2::from_owned_array(py, table)
    }

    /// For each edge, whether its link has failed and awaits repair. It has no free slots then.
    #[getter]
    fn down<'py>(&self, py: Python<'py>) -> Bound<'py, PyArray1<bool>> {
        let (down, network) = (self.simulation.links_down(), self.simulation.network());
        PyArray1::from_iter(py, network.link_of_edge().iter().map(|&link| down[link]))
    }

    /// The paths that the routing "ksp" tries with these keys, in its order. There may be fewer than k.
    #[pyo3(signature = (request, k = 5, *, cost = "length", ties = "sorted"))]
    fn paths(&mut self, request: &Request, k: i128, cost: &str, ties: &str) -> PyResult<Vec<Path>> {
        let request = request.within(&self.context)?;
        let order = PathOrder::new(k, cost, ties)?;
        self.note(request, |tried| tried.listed.push(order));
        let candidates = self.context.candidates(order);
        let paths = candidates.paths(self.context.graph(), request.source, request.target);
        Ok(paths.into_iter().map(|edges| Path::new(&self.context, edges)).collect())
    }

    /// The first slots at which the request fits on the path, lowest first.
    ///
    /// Under actual loading they are those at which some format passes the QoT check. With `backup_of`, they are
    /// those for a shared backup of that working path.
    #[pyo3(signature = (request, path, *, backup_of = None))]
    fn starts<'py>(
        &mut self,
        request: &Request,
        path: &Bound<'py, PyAny>,
        backup_of: Option<&Bound<'py, PyAny>>,
    ) -> PyResult<Bound<'py, PyArray1<i64>>> {
        let (request, mut starts) = (request.within(&self.context)?, SlotSet::default());
        let edges = path::edges_for(&self.context, request, path)?;
        if let Some(working) = backup_of {
            let working = path::edges_for(&self.context, request, working)?;
            starts = self.simulation.shared_starts(request, &working, &edges);
        } else {
            self.simulation.starts(request, &edges, &mut starts);
            self.note(request, |tried| tried.starts_asked.push(edges.into()));
        }
        let mut slots = Vec::with_capacity(starts.len());
        starts.intervals().for_each(|run| slots.extend(run.start() as i64..run.end() as i64));
        Ok(PyArray1::from_slice(path.py(), &slots))
    }

    /// The slots that the request needs on the path, with guard slots, or None if it is out of reach.
    fn slots_needed(
        &mut self,
        request: &Request,
        path: &Bound<'_, PyAny>,
    ) -> PyResult<Option<usize>> {
        let request = request.within(&self.context)?;
        let edges = path::edges_for(&self.context, request, path)?;
        let slots = self.simulation.slots_needed(request, &edges);
        self.note(request, |tried| tried.widths_asked.push(edges.into()));
        Ok(slots)
    }

    /// For each node, how many regenerators are free. Unlimited ones count as infinity.
    #[getter]
    fn regenerators<'py>(&self, py: Python<'py>) -> Bound<'py, PyArray1<f64>> {
        segment::free_in(
            py,
            (0..self.context.graph().nodes()).map(|it| self.simulation.regenerators(it)),
        )
    }

    /// For each node, how many transponders are free. Unlimited ones count as infinity.
    #[getter]
    fn transponders<'py>(&self, py: Python<'py>) -> Bound<'py, PyArray1<f64>> {
        segment::free_in(
            py,
            (0..self.context.graph().nodes()).map(|it| self.simulation.transponders(it)),
        )
    }

    /// For each node, whether it can convert a lightpath to other slots.
    #[getter]
    fn converters<'py>(&self, py: Python<'py>) -> Bound<'py, PyArray1<bool>> {
        PyArray1::from_iter(
            py,
            (0..self.context.graph().nodes()).map(|it| self.simulation.converts(it)),
        )
    }

    /// The groomed lightpaths, oldest first: all, or those between the nodes of a request that have room for it.
    #[pyo3(signature = (request = None))]
    fn lightpaths(&self, request: Option<&Request>) -> PyResult<Vec<GroomedLightpath>> {
        let mut found: Vec<_> = match request {
            Some(request) => {
                self.simulation.lightpaths_with_room(request.within(&self.context)?).collect()
            }
            None => self.simulation.groomed_lightpaths().collect(),
        };
        found.sort_by_key(|lightpath| lightpath.id());
        let copy = |inner: &sim::GroomedLightpath| GroomedLightpath {
            context: self.context.clone(),
            inner: inner.clone(),
        };
        Ok(found.into_iter().map(copy).collect())
    }

    /// The first slots at which a `Segment` with these keywords fits on the path, lowest first.
    ///
    /// The path may begin and end anywhere. `size` is that of the segment's part, and by default the request's.
    #[pyo3(signature = (request, path, *, size = None, format = None, slots = None, groomed = false))]
    fn segment_starts<'py>(
        &self,
        request: &Request,
        path: &Bound<'py, PyAny>,
        size: Option<f64>,
        format: Option<String>,
        slots: Option<i64>,
        groomed: bool,
    ) -> PyResult<Bound<'py, PyArray1<i64>>> {
        let (request, mut starts) = (request.within(&self.context)?, SlotSet::default());
        let asked = Segment::new(path, 0, format, slots, groomed, false)?.checked(&self.context)?;
        self.simulation.segment_starts(
            request,
            segment::size_of(request, size)?,
            &asked,
            &mut starts,
        );
        Ok(PyArray1::from_iter(
            path.py(),
            starts.intervals().flat_map(|run| run.start() as i64..run.end() as i64),
        ))
    }

    /// The slots that a segment would take, and the most traffic that it could carry; or None if it is out
    /// of reach or too narrow. `size` is that of its part, and by default the request's.
    #[pyo3(signature = (request, segment, *, size = None))]
    fn segment_width(
        &self,
        request: &Request,
        segment: &Segment,
        size: Option<f64>,
    ) -> PyResult<Option<(usize, f64)>> {
        let (request, asked) = (request.within(&self.context)?, segment.checked(&self.context)?);
        Ok(self.simulation.segment_width(request, segment::size_of(request, size)?, &asked))
    }

    /// The GSNR that the request would have on the path from that first slot, even if it is too low.
    ///
    /// It is None without a model of noise, and under actual loading if the slots are not free.
    fn snr_db(
        &self,
        request: &Request,
        path: &Bound<'_, PyAny>,
        start: i128,
    ) -> PyResult<Option<f64>> {
        let request = request.within(&self.context)?;
        let edges = path::edges_for(&self.context, request, path)?;
        Ok(self.simulation.snr_db_at(request, &edges, error::index("start", start, self.slots())?))
    }

    /// The cheapest of all paths that fit, and its lowest start, by generic Dijkstra; or None.
    ///
    /// `link_costs` has a number for each edge, or for each link, and defaults to the lengths.
    /// Infinity excludes an edge. The slots needed still follow the true length.
    #[pyo3(signature = (request, link_costs = None))]
    fn search(
        &mut self,
        request: &Request,
        link_costs: Option<&Bound<'_, PyAny>>,
    ) -> PyResult<Option<(Path, usize)>> {
        let network = self.simulation.network();
        let mut costs: Vec<f64> = match link_costs {
            None => self.edges().map(|edge| network.graph().length(edge).km()).collect(),
            Some(costs) => (costs.extract::<PyArrayLikeDyn<'_, f64, AllowTypeChange>>().ok())
                .filter(|costs| costs.as_array().ndim() == 1)
                .map(|costs| costs.as_array().iter().copied().collect())
                .ok_or_else(|| error::input("link costs: give one number for each edge"))?,
        };
        if costs.len() == network.topology().links().len() {
            costs = network.link_of_edge().iter().map(|&link| costs[link]).collect();
        }
        let request = request.within(&self.context)?;
        let found = self.simulation.cheapest(request, &costs);
        self.note(request, |tried| tried.everywhere = true);
        Ok(found
            .map_err(error::input)?
            .map(|(path, start)| (Path::new(&self.context, path), start)))
    }

    /// What a built-in policy would do with the waiting request, or None if it would block it.
    ///
    /// Give the name of one of the scenario's policies, or keys, as in `ask(request, cost="priced")`.
    /// The choice carries the policy's moves and backups.
    /// A policy that learns, such as "priced", learns from all choices applied after its first answer.
    #[pyo3(signature = (request, policy = None, **keys))]
    fn ask<'py>(
        &mut self,
        py: Python<'py>,
        request: &Request,
        policy: Option<Bound<'py, PyAny>>,
        keys: Option<Bound<'py, PyDict>>,
    ) -> PyResult<Option<Choice>> {
        let policy = match (policy, keys) {
            (Some(_), Some(_)) => {
                return Err(error::input("policy: give a name or keys, not both"));
            }
            // Its stored values would outlive a change to the policy of that name.
            (Some(policy), None) if self.is_for_measures && !policy.is_instance_of::<PyDict>() => {
                return Err(error::input(
                    "policy: a measure gives keys, as in routing=\"ksp\", and no name",
                ));
            }
            (Some(policy), None) => policy,
            (None, keys) => keys.unwrap_or_else(|| PyDict::new(py)).into_any(),
        };
        let request = request.within(&self.context)?;
        let view = self.simulation.view().filter(|view| view.request() == request);
        let view = view.ok_or_else(|| error::input("request: it does not await a choice"))?;
        let mut placement = Placement::default();
        let builtin =
            self.builtin_policies.get(&policy, &self.context.scenario, self.replication)?;
        builtin.propose(&view, &mut placement);
        self.blocking_placement = choice::only_blocks(&placement).then(|| placement.clone());
        self.tried.everywhere |= !placement.is_empty();
        Ok(Choice::new(&self.context, placement))
    }

    /// A choice for the waiting request with moves or shared backups. It raises if that is illegal.
    ///
    /// `place` is whatever a policy may return. With `shared`, its backups may hold the same slots
    /// as others. `moves` are made first, in order, and all or none. `(id, place)` moves a connection,
    /// by make-before-break. `(id, None)` releases its slots until its next move. `preempt` has the ids of
    /// connections of a lower priority, which end after the moves.
    #[pyo3(signature = (place, *, moves = None, shared = false, preempt = None))]
    fn choice(
        &self,
        place: &Bound<'_, PyAny>,
        moves: Option<&Bound<'_, PyAny>>,
        shared: bool,
        preempt: Option<Vec<i128>>,
    ) -> PyResult<Option<Choice>> {
        let mut placement = choice::placement(&self.context, place)?;
        if shared {
            placement.share_backups();
        }
        if let Some(moves) = moves {
            placement.begin_with(&choice::moves(&self.context, moves)?);
        }
        for id in preempt.unwrap_or_default() {
            placement.preempt(choice::connection_id(id)?);
        }
        self.simulation.check(&placement).map_err(error::illegal)?;
        Ok(Choice::new(&self.context, placement))
    }

    /// The names of the traffic classes. Most scenarios have none.
    #[getter]
    fn classes(&self) -> Vec<&str> {
        self.simulation.classes().iter().map(|class| class.name.as_str()).collect()
    }

    /// The active connections, oldest first.
    #[getter]
    fn connections(&self) -> Vec<Connection> {
        let mut live: Vec<_> = self.simulation.connections().collect();
        live.sort_by_key(|connection| connection.request().id);
        live.into_iter().map(|connection| Connection::new(self, connection)).collect()
    }

    /// The connection that holds that slot on the fibre of that edge, or None.
    fn connection_at(&self, edge: i128, slot: i128) -> PyResult<Option<Connection>> {
        let edge = error::index("edge", edge, self.edges().len())?;
        let holder = self.simulation.connection_at(edge, error::index("slot", slot, self.slots())?);
        Ok(holder.map(|connection| Connection::new(self, connection)))
    }

    /// A simulation with this state and another future, for roll-outs. Its requests never end.
    ///
    /// Forks with the same seed use the same random numbers, even after different choices.
    pub fn fork(&self, py: Python<'_>, seed: i128) -> PyResult<Simulation> {
        let fork = self.forked(seed)?;
        Simulation::new(py, Self { simulation: fork.simulation.endless(), ..fork })
    }

    fn __repr__(&self) -> String {
        let (nodes, edges) = (self.context.graph().nodes(), self.edges().len());
        format!("<Network of {nodes} nodes and {edges} edges with {} slots>", self.slots())
    }
}
