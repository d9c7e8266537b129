//! The searches on the same requests: `cargo bench -p eonsim-routing`.

use criterion::{Criterion, Throughput};
use eonsim_routing::*;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Rng;
use std::{collections::VecDeque, hint::black_box, sync::Arc};

const SIDE: usize = 9;
const SLOTS: usize = 320;
const REQUESTS: usize = 256;

type Request = (usize, usize, Widths);

/// A square grid of two-way links with random lengths and shared spectrum.
fn grid(rng: &mut Rng) -> (Graph, Spectrum) {
    let (mut edges, mut spectrum) = (Vec::new(), Spectrum::new(SLOTS));
    for node in 0..SIDE * SIDE {
        let right = (node % SIDE + 1 < SIDE).then_some(node + 1);
        let below = (node / SIDE + 1 < SIDE).then_some(node + SIDE);
        for next in right.into_iter().chain(below) {
            let length = Length::from_km(rng.random_range(50..200).into());
            edges.extend([(node, next, length), (next, node, length)]);
            let forward = spectrum.add_edge(&SlotSet::full(SLOTS));
            spectrum.add_edge_sharing(forward);
        }
    }
    (Graph::new(SIDE * SIDE, edges), spectrum)
}

fn request(rng: &mut Rng) -> Request {
    let nodes = SIDE * SIDE;
    let (source, slots) = (rng.random_range(0..nodes), rng.random_range(4..=16));
    let steps = (1..=3).map(|step| (Length::from_km(300.0 * f64::from(1 << step)), slots * step));
    (source, (source + rng.random_range(1..nodes)) % nodes, Widths::new(steps))
}

/// Fragments the spectrum by first fit, with each connection lasting for `lifetime` requests.
fn load(graph: &Graph, spectrum: &mut Spectrum, lifetime: usize, rng: &mut Rng) {
    let (mut search, mut live) = (GenericDijkstra::new(Metric::Length), VecDeque::new());
    for _ in 0..5 * lifetime {
        let ((source, target, widths), mut path) = (request(rng), Vec::new());
        let query = Query::new(graph, spectrum, source, target, &widths);
        let slots = search.search(&query).first().map(|start| {
            search.trace(&query, start, &mut path);
            Interval::new(start, start + widths.at(graph.path_length(&path)).unwrap())
        });
        slots.inspect(|&slots| spectrum.allocate(&path, slots).unwrap());
        live.push_back((path, slots));
        if live.len() > lifetime
            && let Some((path, Some(slots))) = live.pop_front()
        {
            spectrum.release(&path, slots).unwrap();
        }
    }
}

fn searches(criterion: &mut Criterion) {
    for (name, lifetime) in [("light", 60), ("heavy", 400)] {
        let mut rng = Rng::seed_from_u64(1);
        let (graph, mut spectrum) = grid(&mut rng);
        load(&graph, &mut spectrum, lifetime, &mut rng);
        let requests: Vec<_> = (0..REQUESTS).map(|_| request(&mut rng)).collect();

        let mut group = criterion.benchmark_group(name);
        group.sample_size(10).throughput(Throughput::Elements(REQUESTS as u64));
        let paths = Arc::new(CandidatePaths::new(&graph, Metric::Length, 5));
        let searches: [(_, &mut dyn Search); 4] = [
            ("tuned", &mut GenericDijkstra::new(Metric::Length)),
            ("tuned-hops", &mut GenericDijkstra::new(Metric::Hops)),
            ("filtered-graphs", &mut FilteredGraphs::new(Metric::Length)),
            ("ksp-5", &mut KShortest::first_path(paths)),
        ];
        for (name, search) in searches {
            group.bench_function(name, |bencher| {
                bencher.iter(|| {
                    for (source, target, widths) in &requests {
                        let query = Query::new(&graph, &spectrum, *source, *target, widths);
                        black_box(search.search(&query));
                    }
                });
            });
        }
        group.bench_function("paper", |bencher| {
            bencher.iter(|| {
                for &(source, ..) in &requests {
                    black_box(efficient_paths(&graph, &spectrum, source, |edge| {
                        graph.length(edge)
                    }));
                }
            });
        });
        group.finish();
    }
}

fn main() {
    let mut criterion = Criterion::default().configure_from_args();
    searches(&mut criterion);
    criterion.final_summary();
}
