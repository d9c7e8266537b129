//! The paper's Algorithms 1 and 2, in its own words.

use crate::{Cost, Graph, Interval, Spectrum};
use priority_queue::PriorityQueue;
use std::cmp::Reverse;

/// A summary of a path: its cost, and an interval of slots that is free on all its edges.
#[derive(Clone, Debug)]
pub struct Label<C> {
    cost: C,
    slots: Interval,
    node: usize,
    /// `None` for the initial label at the source.
    derived_from: Option<Predecessor>,
}

/// How a label was derived: by appending an edge to a permanent label of the edge's source node.
#[derive(Clone, Copy, Debug)]
struct Predecessor {
    edge: usize,
    /// The index among the permanent labels of that node.
    index: usize,
}

impl<C: Cost> Label<C> {
    /// The cost of the path.
    pub fn cost(&self) -> &C {
        &self.cost
    }

    /// The interval of slots that is free on the path: the paper's resource interval.
    pub fn slots(&self) -> Interval {
        self.slots
    }

    /// The paper's ⪯ (eq. 11).
    fn better_or_equal(&self, other: &Self) -> bool {
        self.cost.no_worse_than(&other.cost) && self.slots.includes(other.slots)
    }
}

/// The efficient-path tree: a minimal and complete set of efficient labels for every node.
#[derive(Debug)]
pub struct PathTree<'a, C> {
    graph: &'a Graph,
    permanent: Vec<Vec<Label<C>>>,
}

impl<C: Cost> PathTree<'_, C> {
    /// The efficient labels of `node`, in label order (eq. 16).
    pub fn labels(&self, node: usize) -> &[Label<C>] {
        &self.permanent[node]
    }

    /// The edges of the path that `label`, a label of this tree, stands for.
    pub fn path(&self, label: &Label<C>) -> Vec<usize> {
        let predecessors =
            std::iter::successors(label.derived_from, |&Predecessor { edge, index }| {
                self.permanent[self.graph.source(edge)][index].derived_from
            });
        let mut path: Vec<_> = predecessors.map(|predecessor| predecessor.edge).collect();
        path.reverse();
        path
    }
}

/// The corrected label order (eq. 17): the lower cost, then the greater interval. A serial number
/// makes ties stable.
type QueuePriority<C> = (Reverse<C>, Interval, Reverse<usize>);

/// The tentative labels, by node and in a queue.
struct TentativeLabels<C: Cost> {
    by_node: Vec<Vec<(usize, Label<C>)>>,
    /// Keyed by node and serial number.
    queue: PriorityQueue<(usize, usize), QueuePriority<C>>,
    serial: usize,
}

impl<C: Cost> TentativeLabels<C> {
    fn push(&mut self, label: Label<C>) {
        self.serial += 1;
        self.queue.push(
            (label.node, self.serial),
            (Reverse(label.cost.clone()), label.slots, Reverse(self.serial)),
        );
        self.by_node[label.node].push((self.serial, label));
    }

    fn pop(&mut self) -> Option<Label<C>> {
        let ((node, serial), _) = self.queue.pop()?;
        let index = self.by_node[node].iter().position(|(known, _)| *known == serial)?;
        Some(self.by_node[node].swap_remove(index).1)
    }

    fn discard_worse_than(&mut self, label: &Label<C>) {
        for (serial, _) in
            self.by_node[label.node].extract_if(.., |(_, known)| label.better_or_equal(known))
        {
            self.queue.remove(&(label.node, serial));
        }
    }
}

/// Generic Dijkstra (Algorithm 1): the efficient labels of every node, as seen from `source`.
///
/// `edge_cost` gives the cost of an edge. With a totally ordered cost and U slots, a node has at
/// most S = U(U+1)/2 labels, which bounds memory by O(S·nodes) and time by O(U·S²·edges).
///
/// ```
/// use eonsim_routing::{Graph, Interval, Length, SlotSet, Spectrum, efficient_paths};
///
/// // The paper's Fig. 3: the direct edge is as short as the detour, but has one slot less.
/// let (s, u, t) = (0, 1, 2);
/// let km = Length::from_km;
/// let graph = Graph::new(3, [(s, t, km(1.0)), (s, u, km(1.0)), (u, t, km(0.0))]);
/// let mut spectrum = Spectrum::new(2);
/// for free in [1, 2, 2] {
///     spectrum.add_edge(&SlotSet::full(free));
/// }
///
/// let tree = efficient_paths(&graph, &spectrum, s, |edge| graph.length(edge));
/// let [only] = tree.labels(t) else { panic!("t has one label") };
/// assert_eq!((*only.cost(), only.slots()), (km(1.0), Interval::new(0, 2)));
/// assert_eq!(tree.path(only), [1, 2]);
/// ```
pub fn efficient_paths<'a, C: Cost>(
    graph: &'a Graph,
    spectrum: &Spectrum,
    source: usize,
    edge_cost: impl Fn(usize) -> C,
) -> PathTree<'a, C> {
    let mut permanent = vec![Vec::new(); graph.nodes()];
    let mut tentative = TentativeLabels {
        by_node: vec![Vec::new(); graph.nodes()],
        queue: PriorityQueue::new(),
        serial: 0,
    };
    tentative.push(Label {
        cost: C::identity(),
        slots: Interval::new(0, spectrum.slots()),
        node: source,
        derived_from: None,
    });

    while let Some(label) = tentative.pop() {
        let index = permanent[label.node].len();
        permanent[label.node].push(label.clone());
        for edge in graph.edges_from(label.node) {
            let (cost, node) = (label.cost.combine(&edge_cost(edge)), graph.target(edge));
            for slots in spectrum.free(edge).intervals_within(label.slots) {
                let candidate = Label {
                    cost: cost.clone(),
                    slots,
                    node,
                    derived_from: Some(Predecessor { edge, index }),
                };
                relax(candidate, &permanent[node], &mut tentative);
            }
        }
    }
    PathTree { graph, permanent }
}

/// The body of Algorithm 2's loop: a candidate becomes tentative unless it is expendable.
fn relax<C: Cost>(candidate: Label<C>, permanent: &[Label<C>], tentative: &mut TentativeLabels<C>) {
    let mut known =
        permanent.iter().chain(tentative.by_node[candidate.node].iter().map(|(_, label)| label));
    if !known.any(|label| label.better_or_equal(&candidate)) {
        tentative.discard_worse_than(&candidate);
        tentative.push(candidate);
    }
}
