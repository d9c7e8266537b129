//! Joining the shards of a folder.

use crate::{Caller, Error, Folder, error::Result, folder::Writer};
use eonsim_sim::Results;
use std::path::Path;

/// An error names this many missing shards, and gives the rest as ranges.
const MAX_LISTED_SHARDS: usize = 16;

/// Writes the tables, plot and report of a folder whose shards have all finished.
///
/// # Errors
/// [`Error::Input`] names the shards that are missing.
pub fn merge(folder: &Path, caller: &dyn Caller) -> Result<Results> {
    merge_outputs(folder, false, caller)
}

/// Like [`merge`]. With `wait_for_run`, it waits for a run that has locked the folder, instead of failing.
pub fn merge_outputs(path: &Path, wait_for_run: bool, caller: &dyn Caller) -> Result<Results> {
    let writer = Writer::reopen(path, wait_for_run, caller)?;
    let results = writer.results()?;
    require_all(path, writer.stored(), &results, caller)?;
    writer.write_outputs(&results, &writer.stored().network()?)?;
    Ok(results)
}

fn require_all(path: &Path, stored: &Folder, results: &Results, caller: &dyn Caller) -> Result {
    let missing = results.missing(stored.shares().unwrap_or(1));
    let (place, replications) = (path.display(), missing.values().sum::<u64>());
    if stored.is_search_only() && !missing.is_empty() {
        return Err(stored.no_run());
    }
    let Some(count) = stored.shares() else {
        let cause = format!("the run is unfinished (missing replications: {replications})");
        let unfinished = Error::input(place, cause, "repeat the same `eonsim run` to finish it");
        return if missing.is_empty() { Ok(()) } else { Err(unfinished) };
    };
    let foreign = stored.foreign_shards().into_iter().map(|(path, change)| {
        let path = path.display();
        format!(
            "the shards in {path} are foreign and do not count: they come from another model ({change})"
        )
    });
    let Some(first) = missing.keys().next() else {
        foreign.for_each(|warning| caller.warn(&warning));
        return Ok(());
    };
    let mut shards: Vec<_> =
        missing.keys().take(MAX_LISTED_SHARDS).map(|index| format!("{index}/{count}")).collect();
    if missing.len() > MAX_LISTED_SHARDS {
        shards.push(format!(
            "and {}",
            ranges(&missing.keys().skip(MAX_LISTED_SHARDS).copied().collect::<Vec<_>>())
        ));
    }
    let cause = format!(
        "missing or unfinished shards: {} (missing replications: {replications})",
        shards.join(", ")
    );
    let help = format!("run each, as with --shard {first}/{count}, or call `eonsim slurm` again");
    Err(Error::input(place, foreign.fold(cause, |all, one| all + "; " + &one), &help))
}

/// Ascending numbers in Slurm's notation, as in `0-3,7`.
pub fn ranges(numbers: &[u32]) -> String {
    let runs = numbers.chunk_by(|a, b| a + 1 == *b).map(|run| match run {
        [first, .., last] => format!("{first}-{last}"),
        _ => run[0].to_string(),
    });
    runs.collect::<Vec<_>>().join(",")
}
