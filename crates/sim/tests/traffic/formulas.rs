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
