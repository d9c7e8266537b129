//! `--write-trace`.

use crate::error::{CommandError, Outcome};
use eonsim_sim::Scenario;
use std::{fs, io::Read, path::Path};

const HEADER: &[u8] = b"arrival,holding,source,target,";

/// Returns how many of the requests are the warm-up. It overwrites no file but an earlier trace.
pub fn write(scenario: &Scenario, path: &Path) -> Outcome<u64> {
    if path.is_file() {
        let mut start = Vec::new();
        fs::File::open(path)
            .and_then(|file| file.take(HEADER.len() as u64).read_to_end(&mut start))
            .map_err(CommandError::cannot("read", path))?;
        if !HEADER.starts_with(&start) {
            let help = "--write-trace takes the name of the file to write; choose another";
            return Err(CommandError::input(
                path.display(),
                "the file exists and is not a trace",
                help,
            ));
        }
    }
    path.parent()
        .map_or(Ok(()), fs::create_dir_all)
        .map_err(CommandError::cannot("make the folder for", path))?;
    let file = fs::File::create(path).map_err(CommandError::cannot("write", path))?;
    scenario.write_trace(file).map_err(CommandError::cannot("write", path))
}
