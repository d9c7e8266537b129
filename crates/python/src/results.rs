//! Results, from a run or a folder, as tables and figures.

use crate::{error, study::PythonCaller};
use eonsim_figure::Format;
use eonsim_sim::{self as sim, Table, Value};
use eonsim_study::{Folder, Font, Length, Page, Plot, TableOptions, readable};
use pyo3::{prelude::*, types::PyDict};
use std::path::PathBuf;

/// A row of a result table, as a dict from column to cell.
pub type Row<'py> = Bound<'py, PyDict>;

pub fn rows<'py>(py: Python<'py>, table: &Table) -> PyResult<Vec<Row<'py>>> {
    let convert = |cells: &Vec<Value>| {
        let row = PyDict::new(py);
        for (column, cell) in table.columns().iter().zip(cells) {
            match cell {
                Value::Empty => row.set_item(column, py.None()),
                Value::Count(count) => row.set_item(column, count),
                Value::Number(number) => row.set_item(column, number),
                Value::Flag(flag) => row.set_item(column, flag),
                text => row.set_item(column, text.to_string()),
            }?;
        }
        Ok(row)
    };
    table.rows().iter().map(convert).collect()
}

/// What `eonsim.Results` wraps.
#[pyclass(frozen, module = "eonsim._native")]
pub struct Results(pub sim::Results);

#[pymethods]
impl Results {
    /// From the two texts of `__getnewargs__`.
    #[new]
    fn new(plan: &str, records: &str) -> PyResult<Self> {
        let mut results = sim::Results::new(serde_json::from_str(plan).map_err(error::input)?);
        let records: Vec<_> = serde_json::from_str(records).map_err(error::input)?;
        let belong = records.into_iter().all(|record| results.insert(record));
        belong
            .then_some(Self(results))
            .ok_or_else(|| error::input("the records are another plan's"))
    }

    fn __getnewargs__(&self) -> PyResult<(String, String)> {
        let records: Vec<_> = self.0.records().collect();
        let texts =
            || Ok((serde_json::to_string(self.0.plan())?, serde_json::to_string(&records)?));
        texts().map_err(|cause: serde_json::Error| error::input(cause))
    }

    fn table<'py>(&self, py: Python<'py>, name: &str) -> PyResult<Vec<Row<'py>>> {
        let mut tables = vec![
            ("summary", self.0.summary()),
            ("differences", self.0.differences()),
            ("sizes", self.0.by_size()),
        ];
        tables.extend(self.0.tables());
        let names: Vec<_> = tables.iter().map(|(known, _)| *known).collect();
        let found = tables.iter().find(|(known, _)| *known == name);
        let absent = || error::input(format!("table: this study has {names:?}, and no {name:?}"));
        rows(py, &found.ok_or_else(absent)?.1)
    }

    /// The tables that the command line prints, each with its header.
    fn readable(&self) -> [Vec<Vec<String>>; 3] {
        [readable::summary(&self.0), readable::classes(&self.0), readable::differences(&self.0)]
    }

    /// A table for a paper, in LaTeX and in Markdown.
    fn paper_table(&self, columns: Vec<String>, intervals: bool) -> PyResult<(String, String)> {
        let options = columns.into_iter().fold(TableOptions::default(), TableOptions::column);
        let table = options.intervals(intervals).of(&self.0).map_err(error::study)?;
        Ok((table.to_latex(), table.to_markdown()))
    }

    fn plot(&self, options: PlotOptions) -> PyResult<Figure> {
        options.plot()?.of(&self.0).map(Figure).map_err(error::study)
    }
}

/// The results in a folder, finished or not.
#[pyfunction]
pub fn load(py: Python<'_>, folder: PathBuf, caller: Py<PyAny>) -> PyResult<Results> {
    let results = py.detach(|| Folder::open(&folder)?.results(&PythonCaller(&caller)));
    results.map(Results).map_err(error::study)
}

/// Joins the shards of a folder.
#[pyfunction]
pub fn merge(py: Python<'_>, folder: PathBuf, caller: Py<PyAny>) -> PyResult<Results> {
    let results = py.detach(|| eonsim_study::merge(&folder, &PythonCaller(&caller)));
    results.map(Results).map_err(error::study)
}

/// Draws several folders in one figure.
#[pyfunction]
pub fn plot(
    py: Python<'_>,
    folders: Vec<PathBuf>,
    options: PlotOptions,
    caller: Py<PyAny>,
) -> PyResult<Figure> {
    let plot = options.plot()?;
    py.detach(|| plot.of_folders(&folders, &PythonCaller(&caller)))
        .map(Figure)
        .map_err(error::study)
}

/// The fields of `PlotOptions` in `_plot_options.py`.
#[derive(FromPyObject)]
pub struct PlotOptions {
    x: Option<String>,
    y: String,
    scale: Option<String>,
    title: Option<String>,
    labels: Vec<String>,
    only: Vec<String>,
    x_label: Option<String>,
    y_label: Option<String>,
    x_range: [Option<f64>; 2],
    y_range: [Option<f64>; 2],
    width: Option<String>,
    height: Option<String>,
    font_size: Option<f64>,
    font: String,
    series: Vec<String>,
    panels: Vec<String>,
}

impl PlotOptions {
    fn page(&self) -> PyResult<Page> {
        let font = match self.font.as_str() {
            "sans" => Font::Sans,
            "serif" => Font::Serif,
            other => {
                return Err(error::input(format!(
                    "font: {other:?} is neither \"sans\" nor \"serif\""
                )));
            }
        };
        let length = |key: &str, text: Option<&String>| {
            let parsed = text.map(|text| text.parse::<Length>()).transpose();
            parsed.map_err(|cause| error::input(format!("{key}: {cause}")))
        };
        let font_size = self.font_size.map(|points| format!("{points}pt"));
        let page = Page::default().font(font);
        let page = length("width", self.width.as_ref())?.into_iter().fold(page, Page::width);
        let page = length("height", self.height.as_ref())?.into_iter().fold(page, Page::height);
        Ok(length("font_size", font_size.as_ref())?.into_iter().fold(page, Page::font_size))
    }

    fn plot(self) -> PyResult<Plot> {
        let plot = Plot::default().page(self.page()?).y(self.y);
        let plot = self.x.into_iter().fold(plot, Plot::x);
        let plot = match self.scale.as_deref() {
            None => plot,
            Some(scale @ ("log" | "linear")) => plot.log_y(scale == "log"),
            Some(other) => {
                return Err(error::input(format!(
                    "scale: {other:?} is neither \"log\" nor \"linear\""
                )));
            }
        };
        let plot = self.series.into_iter().fold(plot, Plot::series);
        let plot = self.panels.into_iter().fold(plot, Plot::panels);
        let plot = self.title.into_iter().fold(plot, Plot::title);
        let plot = self.only.into_iter().fold(plot, Plot::only);
        let plot = self.x_label.into_iter().fold(plot, Plot::x_label);
        let plot = self.y_label.into_iter().fold(plot, Plot::y_label);
        let ([left, right], [bottom, top]) = (self.x_range, self.y_range);
        let plot = plot.x_range(left, right).y_range(bottom, top);
        Ok(self.labels.into_iter().fold(plot, Plot::label))
    }
}

/// A plot. As the value of a notebook's cell, it shows there.
#[pyclass(frozen, module = "eonsim")]
pub struct Figure(pub eonsim_study::Figure);

#[pymethods]
impl Figure {
    /// Writes it as .svg, .png or .pdf. It replaces no file but a figure of eonsim's.
    fn save(&self, py: Python<'_>, path: PathBuf) -> PyResult<()> {
        py.detach(|| self.0.save(&path)).map_err(error::study)
    }

    /// Its text as SVG.
    #[getter]
    fn svg(&self) -> String {
        self.0.svg()
    }

    fn _repr_svg_(&self) -> String {
        self.0.svg()
    }

    fn _repr_png_(&self, py: Python<'_>) -> PyResult<Vec<u8>> {
        py.detach(|| self.0.render(Format::Png)).map_err(error::study)
    }
}
