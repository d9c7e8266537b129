use crate::{error::Outcome, output::print};
use clap_complete::Shell;

/// The arguments of `eonsim completions`.
#[derive(clap::Args)]
#[command(after_help = "For bash, add this line to ~/.bashrc: eval \"$(eonsim completions bash)\"")]
pub struct CompletionsCommand {
    /// The shell that will read the script
    #[arg(value_enum, ignore_case = true)]
    shell: Shell,
}

impl CompletionsCommand {
    pub fn execute(self, mut program: clap::Command) -> Outcome {
        // Written straight to standard output, it would panic on a closed pipe.
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut program, "eonsim", &mut script);
        print(&String::from_utf8_lossy(&script))
    }
}
