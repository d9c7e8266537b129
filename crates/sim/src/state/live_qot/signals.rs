//! Actual loading: the noise of every live lightpath, kept up to date as others come and go.
//!
//! All sums are in whole numbers. A term that is taken out is the very one that was put in, so the
//! sums never drift.

use super::probe::{Beam, ONE, Probe, whole};
use crate::{model::Model, state::lightpath::Lightpath};
use eonsim_physics::Tilt;
use std::cell::RefCell;

/// Why a lightpath may not be lit. The later one comes closer.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub(crate) enum Rejection {
    TooNoisy,
    /// It would push the connection with this id beyond what its format bears.
    Harms(u64),
}

#[derive(Clone, Debug)]
pub(crate) struct Signals {
    /// By fibre and then by core.
    pub(super) lit: Vec<Vec<Lit>>,
    pub(super) signals: Vec<Signal>,
    vacant: Vec<usize>,
}

/// A lightpath as a whole.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Signal {
    pub id: u64,
    pub noise: i64,
    pub limit: i64,
}

/// A lightpath on one fibre.
#[derive(Clone, Copy, Debug)]
pub(super) struct Lit {
    pub signal: usize,
    pub beam: Beam,
    interference: [i64; 4],
    /// What the amplifiers and the fibre add here, and what other cores do.
    noise: [i64; 2],
}

/// What lighting a beam or putting it out would do to a [`Lit`].
struct Change {
    list: usize,
    index: usize,
    interference: [i64; 4],
    noise: [i64; 2],
}

#[derive(Default)]
struct Buffers {
    own: Vec<Lit>,
    changes: Vec<Change>,
    added: Vec<i64>,
    tilts: Vec<Tilt>,
}

thread_local! {
    static BUFFERS: RefCell<Buffers> = RefCell::default();
}

impl Signals {
    pub fn new(model: &Model) -> Self {
        let lists = model.network.spectrum().fibres() * model.network.layout.cores;
        Self { lit: vec![Vec::new(); lists], signals: Vec::new(), vacant: Vec::new() }
    }

    /// The noise that a live lightpath has now, as a share of its signal.
    pub fn noise_of(&self, lightpath: &Lightpath) -> f64 {
        self.signals[lightpath.signal()].noise as f64 / ONE
    }

    /// Whether `lightpath`, whose slots are free, may be lit.
    pub fn assess(&self, model: &Model, lightpath: &Lightpath) -> Result<(), Rejection> {
        BUFFERS.with_borrow_mut(|buffers| self.validator(&Probe::new(model, lightpath), buffers))
    }

    pub fn set_up(
        &mut self,
        model: &Model,
        id: u64,
        lightpath: &mut Lightpath,
    ) -> Result<(), Rejection> {
        BUFFERS.with_borrow_mut(|buffers| {
            let probe = Probe::new(model, lightpath);
            self.validator(&probe, buffers)?;
            self.apply(&buffers.changes);
            let signal = self.vacant.pop().unwrap_or(self.signals.len());
            self.signals.resize(self.signals.len().max(signal + 1), Signal::default());
            let noise = buffers.own.iter().flat_map(|lit| lit.noise).sum();
            self.signals[signal] = Signal { id, noise, limit: probe.limits[1] };
            for (list, lit) in probe.lists().zip(&buffers.own) {
                self.lit[list].push(Lit { signal, ..*lit });
            }
            let details = lightpath.details_mut();
            details.signal = signal;
            details.noise = details.noise.map(|_| noise as f64 / ONE);
            Ok(())
        })
    }

    pub fn tear_down(&mut self, model: &Model, lightpath: &Lightpath) {
        let probe = Probe::new(model, lightpath);
        for list in probe.lists() {
            let at = self.lit[list].iter().position(|lit| lit.signal == lightpath.signal());
            self.lit[list].swap_remove(at.expect("the lightpath is lit"));
        }
        self.vacant.push(lightpath.signal());
        BUFFERS.with_borrow_mut(|Buffers { changes, tilts, .. }| {
            changes.clear();
            tilts.resize_with(tilts.len().max(1), Tilt::default);
            for list in probe.lists() {
                self.tilt(&probe, list, false, &mut tilts[0]);
                self.effects(&probe, list, false, &tilts[0], changes);
            }
            self.apply(changes);
        });
    }

    /// Leaves the lightpath's own noise and its effects in `buffers`.
    fn validator(&self, probe: &Probe<'_>, buffers: &mut Buffers) -> Result<(), Rejection> {
        let Buffers { own, changes, added, tilts } = buffers;
        own.clear();
        changes.clear();
        tilts.resize_with(tilts.len().max(probe.lightpath.path.len()), Tilt::default);
        let (mut noise, alone) = (0, probe.own_interference());
        for (list, tilt) in probe.lists().zip(tilts.iter_mut()) {
            self.tilt(probe, list, true, tilt);
            let mut interference = alone;
            for other in &self.lit[list] {
                add(&mut interference, probe.between(&probe.beam, &other.beam), 1);
            }
            let here = [
                probe.noise(list, &probe.beam, interference, tilt),
                self.crosstalk(probe, list, &probe.beam, None),
            ];
            own.push(Lit { signal: 0, beam: probe.beam, interference, noise: here });
            noise += here[0] + here[1];
            if noise > probe.limits[0] {
                return Err(Rejection::TooNoisy);
            }
        }
        probe
            .lists()
            .zip(&*tilts)
            .for_each(|(list, tilt)| self.effects(probe, list, true, tilt, changes));
        added.resize(added.len().max(self.signals.len()), 0);
        let each = changes.iter().map(|change| (change, &self.lit[change.list][change.index]));
        each.clone()
            .for_each(|(change, lit)| added[lit.signal] += total(change.noise) - total(lit.noise));
        let mut harmed = None;
        for (_, lit) in each {
            let (signal, more) =
                (&self.signals[lit.signal], std::mem::take(&mut added[lit.signal]));
            harmed =
                harmed.or((more > 0 && signal.noise + more > signal.limit).then_some(signal.id));
        }
        harmed.map_or(Ok(()), |id| Err(Rejection::Harms(id)))
    }

    fn tilt(&self, probe: &Probe<'_>, list: usize, is_lit: bool, tilt: &mut Tilt) {
        if probe.has_raman {
            let others = self.lit[list].iter().map(|lit| &lit.beam.channel);
            let line = &probe.physical.line_system.lines[list / probe.cores];
            line.tilt(others.chain(is_lit.then_some(&probe.beam.channel)), tilt);
        }
    }

    /// What the probe's beam does, in the core of `list` and in its neighbours, by coming or by going.
    fn effects(
        &self,
        probe: &Probe<'_>,
        list: usize,
        comes: bool,
        tilt: &Tilt,
        changes: &mut Vec<Change>,
    ) {
        if !probe.physical.line_system.lines.is_empty() {
            changes.extend(self.lit[list].iter().enumerate().map(|(index, lit)| {
                let mut interference = lit.interference;
                add(
                    &mut interference,
                    probe.between(&lit.beam, &probe.beam),
                    if comes { 1 } else { -1 },
                );
                let noise = [probe.noise(list, &lit.beam, interference, tilt), lit.noise[1]];
                Change { list, index, interference, noise }
            }));
        }
        for beside in probe.neighbours(list) {
            let touched =
                self.lit[beside].iter().enumerate().filter(|(_, lit)| lit.beam.meets(&probe.beam));
            changes.extend(touched.map(|(index, lit)| {
                let crosstalk = self.crosstalk(probe, beside, &lit.beam, comes.then_some(list));
                Change {
                    list: beside,
                    index,
                    interference: lit.interference,
                    noise: [lit.noise[0], crosstalk],
                }
            }));
        }
    }

    /// By the most neighbours that are lit at any one slot of `beam`. The probe's is lit in `also`.
    fn crosstalk(&self, probe: &Probe<'_>, list: usize, beam: &Beam, also: Option<usize>) -> i64 {
        if probe.physical.line_system.settings.crosstalk_per_km == 0.0 {
            return 0;
        }
        let lit = probe.neighbours(list).flat_map(|beside| {
            let extra = (also == Some(beside)).then_some(&probe.beam);
            self.lit[beside]
                .iter()
                .map(|lit| &lit.beam)
                .chain(extra)
                .filter(|other| other.meets(beam))
        });
        let lit: Vec<_> = lit.map(|other| other.start..other.start + other.width).collect();
        let at = |slot: usize| lit.iter().filter(|other| other.contains(&slot)).count();
        let most = lit.iter().map(|other| at(other.start.max(beam.start))).max();
        most.map_or(0, |most| whole(probe.physical.line_system.crosstalk[list / probe.cores][most]))
    }

    fn apply(&mut self, changes: &[Change]) {
        for change in changes {
            let lit = &mut self.lit[change.list][change.index];
            self.signals[lit.signal].noise += total(change.noise) - total(lit.noise);
            (lit.interference, lit.noise) = (change.interference, change.noise);
        }
    }
}

fn total([fibre, cores]: [i64; 2]) -> i64 {
    fibre + cores
}

#[inline]
fn add(sum: &mut [i64; 4], terms: [i64; 4], sign: i64) {
    sum.iter_mut().zip(terms).for_each(|(sum, term)| *sum += sign * term);
}
