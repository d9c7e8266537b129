//! The least price from each node to a target.

use crate::{Graph, dijkstra::UNREACHED};

/// Dijkstra's algorithm with a ring of buckets (Dial's algorithm), for edge prices from
/// `BASE_PRICE` to below `BUCKETS - 1` times that. Nodes less than `BASE_PRICE` apart cannot
/// improve each other, so one bucket needs no order.
#[derive(Clone, Debug, Default)]
pub(super) struct DialSearch {
    /// The latest entry of each bucket of a ring, or zero.
    latest: Vec<u32>,
    /// A node, and the previous entry of its bucket. Entry 0 stands for the end of a list.
    entries: Vec<(u32, u32)>,
    is_permanent: Vec<bool>,
}

/// The price of an empty link. Whole numbers keep the search's ties exact.
pub(super) const BASE_PRICE: u32 = 32;
/// The most that congestion adds to a link's price, in multiples of `BASE_PRICE`.
pub(super) const MAX_SURCHARGE: u32 = 500;
const BUCKETS: usize = (MAX_SURCHARGE as usize + 3).next_power_of_two();

impl DialSearch {
    /// Sets `least` to the least price from each node to `target`.
    pub fn fill(&mut self, graph: &Graph, prices: &[u32], target: usize, least: &mut Vec<u64>) {
        least.clear();
        least.resize(graph.nodes(), UNREACHED);
        self.is_permanent.clear();
        self.is_permanent.resize(graph.nodes(), false);
        self.latest.resize(BUCKETS, 0);
        self.entries.resize(graph.edges() + 3, (0, 0));
        let (latest, entries) = (&mut self.latest[..BUCKETS], &mut self.entries[..]);
        let least = &mut least[..];
        (least[target], entries[1], latest[0]) = (0, (target as u32, 0), 1);
        let (mut bucket, mut taken, mut count) = (0, 1, 2);
        while taken < count {
            let mut entry = std::mem::take(&mut latest[bucket % BUCKETS]);
            while entry != 0 {
                let node;
                (node, entry) = entries[entry as usize];
                taken += 1;
                if std::mem::replace(&mut self.is_permanent[node as usize], true) {
                    continue;
                }
                let so_far = least[node as usize];
                // To avoid a branch, every hop writes an entry, and only a better one is linked.
                for hop in graph.incoming.of(node as usize) {
                    let price = so_far + u64::from(prices[hop.edge as usize]);
                    let known = &mut least[hop.node as usize];
                    let is_better = price < *known;
                    *known = price.min(*known);
                    let list = &mut latest[(price / u64::from(BASE_PRICE)) as usize % BUCKETS];
                    entries[count as usize] = (hop.node, *list);
                    *list = std::hint::select_unpredictable(is_better, count, *list);
                    count += u32::from(is_better);
                }
            }
            bucket += 1;
        }
    }
}
