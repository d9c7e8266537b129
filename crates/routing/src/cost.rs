use crate::Length;

/// What a path costs: a total order in which less is better, an identity and a combining operation.
///
/// Appending an edge must not make a path better (the paper's Assumption 3), and must not turn a
/// path that is no worse than another into a worse one (Assumption 12).
pub trait Cost: Ord + Clone {
    /// The cost of a path with no edges.
    fn identity() -> Self;

    /// The cost of a path that costs `self`, followed by an edge that costs `edge`.
    fn combine(&self, edge: &Self) -> Self;

    /// Whether a path of this cost dominates a path of cost `other` on the same slots. The paper
    /// calls the second path expendable (Definition 9).
    ///
    /// The result must imply `self <= other`. A cost with several parts that all matter is
    /// stricter.
    fn no_worse_than(&self, other: &Self) -> bool {
        self <= other
    }
}

/// A count, such as hops.
impl Cost for u64 {
    fn identity() -> Self {
        0
    }

    fn combine(&self, edge: &Self) -> Self {
        self.saturating_add(*edge)
    }
}

impl Cost for Length {
    fn identity() -> Self {
        Self::ZERO
    }

    fn combine(&self, edge: &Self) -> Self {
        *self + *edge
    }
}

/// Two costs that both matter, such as hops and a length that decides the modulation.
///
/// Paths are ordered by the first cost. A path is dropped only if another is no worse in both costs.
impl<A: Cost, B: Cost> Cost for (A, B) {
    fn identity() -> Self {
        (A::identity(), B::identity())
    }

    fn combine(&self, edge: &Self) -> Self {
        (self.0.combine(&edge.0), self.1.combine(&edge.1))
    }

    fn no_worse_than(&self, other: &Self) -> bool {
        self.0.no_worse_than(&other.0) && self.1.no_worse_than(&other.1)
    }
}
