//! The event loop: the next request, the choice for it, and the departures in between.

use super::{
    connections::Connections,
    failures::FailureState,
    journal::{Entry, Journal},
    moving::Rearrangement,
    observers::{Observers, emit},
    schedule::{Schedule, Transition},
};
use crate::{
    metrics::{Metrics, SimEvent, Snapshot},
    model::Model,
    network::Network,
    rsa::qot_check::cause::cause_of_block,
    state::{Begins, ChoiceError, Connection, Occupancy, Placement, Problem},
    stats::Replication,
    traffic::{Arrival, Purpose, Request, Stream, rng},
};
use eonsim_routing::Spectrum;
use std::{ops::ControlFlow, sync::Arc};

/// One replication, which the caller steps: take the next request, and apply a choice.
///
/// At one instant, connections depart, then links fail or are repaired, and then a request arrives.
/// A clone goes on exactly as its original does, and a [fork](Self::fork) has another future.
///
/// ```
/// use eonsim_sim::{Placement, Scenario};
///
/// let scenario = Scenario::load("euro28", &["run.measure.requests=1000"])?;
/// let mut simulation = scenario.simulation(0.3, 0)?;
/// let mut policy = scenario.builtin_policy("{ cost = 'hops' }", 0)?;
/// let mut placement = Placement::default();
/// while let Some(request) = simulation.next_request() {
///     placement.clear();
///     if request.size < 15.0 {
///         policy.propose(&simulation.view().unwrap(), &mut placement);
///     }
///     simulation.apply(&placement)?;
/// }
/// let summary = scenario.summary_of(&simulation, "no giants").unwrap();
/// assert!(summary.number(0, "blocked_refused") > Some(0.0));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Simulation {
    pub(crate) model: Arc<Model>,
    pub(super) load: f64,
    pub(super) number: u32,
    pub(super) stream: Stream,
    pub(super) schedule: Schedule,
    pub(super) connections: Connections,
    pub(super) observers: Observers,
    pub(super) pending: Option<PendingRequest>,
    /// The engine's clock starts at 0, even if a trace's does not.
    pub(super) now: f64,
    pub(super) failures: Option<Box<FailureState>>,
    arrived: u64,
    /// Set when the measurement ends.
    record: Option<Arc<Replication>>,
}

/// The request that awaits a choice.
#[derive(Clone, Copy)]
pub(super) struct PendingRequest {
    pub request: Request,
    /// Hidden from policies, unless holding times are known. It is unused for a restoration, which keeps its departure.
    pub holding_time: f64,
}

impl Simulation {
    pub(crate) fn new(model: &Arc<Model>, load: f64, number: u32) -> Self {
        let warm_up = rng(model.seed, number, Purpose::Warmup);
        let (nodes, metrics) = (model.network.graph().nodes(), Metrics::new(model, number));
        Self {
            model: model.clone(),
            load,
            number,
            stream: Stream::new(&model.traffic, nodes, model.erlang(load), warm_up),
            schedule: Schedule::new(model),
            connections: Connections::new(Occupancy::new(model)),
            observers: Observers::new(metrics),
            pending: None,
            now: 0.0,
            failures: model.failures.as_ref().map(|failures| {
                let links = model.network.topology().links().len();
                Box::new(FailureState::new(
                    failures,
                    links,
                    rng(model.seed, number, Purpose::Failures),
                ))
            }),
            arrived: 0,
            record: None,
        }
    }

    /// Goes on to the next request, or gives the same one again if it still awaits a choice.
    ///
    /// There is none once the measurement or the trace is over.
    #[inline(always)]
    pub fn next_request(&mut self) -> Option<Request> {
        while self.pending.is_none() {
            let next = if self.failures.is_none() {
                self.next_arrival()
            } else {
                let ControlFlow::Continue(next) = self.next_arrival_under_failures() else { break };
                next
            };
            let Some(arrival) = next else {
                self.end_phase()?;
                continue;
            };
            let traffic = &self.model.traffic;
            let request = Request {
                id: self.arrived,
                time: self.stream.stated_time(traffic, arrival.arrival),
                source: arrival.source,
                target: arrival.target,
                size: traffic.demand.sizes[arrival.size_index.0],
                holding: self.model.is_holding_known.then_some(arrival.holding),
                measured: self.observers.is_measuring,
                restoring: false,
                size_index: arrival.size_index,
                class: arrival.class,
            };
            self.arrived += 1;
            self.schedule.requests_left -= 1;
            self.pass_time(arrival.arrival);
            emit!(self, SimEvent::Arrive(&request));
            self.pending = Some(PendingRequest { request, holding_time: arrival.holding });
            // Returning the local copy is faster than reading `pending` just after writing it.
            return Some(request);
        }
        self.pending.map(|pending| pending.request)
    }

    /// The next arrival of the present phase, if it has another.
    #[inline(always)]
    pub(super) fn next_arrival(&mut self) -> Option<Arrival> {
        let Schedule { requests_left, deadline, .. } = self.schedule;
        (requests_left > 0).then(|| self.stream.next_by(&self.model.traffic, deadline))?
    }

    /// Makes the moves and preemptions of `placement`, and then accepts the request on its paths. If it has no
    /// path, the request is blocked.
    ///
    /// # Errors
    /// The choice is illegal. Nothing has changed then, and the request still awaits a choice.
    #[inline]
    pub fn apply(&mut self, placement: &Placement) -> Result<(), ChoiceError> {
        if placement.values.is_empty() {
            self.apply_paths(placement)
        } else {
            self.apply_and_record(placement)
        }
    }

    #[inline(always)]
    pub(super) fn apply_paths(&mut self, placement: &Placement) -> Result<(), ChoiceError> {
        if !placement.steps.is_empty() {
            self.carry_out(self.plan_for(placement)?);
        }
        let Some(PendingRequest { request, holding_time }) = &self.pending else {
            return Err(ChoiceError::NoRequest);
        };
        if request.restoring {
            return self.restore(placement).map(|()| self.pending = None);
        } else if !placement.is_empty() {
            let (now, departure) = (self.now, self.now + holding_time);
            let index =
                self.connections.open(&self.model, request, placement.specs(), now, departure)?;
            emit!(self, SimEvent::Accept(self.connections.get(index)));
        } else if self.observers.want_causes() {
            let cause = cause_of_block(&self.problem(request), placement.cause);
            emit!(self, SimEvent::Block(request, cause));
        }
        emit!(self, SimEvent::Decide(placement));
        self.pending = None;
        Ok(())
    }

    /// What [`apply`](Self::apply) would answer.
    pub fn check(&self, placement: &Placement) -> Result<(), ChoiceError> {
        self.plan_for(placement).map(|_| ())
    }

    fn plan_for(&self, placement: &Placement) -> Result<Rearrangement, ChoiceError> {
        let PendingRequest { request, .. } = self.pending.as_ref().ok_or(ChoiceError::NoRequest)?;
        self.plan(&placement.steps, Some((request, placement.specs())))
    }

    /// From now on nothing is measured, and requests come for ever or until the trace ends.
    #[must_use]
    pub fn endless(mut self) -> Self {
        self.schedule = Schedule::endless();
        if let Some(failures) = &mut self.failures {
            failures.upcoming.take_if(|upcoming| upcoming.is_none());
        }
        self.observers.is_measuring = false;
        self
    }

    /// From now on, records every event until [`entries`](Self::entries) takes it.
    pub fn watch(&mut self) {
        self.observers.keep_journal().follows_trace = self.stream.is_replaying();
    }

    /// Takes the entries since the last call, in order. Departures of one instant come by id.
    pub fn entries(&mut self) -> impl Iterator<Item = Entry> + '_ {
        self.observers.journal.iter_mut().flat_map(Journal::drain)
    }

    /// The network, with no connections.
    pub fn network(&self) -> &Network {
        &self.model.network
    }

    /// The free slots as they stand, for each of [the network's lanes](Network::lanes).
    #[inline]
    pub fn spectra(&self) -> &[Spectrum] {
        &self.connections.occupancy.lanes
    }

    /// The live connections, in no stated order.
    pub fn connections(&self) -> impl Iterator<Item = &Connection> {
        self.connections.live().map(|(_, connection)| connection)
    }

    /// The live connection with this id. It takes time linear in their number.
    pub fn connection(&self, id: u64) -> Option<&Connection> {
        self.connections.find(id).map(|index| self.connections.get(index))
    }

    /// The connection that holds `slot` on the fibre of `edge`. It takes time linear in the number
    /// of connections.
    pub fn connection_at(&self, edge: usize, slot: usize) -> Option<&Connection> {
        self.connections.holder(edge, self.network().locate(slot))
    }

    /// The present GSNR of a live connection's working lightpath, if noise is modelled. Of several,
    /// the lowest counts.
    pub fn snr_db(&self, connection: &Connection) -> Option<f64> {
        self.present_snr_db(self.connection(connection.request.id)?)
    }

    /// As [`snr_db`](Self::snr_db), but quicker, for a connection that is borrowed from this simulation.
    pub fn present_snr_db(&self, live: &Connection) -> Option<f64> {
        let signals = self.connections.occupancy.signals.as_ref();
        let each = live.working().filter_map(|working| {
            working.noise().map(|placed| {
                signals.map_or(placed, |signals| signals.noise_of(&self.model, working))
            })
        });
        each.reduce(f64::max).map(|noise| -eonsim_physics::to_db(noise))
    }

    /// Whether the working path and a backup of this legal placement have a link or an SRLG in common.
    pub fn backup_overlaps(&self, placement: &Placement) -> bool {
        let specs = placement.specs();
        let first_backup =
            (0..specs.len()).find(|&at| specs[at].options(at).begins == Begins::Backup);
        let (working, backups) = specs.split_at(first_backup.unwrap_or(specs.len()));
        let (risks, graph) = (&self.model.risks, self.network().graph());
        let mut pairs =
            backups.iter().flat_map(|backup| working.iter().map(move |it| (it, backup)));
        pairs.any(|(working, backup)| {
            !working.path.is_empty() && risks.share_a_group(graph, &working.path, &backup.path)
        })
    }

    #[inline(always)]
    pub(crate) fn problem<'a>(&'a self, request: &'a Request) -> Problem<'a> {
        self.connections.problem(&self.model, request)
    }

    /// What was measured, once the measurement has ended. The record does not name its model and
    /// policy yet.
    pub fn record(&self) -> Option<&Replication> {
        self.record.as_deref().filter(|_| self.schedule.is_over())
    }

    /// The waiting request with its holding time, which a policy need not know.
    pub(crate) fn arrival(&self) -> Option<Arrival> {
        let PendingRequest { request, holding_time: holding } =
            self.pending.filter(|it| !it.request.restoring)?;
        let Request { source, target, size_index, class, .. } = request;
        Some(Arrival { arrival: self.now, holding, source, target, size_index, class })
    }

    pub(crate) fn note_search_time(&mut self, time: std::time::Duration) {
        emit!(self, SimEvent::Timed(time));
    }

    /// Lets every connection depart that is due by `time`.
    #[inline]
    pub(crate) fn pass_time(&mut self, time: f64) {
        while let Some((index, due)) = self.connections.departures.pop_by(time) {
            self.now = due;
            self.connections.departed += 1;
            self.connections.close(&self.model, index);
            emit!(self, tear_down(self.connections.get(index)));
            emit!(self, SimEvent::Depart(self.connections.get(index)));
        }
        self.now = time;
    }

    pub(super) fn phase_end(&self) -> f64 {
        if self.schedule.deadline.is_finite() { self.schedule.deadline } else { self.now }
    }

    /// Ends the present phase and starts the next. Returns `None` if there is no next one.
    #[inline(never)]
    fn end_phase(&mut self) -> Option<()> {
        self.pass_time(self.phase_end());
        let in_use = || self.model.network.slots_in_use(&self.connections.occupancy.lanes);
        match self.schedule.advance(&self.model, self.load, self.now, in_use) {
            Transition::WarmUpGoesOn => {}
            Transition::MeasurementBegins => {
                let draws = rng(self.model.seed, self.number, Purpose::Measurement);
                self.stream.switch_to(&self.model.traffic, self.now, draws);
                self.observers.is_measuring = true;
                emit!(self, SimEvent::Begin);
            }
            Transition::BatchEnds => emit!(self, SimEvent::EndBatch),
            Transition::MeasurementEnds => self.end_measurement(),
            Transition::DrainEnds => self.write_record(true),
            Transition::AllIsOver => return None,
        }
        Some(())
    }

    fn end_measurement(&mut self) {
        emit!(self, SimEvent::EndBatch);
        for (_, connection) in self.connections.live() {
            emit!(self, tear_down(connection));
        }
        for groomed in self.connections.occupancy.equipment.iter().flat_map(|it| it.groomed.live())
        {
            emit!(self, SimEvent::TearDown(groomed.lightpath()));
        }
        self.observers.is_measuring = false;
        self.write_record(false);
        // Failures go on until the measured connections have left, since it counts whether those
        // are dropped.
        if self.failures.is_some() {
            self.schedule = Schedule::drain_phase(self.drain_phase_end());
        }
    }

    fn write_record(&mut self, is_after_drain: bool) {
        let record =
            self.record.get_or_insert_with(|| Arc::new(Replication::new(self.load, self.number)));
        let snapshot =
            Snapshot { model: &self.model, occupancy: &self.connections.occupancy, now: self.now };
        self.observers.metrics.write(snapshot, Arc::make_mut(record), is_after_drain);
    }
}

impl std::fmt::Debug for Simulation {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let mut fields = formatter.debug_struct("Simulation");
        fields.field("load", &self.load).field("arrived", &self.arrived).finish_non_exhaustive()
    }
}
