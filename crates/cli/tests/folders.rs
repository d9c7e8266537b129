//! Result folders under kills, full disks, changes and company.
#![cfg(unix)]

mod common;

use common::*;
use std::{
    fs,
    path::{Path, PathBuf},
    process::{Child, Command, Stdio},
    thread,
    time::Duration,
};

const ENDLESS: &str = "--set run.measure.requests=1000000000";

fn sandbox() -> Sandbox {
    Sandbox::with(&[("s.toml", SMALL)])
}

fn journals(folder: &Path) -> Vec<PathBuf> {
    let entries = |path: PathBuf| fs::read_dir(path).into_iter().flatten().flatten();
    let files = entries(folder.join("models")).flat_map(|model| entries(model.path()));
    files
        .map(|file| file.path())
        .filter(|path| path.extension().is_some_and(|end| end == "jsonl"))
        .collect()
}

/// The whole lines in all journals, which is how many replications were computed.
fn records(sandbox: &Sandbox, folder: &str) -> usize {
    let texts = journals(&sandbox.path(folder)).into_iter().flat_map(fs::read_to_string);
    texts.map(|text| text.matches('\n').count()).sum()
}

fn assert_same_outputs(sandbox: &Sandbox, one: &str, other: &str) {
    for name in ["summary.csv", "differences.csv", "sizes.csv", "blocking.svg"] {
        let [one, other] = [one, other].map(|folder| sandbox.read(&format!("{folder}/{name}")));
        assert_eq!(one, other, "{name}");
    }
}

fn copy(from: &Path, to: &Path) {
    assert!(Command::new("cp").arg("-R").arg(from.join(".")).arg(to).status().unwrap().success());
}

/// A process that does not outlive a failed test.
struct Running(Option<Child>);

impl Running {
    fn start(sandbox: &Sandbox, arguments: &str) -> Self {
        Self::spawn(sandbox.command(arguments))
    }

    /// Starts a command, and gives it once it has said that it waits.
    fn until_waiting(sandbox: &Sandbox, arguments: &str) -> Self {
        let mut command = sandbox.command(arguments);
        command.stdout(Stdio::null()).stderr(fs::File::create(sandbox.path("said")).unwrap());
        Self(Some(command.spawn().unwrap())).until(|| sandbox.read("said").contains("Waiting for"))
    }

    fn spawn(mut command: Command) -> Self {
        Self(Some(command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()))
    }

    fn until(mut self, condition: impl Fn() -> bool) -> Self {
        while !condition() {
            assert!(self.0.as_mut().unwrap().try_wait().unwrap().is_none(), "it ended early");
            thread::sleep(Duration::from_millis(2));
        }
        self
    }

    fn finish(mut self) -> Ran {
        let output = self.0.take().unwrap().wait_with_output().unwrap();
        let [out, err] =
            [output.stdout, output.stderr].map(|text| String::from_utf8(text).unwrap());
        Ran { status: output.status.code(), out, err }
    }

    fn interrupt(self) -> Ran {
        let kill = format!("kill -INT {}", self.0.as_ref().unwrap().id());
        assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
        self.finish()
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        if let Some(child) = &mut self.0 {
            let _ = child.kill();
            let _ = child.wait();
        }
    }
}

mod folder {
    mod changes;
    mod cluster_fs;
    mod crashes;
    mod log;
    mod mock_slurm;
    mod outputs;
    mod paper;
    mod released;
    mod repeat;
    mod shares;
    mod slurm;
    mod tables;
    mod varied;
}
