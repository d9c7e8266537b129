//! A varied study's panels, set out on one page.

use super::{
    bounds::{BoundMarker, with_bound_markers},
    curves::PlottedColumns,
    varied::{Arrangement, Panel, default_x},
    view::ViewOptions,
};
use eonsim_figure::Panels;
use eonsim_sim::Results;

pub const MAX_PANELS: usize = 24;

impl PlottedColumns<'_> {
    /// A lone panel takes the title itself.
    pub fn grid(
        self,
        panels: Vec<Panel<'_>>,
        view: &ViewOptions,
        markers: &[BoundMarker],
        title: &str,
    ) -> Panels {
        let count = panels.len();
        let chart = |panel: Panel<'_>| {
            let own = if count == 1 { title } else { &panel.title };
            with_bound_markers(self.chart_of(panel.plan, panel.curves, view), markers, &panel.shown)
                .title(own)
        };
        let columns = if matches!(count, 2 | 4) { 2 } else { 3 };
        let grid = Panels::new(columns, panels.into_iter().map(chart).collect());
        if count == 1 { grid } else { grid.title(title).share_x().share_y() }
    }
}

/// A figure of the report, or `blocking.svg`. A varied study may have a better `x` than "load".
pub fn default_figure(results: &Results, x: &str, y: &str, title: &str) -> Panels {
    let plan = results.plan();
    if plan.varied().is_empty() {
        return PlottedColumns::new(x, y, None, [results])
            .chart(&[("", results)])
            .title(title)
            .into();
    }
    let columns =
        PlottedColumns::new(if x == "load" { default_x(plan) } else { x }, y, None, [results]);
    let mut panels = Arrangement::default().panels(columns, &[("", results)]);
    let title = match panels.len() {
        ..=MAX_PANELS => title.to_owned(),
        count => format!("{title} (the first {MAX_PANELS} of {count} panels)"),
    };
    panels.truncate(MAX_PANELS);
    columns.grid(panels, &ViewOptions::default(), &[], &title)
}
