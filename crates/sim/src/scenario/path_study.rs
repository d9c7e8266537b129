//! The reference comb of a GNPy library on one path of a network.

use super::{
    gnpy::{Library, NetworkFile},
    syntax::File,
};
use crate::model::qot::equipment::{Equipment, Propagator};
use eonsim_input::{InputError, Source};
use eonsim_physics::{Channel, Noise};
use eonsim_topology::{ReadOptions, Topology};
use std::path::Path;

/// The attenuation of a link whose file gives none.
const USUAL_LOSS_DB_KM: f64 = 0.2;

/// A path through a network's equipment, and the reference channels that it passes.
#[derive(Clone, Debug)]
pub(super) struct EquippedPath {
    equipment: Equipment,
    edges: Vec<usize>,
    centres_hz: Vec<f64>,
}

impl EquippedPath {
    /// `path` has the names of the nodes, with `>` between them.
    pub fn load(
        network: &Path,
        library: &Path,
        path: &str,
        warnings: &mut Vec<String>,
    ) -> Result<Self, InputError> {
        let built_in = network.to_str().and_then(Topology::builtin);
        let source = built_in.is_none().then(|| Source::read(network)).transpose()?;
        let options = ReadOptions::default().with_equipment_library();
        let topology = match (built_in, &source) {
            (Some(topology), _) => topology,
            (None, source) => {
                Topology::from_source(source.as_ref().expect("it was read"), &options)?
            }
        };
        warnings.extend_from_slice(topology.warnings());
        let fibres = topology.links().iter().flat_map(|link| link.fibres());
        let km = fibres.map(|fibre| fibre.km()).collect::<Option<Vec<_>>>();
        let km = km.ok_or_else(|| InputError::new(topology.name(), "a link has no length"))?;
        let file = NetworkFile {
            topology: &topology,
            source: source.as_ref(),
            km,
            loss_db_km: USUAL_LOSS_DB_KM,
        };
        let equipment = Library::read(&File::read(library)?)?.equip(&file, warnings)?;

        let fault = |cause: String| InputError::new(format!("the path {path:?}"), cause);
        // A name may have a `>` of its own, as in `a->b`.
        let names = path.split(if path.contains(" > ") { " > " } else { ">" }).map(str::trim);
        let nodes = names.map(|name| topology.find_node(name)).collect::<Result<Vec<_>, _>>();
        let edge = |ends: &[usize]| {
            let joins = |&edge: &usize| {
                [equipment.lines[edge].source, equipment.lines[edge].target] == ends
            };
            let shortest =
                (0..file.km.len()).filter(joins).min_by(|&a, &b| file.km[a].total_cmp(&file.km[b]));
            let [from, to] = [0, 1].map(|end| topology.nodes()[ends[end]].name());
            shortest.ok_or_else(|| fault(format!("no link leads from {from:?} to {to:?}")))
        };
        let edges = nodes.map_err(fault)?.windows(2).map(edge).collect::<Result<Vec<_>, _>>()?;
        if edges.is_empty() {
            return Err(fault("it needs two nodes or more, as in 'A > B > C'".to_owned()));
        }
        let reference = equipment.reference;
        let passes =
            |&hz: &f64| edges.iter().all(|&it| equipment.lines[it].passes(&reference.slot_hz(hz)));
        let centres_hz = Vec::from_iter(reference.centres_hz().filter(passes));
        if centres_hz.is_empty() {
            return Err(fault(
                "its amplifiers pass none of the library's reference channels".to_owned(),
            ));
        }
        let study = Self { equipment, edges, centres_hz };
        match study.noise(&mut study.propagator(), 0.0).iter().all(|it| it.total().is_finite()) {
            true => Ok(study),
            false => {
                Err(fault("no signal is left at its end; check its losses and gains".to_owned()))
            }
        }
    }

    pub fn channels(&self) -> Vec<Channel> {
        let reference = &self.equipment.reference;
        let channel =
            |hz| Channel::new(hz / 1e12, reference.symbol_hz / 1e9, reference.power_dbm, 0.0);
        self.centres_hz.iter().copied().map(channel).collect()
    }

    pub fn propagator(&self) -> Propagator {
        Propagator::new(self.equipment.reference)
    }

    /// The noise of each channel, if the gains are set for `change_db` more than the reference power.
    pub fn noise(&self, propagator: &mut Propagator, change_db: f64) -> Vec<Noise> {
        propagator.reference.power_dbm = self.equipment.reference.power_dbm + change_db;
        propagator.noise_along(&self.equipment, &self.edges, &self.centres_hz)
    }

    /// The change of the reference power that is best for the worst channel, and that channel's noise.
    pub fn best_launch(&self) -> (f64, f64) {
        let (mut propagator, mut best) = (self.propagator(), (0.0, f64::INFINITY));
        // Amplifiers saturate, so there may be several minima. Of equal ones, the nearest is kept.
        for step_db in [1.0, 0.1, 0.01] {
            let around_db = best.0;
            for steps in (0..=10).flat_map(|steps| [steps, -steps]) {
                let change_db = around_db + f64::from(steps) * step_db;
                let noise = self.noise(&mut propagator, change_db).into_iter().map(Noise::total);
                let worst = noise.max_by(f64::total_cmp).unwrap_or(f64::NAN);
                if worst > 0.0 && worst < best.1 * (1.0 - 1e-9) {
                    best = (change_db, worst);
                }
            }
        }
        best
    }
}
