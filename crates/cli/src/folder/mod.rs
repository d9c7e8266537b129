//! Result folders, as `docs/folders.md` describes them. Every later release must open today's.

mod disk;
mod drive;
mod journal;
mod locks;
mod outputs;
mod stored;
mod study;

pub use stored::Stored;

use crate::{
    failure::{Failure, Outcome},
    output::warn,
};
use disk::Disk;
use drive::Interrupt;
use eonsim_sim::{Results, Scenario, Share};
use journal::Journal;
use locks::Locks;
use std::path::{Path, PathBuf};
use study::Study;

/// What a result folder holds so far, which may be less than its plan asks for.
pub fn read(path: &Path) -> Outcome<Results> {
    Stored::open(path)?.results()
}

/// What [`Folder::open`] would find for `count` shares of the scenario. It writes nothing.
pub fn preview_shares(path: &Path, scenario: &Scenario, count: u32) -> Outcome<Results> {
    let new = Study::new(scenario.plan().clone(), Some(count));
    match Study::find(path)? {
        Some(old) => old.admit_share(path, &new, false)?,
        None => outputs::refuse_strangers(path)?,
    }
    Stored::of(path, new).results()
}

/// What a command wants of a folder.
#[derive(Clone, Copy)]
pub enum Access {
    /// To be its only writer.
    Whole,
    /// To lay it out for so many shares, beside any of them that are running.
    Shares(u32),
    /// To compute one share. If the folder was `prepared` for it, the study must still be the same.
    Share { share: Share, prepared: bool },
}

/// A result folder that is open for writing.
pub struct Folder {
    disk: Disk,
    stored: Stored,
    journal: Journal,
    interrupt: Interrupt,
    _locks: Locks,
}

impl Folder {
    /// Makes or reopens the folder, and records the scenario's study in it.
    pub fn open(path: &Path, scenario: &Scenario, access: Access) -> Outcome<Self> {
        let interrupt = Interrupt::watch()?;
        let (shares, share) = match access {
            Access::Whole => (None, None),
            Access::Shares(count) => (Some(count), None),
            Access::Share { share, .. } => (Some(share.count()), Some(share.index())),
        };
        // A folder that is refused stays untouched.
        if Study::find(path)?.is_none() {
            outputs::refuse_strangers(path)?;
        }
        let disk = Disk::new(path)?;
        let mut locks = Locks::enter(&disk)?;
        let (old, new) = (Study::find(path)?, Study::new(scenario.plan().clone(), shares));
        if let Some(old) = old.as_ref().filter(|_| shares.is_some()) {
            old.admit_share(path, &new, matches!(access, Access::Share { prepared: true, .. }))?;
        }
        let stored = Stored::of(path, new);
        if locks.try_alone()? {
            disk.clear_scratch();
            install(&disk, old, &stored, scenario)?;
        } else if shares.is_none() || !old.is_some_and(|old| old.is_like(&stored.study)) {
            return Err(busy(path));
        }
        match access {
            Access::Whole => {}
            Access::Shares(_) => {
                locks.join()?;
                locks.claim("slurm", "another `eonsim slurm`")?;
                interrupt.release()?;
            }
            Access::Share { share, .. } => {
                let index = share.index();
                locks.join()?;
                locks.claim(&format!("share-{index}"), &format!("share {index}"))?;
            }
        }
        let journal = Journal::create(&stored.model, share)?;
        Ok(Self { disk, stored, journal, interrupt, _locks: locks.settle() })
    }

    /// Opens an existing folder to write its outputs. Shares that are running go on, and any
    /// other command waits until it is closed.
    pub fn reopen(path: &Path) -> Outcome<Self> {
        let interrupt = Interrupt::watch()?;
        interrupt.release()?;
        Stored::open(path)?;
        let disk = Disk::new(path)?;
        let mut locks = Locks::enter(&disk)?;
        locks.join()?;
        let stored = Stored::open(path)?;
        disk::make_folder(&stored.model)?;
        let journal = Journal::create(&stored.model, None)?;
        Ok(Self { disk, stored, journal, interrupt, _locks: locks })
    }

    pub fn stored(&self) -> &Stored {
        &self.stored
    }

    /// The replications that earlier runs have left.
    pub fn results(&self) -> Outcome<Results> {
        self.stored.results()
    }

    /// Replaces a file at the top of the folder in one step, and gives its path.
    pub fn write(&self, name: &str, text: &str) -> Outcome<PathBuf> {
        let path = self.disk.root().join(name);
        self.disk.replace(&path, text).map(|()| path)
    }
}

fn busy(path: &Path) -> Failure {
    Failure::Other(format!(
        "{} is in use by another run of eonsim; wait for it to end, or choose another folder",
        path.display()
    ))
}

/// The folder's own `study.json` comes last, so that it never names a model that is half laid out.
fn install(disk: &Disk, old: Option<Study>, new: &Stored, scenario: &Scenario) -> Outcome {
    let json = new.study.to_json();
    disk::make_folder(&new.model)?;
    disk.replace(&new.model.join(stored::NETWORK), &scenario.network().topology().to_toml())?;
    disk.replace(&new.model.join("scenario.toml"), scenario.plan().resolved_scenario())?;
    disk.replace(&new.model.join(study::FILE), &json)?;
    match old {
        Some(old) if !old.has_model_of(&new.study) => {
            outputs::set_aside(disk.root(), &old, &new.study)?;
        }
        Some(old) if old.shares.and(new.study.shares).is_some() && !old.is_like(&new.study) => {
            warn(&[format!(
                "the earlier shares in {} had other loads, policies, replications or another count. Their work still counts, but `merge` now asks for this study",
                disk.root().display()
            )]);
        }
        _ => {}
    }
    disk.replace(&disk.root().join(study::FILE), &json)
}
