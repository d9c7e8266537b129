use crate::Query;

/// What the two paths of a pair must not share: links, shared-risk link groups (SRLGs), and
/// perhaps the nodes between the ends.
#[derive(Clone, Debug)]
pub struct Risks {
    groups_of_edge: Vec<Vec<usize>>,
    groups: Vec<Group>,
    includes_nodes: bool,
}

/// The edges and nodes that fail together.
#[derive(Clone, Debug, Default)]
struct Group {
    edges: Vec<usize>,
    nodes: Vec<usize>,
}

impl Risks {
    /// `group_of_edge` numbers each edge's link from 0. Links that fail together have one number.
    pub fn new(group_of_edge: &[usize]) -> Self {
        Self::of_groups(group_of_edge, [])
    }

    /// Links, and `groups` of links that may overlap. `link_of_edge` numbers each edge's link from 0.
    ///
    /// Each group is given as its links and its nodes, and the links must include those of the
    /// nodes. A demand disregards a group that has one of its end nodes, since no path avoids it.
    ///
    /// # Panics
    /// If a group has a link beyond the last.
    pub fn of_groups<'a>(
        link_of_edge: &[usize],
        groups: impl IntoIterator<Item = (&'a [usize], &'a [usize])>,
    ) -> Self {
        let mut groups_of_link = vec![Vec::new(); link_of_edge.iter().max().map_or(0, |it| it + 1)];
        let mut all = Vec::new();
        for (links, nodes) in groups {
            links.iter().for_each(|&link| groups_of_link[link].push(all.len()));
            all.push(Group { edges: Vec::new(), nodes: nodes.to_vec() });
        }
        // A link needs a group of its own, unless it is in one that no demand disregards.
        for groups in &mut groups_of_link {
            if groups.iter().all(|&group| !all[group].nodes.is_empty()) {
                groups.push(all.len());
                all.push(Group::default());
            }
        }
        let groups_of_edge: Vec<_> =
            link_of_edge.iter().map(|&link| groups_of_link[link].clone()).collect();
        for (edge, groups) in groups_of_edge.iter().enumerate() {
            groups.iter().for_each(|&group| all[group].edges.push(edge));
        }
        Self { groups_of_edge, groups: all, includes_nodes: false }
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
        let (graph, groups) = (query.graph, self.groups.len());
        let ends = [query.source, query.target];
        let inner = if self.includes_nodes { &path[..path.len().saturating_sub(1)] } else { &[] };
        let nodes = inner.iter().map(move |&edge| groups + graph.target(edge));
        let crossed = path.iter().flat_map(|&edge| &self.groups_of_edge[edge]).copied();
        crossed
            .filter(move |&group| !self.groups[group].nodes.iter().any(|node| ends.contains(node)))
            .chain(nodes)
    }

    /// Whether two paths of the demand share no risk.
    pub fn are_apart(&self, query: &Query<'_>, [one, other]: [&[usize]; 2]) -> bool {
        // Most risks are ruled out by their last bits, which spares a pass over the other path.
        let bit = |risk: usize| 1u128 << (risk % 128);
        let bits = self.of(query, other).fold(0, |bits, risk| bits | bit(risk));
        let is_shared = |risk| bits & bit(risk) != 0 && self.of(query, other).any(|it| it == risk);
        !self.of(query, one).any(is_shared)
    }

    /// Visits the edges that a path must leave out to avoid `risk`.
    #[inline]
    pub fn each_edge(&self, query: &Query<'_>, risk: usize, mut visit: impl FnMut(usize)) {
        match self.groups.get(risk) {
            Some(group) => group.edges.iter().copied().for_each(visit),
            None => {
                let entering = query.graph.incoming.of(risk - self.groups.len());
                entering.iter().for_each(|hop| visit(hop.edge as usize));
            }
        }
    }
}
