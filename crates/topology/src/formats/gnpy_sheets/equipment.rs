//! The sheet `Eqpt`. A row describes the two amplifiers at the site `Node A` that face `Node Z`:
//! east is the one that sends to it, and west the one that receives from it.

use std::collections::HashSet;

use eonsim_input::{Cell, InputError, Source, Table};

use crate::builder::{Builder, UnusedCategory, normalized_chars, spelling_key};

/// The place of an amplifier: its site and the neighbour that it faces, each as its
/// [`spelling_key`].
#[derive(PartialEq, Eq, Hash)]
struct AmplifierPlace {
    site: String,
    neighbour: String,
}

impl AmplifierPlace {
    fn new(site: &Cell<'_>, neighbour: &Cell<'_>) -> Self {
        Self { site: spelling_key(site.text()), neighbour: spelling_key(neighbour.text()) }
    }
}

/// The amplifiers that the sheet replaces with a splice.
#[derive(Default)]
pub(super) struct Splices {
    east: HashSet<AmplifierPlace>,
    west: HashSet<AmplifierPlace>,
}

impl Splices {
    pub fn read(builder: &mut Builder<'_>, sheet: &Source) -> Result<Self, InputError> {
        let plain = |cell: &Cell<'_>| normalized_chars(cell.text()).collect::<String>();
        let is_header = |row: &Vec<Cell<'_>>| row.iter().take(2).map(plain).eq(["nodea", "nodez"]);
        let (mut splices, mut rows) = (Self::default(), Table::new(sheet)?.rows());
        let Some(header) = rows.find(is_header) else {
            let name = sheet.sheet_name().unwrap_or_default();
            builder.list_unused_at(UnusedCategory::SHEETS, name, || sheet.name().to_owned());
            return Ok(splices);
        };
        let types: Vec<_> =
            (0..header.len()).filter(|&it| plain(&header[it]) == "amptype").take(2).collect();
        for row in rows {
            for (column, cell) in row.iter().enumerate().skip(2).filter(|it| !it.1.is_empty()) {
                let side = types.iter().position(|&it| it == column);
                if side.is_some() && plain(cell) == "fused" {
                    let set = if side == Some(0) { &mut splices.east } else { &mut splices.west };
                    set.insert(AmplifierPlace::new(&row[0], &row[1]));
                    continue;
                }
                builder.is_amplified_for_one_band |= side.is_some();
                let name = header.get(column).filter(|it| !it.is_empty()).unwrap_or(cell).text();
                builder
                    .list_unused_at(UnusedCategory::EQUIPMENT, name, || cell.place().to_string());
            }
        }
        Ok(splices)
    }

    /// Whether light passes `site` with no amplifier on its way from `before` to `after`.
    pub fn joins(&self, before: &Cell<'_>, site: &Cell<'_>, after: &Cell<'_>) -> bool {
        let facing = |other: &Cell<'_>| AmplifierPlace::new(site, other);
        self.west.contains(&facing(before)) || self.east.contains(&facing(after))
    }
}
