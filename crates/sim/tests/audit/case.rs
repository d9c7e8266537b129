//! A random scenario, as plain data and as the files that describe it.

use crate::{
    common::load_with,
    optics::{self, Optics},
    outages::{Failures, Risk},
    terms::Terms,
    traffic::Traffic,
};
use eonsim_sim::Scenario;
use rand::{RngExt, SeedableRng, seq::IndexedRandom};
use rand_xoshiro::Xoshiro256PlusPlus;
use std::{borrow::Cow, collections::BTreeSet};

/// Names, bits, and reaches in the first band and the second. One of 0 keeps a format out.
pub const FORMATS: [(&str, f64, [f64; 2]); 3] =
    [("far", 1.0, [900.0, 700.0]), ("near", 4.0, [200.0, 0.0]), ("mid", 2.0, [500.0, 600.0])];
/// What those formats need under a model of noise.
pub const THRESHOLDS_DB: [f64; 3] = [16.0, 25.0, 21.0];
pub const BANDS: [&str; 2] = ["C", "L"];

pub struct Link {
    pub ends: [usize; 2],
    pub km: f64,
    /// Slots below this one are reserved in the link's first band.
    pub first_free: usize,
    /// The bands that it has, each with its slots, if it says.
    pub bands: Option<Vec<(usize, usize)>>,
    pub cores: Option<usize>,
}

pub struct Case {
    pub seed: u64,
    pub links: Vec<Link>,
    /// The slots of each band.
    pub bands: Vec<usize>,
    pub cores: usize,
    pub core_change: bool,
    pub shared: bool,
    pub guard: usize,
    /// Whether demands are in Gb/s, under [`FORMATS`].
    pub has_formats: bool,
    pub optics: Option<Optics>,
    pub trace: Option<String>,
    pub traffic: Traffic,
    pub failures: Option<Failures>,
    /// Each one's name is its place here.
    pub policies: Vec<String>,
    run: &'static str,
}

const POLICIES: &[&str] = &[
    "routing = 'generic-dijkstra'",
    "cost = 'hops', fit = 'last'",
    "fit = 'random'",
    "routing = 'filtered-graphs', fit = 'best'",
    "routing = 'ksp', k = 2",
    "routing = 'ff-ksp', k = 3, cost = 'hops', fit = 'random'",
    "cost = 'priced'",
    "routing = 'brute-force'",
    "cost = 'hops'",
    "fit = 'exact'",
    "routing = 'ksp', fit = 'first-last'",
    "routing = 'ff-ksp', fit = 'most-used'",
    "fit = 'least-used'",
    "routing = 'ff-ksp', k = 3, fit = 'mscl'",
];

const PROTECTED: &[&str] = &[
    "fit = 'mscl', protection = 'edge-exclusion'",
    "protection = 'dedicated'",
    "protection = 'dedicated'",
    "protection = 'edge-exclusion', fit = 'random'",
    "protection = 'shared'",
    "protection = 'shared', cost = 'priced'",
    "protection = 'shared', routing = 'ksp', fit = 'last'",
];

const MOVES: &[&str] = &[
    ", moves = 3",
    ", moves = 3",
    ", moves = 3, hitless = false",
    ", defragment_every = 7",
    ", moves = 2, defragment_every = 5, hitless = false",
];

const RUNS: &[&str] = &[
    "warmup = 'auto', measure = { requests = 150 }",
    "warmup = { requests = 40 }, measure = { time = 12 }",
    "warmup = { time = 3 }, measure = { requests = 300 }",
];

impl Case {
    pub fn random(seed: u64) -> Self {
        let rng = &mut Xoshiro256PlusPlus::seed_from_u64(seed);
        let nodes = rng.random_range(3..7);
        let step_km = *[50, 50, 50, 150].choose(rng).unwrap();
        let links = (0..rng.random_range(nodes..2 * nodes)).map(|index| {
            let from = index % nodes;
            let step = if index < nodes - 1 { 1 } else { rng.random_range(1..nodes) };
            let km = f64::from(rng.random_range(0..8) * step_km);
            let first_free = if rng.random_bool(0.2) { 2 } else { 0 };
            Link { ends: [from, (from + step) % nodes], km, first_free, bands: None, cores: None }
        });
        let mut links: Vec<_> = links.collect();
        let has_formats = rng.random_bool(0.65);
        // Whole times, so that many events share an instant.
        let trace = rng.random_bool(0.25).then(|| {
            let header = format!(
                "arrival,holding,source,target,{}\n",
                if has_formats { "gbps" } else { "slots" }
            );
            let rows = (0..200).map(|index| {
                let from = rng.random_range(0..nodes);
                let to = (from + rng.random_range(1..nodes)) % nodes;
                let size = rng.random_range(1..4) * if has_formats { 25 } else { 1 };
                format!("{},{},n{from},n{to},{size}\n", 1000 + index / 4, rng.random_range(0..8))
            });
            rows.fold(header, |text, row| text + &row)
        });
        let cores = *[1, 1, 2, 3].choose(rng).unwrap();
        let mut bands = vec![*[5, 7, 12, 20, 70 / cores].choose(rng).unwrap()];
        bands.extend(rng.random_bool(0.4).then(|| rng.random_range(2..9)));
        if rng.random_bool(0.4) {
            // The first link stays as the scenario says, so that every lane exists.
            for link in &mut links[1..] {
                link.cores = rng.random_bool(0.4).then(|| rng.random_range(1..=cores));
                if bands.len() > 1 && rng.random_bool(0.5) {
                    let own = [&[0][..], &[1], &[0, 1], &[1, 0]].choose(rng).unwrap().iter();
                    let slots = |&band: &usize| (band, bands[band] - rng.random_range(0..2));
                    link.bands = Some(own.map(slots).collect());
                }
            }
        }
        let mut case = Self {
            optics: (has_formats && rng.random_bool(0.6)).then(|| Optics::random(rng)),
            seed,
            links,
            bands,
            cores,
            core_change: cores > 1 && rng.random_bool(0.5),
            shared: rng.random_bool(0.5),
            guard: rng.random_range(0..2),
            has_formats,
            run: if trace.is_some() {
                "warmup = { requests = 20 }"
            } else {
                RUNS.choose(rng).unwrap()
            },
            traffic: Traffic::default(),
            trace,
            failures: None,
            policies: Vec::new(),
        };
        if let Some(optics) = &mut case.optics {
            optics.terms = Terms::random(seed, optics.is_actual, optics.has_raman);
            optics.bands.clone_from(&case.bands);
        }
        case.failures = rng.random_bool(0.4).then(|| Failures::random(&case, rng));
        case.policies = (0..3).map(|_| case.random_policy(rng)).collect();
        optics::light_all(&mut case);
        case
    }

    fn random_policy(&self, rng: &mut Xoshiro256PlusPlus) -> String {
        let is_protected = rng.random_bool(0.35);
        let mut keys =
            (*if is_protected { PROTECTED } else { POLICIES }.choose(rng).unwrap()).to_owned();
        if keys.contains("shared") && (self.core_change || self.has_actual_loading()) {
            return self.random_policy(rng);
        } else if rng.random_bool(0.45) {
            keys += if is_protected { ", disjoint = 'node'" } else { MOVES.choose(rng).unwrap() };
        }
        if self.has_sub_bands()
            && ["priced", "moves", "defragment"].iter().any(|it| keys.contains(it))
        {
            return self.random_policy(rng);
        }
        keys + if self.failures.is_some() && rng.random_bool(0.5) {
            ", restoration = true"
        } else {
            ""
        }
    }

    pub fn nodes(&self) -> usize {
        self.links.iter().flat_map(|link| link.ends).max().unwrap() + 1
    }

    /// All that can fail. With no failures, each link is a group.
    pub fn all_risks(&self) -> Cow<'_, [Risk]> {
        let alone = |link| Risk { label: String::new(), links: vec![link], nodes: Vec::new() };
        match &self.failures {
            Some(failures) => Cow::from(&failures.risks),
            None => (0..self.links.len()).map(alone).collect(),
        }
    }

    /// The places in `all_risks` of those that take `link` down, with each one's nodes.
    pub fn risks_of(&self, link: usize) -> Vec<(usize, &[usize])> {
        let Some(failures) = &self.failures else { return vec![(link, &[])] };
        let hit = failures.risks.iter().enumerate().filter(|(_, it)| it.links.contains(&link));
        hit.map(|(index, it)| (index, &it.nodes[..])).collect()
    }

    /// The groups that `links` belong to and, if `ends` are given, their other nodes.
    pub fn risks(&self, links: &[usize], ends: Option<[usize; 2]>) -> BTreeSet<(bool, usize)> {
        let nodes = links.iter().flat_map(|&link| self.links[link].ends);
        let inner = nodes.filter(|node| ends.is_some_and(|ends| !ends.contains(node)));
        let groups =
            links.iter().flat_map(|&link| self.risks_of(link)).filter(|it| it.1.is_empty());
        groups.map(|it| (false, it.0)).chain(inner.map(|it| (true, it))).collect()
    }

    /// Whether a link has a slot in a band and a core.
    pub fn has(&self, link: usize, [band, core, slot]: [usize; 3]) -> bool {
        let Link { first_free, bands, cores, .. } = &self.links[link];
        let (first, slots) = match bands {
            Some(own) => (own[0].0, own.iter().find(|it| it.0 == band).map_or(0, |it| it.1)),
            None => (0, self.bands[band]),
        };
        let first_free = if band == first { *first_free } else { 0 };
        core < cores.unwrap_or(self.cores) && (first_free..slots).contains(&slot)
    }

    /// The format and the slots that a demand needs on some links, in a band and a core, from a first
    /// slot.
    pub fn need(
        &self,
        size: f64,
        [band, core, first]: [usize; 3],
        links: &[usize],
    ) -> Option<(&'static str, usize)> {
        if !self.has_formats {
            return Some(("", size as usize + self.guard));
        }
        let km: f64 = links.iter().map(|&link| self.links[link].km).sum();
        let in_reach = FORMATS.iter().zip(THRESHOLDS_DB).filter(|((_, bits, reach), least_db)| {
            match &self.optics {
                Some(optics) => {
                    let width = (size / (12.5 * bits)).ceil() as usize;
                    optics.full_snr_db(links, core, [band, first, width])
                        >= least_db + optics.margin_db
                }
                None => km <= reach[band] && reach[band] > 0.0,
            }
        });
        let (&(name, bits, _), _) = in_reach.max_by(|a, b| a.0.1.total_cmp(&b.0.1))?;
        Some((name, (size / (12.5 * bits)).ceil() as usize + self.guard))
    }

    pub fn has_sub_bands(&self) -> bool {
        self.optics.as_ref().is_some_and(|optics| optics.terms.has_sub_bands())
    }

    /// The first slots of each sub-band of a band.
    pub fn sub_bands(&self, band: usize) -> Vec<std::ops::Range<usize>> {
        self.optics.as_ref().map_or(&Terms::default(), |it| &it.terms).sub_bands(self.bands[band])
    }

    pub fn has_actual_loading(&self) -> bool {
        self.optics.as_ref().is_some_and(|optics| optics.is_actual)
    }

    pub fn network_text(&self) -> String {
        let link =
            |(number, Link { ends: [from, to], km, first_free, bands, cores }): (_, &Link)| {
                let mut keys = format!(
                    "from = 'n{from}', to = 'n{to}', km = {km}, free = [[{first_free}, 70]]"
                );
                keys.extend(cores.map(|cores| format!(", cores = {cores}")));
                keys.extend(self.failures.as_ref().and_then(|it| it.link_text(number)));
                keys.extend(self.optics.as_ref().map(|optics| optics.terms.link_text(*km)));
                if let Some(bands) = bands {
                    let band = |&(band, slots): &(usize, usize)| match BANDS[band] {
                        name if slots == self.bands[band] => format!("'{name}',"),
                        name => format!("{{ name = '{name}', slots = {slots} }},"),
                    };
                    keys += &format!(", bands = [{}]", bands.iter().map(band).collect::<String>());
                }
                format!("{{ {keys} }},\n")
            };
        let nodes = self.failures.as_ref().and_then(|it| it.nodes_text(self)).unwrap_or_default();
        format!(
            "{nodes}links = [\n{}]",
            self.links.iter().enumerate().map(link).collect::<String>()
        )
    }

    pub fn scenario_text(&self) -> String {
        let Self { seed, cores, core_change, guard, run, .. } = self;
        let slots = match self.bands[..] {
            [c] if self.optics.is_some() => {
                format!("bands = {{ name = 'C', slots = {c}, from_thz = 193 }}")
            }
            [only] => format!("slots = {only}"),
            [c, l] => {
                format!(
                    "bands = [{{ name = 'C', slots = {c}, from_thz = 193 }}, {{ name = 'L', slots = {l}, from_thz = 190 }}]"
                )
            }
            _ => unreachable!(),
        };
        let spectrum = if self.shared { "shared" } else { "per-direction" };
        let demand = if self.has_formats { "gbps = [25, 50, 75]" } else { "slots = [1, 2, 3]" };
        let traffic = match self.trace {
            Some(_) => "trace = 'trace.csv'".to_owned(),
            None => format!(
                "loads = [{}], {demand}",
                (self.bands.iter().sum::<usize>() * cores).min(40)
            ),
        } + &self.traffic.keys;
        let known_holding = seed % 5 < 2;
        let mut text = format!(
            "network = {{ topology = 'net.toml', {slots}, cores = {cores}, core_change = {core_change}, spectrum = '{spectrum}', guard_slots = {guard} }}\n\
             traffic = {{ {traffic}, known_holding = {known_holding} }}\nrun = {{ seed = {seed}, replications = 1, {run} }}\n"
        );
        text.extend(self.failures.as_ref().map(Failures::text));
        if let Some(optics) = &self.optics {
            text += &optics.text(self.cores);
        } else if self.has_formats {
            let formats = FORMATS.map(|(name, bits, [c, l])| {
                let km = match self.bands.len() {
                    1 => c.to_string(),
                    _ if l == 0.0 => format!("{{ C = {c} }}"),
                    _ => format!("{{ C = {c}, L = {l} }}"),
                };
                format!("{{ name = '{name}', bits = {bits}, reach_km = {km} }}")
            });
            text += &format!(
                "modulation = {{ model = 'table', formats = [{}] }}\n",
                formats.join(", ")
            );
        }
        let named = self
            .policies
            .iter()
            .zip(0..)
            .map(|(keys, name)| format!("{{ name = '{name}', {keys} }},\n"));
        text + &format!("policies = [\n{}]", named.collect::<String>())
    }

    pub fn scenario(&self) -> Scenario {
        self.scenario_with(&[])
    }

    pub fn scenario_with(&self, settings: &[String]) -> Scenario {
        let settings: Vec<_> = settings.iter().map(String::as_str).collect();
        let network = self.network_text();
        let cuts = self.failures.as_ref().and_then(|it| it.events.as_deref()).unwrap_or("");
        let trace = self.trace.as_deref().unwrap_or("");
        let files = [("net.toml", &*network), ("trace.csv", trace), ("cuts.csv", cuts)];
        let text = self.scenario_text();
        load_with(&text, &files, &settings).unwrap_or_else(|error| panic!("{error}\n{text}"))
    }
}
