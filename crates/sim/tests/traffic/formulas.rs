//! The exact blocking of one link. Nothing here uses eonsim.

/// Takács's formula for GI/M/c/c with gamma gaps, and a mean holding time of 1.
pub fn takacs(erlang: f64, cv: f64, servers: usize) -> f64 {
    let transform = |s: f64| (1.0 + s * cv * cv / erlang).powf(-1.0 / (cv * cv));
    let (mut term, mut sum) = (1.0, 1.0);
    for j in (1..=servers).map(|j| j as f64) {
        term *= (servers as f64 + 1.0 - j) / j * (1.0 / transform(j) - 1.0);
        sum += term;
    }
    1.0 / sum
}

/// The blocking and the utilization in each step of a period, from the birth-and-death equations.
/// `erlang` has the load of each step, and the mean holding time is 1.
pub fn birth_and_death(erlang: &[f64], step_length: f64, servers: usize) -> Vec<[f64; 2]> {
    const TICKS: u32 = 20_000;
    let mut chances = vec![0.0; servers + 1];
    chances[0] = 1.0;
    let mut of_step = |&erlang: &f64| {
        let mut means = [0.0; 2];
        for _ in 0..TICKS {
            let before = chances.clone();
            for busy in 1..=servers {
                let flow = erlang * before[busy - 1] - busy as f64 * before[busy];
                chances[busy] += flow * step_length / f64::from(TICKS);
                chances[busy - 1] -= flow * step_length / f64::from(TICKS);
                means[1] += busy as f64 / servers as f64 * before[busy];
            }
            means[0] += before[servers];
        }
        means.map(|sum| sum / f64::from(TICKS))
    };
    let mut period = || erlang.iter().map(&mut of_step).collect::<Vec<_>>();
    (0..3).for_each(|_| drop(period()));
    period()
}

/// The blocking of each class, which has a load and a size, by the Kaufman–Roberts recursion.
pub fn kaufman_roberts(classes: &[(f64, usize)], slots: usize) -> Vec<f64> {
    let mut weights = vec![1.0];
    for busy in 1..=slots {
        let fitting = classes.iter().filter(|(_, size)| *size <= busy);
        let sum: f64 = fitting.map(|&(load, size)| load * size as f64 * weights[busy - size]).sum();
        weights.push(sum / busy as f64);
    }
    let all: f64 = weights.iter().sum();
    classes.iter().map(|(_, size)| weights[slots + 1 - size..].iter().sum::<f64>() / all).collect()
}
