//! What noise and crosstalk mean for routing.
//!
//! With a GSNR model, each lane has a graph in which an edge's length is its noise-to-signal ratio,
//! and a format's reach is the noise that it tolerates. So every search treats noise as a distance.

use super::{
    full_loading,
    line_system::{LineSystem, NoiseLimits},
};
use crate::{model::modulation::Format, network::Network};
use eonsim_physics::{Tilt, from_db};
use eonsim_routing::{Graph, Length};
use std::sync::{Arc, OnceLock};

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
    /// The noise graph of each lane, with a GSNR model. Under actual loading its lengths are lower
    /// bounds.
    graphs: Vec<Arc<Graph>>,
    /// For each lane, the largest crosstalk per km on any fibre under full loading.
    crosstalk_per_km: Vec<f64>,
    /// For each width of a channel, the GN model's integral at each half slot from its centre.
    integrals: Vec<OnceLock<Box<[f64]>>>,
    limits: OnceLock<Vec<NoiseLimits>>,
}

impl Physical {
    /// `widths` are the possible widths of a channel, in ascending order.
    pub fn new(line_system: LineSystem, network: &Network, widths: &[usize]) -> Self {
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
            Some(_) if line_system.settings.is_actual => least_noise(&line_system, network, widths),
            Some(fibre) => full_loading::noise(&line_system, fibre, network, widths),
        };
        noise
            .iter_mut()
            .flatten()
            .zip(crosstalk.iter().flatten())
            .for_each(|(noise, more)| *noise += more);
        // A lightpath that may change cores must meet its threshold in the worst of them.
        if network.layout.core_change {
            for band in noise.chunks_mut(network.layout.cores) {
                let worst = |fibre: usize| band.iter().map(|core| core[fibre]).fold(0.0, f64::max);
                let worst: Vec<_> = (0..band[0].len()).map(worst).collect();
                band.fill(worst);
            }
            for band in crosstalk_per_km.chunks_mut(network.layout.cores) {
                band.fill(band.iter().copied().fold(0.0, f64::max));
            }
        }
        let mut graphs = Vec::<Arc<Graph>>::new();
        for (lane, by_fibre) in noise.iter().enumerate() {
            let edge = |edge| {
                let ratio: f64 = by_fibre[network.spectrum().fibre(edge)];
                let length = Length::from_mm((ratio.min(10.0) * MM_PER_NOISE_RATIO).ceil() as u64);
                (graph.source(edge), graph.target(edge), length)
            };
            let same = noise[..lane]
                .iter()
                .position(|other| other == by_fibre)
                .map(|at| graphs[at].clone());
            graphs.push(same.unwrap_or_else(|| {
                Arc::new(Graph::new(graph.nodes(), (0..graph.edges()).map(edge)))
            }));
        }
        let widest = network.lanes().iter().map(|lane| lane.slots).max().unwrap_or(0);
        Self {
            line_system,
            graphs,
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

    /// How far a format reaches in a lane, given its reach in the table.
    pub fn reach(&self, format: &Format, lane: usize, in_table: Length) -> Length {
        match (format.snr_db, format.crosstalk_db) {
            (Some(snr_db), _) => Length::from_mm(
                (self.line_system.limits(snr_db).at_set_up * MM_PER_NOISE_RATIO) as u64,
            ),
            (None, Some(most)) => in_table
                .min(Length::from_mm((from_db(most) / self.crosstalk_per_km[lane] * 1e6) as u64)),
            (None, None) => in_table,
        }
    }

    /// The noise limits of the format with this index in `formats`.
    #[inline]
    pub fn limits(&self, formats: &[Format], format: usize) -> NoiseLimits {
        let of = |format: &Format| match format.snr_db {
            Some(snr_db) => self.line_system.limits(snr_db),
            None => {
                let limit = format.crosstalk_db.map_or(f64::MAX, from_db);
                NoiseLimits { at_set_up: limit, in_service: limit }
            }
        };
        self.limits.get_or_init(|| formats.iter().map(of).collect())[format]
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

/// A lower bound on each fibre's noise: ASE alone, in the narrowest channel at the low end of each
/// lane.
fn least_noise(line_system: &LineSystem, network: &Network, widths: &[usize]) -> Vec<Vec<f64>> {
    // Raman gain from higher frequencies can lower a channel's ASE. The factor allows for 6 dB.
    let factor =
        if line_system.settings.fibre.is_some_and(|it| it.has_raman()) { 0.25 } else { 0.999 };
    let in_lane = |lane: &crate::network::Lane| {
        let (channel, mut tilt) = (line_system.channel(lane.band, 0, widths[0]), Tilt::default());
        let on = |line: &eonsim_physics::Line| {
            line.tilt([&channel].into_iter(), &mut tilt);
            factor * line.noise(&channel, [0.0; 4], &tilt).ase
        };
        line_system.lines.iter().map(on).collect()
    };
    network.lanes().iter().map(in_lane).collect()
}
