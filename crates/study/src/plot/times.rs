//! Charts against the time within the period of a profile.

use super::{
    curves::{Curve, with_prefix},
    grid::MAX_PANELS,
    view::ViewOptions,
};
use crate::{Error, error::Result, key_label::KeyLabel};
use eonsim_figure::{Chart, Panels, Point, Series};
use eonsim_sim::{Results, Table};

/// The value of `-x` that asks for these charts.
pub const TIME: &str = "time";
/// The columns that can be drawn, with their labels.
const COLUMNS: [(&str, &str); 4] = [
    ("blocking", "Blocking probability"),
    ("utilization", "Spectrum utilization"),
    ("requests", "Measured requests"),
    ("blocked", "Blocked requests"),
];

/// Which column of which table to draw against time.
#[derive(Clone, Copy)]
pub struct TimePlot<'a> {
    pub table: &'a str,
    pub y: &'a str,
    pub log: Option<bool>,
}

/// The curves at one load.
struct LoadPanel {
    load: String,
    curves: Vec<Curve>,
}

impl TimePlot<'_> {
    /// A panel for each load, with a series for each policy of each of the labelled `sources`.
    pub fn draw(
        self,
        sources: &[(&str, &Results)],
        view: &ViewOptions,
        title: &str,
    ) -> Result<Panels> {
        let Some((_, y_label)) = COLUMNS.into_iter().find(|(column, _)| *column == self.y) else {
            let cause = format!("{:?} is not measured by time", self.y);
            return Err(Error::input(
                "y",
                cause,
                "choose blocking, utilization, requests or blocked",
            ));
        };
        let is_log = self.log.unwrap_or(self.y == "blocking");
        view.x.check("--x-range", false)?;
        view.y.check("--y-range", is_log)?;
        let (mut panels, mut names) = (Vec::new(), Vec::new());
        for &(label, results) in sources {
            self.add_curves(label, results, &mut panels, &mut names)?;
        }
        view.check_names(&Vec::from_iter(panels.iter().flat_map(|panel| &panel.curves)))?;
        let count = panels.len();
        if count > MAX_PANELS {
            let cause = format!("it would have {count} panels, and the limit is {MAX_PANELS}");
            return Err(Error::input("plot", cause, "each load is a panel, so run fewer loads"));
        }
        let chart = |LoadPanel { load, curves }| {
            let axes = (view.x.axis("Time in the period", false), view.y.axis(y_label, is_log));
            let own = if count == 1 { title.to_owned() } else { format!("Mean load {load}") };
            let kept = curves.into_iter().filter(|curve| view.keeps(curve));
            kept.map(|curve| curve.series)
                .fold(Chart::new(axes.0, axes.1).title(own), Chart::series)
        };
        let columns = if matches!(count, 2 | 4) { 2 } else { 3 };
        let grid = Panels::new(columns, panels.into_iter().map(chart).collect());
        Ok(if count == 1 { grid } else { grid.title(title).share_x().share_y() })
    }

    /// `names` are those of the series so far. A series keeps its style in all panels.
    fn add_curves(
        self,
        label: &str,
        results: &Results,
        panels: &mut Vec<LoadPanel>,
        names: &mut Vec<String>,
    ) -> Result {
        let found = results.tables().into_iter().find(|(name, _)| *name == self.table);
        let Some((_, table)) = found.filter(|(_, table)| table.columns().contains(&self.y)) else {
            let cause = format!("the results have no `{}` in a table `{}.csv`", self.y, self.table);
            return Err(Error::input(
                "plot",
                cause,
                "results by time need `traffic.profile`, and those by class `traffic.classes` too",
            ));
        };
        let keys = results.plan().varied().into_iter().chain(results.plan().averaged());
        let keys = Vec::from_iter(keys.map(|(key, _)| key));
        let rows = Vec::from_iter(0..table.rows().len());
        for period in rows.chunk_by(|_, &next| table.number(next, "step") != Some(0.0)) {
            let text = |column| table.get(period[0], column).map(ToString::to_string);
            let [policy, load] = ["policy", "load"].map(|it| text(it).unwrap_or_default());
            let settings = keys
                .iter()
                .filter_map(|key| Some(KeyLabel::new(key).setting(table.get(period[0], key)?)));
            let parts = [with_prefix(label, &policy)].into_iter().chain(text("class"));
            let name = Vec::from_iter(parts.chain(settings)).join(", ");
            let style = names.iter().position(|known| *known == name).unwrap_or_else(|| {
                names.push(name.clone());
                names.len() - 1
            });
            let series = Series::new(&name, period.iter().map(|&row| self.point(&table, row)));
            let curve =
                Curve { subject: policy, name, name_with_keys: None, series: series.style(style) };
            match panels.iter_mut().find(|panel| panel.load == load) {
                Some(panel) => panel.curves.push(curve),
                None => panels.push(LoadPanel { load, curves: vec![curve] }),
            }
        }
        Ok(())
    }

    /// A step is drawn at its middle.
    fn point(self, table: &Table, row: usize) -> Point {
        let number = |column: &str| table.number(row, column).unwrap_or(f64::NAN);
        let x = number("time").midpoint(number("end_time"));
        let [y, low, high] = ["", "_low", "_high"].map(|end| number(&format!("{}{end}", self.y)));
        if y == 0.0 && self.y == "blocking" && self.log != Some(false) && high > 0.0 {
            return Point::upper_bound(x, high);
        }
        Point::new(x, y).interval(low, high)
    }
}
