//! The keys `bands`, `cores` and `spans`.

use eonsim_input::{InputError, Source};

use super::{Value, expected, fields, list, number, text};
use crate::builder::{MAX_CORES, core_count};
use crate::{Band, Span, band};

pub(super) fn bands(source: &Source, value: &Value<'_>) -> Result<Box<[Band]>, InputError> {
    let mut bands = Vec::new();
    for item in list(source, Some(value))? {
        let [name, slots] = match item.get_ref().as_table() {
            Some(table) => fields(source, table, ["name", "slots"])?,
            None => [Some(item), None],
        };
        let wanted = "a band such as \"L\" or { name = \"L\", slots = 480 }";
        let name = text(source, name.ok_or_else(|| expected(source, item, wanted))?)?;
        let band = Band::new(name, slots.map(number));
        bands.push(Ok(band.map_err(|cause| source.error_at(item.span(), cause))?));
    }
    band::list(bands).map_err(|cause| source.error_at(value.span(), cause))
}

pub(super) fn cores(source: &Source, value: &Value<'_>) -> Result<usize, InputError> {
    core_count(number(value))
        .ok_or_else(|| expected(source, value, &format!("a whole number from 1 to {MAX_CORES}")))
}

pub(super) fn spans(source: &Source, value: &Value<'_>) -> Result<Box<[Span]>, InputError> {
    let wanted = "spans such as [80, { km = 75, loss_db = 16.5 }]";
    let amount = |value: &Value<'_>| match number(value) {
        amount if (0.0..=Span::LIMIT).contains(&amount) => Ok(amount.abs()),
        _ => Err(expected(source, value, &format!("a number from 0 to {}", Span::LIMIT))),
    };
    let span = |item: &Value<'_>| {
        let keys: [_; 8] = std::array::from_fn(|at| match at {
            0 => "km",
            1 => "loss_db",
            _ => Span::DETAILS[at - 2].0,
        });
        let [km, loss_db, stated @ ..] = match item.get_ref().as_table() {
            Some(table) => fields(source, table, keys)?,
            None => std::array::from_fn(|at| (at == 0).then_some(item)),
        };
        let mut details = [None; 6];
        for ((detail, value), (_, range)) in details.iter_mut().zip(stated).zip(Span::DETAILS) {
            *detail = value.map(number);
            if let Some(value) = value.filter(|&value| !range.contains(&number(value))) {
                let wanted = format!("a number from {} to {}", range.start(), range.end());
                return Err(expected(source, value, &wanted));
            }
        }
        let km = amount(km.ok_or_else(|| expected(source, item, wanted))?)?;
        let span = Span { km, loss_db: loss_db.map(amount).transpose()?, details };
        let at_ends_db = span.loss_before_db().unwrap_or(0.0) + span.loss_after_db().unwrap_or(0.0);
        if span.loss_db.is_some_and(|db| db < at_ends_db) {
            let cause =
                "`loss_db` is the whole loss, so it must include those before and after the fibre";
            return Err(source.error_at(item.span(), cause));
        }
        Ok(span)
    };
    match list(source, Some(value))? {
        [] => Err(expected(source, value, wanted)),
        items => items.iter().map(span).collect(),
    }
}
