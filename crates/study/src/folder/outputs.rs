//! The files at the top of a folder, which are made from its replications.

use super::{
    disk::{self, Disk},
    study::{self, Study},
};
use crate::{
    Caller, Error, error::Result, file_kind::FileKind, plot::default_figure, report::report,
};
use eonsim_sim::{Network, Results};
use std::{
    ffi::OsStr,
    path::{Path, PathBuf},
};

/// An output file: its name, and how to recognize that eonsim wrote it.
pub struct Output {
    pub name: &'static str,
    kind: FileKind,
}

/// Makes the text of an output file.
type Render = fn(&Results, &Network) -> String;

/// What `run` and `merge` write.
const OF_RUN: &[(Output, Render)] = &[
    (table(SUMMARY, "policy,load,erlang,"), |results, _| results.summary().to_csv()),
    (table("differences.csv", "policy,baseline,"), |results, _| results.differences().to_csv()),
    (table("sizes.csv", "policy,load,unit,"), |results, _| results.by_size().to_csv()),
    (Output { name: "blocking.svg", kind: FileKind::Svg }, |results, _| {
        default_figure(results, "load", "blocking", results.plan().title()).svg()
    }),
    (Output { name: "report.html", kind: FileKind::Report }, report),
];
/// Tables that only some studies have. If a user's file has such a name, it is kept.
const OPTIONAL: &[Output] = &[
    table("formats.csv", "policy,load,format,connections,"),
    table("bands.csv", "policy,load,band,connections,"),
    table("cores.csv", "policy,load,core,connections,"),
    table("nodes.csv", "policy,load,node,regenerators,"),
    table("pairs.csv", "policy,load,source,target,requests,blocked,"),
    table("links.csv", "policy,load,link,source,target,slots,"),
    table("replications.csv", "policy,load,replication,"),
    table("times.csv", "policy,load,step,requests,"),
    table("classes.csv", "policy,load,class,requests,"),
    table("class_times.csv", "policy,load,class,step,"),
];
pub const SUMMARY: &str = "summary.csv";
pub const CAPACITY: Output = table("capacity.csv", "policy,load,load_low,");

const fn table(name: &'static str, header: &'static str) -> Output {
    Output { name, kind: FileKind::Table { header } }
}

pub fn of_run() -> impl Iterator<Item = &'static Output> {
    of_every_run().chain(OPTIONAL)
}

fn of_every_run() -> impl Iterator<Item = &'static Output> {
    OF_RUN.iter().map(|(output, _)| output)
}

impl Output {
    /// Its path in `folder`, unless a file of another kind has that name.
    pub fn path_if_ours(&self, folder: &Path) -> Result<Option<PathBuf>> {
        let path = folder.join(self.name);
        let is_own = !path.is_dir() && disk::read(&path)?.is_none_or(|old| self.kind.matches(&old));
        Ok(is_own.then_some(path))
    }

    /// The path in `folder` to write this output to, or an error if a user's file is there.
    pub fn claim(&self, folder: &Path) -> Result<PathBuf> {
        self.path_if_ours(folder)?.ok_or_else(|| {
            let cause = "an output has this name, and eonsim did not write this file";
            Error::input(folder.join(self.name).display(), cause, "move it away")
        })
    }

    pub fn move_file(&self, from: &Path, to: &Path) -> Result {
        match self.path_if_ours(from)?.filter(|path| path.exists()) {
            Some(path) => disk::move_file(&path, &self.claim(to)?),
            None => Ok(()),
        }
    }

    pub fn remove(&self, folder: &Path) -> Result {
        self.path_if_ours(folder)?.map_or(Ok(()), |path| disk::remove(&path))
    }
}

/// Whether a result folder keeps this name at its top for itself, on file systems that ignore case too.
pub fn is_reserved(name: &OsStr) -> bool {
    let outputs = of_run().chain([&CAPACITY]).map(|output| output.name);
    let mut names = outputs.chain([study::FILE, study::MODELS, disk::HIDDEN]);
    names.any(|own| name.eq_ignore_ascii_case(own))
}

pub fn claim_for_run(root: &Path) -> Result<Vec<PathBuf>> {
    of_every_run().map(|output| output.claim(root)).collect()
}

pub fn write(disk: &Disk, results: &Results, network: &Network, caller: &dyn Caller) -> Result {
    for (name, table) in results.tables() {
        let name = format!("{name}.csv");
        let output = OPTIONAL.iter().find(|it| it.name == name).expect("each table is listed");
        match output.path_if_ours(disk.root())? {
            Some(path) => disk.replace(&path, &table.to_csv())?,
            None => caller.warn(&format!(
                "{} is not eonsim's, so the table of that name is not written; move it away",
                disk.root().join(name).display()
            )),
        }
    }
    let mut files = claim_for_run(disk.root())?.into_iter().zip(OF_RUN);
    files.try_for_each(|(path, (_, render))| disk.replace(&path, &render(results, network)))
}

/// In a folder that was never a result folder, a file with an output's name is the user's own.
pub fn refuse_user_files(root: &Path) -> Result {
    let mut paths = of_every_run().chain([&CAPACITY]).map(|output| root.join(output.name));
    let Some(path) = paths.find(|path| path.symlink_metadata().is_ok()) else { return Ok(()) };
    let models = disk::entries(&root.join(study::MODELS)).unwrap_or_default();
    if models.iter().any(|model| matches!(Study::find(model), Ok(Some(_)))) {
        return Ok(());
    }
    Err(Error::input(
        path.display(),
        format!(
            "a run would overwrite this, and with no {} beside it, it may be your own",
            study::FILE
        ),
        "move it away, or choose another folder with --out",
    ))
}
