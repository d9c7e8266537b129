//! Recorded requests, read and written as CSV.

use super::{
    Demand, Request, Unit,
    matrix::{SOURCE, TARGET, node},
};
use crate::{limits, model::Model};
use eonsim_input::{Column, InputError, Source, Table, csv_text};
use eonsim_spectrum::MAX_SLOTS;
use eonsim_topology::Topology;
use std::io::Write;

const COLUMNS: [Column<'static>; 6] = [
    Column::required(&["arrival", "time", "arrival_time"]),
    Column::required(&["holding", "holding_time", "duration"]),
    SOURCE,
    TARGET,
    Column::optional(&["slots"]),
    Column::optional(&["gbps", "bitrate"]),
];

/// The requests, and how often each size occurs among them.
pub(crate) fn read(
    source: &Source,
    topology: &Topology,
    warnings: &mut Vec<String>,
) -> Result<(Vec<Request>, Demand), InputError> {
    let table = Table::new(source)?;
    let records = table.records(COLUMNS)?;
    warnings.extend_from_slice(records.warnings());
    let unit = match records.present()[4..] {
        [true, false] => Unit::Slots,
        [false, true] => Unit::Gbps,
        _ => {
            return Err(source.error("a trace needs exactly one of the columns `slots` and `gbps`"));
        }
    };
    let (mut requests, mut sizes) = (Vec::<Request>::new(), Vec::new());
    for record in records {
        let [arrival, holding, from, to, slots, gbps] = record?;
        let request = Request {
            arrival: arrival.number()?,
            holding: holding.number()?,
            source: node(&from, topology)?,
            target: node(&to, topology)?,
            size: 0,
        };
        if !(requests.last().map_or(0.0, |last| last.arrival)..=1e18).contains(&request.arrival) {
            return Err(arrival.error("arrival times must be from 0 to 1e18 and in order"));
        }
        if !(0.0..=1e18).contains(&request.holding) {
            return Err(holding.error("a holding time must be from 0 to 1e18"));
        }
        if request.source == request.target {
            return Err(to.error("a request must join two different nodes"));
        }
        sizes.push(match unit {
            Unit::Slots => Some(slots.whole()? as f64)
                .filter(|size| (1.0..=MAX_SLOTS as f64).contains(size))
                .ok_or_else(|| slots.error(format!("slots must be from 1 to {MAX_SLOTS}")))?,
            Unit::Gbps => Some(gbps.number()?)
                .filter(|size| (limits::SMALLEST..=limits::LARGEST).contains(size))
                .ok_or_else(|| gbps.error("Gb/s must be from 1e-9 to 1e9"))?,
        });
        requests.push(request);
    }
    let demand = Demand::new(unit, sizes.iter().map(|&size| (size, 1.0)))
        .ok_or_else(|| source.error("the trace has no requests"))?;
    for (request, size) in requests.iter_mut().zip(sizes) {
        request.size = demand.sizes.partition_point(|&known| known < size);
    }
    Ok((requests, demand))
}

pub(crate) struct TraceWriter<'a, W: Write> {
    model: &'a Model,
    csv: csv::Writer<W>,
}

impl<'a, W: Write> TraceWriter<'a, W> {
    pub fn new(model: &'a Model, out: W) -> csv::Result<Self> {
        let mut csv = csv::Writer::from_writer(out);
        csv.write_record([
            "arrival",
            "holding",
            "source",
            "target",
            model.traffic.demand.unit.key(),
        ])?;
        Ok(Self { model, csv })
    }

    /// Times keep every digit, so that a replay is exact.
    pub fn write(&mut self, request: &Request) -> csv::Result<()> {
        let [source, target] = [request.source, request.target]
            .map(|node| csv_text(self.model.network.topology().nodes()[node].name()));
        let [arrival, holding, size] =
            [request.arrival, request.holding, self.model.traffic.demand.sizes[request.size]]
                .map(|number| number.to_string());
        self.csv.write_record([&arrival, &holding, &*source, &*target, &size])
    }

    pub fn finish(mut self) -> std::io::Result<()> {
        self.csv.flush()
    }
}
