//! eonsim's own TOML format, which [`Topology::to_toml`](crate::Topology::to_toml) writes.
//!
//! Unlike the other readers, this one refuses unknown keys. `equipment` reads the bands, cores and
//! spans.

mod equipment;

use std::ops::Range;

use eonsim_input::{InputError, Source, nearest};
use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::Format;
use crate::builder::{Builder, Edge, MAX_SLOTS};
use crate::{Fibre, Position};

pub(super) const FORMAT: Format =
    Format { name: "eonsim TOML", extensions: &["toml"], recognises, read };

/// A TOML value with its place in the file.
type Value<'a> = Spanned<DeValue<'a>>;

fn recognises(source: &Source) -> bool {
    source.text().lines().map(str::trim_start).any(|line| {
        let assigned =
            line.strip_prefix("links").is_some_and(|rest| rest.trim_start().starts_with('='));
        assigned || line.starts_with("[[links]]")
    })
}

fn read(builder: &mut Builder<'_>) -> Result<(), InputError> {
    let source = builder.source;
    // Count the links before parsing, which takes many times the memory of the text.
    let is_key = |&(at, key): &(usize, &str)| {
        source.text()[at + key.len()..].trim_start_matches([' ', '\t']).starts_with('=')
    };
    let links = source.text().match_indices("from").filter(is_key);
    builder.expect_edges(
        links.map(|(_, key)| source.span_of(key)),
        source.text().contains("directed"),
    )?;
    let document = source.toml()?;
    if document.get_ref().contains_key("network") {
        return Err(source.error("this is a scenario, not a network"));
    }
    let [credit, directed, slots, bands, cores, nodes, links] = fields(
        source,
        document.get_ref(),
        ["credit", "directed", "slots", "bands", "cores", "nodes", "links"],
    )?;
    builder.arcs_are_exact = true;
    builder.credit = credit.map(|value| text(source, value)).transpose()?.map(str::to_owned);
    builder.slots = slot_count(builder, slots)?;
    builder.bands = bands.map(|it| equipment::bands(source, it)).transpose()?;
    builder.cores = cores.map(|it| equipment::cores(source, it)).transpose()?;
    let directed = flag(source, directed)?.unwrap_or(false);
    for node in list(source, nodes)? {
        read_node(builder, node)?;
    }
    let mut unlisted = Vec::new();
    for link in list(source, links)? {
        read_link(builder, link, directed, &mut unlisted)?;
    }
    if nodes.is_some() {
        builder.warn(&unlisted, |nodes, &node| {
            format!("`{}` is not in `nodes`, so it is added", nodes[node].name)
        });
    }
    Ok(())
}

fn read_node(builder: &mut Builder<'_>, value: &Value<'_>) -> Result<(), InputError> {
    let source = builder.source;
    let keys = [
        "id",
        "label",
        "longitude",
        "latitude",
        "x",
        "y",
        "weight",
        "population",
        "endpoint",
        "srlg",
    ];
    let [id, label, longitude, latitude, x, y, weight, population, endpoint, srlg] =
        match value.get_ref().as_table() {
            Some(table) => fields(source, table, keys)?,
            None => keys.map(|key| (key == "id").then_some(value)),
        };
    let id = id.ok_or_else(|| source.error_at(value.span(), "this node has no `id`"))?;
    let (node, true) = node_by_id(builder, id)? else {
        return Err(source.error_at(id.span(), "another node has this id"));
    };
    if let Some(label) = label {
        builder.set_label(node, text(source, label)?);
    }
    for weight in population.into_iter().chain(weight) {
        builder.set_weight(node, number(weight), weight.span())?;
    }
    builder.set_endpoint(node, flag(source, endpoint)?.unwrap_or(true));
    for name in list(source, srlg)? {
        builder.add_node_to_risk_group(node, text(source, name)?);
    }
    let position = match [longitude, latitude, x, y].map(|value| value.map(number)) {
        [None, None, None, None] => return Ok(()),
        [Some(longitude), Some(latitude), None, None] => {
            Position::Geographic { longitude, latitude }
        }
        [None, None, Some(x), Some(y)] => Position::Plane { x, y },
        _ => {
            return Err(source.error_at(
                value.span(),
                "a position is `longitude` and `latitude`, or `x` and `y`",
            ));
        }
    };
    builder.set_position(node, position, value.span())
}

fn read_link(
    builder: &mut Builder<'_>,
    value: &Value<'_>,
    directed: bool,
    unlisted: &mut Vec<(usize, usize)>,
) -> Result<(), InputError> {
    let source = builder.source;
    let Some(table) = value.get_ref().as_table() else {
        return Err(expected(
            source,
            value,
            "a link such as { from = \"a\", to = \"b\", km = 100 }",
        ));
    };
    let [from, to, km, slots, free, bands, cores, spans, own_directed, srlg] = fields(
        source,
        table,
        ["from", "to", "km", "slots", "free", "bands", "cores", "spans", "directed", "srlg"],
    )?;
    let mut end = |id: Option<&Value<'_>>, key: &str| {
        let id =
            id.ok_or_else(|| source.error_at(value.span(), format!("this link has no `{key}`")))?;
        let (node, new) = node_by_id(builder, id)?;
        unlisted.extend(new.then_some((id.span().start, node)));
        Ok(node)
    };
    let (from, to) = (end(from, "from")?, end(to, "to")?);
    let slots = slot_count(builder, slots)?;
    let free =
        free.map(|free| free_ranges(source, free, slots.unwrap_or(MAX_SLOTS))).transpose()?;
    let directed = flag(source, own_directed)?.unwrap_or(directed);
    let bands = bands.map(|it| equipment::bands(source, it)).transpose()?;
    let cores = cores.map(|it| equipment::cores(source, it)).transpose()?;
    let spans = spans.map(|it| equipment::spans(source, it)).transpose()?;
    let in_spans = spans.as_ref().map(|spans| spans.iter().map(|span| span.km).sum::<f64>());
    let fibre = Fibre { km: None, slots, free, bands, cores, spans };
    let edge = builder.edge(Edge::new([from, to], directed, fibre, value.span()))?;
    for name in list(source, srlg)? {
        builder.add_edge_to_risk_group(edge, text(source, name)?);
    }
    match (km, in_spans) {
        (Some(km), _) => builder.offer_length(edge, "km", number(km), km.span()),
        (None, Some(km)) => builder.offer_length(edge, "km", km, value.span()),
        (None, None) => {}
    }
    if km.zip(in_spans).is_some_and(|(km, sum)| (number(km) - sum).abs() > 0.01 * sum) {
        let text = "the spans do not add up to `km`; routing and reach use `km`, but the SNR uses the \
             spans";
        builder.warn_once(value.span().start, text);
    }
    Ok(())
}

fn free_ranges(
    source: &Source,
    value: &Value<'_>,
    slots: usize,
) -> Result<Box<[Range<usize>]>, InputError> {
    let mut ranges = Vec::new();
    for range in list(source, Some(value))? {
        let Some([start, end]) = range.get_ref().as_array().map(|ends| &ends[..]) else {
            return Err(expected(source, range, "a range of two slots, as in free = [[0, 4]]"));
        };
        let (start, end) = (number(start), number(end));
        if !(start.fract() == 0.0
            && end.fract() == 0.0
            && 0.0 <= start
            && start < end
            && end <= slots as f64)
        {
            let cause =
                format!("a free range needs whole numbers with 0 <= start < end <= {slots}");
            return Err(source
                .error_at(range.span(), cause)
                .with_help("the end is excluded: [3, 4] is slot 3 alone"));
        }
        ranges.push(start as usize..end as usize);
    }
    ranges.sort_by_key(|range| range.start);
    ranges.dedup_by(|later, earlier| {
        let touches = later.start <= earlier.end;
        if touches {
            earlier.end = earlier.end.max(later.end);
        }
        touches
    });
    Ok(ranges.into())
}

/// The value of each of `keys`. Any other key is an error.
fn fields<'t, 'a, const N: usize>(
    source: &Source,
    table: &'t DeTable<'a>,
    keys: [&str; N],
) -> Result<[Option<&'t Value<'a>>; N], InputError> {
    let mut values = [None; N];
    for (key, value) in table {
        let name: &str = key.get_ref();
        let Some(index) = keys.iter().position(|&known| known == name) else {
            let help = match nearest(name, &keys) {
                Some(near) => format!("did you mean `{near}`?"),
                None => format!("the keys here are: {}", keys.join(", ")),
            };
            return Err(source
                .error_at(key.span(), format!("unknown key `{name}`"))
                .with_help(help));
        };
        values[index] = Some(value);
    }
    Ok(values)
}

fn node_by_id(builder: &mut Builder<'_>, id: &Value<'_>) -> Result<(usize, bool), InputError> {
    match (id.get_ref().as_str(), integer(id)) {
        (Some(name), _) => builder.node(name, id.span()),
        (_, Some(whole)) => builder.node(&whole.to_string(), id.span()),
        _ => Err(expected(builder.source, id, "a node id: text or a whole number")),
    }
}

fn slot_count(
    builder: &Builder<'_>,
    value: Option<&Value<'_>>,
) -> Result<Option<usize>, InputError> {
    value.map(|value| builder.checked_slots(number(value), value.span())).transpose()
}

fn integer(value: &Value<'_>) -> Option<i64> {
    let integer = value.get_ref().as_integer()?;
    i64::from_str_radix(integer.as_str(), integer.radix()).ok()
}

/// The value as a number. Any other value gives NaN, which every range check refuses.
fn number(value: &Value<'_>) -> f64 {
    let float = || value.get_ref().as_float()?.as_str().parse().ok();
    integer(value).map(|whole| whole as f64).or_else(float).unwrap_or(f64::NAN)
}

fn text<'t>(source: &Source, value: &'t Value<'_>) -> Result<&'t str, InputError> {
    value.get_ref().as_str().ok_or_else(|| expected(source, value, "text in quotes"))
}

fn flag(source: &Source, value: Option<&Value<'_>>) -> Result<Option<bool>, InputError> {
    value
        .map(|value| {
            value.get_ref().as_bool().ok_or_else(|| expected(source, value, "true or false"))
        })
        .transpose()
}

fn list<'t, 'a>(
    source: &Source,
    value: Option<&'t Value<'a>>,
) -> Result<&'t [Value<'a>], InputError> {
    let Some(value) = value else {
        return Ok(&[]);
    };
    let items =
        value.get_ref().as_array().ok_or_else(|| expected(source, value, "a list in [ ]"))?;
    Ok(&items[..])
}

fn expected(source: &Source, value: &Value<'_>, wanted: &str) -> InputError {
    source.error_at(value.span(), format!("expected {wanted}"))
}
