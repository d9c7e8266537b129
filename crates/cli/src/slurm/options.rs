//! The user's options for `sbatch`, read as it reads them: long ones may be cut short, and short
//! ones bundled.

use crate::error::{CommandError, Outcome};
use std::env;

/// Options that would undo ours or submit nothing, with what to do instead.
const RESERVED: [(&str, Option<char>, &str); 8] = [
    ("array", Some('a'), "use --tasks and --max-running, before the `--`"),
    ("wait", Some('W'), "put --wait before the `--`"),
    ("test-only", None, "put --dry-run before the `--`"),
    ("wrap", None, "leave it out"),
    ("quiet", Some('Q'), "leave it out"),
    ("help", Some('h'), "leave it out"),
    ("usage", None, "leave it out"),
    ("version", Some('V'), "leave it out"),
];
/// Short options that take no value, and so may have others bundled after them.
const SHORT_FLAGS: &str = "HOQVWhsv";
/// Long options that never take the next word as their value.
const LONG_FLAGS: &str = "contiguous exclusive get-user-env hold ignore-pbs nice no-kill no-requeue \
    overcommit oversubscribe parsable propagate reboot requeue spread-job use-min-nodes verbose";
/// Long options whose value is free text, which may start with a dash.
const LONG_TEXTS: &str = "comment job-name";

/// The options after `--`, checked not to conflict with eonsim's own.
pub struct UserOptions {
    pub words: Vec<String>,
    /// Whether they, or the environment, choose among clusters.
    pub choose_cluster: bool,
}

impl UserOptions {
    pub fn read(words: &[String]) -> Outcome<Self> {
        let mut choose_cluster =
            ["SBATCH_CLUSTERS", "SLURM_CLUSTERS"].iter().any(|name| env::var_os(name).is_some());
        let mut rest = words.iter().peekable();
        while let Some(word) = rest.next() {
            let refuse =
                |help| Err(CommandError::input(word, "this cannot be passed on to sbatch", help));
            if let Some(long) = word.strip_prefix("--").filter(|long| !long.is_empty()) {
                let name = long.split('=').next().unwrap_or_default();
                if let Some(&(.., help)) = RESERVED.iter().find(|(full, ..)| full.starts_with(name))
                {
                    return refuse(help);
                }
                choose_cluster |= "clusters".starts_with(name);
                let is_among = |all: &str| all.split(' ').any(|full| full.starts_with(name));
                if name == long && !is_among(LONG_FLAGS) {
                    rest.next_if(|next| is_among(LONG_TEXTS) || !next.starts_with('-'));
                }
            } else if let Some(bundle) =
                word.strip_prefix('-').filter(|rest| !["", "-"].contains(rest))
            {
                let mut letters = bundle.chars();
                while let Some(letter) = letters.next() {
                    if let Some(&(.., help)) = RESERVED.iter().find(|one| one.1 == Some(letter)) {
                        return refuse(help);
                    }
                    choose_cluster |= letter == 'M';
                    if !SHORT_FLAGS.contains(letter) {
                        // The rest is its value, or else the next word is. That of -k is optional.
                        rest.next_if(|_| letters.as_str().is_empty() && letter != 'k');
                        break;
                    }
                }
            } else {
                return refuse("sbatch would take it for the job's script; give only options");
            }
        }
        Ok(Self { words: words.to_vec(), choose_cluster })
    }
}
