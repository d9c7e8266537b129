//! Sets a map on its page.

use super::labels::{MapLabels, rounded};
use super::layout::{self, NodeLayout, bounds};
use super::{NetworkMap, colour_bar, curve};
use crate::Page;
use crate::canvas::{Anchor, Canvas, FAINT_INK, INK, Pen, Position, Size};
use crate::text::{HEADING_SIZE, SMALL_SIZE, TextBlock};

const BORDER: f64 = 12.0;
/// Room for names beside, and above and below, the outermost nodes.
const MARGIN: Size = Size { width: 60.0, height: 28.0 };
/// The room for the nodes, which grows by each of `ZOOMS` in turn until all text has a place.
const ROOM: Size = Size { width: 680.0, height: 600.0 };
const ZOOMS: [f64; 4] = [1.0, 1.4, 2.0, 2.8];
/// The least width of the page, which leaves room for the label of the colour bar.
const MIN_WIDTH: f64 = 624.0;
/// Up to this many lengths that found no room on their links are listed under the map.
const MAX_LISTED_LENGTHS: usize = 12;
const RING: f64 = 3.5;
/// The radius of a node's coloured disc, relative to that of a plain node.
const DISC: f64 = 2.2;

pub fn svg(map: &NetworkMap) -> String {
    let layout = layout::place(map);
    let mut drawn = String::new();
    for zoom in ZOOMS {
        let is_cramped;
        (drawn, is_cramped) = draw(map, &layout, zoom);
        if !is_cramped {
            break;
        }
    }
    drawn
}

/// The map as SVG, and whether a larger map would have room for more text.
fn draw(
    map: &NetworkMap,
    NodeLayout { points, has_position }: &NodeLayout,
    zoom: f64,
) -> (String, bool) {
    let (mut points, Size { width: across, height: down }) = scaled(points, zoom);
    let page_width = (across + 2.0 * MARGIN.width).max(MIN_WIDTH).ceil();
    let middle = page_width / 2.0;
    let mut canvas = Canvas::default();
    let heading = TextBlock::wrap(&map.title, HEADING_SIZE, page_width - 2.0 * BORDER);
    canvas.text_block(&heading, (middle, BORDER), Anchor::Middle, INK);
    let top = BORDER + heading.height();
    let mut bottom = top + down + 2.0 * MARGIN.height;
    for (x, y) in &mut points {
        (*x, *y) = (*x + middle - across / 2.0, *y + top + MARGIN.height);
    }

    // The more nodes there are, the smaller each is drawn.
    let radius = (40.0 * zoom / (points.len() as f64).sqrt()).clamp(0.6, 4.0);
    let coloured = map.links.iter().any(|link| link.value.is_some());
    let width = radius * if coloured { 0.8 } else { 0.4 };
    let curves = curve::curves(&map.links, &points);
    for (index, (link, curve)) in map.links.iter().zip(&curves).enumerate() {
        curve.draw(&mut canvas, link, width, map.highlight.links.contains(&index));
    }
    draw_nodes(&mut canvas, map, &points, has_position, radius);
    let has_discs = (0..points.len()).any(|node| map.node_values.of(node).is_some());
    let outer_radius = radius * if has_discs { DISC } else { 1.0 };
    let outer_radius = outer_radius + if map.highlight.nodes.is_empty() { 0.0 } else { RING };
    let labels =
        MapLabels::place(map, &points, &curves, outer_radius, [(0.0, top), (page_width, bottom)]);
    labels.draw(&mut canvas);

    if coloured {
        bottom +=
            colour_bar::draw(&mut canvas, &map.key, &colour_bar::LINKS, 1.0, (middle, bottom));
    }
    if has_discs {
        let (key, top) = (&map.node_values.key, map.node_values.top);
        bottom += colour_bar::draw(&mut canvas, key, &colour_bar::NODES, top, (middle, bottom));
    }
    let note =
        TextBlock::wrap(&note(map, has_position, &labels), SMALL_SIZE, page_width - 2.0 * BORDER);
    canvas.text_block(&note, (middle, bottom), Anchor::Middle, FAINT_INK);
    let description = if map.title.is_empty() { "Network map" } else { &map.title };
    let size = Size { width: page_width, height: bottom + note.height() + BORDER };
    (canvas.finish(description, size, &Page::default()), labels.is_cramped(map))
}

/// The points in pixels from their top left corner, keeping their shape, and their extent.
fn scaled(points: &[Position], zoom: f64) -> (Vec<Position>, Size) {
    if points.is_empty() {
        return Default::default();
    }
    let (low, high) = bounds(points.iter().copied());
    let (across, up) = (high.0 - low.0, high.1 - low.1);
    let scale = zoom * (ROOM.width / across.max(1e-9)).min(ROOM.height / up.max(1e-9));
    let moved = points.iter().map(|(x, y)| ((x - low.0) * scale, (high.1 - y) * scale));
    (moved.collect(), Size { width: across * scale, height: up * scale })
}

fn draw_nodes(
    canvas: &mut Canvas,
    map: &NetworkMap,
    points: &[Position],
    has_position: &[bool],
    radius: f64,
) {
    let circle = |radius: f64| {
        let arc = format!("A{radius:.2} {radius:.2} 0 0 0");
        format!("M{radius:.2} 0{arc} -{radius:.2} 0{arc} {radius:.2} 0Z")
    };
    let pen = Pen::solid(INK, radius / 4.0);
    let any_has_position = has_position.contains(&true);
    for (index, (name, &at)) in map.names.iter().zip(points).enumerate() {
        let is_hollow = any_has_position && !has_position[index];
        let value = map.node_values.of(index);
        let outer_radius = if value.is_some() { radius * DISC } else { radius };
        let title = value.map_or(name.clone(), |value| format!("{name}: {value:.2e}"));
        canvas.titled(&title, |canvas| {
            if map.highlight.nodes.contains(&index) {
                let ring = circle(outer_radius + RING);
                canvas.shape("highlighted-node", at, &ring, curve::HIGHLIGHT_COLOUR, pen);
            }
            if let Some(value) = value {
                let fill = colour_bar::colour(&colour_bar::NODES, value / map.node_values.top);
                canvas.shape("node-value", at, &circle(outer_radius), &fill, pen);
            }
            if value.is_none() || is_hollow {
                canvas.shape(
                    "node",
                    at,
                    &circle(radius),
                    if is_hollow { "#ffffff" } else { INK },
                    pen,
                );
            }
        });
    }
}

fn note(map: &NetworkMap, has_position: &[bool], labels: &MapLabels) -> String {
    let placement = match (has_position.contains(&true), has_position.contains(&false)) {
        (_, false) => "",
        (true, true) => "Hollow nodes have no coordinates and are placed by their links.",
        (false, true) => "The nodes have no coordinates and are placed by their links.",
    };
    let lengths = map.links.iter().filter(|link| link.length.is_some()).count();
    let (listed, left_out) = match &labels.omitted_lengths[..] {
        few if few.len() <= MAX_LISTED_LENGTHS => (few, 0),
        many => (&[][..], many.len()),
    };
    let unit = map.length_unit.as_ref().filter(|_| lengths > left_out);
    let mut sentences = vec![map.highlight.caption.clone()];
    sentences.extend(unit.map(|unit| format!("Lengths are in {unit}.")));
    sentences.extend(listed.iter().filter_map(|&index| {
        let link = &map.links[index];
        let (from, to) = (&map.names[link.from], &map.names[link.to]);
        Some(format!("{from} to {to}: {}.", rounded(link.length?)))
    }));
    sentences.push(placement.to_owned());
    for (what, count) in [("Names", labels.omitted_names), ("Lengths", left_out)] {
        sentences
            .extend((count > 0).then(|| format!("{what} left out for lack of room: {count}.")));
    }
    sentences.join(" ")
}
