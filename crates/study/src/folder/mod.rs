//! Result folders, as `docs/folders.md` describes them. Every later release must open today's.
//!
//! A [`Folder`] reads one, and a [`Writer`] writes one. `study` is the file that says what the folder
//! is for, `journal` stores the replications, and `outputs` lists the files that are made from them.
//! `inputs` keeps copies of the scenario's files.
//! A writer starts in `opening`, which takes the `locks` and may `install` a new study. All file
//! operations go through `disk`.

mod disk;
mod inputs;
mod install;
mod journal;
mod locks;
mod opening;
mod outputs;
mod stored;
mod study;
mod writer;

pub use disk::{read as read_file, sync_folder};
pub use inputs::scenario as stored_scenario;
pub use outputs::is_reserved;
pub use stored::Folder;
pub use writer::{Access, Writer};
