//! What failures do to the live connections.

mod outages;

pub(crate) use outages::Outages;

use super::{
    observers::emit,
    simulation::{PendingRequest, Simulation},
};
use crate::{
    metrics::SimEvent,
    model::{Failures, LinkEvent, Timing},
    state::{ChoiceError, ConnectionIndex, Lightpath, Placement, Role},
    traffic::{Arrival, Request, Rng},
};
use std::ops::ControlFlow;

/// The state that a simulation needs only if links fail.
#[derive(Clone)]
pub(super) struct FailureState {
    pub outages: Outages,
    /// The next arrival, kept while the failures before it are handled. `Some(None)` means that the
    /// phase has no more arrivals.
    pub upcoming: Option<Option<Arrival>>,
    /// The connections that wait for restoration, the next one last.
    awaiting_restoration: Vec<ConnectionIndex>,
    restores: bool,
    /// For each link, how many failures hold it down.
    failures_of_link: Vec<u32>,
}

impl FailureState {
    pub fn new(failures: &Failures, links: usize, rng: Rng) -> Self {
        Self {
            outages: Outages::new(failures, rng),
            upcoming: None,
            awaiting_restoration: Vec::new(),
            restores: false,
            failures_of_link: vec![0; links],
        }
    }

    /// Counts a failure or a repair of `links`, and returns those that go down or come up by it.
    fn links_that_change(&mut self, links: &[usize], fails: bool) -> Vec<usize> {
        let changes = |&link: &usize| {
            let count = &mut self.failures_of_link[link];
            *count = if fails { *count + 1 } else { *count - 1 };
            *count == u32::from(fails)
        };
        links.iter().copied().filter(changes).collect()
    }
}

impl Simulation {
    /// Turns restoration on or off. With it, a connection that a failure cuts and that has no
    /// usable backup comes back as a request that is [`restoring`](Request::restoring). By default,
    /// such a connection is dropped.
    pub fn offer_restorations(&mut self, offers: bool) {
        if let Some(failures) = &mut self.failures {
            failures.restores = offers;
        }
    }

    /// Whether each link is down.
    pub fn links_down(&self) -> Vec<bool> {
        let mut down = vec![false; self.network().topology().links().len()];
        let edges = self.connections.occupancy.down.iter().map(|failed| failed.edge);
        edges.for_each(|edge| down[self.network().link_of_edge()[edge]] = true);
        down
    }

    fn failure_state(&mut self) -> &mut FailureState {
        self.failures.as_mut().expect("links fail")
    }

    /// Applies the failures and repairs that come before the next arrival, and returns that
    /// arrival. It breaks off when a connection needs restoration, which then is the pending
    /// request.
    #[inline(never)]
    pub(super) fn next_arrival_under_failures(&mut self) -> ControlFlow<(), Option<Arrival>> {
        let next = self.failure_state().upcoming.take().unwrap_or_else(|| self.next_arrival());
        let time = next.map_or(self.phase_end(), |it| it.arrival);
        loop {
            let state = self.failures.as_mut().expect("links fail");
            if let Some(&index) = state.awaiting_restoration.last() {
                let request = Request { restoring: true, ..self.connections.get(index).request };
                self.pending = Some(PendingRequest { request, holding_time: 0.0 });
                state.upcoming = Some(next);
                return ControlFlow::Break(());
            }
            let due = self.model.failures.as_ref().and_then(|it| state.outages.pop_by(it, time));
            let Some(change) = due else { return ControlFlow::Continue(next) };
            self.pass_time(change.time);
            self.apply_link_event(change);
        }
    }

    /// The end of the drain phase: the last time at which a failure can hit a connection that is
    /// live now.
    pub(super) fn drain_phase_end(&self) -> f64 {
        let ends = self.connections.live().map(|(_, it)| it.departure);
        let listed = match self.model.failures.as_ref().map(|it| &it.timing) {
            Some(Timing::Listed(changes)) => changes.last().map_or(0.0, |change| change.time),
            _ => 0.0,
        };
        ends.map(|end| if end.is_finite() { end } else { listed }).fold(self.now, f64::max)
    }

    fn apply_link_event(&mut self, change: LinkEvent) {
        let model = self.model.clone();
        let links = &self
            .failure_state()
            .links_that_change(&model.risks.all[change.risk].links, change.fails);
        let is_hit = |edge: usize| links.binary_search(&model.network.link_of_edge()[edge]).is_ok();
        if !change.fails {
            self.connections.occupancy.repair_edges(is_hit);
            return emit!(self, SimEvent::Repair(links, change.risk));
        }
        for &link in links {
            let first = model.network.link_of_edge().partition_point(|&other| other < link);
            let edges = (first..model.network.graph().edges())
                .take_while(|&edge| model.network.link_of_edge()[edge] == link);
            edges.for_each(|edge| self.connections.occupancy.fail_edge(edge));
        }
        emit!(self, SimEvent::Fail(links, change.risk));
        let affected = self
            .connections
            .live()
            .filter(|(_, it)| it.working().flat_map(Lightpath::path).any(|&edge| is_hit(edge)));
        let mut affected: Vec<_> = affected.map(|(index, it)| (it.request.id, index)).collect();
        affected.sort_unstable();
        for (_, index) in affected {
            self.recover(index);
        }
        self.failure_state().awaiting_restoration.reverse();
    }

    /// Handles a connection whose working path has failed: it switches to a backup, or else waits
    /// for restoration, or else is dropped.
    fn recover(&mut self, index: ConnectionIndex) {
        let (old, occupancy) =
            (self.connections.get(index).clone(), &mut self.connections.occupancy);
        let is_usable = |backup: &Lightpath| {
            occupancy.is_up(&backup.path)
                && (!backup.is_shared()
                    || occupancy.shared_backups.as_ref().is_some_and(|it| it.is_available(backup)))
        };
        let mut backups = old.parts().filter(|part| part.role == Role::Backup);
        let usable = backups.find(|part| part.lightpaths.iter().all(is_usable)).map(|it| it.number);
        if usable.is_none() && !self.failures.as_ref().is_some_and(|it| it.restores) {
            return self.drop_at(index);
        }
        for part in old.parts().filter(|part| Some(part.number) != usable) {
            occupancy.free(&self.model, part.lightpaths);
        }
        let connection = &mut self.connections.table[index.0];
        connection.is_live = usable.is_some();
        let kept = match usable {
            Some(backup) => connection.switch_to(backup, self.now),
            None => connection.resize(0),
        };
        if let Some(shared_backups) = &mut occupancy.shared_backups {
            kept.iter_mut().filter(|it| it.is_shared()).for_each(|it| shared_backups.activate(it));
        }
        emit!(self, tear_down(&old));
        match usable {
            Some(_) => emit!(self, SimEvent::Restore(self.connections.get(index))),
            None => self.failure_state().awaiting_restoration.push(index),
        }
    }

    /// Restores the first waiting connection on `placement`, or drops it if that has no path.
    #[inline(never)]
    pub(super) fn restore(&mut self, placement: &Placement) -> Result<(), ChoiceError> {
        let index = *self.failure_state().awaiting_restoration.last().expect("a connection waits");
        if placement.is_empty() {
            self.drop_at(index);
        } else {
            let waiting = self.connections.get(index).clone();
            self.connections.table[index.0] = waiting.placed(
                &self.model,
                &mut self.connections.occupancy,
                placement.specs(),
                self.now,
            )?;
            emit!(self, SimEvent::Restore(self.connections.get(index)));
        }
        self.failure_state().awaiting_restoration.pop();
        Ok(())
    }
}
