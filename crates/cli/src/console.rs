//! Shows the library's messages at the terminal, and passes Ctrl-C on to it.

use crate::{
    error::{CommandError, Outcome},
    output::{inform, warn},
};
use eonsim_study::Caller;
use signal_hook::{consts, flag};
use std::{
    cell::OnceCell,
    path::Path,
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering::SeqCst},
    },
    time::{Duration, Instant},
};

/// After this delay, a second Ctrl-C ends the program at once. `timeout` sends its signal twice.
const SECOND_CTRL_C_DELAY: Duration = Duration::from_millis(500);

/// The [`Caller`] for a terminal. The default one only prints, and leaves Ctrl-C its usual effect.
#[derive(Default)]
pub struct Console {
    /// Whether Ctrl-C was pressed.
    requested: Arc<AtomicBool>,
    /// Whether the next Ctrl-C ends the program at once.
    fatal: Arc<AtomicBool>,
    first_seen_at: OnceCell<Instant>,
}

impl Console {
    /// Ctrl-C asks the work to stop, until [`exit_on_ctrl_c`](Self::exit_on_ctrl_c).
    pub fn catching_ctrl_c() -> Outcome<Self> {
        let this = Self::default();
        let register = || {
            // A limit on file sizes then fails a write, as a full disk does, and does not kill.
            #[cfg(unix)]
            flag::register(consts::SIGXFSZ, Arc::default())?;
            flag::register_conditional_shutdown(consts::SIGINT, 130, this.fatal.clone())?;
            flag::register(consts::SIGINT, this.requested.clone())
        };
        register()
            .map_err(|error| CommandError::Other(format!("cannot watch for Ctrl-C: {error}")))?;
        Ok(this)
    }

    /// Ctrl-C ends the program at once, with status 130.
    pub fn exiting_on_ctrl_c() -> Outcome<Self> {
        let this = Self::catching_ctrl_c()?;
        this.exit_on_ctrl_c();
        if this.wants_to_stop() { Err(CommandError::Interrupted) } else { Ok(this) }
    }

    pub fn exit_on_ctrl_c(&self) {
        self.fatal.store(true, SeqCst);
    }
}

impl Caller for Console {
    fn warn(&self, warning: &str) {
        warn(&[warning.to_owned()]);
    }

    fn waiting(&self, folder: &Path) {
        inform(format_args!(
            "Waiting for another eonsim to release its lock on {}. Ctrl-C gives up.",
            folder.display()
        ));
    }

    fn wants_to_stop(&self) -> bool {
        let requested = self.requested.load(SeqCst);
        if requested
            && self.first_seen_at.get_or_init(Instant::now).elapsed() >= SECOND_CTRL_C_DELAY
        {
            self.fatal.store(true, SeqCst);
        }
        requested
    }
}
