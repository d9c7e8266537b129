//! Prints the results of a run.

use crate::{
    commands::ColumnOptions,
    error::Outcome,
    output::{ResultFormat, columns, print_table},
};
use eonsim_sim::Results;
use eonsim_study::readable::INTERVAL;
use unicode_width::UnicodeWidthStr;

pub fn print_results(results: &Results, format: ResultFormat, chosen: &ColumnOptions) -> Outcome {
    let options = chosen.options(results);
    let readable = || {
        let [summary, differences] = options.readable(results)?;
        let (varied, width) = (results.plan().varied().len(), terminal_width());
        let mut parts = within(width, &summary, 1, 2 + varied);
        for rows in [eonsim_study::readable::classes(results), differences] {
            if rows.len() > 1 {
                parts.extend(within(width, &rows, 2, 3 + varied));
            }
        }
        Ok(parts.join("\n"))
    };
    print_table(&results.summary(), format, readable, || Ok(options.of(results)?))
}

/// A file or a pipe has no limit, unless `COLUMNS` sets one.
fn terminal_width() -> usize {
    let stated = std::env::var("COLUMNS").ok().and_then(|text| text.parse().ok());
    let measured = || ::console::Term::stdout().size_checked().map(|(_, width)| width.into());
    stated.filter(|&width| width > 0).or_else(measured).unwrap_or(usize::MAX)
}

/// Divides a table into parts that fit in `width`. Each part repeats the first `keys` columns, of which
/// the first `names` are text. An interval stays beside its estimate.
fn within(width: usize, rows: &[Vec<String>], names: usize, keys: usize) -> Vec<String> {
    let part = |from: usize, to: usize| {
        let rows: Vec<_> = rows.iter().map(|row| [&row[..keys], &row[from..to]].concat()).collect();
        columns(&rows, |column| column < names)
    };
    let header = &rows[0];
    let ends =
        (keys + 1..=header.len()).filter(|&end| header.get(end).is_none_or(|it| it != INTERVAL));
    let (mut parts, mut from, mut to) = (Vec::new(), keys, keys);
    for end in ends {
        if to > from && part(from, end).lines().any(|line| line.width() > width) {
            parts.push(part(from, to));
            from = to;
        }
        to = end;
    }
    parts.push(part(from, to));
    parts
}
