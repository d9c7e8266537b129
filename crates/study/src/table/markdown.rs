//! Writes a table in GitHub's Markdown.

use super::{
    paper::{Cell, PaperTable},
    rounding::{Rounded, Spread},
};

pub fn write(table: &PaperTable) -> String {
    // Markdown has no cell that spans columns, so the titles of blocks get a column of their own.
    let has_titles = table.blocks.iter().any(|block| block.title.is_some());
    let line = |first: &str, cells: Vec<String>| {
        let cells: Vec<_> = has_titles.then(|| first.to_owned()).into_iter().chain(cells).collect();
        format!("| {} |\n", cells.join(" | "))
    };
    let alignment = |column| if column < table.key_columns { ":--" } else { "--:" }.to_owned();
    let mut text = line("Measure", table.header.iter().map(|title| escape(title)).collect());
    text += &line(":--", (0..table.header.len()).map(alignment).collect());
    for block in &table.blocks {
        for (index, row) in block.rows.iter().enumerate() {
            let title = block.title.as_deref().filter(|_| index == 0).unwrap_or_default();
            text += &line(&escape(title), row.iter().map(cell).collect());
        }
    }
    match table.caption().join(" ") {
        caption if caption.is_empty() => text,
        caption => format!("{text}\n{caption}\n"),
    }
}

fn cell(cell: &Cell) -> String {
    match cell {
        Cell::Empty => "–".to_owned(),
        Cell::Text(text) => escape(text),
        Cell::Number { number: it, is_best: true } => format!("**{}**", number(it)),
        Cell::Number { number: it, is_best: false } => number(it),
    }
}

fn number(Rounded { value, spread, exponent }: &Rounded) -> String {
    let raised =
        |sign: char| sign.to_digit(10).and_then(|digit| "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().nth(digit as usize));
    let power: String = exponent.to_string().chars().map(|it| raised(it).unwrap_or('⁻')).collect();
    let times = if *exponent == 0 { String::new() } else { format!(" × 10{power}") };
    let text = match spread {
        Spread::None => format!("{value}{times}"),
        Spread::HalfWidth(half) if times.is_empty() => format!("{value} ± {half}"),
        Spread::HalfWidth(half) => format!("({value} ± {half}){times}"),
        Spread::Ends { low, high, .. } => format!("{value} ({low} to {high}){times}"),
        Spread::UpTo(high) => format!("{value} (≤ {high}{times})"),
    };
    text.replace('-', "−")
}

fn escape(text: &str) -> String {
    let escaped = |letter: char| match letter {
        '&' => "&amp;".to_owned(),
        '<' => "&lt;".to_owned(),
        '>' => "&gt;".to_owned(),
        '\\' | '`' | '*' | '_' | '[' | ']' | '{' | '}' | '|' | '~' | '^' | '$' => {
            format!("\\{letter}")
        }
        _ if letter.is_control() || letter.is_whitespace() => " ".to_owned(),
        _ => letter.to_string(),
    };
    text.chars().map(escaped).collect()
}
