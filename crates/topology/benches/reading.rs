//! Shows that reading is linear: ten times the links should take about ten times as long.

#[path = "../tests/networks/writers.rs"]
mod writers;

use std::hint::black_box;
use std::time::Instant;

use eonsim_input::Source;
use eonsim_topology::{ReadOptions, Topology};

const ROUNDS: usize = 9;

/// Times `work(0)` for the small size and `work(1)` for the large. They take turns, and the small
/// one runs ten times a turn, so that a busy machine slows both alike.
fn compare(name: &str, work: impl Fn(usize) -> Topology) {
    let time = |size: usize, repeats: u32| {
        let start = Instant::now();
        (0..repeats).for_each(|_| drop(black_box(work(size))));
        (start.elapsed() / repeats).as_secs_f64() * 1e3
    };
    let mut rounds = [(); ROUNDS].map(|()| (time(0, 10), time(1, 1)));
    rounds.sort_by(|a, b| (a.1 / a.0).total_cmp(&(b.1 / b.0)));
    let (small, large) = rounds[ROUNDS / 2];
    println!("{name:<13} {small:>10.1} ms {large:>11.1} ms {:>6.1}", large / small);
}

fn main() {
    let [small, large] = [10_000, 100_000].map(|count| {
        let nodes = count / 2;
        // A ring, and a chord from each node.
        let link = |index: usize| (index % nodes, (index + 1 + index / nodes) % nodes, 80.5);
        writers::every_format(nodes, &(0..count).map(link).collect::<Vec<_>>())
    });
    println!("               10,000 links  100,000 links  ratio");
    for ((name, small), (_, large)) in small.into_iter().zip(large) {
        let sources = [small, large].map(|text| Source::new("bench", text));
        compare(name, |size| {
            Topology::from_source(&sources[size], &ReadOptions::default()).unwrap()
        });
    }
    // A Gabriel graph has about two links for each node.
    compare("Gabriel graph", |size| Topology::gabriel([5_000, 50_000][size], 1).unwrap());
}
