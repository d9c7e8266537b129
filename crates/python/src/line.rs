//! The GSNR of the channels on one amplified line.

use crate::{
    error,
    results::{self, Figure, Row},
};
use eonsim_sim::LineStudy;
use pyo3::prelude::*;
use std::path::PathBuf;

/// What `eonsim.Line` wraps.
#[pyclass(frozen, module = "eonsim._native")]
pub struct Line(LineStudy);

#[pymethods]
impl Line {
    #[staticmethod]
    fn load(path: PathBuf) -> PyResult<Self> {
        LineStudy::load(path).map(Self).map_err(error::input)
    }

    #[staticmethod]
    fn from_toml(text: &str) -> PyResult<Self> {
        LineStudy::from_toml(text).map(Self).map_err(error::input)
    }

    #[staticmethod]
    fn along_path(network: PathBuf, equipment: PathBuf, path: &str) -> PyResult<Self> {
        LineStudy::along_path(network, equipment, path).map(Self).map_err(error::input)
    }

    #[getter]
    fn warnings(&self) -> Vec<String> {
        self.0.warnings().to_vec()
    }

    fn channels<'py>(&self, py: Python<'py>) -> PyResult<Vec<Row<'py>>> {
        results::rows(py, &py.detach(|| self.0.table()))
    }

    fn best_launch(&self, py: Python<'_>) -> (f64, f64) {
        py.detach(|| self.0.best_launch())
    }

    fn plot(&self, py: Python<'_>) -> Figure {
        Figure(py.detach(|| eonsim_study::plot_line(&self.0)))
    }
}
