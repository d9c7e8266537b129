use eonsim_topology::Topology;

use crate::{assert_round_trip, outline};

#[test]
fn links_are_those_of_the_definition() {
    for (seed, count) in (2..60).flat_map(|count| [count; 4]).chain([400]).enumerate() {
        let network = Topology::gabriel(count, seed as u64).unwrap();
        let points: Vec<_> =
            network.nodes().iter().map(|node| node.position().unwrap().xy()).collect();
        let mut expected = Vec::new();
        for (a, b) in (0..count).flat_map(|a| (a + 1..count).map(move |b| (a, b))) {
            let ((ax, ay), (bx, by)) = (points[a], points[b]);
            let length = (ax - bx).hypot(ay - by);
            let inside = |&(x, y): &(f64, f64)| {
                (x - ax.midpoint(bx)).hypot(y - ay.midpoint(by)) < length / 2.0
            };
            if !points.iter().enumerate().any(|(c, point)| c != a && c != b && inside(point)) {
                expected.push((a, b, Some(length.round().max(1.0))));
            }
        }
        let links: Vec<_> =
            network.links().iter().map(|link| (link.from(), link.to(), link.km())).collect();
        assert_eq!(links, expected, "{count} nodes, seed {seed}");
        assert_round_trip(&network);
    }
}

#[test]
fn the_largest_graph_matches_the_theory() {
    // In the infinite plane the mean degree is 4, and the mean length is 1 / sqrt(density).
    let network = Topology::gabriel(100_000, 1).unwrap();
    let links = network.links().len() as f64;
    assert!((links / 200_000.0 - 1.0).abs() < 0.01, "{links}");
    assert!((network.total_km() / links - 100.0).abs() < 1.0);
    assert_eq!(network.components(), 1);
}

#[test]
fn a_seed_keeps_its_graph() {
    assert_eq!(outline(&Topology::gabriel(4, 1).unwrap()), "v1-v3:129 v1-v4:57 v2-v3:35");
}

#[test]
fn sizes_out_of_range_are_refused() {
    for count in [0, 1, 100_001] {
        assert!(Topology::gabriel(count, 1).unwrap_err().cause().contains("from 2 to 100000"));
    }
}
