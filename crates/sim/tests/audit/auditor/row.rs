//! A row of the log, and the place that it names.

use crate::{
    best::{Cell, Hop},
    case::{BANDS, Case, FORMATS},
};
use serde::Deserialize;

#[derive(Clone, Debug, Deserialize)]
pub struct Row {
    pub policy: String,
    pub load: f64,
    pub time: f64,
    pub event: String,
    pub id: Option<u64>,
    pub source: String,
    pub target: String,
    pub size: Option<f64>,
    pub role: String,
    path: String,
    links: String,
    pub band: String,
    pub core: String,
    pub first_slot: Option<usize>,
    pub slots: Option<usize>,
    pub format: String,
    pub km: Option<f64>,
    pub snr_db: Option<f64>,
    pub cause: String,
    measured: Option<bool>,
    #[serde(default)]
    class: String,
}

impl Row {
    pub fn links(&self) -> Vec<usize> {
        self.links.split_whitespace().map(|link| link.parse().unwrap()).collect()
    }

    pub fn ends(&self) -> [usize; 2] {
        [&self.source, &self.target].map(|name| name[1..].parse().unwrap())
    }

    /// The number in the name of its class, or else 0.
    pub fn priority(&self) -> usize {
        self.class.strip_prefix('c').map_or(0, |number| number.parse().unwrap())
    }

    /// 1 if it counts in the summary.
    pub fn weight(&self) -> f64 {
        (self.measured == Some(true)).into()
    }
}

/// The cells of a row's place, if its path is connected and has the width that its length needs.
pub fn cells(case: &Case, row: &Row) -> Result<Vec<Cell>, String> {
    let nodes: Vec<_> = row.path.split(" > ").collect();
    let links = row.links();
    let ends = [nodes[0], nodes[nodes.len() - 1]];
    ensure!(
        ends == [&row.source, &row.target] && nodes.len() == links.len() + 1,
        "the path has other ends"
    );
    let (band, cores) = lanes(row);
    ensure!(cores.len() == 1 || case.core_change && cores.len() == links.len(), "it changes cores");
    let km: f64 = links.iter().map(|&link| case.links[link].km).sum();
    ensure!(row.km == Some(km), "the path is {km} km long");
    ensure!(case.class(row).max_km.is_none_or(|most| km <= most), "its class allows less");
    let (format, slots) = if case.has_actual_loading() {
        let &(name, bits, _) =
            FORMATS.iter().find(|it| it.0 == row.format).ok_or("no such format")?;
        (name, (row.size.unwrap() / (12.5 * bits)).ceil() as usize + case.guard)
    } else {
        let (first, slots) = row.first_slot.zip(row.slots).ok_or("it has no slots")?;
        let window = [band, first, slots - case.guard];
        let snr_db =
            case.optics.as_ref().map(|optics| optics.full_snr_db(&links, cores[0], window));
        ensure!(snr_db.is_none_or(|db| is_close(row.snr_db, db)), "it has {snr_db:?} dB");
        case.need(row.size.unwrap(), [band, cores[0], first], &links)
            .ok_or("the path is out of reach")?
    };
    ensure!(
        (format, Some(slots)) == (&row.format, row.slots),
        "it needs {slots} slots of {format:?}"
    );

    let (first, mut cells) = (row.first_slot.ok_or("no first slot")?, Vec::new());
    for ((&number, hop), &core) in links.iter().zip(nodes.windows(2)).zip(cores.iter().cycle()) {
        let link = &case.links[number];
        let [from, to] = link.ends.map(|node| format!("n{node}"));
        let is_backward = hop == [&to, &from];
        ensure!(is_backward || hop == [&from, &to], "the path is broken at link {number}");
        for slot in (first..first + slots).map(|slot| [band, core, slot]) {
            ensure!(case.has(number, slot), "link {number} does not have {slot:?}");
            cells.push((Hop::new(case, number, is_backward), slot));
        }
    }
    Ok(cells)
}

/// The band, and the core or the cores.
pub fn lanes(row: &Row) -> (usize, Vec<usize>) {
    let cores = row.core.split(' ').map(|core| core.parse().unwrap_or(0));
    (usize::from(row.band == BANDS[1]), cores.collect())
}

/// A path of no length has no noise.
pub fn is_close(stated: Option<f64>, db: f64) -> bool {
    stated.is_some_and(|stated| (stated.min(90.0) - db.min(90.0)).abs() < 1e-4)
}
