//! Changes a folder's study, so that no output is left that describes another study.
//!
//! Old outputs are removed before the new study is written, and new outputs are added after it.
//! So a crash between two steps leaves no outdated output.

use super::{
    disk::{self, Disk},
    inputs,
    outputs::{self, CAPACITY},
    stored::{self, Folder},
    study::{self, Study},
};
use crate::{Caller, error::Result};
use eonsim_sim::Scenario;
use std::{
    collections::HashSet,
    path::{Path, PathBuf},
};

/// Makes `new` the folder's study. The top-level `study.json` is written after the model's files, so
/// it never names an incomplete model.
pub fn install(
    disk: &Disk,
    old: Option<&Study>,
    new: &Folder,
    scenario: &Scenario,
    caller: &dyn Caller,
) -> Result {
    let root = disk.root();
    write_model_files(disk, new, scenario)?;
    if let Some(old) = old.filter(|old| old.has_common_model(&new.study)) {
        warn_of_own_policies(root, old, &new.study, caller);
    }
    match old {
        Some(old) if old.has_model_of(&new.study) => {
            remove_outdated_outputs(root, old, new, caller)?
        }
        // Only the first variant has changed, as when a value is put before the others.
        Some(old) if old.has_common_model(&new.study) && !root.join(CAPACITY.name).exists() => {
            outputs::of_run().try_for_each(|output| output.remove(root))?;
        }
        Some(old) => archive_outputs(root, old, &new.study, caller)?,
        // The study was moved away, so nothing tells what the outputs describe.
        None => {
            outputs::of_run().try_for_each(|output| output.remove(root))?;
            CAPACITY.remove(root)?;
        }
    }
    disk.replace(&root.join(study::FILE), &new.study.to_json())?;
    if new.search().is_some_and(|search| new.study.plan.has_policies_of(&search.plan))
        && !root.join(CAPACITY.name).exists()
    {
        CAPACITY.move_file(&new.model, root)?;
    }
    Ok(())
}

/// No scenario file names a program's own policies, so its user may not expect to lose them.
fn warn_of_own_policies(root: &Path, old: &Study, new: &Study, caller: &dyn Caller) {
    let (earlier, root) = (old.plan.own_policies(), root.display());
    if earlier.is_empty() {
        return;
    }
    let (kept, unchecked) = (new.plan.own_policies(), old.plan.unchecked_policies());
    for name in earlier {
        if !kept.contains(&name) {
            caller.warn(&format!(
                "{root} had results of your own policy {name:?}, which this run does not include, so they are left out of its tables, plot and report. \
                 They stay stored: to bring them back, give that policy to a run from Python or Rust again"
            ));
        } else if unchecked.contains(&name) {
            caller.warn(&format!(
                "{root}: the results of the Python policy {name:?} come from an earlier release and cannot be checked, so they are computed again"
            ));
        }
    }
}

/// Writes all that is needed to read a model's replications without its scenario.
pub fn write_model_files(disk: &Disk, new: &Folder, scenario: &Scenario) -> Result {
    disk::make_folder(&new.model)?;
    let mut seen = HashSet::from([scenario.plan().model_digest()]);
    for variant in scenario.variants().iter().filter(|it| seen.insert(it.plan().model_digest())) {
        let own = Folder::of(disk.root(), Study::new(variant.plan().clone(), None));
        if !own.model.join(study::FILE).exists() {
            write_model_files(disk, &own, variant)?;
        }
    }
    if !matches!(Study::find(&new.model), Ok(Some(last)) if last.plan == new.study.plan) {
        outputs::of_run().try_for_each(|output| output.remove(&new.model))?;
    }
    if let Some(inputs) = scenario.inputs() {
        inputs::write(disk, &new.model, inputs)?;
    }
    disk.replace(&new.model.join(stored::NETWORK), &scenario.network().topology().to_toml())?;
    disk.replace(&new.model.join("scenario.toml"), scenario.plan().resolved_scenario())?;
    disk.replace(&new.model.join(study::FILE), &new.study.to_json())
}

/// Removes the outputs that do not suit a new study of the same model. The replications stay.
fn remove_outdated_outputs(root: &Path, old: &Study, new: &Folder, caller: &dyn Caller) -> Result {
    let plan = &new.study.plan;
    if old.shards.and(new.study.shards).is_some() && !old.has_same_shards(&new.study) {
        caller.warn(&format!(
            "the earlier shards in {} had other loads, policies, replications or another count. Their work still counts, but `merge` now asks for this study",
            root.display()
        ));
    }
    if old.plan != *plan {
        outputs::of_run().try_for_each(|output| output.remove(root))?;
    }
    let has_same_policies = plan.has_policies_of(&old.plan) && old.plan.has_policies_of(plan);
    let still_holds =
        has_same_policies || plan.has_policies_of(&new.search().as_ref().unwrap_or(old).plan);
    if !still_holds && CAPACITY.path_if_ours(root)?.is_some_and(|path| path.exists()) {
        CAPACITY.move_file(root, &new.model)?;
        if !new.study.search_only {
            caller.warn(&format!(
                "{} was found for other {} than this study's, so it is moved to {}",
                root.join(CAPACITY.name).display(),
                if plan.varies_as(&old.plan) { "policies" } else { "varied values" },
                new.model.display()
            ));
        }
    }
    Ok(())
}

/// Moves the outputs of a model that is no longer the folder's into that model's own folder.
fn archive_outputs(root: &Path, old: &Study, new: &Study, caller: &dyn Caller) -> Result {
    let aside = old.model_folder(root);
    disk::make_folder(&aside)?;
    outputs::of_run().chain([&CAPACITY]).try_for_each(|output| output.move_file(root, &aside))?;
    caller.warn(&format!(
        "{} held another model ({}). Its results are kept in {}, and come back if you run its scenario here again",
        root.display(),
        old.change_to(new),
        aside.display()
    ));
    Ok(())
}

/// Stores the table of a capacity search, and gives its path. A model has one such table. It lies
/// at the top only if it is the latest search, and its names mean what they mean in the folder's study.
pub fn place_capacity(
    disk: &Disk,
    search: &Folder,
    table: &str,
    caller: &dyn Caller,
) -> Result<PathBuf> {
    let (root, current) = (disk.root(), Folder::open(disk.root())?);
    let disagreement = current.study.disagreement(&search.study);
    let path = CAPACITY.claim(if disagreement.is_some() { &search.model } else { root })?;
    if current.study.has_model_of(&search.study) {
        CAPACITY.remove(root)?;
    } else {
        CAPACITY.move_file(root, &current.model)?;
    }
    CAPACITY.remove(&search.model)?;
    disk.replace(&search.model.join(study::SEARCH), &search.study.to_json())?;
    disk.replace(&path, table)?;
    if let Some(disagreement) = disagreement {
        caller.warn(&format!(
            "{} holds a run of another study ({disagreement}). That stays as it is, and this table is {}; --out gives it a folder of its own",
            root.display(),
            path.display()
        ));
    }
    Ok(path)
}
