//! The shortest path that has room, with more slots needed the farther it goes.

use eonsim_routing::{
    GenericDijkstra, Graph, Interval, Length, Metric, Query, Search, SlotSet, Spectrum, Widths,
};

fn main() {
    let km = Length::from_km;
    // The direct link has three free slots, but no two of them are neighbours.
    let graph = Graph::new(3, [(0, 2, km(400.0)), (0, 1, km(300.0)), (1, 2, km(350.0))]);
    let mut spectrum = Spectrum::new(8);
    spectrum.add_edge(&SlotSet::from_iter([0, 2, 4].map(|slot| Interval::new(slot, slot + 1))));
    spectrum.add_edge(&SlotSet::from_iter([Interval::new(0, 6)]));
    spectrum.add_edge(&SlotSet::from_iter([Interval::new(3, 8)]));

    let widths = Widths::new([(km(500.0), 2), (km(1000.0), 3)]);
    let query = Query::new(&graph, &spectrum, 0, 2, &widths);
    let mut search = GenericDijkstra::new(Metric::Length);
    let start = search.search(&query).first().expect("the detour has room");
    let mut path = Vec::new();
    search.trace(&query, start, &mut path);

    println!("edges {path:?}, {} km, from slot {start}", graph.path_length(&path).km());
    assert_eq!((path, start), (vec![1, 2], 3));
}

#[test]
fn runs() {
    main();
}
