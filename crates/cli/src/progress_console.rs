//! The console, with progress shown for as long as the simulations run.

use crate::{console::Console, progress::Progress};
use eonsim_sim::{Event, Results};
use eonsim_study::Caller;
use std::{cell::RefCell, path::Path};

/// A [`Console`] that also shows a progress bar, which `begin` makes when the simulations start.
pub struct ProgressConsole<'a, F> {
    console: &'a Console,
    begin: F,
    progress: RefCell<Option<Progress>>,
}

impl<'a, F: Fn(&Results) -> Progress> ProgressConsole<'a, F> {
    /// `begin` is given the results that were stored.
    pub fn new(console: &'a Console, begin: F) -> Self {
        Self { console, begin, progress: RefCell::default() }
    }
}

impl<F: Fn(&Results) -> Progress> Caller for ProgressConsole<'_, F> {
    fn warn(&self, warning: &str) {
        self.console.warn(warning);
    }

    fn waiting(&self, folder: &Path) {
        self.console.waiting(folder);
    }

    fn simulations_begin(&self, stored: &Results) {
        self.progress.replace(Some((self.begin)(stored)));
    }

    fn watch(&self, event: &Event<'_>) {
        self.progress.borrow().iter().for_each(|progress| progress.show(event));
    }

    fn simulations_end(&self) {
        self.progress.take();
        self.console.exit_on_ctrl_c();
    }

    fn wants_to_stop(&self) -> bool {
        self.console.wants_to_stop()
    }
}
