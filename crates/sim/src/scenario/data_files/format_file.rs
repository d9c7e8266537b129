//! `modulation.formats`, where it names a file.

use super::{format_table, rate_file};
use crate::{
    model::Format,
    network::Layout,
    scenario::{syntax::Field, traffic_files::json},
};
use eonsim_input::{InputError, Source};

/// The keys that a JSON list of formats is found under.
const LIST_KEYS: [&str; 3] = ["formats", "modulations", "modulation_formats"];

pub(crate) fn read(
    field: &Field<'_>,
    layout: &Layout,
    slot_ghz: f64,
    is_snr: bool,
    warnings: &mut Vec<String>,
) -> Result<Vec<Format>, InputError> {
    let (source, table_name) = open(field, warnings)?;
    if !json::is_json(&source) {
        return format_table::read(&source, layout, slot_ghz, is_snr, warnings);
    }
    let root = rate_file::parse(&source)?;
    let list = LIST_KEYS.iter().find_map(|key| root.get(key)).unwrap_or(&root);
    let has_columns = list[0].as_object().is_some_and(|it| it.values().any(|it| it.is_number()));
    if has_columns && table_name.is_none() {
        let table = json::list_as_table(&source, &LIST_KEYS, warnings)?;
        return format_table::read(&table, layout, slot_ghz, is_snr, warnings);
    }
    if is_snr {
        return Err(source
            .error("this file gives reaches, but the model \"snr\" needs each format's `snr_db`")
            .with_help("set `model = \"table\"`, or give a table with `name,snr_db,bits`"));
    }
    rate_file::read(&source, &root, table_name, layout, warnings)
}

/// The file, and the table within it that a name such as `formats.json#DEFAULT` asks for.
fn open<'a>(
    field: &Field<'a>,
    warnings: &mut Vec<String>,
) -> Result<(Source, Option<&'a str>), InputError> {
    let whole = field.file(warnings);
    if whole.is_err()
        && let Some((name, table)) = field.text()?.rsplit_once('#')
        && let Ok(file) = field.item.place.base().open(name)
        && json::is_json(&file.source)
    {
        warnings.extend_from_slice(file.source.warnings());
        return Ok((file.source, Some(table)));
    }
    Ok((whole?, None))
}
