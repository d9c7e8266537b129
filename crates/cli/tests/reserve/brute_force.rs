//! Schedules of random networks, against every path at every start.

use crate::common::Sandbox;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;
use serde_json::Value;
use std::{collections::BTreeMap, fs};

const HEADER: &str = "id,from,to,duration,earliest,deadline,prefer\n";

/// One direction of a link, with a flag for each time slot.
struct Arc {
    link: usize,
    from: usize,
    to: usize,
    km: u64,
    free: Vec<bool>,
}

struct Request {
    from: usize,
    to: usize,
    duration: usize,
    earliest: usize,
    deadline: usize,
    prefer: &'static str,
}

/// Km, start and path.
type Choice = (u64, usize, Vec<usize>);

struct Case {
    horizon: usize,
    arcs: Vec<Arc>,
    network: String,
    requests: Vec<Request>,
    per_direction: bool,
    prefer: &'static str,
}

impl Case {
    fn new(seed: u64) -> Self {
        let random = &mut Random::seed_from_u64(seed);
        let nodes = random.random_range(2..=6);
        // The longer calendars cross the machine words of a slot set.
        let horizon = [6, 12, 24, 70, 200][random.random_range(0..5)];
        let ends = |random: &mut Random| {
            let from = random.random_range(0..nodes);
            (from, (from + random.random_range(1..nodes)) % nodes)
        };
        let ids: Vec<_> = (0..nodes).collect();
        let mut network = format!("slots = {horizon}\nnodes = {ids:?}\nlinks = [\n");
        let mut arcs = Vec::new();
        for link in 1..=random.random_range(1..=10) {
            let ((from, to), km) = (ends(random), random.random_range(0..4));
            let gaps = [0, 1, 4][random.random_range(0..3)];
            let free: Vec<_> =
                (0..horizon).map(|_| !random.random_ratio(gaps, horizon as u32)).collect();
            let ranges: Vec<_> =
                (0..horizon).filter(|&at| free[at]).map(|at| [at, at + 1]).collect();
            // One-way links all rise, so that no two of them make a two-way link.
            let one_way = from < to && random.random_bool(0.2);
            network += &format!(
                "{{ from = {from}, to = {to}, km = {km}, free = {ranges:?}, directed = {one_way} }},\n"
            );
            arcs.extend((!one_way).then(|| Arc {
                link,
                from: to,
                to: from,
                km,
                free: free.clone(),
            }));
            arcs.push(Arc { link, from, to, km, free });
        }
        let request = |_| {
            let ((from, to), earliest) = (ends(random), random.random_range(0..horizon));
            let duration = random.random_range(1..=horizon / 3);
            let deadline = earliest + random.random_range(0..horizon);
            let prefer = ["", "shortest", "earliest"][random.random_range(0..3)];
            Request { from, to, duration, earliest, deadline, prefer }
        };
        let requests = (0..40).map(request).collect();
        let (per_direction, prefer) =
            (seed % 2 == 1, ["shortest", "earliest"][seed as usize / 2 % 2]);
        Self { horizon, arcs, network: network + "]\n", requests, per_direction, prefer }
    }

    /// A sandbox with the requests in `all.csv`, and again in three batches.
    fn sandbox(&self) -> Sandbox {
        let row = |(id, one): (usize, &Request)| {
            let Request { from, to, duration, earliest, deadline, prefer } = one;
            format!("{id},{from},{to},{duration},{earliest},{deadline},{prefer}\n")
        };
        let rows: Vec<_> = self.requests.iter().enumerate().map(row).collect();
        let file = |rows: &[String]| HEADER.to_owned() + &rows.concat();
        Sandbox::with(&[
            ("net.toml", &self.network),
            ("all.csv", &file(&rows)),
            ("1.csv", &file(&rows[..6])),
            ("2.csv", &file(&rows[6..20])),
            ("3.csv", &file(&rows[20..])),
        ])
    }

    fn command(&self, arguments: &str) -> String {
        let direction = if self.per_direction { "--per-direction" } else { "" };
        format!("reserve {arguments} --format json --prefer {} {direction}", self.prefer)
    }

    /// Every path with no node twice, as indices of arcs.
    fn paths(&self, from: usize, to: usize, visited: u32) -> Vec<Vec<usize>> {
        if from == to {
            return vec![Vec::new()];
        }
        let mut paths = Vec::new();
        for (index, arc) in self.arcs.iter().enumerate() {
            if arc.from == from && visited & (1 << arc.to) == 0 {
                let rests = self.paths(arc.to, to, visited | 1 << from);
                paths.extend(rests.into_iter().map(|rest| [vec![index], rest].concat()));
            }
        }
        paths
    }

    /// Every best choice, or the reason that there is none.
    fn best(&self, request: &Request) -> Result<Vec<Choice>, &'static str> {
        let &Request { from, to, duration, earliest, deadline, prefer } = request;
        let (paths, end) = (self.paths(from, to, 0), deadline.min(self.horizon));
        let free = |path: &[usize], slots: std::ops::Range<usize>| {
            path.iter()
                .map(|&arc| slots.clone().filter(|&at| self.arcs[arc].free[at]).count())
                .min()
        };
        let mut options = Vec::new();
        for path in &paths {
            for start in (earliest..end).filter(|start| start + duration <= end) {
                if free(path, start..start + duration) == Some(duration) {
                    options.push((
                        path.iter().map(|&arc| self.arcs[arc].km).sum(),
                        start,
                        path.clone(),
                    ));
                }
            }
        }
        let soonest = if prefer.is_empty() { self.prefer } else { prefer } == "earliest";
        let rank = |&(km, start, _): &(u64, usize, _)| {
            if soonest { (start as u64, km) } else { (km, start as u64) }
        };
        match options.iter().map(rank).min() {
            Some(least) => Ok(options.into_iter().filter(|option| rank(option) == least).collect()),
            None if earliest + duration > deadline => Err("window"),
            None if earliest + duration > self.horizon => Err("horizon"),
            None if paths.is_empty() => Err("unreachable"),
            None if paths.iter().all(|path| free(path, earliest..end) < Some(duration)) => {
                Err("capacity")
            }
            None => Err("fragmentation"),
        }
    }
}

fn schedule(json: &str) -> Vec<Value> {
    serde_json::from_str(json).unwrap()
}

#[test]
fn every_answer_is_the_best_of_all_paths_and_starts() {
    let mut seen = BTreeMap::<_, usize>::new();
    for seed in 0..400 {
        let mut case = Case::new(seed);
        let rows = schedule(&case.sandbox().ok(&case.command("net.toml all.csv")));
        assert_eq!(rows.len(), case.requests.len());
        for (row, request) in rows.iter().zip(std::mem::take(&mut case.requests)) {
            let best = case.best(&request);
            *seen.entry(best.as_ref().err().copied()).or_default() += 1;
            assert_eq!(row["reason"].as_str(), best.as_ref().err().copied(), "seed {seed}: {row}");
            let Ok(best) = best else { continue };
            let links =
                |path: &[usize]| path.iter().map(|&arc| case.arcs[arc].link).collect::<Value>();
            let (km, start, path) = best
                .into_iter()
                .find(|(.., path)| links(path) == row["links"])
                .unwrap_or_else(|| panic!("seed {seed}: {row} is not on a best path"));
            let end = start + request.duration;
            let nodes = [request.from].into_iter().chain(path.iter().map(|&arc| case.arcs[arc].to));
            let nodes: Value = nodes.map(|node| node.to_string()).collect();
            assert!(
                row["km"] == km
                    && row["start"] == start
                    && row["end"] == end
                    && row["path"] == nodes,
                "seed {seed}: {row}, not {km} km at {start}"
            );
            let held: Vec<_> = path.iter().map(|&arc| case.arcs[arc].link).collect();
            for (index, arc) in case.arcs.iter_mut().enumerate() {
                if path.contains(&index) || (!case.per_direction && held.contains(&arc.link)) {
                    arc.free[start..end].fill(false);
                }
            }
        }
    }
    println!("{seen:?}");
    assert!(seen.len() == 6 && seen.values().all(|&count| count >= 100), "{seen:?}");
}

#[test]
fn batches_through_a_calendar_equal_one_batch() {
    for seed in 0..200 {
        let case = Case::new(seed);
        let sandbox = case.sandbox();
        let run = |arguments| sandbox.run(&case.command(arguments));
        let runs = [
            run("net.toml all.csv --write-calendar whole.toml"),
            run("net.toml 1.csv --write-calendar parts.toml"),
            run("parts.toml 2.csv --write-calendar parts.toml"),
            run("parts.toml 3.csv --write-calendar parts.toml"),
        ];
        if let Some(failed) = runs.iter().find(|ran| ran.status != Some(0)) {
            // The documented limit: a one-way link beside a two-way link of the same length.
            let is_one_way =
                |arc: &&Arc| case.arcs.iter().filter(|other| other.link == arc.link).count() == 1;
            let has_twin = |arc: &Arc| {
                case.arcs
                    .iter()
                    .any(|other| (other.from, other.to, other.km) == (arc.to, arc.from, arc.km))
            };
            assert!(
                case.per_direction && case.arcs.iter().filter(is_one_way).any(has_twin),
                "seed {seed}: {}",
                failed.err
            );
            assert!(failed.err.contains("would pair up differently") && failed.out.is_empty());
            println!("seed {seed} cannot be written");
            continue;
        }
        let parts: Vec<_> = runs[1..].iter().flat_map(|ran| schedule(&ran.out)).collect();
        assert_eq!(parts, schedule(&runs[0].out), "seed {seed}");
        assert_eq!(sandbox.read("parts.toml"), sandbox.read("whole.toml"), "seed {seed}");
        assert_eq!(fs::read_dir(sandbox.path(".")).unwrap().count(), 7, "no scratch file is left");
    }
}
