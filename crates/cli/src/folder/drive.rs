//! Work that is stored as it finishes, shows its progress and stops at Ctrl-C.

use super::Folder;
use crate::{
    failure::{Failure, Outcome},
    progress::Progress,
};
use eonsim_sim::{Event, RunError};
use signal_hook::{consts, flag};
use std::{
    ops::ControlFlow,
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering::SeqCst},
    },
    time::{Duration, Instant},
};

/// A second Ctrl-C ends the program at once, but not so soon: `timeout` sends its signal twice.
const PATIENCE: Duration = Duration::from_millis(500);

pub struct Interrupt {
    requested: Arc<AtomicBool>,
    fatal: Arc<AtomicBool>,
}

impl Interrupt {
    pub fn watch() -> Outcome<Self> {
        let this = Self { requested: Arc::default(), fatal: Arc::default() };
        let register = || {
            // A limit on file sizes then fails a write, as a full disk does, and does not kill.
            #[cfg(unix)]
            flag::register(consts::SIGXFSZ, Arc::default())?;
            flag::register_conditional_shutdown(consts::SIGINT, 130, this.fatal.clone())?;
            flag::register(consts::SIGINT, this.requested.clone())
        };
        register().map_err(|error| Failure::Other(format!("cannot watch for Ctrl-C: {error}")))?;
        Ok(this)
    }

    /// Gives Ctrl-C its usual effect again.
    pub fn release(&self) -> Outcome {
        self.fatal.store(true, SeqCst);
        if self.requested.load(SeqCst) { Err(Failure::Interrupted) } else { Ok(()) }
    }
}

impl Folder {
    /// Runs `work`, which passes the listener that it is given to a sweep.
    ///
    /// After Ctrl-C this gives [`Failure::Interrupted`], and the sweep's results hold what finished.
    pub fn drive<T>(
        &mut self,
        quiet: bool,
        work: impl FnOnce(&mut dyn FnMut(Event<'_>) -> ControlFlow<()>) -> Result<T, RunError>,
    ) -> Outcome<T> {
        let Self { journal, interrupt, .. } = self;
        let progress = Progress::new(quiet);
        let (mut stored, mut interrupted_at) = (Ok(()), None);
        interrupt.fatal.store(false, SeqCst);
        let outcome = work(&mut |event| {
            // Nothing may follow a line that a failed write has torn.
            if stored.is_ok() {
                stored = match event {
                    Event::Finished(replication) => journal.append(replication),
                    Event::Progress { served, expected, .. } => {
                        progress.show(served, expected);
                        journal.sync_if_due()
                    }
                    _ => Ok(()),
                };
            }
            if interrupt.requested.load(SeqCst) {
                let since = interrupted_at.get_or_insert_with(Instant::now);
                interrupt.fatal.store(since.elapsed() >= PATIENCE, SeqCst);
            }
            if stored.is_ok() && interrupted_at.is_none() {
                ControlFlow::Continue(())
            } else {
                ControlFlow::Break(())
            }
        });
        stored.and_then(|()| journal.sync())?;
        let value = outcome?;
        interrupt.release().map(|()| value)
    }
}
