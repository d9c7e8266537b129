use super::options::probability;
use crate::{console::Console, error::Outcome, output::inform};
use eonsim_study::{Font, Length, LengthError, Page, Plot};
use std::path::PathBuf;

/// The arguments of `eonsim plot`.
#[derive(clap::Args)]
pub struct PlotCommand {
    /// Result folders of `eonsim run`
    #[arg(required = true, value_name = "DIR")]
    folders: Vec<PathBuf>,
    /// The figure, as .svg, .png or .pdf
    #[arg(long, value_name = "FILE", default_value = "plot.svg")]
    out: PathBuf,
    /// The column of summary.csv on the y axis, such as bandwidth_blocking, utilization or a measure of your own
    #[arg(long, short, value_name = "COLUMN", default_value = "blocking")]
    y: String,
    /// The quantity on the x axis: load, erlang, true_erlang, utilization, time or a varied key [default: load, or with only one load a varied key]
    #[arg(long, short, value_name = "COLUMN")]
    x: Option<String>,
    /// The scale of the y axis [default: log for blocking probabilities, or else linear]
    #[arg(long, value_parser = ["log", "linear"])]
    scale: Option<String>,
    /// The title of the figure, or '' for none [default: the folders' title, if they agree]
    #[arg(long, value_name = "TEXT")]
    title: Option<String>,
    /// A folder's name in the legend; give it once for each folder
    #[arg(long = "label", value_name = "TEXT")]
    labels: Vec<String>,
    /// Draw only this policy, reference or name in the legend; give it once for each
    #[arg(long, value_name = "NAME")]
    only: Vec<String>,
    /// Give each value of this varied key its own series, or with -x time each `class`
    #[arg(long, value_name = "KEY")]
    series: Vec<String>,
    /// Give each value of this varied key its own panel
    #[arg(long, value_name = "KEY")]
    panels: Vec<String>,
    /// Mark the cut-set bound at this blocking probability, as in 1e-3 or 0.1%
    #[arg(long, value_name = "P", value_parser = probability, allow_hyphen_values = true)]
    bound: Option<f64>,
    /// The label of the x axis
    #[arg(long, value_name = "TEXT")]
    x_label: Option<String>,
    /// The label of the y axis
    #[arg(long, value_name = "TEXT")]
    y_label: Option<String>,
    /// The range of the x axis, as in 100:400; an end that is left out follows the data
    #[arg(long, value_name = "LOW:HIGH", value_parser = range, allow_hyphen_values = true)]
    x_range: Option<AxisRange>,
    /// The range of the y axis, as in 1e-5:0.1
    #[arg(long, value_name = "LOW:HIGH", value_parser = range, allow_hyphen_values = true)]
    y_range: Option<AxisRange>,
    /// The width on paper, in mm, cm, in or pt, as in 88mm
    #[arg(long, value_name = "LENGTH")]
    width: Option<Length>,
    /// The height on paper [default: what suits the width]
    #[arg(long, value_name = "LENGTH")]
    height: Option<Length>,
    /// The size of the text on paper [default: 8 with a width or height, or else 9.75]
    #[arg(long, value_name = "POINTS", value_parser = font_size)]
    font_size: Option<Length>,
    /// DejaVu Sans or DejaVu Serif, which are built in
    #[arg(long, value_parser = ["sans", "serif"], default_value = "sans")]
    font: String,
}

/// The ends of an axis. An end that is `None` follows the data.
#[derive(Clone, Copy, Default)]
struct AxisRange {
    low: Option<f64>,
    high: Option<f64>,
}

fn range(text: &str) -> Result<AxisRange, &'static str> {
    const FORM: &str = "a range is LOW:HIGH, as in 1e-5:0.1, and one end may be left out";
    let ends = [":", ",", ".."].into_iter().find_map(|between| text.split_once(between));
    let end = |text: &str| match text.trim() {
        "" => Ok(None),
        number => number.parse().map(Some).map_err(|_| FORM),
    };
    let (low, high) = ends.ok_or(FORM)?;
    Ok(AxisRange { low: end(low)?, high: end(high)? })
}

fn font_size(text: &str) -> Result<Length, LengthError> {
    if text.parse::<f64>().is_ok() { format!("{text}pt").parse() } else { text.parse() }
}

impl PlotCommand {
    pub fn execute(self) -> Outcome {
        let plot = self.x.iter().fold(Plot::default().y(self.y), Plot::x);
        let plot = self.scale.iter().map(|scale| scale == "log").fold(plot, Plot::log_y);
        let plot = self.title.iter().fold(plot, Plot::title);
        let plot = self.labels.iter().fold(plot, Plot::label);
        let plot = self.only.iter().fold(plot, Plot::only);
        let plot = self.series.iter().fold(plot, Plot::series);
        let plot = self.panels.iter().fold(plot, Plot::panels);
        let plot = self.bound.into_iter().fold(plot, Plot::bound);
        let plot = self.x_label.iter().fold(plot, Plot::x_label);
        let plot = self.y_label.iter().fold(plot, Plot::y_label);
        let [x, y] = [self.x_range, self.y_range].map(Option::unwrap_or_default);
        let page =
            Page::default().font(if self.font == "serif" { Font::Serif } else { Font::Sans });
        let page = self.width.into_iter().fold(page, Page::width);
        let page = self.height.into_iter().fold(page, Page::height);
        let page = self.font_size.into_iter().fold(page, Page::font_size);
        let plot = plot.x_range(x.low, x.high).y_range(y.low, y.high).page(page);
        plot.of_folders(&self.folders, &Console::default())?.save(&self.out)?;
        inform(format_args!("Wrote {}", self.out.display()));
        Ok(())
    }
}
