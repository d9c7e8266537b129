//! Result tables that are shortened and rounded for reading. The first row of each is its header.

use crate::table::{
    rounding::{Notation, Rounded, Spread},
    row::TableRow,
};
use eonsim_sim::{Plan, Results, SummaryColumn, Table, Value};
use std::collections::HashSet;

/// The title of a column that holds the interval of the column before it.
pub const INTERVAL: &str = "95% interval";

/// A title, and a cell for each row of a result table.
type Column = (String, Vec<String>);

/// The main columns of the summary.
pub fn summary(results: &Results) -> Vec<Vec<String>> {
    summary_of(results, None, true)
}

/// The main measures of each policy minus those of the first policy.
pub fn differences(results: &Results) -> Vec<Vec<String>> {
    differences_of(results, None, true)
}

pub(crate) fn main_columns(results: &Results) -> Vec<SummaryColumn> {
    results.columns().into_iter().filter(|column| column.is_main).collect()
}

/// The summary with the `chosen` measures, or else with the main ones, what they rest on, and the mean path.
pub(crate) fn summary_of(
    results: &Results,
    chosen: Option<&[SummaryColumn]>,
    has_intervals: bool,
) -> Vec<Vec<String>> {
    let (table, plan) = (results.summary(), results.plan());
    let text = |name| column(&table, name, |row| row.text(name));
    let mut columns = vec![text("policy"), text("load")];
    if chosen.is_none() {
        let erlang = || column(&table, "Erlang", |row| row.fixed("erlang", 2));
        let true_erlang = || column(&table, "true Erlang", |row| row.fixed("true_erlang", 1));
        columns.extend(plan.is_normalized().then(erlang));
        columns.extend((plan.true_load_share() < 1.0).then(true_erlang));
        columns.extend((!plan.averaged().is_empty()).then(|| text("averaged")));
        columns.push(text("requests"));
    }
    for measure in chosen.map_or_else(|| main_columns(results), <[_]>::to_vec) {
        columns.extend(estimates(&table, title(measure.name), measure.name, has_intervals));
    }
    if chosen.is_none() {
        let paths = [("km", "mean_km", 0), ("hops", "mean_hops", 2), ("slots", "mean_slots", 2)];
        columns.extend(
            paths.map(|(title, name, decimals)| {
                column(&table, title, |row| row.fixed(name, decimals))
            }),
        );
    }
    if chosen.is_none() && table.get(0, "precision_met").is_some_and(|met| *met != Value::Empty) {
        columns.push(text("replications"));
        columns.push(column(&table, "precision met", |row| row.text("precision_met")));
    }
    rows_of_columns(&table, plan, &columns, |_| true)
}

/// The paired differences in the `chosen` measures. There are no rows if none of them has any.
pub(crate) fn differences_of(
    results: &Results,
    chosen: Option<&[SummaryColumn]>,
    has_intervals: bool,
) -> Vec<Vec<String>> {
    let (table, plan) = (results.differences(), results.plan());
    let firsts: HashSet<_> = plan.variants().iter().filter_map(|it| it.policies().next()).collect();
    let text = |title, name| column(&table, title, |row| row.text(name));
    let mut columns =
        vec![text("policy", "policy"), text("minus", "baseline"), text("load", "load")];
    let keys = columns.len();
    for measure in chosen.map_or_else(|| main_columns(results), <[_]>::to_vec) {
        let name = match measure.name {
            "blocking" => "difference".to_owned(),
            // Policies are seldom judged by it, and the table is wide enough.
            "utilization" if chosen.is_none() => continue,
            other => format!("{other}_difference"),
        };
        if table.columns().contains(&name.as_str()) {
            columns.extend(estimates(
                &table,
                &format!("Δ {}", title(measure.name)),
                &name,
                has_intervals,
            ));
        }
    }
    let is_shown =
        |row: TableRow<'_>| columns.len() > keys && firsts.contains(row.text("baseline").as_str());
    rows_of_columns(&table, plan, &columns, is_shown)
}

fn title(column: &str) -> &str {
    match column {
        "bandwidth_blocking" => "bandwidth blocking",
        "mean_snr_db" => "GSNR (dB)",
        "moves_per_request" => "moves",
        "backup_share" => "backup share",
        "first_block" => "first block",
        other => other,
    }
}

fn column(table: &Table, title: &str, cell: impl Fn(TableRow<'_>) -> String) -> Column {
    (title.to_owned(), TableRow::all(table).map(cell).collect())
}

/// A column of estimates, and one of their intervals if they have any.
fn estimates(table: &Table, title: &str, name: &str, has_intervals: bool) -> Vec<Column> {
    let numbers: Vec<_> = TableRow::all(table).filter_map(|row| row.measured(name)).collect();
    let notation = Notation::with_ends(&numbers);
    // Blocking spans decades, and is easiest to compare in one fixed form.
    let is_blocking =
        ["blocking", "bandwidth_blocking", "difference", "bandwidth_blocking_difference"]
            .contains(&name);
    let cells = |row: TableRow<'_>| {
        if is_blocking {
            return (row.probability(name), Some(row.interval(name)));
        }
        let Some(number) = row.measured(name) else { return ("-".to_owned(), None) };
        let Rounded { value, spread, exponent } = notation.round(number);
        let text = |digits: &str| match exponent {
            _ if exponent == 0 || digits == "0" => digits.to_owned(),
            _ => format!("{digits}e{exponent}"),
        };
        let interval = match spread {
            Spread::Ends { low, high, .. } => Some(format!("{} to {}", text(&low), text(&high))),
            Spread::UpTo(high) => Some(format!("0 to {}", text(&high))),
            Spread::None | Spread::HalfWidth(_) => None,
        };
        (text(&value), interval)
    };
    let (values, intervals): (Vec<_>, Vec<_>) = TableRow::all(table).map(cells).unzip();
    let mut columns = vec![(title.to_owned(), values)];
    if has_intervals && intervals.iter().any(Option::is_some) {
        let cells = intervals.into_iter().map(|cell| cell.unwrap_or("-".to_owned()));
        columns.push((INTERVAL.to_owned(), cells.collect()));
    }
    columns
}

fn rows_of_columns(
    table: &Table,
    plan: &Plan,
    columns: &[Column],
    is_shown: impl Fn(TableRow<'_>) -> bool,
) -> Vec<Vec<String>> {
    let header: Vec<_> = columns.iter().map(|(title, _)| title.as_str()).collect();
    rows(table, plan, &header, |row| {
        is_shown(row).then(|| columns.iter().map(|(_, cells)| cells[row.index].clone()).collect())
    })
}

/// The main columns of `classes.csv`. There are no rows if the traffic has no classes.
pub fn classes(results: &Results) -> Vec<Vec<String>> {
    let found = results.tables().into_iter().find(|(name, _)| *name == "classes");
    let header = ["policy", "class", "load", "requests", "blocking", "95% interval", "preempted"];
    found.map_or(Vec::new(), |(_, table)| {
        rows(&table, results.plan(), &header, |row| {
            let texts = header[..4].iter().map(|column| row.text(column));
            let rest =
                [row.probability("blocking"), row.interval("blocking"), row.text("preempted")];
            Some(texts.chain(rest).collect())
        })
    })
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
    let measure = capacity_measure(table);
    let mut header = vec!["policy", title(&measure), "load", INTERVAL, "requests"];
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
            row.text("target"),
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

/// The measure that a capacity search looked at.
pub(crate) fn capacity_measure(table: &Table) -> String {
    table.get(0, "measure").map_or("blocking".to_owned(), Value::to_string)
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
    let body = TableRow::all(table).filter_map(|row| {
        let mut cells = cells(row)?;
        cells.splice(at..at, keys.iter().map(|key| row.text(key)));
        Some(cells)
    });
    let header = [&header[..at], &keys, &header[at..]].concat();
    std::iter::once(header.into_iter().map(str::to_owned).collect()).chain(body).collect()
}
