//! Records where a Python policy has looked for free slots, which decides the cause of blocking.

use crate::scenario::{PathOrder, ScenarioContext};
use eonsim_sim::{Placement, View};

/// The paths that a policy has examined for the waiting request.
#[derive(Clone, Default)]
pub struct TriedPaths {
    /// The paths whose starts it asked for.
    pub starts_asked: Vec<Vec<usize>>,
    /// The paths whose width it asked for. They count if it checked none, as when it reads `free`.
    pub widths_asked: Vec<Vec<usize>>,
    /// The lists of candidates that it took, which count if no single path does.
    pub listed: Vec<PathOrder>,
    /// Whether it searched all paths, or was offered a place by a built-in policy.
    pub everywhere: bool,
}

impl TriedPaths {
    pub fn clear(&mut self) {
        self.starts_asked.clear();
        self.widths_asked.clear();
        self.listed.clear();
        self.everywhere = false;
    }

    /// A placement that blocks the request.
    pub fn block(&self, context: &ScenarioContext, view: &View<'_>) -> Placement {
        let (mut placement, request) = (Placement::default(), view.request());
        let candidates = |&order| {
            context.candidates(order).paths(context.graph(), request.source, request.target)
        };
        if !self.everywhere {
            match [&self.starts_asked, &self.widths_asked]
                .into_iter()
                .find(|paths| !paths.is_empty())
            {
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
