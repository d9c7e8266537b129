//! What a table for a paper holds, whatever its format.

use super::{latex, markdown, rounding::Rounded};

/// A table that is rounded and arranged for a paper. [`TableOptions`](crate::TableOptions) makes one.
#[derive(Clone, Debug)]
pub struct PaperTable {
    pub(super) header: Vec<String>,
    /// The number of columns at the left that say what a row is for.
    pub(super) key_columns: usize,
    pub(super) blocks: Vec<Block>,
    /// Sentences for the caption. They hold no text of the user's.
    pub(super) notes: Vec<String>,
}

/// Rows that belong together, such as those of one measure.
#[derive(Clone, Debug)]
pub(super) struct Block {
    pub title: Option<String>,
    pub rows: Vec<Vec<Cell>>,
}

/// One cell of a table for a paper.
#[derive(Clone, Debug)]
pub(super) enum Cell {
    Empty,
    Text(String),
    Number { number: Rounded, is_best: bool },
}

impl PaperTable {
    /// A `tabular` environment, which needs the LaTeX package `booktabs`.
    pub fn to_latex(&self) -> String {
        latex::write(self)
    }

    /// A table in GitHub's Markdown, and a paragraph that explains its notation.
    pub fn to_markdown(&self) -> String {
        markdown::write(self)
    }

    /// The sentences that explain this table's notation, and then its other notes.
    pub(super) fn caption(&self) -> Vec<&str> {
        let cells = || self.blocks.iter().flat_map(|block| &block.rows).flatten();
        let has_intervals = cells()
            .any(|cell| matches!(cell, Cell::Number { number, .. } if number.has_interval()));
        let has_best = cells().any(|cell| matches!(cell, Cell::Number { is_best: true, .. }));
        let notation = [
            (has_intervals, "The intervals are 95% confidence intervals."),
            (has_best, "The best estimate of each row is bold; its lead need not be significant."),
        ];
        let notation = notation.into_iter().filter_map(|(is_used, text)| is_used.then_some(text));
        notation.chain(self.notes.iter().map(String::as_str)).collect()
    }
}
