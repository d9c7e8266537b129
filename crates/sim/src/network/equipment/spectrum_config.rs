//! Combines the scenario's slots, bands and cores with those of the topology file.

use super::fibre_slots::FibreBands;
use crate::{
    limits,
    network::layout::{BandPlan, Layout},
};
use eonsim_topology::{Band, Fibre, Link, Topology};

/// The slots, bands and cores that the scenario asks for.
#[derive(Clone, Debug, Default)]
pub(crate) struct SpectrumConfig {
    pub slots: Option<usize>,
    pub bands: Vec<BandConfig>,
    pub cores: Option<usize>,
    pub core_change: bool,
}

/// One band as the scenario gives it.
#[derive(Clone, Debug)]
pub(crate) struct BandConfig {
    pub name: String,
    pub slots: Option<usize>,
    pub from_thz: Option<f64>,
}

fn fibres(topology: &Topology) -> impl Iterator<Item = &Fibre> {
    topology.links().iter().flat_map(Link::fibres)
}

/// Every band that the topology file names: first for the whole network, then on each fibre.
fn named_bands(topology: &Topology) -> impl Iterator<Item = &Band> {
    topology.bands().into_iter().chain(fibres(topology).filter_map(Fibre::bands)).flatten()
}

impl SpectrumConfig {
    /// # Errors
    /// The cause, as a sentence.
    pub fn layout(
        &self,
        topology: &Topology,
        warnings: &mut Vec<String>,
    ) -> Result<Layout, String> {
        let mut warn = |text: String| warnings.push(format!("{}: {text}", topology.name()));
        let usual = self.cores.or(topology.cores()).unwrap_or(1);
        let cores_of = |fibre: &Fibre| fibre.cores().unwrap_or(usual);
        let cores = fibres(topology).map(cores_of).max().unwrap_or(usual);
        let others = fibres(topology).filter(|fibre| cores_of(fibre) != usual).count();
        if self.cores.is_some() && others > 0 {
            warn(format!(
                "{others} link directions keep their own number of cores rather than {usual}"
            ));
        }
        if let Some(own) = topology.cores().filter(|&own| own != usual) {
            warn(format!("{usual} cores are used in place of the file's {own}"));
        }

        let mut bands = self.bands(topology, &mut warn)?;
        for at in 0..bands.len() {
            bands[at].slots = resolve_slots(topology, &bands, &bands[at], &mut warn)?;
        }
        let slots_of = |fibre: &Fibre| match &bands[..] {
            [] => fibre.slots().or(self.slots).or(topology.slots()).unwrap_or(0),
            bands => {
                bands.iter().map(|band| FibreBands { topology, fibre, bands }.slots(band)).sum()
            }
        };
        let in_all: usize = fibres(topology).map(|fibre| slots_of(fibre) * cores).sum();
        if in_all > limits::SLOTS_IN_ALL && (cores > 1 || !bands.is_empty()) {
            let limit = limits::SLOTS_IN_ALL;
            return Err(format!("the fibres have {in_all} slots in all, and the limit is {limit}"));
        }
        // With one core there is none to change to, which lets a study vary the cores alone.
        let core_change = self.core_change && cores > 1;
        Ok(Layout { bands, cores, usual_cores: (usual < cores).then_some(usual), core_change })
    }

    /// The bands in use. A band has 0 slots here if only single links state a number for it.
    fn bands(
        &self,
        topology: &Topology,
        warn: &mut impl FnMut(String),
    ) -> Result<Vec<BandPlan>, String> {
        let in_file = topology.bands().unwrap_or_default();
        let plan = |name: &str, slots: Option<usize>, from_thz, is_upgrade| {
            let in_topology = in_file.iter().find(|it| it.is_named(name)).and_then(Band::slots);
            let slots = slots.or(in_topology).or(self.slots).or(topology.slots()).unwrap_or(0);
            BandPlan { name: name.to_owned(), slots, from_thz, is_upgrade }
        };
        if !self.bands.is_empty() {
            let each = self.bands.iter().map(|it| plan(&it.name, it.slots, it.from_thz, false));
            let bands: Vec<_> = each.collect();
            warn_of_overridden(topology, &bands, warn);
            return Ok(bands);
        }
        let links_name_bands = fibres(topology).any(|fibre| fibre.bands().is_some());
        let all_have_slots = named_bands(topology).all(|band| band.slots().is_some());
        if let Some(slots) = self.slots.filter(|_| !links_name_bands && all_have_slots) {
            if in_file.len() > 1 {
                warn(format!(
                    "one band of {slots} slots is used in place of the file's {}; leave the number of slots out to use them",
                    listed(in_file)
                ));
            }
            return Ok(Vec::new());
        }
        let mut bands = Vec::<BandPlan>::new();
        for band in named_bands(topology) {
            if bands.iter().any(|known| band.is_named(&known.name)) {
                continue;
            }
            if bands.len() == limits::BANDS {
                return Err(format!("the links name more than {} bands", limits::BANDS));
            }
            bands.push(plan(band.name(), None, None, !in_file.contains(band)));
        }
        if links_name_bands && in_file.is_empty() {
            let usual = bands.iter().position(|it| it.name.eq_ignore_ascii_case("C")).unwrap_or(0);
            bands[usual].is_upgrade = false;
            let without_bands = fibres(topology).filter(|fibre| fibre.bands().is_none()).count();
            if without_bands > 0 && bands.len() > 1 {
                warn(format!(
                    "{without_bands} link directions name no band, so they have only {}; give the whole network its `bands`",
                    bands[usual].name
                ));
            }
        }
        if let Some(slots) = self.slots.filter(|&slots| bands.iter().all(|it| it.slots != slots)) {
            warn(format!("the file's bands keep their own numbers of slots rather than {slots}"));
        }
        Ok(bands)
    }
}

fn listed(bands: &[impl ToString]) -> String {
    bands.iter().map(ToString::to_string).collect::<Vec<_>>().join(", ")
}

fn warn_of_overridden(topology: &Topology, bands: &[BandPlan], warn: &mut impl FnMut(String)) {
    let used = |band: &Band| bands.iter().find(|it| band.is_named(&it.name));
    let mut unused: Vec<_> =
        named_bands(topology).filter(|it| used(it).is_none()).map(Band::name).collect();
    unused.sort_unstable();
    unused.dedup();
    if !unused.is_empty() {
        unused.truncate(limits::BANDS);
        warn(format!("of its bands, {} will not be used; list a band to use it", listed(&unused)));
    }
    let Some(in_file) = topology.bands() else { return };
    for band in bands {
        match in_file.iter().find(|it| it.is_named(&band.name)).map(Band::slots) {
            Some(Some(own)) if own != band.slots => warn(format!(
                "band {} has {} slots in place of the file's {own}",
                band.name, band.slots
            )),
            None if fibres(topology).any(|fibre| fibre.bands().is_none()) => warn(format!(
                "links that name no band have band {} too, which is not among the file's {}",
                band.name,
                listed(in_file)
            )),
            _ => {}
        }
    }
}

/// The band's default number of slots. It warns of the links that differ from it.
fn resolve_slots(
    topology: &Topology,
    bands: &[BandPlan],
    band: &BandPlan,
    warn: &mut impl FnMut(String),
) -> Result<usize, String> {
    let name = &band.name;
    let fibres_with_band = || {
        fibres(topology)
            .map(|fibre| FibreBands { topology, fibre, bands })
            .filter(|it| it.has(band))
    };
    if band.slots == 0 && fibres_with_band().any(|it| it.own_slots(band).is_none()) {
        return Err(format!(
            "band {name} has no number of slots; give it one, as in bands = [{{ name = {name:?}, slots = 320 }}]"
        ));
    }
    let Some(widest) = fibres_with_band().map(|it| it.slots(band)).max() else {
        warn(format!("no link has band {name}"));
        return Ok(band.slots.max(1));
    };
    let own = fibres_with_band().filter(|it| it.slots(band) != band.slots).count();
    if own > 0 && band.slots > 0 {
        warn(format!(
            "{own} link directions keep their own number of slots in band {name} rather than {}",
            band.slots
        ));
    }
    let is_truncated = |it: &FibreBands<'_>| {
        let last = it.fibre.free().and_then(<[_]>::last);
        it.is_first(band) && last.is_some_and(|free| free.end > it.slots(band))
    };
    if let truncated @ 1.. = fibres_with_band().filter(is_truncated).count() {
        warn(format!(
            "{truncated} link directions list free slots beyond band {name}, which are left out"
        ));
    }
    Ok(if band.slots == 0 { widest } else { band.slots })
}
