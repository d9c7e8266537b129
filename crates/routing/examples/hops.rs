//! The fewest hops within a reach. Length decides what is usable, so it must be part of the cost.

use eonsim_routing::{Graph, Length, SlotSet, Spectrum, efficient_paths};

fn main() {
    let km = Length::from_km;
    // Node 2 is one long hop away or two short ones, and node 3 lies beyond it.
    let graph =
        Graph::new(4, [(0, 2, km(900.0)), (0, 1, km(200.0)), (1, 2, km(200.0)), (2, 3, km(300.0))]);
    let mut spectrum = Spectrum::new(4);
    for _ in 0..graph.edges() {
        spectrum.add_edge(&SlotSet::full(4));
    }
    let reach = km(1000.0);

    // By hops alone, the long hop hides the short ones, and the only path left is out of reach.
    let tree = efficient_paths(&graph, &spectrum, 0, |_| 1_u64);
    let paths: Vec<_> = tree.labels(3).iter().map(|label| tree.path(label)).collect();
    assert_eq!(paths, [[0, 3]]);
    assert!(graph.path_length(&paths[0]) > reach);

    // A pair drops a path only for one that is no worse in both parts.
    let tree = efficient_paths(&graph, &spectrum, 0, |edge| (1_u64, graph.length(edge)));
    let best =
        tree.labels(3).iter().find(|label| label.cost().1 <= reach).expect("one is in reach");
    let (hops, length) = *best.cost();
    println!("edges {:?}, {hops} hops, {} km", tree.path(best), length.km());
    assert_eq!((tree.path(best), hops, length), (vec![1, 2, 3], 3, km(700.0)));
}

#[test]
fn runs() {
    main();
}
