use super::risks::Risks;
use crate::{
    Length, Obstacle, Query, Spectrum,
    dijkstra::{Dijkstra, UNREACHED},
};

/// Takes links out of a network, so that any [`Search`](crate::Search) can find a backup path.
///
/// This is the usual heuristic. It blocks in a *trap*, where the best path is in no disjoint pair.
#[derive(Clone, Debug)]
pub struct EdgeExclusion {
    pub(super) risks: Risks,
    spectrum: Spectrum,
    dijkstra: Dijkstra,
}

impl EdgeExclusion {
    /// `link_of_edge` numbers each edge's link from 0.
    pub fn new(link_of_edge: &[usize]) -> Self {
        Self::avoiding(Risks::new(link_of_edge))
    }

    /// As [`new`](Self::new), for a backup path that must share none of `risks` with the working
    /// path.
    pub fn avoiding(risks: Risks) -> Self {
        Self { risks, spectrum: Spectrum::new(1), dijkstra: Dijkstra::default() }
    }

    /// The same demand, with no slot free in either direction on the links of `edges`.
    pub fn without<'a>(&'a mut self, query: &Query<'a>, edges: &[usize]) -> Query<'a> {
        self.spectrum.clone_from(query.spectrum);
        for risk in self.risks.of(query, edges) {
            self.risks.each_edge(query, risk, |edge| self.spectrum.close(edge));
        }
        Query { spectrum: &self.spectrum, ..*query }
    }

    pub(super) fn without_risks<'a>(&'a mut self, query: &Query<'a>, risks: &[usize]) -> Query<'a> {
        self.spectrum.clone_from(query.spectrum);
        for &risk in risks {
            self.risks.each_edge(query, risk, |edge| self.spectrum.close(edge));
        }
        Query { spectrum: &self.spectrum, ..*query }
    }

    /// What blocks a demand that no path can carry without the links of `edges`.
    pub fn obstacle(&mut self, query: &Query<'_>, edges: &[usize]) -> Obstacle {
        let mut barred = Vec::new();
        for risk in self.risks.of(query, edges) {
            self.risks.each_edge(query, risk, |edge| barred.push(edge as u32));
        }
        self.dijkstra.run(&query.graph.outgoing, query.source, Some(query.target), |_, hop| {
            (!barred.contains(&hop.edge)).then_some(hop.length)
        });
        match self.dijkstra.distance[query.target] {
            UNREACHED => Obstacle::Unreachable,
            shortest if query.widths.at(Length(shortest)).is_none() => Obstacle::Reach,
            _ => Obstacle::on_all_paths(&self.without(query, edges)),
        }
    }
}
