//! The widths that a request needs on a path, where they depend on the sub-band.

use super::problem::Problem;
use crate::model::qot::sub_bands;
use eonsim_routing::{Graph, Interval, SlotSet};

/// The first slots of a lane from which a request needs the same number of slots on a path.
#[derive(Clone, Copy)]
pub(crate) struct WidthRange {
    pub width: usize,
    pub starts: Interval,
}

impl WidthRange {
    /// Removes the starts outside the range.
    pub fn keep(self, starts: &mut SlotSet) {
        if self.starts.start() > 0 {
            starts.remove(Interval::new(0, self.starts.start()));
        }
        if let Some(last) = starts.last().filter(|&last| last >= self.starts.end()) {
            starts.remove(Interval::new(self.starts.end(), last + 1));
        }
    }
}

impl<'a> Problem<'a> {
    /// The first slots of each sub-band of a lane, with the graph that decides the formats there.
    /// Without sub-bands, that is the whole lane.
    #[inline]
    pub fn sub_bands(&self, lane: usize) -> impl Iterator<Item = (Interval, &'a Graph)> + use<'a> {
        let (model, slots) = (self.model, self.model.network.lanes()[lane].slots);
        let physical = model.physical.as_ref().filter(|it| it.has_sub_bands());
        let count = physical.map_or(1, |it| it.line_system.sub_bands());
        (0..count).filter_map(move |sub_band| {
            let starts =
                Some(sub_bands::starts(slots, count, sub_band)).filter(|it| !it.is_empty())?;
            let graph = physical.map(|it| it.sub_band_graph(lane, sub_band));
            let graph = graph.or_else(|| model.noise_graph(lane)).unwrap_or(model.network.graph());
            Some((Interval::new(starts.start, starts.end), graph))
        })
    }

    /// The ranges of a lane in which `path` is in reach, from the lowest up. Neighbouring sub-bands
    /// with the same width are one range.
    pub fn widths_on(&self, lane: usize, path: &[usize]) -> impl Iterator<Item = WidthRange> {
        let widths = &self.format_table(lane).widths;
        let range = |(starts, graph): (Interval, &Graph)| {
            Some(WidthRange { width: widths.at(graph.path_length(path))?, starts })
        };
        let mut ranges = self.sub_bands(lane).filter_map(range).peekable();
        std::iter::from_fn(move || {
            let WidthRange { width, mut starts } = ranges.next()?;
            while let Some(next) =
                ranges.next_if(|it| it.width == width && it.starts.start() == starts.end())
            {
                starts = Interval::new(starts.start(), next.starts.end());
            }
            Some(WidthRange { width, starts })
        })
    }
}
