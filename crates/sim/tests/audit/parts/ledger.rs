//! Replays one policy's rows of a log with parts, and keeps account of the slots, the capacity of
//! each lightpath, and the pools. It uses nothing of eonsim.

use super::{
    Equipped,
    rows::{Row, km_of, links_of, parts_of},
};
use crate::{
    best::Cell,
    case::{Case, FORMATS},
};
use std::collections::{BTreeMap, BTreeSet};

pub struct Ledger<'a> {
    pub(super) equipped: &'a Equipped,
    keys: &'a str,
    /// By column of the summary.
    pub counts: BTreeMap<String, f64>,
    pub seen: BTreeSet<String>,
    pub(super) held: BTreeSet<Cell>,
    pub(super) lightpaths: BTreeMap<u64, Lightpath>,
    /// The rows of each connection.
    live: BTreeMap<u64, Vec<Row>>,
    pub(super) down: BTreeSet<usize>,
    /// The connections that a failure has cut, until they are restored or dropped.
    due: BTreeSet<u64>,
}

pub(super) struct Lightpath {
    pub ends: [usize; 2],
    cells: BTreeSet<Cell>,
    pub spare: f64,
    riders: usize,
    regenerator: Option<usize>,
    transponders: Vec<usize>,
}

impl<'a> Ledger<'a> {
    pub fn of(equipped: &'a Equipped, rows: &[Row]) -> Result<Self, String> {
        let (counts, seen, held, lightpaths, live, down, due) = Default::default();
        let keys = &equipped.case.policies[rows[0].policy];
        let mut ledger = Self { equipped, keys, counts, seen, held, lightpaths, live, down, due };
        let last_arrival = |measured| {
            let is_arrival = |row: &&Row| ["accept", "block"].contains(&&*row.event);
            rows.iter()
                .filter(is_arrival)
                .rfind(|row| row.measured == Some(measured))
                .map_or(0.0, |row| row.time)
        };
        let (began, ended, mut now) = (last_arrival(false), last_arrival(true), 0.0_f64);
        let is_one_event = |a: &Row, b: &Row| {
            (a.time, &a.event, a.id) == (b.time, &b.event, b.id)
                && (b.part > Some(0)
                    || b.id.is_none()
                    || b.lightpath.is_some() && b.path_ends()[0] != b.ends()[0])
        };
        let usable = usable_slots(&equipped.case);
        for event in rows.chunk_by(is_one_event) {
            // A trace's measurement does not end at an arrival.
            if equipped.case.trace.is_none() {
                ledger.pass(
                    (event[0].time.clamp(began, ended) - now.clamp(began, ended)) / (ended - began),
                    usable,
                );
            }
            now = event[0].time;
            ledger.follow(event).map_err(|fault| format!("{fault}, at {event:#?}"))?;
        }
        ensure!(
            ledger.live.is_empty() && ledger.held.is_empty(),
            "{:?} is never freed",
            ledger.live.keys()
        );
        let accepted = ledger.counts["requests"] - ledger.counts["blocked"];
        let is_mean =
            |column: &str| column.starts_with("mean_") || column.ends_with("_per_connection");
        ledger
            .counts
            .iter_mut()
            .filter(|(column, _)| is_mean(column))
            .for_each(|(_, sum)| *sum /= accepted);
        Ok(ledger)
    }

    /// Lets this share of the measurement pass.
    fn pass(&mut self, share: f64, usable: usize) {
        let all = self.lightpaths.values();
        let transponders: usize = all.clone().map(|it| it.transponders.len()).sum();
        let regenerators = all.filter_map(|it| it.regenerator).count();
        self.count("transponders_in_use", share * transponders as f64);
        self.count("regenerators_in_use", share * regenerators as f64);
        self.count("utilization", share * self.held.len() as f64 / usable as f64);
    }

    fn follow(&mut self, rows: &[Row]) -> Result<(), String> {
        let (event, id) = (&*rows[0].event, rows[0].id.unwrap_or(0));
        ensure!(
            ["restore", "drop", "preempt"].contains(&event) || self.due.is_empty(),
            "{:?} is due",
            self.due
        );
        match event {
            "accept" | "block" => return self.arrive(rows),
            "depart" | "preempt" => {
                self.note(event == "preempt", "a preemption");
                ensure!(self.holds_just(id, rows), "it does not hold those lightpaths");
                self.release(id, |_| true);
            }
            "fail" => self.fail(rows),
            "repair" => links_of(rows).iter().for_each(|link| _ = self.down.remove(link)),
            "restore" | "drop" => {
                ensure!(self.due.remove(&id), "no failure has cut it");
                if let Some(backup) = self.live.get(&id) {
                    self.note(
                        backup.iter().any(|it| it.starts_at == "regenerator"),
                        "a switch to a regenerated backup",
                    );
                    ensure!(
                        event == "restore" && self.holds_just(id, rows),
                        "its backup is intact"
                    );
                    self.live.insert(id, rows.to_vec());
                } else if event == "restore" {
                    ensure!(self.has("restoration"), "the policy does not restore");
                    self.note(true, "a restoration");
                    self.take(rows)?;
                }
            }
            _ => return Err("an unknown event".into()),
        }
        Ok(())
    }

    /// A cut on any working lightpath ends all working parts. An intact backup stays.
    fn fail(&mut self, rows: &[Row]) {
        self.down.extend(links_of(rows));
        let (down, mut cut_lightpaths) = (self.down.clone(), BTreeSet::new());
        let is_cut = |row: &Row| row.links().iter().any(|link| down.contains(link));
        for (id, rows) in self.live.clone() {
            let Some(at) = rows.iter().position(|row| row.role == "working" && is_cut(row)) else {
                continue;
            };
            self.note(at > 0, "a cut on a later lightpath");
            self.note(!cut_lightpaths.insert(rows[at].lightpath), "a cut that hits several riders");
            let has_lost_backup = rows.iter().any(|row| row.role == "backup" && is_cut(row));
            self.release(id, |row| row.role == "working" || has_lost_backup);
            self.due.insert(id);
        }
    }

    fn arrive(&mut self, rows: &[Row]) -> Result<(), String> {
        let (row, case) = (&rows[0], &self.equipped.case);
        let weight = f64::from(row.measured == Some(true));
        self.judge(rows)?;
        self.count("requests", weight);
        self.count("blocked", weight * f64::from(row.event == "block"));
        if row.event == "block" {
            self.note(true, &row.cause);
            self.count(&format!("blocked_{}", row.cause), weight);
            return Ok(());
        }
        let starting_at = |junction| rows.iter().filter(|row| row.starts_at == junction).count();
        self.count("regenerators_per_connection", weight * starting_at("regenerator") as f64);
        self.count(
            "lightpaths_per_connection",
            weight * (rows.len() - starting_at("converter")) as f64,
        );
        let working = parts_of(rows).filter(|part| part[0].role == "working");
        self.count("mean_km", weight * working.map(|part| km_of(case, part)).fold(0.0, f64::max));
        ensure!(
            rows.iter().any(|it| it.role == "backup") == self.has("protection"),
            "its backup is wrong"
        );
        self.take(rows)
    }

    fn take(&mut self, rows: &[Row]) -> Result<(), String> {
        let (case, [source, target], size) =
            (&self.equipped.case, rows[0].ends(), rows[0].size.unwrap());
        let (mut carried, first) = (0.0, parts_of(rows).next().unwrap());
        for (number, part) in parts_of(rows).enumerate() {
            let end = part.iter().try_fold(source, |node, row| {
                (row.path_ends()[0] == node).then(|| row.path_ends()[1])
            });
            ensure!(
                end == Some(target) && part[0].part == Some(number),
                "part {number} is no chain to the target"
            );
            ensure!(part.iter().all(|row| row.gbps == part[0].gbps), "a part changes its size");
            if part[0].role == "backup" {
                let risks = |part| {
                    case.risks(&links_of(part), self.has("'node'").then_some([source, target]))
                };
                ensure!(
                    risks(first).is_disjoint(&risks(part)) && part[0].gbps == Some(size),
                    "it is no backup"
                );
            } else {
                carried += part[0].gbps.unwrap();
            }
            for signal in part.chunk_by(|_, next| next.starts_at == "converter") {
                self.take_signal(signal)?;
            }
        }
        ensure!((carried - size).abs() < 1e-9, "its parts carry {carried}");
        for node in 0..self.equipped.converts.len() {
            ensure!(
                self.free_regenerators(node) >= 0 && self.free_transponders(node) >= 0,
                "node {node} is overdrawn"
            );
        }
        self.live.insert(rows[0].id.unwrap(), rows.to_vec());
        Ok(())
    }

    /// The rows of one signal have the format and width that their whole path needs.
    fn take_signal(&mut self, signal: &[Row]) -> Result<(), String> {
        let (equipped, grooms, links) = (self.equipped, self.has("grooming"), links_of(signal));
        let (case, [band, core], carried) =
            (&equipped.case, signal[0].lane(), signal[0].gbps.unwrap());
        let (format, _) = case
            .need(signal[0].size.unwrap(), [band, core, 0], &links)
            .ok_or("it is out of reach")?;
        let per_slot = FORMATS.iter().find(|it| it.0 == format).map_or(1.0, |it| 12.5 * it.1);
        let slots = ((carried / per_slot).ceil() as usize + case.guard).max(if grooms {
            equipped.lightpath_slots
        } else {
            0
        });
        let snr_db = case.optics.as_ref().map(|optics| {
            optics.full_snr_db(&links, core, [band, 0, slots - case.guard]).min(90.0)
        });
        for row in signal {
            let (cells, ends @ [from, to]) = (row.cells(case)?, row.path_ends());
            ensure!(row.links().iter().all(|link| !self.down.contains(link)), "a link is down");
            ensure!(row.format == format, "it needs {format:?}");
            ensure!(
                snr_db.is_none_or(|db| (row.snr_db.unwrap().min(90.0) - db).abs() < 1e-4),
                "it has {snr_db:?} dB"
            );
            if let Some(lightpath) = self.lightpaths.get_mut(&row.lightpath.unwrap()) {
                ensure!(grooms && lightpath.cells == cells, "it cannot ride that lightpath");
                (lightpath.spare, lightpath.riders) =
                    (lightpath.spare - carried, lightpath.riders + 1);
                ensure!(lightpath.spare >= 0.0, "the lightpath is over its capacity");
                let is_backward = lightpath.ends != ends;
                self.note(
                    true,
                    if is_backward { "a ride against the lightpath" } else { "a ride" },
                );
                continue;
            }
            ensure!(row.slots == Some(slots), "it needs {slots} slots");
            ensure!(self.held.is_disjoint(&cells), "a slot is held twice");
            ensure!(
                row.lane()[0] == band && (case.core_change || row.lane()[1] == core),
                "a converter changes its lane"
            );
            let has_transponder = row.starts_at == "transponder";
            ensure!(
                has_transponder == (grooms || from == row.ends()[0]),
                "it starts at the wrong equipment"
            );
            ensure!(
                row.starts_at != "converter" || equipped.converts[from],
                "node {from} cannot convert"
            );
            self.note(row.starts_at == "regenerator", "a regeneration");
            self.note(row.starts_at == "converter", "a conversion");
            self.held.extend(&cells);
            let transponders =
                [has_transponder.then_some(from), (grooms || to == row.ends()[1]).then_some(to)];
            let lightpath = Lightpath {
                ends,
                cells,
                spare: (slots - case.guard) as f64 * per_slot - carried,
                riders: 1,
                regenerator: (row.starts_at == "regenerator").then_some(from),
                transponders: transponders.into_iter().flatten().collect(),
            };
            self.lightpaths.insert(row.lightpath.unwrap(), lightpath);
        }
        Ok(())
    }

    fn holds_just(&self, id: u64, rows: &[Row]) -> bool {
        let place = |row: &Row| (row.lightpath, row.cells(&self.equipped.case));
        self.live.get(&id).into_iter().flatten().map(place).eq(rows.iter().map(place))
    }

    fn release(&mut self, id: u64, is_released: impl Fn(&Row) -> bool) {
        let (released, kept): (Vec<_>, Vec<_>) =
            self.live.remove(&id).unwrap().into_iter().partition(is_released);
        self.live.extend((!kept.is_empty()).then_some((id, kept)));
        for row in released {
            let lightpath = self.lightpaths.get_mut(&row.lightpath.unwrap()).unwrap();
            (lightpath.spare, lightpath.riders) =
                (lightpath.spare + row.gbps.unwrap(), lightpath.riders - 1);
            if lightpath.riders == 0 {
                lightpath.cells.iter().for_each(|cell| _ = self.held.remove(cell));
                self.lightpaths.remove(&row.lightpath.unwrap());
            }
        }
    }

    pub(super) fn free_regenerators(&self, node: usize) -> isize {
        let in_use = self.lightpaths.values().filter(|it| it.regenerator == Some(node));
        self.equipped.regenerators[node] as isize - in_use.count() as isize
    }

    pub(super) fn free_transponders(&self, node: usize) -> isize {
        let in_use =
            self.lightpaths.values().flat_map(|it| &it.transponders).filter(|&&at| at == node);
        self.equipped.transponders[node] as isize - in_use.count() as isize
    }

    pub(super) fn has(&self, words: &str) -> bool {
        self.keys.contains(words)
    }

    fn count(&mut self, column: &str, amount: f64) {
        *self.counts.entry(column.to_owned()).or_default() += amount;
    }

    pub(super) fn note(&mut self, is_seen: bool, what: &str) {
        if is_seen {
            self.seen.insert(what.to_owned());
        }
    }
}

fn usable_slots(case: &Case) -> usize {
    let slots = (0..case.bands.len()).flat_map(|band| {
        (0..case.cores * case.bands[band]).map(move |at| [band, at % case.cores, at / case.cores])
    });
    let on_links =
        slots.map(|slot| (0..case.links.len()).filter(|&link| case.has(link, slot)).count());
    on_links.sum::<usize>() * if case.shared { 1 } else { 2 }
}
