//! The formats that are written in XML, told apart by their outermost element.

mod graphml;
mod sndlib;
mod walk;

use eonsim_input::{InputError, Source};

use super::Format;
use crate::builder::Builder;

pub(super) const FORMAT: Format =
    Format { name: "GraphML, SNDlib XML", extensions: &["graphml", "xml"], recognises, read };

/// An edge list may begin with a node called `<a>`, but does not also end in `>`.
fn recognises(source: &Source) -> bool {
    let text = source.text().trim();
    let opens = ["<?xml", "<!--", "<graphml", "<network"].iter().any(|tag| text.starts_with(tag));
    opens || (text.starts_with('<') && text.ends_with('>'))
}

fn read(builder: &mut Builder<'_>) -> Result<(), InputError> {
    match walk::root(builder.source).as_deref() {
        Some("graphml") => graphml::read(builder),
        Some("network") => sndlib::read(builder),
        _ => {
            walk::walk(builder.source, &[], |_, _| Ok(()))?;
            let error = builder.source.error("this is not a network in a known XML format");
            Err(error.with_help("GraphML begins with <graphml>, and SNDlib with <network>"))
        }
    }
}
