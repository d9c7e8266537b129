//! Charts for papers, as SVG, PNG and PDF, with no system library or font.
//!
//! - A [`Chart`] has two [`Axis`] values, and [`Series`] of [`Point`]s.
//! - [`Panels`] is a grid of charts.
//! - [`NetworkMap`] draws nodes and links.
//! - [`Page`] sets the size on paper, and [`Format`] the type of file.
//!
//! ```
//! use eonsim_figure::{Axis, Chart, Format, Point, Series};
//!
//! let points = [
//!     Point::upper_bound(100.0, 3e-6),
//!     Point::new(200.0, 4e-4).interval(2e-4, 6e-4),
//!     Point::new(300.0, 2e-2).interval(1.8e-2, 2.2e-2),
//! ];
//! let chart = Chart::new(Axis::linear("Load (Erlang)"), Axis::log("Blocking"))
//!     .series(Series::new("first fit", points));
//! assert!(chart.svg().contains(">first fit</text>"));
//! assert!(chart.render(Format::Pdf)?.starts_with(b"%PDF"));
//! # Ok::<(), eonsim_figure::FigureError>(())
//! ```
//!
//! The plotting area has a fixed size and the page grows around it, unless a [`Page`] gives the
//! figure's size on paper. Long names wrap and are never cut. A value that has no place on its axis
//! is counted in a note under the chart.
//!
//! The SVG has no ids, style sheets or scripts, so any number can be inlined in one HTML page.
//! PNG and PDF use the built-in [`Font`]s, and show a box for a character that they lack.

mod axis;
mod canvas;
mod chart;
mod frame;
mod grid;
mod legend;
mod map;
mod marks;
mod output;
mod page;
mod panels;
mod plot_area;
mod render;
mod scale;
mod series;
mod style;
mod text;
mod ticks;

pub use axis::Axis;
pub use chart::Chart;
pub use map::{MapLink, NetworkMap};
pub use page::{Length, LengthError, Page};
pub use panels::Panels;
pub use render::{FigureError, Format};
pub use series::{Point, Series};
pub use text::Font;
