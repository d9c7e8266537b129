//! The options of a plot, their checks, and drawing it.

use super::{
    bounds::{BoundMarker, with_bound_markers},
    curves::{PlottedColumns, x_label},
    figure::Figure,
    grid::MAX_PANELS,
    times::{TIME, TimePlot},
    varied::{Arrangement, has_one_unit, key_in_place_of_load, numeric_keys},
    view::ViewOptions,
};
use crate::{Error, error::Result};
use eonsim_figure::{Page, Panels};
use eonsim_input::nearest;
use eonsim_sim::{Plan, Results};
use std::path::Path;

/// Results, and the name that errors and the legend call them by.
type NamedResults<'a> = (&'a Path, &'a Results);

/// Which column of the summary to draw against which, and how. By default, blocking against load.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Plot {
    x: Option<String>,
    y: String,
    log: Option<bool>,
    title: Option<String>,
    bound: Option<f64>,
    labels: Vec<String>,
    view: ViewOptions,
    page: Page,
    arrangement: Arrangement,
}

impl Default for Plot {
    fn default() -> Self {
        let (x, y) = (None, "blocking".to_owned());
        let (labels, view, page, arrangement) = Default::default();
        Self { x, y, log: None, title: None, bound: None, labels, view, page, arrangement }
    }
}

impl Plot {
    /// The columns that [`x`](Self::x) takes, beside the varied keys whose values are numbers.
    pub fn x_columns() -> impl Iterator<Item = &'static str> {
        ["load", "erlang", "true_erlang", "utilization"].into_iter()
    }

    /// The columns that [`y`](Self::y) takes in every study. It also takes any of [`Results::columns`].
    pub fn y_columns() -> impl Iterator<Item = &'static str> {
        Results::measures().map(|(column, _)| column)
    }

    /// Sets the column to draw against. By default it is the load, or with only one load a varied key.
    /// `time` stands for the steps of a traffic profile.
    #[must_use]
    pub fn x(self, column: impl Into<String>) -> Self {
        Self { x: Some(column.into()), ..self }
    }

    /// Sets the column to draw.
    #[must_use]
    pub fn y(self, column: impl Into<String>) -> Self {
        Self { y: column.into(), ..self }
    }

    /// Sets whether the y axis is logarithmic. By default only that of a blocking probability is.
    #[must_use]
    pub fn log_y(self, log: bool) -> Self {
        Self { log: Some(log), ..self }
    }

    /// Sets the text above the figure. By default it is the results' title, if they agree.
    #[must_use]
    pub fn title(self, text: impl Into<String>) -> Self {
        Self { title: Some(text.into()), ..self }
    }

    /// Names the next of the results in the legend. Give one for each, or none.
    #[must_use]
    pub fn label(mut self, text: impl Into<String>) -> Self {
        self.labels.push(text.into());
        self
    }

    /// Replaces the text at the x axis.
    #[must_use]
    pub fn x_label(mut self, text: impl Into<String>) -> Self {
        self.view.x.label = Some(text.into());
        self
    }

    /// Fixes either end of the x axis, or both.
    #[must_use]
    pub fn x_range(mut self, low: Option<f64>, high: Option<f64>) -> Self {
        (self.view.x.low, self.view.x.high) = (low, high);
        self
    }

    /// Replaces the text at the y axis.
    #[must_use]
    pub fn y_label(mut self, text: impl Into<String>) -> Self {
        self.view.y.label = Some(text.into());
        self
    }

    /// Fixes either end of the y axis, or both.
    #[must_use]
    pub fn y_range(mut self, low: Option<f64>, high: Option<f64>) -> Self {
        (self.view.y.low, self.view.y.high) = (low, high);
        self
    }

    /// Adds a policy, reference or name in the legend to those that are drawn. By default all are.
    #[must_use]
    pub fn only(mut self, name: impl Into<String>) -> Self {
        self.view.only.push(name.into());
        self
    }

    /// Gives each value of a varied key its own series. Against `time`, the key `class` does that
    /// for each traffic class.
    #[must_use]
    pub fn series(mut self, key: impl Into<String>) -> Self {
        self.arrangement.series.push(key.into());
        self
    }

    /// Gives each value of a varied key its own panel.
    #[must_use]
    pub fn panels(mut self, key: impl Into<String>) -> Self {
        self.arrangement.panels.push(key.into());
        self
    }

    /// Marks the cut-set bound at this blocking probability. The files that the scenario
    /// names are read again, from the working folder.
    #[must_use]
    pub fn bound(self, blocking: f64) -> Self {
        Self { bound: Some(blocking), ..self }
    }

    /// Sets the size and font on paper.
    #[must_use]
    pub fn page(self, page: Page) -> Self {
        Self { page, ..self }
    }

    /// Draws a series for each policy.
    pub fn of(&self, results: &Results) -> Result<Figure> {
        self.draw(&[(Path::new(""), results)])
    }

    pub(crate) fn y_column(&self) -> &str {
        &self.y
    }

    pub(crate) fn draw(&self, all: &[NamedResults<'_>]) -> Result<Figure> {
        let plans: Vec<_> = all.iter().map(|(_, results)| results.plan()).collect();
        let x = self.x_column(&plans);
        if x == TIME && !all.is_empty() {
            return self.draw_by_time(all);
        }
        let results = || all.iter().map(|&(_, results)| results);
        for plan in &plans {
            let keys = numeric_keys(plan);
            check_column(
                "x",
                x,
                Self::x_columns().map(|it| -> &str { it }).chain([TIME]).chain(keys).collect(),
            )?;
        }
        self.arrangement.check(x, &plans)?;
        let own = results().flat_map(Results::columns).map(|column| column.name);
        check_column("y", &self.y, Self::y_columns().chain(own).collect())?;
        let Some(&first) = all.first() else {
            return Err(Error::input("plot", "there is nothing to draw", "name a result folder"));
        };
        all.iter().try_for_each(|&other| Self::check_units(x, first, other))?;
        let labels = self.labels(all)?;
        let sources: Vec<_> = labels.iter().map(String::as_str).zip(results()).collect();
        let title = first.1.plan().title();
        let common_title =
            results().all(|results| results.plan().title() == title).then_some(title);
        let columns = PlottedColumns::new(x, &self.y, self.log, results());
        self.view.x.check("--x-range", false)?;
        self.view.y.check("--y-range", columns.is_log())?;
        let title = self.title.as_deref().or(common_title).unwrap_or_default();
        let mut markers = Vec::new();
        if let Some(blocking) = self.bound {
            for ((path, results), label) in all.iter().zip(&labels) {
                markers.extend(BoundMarker::all(path, label, results.plan(), blocking, x)?);
            }
        }
        if plans.iter().all(|plan| plan.varied().is_empty()) {
            let curves = columns.curves(&sources);
            self.view.check_names(&Vec::from_iter(&curves))?;
            let chart = columns.chart_of(first.1.plan(), curves, &self.view);
            return self.on_page(with_bound_markers(chart, &markers, &plans).title(title).into());
        }
        let panels = self.arrangement.panels(columns, &sources);
        self.view.check_names(&Vec::from_iter(panels.iter().flat_map(|it| &it.curves)))?;
        if panels.len() > MAX_PANELS {
            let cause =
                format!("it would have {} panels, and the limit is {MAX_PANELS}", panels.len());
            return Err(Error::input("plot", cause, "take a varied key as -x or --series"));
        }
        self.on_page(columns.grid(panels, &self.view, &markers, title))
    }

    /// A varied key takes the place of a lone load, unless another option needs that key or the load.
    fn x_column<'a>(&'a self, plans: &[&'a Plan]) -> &'a str {
        let is_free = |key: &&str| {
            let mut taken = self.arrangement.series.iter().chain(&self.arrangement.panels);
            self.bound.is_none() && !taken.any(|it| it == key)
        };
        let is_common =
            |key: &&str| plans.iter().all(|plan| key_in_place_of_load(plan) == Some(key));
        let key = plans.first().and_then(|plan| key_in_place_of_load(plan));
        self.x.as_deref().or(key.filter(is_common).filter(is_free)).unwrap_or("load")
    }

    fn draw_by_time(&self, all: &[NamedResults<'_>]) -> Result<Figure> {
        let Arrangement { series, panels } = &self.arrangement;
        if self.bound.is_some() || !panels.is_empty() || series.iter().any(|key| key != "class") {
            let cause = "a plot against time has a panel for each load, and no bound";
            return Err(Error::input(
                "plot",
                cause,
                "leave out --bound and --panels, and any --series but `class`",
            ));
        }
        let labels = self.labels(all)?;
        let sources: Vec<_> = labels.iter().zip(all).map(|(label, it)| (&**label, it.1)).collect();
        let own_title = if let [(_, only)] = all { only.plan().title() } else { "" };
        let table = if series.is_empty() { "times" } else { "class_times" };
        let plot = TimePlot { table, y: &self.y, log: self.log };
        self.on_page(plot.draw(&sources, &self.view, self.title.as_deref().unwrap_or(own_title))?)
    }

    fn on_page(&self, panels: Panels) -> Result<Figure> {
        let panels = panels.page(self.page);
        if panels.fits() {
            return Ok(Figure(panels));
        }
        Err(Error::input(
            "plot",
            "the figure is too small for its text",
            "raise --width or --height, lower --font-size, or draw less with --only or --title ''",
        ))
    }

    /// Loads that mean different things must not share an axis.
    fn check_units(x: &str, first: NamedResults<'_>, other: NamedResults<'_>) -> Result {
        let [unit, odd] = [first, other].map(|(_, results)| x_label(x, results.plan()));
        let cause = if !has_one_unit(x, other.1.plan()) {
            "its variants define the load in different ways".to_owned()
        } else if unit != odd {
            format!("its x axis is {odd:?}, and that of {} is {unit:?}", first.0.display())
        } else {
            return Ok(());
        };
        let help = "compare them with --x true_erlang or --x utilization";
        Err(Error::input(other.0.display(), cause, help))
    }

    /// The given labels, or else titles if they tell the folders apart, or else the paths.
    fn labels(&self, all: &[NamedResults<'_>]) -> Result<Vec<String>> {
        let titles: Vec<_> = all.iter().map(|(_, one)| one.plan().title().to_owned()).collect();
        // A title that `--set` made, as in "study with run.seed=2", is too long for a legend.
        let is_made = |title: &String| {
            title
                .split_once(" with ")
                .is_some_and(|(_, it)| it.contains('=') || it.starts_with("another "))
        };
        let are_distinct = !titles.iter().any(is_made)
            && (1..all.len()).all(|index| !titles[..index].contains(&titles[index]));
        let path = |(path, _): &NamedResults<'_>| path.components().as_path().display().to_string();
        match self.labels.len() {
            0 if all.len() == 1 => Ok(vec![String::new()]),
            0 if are_distinct => Ok(titles),
            0 => Ok(all.iter().map(path).collect()),
            count if count == all.len() => Ok(self.labels.clone()),
            count => Err(Error::input(
                "--label",
                format!("labels: {count}, folders: {}", all.len()),
                "give one for each folder, or none",
            )),
        }
    }
}

fn check_column(axis: &str, column: &str, mut known: Vec<&str>) -> Result {
    if known.contains(&column) {
        return Ok(());
    }
    let cause = format!("{column:?} is not a column that this axis can show");
    let mut seen = std::collections::HashSet::new();
    known.retain(|name| seen.insert(*name));
    let hint = nearest(column, &known).map(|near| format!("did you mean '{near}'? Otherwise "));
    let help = format!("{}choose one of {}", hint.unwrap_or_default(), known.join(", "));
    Err(Error::input(axis, cause, &help))
}
