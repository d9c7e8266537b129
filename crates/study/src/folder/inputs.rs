//! The copies of what a study's scenario was read from, with which the study can be repeated.

use super::{
    disk::{self, Disk},
    stored::{Folder, NETWORK},
};
use crate::{Error, error::Result};
use eonsim_sim::{Inputs, Plan, Scenario};
use serde::{Deserialize, Serialize};
use std::{
    collections::BTreeMap,
    path::{Component, Path},
};

/// In a model's folder: the [`Index`], and the folder of the copies.
const INDEX: &str = "inputs.json";
const COPIES: &str = "inputs";

/// As [`Inputs`], with the place of each file's copy instead of its content.
#[derive(Serialize, Deserialize)]
struct Index {
    path: Option<String>,
    text: String,
    settings: Vec<String>,
    files: BTreeMap<String, String>,
}

/// The index is written last, so that it never names a copy that is missing.
pub fn write(disk: &Disk, model: &Path, inputs: &Inputs) -> Result {
    let mut files = BTreeMap::new();
    for (path, content) in &inputs.files {
        // A copy keeps its name, which can tell its format and name its network.
        let name = path.rsplit('/').next().unwrap_or_default();
        let folder = format!("{COPIES}/{:08x}", crc32fast::hash(content));
        disk::make_folder(&model.join(&folder))?;
        disk.replace(&model.join(&folder).join(name), content)?;
        files.insert(path.clone(), format!("{folder}/{name}"));
    }
    let Inputs { path, text, settings, .. } = inputs;
    let index = Index { path: path.clone(), text: text.clone(), settings: settings.clone(), files };
    let json = serde_json::to_string_pretty(&index).expect("plain data has a JSON form");
    disk.replace(&model.join(INDEX), &(json + "\n"))
}

/// The scenario of the folder's study, read from the folder alone.
pub fn scenario(folder: &Folder) -> Result<Scenario> {
    let (place, plan) = (folder.model.join(INDEX), &folder.study.plan);
    let fault = |cause: &str| {
        let help =
            "run the original scenario in this folder again, which stores copies of its files";
        Error::input(place.display(), cause, help)
    };
    let has_models = |scenario: &Scenario| {
        let [ours, theirs] =
            [scenario.plan(), plan].map(|it| it.variants().iter().map(Plan::model_digest));
        ours.eq(theirs)
    };
    let Some(bytes) = disk::read(&place)? else {
        let absent = || fault("there is no such file, and the study needs files that are not here");
        return without_copies(folder).find(has_models).ok_or_else(absent);
    };
    let Index { path, text, settings, files } = serde_json::from_slice(&bytes)
        .map_err(|error| fault(&format!("this file is damaged: {error}")))?;
    let is_inside =
        |copy| Path::new(copy).components().all(|it| matches!(it, Component::Normal(_)));
    if !files.values().all(is_inside) {
        return Err(fault("it names a file outside the folder"));
    }
    let copies = files.into_iter().map(|(path, copy)| (path, folder.model.join(copy))).collect();
    let inputs = Inputs { path, text, settings, ..Inputs::default() };
    Some(Scenario::from_copies(inputs, copies)?).filter(has_models).ok_or_else(|| {
        fault("its files give another model than the study has: one was changed, or this release simulates them differently")
    })
}

/// A folder of an earlier release has only the resolved scenario and the network.
fn without_copies(folder: &Folder) -> impl Iterator<Item = Scenario> {
    [vec![], vec![format!("network.topology={NETWORK}")]].into_iter().filter_map(|settings| {
        let text = folder.study.plan.resolved_scenario().to_owned();
        let copies = [(NETWORK.to_owned(), folder.model.join(NETWORK))].into();
        Scenario::from_copies(Inputs { text, settings, ..Inputs::default() }, copies).ok()
    })
}
