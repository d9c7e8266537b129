//! Writes the requests of a replication as a trace file.

use super::job::Job;
use crate::{
    error::RunError,
    model::Model,
    scenario::Scenario,
    traffic::{Arrival, RequestTimes},
};
use eonsim_input::csv_text;
use std::io::{self, Write};

impl Scenario {
    /// Writes, as CSV, the requests of the first replication at the first load, warm-up included.
    ///
    /// Returns how many of them are the warm-up.
    pub fn write_trace(&self, out: impl io::Write) -> Result<u64, RunError> {
        self.require_single("a trace")?;
        let mut writer = TraceWriter::new(&self.model, out).map_err(io::Error::from)?;
        let (policy, load) = (&self.policies[0], self.plan().loads[0].stated);
        let job = Job { model: &self.model, policy, load, number: 0, verify: false };
        let record = job.run(&mut job.simulation(), &mut |simulation| {
            let Some(arrival) = simulation.arrival() else { return Ok(()) };
            Ok(writer.write(&arrival).map_err(io::Error::from)?)
        })?;
        writer.finish()?;
        Ok(record.warmup_requests)
    }
}

/// Writes one row of CSV for each request.
struct TraceWriter<'a, W: Write> {
    model: &'a Model,
    csv: csv::Writer<W>,
    written: usize,
}

impl<'a, W: Write> TraceWriter<'a, W> {
    pub fn new(model: &'a Model, out: W) -> csv::Result<Self> {
        let mut csv = csv::Writer::from_writer(out);
        let header = ["arrival", "holding", "source", "target", model.traffic.demand.unit.key()];
        csv.write_record(
            header.into_iter().chain(model.traffic.classes.all.first().map(|_| "class")),
        )?;
        Ok(Self { model, csv, written: 0 })
    }

    /// Times keep every digit, so that a replay is exact. Times that came from a trace are written
    /// as it had them.
    pub fn write(&mut self, request: &Arrival) -> csv::Result<()> {
        let [source, target] = [request.source, request.target]
            .map(|node| csv_text(self.model.network.topology().nodes()[node].name()));
        let [arrival, holding] = match self.model.traffic.timeline.request_times.get(self.written) {
            Some(RequestTimes { arrival, holding }) => {
                [arrival.to_string(), holding.map_or("inf".to_owned(), |time| time.to_string())]
            }
            None => [request.arrival, request.holding].map(|time| time.to_string()),
        };
        let size = self.model.traffic.demand.sizes[request.size_index.0].to_string();
        self.written += 1;
        let class = self.model.traffic.classes.all.get(usize::from(request.class));
        let class = class.map(|class| csv_text(&class.name));
        let cells = [&arrival, &holding, &*source, &*target, &size];
        self.csv.write_record(cells.into_iter().chain(class.as_deref()))
    }

    pub fn finish(mut self) -> io::Result<()> {
        self.csv.flush()
    }
}
