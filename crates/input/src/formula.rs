//! Keeps names in CSV files from running as spreadsheet formulas.

use std::borrow::Cow;

/// Puts an apostrophe before text that a spreadsheet would evaluate. [`Table`](crate::Table)
/// takes it off again. Quoting is left to the CSV writer.
///
/// ```
/// assert_eq!(eonsim_input::csv_text("=SUM(A1)"), "'=SUM(A1)");
/// assert_eq!(eonsim_input::csv_text("-1.5"), "-1.5");
/// ```
pub fn csv_text(text: &str) -> Cow<'_, str> {
    if needs_escape(text) { format!("'{text}").into() } else { text.into() }
}

/// Whether `text` begins with an apostrophe that [`csv_text`] added.
pub(crate) fn is_escaped(text: &str) -> bool {
    text.strip_prefix('\'').is_some_and(needs_escape)
}

fn needs_escape(text: &str) -> bool {
    // Text that already looks escaped is escaped again, so that reading it back loses nothing.
    let bare = text.trim_start_matches('\'').trim_start();
    bare.starts_with(['=', '+', '-', '@']) && !bare.parse().is_ok_and(f64::is_finite)
}
