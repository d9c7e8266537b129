//! The sheet `Service`, which holds the demands.

use std::collections::HashMap;

use eonsim_input::{Cell, Column, InputError, Source, Table};

use crate::builder::{Builder, UnusedCategory, normalized_chars, spelling_key};

/// The rows of the `Service` sheet are the demands, weighted by their bandwidth.
pub(super) fn read(builder: &mut Builder<'_>, sheet: &Source) -> Result<(), InputError> {
    let columns = [
        Column::required(&["source"]),
        Column::required(&["destination"]),
        Column::optional(&["path bandwidth"]),
    ];
    list_other_columns(builder, sheet);
    let nodes = builder.nodes().iter().enumerate();
    let nodes: HashMap<_, _> =
        nodes.map(|(index, node)| (spelling_key(node.name()), index)).collect();
    let demand = |record: Result<[Cell<'_>; 3], InputError>| {
        let [from, to, gbps] = record?;
        let node = |cell: &Cell<'_>| {
            let found = nodes.get(&spelling_key(cell.text())).copied();
            found.ok_or_else(|| cell.error(format!("`{}` is not a ROADM", cell.text())))
        };
        match gbps.number()? {
            weight if (0.0..=1e18).contains(&weight) => Ok(([node(&from)?, node(&to)?], weight)),
            _ => Err(gbps.error("a bandwidth must be from 0 to 1e18")),
        }
    };
    let records = Table::new(sheet).and_then(|table| table.records(columns));
    // A fault here is only a warning, because the network can be used without its demands.
    match records.and_then(|records| records.map(demand).collect::<Result<Vec<_>, InputError>>()) {
        Ok(demands) => {
            demands.into_iter().try_for_each(|(ends, gbps)| builder.demand(ends, gbps, 0..0))
        }
        Err(error) => {
            let fault = error.to_string().lines().next().unwrap_or_default().to_owned();
            builder.extend_warnings([format!(
                "{fault}, so the services give no demands; correct the row"
            )]);
            Ok(())
        }
    }
}

fn list_other_columns(builder: &mut Builder<'_>, sheet: &Source) {
    let Ok(mut rows) = Table::new(sheet).map(|table| table.rows()) else { return };
    let plain = |cell: &Cell<'_>| normalized_chars(cell.text()).collect::<String>();
    let Some(header) = rows.find(|row| row.iter().any(|it| plain(it) == "source")) else { return };
    let is_known = |name: String| {
        ["routeid", "source", "destination", "pathbandwidth"].iter().any(|it| name.starts_with(it))
    };
    for row in rows {
        for (name, cell) in header.iter().zip(&row) {
            if !cell.is_empty() && !is_known(plain(name)) {
                builder.list_unused_at(UnusedCategory::SIMULATION, name.text(), || {
                    name.place().to_string()
                });
            }
        }
    }
}
