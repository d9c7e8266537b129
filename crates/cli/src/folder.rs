//! Result folders.

use crate::{
    failure::{Failure, Outcome},
    plots,
};
use eonsim_sim::Results;
use std::{fs, path::Path};

pub fn write(folder: &Path, results: &Results) -> Outcome {
    let files = [
        ("summary.csv", results.summary().to_csv()),
        ("differences.csv", results.differences().to_csv()),
        ("sizes.csv", results.by_size().to_csv()),
        ("blocking.svg", plots::blocking(results).svg()),
    ];
    files.iter().try_for_each(|(name, text)| {
        fs::write(folder.join(name), text).map_err(Failure::cannot("write", &folder.join(name)))
    })
}
