//! The spectrum at one moment: a row for each fibre, and a column for each slot.

use super::html::escape;
use eonsim_sim::Network;
use std::cmp::Reverse;

const MAX_ROWS: usize = 200;
const MAX_NAMED_ROWS: usize = 60;
const NAME_CHARACTERS: usize = 10;
const BAND_WIDTH: f64 = 430.0;
const CHARACTER_WIDTH: f64 = 8.0;
const TOP: f64 = 26.0;
const IN_USE: &str = "#0072b2";
const FREE: &str = "#eef2f5";
const UNUSABLE: &str = "#8c8c8c";

/// One fibre in the picture.
struct FibreRow<'a> {
    /// The first of the edges that use the fibre.
    edge: usize,
    is_two_way: bool,
    /// The occupied slots, as `[start, end]` with `end` excluded.
    in_use: &'a [[usize; 2]],
}

impl FibreRow<'_> {
    fn name(&self, network: &Network, max_characters: usize) -> String {
        let graph = network.graph();
        let [from, to] = [graph.source(self.edge), graph.target(self.edge)].map(|node| {
            let node = &network.topology().nodes()[node];
            let name = node.label().unwrap_or(node.name());
            if name.chars().count() <= max_characters {
                return name.to_owned();
            }
            name.chars().take(max_characters - 1).chain(['…']).collect()
        });
        escape(&format!("{from} {} {to}", if self.is_two_way { '–' } else { '→' }))
    }
}

/// A line between lanes, and their names. Where those have no room, only bands are named.
fn lane_axis(network: &Network, x: impl Fn(usize) -> f64, bottom: f64) -> String {
    let (lanes, mut markup) = (network.lanes(), String::new());
    for band in lanes.chunk_by(|a, b| a.band == b.band) {
        let has_bands = band.len() < lanes.len();
        let name = if has_bands { network.band_name(band[0].band) } else { "" };
        let label = |from: usize, slots: usize, text: &str| {
            let (middle, room) = (x(from).midpoint(x(from + slots)), x(slots) - x(0));
            let text: String = text.chars().take((room / CHARACTER_WIDTH) as usize + 1).collect();
            let (y, text) = (bottom + 17.0, escape(&text));
            format!(r#"<text x="{middle:.1}" y="{y}" text-anchor="middle">{text}</text>"#)
        };
        let longest = format!("{name}{}", band.len() - 1).chars().count() as f64;
        let names_cores = band.len() > 1 && x(band[0].slots) - x(0) > longest * CHARACTER_WIDTH;
        if !names_cores {
            markup += &label(band[0].first_slot, band[0].slots * band.len(), name);
        }
        for lane in band {
            let (stroke, below) = if lane.core == 0 { (1.0, 8.0) } else { (0.3, 4.0) };
            markup += &format!(
                r#"<path d="M{:.1} {TOP}V{}" stroke="black" stroke-width="{stroke}"/>"#,
                x(lane.first_slot),
                bottom + below
            );
            if names_cores {
                markup += &label(lane.first_slot, lane.slots, &format!("{name}{}", lane.core));
            }
        }
    }
    markup
}

/// `in_use` holds each fibre's ranges, in the order of the network's edges.
pub fn svg(network: &Network, in_use: &[Vec<[usize; 2]>]) -> String {
    let (spectrum, edges) = (network.spectrum(), Vec::from_iter(0..network.graph().edges()));
    let edges_by_fibre = edges.chunk_by(|&a, &b| spectrum.fibre(a) == spectrum.fibre(b));
    let mut fibres: Vec<_> = edges_by_fibre
        .zip(in_use)
        .map(|(edges, in_use)| FibreRow { edge: edges[0], is_two_way: edges.len() > 1, in_use })
        .collect();
    fibres.sort_by_cached_key(|fibre| {
        Reverse(fibre.in_use.iter().map(|[from, to]| to - from).sum::<usize>())
    });
    let rows = fibres.len().min(MAX_ROWS);
    let named = rows <= MAX_NAMED_ROWS;
    let (left, row_height) =
        if named { (150.0, 11.0) } else { (20.0, (500.0 / rows as f64).ceil()) };
    let (slots, bottom) = (network.slots(), TOP + rows as f64 * row_height);
    let slot_width = (BAND_WIDTH + 150.0 - left) / slots as f64;

    let mut markup = String::new();
    for row in 0..rows {
        let fibre = &fibres[row * (fibres.len() - 1) / (rows - 1).max(1)];
        let usable: Vec<_> =
            network.usable(fibre.edge).intervals().map(|run| [run.start(), run.end()]).collect();
        let layers = [
            ("band", UNUSABLE, &[[0, slots]][..]),
            ("usable", FREE, &usable),
            ("in-use", IN_USE, fibre.in_use),
        ];
        let paths = layers.map(|(part, colour, ranges)| {
            let outline: String =
                ranges.iter().map(|[from, to]| format!("M{from} 0H{to}V1H{from}z")).collect();
            format!(r#"<path data-part="{part}" fill="{colour}" d="{outline}"/>"#)
        });
        let y = TOP + row as f64 * row_height;
        let height = row_height - f64::from(named);
        markup += &format!(
            "<g transform=\"translate({left} {y}) scale({slot_width:.6} {height})\" shape-rendering=\"crispEdges\">\
             <title>{}</title>{}</g>\n",
            fibre.name(network, usize::MAX),
            paths.concat()
        );
        if named {
            let name = fibre.name(network, NAME_CHARACTERS);
            markup += &format!(
                r#"<text x="{}" y="{}" font-size="10" text-anchor="end">{name}</text>"#,
                left - 5.0,
                y + 9.0
            );
        }
    }
    let has_lanes = network.lanes().len() > 1;
    if has_lanes {
        markup += &lane_axis(network, |slot| left + slot as f64 * slot_width, bottom);
    }
    for slot in (0..slots).step_by((slots / 10 + 1).next_power_of_two()).filter(|_| !has_lanes) {
        let x = left + (slot as f64 + 0.5) * slot_width;
        markup += &format!(
            r#"<path d="M{x:.1} {bottom}v4" stroke="black"/><text x="{x:.1}" y="{}" text-anchor="middle">{slot}</text>"#,
            bottom + 17.0
        );
    }
    let y = bottom + 38.0;
    let axis = match network.lanes().last().map(|last| (last.band, last.core)) {
        Some((1.., 1..)) => "Band and core",
        Some((1.., 0)) => "Band",
        Some((0, 1..)) => "Core",
        _ => "Slot",
    };
    markup += &format!(r#"<text x="{left}" y="{y}">{axis}</text>"#);
    for (x, colour, name) in
        [(280, IN_USE, "in use"), (360, FREE, "free"), (425, UNUSABLE, "reserved or absent")]
    {
        markup += &format!(
            r#"<path d="M{x} {y}h11v-11h-11z" fill="{colour}" stroke="{UNUSABLE}"/><text x="{}" y="{y}">{name}</text>"#,
            x + 16
        );
    }
    let heading = match fibres.len() {
        all if all > rows => {
            format!("{rows} of {all} fibres, evenly spread from the fullest to the emptiest")
        }
        _ => "Fibres, the fullest first".to_owned(),
    };
    let height = y + 10.0;
    format!(
        "<svg width=\"600\" height=\"{height}\" viewBox=\"0 0 600 {height}\" role=\"img\" aria-label=\"Spectrum occupancy\" \
         font-size=\"12\">\n<text x=\"{left}\" y=\"16\">{heading}</text>\n{markup}\n</svg>\n"
    )
}
