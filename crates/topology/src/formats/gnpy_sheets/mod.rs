//! GNPy's workbooks.
//!
//! Each row of the sheet `Links` is a [`FibrePair`] between two sites. The sites that the sheet
//! `Nodes` calls ROADMs become the nodes. The others are [`InlineSite`]s, and the fibres through
//! them join into one link. `equipment` reads the sheet `Eqpt`, and `services` the sheet `Service`.

mod equipment;
mod services;

use std::collections::HashMap;

use eonsim_input::{Cell, InputError, Source, Table};

use super::edge_list::{is_named, node_of};
use crate::builder::{Builder, normalized_chars, spelling_key};
use crate::span::SpanBuilder;
use equipment::Splices;

/// What GNPy takes for a distance that is left out.
const DEFAULT_KM: f64 = 80.0;
/// The columns of the loss per km and at each connector, with GNPy's defaults.
const LOSSES: [(&str, f64); 3] = [("lineicatt", 0.2), ("conin", 0.0), ("conout", 0.0)];
const FIBRE_TYPE: &str = "fibertype";
/// The columns that cannot affect a result.
const IGNORED: &str = "pmd cableid";

/// A row of `Links`: a fibre in each direction between two sites. The arrays are indexed by side,
/// which is 0 for `Node A` and 1 for `Node Z`.
struct FibrePair<'a> {
    ends: [Cell<'a>; 2],
    /// The length of the fibre that leaves each side.
    km: [f64; 2],
    /// The loss of the fibre that leaves each side.
    loss_db: [f64; 2],
}

/// One end of a [`FibrePair`]. It also stands for the fibre that leaves that end.
#[derive(Clone, Copy, PartialEq)]
struct FibreEnd {
    pair: usize,
    side: usize,
}

impl FibreEnd {
    fn opposite(self) -> Self {
        Self { side: 1 - self.side, ..self }
    }
}

/// A site that is not a node: an in-line amplifier (ILA) or a splice between two fibre pairs.
struct InlineSite {
    ends: [FibreEnd; 2],
    is_splice: bool,
}

/// Reads the table if it is a `Links` sheet, and tells whether it is. `sheets` are those of its
/// workbook.
pub(super) fn read<'a>(
    builder: &mut Builder<'a>,
    table: &Table<'a>,
    sheets: &[Source],
) -> Result<bool, InputError> {
    let Some(pairs) = fibre_pairs(builder, table)? else { return Ok(false) };
    let sheet = |name| sheets.iter().find(|sheet| is_named(sheet, &[name]));
    let splices = sheet("eqpt").map(|sheet| Splices::read(builder, sheet)).transpose()?;
    let all_ends = || (0..pairs.len()).flat_map(|pair| [0, 1].map(|side| FibreEnd { pair, side }));
    let site = |end: FibreEnd| &pairs[end.pair].ends[end.side];
    let km_from = |end: FibreEnd| pairs[end.pair].km[end.side];
    let mut ends_at: HashMap<String, Vec<FibreEnd>> = HashMap::new();
    for end in all_ends() {
        ends_at.entry(spelling_key(site(end).text())).or_default().push(end);
    }
    let inline_sites = take_inline_sites(builder, ends_at);
    let inline_site = |end: FibreEnd| inline_sites.get(&spelling_key(site(end).text()));
    // The other fibre end at the same site, unless that site is a node.
    let onward = |end: FibreEnd| {
        let [one, other] = inline_site(end)?.ends;
        Some(if one == end { other } else { one })
    };
    let mut used = vec![false; pairs.len()];
    for first in all_ends() {
        if used[first.pair] || onward(first).is_some() {
            continue;
        }
        let (mut last, mut forward_km, mut backward_km) = (first, 0.0, 0.0);
        let mut forward = Vec::new();
        loop {
            forward.push(last);
            used[last.pair] = true;
            forward_km += km_from(last);
            backward_km += km_from(last.opposite());
            let Some(next) = onward(last.opposite()) else { break };
            last = next;
        }
        let start = site(first);
        let (from, to) = (node_of(builder, start)?, node_of(builder, site(last.opposite()))?);
        let backward = forward.iter().rev().map(|end| end.opposite()).collect();
        for (ends, km, fibres) in
            [([from, to], forward_km, forward), ([to, from], backward_km, backward)]
        {
            // Rounded to the millimetre, so that both directions add up alike. GNPy rounds to the
            // metre.
            let km = (km * 1e6).round() / 1e6;
            let mut line = SpanBuilder::default();
            for near in fibres {
                let far = near.opposite();
                line.fibre(km_from(near), pairs[near.pair].loss_db[near.side]);
                let Some(next) = onward(far) else { break };
                let joins = |it: &Splices| it.joins(site(near), site(far), site(next.opposite()));
                if inline_site(far).is_some_and(|it| it.is_splice) {
                    line.splice(SpanBuilder::SPLICE_DB);
                } else if splices.as_ref().is_some_and(joins) {
                    // GNPy gives no loss to a splice that stands in the place of an amplifier.
                    line.splice(0.0);
                }
            }
            let edge = builder.plain_edge(ends, true, start.span())?;
            builder.edge_mut(edge).fibre.spans = line.spans();
            builder.offer_length(edge, "km", km, start.span());
        }
    }
    for (pair, _) in pairs.iter().zip(used).filter(|(_, used)| !used) {
        let text =
            "this fibre reaches no ROADM, so it is left out; give a site on it the type ROADM";
        builder.warn_once(pair.ends[0].span().start, text);
    }
    sheet("service").map(|sheet| services::read(builder, sheet)).transpose()?;
    Ok(true)
}

/// The rows of the table, if it is a `Links` sheet.
fn fibre_pairs<'a>(
    builder: &mut Builder<'a>,
    table: &Table<'a>,
) -> Result<Option<Vec<FibrePair<'a>>>, InputError> {
    let plain = |cell: &Cell<'_>| normalized_chars(cell.text()).collect::<String>();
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
            || IGNORED.split(' ').any(|ignored| ignored == plain(cell));
        if !is_known && !cell.is_empty() {
            builder.warn_unused(
                cell.text(),
                "only GNPy's columns of distances and losses are read",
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
    let mut pairs = Vec::new();
    for row in table.rows().skip(at + 1) {
        if row.len() < 2 || row[0].is_empty() || row[1].is_empty() {
            return Err(row[0].error("a link needs two nodes"));
        }
        for cell in types.iter().filter_map(|&column| row.get(column)) {
            builder.report_fibre_type(cell.text(), cell.span().start);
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
            builder.warn_once(row[0].span().start, text);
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
            let text = "this fibre's losses are not plain numbers, so the SNR uses the scenario's `loss_db_km`";
            builder.warn_once(row[0].span().start, text);
        }
        pairs.push(FibrePair { ends: [row[0].clone(), row[1].clone()], km, loss_db });
    }
    builder.extend_warnings(table.warnings_for(|column| distances.contains(&column)));
    Ok(Some(pairs))
}

/// Removes the amplifiers and splices from the table of nodes, and returns them by name.
fn take_inline_sites(
    builder: &mut Builder<'_>,
    ends_at: HashMap<String, Vec<FibreEnd>>,
) -> HashMap<String, InlineSite> {
    let mut inline_sites = HashMap::new();
    let Some(table) = builder.node_table.as_mut().filter(|it| it.has_types) else {
        return inline_sites;
    };
    let (mut untyped, mut kept_as_node) = (None, None);
    table.sites.retain(|site| {
        let (name, kind) = (spelling_key(site.key().text()), site.kind.text().to_lowercase());
        let is_inline = kind == "ila" || kind == "fused";
        match ends_at.get(&name).map(Vec::as_slice) {
            _ if kind == "roadm" => {}
            Some(&[one, other]) => {
                untyped = untyped.take().or((!is_inline).then(|| site.key().clone()));
                inline_sites
                    .insert(name, InlineSite { ends: [one, other], is_splice: kind == "fused" });
                return false;
            }
            Some(_) if is_inline => kept_as_node = kept_as_node.take().or(Some(site.key().clone())),
            _ => {}
        }
        true
    });
    table.has_types = false;
    let remarks = [
        (
            untyped,
            "a site with two fibres and no known type is read as an amplifier, as in GNPy, and \
             not as a node; give it the type ROADM or ILA",
        ),
        (
            kept_as_node,
            "an amplifier or splice needs exactly two fibres, so this site is a node; give it the type ROADM",
        ),
    ];
    let warning = |(cell, text): (Option<Cell<'_>>, _)| Some(format!("{}: {text}", cell?.place()));
    table.warnings.extend(remarks.into_iter().filter_map(warning));
    inline_sites
}
