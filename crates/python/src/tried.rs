//! Where a policy has looked for room for the waiting request, which decides the cause of a block.

use crate::scenario::{PathOrder, Shared};
use eonsim_sim::{Placement, View};

#[derive(Clone, Default)]
pub struct Tried {
    /// The paths whose starts it asked for.
    pub checked: Vec<Vec<usize>>,
    /// The paths whose width it asked for. They count if it checked none, as when it reads `free`.
    pub measured: Vec<Vec<usize>>,
    /// The lists of candidates that it took, which count if no single path does.
    pub listed: Vec<PathOrder>,
    /// Whether it searched all paths, or was offered a place by a built-in policy.
    pub everywhere: bool,
}

impl Tried {
    pub fn clear(&mut self) {
        self.checked.clear();
        self.measured.clear();
        self.listed.clear();
        self.everywhere = false;
    }

    /// A placement that blocks the request.
    pub fn block(&self, shared: &Shared, view: &View<'_>) -> Placement {
        let (mut placement, request) = (Placement::default(), view.request());
        let candidates =
            |&order| shared.candidates(order).paths(shared.graph(), request.source, request.target);
        if !self.everywhere {
            match [&self.checked, &self.measured].into_iter().find(|paths| !paths.is_empty()) {
                Some(paths) => view.block_after_trying(paths, &mut placement),
                None => {
                    let paths: Vec<_> = self.listed.iter().flat_map(candidates).collect();
                    view.block_after_trying(&paths, &mut placement);
                }
            }
        }
        placement
    }
}
