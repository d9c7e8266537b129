//! Runs a scenario into a result folder, and makes tables, plots and a report of the results.
//!
//! [`Work`] runs a scenario, one shard of it or a capacity search, and [`merge()`] joins the shards.
//! [`Folder`] reads stored results. [`Plot`], [`TableOptions`], [`report()`] and [`readable`] present them.
//!
//! Nothing here prints or handles a signal: a [`Caller`] receives the warnings and the progress,
//! and can stop the work. [`fronts`] has further tools for a program with a user interface.
//!
//! ```
//! use eonsim_sim::{Scenario, Share};
//! use eonsim_study::{Plot, Work, merge};
//!
//! let scenario = Scenario::from_toml(
//!     "network = { topology = 'nsfnet', slots = 8 }
//!     traffic = { loads = [20, 30], slots = 2 }
//!     run = { replications = 4, measure = { requests = 500 } }",
//! )?;
//! # let scratch = tempfile::tempdir()?;
//! # let (whole, sharded) = (scratch.path().join("whole"), scratch.path().join("sharded"));
//! let results = Work::new(&scenario).run(&whole, &())?;
//! Plot::default().y("utilization").of(&results)?.save(&whole.join("utilization.pdf"))?;
//!
//! // The same in two shards, which could run on two machines.
//! for shard in (0..2).filter_map(|index| Share::new(index, 2)) {
//!     Work::new(&scenario).run_share(shard, &sharded, &())?;
//! }
//! assert_eq!(merge(&sharded, &())?.summary().to_csv(), results.summary().to_csv());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod caller;
mod error;
mod file_kind;
mod folder;
pub mod fronts;
mod key_label;
mod log;
mod map;
mod merge;
mod plot;
mod plot_folders;
pub mod readable;
mod report;
mod table;
mod work;

pub use caller::Caller;
pub use eonsim_figure::{Font, Length, LengthError, Page};
pub use error::Error;
pub use folder::Folder;
pub use log::write_log;
pub use merge::merge;
pub use plot::{Figure, Plot, plot_line};
pub use report::report;
pub use table::{PaperTable, TableOptions};
pub use work::{Capacities, Work};
