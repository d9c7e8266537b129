//! Spectrum assignment in multi-core fibre with core switching: a lightpath keeps its slots along
//! its path, but may use another core on each edge.

use crate::{
    Query, SlotSet, Spectrum,
    simd::{self, MaskSearch, SlotMask},
};

/// Finds the starts at which at least one core has `width` contiguous slots free.
struct CoreSwitchingSearch<'a> {
    cores: &'a [Spectrum],
    width: usize,
    output: StartsOutput<'a>,
}

/// Which starts a [`CoreSwitchingSearch`] finds, and where it writes them.
enum StartsOutput<'a> {
    /// The starts that all edges of a path have in common.
    OnPath { path: &'a [usize], starts: &'a mut SlotSet },
    /// The starts of each edge by itself, as the free slots of a spectrum.
    OnEachEdge(&'a mut Spectrum),
}

impl Query<'_> {
    /// Sets `starts` to the slots from which each edge of `path` has `width` slots free in at least
    /// one of `cores`. These are the starts of a lightpath that may switch cores at each node.
    ///
    /// Each of `cores` must have the same slots, edges and fibres as the query's spectrum.
    pub fn starts_across(
        &self,
        cores: &[Spectrum],
        path: &[usize],
        width: usize,
        starts: &mut SlotSet,
    ) {
        simd::dispatch(
            &mut CoreSwitchingSearch {
                cores,
                width,
                output: StartsOutput::OnPath { path, starts },
            },
            self,
        );
    }

    /// On each edge of `windows`, makes a slot free exactly if at least one of `cores` has `width`
    /// slots free from that slot up. Reserved slots stay reserved. A search of `windows` for one
    /// slot then routes with core switching: see [`in_windows_of`](Self::in_windows_of).
    ///
    /// `windows` and each of `cores` must have the same slots, edges and fibres as the query's
    /// spectrum.
    pub fn windows_across(&self, cores: &[Spectrum], width: usize, windows: &mut Spectrum) {
        simd::dispatch(
            &mut CoreSwitchingSearch { cores, width, output: StartsOutput::OnEachEdge(windows) },
            self,
        );
    }
}

impl MaskSearch for CoreSwitchingSearch<'_> {
    #[inline(always)]
    fn search_with_masks<M: SlotMask>(&mut self, query: &Query<'_>) {
        match &mut self.output {
            StartsOutput::OnPath { path, starts } => {
                let mut common = M::all();
                for &edge in *path {
                    common = common.and(starts_in_any_core(
                        self.cores,
                        query.spectrum.fibre(edge),
                        self.width,
                    ));
                }
                starts.clear();
                common.add_to(starts);
            }
            StartsOutput::OnEachEdge(windows) => {
                let mut previous_fibre = None;
                for edge in 0..query.spectrum.edges() {
                    let fibre = query.spectrum.fibre(edge);
                    if previous_fibre.replace(fibre) != Some(fibre) {
                        let starts: M = starts_in_any_core(self.cores, fibre, self.width);
                        windows.set_free(edge, &SlotSet::from_words(starts.words()));
                    }
                }
            }
        }
    }
}

#[inline(always)]
fn starts_in_any_core<M: SlotMask>(cores: &[Spectrum], fibre: usize, width: usize) -> M {
    let mut starts = M::none();
    for core in cores {
        starts = starts.or(M::at(core.free_words(), fibre).starts(width));
    }
    starts
}
