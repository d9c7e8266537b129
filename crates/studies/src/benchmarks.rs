//! The field's eleven benchmarks.

/// A built-in scenario, with published loads in Erlang at 0.1% blocking.
///
/// They were read from a figure of Doherty, Beghelli and Toni (arXiv:2605.02075), to about 1%.
pub struct Benchmark {
    pub scenario: &'static str,
    /// The better of their best heuristic and their graph transformer.
    pub record: f64,
    /// Their estimate for a network that may reroute live connections.
    pub defragmentation: f64,
}

pub const BENCHMARKS: [Benchmark; 11] = [
    Benchmark { scenario: "deeprmsa-nsfnet", record: 194.0, defragmentation: 251.0 },
    Benchmark { scenario: "deeprmsa-cost239", record: 504.0, defragmentation: 615.0 },
    Benchmark { scenario: "deeprmsa-usnet", record: 402.0, defragmentation: 474.0 },
    Benchmark { scenario: "maskrsa-nsfnet", record: 119.0, defragmentation: 144.0 },
    Benchmark { scenario: "maskrsa-jpn48", record: 198.0, defragmentation: 230.0 },
    Benchmark { scenario: "ptrnet40-nsfnet", record: 228.0, defragmentation: 231.0 },
    Benchmark { scenario: "ptrnet40-cost239", record: 475.0, defragmentation: 464.0 },
    Benchmark { scenario: "ptrnet40-usnet", record: 260.0, defragmentation: 265.0 },
    Benchmark { scenario: "ptrnet80-nsfnet", record: 261.0, defragmentation: 305.0 },
    Benchmark { scenario: "ptrnet80-cost239", record: 545.0, defragmentation: 621.0 },
    Benchmark { scenario: "ptrnet80-usnet", record: 298.0, defragmentation: 350.0 },
];
