//! The network: a topology turned into the graph and the spectrum that searches work on.
//!
//! A [`Network`] has two directed edges for each link. Its spectrum is divided into [`Lane`]s, one for
//! each band of each core. `equipment` decides which bands, cores and slots each fibre has.

mod equipment;
mod layout;

pub(crate) use equipment::{BandConfig, SpectrumConfig};
pub use layout::Lane;
pub(crate) use layout::{BandPlan, LaneSlot, Layout};

use crate::limits;
use eonsim_input::InputError;
use eonsim_routing::{Graph, Interval, Length, SlotSet, Spectrum};
use eonsim_topology::{Band, Topology};
use equipment::{FibreSlots, fibre_slots::slots_of_fibre};
use std::sync::OnceLock;

/// A network with no connections. Each link gives its forward edge and then any backward one.
#[derive(Debug)]
pub struct Network {
    topology: Topology,
    graph: Graph,
    pub(crate) layout: Layout,
    lanes: Vec<Lane>,
    /// One for each lane.
    spectra: Vec<Spectrum>,
    link_of_edge: Vec<usize>,
    shortest_paths: OnceLock<ShortestPaths>,
}

/// What the scenario adds to a topology to make a [`Network`] of it.
#[derive(Clone, Debug, Default)]
pub(crate) struct NetworkConfig {
    pub layout: Layout,
    pub slots: Option<usize>,
    /// Whether the two directions of a link share one spectrum.
    pub shared: bool,
    /// The length of a link for which the topology gives none.
    pub default_km: Option<f64>,
}

/// Facts about the shortest paths between all pairs of nodes that have one.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ShortestPaths {
    pub longest: Length,
    /// The mean hop count between endpoints, or 1 if no path joins any two.
    pub mean_hops: f64,
}

impl Network {
    /// The network with spectrum per direction, and the bands and cores that its file gives.
    ///
    /// `slots` overrides the file's, though not a link's own. `default_km` is for links with no length.
    pub fn new(
        topology: Topology,
        slots: Option<usize>,
        default_km: Option<f64>,
    ) -> Result<Self, InputError> {
        Self::with_lanes(topology, slots, &[], None, default_km).map(|(network, _)| network)
    }

    /// As [`Self::new`], with other bands or cores than the file's. It also returns the warnings.
    pub fn with_lanes(
        topology: Topology,
        slots: Option<usize>,
        bands: &[Band],
        cores: Option<usize>,
        default_km: Option<f64>,
    ) -> Result<(Self, Vec<String>), InputError> {
        let bad_slots =
            slots.is_some_and(|slots| !(1..=eonsim_spectrum::MAX_SLOTS).contains(&slots));
        if bad_slots || default_km.is_some_and(|km| !(0.0..=1e6).contains(&km)) {
            return Err(InputError::new(
                topology.name(),
                "a band has 1 to 8192 slots, and a link 0 to 1000000 km",
            ));
        }
        let is_new = |at: usize| !bands[..at].iter().any(|it| it.is_named(bands[at].name()));
        if bands.len() > limits::BANDS || !(0..bands.len()).all(is_new) {
            let cause = format!("there may be {} bands, each with its own name", limits::BANDS);
            return Err(InputError::new(topology.name(), cause));
        }
        let band = |it: &Band| BandConfig {
            name: it.name().to_owned(),
            slots: it.slots(),
            from_thz: None,
        };
        let bands = bands.iter().map(band).collect();
        let (spectrum_config, mut warnings) =
            (SpectrumConfig { slots, bands, cores, core_change: false }, Vec::new());
        let layout = spectrum_config
            .layout(&topology, &mut warnings)
            .map_err(|cause| InputError::new(topology.name(), cause))?;
        Ok((
            Self::build(topology, NetworkConfig { layout, slots, shared: false, default_km })?,
            warnings,
        ))
    }

    pub(crate) fn build(topology: Topology, config: NetworkConfig) -> Result<Self, InputError> {
        let (mut edges, mut link_of_edge, mut fibres) = (Vec::new(), Vec::new(), Vec::new());
        for (index, link) in topology.links().iter().enumerate() {
            let link_error = |cause: &str| {
                let [from, to] = [link.from(), link.to()].map(|node| topology.nodes()[node].name());
                InputError::new(
                    topology.name(),
                    format!("the link from {from:?} to {to:?} {cause}"),
                )
            };
            let directions = [
                (link.from(), link.to(), Some(link.forward())),
                (link.to(), link.from(), link.backward()),
            ];
            for (from, to, fibre) in directions {
                let Some(fibre) = fibre else { continue };
                let km = fibre.km().or(config.default_km).ok_or_else(|| {
                    link_error(&format!("has no length, and no coordinates give one (links without a length: {})", topology.links_without_km()))
                        .with_help("set `default_km` under [network], or pass --default-km where there is no scenario")
                })?;
                let fibre_slots = slots_of_fibre(&topology, fibre, &config).ok_or_else(|| {
                    link_error("has no number of slots").with_help("set `slots` under [network]")
                })?;
                let shares_spectrum = config.shared && link_of_edge.last() == Some(&index);
                let differs = |forward: &FibreSlots| {
                    forward.iter().zip(&fibre_slots).any(|(a, b)| a.usable != b.usable)
                };
                if shares_spectrum && fibres.last().is_some_and(|(forward, _)| differs(forward)) {
                    return Err(link_error("has different free slots in its two directions, so they cannot share a spectrum")
                        .with_help("set `spectrum = \"per-direction\"` under [network]"));
                }
                edges.push((from, to, Length::from_km(km)));
                link_of_edge.push(index);
                fibres.push((fibre_slots, shares_spectrum));
            }
        }
        let (layout, mut lanes, mut spectra) = (config.layout, Vec::<Lane>::new(), Vec::new());
        for lane in 0..layout.band_count() * layout.cores {
            let (band, core) = (lane / layout.cores, lane % layout.cores);
            // All cores of a band are equally wide, so that a slot is one frequency in each.
            let in_band = fibres
                .iter()
                .flat_map(|(fibre_slots, _)| &fibre_slots[lane - core..][..layout.cores]);
            let slots = in_band.map(|in_lane| in_lane.count).fold(1, usize::max);
            let mut spectrum = Spectrum::new(slots);
            for (edge, (fibre_slots, shares_spectrum)) in fibres.iter().enumerate() {
                if *shares_spectrum {
                    spectrum.add_edge_sharing(edge - 1);
                } else {
                    spectrum.add_edge(&fibre_slots[lane].usable);
                }
            }
            let first_slot = lanes.last().map_or(0, |last| last.first_slot + last.slots);
            lanes.push(Lane { band, core, first_slot, slots });
            spectra.push(spectrum);
        }
        let (graph, shortest_paths) = (Graph::new(topology.nodes().len(), edges), OnceLock::new());
        Ok(Self { topology, graph, layout, lanes, spectra, link_of_edge, shortest_paths })
    }

    /// Reserves all slots but those that `kept` gives for an edge and a lane. Where two edges share a
    /// fibre, it keeps the slots that both keep.
    pub(crate) fn keep_slots(&mut self, kept: impl Fn(usize, Lane) -> SlotSet) {
        for (old, &lane) in self.spectra.iter_mut().zip(&self.lanes) {
            let mut new = Spectrum::new(old.slots());
            let edges = Vec::from_iter(0..old.edges());
            for on_fibre in edges.chunk_by(|&one, &next| old.fibre(one) == old.fibre(next)) {
                let mut usable = kept(on_fibre[0], lane);
                usable.intersect_with(&old.usable(on_fibre[0]));
                on_fibre[1..].iter().for_each(|&edge| usable.intersect_with(&kept(edge, lane)));
                let first = new.add_edge(&usable);
                on_fibre[1..].iter().for_each(|_| _ = new.add_edge_sharing(first));
            }
            *old = new;
        }
    }

    /// The nodes and links as they were read. Nodes have the same numbers in the graph.
    pub fn topology(&self) -> &Topology {
        &self.topology
    }

    /// The nodes and directed edges.
    pub fn graph(&self) -> &Graph {
        &self.graph
    }

    /// The slots of each edge, in the first lane if there are several.
    pub fn spectrum(&self) -> &Spectrum {
        &self.spectra[0]
    }

    /// The lanes: one for each band in each core.
    #[inline]
    pub fn lanes(&self) -> &[Lane] {
        &self.lanes
    }

    /// The slots of each edge, for each lane.
    pub fn spectra(&self) -> &[Spectrum] {
        &self.spectra
    }

    /// The name of a band, which is empty unless bands are given.
    pub fn band_name(&self, band: usize) -> &str {
        self.layout.bands.get(band).map_or("", |band| &band.name)
    }

    /// The slots in all lanes together.
    pub fn slots(&self) -> usize {
        self.lanes.iter().map(|lane| lane.slots).sum()
    }

    /// The slots of `edge`, in all lanes, that are not reserved.
    pub fn usable(&self, edge: usize) -> SlotSet {
        let mut all = SlotSet::default();
        for (lane, spectrum) in self.spectra.iter().enumerate() {
            self.add_lane_slots(lane, &spectrum.usable(edge), &mut all);
        }
        all
    }

    /// Adds `slots` of one lane to `all`, which numbers slots through all lanes.
    pub(crate) fn add_lane_slots(
        &self,
        lane: usize,
        slots: &SlotSet<impl AsRef<[u64]>>,
        all: &mut SlotSet,
    ) {
        match self.lanes[lane].first_slot {
            0 => all.union_with(slots),
            offset => slots.intervals().for_each(|run| {
                all.insert(Interval::new(run.start() + offset, run.end() + offset))
            }),
        }
    }

    /// The lane of a slot, and the slot's number in that lane. A slot beyond all lanes counts as
    /// part of the last.
    #[inline(always)]
    pub(crate) fn locate(&self, slot: usize) -> LaneSlot {
        if self.lanes.len() == 1 {
            return LaneSlot { lane: 0, slot };
        }
        let lane = self.lanes.partition_point(|lane| lane.first_slot <= slot) - 1;
        LaneSlot { lane, slot: slot - self.lanes[lane].first_slot }
    }

    /// For each edge, the number of its link in the topology.
    pub fn link_of_edge(&self) -> &[usize] {
        &self.link_of_edge
    }

    /// One edge of each fibre.
    pub(crate) fn fibre_edges(&self) -> impl Iterator<Item = usize> + '_ {
        let fibre = |edge| self.spectra[0].fibre(edge);
        (0..self.graph.edges()).filter(move |&edge| edge == 0 || fibre(edge) != fibre(edge - 1))
    }

    /// Every `(edge, lane)` that has a usable slot, with one edge for each fibre.
    pub(crate) fn existing_lanes(&self) -> impl Iterator<Item = (usize, usize)> + '_ {
        let all =
            self.fibre_edges().flat_map(|edge| (0..self.lanes.len()).map(move |it| (edge, it)));
        all.filter(|&(edge, lane)| !self.spectra[lane].usable(edge).is_empty())
    }

    /// The slots on all fibres that are not reserved.
    pub(crate) fn capacity(&self) -> usize {
        self.spectra.iter().map(|spectrum| self.capacity_of(spectrum)).sum()
    }

    pub(crate) fn capacity_of(&self, lane: &Spectrum) -> usize {
        self.fibre_edges().map(|edge| lane.usable(edge).len()).sum()
    }

    /// The occupied slots on all fibres of `lanes`.
    pub(crate) fn slots_in_use(&self, lanes: &[Spectrum]) -> usize {
        let held = |lane: &Spectrum, edge| lane.usable(edge).len() - lane.free(edge).len();
        lanes.iter().flat_map(|lane| self.fibre_edges().map(|edge| held(lane, edge))).sum()
    }

    /// The first call searches from every node. The paths themselves are not kept.
    pub(crate) fn shortest_paths(&self) -> ShortestPaths {
        *self.shortest_paths.get_or_init(|| {
            let (mut longest, mut hops, mut pairs) = (Length::ZERO, 0, 0);
            for source in 0..self.graph.nodes() {
                for (target, path) in self.graph.shortest_from(source).into_iter().enumerate() {
                    let Some((length, edges)) = path else { continue };
                    longest = longest.max(length);
                    if [source, target]
                        .iter()
                        .all(|&node| self.topology.nodes()[node].is_endpoint())
                    {
                        hops += edges;
                        pairs += usize::from(edges > 0);
                    }
                }
            }
            ShortestPaths { longest, mean_hops: hops.max(1) as f64 / pairs.max(1) as f64 }
        })
    }
}
