use super::{networkx, yen};
use crate::{Graph, Length, Metric};
use std::{
    borrow::Cow,
    fmt,
    panic::{RefUnwindSafe, UnwindSafe},
    sync::{
        OnceLock,
        atomic::{AtomicUsize, Ordering},
    },
};

/// Paths past this many bytes are worked out anew for each request, so memory stays bounded.
const CACHE_BYTES: usize = 2 << 30;

/// The candidate paths of one pair of nodes, each as its edges and its length.
pub(super) type Paths = [(Box<[usize]>, Length)];
/// The cached paths to one target, by source node.
type BySource = Box<[OnceLock<Box<Paths>>]>;

/// A function from a graph, a source and a target to the edges of each candidate path.
type GeneratePaths =
    dyn Fn(&Graph, usize, usize) -> Vec<Vec<usize>> + Send + Sync + UnwindSafe + RefUnwindSafe;

/// Wraps the function that computes candidate paths, so that [`CandidatePaths`] can derive `Debug`.
struct PathGenerator(Box<GeneratePaths>);

impl fmt::Debug for PathGenerator {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("PathGenerator")
    }
}

/// The k shortest loop-free paths between the nodes of one graph, each pair's found on first use.
///
/// Paths are ordered by the metric, then by the other of length and hops, then hop by hop from the
/// source: by the node entered, and between parallel edges by the edge. Threads can share one
/// `CandidatePaths`.
#[derive(Debug)]
pub struct CandidatePaths {
    generator: PathGenerator,
    by_target: Vec<OnceLock<BySource>>,
    bytes: AtomicUsize,
}

impl CandidatePaths {
    /// An empty cache for the first `k` paths by `metric` between any nodes of `graph`.
    pub fn new(graph: &Graph, metric: Metric, k: usize) -> Self {
        Self::found_by(graph, move |graph, from, to| yen::k_shortest(graph, metric, from, to, k))
    }

    /// The paths that `find` gives for a source and a target, in its order.
    pub fn found_by(
        graph: &Graph,
        find: impl Fn(&Graph, usize, usize) -> Vec<Vec<usize>>
        + Send
        + Sync
        + UnwindSafe
        + RefUnwindSafe
        + 'static,
    ) -> Self {
        let by_target = vec![OnceLock::new(); graph.nodes()];
        Self { generator: PathGenerator(Box::new(find)), by_target, bytes: AtomicUsize::new(0) }
    }

    /// As [`new`](Self::new), but paths that tie by `metric` are in the order that networkx's
    /// `shortest_simple_paths` gives from the pair's lower node. This takes longer on large graphs.
    pub fn in_networkx_order(graph: &Graph, metric: Metric, k: usize) -> Self {
        Self::found_by(graph, move |graph, from, to| {
            networkx::k_shortest(graph, metric, from, to, k)
        })
    }

    /// The edges of each path from `source` to `target`, in order. There may be fewer than k.
    pub fn paths(&self, graph: &Graph, source: usize, target: usize) -> Vec<Vec<usize>> {
        self.between(graph, source, target).iter().map(|(path, _)| path.to_vec()).collect()
    }

    /// Visits the paths of [`paths`](Self::paths) without copying them, while `visit` returns true.
    #[inline]
    pub fn each(
        &self,
        graph: &Graph,
        [source, target]: [usize; 2],
        mut visit: impl FnMut(&[usize]) -> bool,
    ) {
        self.between(graph, source, target).iter().all(|(path, _)| visit(path));
    }

    #[inline]
    pub(super) fn between(&self, graph: &Graph, source: usize, target: usize) -> Cow<'_, Paths> {
        match self.by_target[target].get().and_then(|by_source| by_source[source].get()) {
            Some(paths) => Cow::Borrowed(paths),
            None => self.find(graph, source, target),
        }
    }

    #[cold]
    fn find(&self, graph: &Graph, source: usize, target: usize) -> Cow<'_, Paths> {
        let find = || {
            let paths = self.generator.0(graph, source, target);
            paths
                .iter()
                .map(|path| (path[..].into(), graph.path_length(path)))
                .collect::<Box<Paths>>()
        };
        if self.bytes.load(Ordering::Relaxed) > CACHE_BYTES {
            return Cow::Owned(find().into());
        }
        let by_source = self.by_target[target].get_or_init(|| {
            self.bytes
                .fetch_add(graph.nodes() * size_of::<OnceLock<Box<Paths>>>(), Ordering::Relaxed);
            vec![OnceLock::new(); graph.nodes()].into()
        });
        Cow::Borrowed(by_source[source].get_or_init(|| {
            let paths = find();
            let bytes = paths.iter().map(|entry| size_of_val(entry) + size_of_val(&*entry.0)).sum();
            self.bytes.fetch_add(bytes, Ordering::Relaxed);
            paths
        }))
    }
}
