//! Plots of what result folders hold.

use crate::{Caller, Error, Figure, Folder, Plot, error::Result};
use eonsim_sim::Results;
use std::path::Path;

impl Plot {
    /// Draws what the folders hold so far, and warns of those that are unfinished.
    pub fn of_folders(&self, folders: &[impl AsRef<Path>], caller: &dyn Caller) -> Result<Figure> {
        let paths = || folders.iter().map(AsRef::as_ref);
        let all = paths().map(|path| results_to_show(path, caller)).collect::<Result<Vec<_>>>()?;
        let figure = self.draw(&paths().zip(&all).collect::<Vec<_>>())?;
        for (path, results) in paths().zip(&all) {
            let (summary, column) = (results.summary(), self.y_column());
            if (0..summary.rows().len()).all(|row| summary.number(row, column).is_none()) {
                caller.warn(&format!("{} has no {column} to draw", path.display()));
            }
        }
        Ok(figure)
    }
}

/// What a folder holds so far. It warns if the run is unfinished, and fails if there is nothing to show.
pub fn results_to_show(path: &Path, caller: &dyn Caller) -> Result<Results> {
    let stored = Folder::open(path)?;
    let results = stored.results(caller)?;
    let (plan, points) = (results.plan(), results.points());
    if points.is_empty() && stored.is_search_only() {
        return Err(stored.no_run());
    }
    if points.is_empty() {
        let cause = "no replication has finished at the scenario's loads";
        return Err(Error::input(path.display(), cause, "fill the folder with `eonsim run`"));
    }
    let singles = points.iter().flat_map(|point| match point.members() {
        [] => std::slice::from_ref(point),
        members => members,
    });
    let done = singles.filter(|it| it.replications() >= it.plan().replications() as usize).count();
    let planned: usize =
        plan.variants().iter().map(|it| it.policies().count() * it.loads().count()).sum();
    if done < planned {
        caller.warn(&format!(
            "{} is unfinished: {done} of its {planned} points have all their replications",
            path.display()
        ));
    }
    Ok(results)
}
