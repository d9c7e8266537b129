//! What the titles and comments above a table say about its unit.

use eonsim_input::InputError;

use crate::builder::{Builder, LengthUnit};

/// Takes the lengths in the unit of a phrase such as `in miles` or `(m)` before `end`.
/// Tells whether there is one.
pub(in crate::formats) fn apply_unit(
    builder: &mut Builder<'_>,
    end: usize,
) -> Result<bool, InputError> {
    let source = builder.source;
    let words: Vec<_> = source.text()[..end].split([' ', '\t', '\n', ',', ';', '"']).collect();

    if words.iter().any(|word| LengthUnit::named(word) == Some(LengthUnit::Km)) {
        return Ok(false);
    }
    let stated = words.windows(2).find(|pair| {
        let is_led =
            ["in", "unit:", "units:"].iter().any(|lead| pair[0].eq_ignore_ascii_case(lead));
        LengthUnit::named(pair[1]).is_some() && (is_led || pair[1].starts_with(['(', '[']))
    });
    let Some(&[_, word]) = stated else { return Ok(false) };
    let text = "lengths are converted from the unit that this line names; \
                state the unit in a header, or in the corner of a matrix, to confirm or change it";
    builder.warn_once(source.span_of(word).start, text);
    builder.network_attribute("length_unit", word, source.span_of(word))?;
    Ok(true)
}
