//! What traffic classes mean for a built-in policy: their own protection, and `preemption`.

use super::policy_options::{PROTECTIONS, fitting_routings};
use crate::{limits, model::Model, policy::Protection, scenario::syntax::Section};
use eonsim_input::InputError;
use eonsim_routing::DisjointPair;

/// Whether a class asks for the protection of this name.
pub(super) fn is_asked(model: &Model, protection: &str) -> bool {
    model.traffic.classes.all.iter().any(|class| class.protection == Some(protection))
}

/// The protection of each class, or nothing if no class asks for its own. The policy has the
/// protection `own`, the routing `method` and this `cost`.
pub(super) fn protections(
    section: &mut Section<'_>,
    model: &Model,
    own: Protection,
    [method, cost]: [&str; 2],
    words: &mut Vec<String>,
) -> Result<Vec<Protection>, InputError> {
    let classes = &model.traffic.classes.all;
    if classes.iter().all(|class| class.protection.is_none()) {
        return Ok(Vec::new());
    }
    let dedicated = match (own, section.get("search_limit")) {
        (Protection::Dedicated { .. }, _) => own,
        (_, Some(field)) => {
            let search_limit = field.whole(1..=limits::SEARCH_STEPS)? as usize;
            words.push(format!("limit-{search_limit}"));
            Protection::Dedicated { search_limit }
        }
        (_, None) => Protection::Dedicated { search_limit: DisjointPair::DEFAULT_LIMIT },
    };
    let mut protections = Vec::new();
    for class in classes {
        let Some(&(name, asked)) = PROTECTIONS.iter().find(|it| Some(it.0) == class.protection)
        else {
            protections.push(own);
            continue;
        };
        let needs = fitting_routings(asked).into_iter().flatten();
        for ((key, given), allowed) in [("routing", method), ("cost", cost)].into_iter().zip(needs)
        {
            if !allowed.contains(&given) {
                let (allowed, class) = (allowed.join("\" or \""), &class.name);
                return Err(section
                    .place_of(key)
                    .error(format!("`policies.{key}` must be \"{allowed}\", since the class {class:?} asks for the protection {name:?}"))
                    .with_help("the protection \"shared\" works with every routing"));
            }
        }
        protections.push(if name == "dedicated" { dedicated } else { asked });
    }
    Ok(protections)
}

/// Whether the policy preempts.
pub(super) fn preempts(
    section: &mut Section<'_>,
    model: &Model,
    words: &mut Vec<String>,
    warnings: &mut Vec<String>,
) -> Result<bool, InputError> {
    let preempts = section.flag_or("preemption", false)?;
    if preempts && model.has_sub_bands() {
        let reason = "cannot be used together with `physical.sub_bands`: it assumes one width for a path in each band";
        section.forbid(&["preemption"], reason)?;
    } else if preempts && !model.traffic.classes.differ_in_priority() {
        let text = "`preemption` has no effect unless `traffic.classes` differ in `priority`";
        warnings.push(section.place_of("preemption").warning(text));
    }
    words.extend(preempts.then(|| "preemption".to_owned()));
    Ok(preempts)
}
