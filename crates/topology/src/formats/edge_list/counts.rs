//! The numbers of nodes and links that may head an edge list.

use eonsim_input::{Cell, InputError};

use crate::builder::Builder;

/// Checks the list against its counts, and adds the numbered nodes that have no link.
pub(super) fn check(
    builder: &mut Builder<'_>,
    counts: &[Cell<'_>],
    rows: u64,
) -> Result<(), InputError> {
    let Some(first) = counts.first() else { return Ok(()) };
    // Each link may be listed, or counted, in both directions.
    let fits =
        |links: u64| links == rows || links == 2 * rows || Some(rows) == links.checked_mul(2);
    if let Some(links) = counts.get(1)
        && !fits(links.whole()?)
    {
        let cause = format!("this counts {} links, but {rows} rows follow", links.text());
        return Err(links
            .error(cause)
            .with_help("correct the count, or remove the lines of counts"));
    }
    let (stated, named) = (first.whole()?, builder.nodes().len() as u64);
    if stated == named || (counts.len() == 1 && fits(stated)) {
        return Ok(());
    }
    let ids: Option<Vec<u64>> = builder.nodes().iter().map(|node| node.name.parse().ok()).collect();
    let base = u64::from(ids.as_ref().is_some_and(|ids| !ids.contains(&0)));
    if stated < named || !ids.is_some_and(|ids| ids.iter().all(|id| id - base < stated)) {
        builder.warn_once(
            first.span().start,
            "this count differs from the number of nodes in the \
            links",
        );
        return Ok(());
    }
    (0..stated).try_for_each(|id| builder.node(&(id + base).to_string(), first.span()).map(drop))
}
