//! How `route` prints paths.

use crate::{
    error::Outcome,
    output::{columns, inform, json_number, print},
};
use eonsim_routing::Interval;
use eonsim_sim::Network;
use serde_json::{Value, json};

/// One row of the output: a path, by the names of its nodes, and its slots.
pub struct PathRow<'a> {
    pub km: f64,
    /// The band and the core are given only if the network has several.
    band: Option<&'a str>,
    core: Option<usize>,
    slots: Interval,
    nodes: Vec<&'a str>,
}

impl<'a> PathRow<'a> {
    pub fn new(
        network: &'a Network,
        source: usize,
        path: &[usize],
        lane: usize,
        slots: Interval,
    ) -> Self {
        let nodes =
            std::iter::once(source).chain(path.iter().map(|&edge| network.graph().target(edge)));
        let [lane, last] = [lane, network.lanes().len() - 1].map(|lane| network.lanes()[lane]);
        Self {
            km: network.graph().path_length(path).km(),
            band: (last.band > 0).then(|| network.band_name(lane.band)),
            core: (last.core > 0).then_some(lane.core),
            slots,
            nodes: nodes.map(|node| network.topology().nodes()[node].name()).collect(),
        }
    }

    pub fn json(&self) -> Value {
        let mut object = json!({ "node": self.nodes.last(), "cost": json_number(self.km), "slots": [self.slots.start(), self.slots.end()], "path": self.nodes });
        self.band.inspect(|&band| object["band"] = band.into());
        self.core.inspect(|&core| object["core"] = core.into());
        object
    }

    fn cells(&self) -> impl Iterator<Item = (&'static str, String)> {
        let cells = [
            ("node", self.nodes.last().map(|&name| name.to_owned())),
            ("km", Some(self.km.to_string())),
            ("band", self.band.map(str::to_owned)),
            ("core", self.core.map(|core| core.to_string())),
            ("slots", Some(self.slots.to_string())),
            ("path", Some(self.nodes.join(" > "))),
        ];
        cells.into_iter().filter_map(|(title, cell)| Some((title, cell?)))
    }
}

pub fn print_rows(shown: &[PathRow<'_>], if_none: &str) -> Outcome {
    let header = match shown.first() {
        Some(first) => first.cells().map(|(title, _)| title.to_owned()).collect(),
        None => {
            inform(if_none);
            ["node", "km", "slots", "path"].map(str::to_owned).to_vec()
        }
    };
    let mut rows = vec![header];
    rows.extend(shown.iter().map(|one| one.cells().map(|(_, cell)| cell).collect()));
    print(&columns(&rows, |column| column != 1))
}
