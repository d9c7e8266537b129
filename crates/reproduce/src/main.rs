//! The measurements behind `results/`: `cargo run --release --example study -- NAME [OUT_DIR]`.
//!
//! Each study is a module with a function that writes tables and figures to an [`Output`] folder.
//! [`STUDIES`] gives each study its name. `benchmarks`, `graphs` and `output` hold what studies
//! share.

mod average;
mod baselines;
mod benchmark_figures;
mod benchmarks;
mod coverage;
mod day;
mod defragmentation;
mod exact_against_ksp;
mod graphs;
mod launch;
mod load_chart;
mod mixed_coverage;
mod mscl;
mod output;
mod priced;
mod protection;
mod published;
mod scaling;
mod survivability;
mod translucent;
mod upgrade;

use output::Output;
use std::{env, error::Error, path::Path, process::ExitCode};

/// A result whose error is printed for the user.
type Outcome<T = ()> = Result<T, Box<dyn Error>>;
/// A function that runs one study and writes its files.
type Study = fn(&Output) -> Outcome;

/// `scripts/reproduce` runs every study listed here.
const STUDIES: &[(&str, Study)] = &[
    ("scaling", scaling::run), // Time, labels and memory of a search against slots, nodes and load.
    ("scaling-figure", scaling::redraw), // Its figure again, from the stored table.
    ("coverage", coverage::run), // How often a 95% interval holds the value that Erlang B gives.
    ("average", average::run), // The same for the interval of an `[average]`.
    ("mixed-coverage", mixed_coverage::run), // The same under few failures and unsteady traffic.
    ("protection", protection::run),
    ("published", published::run),
    ("rivals", exact_against_ksp::run),
    ("upgrade", upgrade::run),
    ("launch", launch::run),
    ("survival", survivability::run),
    ("day", day::run),
    ("regenerators", translucent::regenerators),
    ("grooming", translucent::grooming),
    ("reuse", translucent::reuse),
    ("mscl", mscl::run),
    ("baselines", baselines::run),
    ("limits", defragmentation::limits),
    ("moves", defragmentation::kinds),
    ("records", priced::records::run),
    ("standings", benchmark_figures::run), // Figures from the four tables above.
    ("terms", priced::ablation::run),
    ("holding", priced::known_holding::run),
    ("unseen", priced::unseen::run),
];

fn main() -> ExitCode {
    let arguments: Vec<_> = env::args_os().skip(1).collect();
    let names: Vec<_> = STUDIES.iter().map(|&(name, _)| name).collect();
    if arguments == ["--list"] {
        println!("{}", names.join("\n"));
        return ExitCode::SUCCESS;
    }
    let study = STUDIES.iter().find(|(name, _)| arguments.first().is_some_and(|word| word == name));
    let (Some((name, run)), ..=2) = (study, arguments.len()) else {
        eprintln!("usage: study NAME [OUT_DIR], where NAME is one of: {}", names.join(", "));
        return ExitCode::from(2);
    };
    let folder = arguments.get(1).map_or(Path::new("results"), Path::new);
    match Output::new(folder).and_then(|output| run(&output)) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {name}: {error}");
            ExitCode::FAILURE
        }
    }
}
