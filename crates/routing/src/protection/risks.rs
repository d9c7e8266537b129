use crate::Query;

/// What the two paths of a pair must not share: links, shared-risk link groups (SRLGs), and
/// perhaps the nodes between the ends.
#[derive(Clone, Debug)]
pub struct Risks {
    group_of_edge: Vec<usize>,
    edges_of_group: Vec<Vec<usize>>,
    includes_nodes: bool,
}

impl Risks {
    /// `group_of_edge` numbers each edge's link from 0. Links that fail together have one number.
    pub fn new(group_of_edge: &[usize]) -> Self {
        let groups = group_of_edge.iter().max().map_or(0, |last| last + 1);
        let mut edges_of_group = vec![Vec::new(); groups];
        group_of_edge
            .iter()
            .enumerate()
            .for_each(|(edge, &group)| edges_of_group[group].push(edge));
        Self { group_of_edge: group_of_edge.to_vec(), edges_of_group, includes_nodes: false }
    }

    /// Makes each node a risk too, except for a demand's own ends, so that paths are node-disjoint.
    #[must_use]
    pub fn with_nodes(self) -> Self {
        Self { includes_nodes: true, ..self }
    }

    /// The numbers of the risks that `path` is exposed to: its groups of links, and then any nodes.
    #[inline]
    pub fn of<'a>(
        &'a self,
        query: &Query<'a>,
        path: &'a [usize],
    ) -> impl Iterator<Item = usize> + use<'a> {
        let (graph, groups) = (query.graph, self.edges_of_group.len());
        let inner = if self.includes_nodes { &path[..path.len().saturating_sub(1)] } else { &[] };
        let nodes = inner.iter().map(move |&edge| groups + graph.target(edge));
        path.iter().map(|&edge| self.group_of_edge[edge]).chain(nodes)
    }

    /// Whether two paths of the demand share no risk.
    pub fn are_apart(&self, query: &Query<'_>, [one, other]: [&[usize]; 2]) -> bool {
        self.of(query, one).all(|ours| self.of(query, other).all(|theirs| ours != theirs))
    }

    /// Visits the edges that a path must leave out to avoid `risk`.
    #[inline]
    pub fn each_edge(&self, query: &Query<'_>, risk: usize, mut visit: impl FnMut(usize)) {
        match self.edges_of_group.get(risk) {
            Some(edges) => edges.iter().copied().for_each(visit),
            None => {
                let entering = query.graph.incoming.of(risk - self.edges_of_group.len());
                entering.iter().for_each(|hop| visit(hop.edge as usize));
            }
        }
    }
}
