//! Shows that reading is linear: ten times the links should take about ten times as long.

#[path = "../tests/networks/writers.rs"]
mod writers;

use std::hint::black_box;
use std::time::Instant;

use eonsim_input::Source;
use eonsim_topology::{ReadOptions, Topology};

/// The best of nine runs, in milliseconds.
fn time(work: impl Fn() -> Topology) -> f64 {
    let once = |_| {
        let start = Instant::now();
        black_box(work());
        start.elapsed().as_secs_f64() * 1e3
    };
    (0..9).map(once).fold(f64::INFINITY, f64::min)
}

fn main() {
    let [small, large] = [10_000, 100_000].map(|count| {
        let nodes = count / 2;
        // A ring, and a chord from each node.
        let link = |index: usize| (index % nodes, (index + 1 + index / nodes) % nodes, 80.5);
        let links: Vec<_> = (0..count).map(link).collect();
        let read = writers::every_format(nodes, &links).map(|(name, text)| {
            let source = Source::new("bench", text);
            (name, time(|| Topology::from_source(&source, &ReadOptions::default()).unwrap()))
        });
        // A Gabriel graph has about two links for each node.
        [&read[..], &[("Gabriel graph", time(|| Topology::gabriel(nodes, 1).unwrap()))]].concat()
    });
    println!("               10,000 links  100,000 links  ratio");
    for ((name, small), (_, large)) in small.into_iter().zip(large) {
        println!("{name:<13} {small:>10.1} ms {large:>11.1} ms {:>6.1}", large / small);
    }
}
