use super::options::WorkOptions;
use crate::{
    console::Console,
    error::{CommandError, Outcome},
    output::{inform, print},
    progress::Progress,
    python::{Interpreter, Origin, Purpose},
};
use eonsim_sim::{PythonPolicy, Repetition, Results};
use eonsim_study::{Caller, Folder, fronts};
use std::{
    ops::ControlFlow,
    path::{Path, PathBuf},
};

const MAX_SHOWN: usize = 10;

/// The arguments of `eonsim repeat`.
#[derive(clap::Args)]
pub struct RepeatCommand {
    /// The result folder. It is only read, and any Python code in it is run
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    #[command(flatten)]
    work: WorkOptions,
}

impl RepeatCommand {
    pub fn execute(self, python: Option<&dyn Interpreter>) -> Outcome {
        let (path, folder) = (&*self.folder, Folder::open(&self.folder)?);
        let stored = folder.results(&Console::default())?;
        if stored.records().next().is_none() {
            let cause = "the folder holds no finished replication";
            return Err(CommandError::input(path.display(), cause, "run its scenario first"));
        }
        let mut scenario = fronts::stored_scenario(&folder)?;
        if !stored.plan().listings().is_empty() {
            let cause = "the study has Python code, which this program cannot run";
            let absent = || CommandError::input(path.display(), cause, PythonPolicy::HOW_TO_RUN);
            let python = python.ok_or_else(absent)?;
            if !self.work.quiet {
                inform(format_args!("Running the Python code that {} holds.", path.display()));
            }
            let (origin, jobs) = (Origin::Folder(path), self.work.jobs());
            let purpose = Purpose { origin, out: None, jobs, shard: None, verify: false };
            scenario = python.import(purpose)?.scenario;
        }

        let (console, progress) = (Console::catching_ctrl_c()?, Progress::fixed(self.work.quiet));
        let is_search = fronts::is_search_only(&folder);
        let mut outcome = self.work.sweep(&scenario).repeat(&stored, is_search, |event| {
            progress.show(&event);
            if console.wants_to_stop() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        })?;
        drop(progress);
        let missing: u64 = stored.missing(1).values().sum();
        if missing > 0 && !is_search {
            outcome.left_out.insert(format!("replications that are not stored ({missing})"));
        } else if !is_search && has_other_summary(path, &stored) {
            let text = "summary.csv has other counts than the stored replications".to_owned();
            return Err(CommandError::Other(text));
        }
        conclude(&outcome)
    }
}

fn conclude(Repetition { compared, disagreements, left_out }: &Repetition) -> Outcome {
    let left_out = Vec::from_iter(left_out.iter().map(String::as_str)).join(", ");
    if !disagreements.is_empty() {
        disagreements.iter().take(MAX_SHOWN).for_each(inform);
        let count = disagreements.len();
        let text = format!("the counts differ in {count} of {compared} replications");
        return Err(CommandError::Other(text));
    }
    if !left_out.is_empty() {
        return Err(CommandError::Other(format!(
            "{compared} replications were repeated with the same counts, but the folder lacks what is needed to repeat the rest: {left_out}"
        )));
    }
    print(&format!("The counts agree in all {compared} replications.\n"))
}

/// Readers take their numbers from `summary.csv`, so its counts must be those that were checked.
fn has_other_summary(folder: &Path, stored: &Results) -> bool {
    let counts = |csv: &[u8]| {
        let mut reader = csv::Reader::from_reader(csv);
        let header = reader.headers().ok()?;
        let at = ["requests", "blocked"].map(|name| header.iter().position(|it| it == name));
        let cells = |row: csv::StringRecord| at.map(|at| Some(row.get(at?)?.to_owned()));
        reader.records().map(|row| row.ok().map(cells)).collect::<Option<Vec<_>>>()
    };
    let written = std::fs::read(folder.join("summary.csv"));
    written.is_ok_and(|csv| counts(&csv) != counts(stored.summary().to_csv().as_bytes()))
}
