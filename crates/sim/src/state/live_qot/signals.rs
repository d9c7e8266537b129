//! Actual loading: the noise of every live lightpath, kept up to date as others come and go.
//!
//! All sums are in fixed point. The term that a tear-down subtracts is exactly the one that the
//! set-up added, so the sums never drift.

use super::channel_under_test::{Carrier, ChannelUnderTest, to_fixed_point};
use crate::{model::Model, state::lightpath::Lightpath};
use eonsim_physics::Tilt;
use std::cell::RefCell;

/// Why QoT forbids a lightpath. A greater value is closer to success.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub(crate) enum Rejection {
    /// The lightpath would miss its own QoT threshold.
    TooNoisy,
    /// The lightpath would push the connection with this id below its QoT threshold.
    Harms(u64),
}

/// The signals of all live lightpaths, with their noise.
#[derive(Clone, Debug)]
pub(crate) struct Signals {
    /// The signals in each core of each fibre, at `fibre * cores + core`.
    pub(super) by_fibre_core: Vec<Vec<SignalHop>>,
    pub(super) signals: Vec<Signal>,
    /// The indices in `signals` that can be used again.
    vacant: Vec<usize>,
}

/// The noise of all links of one lightpath, and the most that its format allows.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Signal {
    /// The id of the lightpath's connection.
    pub id: u64,
    pub noise: i64,
    pub limit: i64,
}

/// A lightpath's signal on one fibre of its path.
#[derive(Clone, Copy, Debug)]
pub(super) struct SignalHop {
    pub signal: usize,
    /// The index of its link in the line system.
    pub link: usize,
    pub carrier: Carrier,
    pub interference: [i64; 4],
    pub noise: HopNoise,
}

/// The noise that a signal collects on one fibre.
#[derive(Clone, Copy, Debug)]
pub(super) struct HopNoise {
    pub ase_and_nli: i64,
    /// From the adjacent cores.
    crosstalk: i64,
}

impl HopNoise {
    fn total(self) -> i64 {
        self.ase_and_nli + self.crosstalk
    }
}

/// The new noise of one [`SignalHop`], after another lightpath is set up or torn down.
struct NoiseChange {
    fibre_core: usize,
    index: usize,
    interference: [i64; 4],
    noise: HopNoise,
}

/// Working memory that is kept between calls, to avoid allocation.
#[derive(Default)]
struct Buffers {
    /// The hops of the lightpath under test.
    own: Vec<SignalHop>,
    changes: Vec<NoiseChange>,
    /// For each signal, the noise that the lightpath under test would add.
    added: Vec<i64>,
    tilts: Vec<Tilt>,
}

thread_local! {
    static BUFFERS: RefCell<Buffers> = RefCell::default();
}

impl Signals {
    pub fn new(model: &Model) -> Self {
        let fibre_cores = model.network.spectrum().fibres() * model.network.layout.cores;
        Self {
            by_fibre_core: vec![Vec::new(); fibre_cores],
            signals: Vec::new(),
            vacant: Vec::new(),
        }
    }

    /// The present noise-to-signal ratio of a live lightpath.
    pub fn noise_of(&self, model: &Model, lightpath: &Lightpath) -> f64 {
        ChannelUnderTest::new(model, lightpath).end_to_end(self.signals[lightpath.signal()].noise)
    }

    /// The noise-to-signal ratio that `lightpath`, whose slots are free, would have at set-up.
    pub fn expected_noise(&self, model: &Model, lightpath: &Lightpath) -> f64 {
        let tested = ChannelUnderTest::new(model, lightpath);
        let noise = BUFFERS.with_borrow_mut(|buffers| self.own_noise(&tested, i64::MAX, buffers));
        tested.end_to_end(noise)
    }

    /// The connection of each lightpath that is below its threshold.
    pub fn below_threshold(&self) -> impl Iterator<Item = u64> {
        self.signals.iter().filter(|signal| signal.noise > signal.limit).map(|signal| signal.id)
    }

    /// Whether QoT allows `lightpath`, whose slots are free, to be set up.
    pub fn assess(&self, model: &Model, lightpath: &Lightpath) -> Result<(), Rejection> {
        BUFFERS.with_borrow_mut(|buffers| {
            self.check(&ChannelUnderTest::new(model, lightpath), buffers)
        })
    }

    /// Adds the signal of `lightpath`, which belongs to connection `id`, if QoT allows it.
    pub fn set_up(
        &mut self,
        model: &Model,
        id: u64,
        lightpath: &mut Lightpath,
    ) -> Result<(), Rejection> {
        BUFFERS.with_borrow_mut(|buffers| {
            let tested = ChannelUnderTest::new(model, lightpath);
            self.check(&tested, buffers)?;
            self.apply(&buffers.changes);
            let signal = self.vacant.pop().unwrap_or(self.signals.len());
            self.signals.resize(self.signals.len().max(signal + 1), Signal::default());
            let noise = buffers.own.iter().map(|hop| hop.noise.total()).sum();
            self.signals[signal] = Signal { id, noise, limit: tested.in_service_limit };
            for (fibre_core, hop) in tested.fibre_cores().zip(&buffers.own) {
                self.by_fibre_core[fibre_core].push(SignalHop { signal, ..*hop });
            }
            let end_to_end = tested.end_to_end(noise);
            let details = lightpath.details_mut();
            details.signal = signal;
            details.noise = details.noise.map(|_| end_to_end);
            Ok(())
        })
    }

    pub fn tear_down(&mut self, model: &Model, lightpath: &Lightpath) {
        let tested = ChannelUnderTest::new(model, lightpath);
        for fibre_core in tested.fibre_cores() {
            let at = self.by_fibre_core[fibre_core]
                .iter()
                .position(|hop| hop.signal == lightpath.signal());
            self.by_fibre_core[fibre_core].swap_remove(at.expect("the lightpath is set up"));
        }
        self.signals[lightpath.signal()] = Signal::default();
        self.vacant.push(lightpath.signal());
        BUFFERS.with_borrow_mut(|Buffers { changes, tilts, .. }| {
            changes.clear();
            tilts.resize_with(tilts.len().max(1), Tilt::default);
            for fibre_core in tested.fibre_cores() {
                self.tilt(&tested, fibre_core, false, &mut tilts[0]);
                self.effects(&tested, fibre_core, false, &tilts[0], changes);
            }
            self.apply(changes);
        });
    }

    /// The noise of the links of the channel under test. It leaves each hop and its tilt in `buffers`,
    /// and stops at the hop that exceeds `limit`.
    #[inline(always)]
    fn own_noise(&self, tested: &ChannelUnderTest<'_>, limit: i64, buffers: &mut Buffers) -> i64 {
        let Buffers { own, tilts, .. } = buffers;
        own.clear();
        tilts.resize_with(tilts.len().max(tested.lightpath.path.len()), Tilt::default);
        let alone = tested.physical.line_system.is_uniform.then(|| tested.own_interference(0));
        let mut noise = 0;
        for ((fibre_core, link), tilt) in tested.fibre_cores().zip(tested.links()).zip(tilts) {
            self.tilt(tested, fibre_core, true, tilt);
            let mut interference = alone.unwrap_or_else(|| tested.own_interference(link));
            for other in &self.by_fibre_core[fibre_core] {
                add(
                    &mut interference,
                    tested.cross_interference(link, &tested.carrier, &other.carrier),
                    1,
                );
            }
            let here = HopNoise {
                ase_and_nli: tested.noise(link, &tested.carrier, interference, tilt),
                crosstalk: self.crosstalk(tested, fibre_core, &tested.carrier, None),
            };
            own.push(SignalHop {
                signal: 0,
                link,
                carrier: tested.carrier,
                interference,
                noise: here,
            });
            noise += here.total();
            if noise > limit {
                break;
            }
        }
        noise
    }

    /// Checks both QoT conditions. Leaves the lightpath's own noise and its effects on others in
    /// `buffers`.
    fn check(&self, tested: &ChannelUnderTest<'_>, buffers: &mut Buffers) -> Result<(), Rejection> {
        if self.own_noise(tested, tested.set_up_limit, buffers) > tested.set_up_limit {
            return Err(Rejection::TooNoisy);
        }
        let Buffers { changes, added, tilts, .. } = buffers;
        changes.clear();
        tested
            .fibre_cores()
            .zip(&*tilts)
            .for_each(|(fibre_core, tilt)| self.effects(tested, fibre_core, true, tilt, changes));
        if tested.physical.line_system.settings.terms.counts_harm {
            return Ok(());
        }
        added.resize(added.len().max(self.signals.len()), 0);
        let each = changes
            .iter()
            .map(|change| (change, &self.by_fibre_core[change.fibre_core][change.index]));
        each.clone().for_each(|(change, hop)| {
            added[hop.signal] += change.noise.total() - hop.noise.total()
        });
        let mut harmed = None;
        for (_, hop) in each {
            let (signal, more) =
                (&self.signals[hop.signal], std::mem::take(&mut added[hop.signal]));
            harmed =
                harmed.or((more > 0 && signal.noise + more > signal.limit).then_some(signal.id));
        }
        harmed.map_or(Ok(()), |id| Err(Rejection::Harms(id)))
    }

    /// Computes the ISRS power tilt in one core, with or without the channel under test.
    fn tilt(
        &self,
        tested: &ChannelUnderTest<'_>,
        fibre_core: usize,
        includes_tested: bool,
        tilt: &mut Tilt,
    ) {
        if tested.has_raman {
            let others = self.by_fibre_core[fibre_core].iter().map(|hop| &hop.carrier.channel);
            let line =
                &tested.physical.line_system.links[fibre_core / tested.cores].sections[0].line;
            line.tilt(others.chain(includes_tested.then_some(&tested.carrier.channel)), tilt);
        }
    }

    /// Adds the changes that setting up or tearing down the channel under test causes in one core
    /// and in the adjacent cores.
    fn effects(
        &self,
        tested: &ChannelUnderTest<'_>,
        fibre_core: usize,
        is_set_up: bool,
        tilt: &Tilt,
        changes: &mut Vec<NoiseChange>,
    ) {
        if !tested.physical.line_system.links.is_empty() {
            changes.extend(self.by_fibre_core[fibre_core].iter().enumerate().map(
                |(index, hop)| {
                    let mut interference = hop.interference;
                    add(
                        &mut interference,
                        tested.cross_interference(hop.link, &hop.carrier, &tested.carrier),
                        if is_set_up { 1 } else { -1 },
                    );
                    let ase_and_nli = tested.noise(hop.link, &hop.carrier, interference, tilt);
                    let noise = HopNoise { ase_and_nli, ..hop.noise };
                    NoiseChange { fibre_core, index, interference, noise }
                },
            ));
        }
        for adjacent in tested.neighbours(fibre_core) {
            let touched = self.by_fibre_core[adjacent]
                .iter()
                .enumerate()
                .filter(|(_, hop)| hop.carrier.overlaps(&tested.carrier));
            changes.extend(touched.map(|(index, hop)| {
                let crosstalk =
                    self.crosstalk(tested, adjacent, &hop.carrier, is_set_up.then_some(fibre_core));
                NoiseChange {
                    fibre_core: adjacent,
                    index,
                    interference: hop.interference,
                    noise: HopNoise { crosstalk, ..hop.noise },
                }
            }));
        }
    }

    /// The crosstalk in `carrier`, from the greatest number of adjacent cores that are active at
    /// any one of its slots. The channel under test counts as active in the core `also`.
    fn crosstalk(
        &self,
        tested: &ChannelUnderTest<'_>,
        fibre_core: usize,
        carrier: &Carrier,
        also: Option<usize>,
    ) -> i64 {
        if tested.physical.line_system.settings.crosstalk_per_km == 0.0 {
            return 0;
        }
        let active = tested.neighbours(fibre_core).flat_map(|adjacent| {
            let extra = (also == Some(adjacent)).then_some(&tested.carrier);
            self.by_fibre_core[adjacent]
                .iter()
                .map(|hop| &hop.carrier)
                .chain(extra)
                .filter(|other| other.overlaps(carrier))
        });
        let active: Vec<_> = active.map(|other| other.start..other.start + other.width).collect();
        let at = |slot: usize| active.iter().filter(|other| other.contains(&slot)).count();
        let most = active.iter().map(|other| at(other.start.max(carrier.start))).max();
        most.map_or(0, |most| {
            to_fixed_point(tested.physical.line_system.crosstalk[fibre_core / tested.cores][most])
        })
    }

    fn apply(&mut self, changes: &[NoiseChange]) {
        for change in changes {
            let hop = &mut self.by_fibre_core[change.fibre_core][change.index];
            self.signals[hop.signal].noise += change.noise.total() - hop.noise.total();
            (hop.interference, hop.noise) = (change.interference, change.noise);
        }
    }
}

#[inline]
fn add(sum: &mut [i64; 4], terms: [i64; 4], sign: i64) {
    sum.iter_mut().zip(terms).for_each(|(sum, term)| *sum += sign * term);
}
