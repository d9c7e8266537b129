//! Where the waiting request fits on its candidate paths.

use super::{
    layout::Layout,
    path_spectrum::PathSpectrum,
    scan::{PairPaths, SpectrumScanner},
};
use crate::scenario::ScenarioContext;
use eonsim_sim::{Request, Simulation, View, routing::CandidatePaths};
use std::sync::Arc;

/// The paths of this many node pairs are cached, which is all pairs for up to 256 nodes.
const CACHED_PAIRS: usize = 1 << 16;

/// The candidate paths by node pair, without the copy that [`CandidatePaths`] makes for each call.
#[derive(Clone)]
pub struct PathCache {
    all: Arc<CandidatePaths>,
    recent: Vec<Option<(usize, Arc<PairPaths>)>>,
    scanner: SpectrumScanner,
}

impl PathCache {
    pub fn for_all_pairs(
        context: &ScenarioContext,
        simulation: &Simulation,
        layout: &Layout,
    ) -> Self {
        let pairs = context.graph().nodes().pow(2).min(CACHED_PAIRS);
        let recent = vec![None; pairs.next_power_of_two()];
        Self { recent, ..Self::for_one_pair(context, simulation, layout) }
    }

    pub fn for_one_pair(
        context: &ScenarioContext,
        simulation: &Simulation,
        layout: &Layout,
    ) -> Self {
        let scanner = SpectrumScanner::new(simulation, layout.choices_on_path());
        Self { all: context.candidates(layout.order), recent: vec![None], scanner }
    }

    fn of(&mut self, view: &View<'_>) -> Arc<PairPaths> {
        let (graph, request) = (view.network().graph(), view.request());
        let pair = request.source * graph.nodes() + request.target;
        let at = pair & (self.recent.len() - 1);
        match &mut self.recent[at] {
            Some((known, paths)) if *known == pair => paths.clone(),
            place => {
                let paths = self.all.paths(graph, request.source, request.target);
                place.insert((pair, Arc::new(PairPaths::new(view, paths)))).1.clone()
            }
        }
    }
}

/// The waiting request, its candidate paths, and the free spectrum on each.
#[derive(Clone, Default)]
pub struct Candidates {
    /// `None` at the end of a trace.
    pub request: Option<Request>,
    paths: Option<Arc<PairPaths>>,
    /// One for each path. Any further ones are spare buffers.
    path_spectra: Vec<PathSpectrum>,
}

impl Candidates {
    pub fn update(&mut self, simulation: &Simulation, path_cache: &mut PathCache) {
        let view = simulation.view();
        self.request = view.map(|view| *view.request());
        self.paths = view.map(|view| {
            let paths = path_cache.of(&view);
            self.path_spectra
                .resize_with(paths.edges.len().max(self.path_spectra.len()), PathSpectrum::default);
            path_cache.scanner.scan(&view, &paths, &mut self.path_spectra);
            paths
        });
    }

    pub fn iter(&self) -> impl Iterator<Item = (&[usize], &PathSpectrum)> {
        let paths = self.paths.as_ref().map_or(&[][..], |paths| &paths.edges);
        paths.iter().map(Vec::as_slice).zip(&self.path_spectra)
    }

    pub fn first_fit(&self) -> Option<(&[usize], usize)> {
        self.iter()
            .find_map(|(path, spectrum)| Some((path, spectrum.ranges().first()?.starts().start)))
    }
}
