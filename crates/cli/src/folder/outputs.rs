//! The files at the top of a folder, which are made from its replications.

use super::{
    Folder, disk,
    study::{self, Study},
};
use crate::{
    failure::{Failure, Outcome},
    output::warn,
    plots, readable, report,
};
use eonsim_sim::{Network, Results};
use std::{fs, path::Path};

type Render = fn(&Results, &Network) -> String;

/// What `run` and `merge` write.
const OUTPUTS: &[(&str, Render)] = &[
    ("summary.csv", |results, _| results.summary().to_csv()),
    ("differences.csv", |results, _| results.differences().to_csv()),
    ("sizes.csv", |results, _| results.by_size().to_csv()),
    ("blocking.svg", |results, _| plots::blocking(results).svg()),
    ("report.html", report::page),
];

/// What other commands give to [`Folder::write`].
const OTHERS: &[&str] = &["capacity.csv"];

fn names() -> impl Iterator<Item = &'static str> {
    OUTPUTS.iter().map(|&(name, _)| name).chain(OTHERS.iter().copied())
}

impl Folder {
    pub fn write_outputs(&self, results: &Results, network: &Network) -> Outcome {
        warn(readable::precision_warning(results).as_slice());
        warn(readable::search_limit_warning(results).as_slice());
        OUTPUTS
            .iter()
            .try_for_each(|(name, render)| self.write(name, &render(results, network)).map(drop))
    }
}

/// In a folder that was never a result folder, a file with an output's name is the user's own.
pub fn refuse_strangers(root: &Path) -> Outcome {
    let models = disk::entries(&root.join(study::MODELS)).unwrap_or_default();
    let was_ours = models.iter().any(|model| matches!(Study::find(model), Ok(Some(_))));
    match names().map(|name| root.join(name)).find(|path| path.symlink_metadata().is_ok()) {
        Some(path) if !was_ours => Err(Failure::input(
            path.display(),
            format!(
                "a run would overwrite this, and with no {} beside it, it may be your own",
                study::FILE
            ),
            "move it away, or choose another folder with --out",
        )),
        _ => Ok(()),
    }
}

/// Moves the outputs of a model that is no longer the folder's into that model's own folder.
pub fn set_aside(root: &Path, old: &Study, new: &Study) -> Outcome {
    let aside = old.model_folder(root);
    disk::make_folder(&aside)?;
    for name in names().filter(|name| root.join(name).is_file()) {
        let path = root.join(name);
        fs::rename(&path, aside.join(name)).map_err(Failure::cannot("move", &path))?;
    }
    warn(&[format!(
        "{} held another model ({}). Its results are kept in {}, and come back if you run its scenario here again",
        root.display(),
        old.change_to(new),
        aside.display()
    )]);
    Ok(())
}
