//! What noise and crosstalk mean for routing.
//!
//! With a GSNR model, each lane has a graph in which an edge's length is its noise-to-signal ratio,
//! and a format's reach is the noise that it tolerates. So every search treats noise as a distance.

use super::{
    full_loading,
    line_system::{ChannelShape, LineSystem, NoiseLimits},
    link_noise::LinkNoise,
    sub_bands,
};
use crate::{
    model::modulation::Format,
    network::{Lane, Network},
};
use eonsim_physics::from_db;
use eonsim_routing::{Graph, Length};
use std::{
    collections::HashMap,
    sync::{Arc, OnceLock},
};

/// The length in a noise graph that stands for a noise-to-signal ratio of 1.
const MM_PER_NOISE_RATIO: f64 = 1e12;

/// The noise-to-signal ratio that a length in a noise graph stands for.
pub(crate) fn noise_to_signal(noise: Length) -> f64 {
    noise.mm() as f64 / MM_PER_NOISE_RATIO
}

/// The physical-layer model: the line system, and the tables that searches derive from it.
#[derive(Debug)]
pub(crate) struct Physical {
    pub line_system: LineSystem,
    /// The noise graph of each lane, with a GSNR model. Under actual loading or with sub-bands, its
    /// lengths are lower bounds.
    graphs: Vec<Arc<Graph>>,
    /// With sub-bands, the noise graphs of each lane: one for each sub-band, and then one with the
    /// most noise of any.
    sub_band_graphs: Vec<Vec<Arc<Graph>>>,
    /// Whether every channel fills its slots.
    pub fills_slots: bool,
    /// For each lane, the largest crosstalk per km on any fibre under full loading.
    crosstalk_per_km: Vec<f64>,
    /// For each width of a channel, the GN model's integral at each half slot from its centre.
    integrals: Vec<OnceLock<Box<[f64]>>>,
    limits: OnceLock<Vec<NoiseLimits>>,
}

impl Physical {
    /// `shapes` are those that a channel can have, in ascending order of width.
    pub fn new(line_system: LineSystem, network: &Network, shapes: &[ChannelShape]) -> Self {
        let (graph, lanes) = (network.graph(), 0..network.lanes().len());
        let crosstalk: Vec<_> =
            lanes.map(|lane| full_crosstalk(&line_system, network, lane)).collect();
        let per_km = |by_fibre: &Vec<f64>| {
            let each = by_fibre
                .iter()
                .zip(network.fibre_edges())
                .map(|(it, edge)| it / graph.length(edge).km().max(1e-6));
            each.fold(0.0, f64::max)
        };
        let mut crosstalk_per_km: Vec<_> = crosstalk.iter().map(per_km).collect();
        let mut noise = match &line_system.settings.fibre {
            None => Vec::new(),
            Some(_) if line_system.settings.is_actual => {
                vec![least_noise(&line_system, network, shapes)]
            }
            Some(_) => full_loading::noise(&line_system, network, shapes),
        };
        let link_edges = line_system.link_edges(network);
        for by_lane in &mut noise {
            for (by_link, by_fibre) in by_lane.iter_mut().zip(&crosstalk) {
                let more = link_edges.iter().map(|&edge| by_fibre[network.spectrum().fibre(edge)]);
                by_link.iter_mut().zip(more).for_each(|(noise, more)| *noise += more);
            }
        }
        // A lightpath that may change cores must meet its threshold in the worst of them.
        if network.layout.core_change {
            for band in noise.iter_mut().flat_map(|it| it.chunks_mut(network.layout.cores)) {
                let worst = |link: usize| band.iter().map(|core| core[link]).fold(0.0, f64::max);
                let worst: Vec<_> = (0..band[0].len()).map(worst).collect();
                band.fill(worst);
            }
            for band in crosstalk_per_km.chunks_mut(network.layout.cores) {
                band.fill(band.iter().copied().fold(0.0, f64::max));
            }
        }
        // Equal graphs are one, so that they share their tables of distances.
        let mut known = HashMap::<Vec<u64>, Arc<Graph>>::new();
        let mut noise_graph = |of_link: &dyn Fn(usize) -> f64| {
            let mm = |edge| {
                let ratio = of_link(line_system.link_of(network, edge));
                (ratio.min(10.0) * MM_PER_NOISE_RATIO).ceil() as u64
            };
            let new = |lengths: &Vec<u64>| {
                let edge =
                    |(edge, &mm)| (graph.source(edge), graph.target(edge), Length::from_mm(mm));
                Arc::new(Graph::new(graph.nodes(), lengths.iter().enumerate().map(edge)))
            };
            known.entry((0..graph.edges()).map(mm).collect()).or_insert_with_key(new).clone()
        };
        let (mut graphs, mut sub_band_graphs) = (Vec::new(), Vec::new());
        for lane in 0..noise.first().map_or(0, Vec::len) {
            let each = |link: usize| noise.iter().map(move |by_lane| by_lane[lane][link]);
            graphs.push(noise_graph(&|link| each(link).fold(f64::INFINITY, f64::min)));
            if noise.len() > 1 {
                let own = noise.iter().map(|by_lane| noise_graph(&|link| by_lane[lane][link]));
                let mut own = Vec::from_iter(own);
                own.push(noise_graph(&|link| each(link).fold(0.0, f64::max)));
                sub_band_graphs.push(own);
            }
        }
        let widest = network.lanes().iter().map(|lane| lane.slots).max().unwrap_or(0);
        Self {
            line_system,
            graphs,
            sub_band_graphs,
            fills_slots: shapes.iter().all(|shape| shape.gbaud.is_none()),
            crosstalk_per_km,
            integrals: vec![OnceLock::new(); widest + 1],
            limits: OnceLock::new(),
        }
    }

    pub fn is_actual(&self) -> bool {
        self.line_system.settings.is_actual
    }

    /// The graph whose lengths are a lane's noise, if noise is modelled.
    #[inline]
    pub fn graph(&self, lane: usize) -> Option<&Graph> {
        self.graphs.get(lane).map(|graph| &**graph)
    }

    #[inline]
    pub fn has_sub_bands(&self) -> bool {
        !self.sub_band_graphs.is_empty()
    }

    /// The noise graph of one sub-band. There must be sub-bands.
    #[inline]
    pub fn sub_band_graph(&self, lane: usize, sub_band: usize) -> &Graph {
        &self.sub_band_graphs[lane][sub_band]
    }

    /// With sub-bands, the graph of the most noise that each edge has anywhere in a lane.
    #[inline]
    pub fn worst_graph(&self, lane: usize) -> Option<&Graph> {
        self.sub_band_graphs.get(lane)?.last().map(|graph| &**graph)
    }

    /// The noise graph for a lightpath from `start` up, if noise is modelled.
    #[inline]
    pub fn graph_at(&self, network: &Network, lane: usize, start: usize) -> Option<&Graph> {
        if !self.has_sub_bands() {
            return self.graph(lane);
        }
        let (slots, count) = (network.lanes()[lane].slots, self.line_system.sub_bands());
        Some(self.sub_band_graph(lane, sub_bands::of_start(slots, count, start)))
    }

    /// How far a signal in a format reaches in a lane, given its reach in the table. It is `None` if
    /// the transceivers alone have too much noise.
    pub fn reach(
        &self,
        (format, shape): (&Format, ChannelShape),
        lane: usize,
        in_table: Length,
    ) -> Option<Length> {
        Some(match (format.snr_db, format.crosstalk_db) {
            (Some(snr_db), _) => {
                let limit = self.line_system.limits(snr_db).at_set_up;
                let limit =
                    Some(self.line_system.limit_on_links(limit, shape)).filter(|&it| it >= 0.0);
                Length::from_mm((limit? * MM_PER_NOISE_RATIO) as u64)
            }
            (None, Some(most)) => in_table
                .min(Length::from_mm((from_db(most) / self.crosstalk_per_km[lane] * 1e6) as u64)),
            (None, None) => in_table,
        })
    }

    /// The limits on the noise of the links, for a signal in the format with this index in `formats`.
    #[inline]
    pub fn limits(&self, formats: &[Format], format: usize, shape: ChannelShape) -> NoiseLimits {
        let of = |format: &Format| match format.snr_db {
            Some(snr_db) => self.line_system.limits(snr_db),
            None => {
                let limit = format.crosstalk_db.map_or(f64::MAX, from_db);
                NoiseLimits { at_set_up: limit, in_service: limit }
            }
        };
        let whole = self.limits.get_or_init(|| formats.iter().map(of).collect())[format];
        NoiseLimits {
            at_set_up: self.line_system.limit_on_links(whole.at_set_up, shape),
            in_service: self.line_system.limit_on_links(whole.in_service, shape),
        }
    }

    /// Whether the GN model's XCI can be taken from the table of [`integrals`](Self::integrals).
    #[inline]
    pub fn has_integrals(&self) -> bool {
        self.fills_slots && self.line_system.is_uniform && !self.line_system.has_raman()
    }

    #[inline]
    pub fn integrals(&self, width: usize) -> &[f64] {
        self.integrals[width].get_or_init(|| {
            let (fibre, slot_hz) = (
                self.line_system.settings.fibre.as_ref(),
                self.line_system.settings.slot_ghz * 1e9,
            );
            let at = |half| {
                fibre.map_or(0.0, |it| {
                    it.gn_integral(width as f64 * slot_hz, half as f64 * slot_hz / 2.0)
                })
            };
            (0..2 * self.integrals.len()).map(at).collect()
        })
    }
}

/// The crosstalk on each fibre when all its adjacent cores are active. It is 0 under actual
/// loading.
fn full_crosstalk(line_system: &LineSystem, network: &Network, lane: usize) -> Vec<f64> {
    let core = network.lanes()[lane].core;
    let on = |(by_count, edge): (&Vec<f64>, usize)| {
        let exists =
            |&&other: &&usize| !network.spectra()[lane - core + other].usable(edge).is_empty();
        let active = line_system.settings.neighbours[core].iter().filter(exists).count();
        if line_system.settings.is_actual { 0.0 } else { by_count[active] }
    };
    line_system.crosstalk.iter().zip(network.fibre_edges()).map(on).collect()
}

/// A lower bound on the noise by lane and then by link: the least ASE that any channel has alone.
fn least_noise(
    line_system: &LineSystem,
    network: &Network,
    shapes: &[ChannelShape],
) -> Vec<Vec<f64>> {
    // Raman gain from higher frequencies can lower a channel's ASE. The factor allows for 6 dB.
    let factor = if line_system.has_raman() { 0.25 } else { 0.999 };
    // Otherwise the least ASE is that of the narrowest channel, at the low end of the band.
    let is_uneven = line_system.has_launch_tilt() || line_system.is_equipped();
    let fills_slots = shapes.iter().all(|shape| shape.gbaud.is_none());
    let shapes = if fills_slots && !is_uneven { &shapes[..1] } else { shapes };
    let in_lane = |lane: &Lane| {
        let channels = Vec::from_iter(shapes.iter().flat_map(|&shape| {
            let last = if is_uneven { lane.slots.saturating_sub(shape.slots) } else { 0 };
            (0..=last).map(move |start| line_system.shaped_channel(lane.band, start, shape))
        }));
        let on = |link: &LinkNoise| {
            factor * channels.iter().map(|it| link.ase_alone(it)).fold(f64::INFINITY, f64::min)
        };
        Vec::from_iter(line_system.links.iter().map(on))
    };
    let cores = network.layout.cores;
    let by_band = network.lanes().iter().step_by(cores).map(in_lane);
    by_band.flat_map(|noise| std::iter::repeat_n(noise, cores)).collect()
}
