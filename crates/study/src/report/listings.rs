//! The source and parameters of the user's Python policies and measures.

use super::html::{element, fold};
use eonsim_sim::{Listing, Plan};

pub fn section(plan: &Plan) -> Option<String> {
    let all: String = plan.listings().iter().map(listing).collect();
    let about =
        "The Python code of this study. `eonsim repeat` runs it again from the result folder.";
    (!all.is_empty()).then(|| element("p", about) + &all)
}

fn listing(listing: &Listing) -> String {
    let Listing { role, name, file, entry, text, parameters, lacks } = listing;
    let mut title = format!("The {role} \"{name}\"");
    if !file.is_empty() && !entry.is_empty() {
        title += &format!(": {entry} in {file}");
    }
    let mut markup = String::new();
    if !parameters.is_empty() {
        markup += &element("p", &format!("Parameters: {}", parameters.join(", ")));
    }
    if !lacks.is_empty() {
        markup += &element("p", &format!("It cannot be repeated, since the folder lacks {lacks}."));
    }
    // The page shows a tab as one space, which would hide Python's indentation.
    fold(&title, true, &(markup + &element("pre", &text.replace('\t', "    "))))
}
