//! A class's limit on the length of its paths. It shortens the reach of every format, so every
//! routing and every check meets it without knowing of classes.

use super::{
    Model,
    modulation::{FormatTable, FormatTables, Modulation},
};
use crate::traffic::{Request, Traffic};
use eonsim_routing::Length;

/// The format tables of a class that has `max_km`.
#[derive(Debug)]
pub(crate) struct LimitedTables {
    limit: Length,
    tables: FormatTables,
}

impl LimitedTables {
    /// One for each class, or none at all if no class has a limit.
    pub fn of_classes(traffic: &Traffic, modulation: &Modulation) -> Vec<Option<Self>> {
        let limited = |km| Self {
            limit: Length::from_km(km),
            tables: FormatTables::new(modulation, &traffic.demand.sizes),
        };
        let all = Vec::from_iter(traffic.classes.all.iter().map(|class| class.max_km.map(limited)));
        if all.iter().any(Option::is_some) { all } else { Vec::new() }
    }
}

impl Model {
    /// The transmission modes that `request` may use in a lane.
    #[inline(always)]
    pub fn format_table_for(&self, request: &Request, lane: usize) -> &FormatTable {
        if self.limited_tables.is_empty() {
            self.format_table(request.size_index, lane)
        } else {
            self.limited_table(request, lane)
        }
    }

    #[inline(never)]
    fn limited_table(&self, request: &Request, lane: usize) -> &FormatTable {
        let unlimited = |lane| self.format_table(request.size_index, lane);
        let Some(Some(LimitedTables { limit, tables })) = self.limited_tables.get(request.class())
        else {
            return unlimited(lane);
        };
        &tables.of(request.size_index).get_or_init(|| {
            (0..self.network.lanes().len()).map(|lane| unlimited(lane).up_to(*limit)).collect()
        })[lane]
    }
}
