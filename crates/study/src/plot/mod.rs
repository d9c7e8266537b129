//! Figures of results.
//!
//! [`Plot`] holds the user's options and draws a [`Figure`]. `curves` makes the series of a plain
//! study. `varied` divides a study with `[vary]` into series and panels, which `grid` puts on a page.
//! `bounds` draws cut-set bounds and capacities, and `line` the GSNR of one amplified line.
//! `times` draws the steps of a profile.

mod bounds;
mod curves;
mod figure;
mod grid;
mod line;
mod options;
mod times;
mod varied;
mod view;

pub use bounds::{plot_capacities, save_cut_map};
pub use curves::{blocking_chart, x_label};
pub use figure::Figure;
pub use grid::default_figure;
pub use line::plot_line;
pub use options::Plot;
pub use times::TimePlot;
pub use varied::{common_names, has_one_unit};
