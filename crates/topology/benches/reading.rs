//! Shows that reading is linear: ten times the links should take about ten times as long.

use std::hint::black_box;
use std::time::Instant;

use eonsim_input::Source;
use eonsim_topology::{ReadOptions, Topology};

/// The best of five runs, in milliseconds.
fn time(work: impl Fn() -> Topology) -> f64 {
    let once = |_| {
        let start = Instant::now();
        black_box(work());
        start.elapsed().as_secs_f64() * 1e3
    };
    (0..5).map(once).fold(f64::INFINITY, f64::min)
}

fn to_digraph(network: &Topology) -> String {
    let arcs = network.links().iter().map(|link| {
        let (from, to, km) = (link.from(), link.to(), link.km().unwrap());
        format!("{from} -> {to} -> {from} [weight={km}];\n")
    });
    format!("digraph {{\n{}}}", arcs.collect::<String>())
}

fn main() {
    // A Gabriel graph has about two links for each node.
    let [small, large] = [5_000, 50_000].map(|nodes| {
        let generate = || Topology::gabriel(nodes, 1).unwrap();
        let read = |text: String| {
            let source = Source::new("bench", text);
            time(|| Topology::from_source(&source, &ReadOptions::default()).unwrap())
        };
        let network = generate();
        [time(generate), read(network.to_toml()), read(to_digraph(&network))]
    });
    println!("          10,000 links  100,000 links  ratio");
    for ((name, small), large) in ["Gabriel", "TOML", "DOT"].iter().zip(small).zip(large) {
        println!("{name:<8} {small:>10.1} ms {large:>11.1} ms {:>6.1}", large / small);
    }
}
