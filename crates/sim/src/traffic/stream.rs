//! One replication's requests. Nothing here depends on what a policy decides.

use super::{arrival::Arrival, demand::SizeIndex, offered::Traffic, random::Rng};
use rand::RngExt;
use rand_distr::{Distribution, Exp1};

/// Generates the arrivals of one replication: a Poisson process, or the replay of a trace.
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
    /// Whether the stream belongs to a fork, which keeps its generator when the phase changes.
    has_branched: bool,
}

impl Stream {
    pub fn new(traffic: &Traffic, nodes: usize, erlang: f64, rng: Rng) -> Self {
        Self {
            nodes: traffic.endpoints.as_ref().map_or(nodes, Vec::len) as u32,
            mean_interarrival: traffic.holding_time / erlang,
            rng,
            clock: 0.0,
            origin: traffic.timeline.start.to_f64(),
            drawn: Vec::new(),
            replayed: traffic.trace.as_ref().map(|_| 0),
            has_branched: false,
        }
    }

    pub fn switch_to(&mut self, rng: Rng) {
        if !self.has_branched {
            self.rng = rng;
            self.drawn.clear();
        }
    }

    /// Draws all requests after `now` from `rng`. A trace is then sampled instead of replayed.
    pub fn branch_off(&mut self, traffic: &Traffic, now: f64, rng: Rng) {
        (self.rng, self.clock, self.replayed, self.has_branched) = (rng, now, None, true);
        self.drawn.clear();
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
        let (source, target) = self.draw_pair(traffic);
        let size_index = SizeIndex(traffic.demand.weights.draw(&mut self.rng));
        let holding = Traffic::draw_holding(&mut self.rng, traffic.holding_cutoff);
        Arrival {
            arrival: 0.0,
            holding: holding * traffic.holding_time,
            source,
            target,
            size_index,
        }
    }

    #[inline]
    fn draw_pair(&mut self, traffic: &Traffic) -> (usize, usize) {
        if let Some(matrix) = &traffic.matrix {
            return matrix.pairs[matrix.weights.draw(&mut self.rng)];
        }
        let source = self.rng.random_range(0..self.nodes);
        let other = self.rng.random_range(0..self.nodes - 1);
        let pair = (source as usize, (other + u32::from(other >= source)) as usize);
        traffic.endpoints.as_ref().map_or(pair, |nodes| (nodes[pair.0], nodes[pair.1]))
    }
}
