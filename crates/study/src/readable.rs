//! Result tables that are shortened and rounded for reading. The first row of each is its header.

use eonsim_sim::{Plan, Results, Table, Value};
use std::collections::HashSet;

/// A column of the summary: its title, whether this study shows it, and how to make its cell.
type Column = (&'static str, bool, &'static dyn Fn(TableRow<'_>) -> String);

/// The main columns of the summary.
pub fn summary(results: &Results) -> Vec<Vec<String>> {
    let (table, plan) = (results.summary(), results.plan());
    let has_precision = table.get(0, "precision_met").is_some_and(|met| *met != Value::Empty);
    let has = |column| (0..table.rows().len()).any(|row| table.number(row, column) > Some(0.0));
    let can_fail = has("failures") || has("dropped_high");
    let shown: &[Column] = &[
        ("policy", true, &|row| row.text("policy")),
        ("load", true, &|row| row.text("load")),
        ("Erlang", plan.is_normalized(), &|row| row.fixed("erlang", 2)),
        ("true Erlang", plan.true_load_share() < 1.0, &|row| row.fixed("true_erlang", 1)),
        ("averaged", !plan.averaged().is_empty(), &|row| row.text("averaged")),
        ("requests", true, &|row| row.text("requests")),
        ("blocking", true, &|row| row.probability("blocking")),
        ("95% interval", true, &|row| row.interval("blocking")),
        ("utilization", true, &|row| row.fixed("utilization", 3)),
        ("km", true, &|row| row.fixed("mean_km", 0)),
        ("hops", true, &|row| row.fixed("mean_hops", 2)),
        ("slots", true, &|row| row.fixed("mean_slots", 2)),
        ("GSNR (dB)", has("mean_snr_db"), &|row| row.fixed("mean_snr_db", 2)),
        ("moves", has("moves_per_request"), &|row| row.fixed("moves_per_request", 4)),
        ("dropped", can_fail, &|row| row.text("dropped")),
        ("availability", can_fail, &|row| row.fixed("availability", 6)),
        ("replications", has_precision, &|row| row.text("replications")),
        ("precision met", has_precision, &|row| row.text("precision_met")),
    ];
    let shown: Vec<_> = shown.iter().filter(|(_, wanted, _)| *wanted).collect();
    let header: Vec<_> = shown.iter().map(|(title, ..)| *title).collect();
    rows(&table, plan, &header, |row| Some(shown.iter().map(|(.., cell)| cell(row)).collect()))
}

/// Each policy's blocking probability minus that of the first policy.
pub fn differences(results: &Results) -> Vec<Vec<String>> {
    let variants = results.plan().variants();
    let firsts: HashSet<_> = variants.iter().filter_map(|plan| plan.policies().next()).collect();
    rows(
        &results.differences(),
        results.plan(),
        &["policy", "minus", "load", "difference", "95% interval"],
        |row| {
            let cells = vec![
                row.text("policy"),
                row.text("baseline"),
                row.text("load"),
                row.probability("difference"),
                row.interval("difference"),
            ];
            firsts.contains(cells[1].as_str()).then_some(cells)
        },
    )
}

/// The percentage of the blocked requests for each cause of blocking.
pub fn causes(results: &Results) -> Vec<Vec<String>> {
    let table = results.summary();
    let causes = table.columns().iter().filter_map(|column| column.strip_prefix("blocked_"));
    let header: Vec<_> = ["policy", "load", "blocked"].into_iter().chain(causes).collect();
    rows(&table, results.plan(), &header, |row| {
        let fraction = |cause| {
            let (count, all) = (row.number(&format!("blocked_{cause}"))?, row.number("blocked")?);
            (all > 0.0).then(|| format!("{:.1}%", 100.0 * count / all))
        };
        let counts = header[..3].iter().map(|column| row.text(column));
        Some(
            counts
                .chain(header[3..].iter().map(|cause| fraction(cause).unwrap_or("-".into())))
                .collect(),
        )
    })
}

/// The main columns of `capacity.csv`.
pub fn capacity(table: &Table, plan: &Plan) -> Vec<Vec<String>> {
    let mut header = vec!["policy", "blocking", "load", "95% interval", "requests"];
    header.extend(plan.is_normalized().then_some("Erlang"));
    let has_bounds = table.columns().contains(&"bound_proved");
    header.extend(["cut-set bound", "load / bound", "proved"].into_iter().filter(|_| has_bounds));
    rows(table, plan, &header, |row| {
        // Enough decimals to give the interval's width two digits.
        let width = row.number("load_high")? - row.number("load_low")?;
        let load =
            |column| row.fixed(column, (1.0 - width.log10().floor()).clamp(0.0, 15.0) as usize);
        let interval = format!("{} to {}", load("load_low"), load("load_high"));
        let mut cells = vec![
            row.text("policy"),
            row.text("blocking"),
            load("load"),
            interval,
            row.text("requests"),
        ];
        cells.extend(plan.is_normalized().then(|| row.fixed("erlang", 2)));
        if has_bounds {
            let bound = row.number("bound");
            let fraction = bound.zip(row.number("load")).map(|(bound, load)| load / bound);
            cells.extend([
                bound.map_or("-".to_owned(), four_digits),
                fraction.map_or("-".to_owned(), |fraction| format!("{fraction:.3}")),
                row.text("bound_proved"),
            ]);
        }
        Some(cells)
    })
}

/// The main columns of a table of bounds, with the cut last.
pub fn bounds(table: &Table, plan: &Plan) -> Vec<Vec<String>> {
    let load =
        |row: TableRow<'_>, column| row.number(column).map_or("none".to_owned(), four_digits);
    let mut header = vec!["blocking", "load"];
    header.extend(plan.is_normalized().then_some("Erlang"));
    header.extend(["proved", "cuts tried", "crossing", "cut"]);
    rows(table, plan, &header, |row| {
        let mut cells = vec![row.text("blocking"), load(row, "load")];
        cells.extend(plan.is_normalized().then(|| load(row, "erlang")));
        cells.extend([
            row.text("proved"),
            if row.text("exhaustive") == "true" { "all" } else { "some" }.to_owned(),
            format!("{:.1}%", 100.0 * row.number("crossing")?),
            row.text("cut"),
        ]);
        Some(cells)
    })
}

/// All the digits before the point, and as many after it as make four.
pub(crate) fn four_digits(number: f64) -> String {
    let decimals = if number > 0.0 { (3.0 - number.log10().floor()).max(0.0) } else { 0.0 };
    format!("{number:.*}", decimals as usize)
}

/// The varied keys come before the load.
fn rows(
    table: &Table,
    plan: &Plan,
    header: &[&str],
    cells: impl Fn(TableRow<'_>) -> Option<Vec<String>>,
) -> Vec<Vec<String>> {
    let keys: Vec<_> = plan.varied().into_iter().map(|(key, _)| key).collect();
    let at = header.iter().position(|&title| title == "load").unwrap_or(header.len());
    let body = (0..table.rows().len()).map(|index| TableRow { table, index }).filter_map(|row| {
        let mut cells = cells(row)?;
        cells.splice(at..at, keys.iter().map(|key| row.text(key)));
        Some(cells)
    });
    let header = [&header[..at], &keys, &header[at..]].concat();
    std::iter::once(header.into_iter().map(str::to_owned).collect()).chain(body).collect()
}

/// One row of a result table, with methods that format its cells.
#[derive(Clone, Copy)]
struct TableRow<'a> {
    table: &'a Table,
    index: usize,
}

impl TableRow<'_> {
    fn text(self, column: &str) -> String {
        self.table.get(self.index, column).map(Value::to_string).unwrap_or_default()
    }

    fn number(self, column: &str) -> Option<f64> {
        self.table.number(self.index, column)
    }

    fn fixed(self, column: &str, decimals: usize) -> String {
        self.table
            .number(self.index, column)
            .map_or("-".to_owned(), |number| format!("{number:.decimals$}"))
    }

    fn probability(self, column: &str) -> String {
        match self.table.number(self.index, column) {
            Some(0.0) => "0".to_owned(),
            Some(number) => format!("{number:.2e}"),
            None => "-".to_owned(),
        }
    }

    fn interval(self, column: &str) -> String {
        format!(
            "{} to {}",
            self.probability(&format!("{column}_low")),
            self.probability(&format!("{column}_high"))
        )
    }
}
