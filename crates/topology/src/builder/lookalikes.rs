//! Nodes that are probably one node, spelt in two ways.

use std::collections::HashMap;

use unicode_normalization::UnicodeNormalization;

use super::Builder;

/// The whole number that is written like `1.0`, `1,0` or `1.000e+00`, as pandas and NumPy write
/// ids.
pub(crate) fn float_id(name: &str) -> Option<u64> {
    let (whole, rest) = name.split_once(['.', ','])?;
    let is_plain = !rest.is_empty() && rest.len() != 3 && rest.bytes().all(|byte| byte == b'0');
    if is_plain {
        return whole.parse().ok();
    }
    let number = name.parse::<f64>().ok().filter(|_| rest.contains(['e', 'E']))?;
    (number.fract() == 0.0 && (0.0..1e15).contains(&number)).then_some(number as u64)
}

/// A form of a name that is the same for its different spellings. It ignores letter case, accents,
/// the kind of separator between words, and extra zeros in a number.
pub(crate) fn spelling_key(name: &str) -> String {
    let name = name.trim();
    if let Some(number) = name.parse().ok().or_else(|| float_id(name)) {
        return number.to_string();
    }
    let is_kept = |c: &char| !matches!(c, '\u{300}'..='\u{36F}' | '\u{200B}' | '\u{FEFF}');
    let bare: String = name.to_lowercase().nfd().filter(is_kept).collect();
    bare.replace(['_', '-'], " ")
        .split_whitespace()
        .fold(String::from(if name.starts_with(['_', '-']) { "-" } else { "" }), |joined, word| {
            joined + word + " "
        })
}

impl Builder<'_> {
    pub(super) fn warn_of_lookalikes(&mut self) {
        let mut first_like = HashMap::with_capacity(self.nodes.len());
        let mut twins = self.nodes.iter().filter_map(|node| {
            let first = *first_like.entry(spelling_key(&node.name)).or_insert(&node.name);
            (*first != node.name).then_some((first, &node.name))
        });
        let Some((first, second)) = twins.next() else { return };
        let others = match twins.count() {
            0 => String::new(),
            more => format!(" (and {more} more like them)"),
        };
        self.warnings.push(format!(
            "{}: `{}` and `{}` are two nodes{others}; use one spelling if they are the same node, \
             or else more distinct names",
            self.source.name(),
            first.escape_debug(),
            second.escape_debug(),
        ));
    }
}
