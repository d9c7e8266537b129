//! Arranges results in rows and columns, and marks the best of each row.

use super::{
    paper::{Block, Cell, PaperTable},
    rounding::{Measured, Notation},
    row::TableRow,
};
use crate::{
    key_label::KeyLabel,
    plot::{common_names, has_one_unit, x_label},
    readable,
};
use eonsim_sim::{Plan, Results, SummaryColumn, Table};
use std::collections::HashMap;

/// The measures at whose target a higher load is the better one.
const QUALITIES: [&str; 4] = ["blocking", "bandwidth_blocking", "availability", "unavailability"];

/// Where each row of a result table goes when the policies stand side by side.
struct Pivot<'a> {
    policies: Vec<String>,
    /// The cells that say what a row is for, and the result of each policy there.
    rows: Vec<(Vec<String>, HashMap<usize, TableRow<'a>>)>,
}

impl<'a> Pivot<'a> {
    /// A row is for the varied values and the cell in `last_key`.
    fn new(table: &'a Table, plan: &Plan, last_key: &str) -> Self {
        let varied: Vec<_> = plan.varied().into_iter().map(|(key, _)| key).collect();
        let values = |one: &Plan| one.varied().iter().map(|it| it.1.to_string()).collect();
        let variants: HashMap<Vec<_>, _> =
            plan.variants().iter().map(|it| (values(it), it)).collect();
        let common_names = common_names(plan);
        let (mut policies, mut rows, mut places) = (Vec::new(), Vec::new(), HashMap::new());
        for row in TableRow::all(table) {
            let mut keys: Vec<_> = varied.iter().map(|key| row.text(key)).collect();
            let (name, variant) =
                (row.text("policy"), variants.get(&keys).copied().unwrap_or(plan));
            // A policy keeps its column where a varied key changes its generated name.
            let place = variant.policies().take_while(|&other| other != name).count();
            let policy = (place, common_names.get(place).cloned().flatten().unwrap_or(name));
            let column = policies.iter().position(|known| *known == policy).unwrap_or_else(|| {
                policies.push(policy);
                policies.len() - 1
            });
            keys.push(row.text(last_key));
            let at = *places.entry(keys.clone()).or_insert_with(|| {
                rows.push((keys, HashMap::new()));
                rows.len() - 1
            });
            rows[at].1.insert(column, row);
        }
        Self { policies: policies.into_iter().map(|(_, name)| name).collect(), rows }
    }

    /// The cells of one measure, for each row and policy.
    fn cells(
        &self,
        name: &str,
        higher_is_better: Option<bool>,
        has_intervals: bool,
    ) -> Vec<Vec<Cell>> {
        let of_row = |(_, results): &(_, HashMap<_, TableRow<'_>>)| {
            (0..self.policies.len()).map(|policy| results.get(&policy)?.measured(name)).collect()
        };
        let numbers: Vec<Vec<_>> = self.rows.iter().map(of_row).collect();
        let notation =
            Notation::shortest(&Vec::from_iter(numbers.iter().flatten().flatten().copied()));
        let row = |numbers: &Vec<Option<Measured>>| {
            let best = higher_is_better.and_then(|higher| best(numbers, higher));
            let cell = |measured: Measured| {
                let number = notation.round(measured);
                let number = if has_intervals { number } else { number.without_interval() };
                Cell::Number { number, is_best: Some(measured.value) == best }
            };
            numbers.iter().map(|number| number.map_or(Cell::Empty, cell)).collect()
        };
        numbers.iter().map(row).collect()
    }

    /// Rows with only the cells that say what they are for.
    fn keys(&self) -> Vec<Vec<Cell>> {
        self.rows.iter().map(|(keys, _)| keys.iter().cloned().map(Cell::Text).collect()).collect()
    }
}

/// There is no best value where all are equal.
fn best(numbers: &[Option<Measured>], higher_is_better: bool) -> Option<f64> {
    let values = || numbers.iter().flatten().map(|number| number.value);
    let (least, most) = (values().reduce(f64::min)?, values().reduce(f64::max)?);
    (least < most).then_some(if higher_is_better { most } else { least })
}

fn side_by_side(mut left: Vec<Vec<Cell>>, right: Vec<Vec<Cell>>) -> Vec<Vec<Cell>> {
    left.iter_mut().zip(right).for_each(|(row, more)| row.extend(more));
    left
}

fn key_titles(plan: &Plan, last: &str) -> Vec<String> {
    let varied = plan.varied().into_iter().map(|(key, _)| KeyLabel::new(key).axis());
    varied.chain([last.to_owned()]).collect()
}

/// What to call the load, and a note if its meaning needs one.
fn load_title(plan: &Plan) -> (String, Vec<String>) {
    if !has_one_unit("load", plan) {
        return (
            "Load".to_owned(),
            vec!["The variants define the load in different ways.".to_owned()],
        );
    }
    let label = x_label("load", plan);
    match label.split_once(';') {
        Some((title, _)) => (title.to_owned(), vec![format!("{label}.")]),
        None => (label, Vec::new()),
    }
}

/// A block of rows for each measure. With only one policy, the measures stand side by side instead.
pub fn summary_table(
    results: &Results,
    columns: &[SummaryColumn],
    has_intervals: bool,
) -> PaperTable {
    let (summary, plan) = (results.summary(), results.plan());
    let (pivot, (load, notes)) = (Pivot::new(&summary, plan, "load"), load_title(plan));
    let mut header = key_titles(plan, &load);
    let key_columns = header.len();
    let cells = |it: &SummaryColumn| pivot.cells(it.name, it.higher_is_better, has_intervals);
    let blocks = if pivot.policies.len() > 1 {
        header.extend(pivot.policies.iter().cloned());
        let block = |column: &SummaryColumn| Block {
            title: Some(column.label.to_owned()),
            rows: side_by_side(pivot.keys(), cells(column)),
        };
        columns.iter().map(block).collect()
    } else {
        header.extend(columns.iter().map(|column| column.label.to_owned()));
        vec![Block {
            title: None,
            rows: columns.iter().map(cells).fold(pivot.keys(), side_by_side),
        }]
    };
    PaperTable { header, key_columns, blocks, notes }
}

/// The table of a capacity search, for a paper. It has the cut-set bounds if `table` has them.
pub fn capacity_table(table: &Table, plan: &Plan) -> PaperTable {
    let measure = readable::capacity_measure(table);
    let known = Results::new(plan.clone()).columns().into_iter().find(|it| it.name == measure);
    let (pivot, (load, mut notes)) = (Pivot::new(table, plan, "target"), load_title(plan));
    let mut header = key_titles(plan, known.map_or(&measure, |column| column.label));
    let key_columns = header.len();
    header.extend(pivot.policies.iter().cloned());
    let loads = pivot.cells("load", QUALITIES.contains(&measure.as_str()).then_some(true), true);
    let mut rows = side_by_side(pivot.keys(), loads);
    if table.columns().contains(&"bound") {
        header.push("Cut-set bound".to_owned());
        for (row, bounds) in rows.iter_mut().zip(pivot.cells("bound", None, false)) {
            row.push(
                bounds.into_iter().find(|it| !matches!(it, Cell::Empty)).unwrap_or(Cell::Empty),
            );
        }
        if TableRow::all(table).any(|row| row.text("bound_proved") != "true") {
            notes.push("The cut-set bound is an estimate, and is not proved.".to_owned());
        }
    }
    PaperTable { header, key_columns, blocks: vec![Block { title: Some(load), rows }], notes }
}

/// [`readable::bounds`], for a paper.
pub fn bound_table(table: &Table, plan: &Plan) -> PaperTable {
    let mut rows = readable::bounds(table, plan).into_iter();
    let header = rows.next().unwrap_or_default();
    let rows = rows.map(|row| row.into_iter().map(Cell::Text).collect()).collect();
    let blocks = vec![Block { title: None, rows }];
    PaperTable { key_columns: header.len(), header, blocks, notes: Vec::new() }
}
