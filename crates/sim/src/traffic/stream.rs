//! One replication's requests. Nothing here depends on what a policy decides.

use super::{
    arrival::Arrival, demand::SizeIndex, matrix::Matrix, offered::Traffic, random::Rng,
    renewal::Renewal,
};
use rand::RngExt;
use rand_distr::{Distribution, Exp1};

/// Generates the arrivals of one replication: a Poisson or renewal process, or the replay of a trace.
#[derive(Clone)]
pub(crate) struct Stream {
    nodes: u32,
    mean_interarrival: f64,
    rng: Rng,
    clock: f64,
    /// The trace's time at the engine's time 0.
    origin: f64,
    /// Requests drawn in advance, the next one last. Their `arrival` is still an inter-arrival
    /// time.
    drawn: Vec<Arrival>,
    /// How many requests of the trace have come, while it is replayed.
    replayed: Option<usize>,
    /// The arrival times, unless the traffic is memoryless. Nothing is then drawn in advance.
    renewal: Option<Box<Renewal>>,
    /// Whether the stream belongs to a fork, which keeps its generator when the phase changes.
    has_branched: bool,
}

impl Stream {
    pub fn new(traffic: &Traffic, nodes: usize, erlang: f64, mut rng: Rng) -> Self {
        let mean_interarrival =
            if traffic.is_incremental { 0.0 } else { traffic.holding_time / erlang };
        let renewal = (traffic.trace.is_none() && !traffic.is_memoryless())
            .then(|| Box::new(Renewal::new(traffic, mean_interarrival, &mut rng)));
        Self {
            nodes: traffic.endpoints.as_ref().map_or(nodes, Vec::len) as u32,
            mean_interarrival,
            renewal,
            rng,
            clock: 0.0,
            origin: traffic.timeline.start.to_f64(),
            drawn: Vec::new(),
            replayed: traffic.trace.as_ref().map(|_| 0),
            has_branched: false,
        }
    }

    /// Draws all requests after `now` from `rng`, unless the stream belongs to a fork.
    pub fn switch_to(&mut self, traffic: &Traffic, now: f64, rng: Rng) {
        if !self.has_branched {
            self.redraw(traffic, now, rng);
        }
    }

    /// Forgets the last arrival, which was taken early and has not happened yet. Call
    /// [`branch_off`](Self::branch_off) afterwards.
    pub fn take_back(&mut self) {
        self.renewal.iter_mut().for_each(|renewal| renewal.take_back());
    }

    fn redraw(&mut self, traffic: &Traffic, now: f64, rng: Rng) {
        self.rng = rng;
        self.drawn.clear();
        if let Some(renewal) = &mut self.renewal {
            renewal.redraw(traffic, now, &mut self.rng);
        }
    }

    /// Draws all requests after `now` from `rng`. A trace is then sampled instead of replayed.
    pub fn branch_off(&mut self, traffic: &Traffic, now: f64, rng: Rng) {
        (self.clock, self.replayed, self.has_branched) = (now, None, true);
        self.redraw(traffic, now, rng);
        if let Some(trace @ [.., last]) = traffic.trace.as_deref() {
            self.mean_interarrival = last.arrival / trace.len() as f64;
        }
    }

    pub fn is_replaying(&self) -> bool {
        self.replayed.is_some()
    }

    /// The time of the request that has just come, on the clock of its trace if it has one.
    #[inline]
    pub fn stated_time(&self, traffic: &Traffic, arrival: f64) -> f64 {
        match self.replayed {
            Some(count) => traffic.timeline.request_times[count - 1].arrival.to_f64(),
            None => self.origin + arrival,
        }
    }

    /// The next request, if there is one by `deadline`.
    #[inline]
    pub fn next_by(&mut self, traffic: &Traffic, deadline: f64) -> Option<Arrival> {
        if let Some(count) = &mut self.replayed {
            let next = traffic.trace.as_ref()?.get(*count).filter(|it| it.arrival <= deadline)?;
            *count += 1;
            return Some(*next);
        }
        if self.drawn.is_empty() {
            if self.renewal.is_some() {
                return self.next_of_renewal(traffic, deadline);
            }
            self.draw_ahead(traffic);
        }
        let request = self.drawn.pop()?;
        self.clock += request.arrival;
        if self.clock > deadline {
            // Poisson arrivals have no memory, so the wait may start again from the deadline.
            self.clock = deadline;
            return None;
        }
        Some(Arrival { arrival: self.clock, ..request })
    }

    #[inline(never)]
    fn next_of_renewal(&mut self, traffic: &Traffic, deadline: f64) -> Option<Arrival> {
        let renewal = self.renewal.as_mut().filter(|it| it.next_time <= deadline)?;
        let (arrival, step) = (renewal.next_time, renewal.step.number);
        renewal.advance(traffic, &mut self.rng);
        if let Some(Some(choice)) = traffic.classes.choice_by_step.get(step) {
            let class = choice.draw(&mut self.rng);
            return Some(Arrival { arrival, ..self.draw_of_class(traffic, class) });
        }
        let (source, target) = self.draw_pair(traffic, traffic.matrix.as_ref());
        let size_index = SizeIndex(traffic.demand.weights.draw(&mut self.rng));
        let holding =
            traffic.draw_residual(traffic.holding_time, &traffic.holding, 0.0, &mut self.rng);
        Some(Arrival { arrival, holding, source, target, size_index, class: 0 })
    }

    #[inline]
    fn draw_of_class(&mut self, traffic: &Traffic, class: usize) -> Arrival {
        let own = &traffic.classes.offered[class];
        let (source, target) = self.draw_pair(traffic, own.matrix.as_ref());
        let size_index = own.size_indices[own.demand.weights.draw(&mut self.rng)];
        let holding = traffic.draw_residual(own.holding_time, &own.holding, 0.0, &mut self.rng);
        Arrival { arrival: 0.0, holding, source, target, size_index, class: class as u8 }
    }

    /// Draws a batch of requests, which is faster than one draw between every two searches.
    #[inline(never)]
    fn draw_ahead(&mut self, traffic: &Traffic) {
        for _ in 0..32 {
            let interarrival =
                self.mean_interarrival * Distribution::<f64>::sample(&Exp1, &mut self.rng);
            let request = match &traffic.trace {
                Some(trace) => trace[self.rng.random_range(0..trace.len() as u64) as usize],
                None => self.draw(traffic),
            };
            self.drawn.push(Arrival { arrival: interarrival, ..request });
        }
    }

    #[inline]
    fn draw(&mut self, traffic: &Traffic) -> Arrival {
        let (source, target) = self.draw_pair(traffic, traffic.matrix.as_ref());
        let size_index = SizeIndex(traffic.demand.weights.draw(&mut self.rng));
        let holding = Traffic::draw_holding(&mut self.rng, traffic.holding_cutoff);
        Arrival {
            arrival: 0.0,
            holding: holding * traffic.holding_time,
            source,
            target,
            size_index,
            class: 0,
        }
    }

    #[inline(always)]
    fn draw_pair(&mut self, traffic: &Traffic, matrix: Option<&Matrix>) -> (usize, usize) {
        if let Some(matrix) = matrix {
            return matrix.pairs[matrix.weights.draw(&mut self.rng)];
        }
        let source = self.rng.random_range(0..self.nodes);
        let other = self.rng.random_range(0..self.nodes - 1);
        let pair = (source as usize, (other + u32::from(other >= source)) as usize);
        traffic.endpoints.as_ref().map_or(pair, |nodes| (nodes[pair.0], nodes[pair.1]))
    }
}
