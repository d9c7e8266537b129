//! GNPy's workbooks. A row of `Links` is a fibre each way between two sites. The sites that `Nodes`
//! calls ROADMs are the nodes, and the fibres through the others add up.

mod equipment;
mod services;

use std::collections::HashMap;

use eonsim_input::{Cell, InputError, Source, Table};

use super::edge_list::{is_named, node_of};
use crate::builder::{Builder, letters, likeness};
use crate::span::Line;
use equipment::Splices;

/// What GNPy takes for a distance that is left out.
const DEFAULT_KM: f64 = 80.0;
/// The columns of the loss per km and at each connector, with GNPy's defaults.
const LOSSES: [(&str, f64); 3] = [("lineicatt", 0.2), ("conin", 0.0), ("conout", 0.0)];
const FIBRE_TYPE: &str = "fibertype";
const IDLE: &str = "pmd cableid";

struct Span<'a> {
    ends: [Cell<'a>; 2],
    /// From the first end, and back.
    km: [f64; 2],
    loss_db: [f64; 2],
}

/// Reads the table if it is a `Links` sheet, and tells whether it is. `sheets` are those of its
/// workbook.
pub(super) fn read<'a>(
    builder: &mut Builder<'a>,
    table: &Table<'a>,
    sheets: &[Source],
) -> Result<bool, InputError> {
    let Some(spans) = spans(builder, table)? else { return Ok(false) };
    let sheet = |name| sheets.iter().find(|sheet| is_named(sheet, &[name]));
    let splices = sheet("eqpt").map(|sheet| Splices::read(builder, sheet)).transpose()?;
    let mut spans_at: HashMap<String, Vec<(usize, usize)>> = HashMap::new();
    for (index, span) in spans.iter().enumerate() {
        for (side, end) in span.ends.iter().enumerate() {
            spans_at.entry(likeness(end.text())).or_default().push((index, side));
        }
    }
    let passed = line_sites(builder, spans_at);
    let onward = |index: usize, side: usize| {
        let (pair, _) = passed.get(&likeness(spans[index].ends[side].text()))?;
        Some(pair[usize::from(pair[0] == (index, side))])
    };
    let mut used = vec![false; spans.len()];
    for (first, side) in (0..spans.len()).flat_map(|index| [(index, 0), (index, 1)]) {
        if used[first] || onward(first, side).is_some() {
            continue;
        }
        let (mut last, mut km) = ((first, side), [0.0; 2]);
        let mut steps = Vec::new();
        loop {
            let (index, entry) = last;
            steps.push(last);
            used[index] = true;
            km = [km[0] + spans[index].km[entry], km[1] + spans[index].km[1 - entry]];
            let Some(next) = onward(index, 1 - entry) else { break };
            last = next;
        }
        let start = &spans[first].ends[side];
        let ends = [node_of(builder, start)?, node_of(builder, &spans[last.0].ends[1 - last.1])?];
        // GNPy rounds to the metre; the millimetre is enough for both directions to add up alike.
        let km = km.map(|km| (km * 1e6).round() / 1e6);
        let back = steps.iter().rev().map(|&(index, entry)| (index, 1 - entry)).collect();
        for (ends, km, steps) in [(ends, km[0], steps), ([ends[1], ends[0]], km[1], back)] {
            let mut line = Line::default();
            for (index, entry) in steps {
                let span = &spans[index];
                line.fibre(span.km[entry], span.loss_db[entry]);
                let Some((next, side)) = onward(index, 1 - entry) else { break };
                let sites = [&span.ends[entry], &span.ends[1 - entry], &spans[next].ends[1 - side]];
                if let Some((_, true)) = passed.get(&likeness(sites[1].text())) {
                    line.splice(Line::SPLICE_DB);
                } else if splices.as_ref().is_some_and(|splices| splices.joins(sites)) {
                    // GNPy gives no loss to a splice that stands in the place of an amplifier.
                    line.splice(0.0);
                }
            }
            let edge = builder.plain_edge(ends, true, start.span())?;
            builder.edge_mut(edge).fibre.spans = line.spans();
            builder.offer_length(edge, "km", km, start.span());
        }
    }
    for (span, _) in spans.iter().zip(used).filter(|(_, used)| !used) {
        let text =
            "this fibre reaches no ROADM, so it is left out; give a site on it the type ROADM";
        builder.note(span.ends[0].span().start, text);
    }
    sheet("service").map(|sheet| services::read(builder, sheet)).transpose()?;
    Ok(true)
}

fn spans<'a>(
    builder: &mut Builder<'a>,
    table: &Table<'a>,
) -> Result<Option<Vec<Span<'a>>>, InputError> {
    let plain = |cell: &Cell<'_>| letters(cell.text()).collect::<String>();
    let top: Vec<_> = table.rows().take(50).collect();
    let is_header = |row: &Vec<Cell<'_>>| row.iter().take(2).map(plain).eq(["nodea", "nodez"]);
    let Some(at) = top.iter().position(is_header) else { return Ok(None) };
    let header = &top[at];
    let distances: Vec<_> =
        (0..header.len()).filter(|&it| plain(&header[it]) == "distancekm").collect();
    let has_sides = top[..at].iter().flatten().any(|cell| plain(cell).starts_with("east"));
    let has_types = builder.node_table.as_ref().is_some_and(|nodes| nodes.has_types);
    if distances.is_empty() || !(has_sides || has_types || distances.len() == 2) {
        return Ok(None);
    }
    for (column, cell) in header.iter().enumerate().skip(2) {
        let is_known = distances.iter().take(2).any(|&it| it == column)
            || LOSSES.iter().any(|&(name, _)| name == plain(cell))
            || plain(cell) == FIBRE_TYPE
            || IDLE.split(' ').any(|idle| idle == plain(cell));
        if !is_known && !cell.is_empty() {
            builder.unused(
                cell.text(),
                "of GNPy's columns only the distances and losses are",
                cell.span().start,
            );
        }
    }
    let west = distances.get(1).copied().unwrap_or(header.len());
    let losses = LOSSES.map(|(name, default)| {
        (
            [0..west, west..header.len()]
                .map(|mut side| side.find(|&it| plain(&header[it]) == name)),
            default,
        )
    });
    let types: Vec<_> = (0..header.len()).filter(|&it| plain(&header[it]) == FIBRE_TYPE).collect();
    let mut spans = Vec::new();
    for row in table.rows().skip(at + 1) {
        if row.len() < 2 || row[0].is_empty() || row[1].is_empty() {
            return Err(row[0].error("a link needs two nodes"));
        }
        for cell in types.iter().filter_map(|&column| row.get(column)) {
            builder.fibre_type(cell.text(), cell.span().start);
        }
        let km = |side: usize| {
            let cell = distances.get(side).and_then(|&it| row.get(it)).filter(|it| !it.is_empty());
            cell.map(|cell| match cell.number()? {
                km if km >= 0.0 => Ok(km),
                _ => Err(cell.error("a distance must be 0 or more")),
            })
            .transpose()
        };
        let east = km(0)?.unwrap_or_else(|| {
            let text =
                "this fibre has no east distance, so it has GNPy's default of 80 km; fill it in";
            builder.note(row[0].span().start, text);
            DEFAULT_KM
        });
        let km = [east, km(1)?.unwrap_or(east)];
        let loss_db = [0, 1].map(|side| {
            let [per_km, entering, leaving] = losses.map(|(columns, default)| {
                let stated = |side: usize| row.get(columns[side]?).filter(|it| !it.is_empty());
                stated(side).or(stated(0)).map_or(default, |it| it.number().unwrap_or(f64::NAN))
            });
            per_km * km[side] + entering + leaving
        });
        if loss_db.iter().any(|db| db.is_nan()) {
            let text = "this fibre's losses are not plain numbers, so noise takes the scenario's `loss_db_km`";
            builder.note(row[0].span().start, text);
        }
        spans.push(Span { ends: [row[0].clone(), row[1].clone()], km, loss_db });
    }
    builder.extend_warnings(table.warnings_for(|column| distances.contains(&column)));
    Ok(Some(spans))
}

/// Takes the amplifiers and splices out of the table of nodes. Returns the two spans at each, and
/// whether it fuses them.
fn line_sites(
    builder: &mut Builder<'_>,
    spans_at: HashMap<String, Vec<(usize, usize)>>,
) -> HashMap<String, ([(usize, usize); 2], bool)> {
    let mut passed = HashMap::new();
    let Some(table) = builder.node_table.as_mut().filter(|it| it.has_types) else { return passed };
    let (mut untyped, mut promoted) = (None, None);
    table.sites.retain(|site| {
        let (name, kind) = (likeness(site.key().text()), site.kind.text().to_lowercase());
        let is_line = kind == "ila" || kind == "fused";
        match spans_at.get(&name).map(Vec::as_slice) {
            _ if kind == "roadm" => {}
            Some(&[one, other]) => {
                untyped = untyped.take().or((!is_line).then(|| site.key().clone()));
                passed.insert(name, ([one, other], kind == "fused"));
                return false;
            }
            Some(_) if is_line => promoted = promoted.take().or(Some(site.key().clone())),
            _ => {}
        }
        true
    });
    table.has_types = false;
    let remarks = [
        (
            untyped,
            "a site with two fibres and no known type is an amplifier, as in GNPy, and no node; give it the type ROADM or ILA",
        ),
        (
            promoted,
            "an amplifier or splice needs exactly two fibres, so this site is a node; give it the type ROADM",
        ),
    ];
    let warning = |(cell, text): (Option<Cell<'_>>, _)| Some(format!("{}: {text}", cell?.place()));
    table.warnings.extend(remarks.into_iter().filter_map(warning));
    passed
}
