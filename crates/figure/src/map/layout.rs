//! Places the nodes that have no position, by stress majorization: each moves, in turn, to where
//! its distances on paper best match those along the links.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::NetworkMap;
use crate::canvas::Position;

/// Distances are kept only to some pivots, so that a round looks at about this many pairs.
const PAIRS: usize = 200_000;
const FEWEST_PIVOTS: usize = 8;
const ROUNDS: usize = 120;
/// Successive multiples of this angle never point the same way.
const GOLDEN_ANGLE: f64 = 2.399_963_229_728_653;

/// For each node, its neighbours and how far away each should be.
type Neighbours = Vec<Vec<(usize, f64)>>;

/// The position of every node, in arbitrary units, with y pointing up.
pub struct NodeLayout {
    pub points: Vec<Position>,
    /// For each node, whether its position was given rather than computed.
    pub has_position: Vec<bool>,
}

pub fn distance(a: Position, b: Position) -> f64 {
    ((a.0 - b.0).powi(2) + (a.1 - b.1).powi(2)).sqrt()
}

/// The lowest and the highest corner.
pub fn bounds(points: impl Iterator<Item = Position>) -> (Position, Position) {
    points.fold(((f64::MAX, f64::MAX), (f64::MIN, f64::MIN)), |(low, high), (x, y)| {
        ((low.0.min(x), low.1.min(y)), (high.0.max(x), high.1.max(y)))
    })
}

pub fn place(map: &NetworkMap) -> NodeLayout {
    let known = in_unit_square(&map.positions);
    let has_position: Vec<bool> = known.iter().map(Option::is_some).collect();
    if !has_position.contains(&false) {
        return NodeLayout { points: known.into_iter().flatten().collect(), has_position };
    }
    let (neighbours, typical_length) = neighbours(map, &known);
    let pivots = pivots(&neighbours, typical_length);
    let anchored = has_position.contains(&true);
    let start = |node: usize| {
        let (x, y) = if anchored { (0.5, 0.5) } else { projection(&pivots, node) };
        let (sine, cosine) = (node as f64 * GOLDEN_ANGLE).sin_cos();
        (x + 0.1 * typical_length * cosine, y + 0.1 * typical_length * sine)
    };
    let mut points: Vec<_> =
        known.iter().enumerate().map(|(node, known)| known.unwrap_or(start(node))).collect();
    for _ in 0..ROUNDS {
        for node in (0..points.len()).filter(|&node| !has_position[node]) {
            let far = pivots.iter().map(|(pivot, distances)| (*pivot, distances[node]));
            let target_distances = far.chain(neighbours[node].iter().copied());
            points[node] = majorization_step(
                &points,
                node,
                target_distances.filter(|&(other, _)| other != node),
            );
        }
    }
    if !anchored {
        rotate_to_horizontal(&mut points);
    }
    NodeLayout { points, has_position }
}

/// The positions, scaled into the unit square. If all coincide they are of no use, and are dropped.
fn in_unit_square(positions: &[Option<Position>]) -> Vec<Option<Position>> {
    // Halved, so that no difference overflows.
    let halved = || positions.iter().map(|at| at.map(|(x, y)| (x / 2.0, y / 2.0)));
    let (low, high) = bounds(halved().flatten());
    let side = (high.0 - low.0).max(high.1 - low.1);
    let scaled = |(x, y): Position| ((x - low.0) / side, (y - low.1) / side);
    halved().map(|at| at.filter(|_| side > 0.0).map(scaled)).collect()
}

/// The neighbours of each node, and the typical length of a link.
fn neighbours(map: &NetworkMap, known: &[Option<Position>]) -> (Neighbours, f64) {
    let anchored = known.iter().any(Option::is_some);
    let stated = |link: &super::MapLink| match anchored {
        true => Some(distance(known[link.from]?, known[link.to]?)),
        false => link.length,
    };
    let mut lengths: Vec<f64> = map.links.iter().filter_map(stated).filter(|&l| l > 0.0).collect();
    lengths.sort_by(f64::total_cmp);
    let median = lengths.get(lengths.len() / 2).copied().unwrap_or(0.2);
    let typical_length = if anchored { median.max(0.01) } else { 1.0 };
    let mut neighbours = vec![Vec::new(); known.len()];
    for link in &map.links {
        let wanted = match stated(link) {
            None => typical_length,
            Some(length) if anchored => length.max(typical_length / 100.0),
            // Very short links would hide their nodes, and very long ones everything else.
            Some(length) => (length / median).clamp(0.4, 5.0),
        };
        neighbours[link.from].push((link.to, wanted));
        neighbours[link.to].push((link.from, wanted));
    }
    (neighbours, typical_length)
}

/// Nodes far from each other, each with its distance to every node.
fn pivots(neighbours: &Neighbours, typical_length: f64) -> Vec<(usize, Vec<f64>)> {
    let nodes = neighbours.len();
    let mut pivots = Vec::new();
    let mut nearest = distances_from(neighbours, 0);
    for round in 0..(PAIRS / nodes).max(FEWEST_PIVOTS).min(nodes) {
        let pivot = (0..nodes).max_by(|&a, &b| nearest[a].total_cmp(&nearest[b])).unwrap_or(0);
        let distances = distances_from(neighbours, pivot);
        for (nearest, &distance) in nearest.iter_mut().zip(&distances) {
            *nearest = if round == 0 { distance } else { nearest.min(distance) };
        }
        pivots.push((pivot, distances));
    }
    // Disconnected parts stand a little apart.
    let all = pivots.iter().flat_map(|(_, distances)| distances).copied();
    let apart =
        0.7 * all.filter(|distance| distance.is_finite()).fold(0.0, f64::max) + typical_length;
    for distance in pivots.iter_mut().flat_map(|(_, distances)| distances) {
        *distance = if distance.is_finite() { *distance } else { apart };
    }
    pivots
}

fn distances_from(neighbours: &Neighbours, source: usize) -> Vec<f64> {
    let mut distances = vec![f64::INFINITY; neighbours.len()];
    // The bits of floats that are not negative sort as the floats do.
    let mut queue = BinaryHeap::from([Reverse((0, source))]);
    while let Some(Reverse((bits, node))) = queue.pop() {
        if distances[node].is_infinite() {
            distances[node] = f64::from_bits(bits);
            let further = |&(next, length): &(usize, f64)| {
                Reverse(((distances[node] + length).to_bits(), next))
            };
            queue.extend(neighbours[node].iter().map(further));
        }
    }
    distances
}

/// A first guess: how far the node lies along the lines between two pairs of pivots.
fn projection(pivots: &[(usize, Vec<f64>)], node: usize) -> Position {
    let along = |first: usize| match pivots.get(first..first + 2) {
        Some([(_, from), (end, to)]) => (from[node].powi(2) - to[node].powi(2)) / from[*end] / 2.0,
        _ => 0.0,
    };
    (along(0), along(2))
}

/// The next position of `node`: the weighted mean of the nearest points that lie at the target
/// distance from each other node. Near nodes have the most weight.
fn majorization_step(
    points: &[Position],
    node: usize,
    target_distances: impl Iterator<Item = (usize, f64)>,
) -> Position {
    let here = points[node];
    let (mut x, mut y, mut total) = (0.0, 0.0, 0.0);
    for (other, wanted) in target_distances {
        let there = points[other];
        let (weight, stretch) = (wanted.powi(-2), wanted / distance(here, there).max(1e-9));
        x += weight * (there.0 + stretch * (here.0 - there.0));
        y += weight * (there.1 + stretch * (here.1 - there.1));
        total += weight;
    }
    if total > 0.0 { (x / total, y / total) } else { here }
}

/// Turns the drawing so that its long axis is level.
fn rotate_to_horizontal(points: &mut [Position]) {
    let mean =
        |of: &dyn Fn(&Position) -> f64| points.iter().map(of).sum::<f64>() / points.len() as f64;
    let (mid_x, mid_y) = (mean(&|at| at.0), mean(&|at| at.1));
    let skew = mean(&|(x, y)| 2.0 * (x - mid_x) * (y - mid_y));
    let stretch = mean(&|(x, y)| (x - mid_x).powi(2) - (y - mid_y).powi(2));
    let (sine, cosine) = (skew.atan2(stretch) / 2.0).sin_cos();
    for (x, y) in points {
        (*x, *y) = (*x * cosine + *y * sine, *y * cosine - *x * sine);
    }
}
