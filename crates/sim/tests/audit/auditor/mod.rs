//! Replays one policy's rows of a log on the network alone. It uses nothing of eonsim.

macro_rules! ensure {
    ($holds:expr, $($fault:tt)*) => {
        match $holds {
            true => {}
            false => return Err(format!($($fault)*)),
        }
    };
}

mod choices;
mod classes;
mod failures;
mod moves;
mod row;
mod signals;

use crate::{
    best::Cell,
    case::{BANDS, Case},
};
use failures::Fate;
pub use row::Row;
use row::cells;
use std::collections::{BTreeMap, BTreeSet, VecDeque};

/// What the random scenarios must come across, for the audit to mean something.
pub const WORTH_SEEING: &[&str] = &[
    "backup",
    "a tie",
    "unreachable",
    "reach",
    "capacity",
    "fragmentation",
    "a change of core",
    "the second band",
    "an exact choice",
    "an exact pair",
    "noise",
    "harm",
    "a tight signal",
    "a disruption",
    "a hitless move",
    "a move that is not hitless",
    "several moves for one request",
    "a move under actual loading",
    "a move for a restoration",
    "failure",
    "a group that fails",
    "a node that fails",
    "a region that fails",
    "a link that another failure holds down",
    "a switch to a backup",
    "a backup lost to a second failure",
    "a restoration",
    "a drop",
    "a shared slot",
    "a longer backup that takes no new slot",
    "a pair that shares no node",
    "a protected class",
    "a class that is out of reach",
    "a preemption",
    "several victims",
    "a preemption for a pair",
    "a preemption for a restoration",
    "a preemption under actual loading",
];

pub struct Audit<'a> {
    case: &'a Case,
    /// The policy's, with the protection of the present request's class.
    keys: String,
    /// By column of the summary.
    pub counts: BTreeMap<String, f64>,
    /// The ends and size of each id.
    pub requests: BTreeMap<u64, (String, String, f64)>,
    /// When each link failed or was repaired.
    pub turns: Vec<(f64, usize, bool)>,
    pub seen: BTreeSet<String>,
    /// The ids in each cell, and whether they wait there as shared backups.
    held: BTreeMap<Cell, Vec<(u64, bool)>>,
    /// The working place, and then any backup.
    live: BTreeMap<u64, Vec<Held>>,
    down: BTreeSet<usize>,
    /// The ids that have been below their thresholds.
    disrupted: BTreeSet<u64>,
    due: VecDeque<(u64, Fate)>,
    moves: f64,
}

struct Held {
    row: Row,
    cells: Vec<Cell>,
    /// Whether it is a shared backup, and whether it was one.
    waits: bool,
    is_activated: bool,
    snr_db: f64,
}

impl<'a> Audit<'a> {
    pub fn of(case: &'a Case, rows: &[Row]) -> Result<Self, String> {
        let columns = ["requests", "blocked", "highest_slot", "blocked_refused", "dropped"];
        let mut audit = Self {
            case,
            keys: String::new(),
            counts: columns.map(|column| (column.to_owned(), 0.0)).into(),
            requests: BTreeMap::new(),
            turns: Vec::new(),
            seen: BTreeSet::new(),
            held: BTreeMap::new(),
            live: BTreeMap::new(),
            down: BTreeSet::new(),
            disrupted: BTreeSet::new(),
            due: VecDeque::new(),
            moves: 0.0,
        };
        let risk = |row: &Row| failures::risk_of(case, row);
        let events = Vec::from_iter(rows.chunk_by(|a, b| {
            (a.time, &a.event) == (b.time, &b.event)
                && (b.role == "backup"
                    || b.event == "move"
                    || b.event == "preempt"
                    || b.id.is_none() && risk(a) == risk(b))
        }));
        for (at, rows) in events.iter().enumerate() {
            let before = events.get(at.wrapping_sub(1)).map(|rows| &rows[0]);
            let next =
                events[at + 1..].iter().map(|rows| &rows[0]).find(|it| it.event != "preempt");
            let outcome = audit.follow(before, rows, next);
            outcome.map_err(|fault| format!("{fault}, at {rows:?}"))?;
        }
        ensure!(audit.live.is_empty(), "{:?} is never freed", audit.live.keys());
        let requests = audit.counts["requests"];
        let accepted = requests - audit.counts["blocked"];
        let means = audit.counts.iter_mut().filter(|(column, _)| column.starts_with("mean_"));
        means.for_each(|(_, sum)| *sum /= accepted);
        // The log does not tell whether a move for a restoration came within the measurement.
        if !audit.has("restoration") {
            audit.count("moves_per_request", audit.moves / requests);
        }
        Ok(audit)
    }

    fn follow(
        &mut self,
        before: Option<&Row>,
        rows: &[Row],
        next: Option<&Row>,
    ) -> Result<(), String> {
        let row = &rows[0];
        self.adopt_class(row);
        if let Some(before) = before {
            let is_tie = before.time == row.time && [&before.event, &row.event] == ["depart"; 2];
            ensure!(before.time <= row.time && (!is_tie || before.id < row.id), "out of order");
            self.note(is_tie, "a tie");
        }
        let made_room = self.has("moves") && before.is_some_and(|it| it.event == "move");
        let is_rescue = ["restore", "drop", "move", "preempt"].contains(&&*row.event);
        ensure!(is_rescue || self.due.is_empty(), "{:?} is due", self.due);
        match &*row.event {
            "accept" | "block" => self.arrive(rows, made_room),
            "depart" => {
                self.holds_just(rows)?;
                self.release(row.id.unwrap());
                self.listen(None)
            }
            "move" => self.replay_moves(rows, next.ok_or("no request follows")?),
            "preempt" => self.preempt(rows, next.ok_or("no request follows")?),
            "fail" | "repair" => self.fail_or_repair(rows).and_then(|()| self.listen(None)),
            "restore" | "drop" => self.restore_or_drop(rows, made_room),
            _ => Err("an unknown event".into()),
        }
    }

    fn arrive(&mut self, rows: &[Row], made_room: bool) -> Result<(), String> {
        let (row, id) = (&rows[0], rows[0].id.unwrap());
        self.check_listed_state(row.time)?;
        if !made_room {
            self.judge(rows)?;
        }
        self.count("requests", row.weight());
        if row.event == "block" {
            self.check_block(row)?;
            self.note(true, &row.cause);
            ensure!(row.cause != "failure" || !self.down.is_empty(), "no link is down");
            self.count("blocked", row.weight());
            self.count(&format!("blocked_{}", row.cause), row.weight());
        } else {
            ensure!(
                rows.len() == 1 + usize::from(self.has("protection")),
                "it has {} paths",
                rows.len()
            );
            for row in rows {
                self.take(row)?;
                self.listen(row.id)?;
            }
            self.count_disrupted(row);
            if row.weight() > 0.0 {
                self.count("mean_km", row.km.unwrap());
                self.count("mean_hops", row.links().len() as f64);
                self.count("mean_slots", row.slots.unwrap() as f64);
            }
        }
        let is_new = self.requests.last_key_value().is_none_or(|(&last, _)| last < id);
        ensure!(is_new, "ids do not rise");
        self.requests.insert(id, (row.source.clone(), row.target.clone(), row.size.unwrap()));
        if id % 5 == 0 { self.try_each_failure() } else { Ok(()) }
    }

    fn take(&mut self, row: &Row) -> Result<(), String> {
        let (case, id, cells) = (self.case, row.id.unwrap(), cells(self.case, row)?);
        let mut working = None;
        if row.role == "backup" {
            let first = &self.live.get(&id).ok_or("no working path")?[0].row;
            ensure!(self.are_apart(row, &first.links(), &row.links()), "the pair shares a risk");
            working = self.has("'shared'").then(|| first.clone());
        }
        for cell @ &(hop, [band, core, slot]) in &cells {
            let is_free = self.held.get(cell).is_none_or(Vec::is_empty);
            ensure!(!self.down.contains(&hop.link), "link {} is down", hop.link);
            let is_shared = working.as_ref().is_some_and(|working| self.may_share(cell, working));
            ensure!(is_free || is_shared, "{cell:?} is held twice");
            self.note(!is_free, "a shared slot");
            let below =
                case.bands[..band].iter().sum::<usize>() * case.cores + core * case.bands[band];
            let highest = self.counts.entry("highest_slot".into()).or_default();
            *highest = highest.max((below + slot + 1) as f64);
        }
        self.note(row.role == "backup", "backup");
        self.note(row.core.contains(' '), "a change of core");
        self.note(row.band == BANDS[1], "the second band");
        let (row, waits) = (row.clone(), working.is_some());
        self.insert(id, Held { row, cells, waits, is_activated: false, snr_db: f64::MAX });
        Ok(())
    }

    /// Whether only backups wait in `cell` whose working paths share no risk with this one.
    fn may_share(&self, cell: &Cell, working: &Row) -> bool {
        let risks = |row: &Row| {
            let (links, ends) = (row.links(), row.ends());
            let mut risks = self.case.risks(&links, self.has("'node'").then_some(ends));
            let all = links.iter().flat_map(|&link| self.case.risks_of(link));
            let spare_ends = all.filter(|it| !it.1.iter().any(|node| ends.contains(node)));
            risks.extend(spare_ends.map(|it| (false, it.0)));
            risks
        };
        let is_apart = |id| risks(&self.live[id][0].row).is_disjoint(&risks(working));
        !self.down.contains(&cell.0.link)
            && self.held.get(cell).into_iter().flatten().all(|(id, waits)| *waits && is_apart(id))
    }

    fn are_apart(&self, request: &Row, one: &[usize], other: &[usize]) -> bool {
        let ends = self.has("'node'").then(|| request.ends());
        self.case.risks(one, ends).is_disjoint(&self.case.risks(other, ends))
    }

    fn holds_just(&self, rows: &[Row]) -> Result<(), String> {
        let named = rows.iter().map(|row| cells(self.case, row)).collect::<Result<Vec<_>, _>>()?;
        let held = self.live.get(&rows[0].id.unwrap()).into_iter().flatten();
        ensure!(held.map(|place| &place.cells).eq(&named), "that is not the place that it holds");
        Ok(())
    }

    fn insert(&mut self, id: u64, place: Held) {
        place
            .cells
            .iter()
            .for_each(|&cell| self.held.entry(cell).or_default().push((id, place.waits)));
        self.live.entry(id).or_default().push(place);
    }

    fn release(&mut self, id: u64) -> Vec<Held> {
        let places = self.live.remove(&id).unwrap_or_default();
        for cell in places.iter().flat_map(|place| &place.cells) {
            self.held.entry(*cell).or_default().retain(|holder| holder.0 != id);
        }
        places
    }

    fn places(&self) -> impl Iterator<Item = ((u64, usize), &Held)> {
        let live = self.live.iter();
        live.flat_map(|(&id, places)| places.iter().enumerate().map(move |(at, it)| ((id, at), it)))
    }

    fn has(&self, words: &str) -> bool {
        self.keys.contains(words)
    }

    fn count(&mut self, column: &str, amount: f64) {
        *self.counts.entry(column.to_owned()).or_default() += amount;
    }

    fn note(&mut self, is_seen: bool, what: &str) {
        if is_seen && !self.seen.contains(what) {
            self.seen.insert(what.to_owned());
        }
    }
}
