//! The field's eleven benchmarks.

/// A built-in scenario, with loads in Erlang at 0.1% blocking.
pub struct Benchmark {
    pub scenario: &'static str,
}

pub const BENCHMARKS: [Benchmark; 11] = [
    Benchmark { scenario: "deeprmsa-nsfnet" },
    Benchmark { scenario: "deeprmsa-cost239" },
    Benchmark { scenario: "deeprmsa-usnet" },
    Benchmark { scenario: "maskrsa-nsfnet" },
    Benchmark { scenario: "maskrsa-jpn48" },
    Benchmark { scenario: "ptrnet40-nsfnet" },
    Benchmark { scenario: "ptrnet40-cost239" },
    Benchmark { scenario: "ptrnet40-usnet" },
    Benchmark { scenario: "ptrnet80-nsfnet" },
    Benchmark { scenario: "ptrnet80-cost239" },
    Benchmark { scenario: "ptrnet80-usnet" },
];
