//! What became of each request, as a table, CSV or JSON.

use super::requests::Request;
use crate::output::{Format, columns, json_number};
use eonsim_input::csv_text;
use eonsim_sim::{
    Network,
    reservation::{Booking, Refusal},
};
use serde_json::{Map, Value, json};

const COLUMNS: [&str; 10] =
    ["id", "from", "to", "booked", "start", "end", "km", "path", "links", "reason"];

/// The calendar's answer to one request.
type Answer = Result<Booking, Refusal>;

/// The requests of a batch with their answers, ready to print.
pub struct Schedule<'a> {
    network: &'a Network,
    requests: &'a [Request],
    answers: &'a [Answer],
}

impl<'a> Schedule<'a> {
    pub fn new(network: &'a Network, requests: &'a [Request], answers: &'a [Answer]) -> Self {
        Self { network, requests, answers }
    }

    pub fn render(&self, format: Format) -> String {
        match format {
            Format::Table => self.table(),
            Format::Csv => self.csv().expect("text can be written to memory"),
            Format::Json => self.json(),
        }
    }

    fn table(&self) -> String {
        let mut rows = vec![["id", "from", "to", "start", "end", "km", "path"].map(str::to_owned)];
        rows.extend(self.rows().zip(self.answers).map(|(row, answer)| {
            let [id, from, to, _, start, end, km, path, ..] = row.map(|cell| text(&cell));
            let outcome = match answer {
                Ok(_) => path,
                Err(refusal) => format!("refused: {refusal}"),
            };
            [id, from, to, start, end, km, outcome]
        }));
        let rows: Vec<_> = rows.into_iter().map(Vec::from).collect();
        columns(&rows, |column| !(3..6).contains(&column))
    }

    fn csv(&self) -> Option<String> {
        let mut csv = csv::Writer::from_writer(Vec::new());
        csv.write_record(COLUMNS).ok()?;
        for row in self.rows() {
            csv.write_record(row.map(|cell| csv_text(&text(&cell)).into_owned())).ok()?;
        }
        String::from_utf8(csv.into_inner().ok()?).ok()
    }

    fn json(&self) -> String {
        let object = |row| COLUMNS.map(str::to_owned).into_iter().zip(row).collect::<Map<_, _>>();
        let objects: Vec<_> = self.rows().map(|row| Value::from(object(row)).to_string()).collect();
        format!("[{}]\n", objects.join(","))
    }

    fn rows(&self) -> impl Iterator<Item = [Value; COLUMNS.len()]> {
        self.requests.iter().zip(self.answers).map(|(request, answer)| self.row(request, answer))
    }

    fn row(&self, request: &Request, answer: &Answer) -> [Value; COLUMNS.len()] {
        let graph = self.network.graph();
        let name = |node: usize| self.network.topology().nodes()[node].name();
        let nodes = |path: &[usize]| -> Vec<_> {
            let later = path.iter().map(|&edge| graph.target(edge));
            [request.transfer.source].into_iter().chain(later).map(name).collect()
        };
        let links = |path: &[usize]| -> Vec<_> {
            path.iter().map(|&edge| self.network.link_of_edge()[edge] + 1).collect()
        };
        let booking = answer.as_ref().ok();
        [
            json!(request.id),
            json!(name(request.transfer.source)),
            json!(name(request.transfer.target)),
            json!(booking.is_some()),
            json!(booking.map(|booking| booking.slots.start)),
            json!(booking.map(|booking| booking.slots.end)),
            json!(booking.map(|booking| json_number(graph.path_length(&booking.path).km()))),
            json!(booking.map(|booking| nodes(&booking.path))),
            json!(booking.map(|booking| links(&booking.path))),
            json!(answer.as_ref().err().map(|&refusal| refusal.name())),
        ]
    }
}

fn text(cell: &Value) -> String {
    match cell {
        Value::Null => String::new(),
        Value::String(text) => text.clone(),
        Value::Array(steps) => steps.iter().map(text).collect::<Vec<_>>().join(" > "),
        other => other.to_string(),
    }
}
