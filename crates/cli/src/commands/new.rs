use crate::{
    error::{CommandError, Outcome},
    output::inform,
    shell,
};
use std::{
    fs,
    io::{ErrorKind, Write},
    path::PathBuf,
};

/// The arguments of `eonsim new`.
#[derive(clap::Args)]
pub struct NewCommand {
    /// The file to write; it must not exist yet
    file: PathBuf,
}

impl NewCommand {
    pub fn execute(self) -> Outcome {
        let path = &self.file;
        path.parent()
            .map_or(Ok(()), fs::create_dir_all)
            .map_err(CommandError::cannot("make the folder for", path))?;
        match fs::File::create_new(path) {
            Err(error) if error.kind() == ErrorKind::AlreadyExists => Err(CommandError::input(
                path.display(),
                "the file already exists",
                "choose another name",
            )),
            created => created
                .and_then(|mut file| file.write_all(include_bytes!("../../assets/new.toml")))
                .map_err(CommandError::cannot("write", path)),
        }?;
        let name = path.to_string_lossy();
        inform(format_args!("Wrote {name}. Edit it, then: eonsim run {}", shell::word(&name)));
        Ok(())
    }
}
