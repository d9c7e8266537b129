//! A row of a log with parts, and the slots that it names.

use crate::{
    best::{Cell, Hop},
    case::{BANDS, Case},
};
use serde::Deserialize;
use std::collections::BTreeSet;

#[derive(Clone, Debug, Deserialize)]
pub struct Row {
    pub policy: usize,
    pub time: f64,
    pub event: String,
    pub id: Option<u64>,
    source: String,
    target: String,
    pub size: Option<f64>,
    pub role: String,
    path: String,
    links: String,
    band: String,
    core: String,
    first_slot: Option<usize>,
    pub slots: Option<usize>,
    pub format: String,
    pub snr_db: Option<f64>,
    pub cause: String,
    pub measured: Option<bool>,
    pub part: Option<usize>,
    pub lightpath: Option<u64>,
    pub gbps: Option<f64>,
    pub starts_at: String,
}

fn node(name: &str) -> usize {
    name[1..].parse().unwrap()
}

impl Row {
    /// The request's.
    pub fn ends(&self) -> [usize; 2] {
        [node(&self.source), node(&self.target)]
    }

    /// The first and last node of the path.
    pub fn path_ends(&self) -> [usize; 2] {
        [self.path.split(" > ").next(), self.path.rsplit(" > ").next()].map(|it| node(it.unwrap()))
    }

    pub fn links(&self) -> Vec<usize> {
        self.links.split_whitespace().map(|link| link.parse().unwrap()).collect()
    }

    fn cores(&self) -> Vec<usize> {
        self.core.split(' ').map(|core| core.parse().unwrap_or(0)).collect()
    }

    /// The band, and the core on the first link.
    pub fn lane(&self) -> [usize; 2] {
        [usize::from(self.band == BANDS[1]), self.cores()[0]]
    }

    /// Its slots, if its path is connected and has them.
    pub fn cells(&self, case: &Case) -> Result<BTreeSet<Cell>, String> {
        let (nodes, cores) = (Vec::from_iter(self.path.split(" > ").map(node)), self.cores());
        let (first, mut cells) = (self.first_slot.unwrap(), BTreeSet::new());
        ensure!(nodes.len() == self.links().len() + 1, "the path has other links");
        ensure!(cores.len() == 1 || case.core_change, "it changes cores");
        for ((link, hop), &core) in
            self.links().into_iter().zip(nodes.windows(2)).zip(cores.iter().cycle())
        {
            let [from, to] = case.links[link].ends;
            ensure!(hop == [from, to] || hop == [to, from], "the path is broken at link {link}");
            for slot in
                (first..first + self.slots.unwrap()).map(|slot| [self.lane()[0], core, slot])
            {
                ensure!(case.has(link, slot), "link {link} does not have {slot:?}");
                ensure!(
                    cells.insert((Hop::new(case, link, hop[0] == to), slot)),
                    "a slot is held twice"
                );
            }
        }
        Ok(cells)
    }
}

pub fn links_of(rows: &[Row]) -> Vec<usize> {
    rows.iter().flat_map(Row::links).collect()
}

pub fn km_of(case: &Case, rows: &[Row]) -> f64 {
    links_of(rows).iter().map(|&link| case.links[link].km).sum()
}

pub fn parts_of(rows: &[Row]) -> impl Iterator<Item = &[Row]> {
    rows.chunk_by(|a, b| a.part == b.part)
}
