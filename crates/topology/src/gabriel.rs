//! Random Gabriel graphs, a usual model of long-haul networks.

use delaunator::{EMPTY, Point, next_halfedge, prev_halfedge, triangulate};
use eonsim_input::{InputError, Source};
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::builder::{Builder, Edge, MAX_NODES};
use crate::{Fibre, Position, ReadOptions, Topology};

const KM2_PER_NODE: f64 = 10_000.0;

impl Topology {
    /// The Gabriel graph of `nodes` uniform points in a square of 10,000 km² per node: two nodes
    /// are linked if no other lies in the circle that has them as its diameter.
    ///
    /// Nodes are named `v1`, `v2` and so on. Lengths are rounded to whole km, and are at least 1.
    /// Takes O(n log n) time.
    ///
    /// # Errors
    /// `nodes` is below 2 or above 100,000.
    pub fn gabriel(nodes: usize, seed: u64) -> Result<Self, InputError> {
        let source = Source::new(format!("gabriel-{nodes}-seed-{seed}"), "");
        if !(2..=MAX_NODES).contains(&nodes) {
            return Err(source.error(format!("a Gabriel graph needs from 2 to {MAX_NODES} nodes")));
        }
        let side = (KM2_PER_NODE * nodes as f64).sqrt();
        let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
        // Only the generator's raw stream is promised to stay the same between versions.
        let mut coordinate = || side * ((random.next_u64() >> 11) as f64 / (1_u64 << 53) as f64);
        let points: Vec<_> =
            (0..nodes).map(|_| Point { x: coordinate(), y: coordinate() }).collect();

        let options = ReadOptions::default();
        let mut builder = Builder::new(&source, &options);
        for (index, &Point { x, y }) in points.iter().enumerate() {
            builder.node(&format!("v{}", index + 1), 0..0)?;
            builder.set_position(index, Position::Plane { x, y }, 0..0)?;
        }
        for (from, to) in gabriel_pairs(&points) {
            let km = dot(&points[from], &points[to], &points[to]).sqrt().round().max(1.0);
            let fibre = Fibre { km: Some(km), ..Fibre::UNSTATED };
            builder.edge(Edge::new([from, to], false, fibre, 0..0))?;
        }
        builder.finish()
    }
}

/// The dot product of the vectors from `apex` to `a` and to `b`.
fn dot(apex: &Point, a: &Point, b: &Point) -> f64 {
    (a.x - apex.x) * (b.x - apex.x) + (a.y - apex.y) * (b.y - apex.y)
}

/// The Gabriel edges are the Delaunay edges that face an acute angle in each of their triangles.
fn gabriel_pairs(points: &[Point]) -> Vec<(usize, usize)> {
    let mesh = triangulate(points);
    let ends = |side: usize| (mesh.triangles[side], mesh.triangles[next_halfedge(side)]);
    let acute = |side: usize| {
        let (from, to) = ends(side);
        dot(&points[mesh.triangles[prev_halfedge(side)]], &points[from], &points[to]) > 0.0
    };
    let mut pairs: Vec<_> = if mesh.triangles.is_empty() {
        // The points are on one line, and the hull lists them along it.
        mesh.hull.windows(2).map(|pair| (pair[0], pair[1])).collect()
    } else {
        let sides = mesh.halfedges.iter().copied().enumerate();
        let kept = sides
            .filter(|&(side, twin)| side < twin && acute(side) && (twin == EMPTY || acute(twin)));
        kept.map(|(side, _)| ends(side)).collect()
    };
    pairs.iter_mut().for_each(|pair| *pair = (pair.0.min(pair.1), pair.0.max(pair.1)));
    pairs.sort_unstable();
    pairs
}
