//! How the library reports to the program that calls it.

use eonsim_sim::{Event, Results};
use std::path::Path;

/// The program that started the work. It receives warnings and progress, and can stop the work.
///
/// All calls come on the thread that started the work. `()` ignores them and never stops it.
pub trait Caller {
    /// Receives a warning for the user. The work continues.
    fn warn(&self, _warning: &str) {}

    /// Called once if another process keeps the folder locked for more than a second.
    fn waiting(&self, _folder: &Path) {}

    /// The simulations begin, and will add to the results that were stored.
    fn simulations_begin(&self, _stored: &Results) {}

    /// Receives the progress of the simulations.
    fn watch(&self, _event: &Event<'_>) {}

    /// The simulations have finished, failed or been stopped. At most the outputs remain to write.
    fn simulations_end(&self) {}

    /// Asked several times a second during simulations and waits.
    fn wants_to_stop(&self) -> bool {
        false
    }
}

impl Caller for () {}
