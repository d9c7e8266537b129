//! What the user may have meant by a key or a scenario that does not exist.

use super::{files, keys};
use eonsim_input::nearest;
use eonsim_topology::Topology;
use std::path::Path;

const SECTIONS: [(&str, &[&str]); 7] = [
    ("equipment", keys::EQUIPMENT),
    ("failures", keys::FAILURES),
    ("physical", keys::PHYSICAL),
    ("network", keys::NETWORK),
    ("traffic", keys::TRAFFIC),
    ("modulation", keys::MODULATION),
    ("run", keys::RUN),
];

/// `known` are the keys of the table that `key` stands in.
pub(crate) fn unknown_key(key: &str, known: &[&str]) -> String {
    let in_other_sections: Vec<_> = SECTIONS
        .iter()
        .filter(|(_, keys)| keys.contains(&key))
        .map(|(section, _)| format!("`{section}.{key}`"))
        .collect();
    match (key, nearest(key, known)) {
        (_, Some(near)) => format!("did you mean `{near}`?"),
        ("policy", _) if known.contains(&"policies") => "did you mean `policies`?".into(),
        ("links" | "directed" | "credit", _) => {
            "this is a key of network files; a scenario names such a file in `network.topology`"
                .into()
        }
        _ if in_other_sections.is_empty() => format!("the keys here are {}", known.join(", ")),
        _ => format!(
            "did you mean {}? The keys here are {}",
            in_other_sections.join(" or "),
            known.join(", ")
        ),
    }
}

pub(crate) fn missing_scenario(path: &Path) -> String {
    let (name, with_extension) = (path.to_string_lossy(), path.with_added_extension("toml"));
    let known: Vec<_> = files::built_in_names("scenarios").map(|(name, _)| name).collect();
    if with_extension.is_file() {
        format!("did you mean {}?", with_extension.display())
    } else if Topology::builtin(&name).is_some() {
        format!(
            "that is a network: start a scenario with `eonsim new FILE`, and set topology = {name:?}"
        )
    } else if let Some(near) = nearest(&name, &known) {
        format!("did you mean the built-in scenario {near:?}?")
    } else {
        "`eonsim list` shows the built-in scenarios, and `eonsim new FILE` starts your own".into()
    }
}
