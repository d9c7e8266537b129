//! Splits a request into layers, each a plain query that any search can answer.
//!
//! Usually each lane is one layer. Where connections may change cores, the same slots must be free
//! in some core on each link, and that depends on how many slots are needed. So each width gets a
//! layer of *windows*, in which a slot is free if that many slots are free from it upwards in some
//! core. A search for one slot in that layer is exact for the paths that need that width.

use super::sub_bands::SubBandLayer;
use crate::{model::WidthStep, state::Problem};
use eonsim_routing::{Query, SlotSet, Spectrum};

/// Builds the layers of a request, and keeps their memory between requests.
#[derive(Clone, Default)]
pub(crate) struct Layers {
    /// The spectra of windows, by band and then by width.
    windows: Vec<Vec<Spectrum>>,
    /// The spectra of the layers of sub-bands.
    sub_bands: Vec<Spectrum>,
}

impl Layers {
    /// The widths in a lane's format table, without those whose reach is shorter than every path.
    pub fn steps<'a>(problem: &Problem<'a>, lane: usize) -> &'a [WidthStep] {
        let (steps, least) =
            (problem.format_table(lane).steps(), problem.query(lane).least_length());
        &steps[steps.partition_point(|step| least.is_none_or(|least| step.reach < least))..]
    }

    /// The query on the windows of one width.
    pub fn windows<'a>(
        &'a mut self,
        problem: &Problem<'a>,
        lane: usize,
        step: &'a WidthStep,
    ) -> Query<'a> {
        self.fill(problem, lane, 0, step);
        self.filled(problem, lane, 0, step)
    }

    /// Every layer, with its lane. `by_step` splits a lane by width even without core changes.
    pub fn all<'a>(&'a mut self, problem: &Problem<'a>, by_step: bool) -> Vec<(usize, Query<'a>)> {
        if problem.model.has_sub_bands() {
            return self.of_sub_bands(problem);
        }
        let each_step = || {
            problem.placement_lanes().flat_map(|lane| {
                Self::steps(problem, lane)
                    .iter()
                    .enumerate()
                    .map(move |(at, step)| (lane, at, step))
            })
        };
        if problem.changes_cores() {
            each_step().for_each(|(lane, at, step)| self.fill(problem, lane, at, step));
            each_step()
                .map(|(lane, at, step)| (lane, self.filled(problem, lane, at, step)))
                .collect()
        } else if by_step {
            let alone = |(lane, _, step): (usize, usize, &'a WidthStep)| {
                let mut query = problem.query(lane);
                query.widths = &step.alone;
                (lane, query)
            };
            each_step().map(alone).collect()
        } else {
            problem.placement_lanes().map(|lane| (lane, problem.query(lane))).collect()
        }
    }

    fn of_sub_bands<'a>(&'a mut self, problem: &Problem<'a>) -> Vec<(usize, Query<'a>)> {
        let layers = problem.placement_lanes().flat_map(|lane| SubBandLayer::all(problem, lane));
        let (layers, mut spectra) = (Vec::from_iter(layers), std::mem::take(&mut self.sub_bands));
        spectra.resize_with(spectra.len().max(layers.len()), || Spectrum::new(1));
        layers.iter().zip(&mut spectra).for_each(|(layer, free)| layer.fill(problem, self, free));
        self.sub_bands = spectra;
        let filled = layers.iter().zip(&self.sub_bands);
        filled.map(|(layer, free)| (layer.lane, layer.query(problem, free))).collect()
    }

    fn fill(&mut self, problem: &Problem<'_>, lane: usize, at: usize, step: &WidthStep) {
        let (network, cores) = (&problem.model.network, problem.cores(lane));
        self.windows.resize_with(network.layout.band_count(), Vec::new);
        let of_band = &mut self.windows[network.lanes()[lane].band];
        if at == of_band.len() {
            of_band.push(all_usable(&cores[0]));
        }
        problem.query(lane).windows_across(cores, step.slots, &mut of_band[at]);
    }

    fn filled<'a>(
        &'a self,
        problem: &Problem<'a>,
        lane: usize,
        at: usize,
        step: &'a WidthStep,
    ) -> Query<'a> {
        let mut query = problem.query(lane).in_windows_of(step.slots);
        query.spectrum = &self.windows[problem.model.network.lanes()[lane].band][at];
        query.widths = &step.as_one;
        query
    }
}

/// The fibres of `like`, with no slot reserved.
pub(crate) fn all_usable(like: &Spectrum) -> Spectrum {
    let (mut spectrum, all) = (Spectrum::new(like.slots()), SlotSet::full(like.slots()));
    for edge in 0..like.edges() {
        if edge > 0 && like.fibre(edge) == like.fibre(edge - 1) {
            spectrum.add_edge_sharing(edge - 1);
        } else {
            spectrum.add_edge(&all);
        }
    }
    spectrum
}
