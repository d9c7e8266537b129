//! The sheet `Eqpt`. A row describes the two amplifiers at the site `Node A` that face `Node Z`:
//! east is the one that sends to it, and west the one that receives from it.

use std::collections::HashSet;

use eonsim_input::{Cell, InputError, Source, Table};

use crate::builder::{Builder, Listing, letters, likeness};

/// The amplifiers that the sheet replaces with a splice, each by its site and the neighbour that
/// it faces.
#[derive(Default)]
pub(super) struct Splices {
    towards: HashSet<[String; 2]>,
    from: HashSet<[String; 2]>,
}

impl Splices {
    pub fn read(builder: &mut Builder<'_>, sheet: &Source) -> Result<Self, InputError> {
        let plain = |cell: &Cell<'_>| letters(cell.text()).collect::<String>();
        let is_header = |row: &Vec<Cell<'_>>| row.iter().take(2).map(plain).eq(["nodea", "nodez"]);
        let (mut splices, mut rows) = (Self::default(), Table::new(sheet)?.rows());
        let Some(header) = rows.find(is_header) else {
            let name = sheet.sheet_name().unwrap_or_default();
            builder.list_unused_at(Listing::SHEETS, name, || sheet.name().to_owned());
            return Ok(splices);
        };
        let types: Vec<_> =
            (0..header.len()).filter(|&it| plain(&header[it]) == "amptype").take(2).collect();
        for row in rows {
            for (column, cell) in row.iter().enumerate().skip(2).filter(|it| !it.1.is_empty()) {
                let side = types.iter().position(|&it| it == column);
                if side.is_some() && plain(cell) == "fused" {
                    let set =
                        if side == Some(0) { &mut splices.towards } else { &mut splices.from };
                    set.insert([0, 1].map(|end| likeness(row[end].text())));
                    continue;
                }
                builder.is_amplified_for_one_band |= side.is_some();
                let name = header.get(column).filter(|it| !it.is_empty()).unwrap_or(cell).text();
                builder.list_unused_at(Listing::EQUIPMENT, name, || cell.place().to_string());
            }
        }
        Ok(splices)
    }

    /// Whether light passes `site` with no amplifier on its way from `before` to `after`.
    pub fn joins(&self, [before, site, after]: [&Cell<'_>; 3]) -> bool {
        let facing = |other: &Cell<'_>| [likeness(site.text()), likeness(other.text())];
        self.from.contains(&facing(before)) || self.towards.contains(&facing(after))
    }
}
