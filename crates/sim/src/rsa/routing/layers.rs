//! A request as plain queries, which any search can answer.
//!
//! Each lane is one. Where connections may change cores, a path's common slots say too little: the
//! same slots must be free in one core on each link, which depends on how many they are. So each
//! width gets a spectrum of *windows*, in which a slot is free if that many are free from it up in
//! some core. A search for one slot there is exact for the paths that need that width.

use crate::{model::WidthStep, state::Problem};
use eonsim_routing::{Query, SlotSet, Spectrum};

#[derive(Clone, Default)]
pub(crate) struct Layers {
    /// By band, with room for as many widths as were needed at once.
    windows: Vec<Vec<Spectrum>>,
}

impl Layers {
    /// The steps of a lane's ladder that some path is long enough to need.
    pub fn steps<'a>(problem: &Problem<'a>, entry: usize) -> &'a [WidthStep] {
        let (steps, least) =
            (problem.format_table(entry).steps(), problem.query(entry).least_length());
        &steps[steps.partition_point(|step| least.is_none_or(|least| step.reach < least))..]
    }

    /// The windows of one step.
    pub fn windows<'a>(
        &'a mut self,
        problem: &Problem<'a>,
        entry: usize,
        step: &'a WidthStep,
    ) -> Query<'a> {
        self.fill(problem, entry, 0, step);
        self.filled(problem, entry, 0, step)
    }

    /// Every layer, with its lane. `by_step` splits a lane by width even where cores are kept.
    pub fn all<'a>(&'a mut self, problem: &Problem<'a>, by_step: bool) -> Vec<(usize, Query<'a>)> {
        let each_step = || {
            problem.entries().flat_map(|entry| {
                Self::steps(problem, entry)
                    .iter()
                    .enumerate()
                    .map(move |(at, step)| (entry, at, step))
            })
        };
        if problem.changes_cores() {
            each_step().for_each(|(entry, at, step)| self.fill(problem, entry, at, step));
            each_step()
                .map(|(entry, at, step)| (entry, self.filled(problem, entry, at, step)))
                .collect()
        } else if by_step {
            let alone = |(entry, _, step): (usize, usize, &'a WidthStep)| {
                let mut query = problem.query(entry);
                query.widths = &step.alone;
                (entry, query)
            };
            each_step().map(alone).collect()
        } else {
            problem.entries().map(|entry| (entry, problem.query(entry))).collect()
        }
    }

    fn fill(&mut self, problem: &Problem<'_>, entry: usize, at: usize, step: &WidthStep) {
        let (network, cores) = (&problem.model.network, problem.cores(entry));
        self.windows.resize_with(network.layout.band_count(), Vec::new);
        let of_band = &mut self.windows[network.lanes()[entry].band];
        if at == of_band.len() {
            of_band.push(all_usable(&cores[0]));
        }
        problem.query(entry).windows_across(cores, step.slots, &mut of_band[at]);
    }

    fn filled<'a>(
        &'a self,
        problem: &Problem<'a>,
        entry: usize,
        at: usize,
        step: &'a WidthStep,
    ) -> Query<'a> {
        let mut query = problem.query(entry).in_windows_of(step.slots);
        query.spectrum = &self.windows[problem.model.network.lanes()[entry].band][at];
        query.widths = &step.as_one;
        query
    }
}

/// The fibres of `like`, with no slot reserved.
fn all_usable(like: &Spectrum) -> Spectrum {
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
