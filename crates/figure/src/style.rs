//! Colours, markers and dashes, and which series gets which.

use crate::Chart;
use crate::canvas::{Canvas, Pen, Position};
use crate::series::{Series, SeriesKind};

/// Okabe and Ito's palette, without the yellow that is faint on white.
const COLOURS: [u32; 7] = [0x0072b2, 0xd55e00, 0x009e73, 0xcc79a7, 0xe69f00, 0x56b4e9, 0x000000];
const GREY: u32 = 0x707070;
const DASHES: [&str; 4] = ["7 4", "2 3", "10 3 2 3", "14 5"];

/// Corners of each marker but the first, a circle. Eight markers and seven colours make 56 pairs.
const POLYGONS: [&[Position]; 7] = [
    &[(-0.9, -0.9), (0.9, -0.9), (0.9, 0.9), (-0.9, 0.9)],
    &[(0.0, -1.3), (1.15, 0.75), (-1.15, 0.75)],
    &[(0.0, -1.3), (1.1, 0.0), (0.0, 1.3), (-1.1, 0.0)],
    &[(0.0, 1.3), (1.15, -0.75), (-1.15, -0.75)],
    &[
        (0.0, -1.4),
        (0.35, -0.35),
        (1.4, 0.0),
        (0.35, 0.35),
        (0.0, 1.4),
        (-0.35, 0.35),
        (-1.4, 0.0),
        (-0.35, -0.35),
    ],
    &[(-1.0, -1.0), (1.0, -1.0), (-1.0, 1.0), (1.0, 1.0)],
    &[(1.3, 0.0), (-0.75, 1.15), (-0.75, -1.15)],
];

/// How one series is drawn: its colour, marker and dashes.
#[derive(Clone, Debug, PartialEq)]
pub struct SeriesStyle {
    pub kind: SeriesKind,
    pub colour: String,
    /// Whether the series has a line. On an axis of categories, only a guide has one.
    pub has_line: bool,
    /// See [`Series::style`].
    index: usize,
    variant: usize,
}

impl SeriesStyle {
    fn new(chart: &Chart, series: &Series, style: usize) -> Self {
        let colour = COLOURS[style % COLOURS.len()];
        let halved = |colour: u32| (colour >> 1) & 0x7f7f7f;
        let colour = match (series.kind, series.style) {
            (SeriesKind::Guide, None) => GREY,
            (SeriesKind::Guide, Some(_)) => halved(colour) + halved(0x909090),
            _ => colour,
        };
        let has_line = match series.kind {
            SeriesKind::Line | SeriesKind::LineOnly => chart.x.category_names().is_none(),
            SeriesKind::Markers => false,
            SeriesKind::Guide => true,
        };
        Self {
            kind: series.kind,
            colour: format!("#{colour:06x}"),
            has_line,
            index: style,
            variant: series.variant,
        }
    }

    pub fn pen(&self) -> Pen<'_> {
        let among = |count: usize| (self.index % count + self.variant % count) % count;
        let dashes = match self.kind {
            SeriesKind::Guide => Some(DASHES[among(DASHES.len())]),
            _ => among(DASHES.len() + 1).checked_sub(1).map(|at| DASHES[at]),
        };
        Pen { colour: &self.colour, width: 1.6, dashes }
    }

    /// Draws the marker of a value. A guide has none.
    pub fn mark(&self, canvas: &mut Canvas, at: Position) {
        match self.kind {
            SeriesKind::Line => {
                let fills = [&self.colour, "#ffffff", "#b8b8b8"];
                self.marker(canvas, "marker", at, 3.2, fills[self.variant % fills.len()]);
            }
            SeriesKind::Markers => self.marker(canvas, "marker", at, 5.4, "none"),
            SeriesKind::LineOnly | SeriesKind::Guide => {}
        }
    }

    /// Draws the marker at the top of an upper bound's arrow.
    pub fn mark_bound(&self, canvas: &mut Canvas, at: Position) {
        if self.kind != SeriesKind::Guide {
            self.marker(canvas, "bound-marker", at, 3.4, "none");
        }
    }

    fn marker(&self, canvas: &mut Canvas, part: &str, at: Position, radius: f64, fill: &str) {
        let path = match (self.index % (POLYGONS.len() + 1)).checked_sub(1) {
            None => {
                let arc = format!("A{radius} {radius} 0 0 0");
                format!("M{radius} 0{arc} -{radius} 0{arc} {radius} 0Z")
            }
            Some(polygon) => {
                let corner = |(x, y): &Position| format!("{:.2} {:.2}", x * radius, y * radius);
                let corners: Vec<String> = POLYGONS[polygon].iter().map(corner).collect();
                format!("M{}Z", corners.join("L"))
            }
        };
        canvas.shape(part, at, &path, fill, Pen::solid(&self.colour, 1.2));
    }
}

/// The style of every series of every chart. A name keeps its style from chart to chart.
pub fn assign(charts: &[Chart]) -> Vec<Vec<SeriesStyle>> {
    let is_guide = |series: &Series| series.kind == SeriesKind::Guide;
    // Guides have their own sequence of styles, since they use up no colour.
    let mut taken: Vec<(bool, usize)> = charts
        .iter()
        .flat_map(|chart| &chart.series)
        .filter_map(|series| Some((is_guide(series), series.style?)))
        .collect();
    let mut chosen = std::collections::BTreeMap::new();
    let mut styles = Vec::new();
    for chart in charts {
        let mut of_chart = Vec::new();
        for (index, series) in chart.series.iter().enumerate() {
            let guide = is_guide(series);
            let namesakes =
                chart.series[..index].iter().filter(|earlier| earlier.name == series.name).count();
            let style = series.style.unwrap_or_else(|| {
                *chosen.entry((&series.name, namesakes, guide)).or_insert_with(|| {
                    let free = (0..taken.len())
                        .find(|&style| !taken.contains(&(guide, style)))
                        .unwrap_or(taken.len());
                    taken.push((guide, free));
                    free
                })
            });
            of_chart.push(SeriesStyle::new(chart, series, style));
        }
        styles.push(of_chart);
    }
    styles
}
