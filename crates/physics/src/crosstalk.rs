//! Inter-core crosstalk (XT) in multi-core fibre.

/// The mean crosstalk over `km`, as a linear ratio to the signal, from `lit_neighbours` adjacent
/// cores that carry a signal on the same slots.
///
/// `coupling_per_km` is the power coupling coefficient h of coupled-power theory. With n neighbours
/// and a length L, XT = n (1 − e) / (1 + n e), where e = exp(−(n + 1) h L). This is the form in
/// flexGrid-SDM (github.com/Trindad/flexGrid-SDM). Some papers write 2 h in place of h.
pub fn crosstalk(coupling_per_km: f64, km: f64, lit_neighbours: usize) -> f64 {
    let count = lit_neighbours as f64;
    let one_minus_decay = -libm::expm1(-(count + 1.0) * coupling_per_km * km);
    count * one_minus_decay / (1.0 + count * (1.0 - one_minus_decay))
}

/// The pairs of adjacent cores in the usual fibre with that many `cores`, or nothing if there is no
/// usual layout.
///
/// 7 or 19 cores lie on a hexagonal lattice: core 0 in the middle, and then ring after ring. 12
/// cores form one ring.
pub fn neighbours(cores: usize) -> Option<Vec<[usize; 2]>> {
    const LATTICE_DIRECTIONS: [(i32, i32); 6] =
        [(-1, 1), (-1, 0), (0, -1), (1, -1), (1, 0), (0, 1)];
    let rings = match cores {
        1 => 0,
        7 => 1,
        19 => 2,
        12 => return Some((0..12).map(|core| [core, (core + 1) % 12]).collect()),
        _ => return None,
    };
    let mut positions = vec![(0, 0)];
    for ring in 1..=rings {
        let mut at = (ring, 0);
        for step in
            LATTICE_DIRECTIONS.iter().flat_map(|&step| std::iter::repeat_n(step, ring as usize))
        {
            positions.push(at);
            at = (at.0 + step.0, at.1 + step.1);
        }
    }
    let pairs = (0..cores).flat_map(|one| (one + 1..cores).map(move |other| [one, other]));
    let are_adjacent = |&[one, other]: &[usize; 2]| {
        LATTICE_DIRECTIONS.contains(&(
            positions[one].0 - positions[other].0,
            positions[one].1 - positions[other].1,
        ))
    };
    Some(pairs.filter(are_adjacent).collect())
}
