//! The formats that are written in XML.
//!
//! [`read`] tells them apart by their elements, and calls the module of that format. Each reads the
//! elements that it needs through [`walk::walk`]. A second pass then reports whatever is not in the
//! format's [`Vocabulary`](vocabulary::Vocabulary).

mod flexgridsim;
mod gexf;
mod graphml;
mod keys;
mod net2plan;
mod sndlib;
mod vocabulary;
mod walk;

use eonsim_input::{InputError, Source};

use super::Format;
use crate::builder::Builder;

pub(super) const FORMAT: Format = Format {
    name: "GraphML, GEXF, SNDlib, Net2Plan or FlexGridSim XML",
    extensions: &["graphml", "gexf", "xml", "n2p"],
    recognises,
    read,
};

/// An edge list may begin with a node called `<a>`, but does not also end in `>`.
fn recognises(source: &Source) -> bool {
    let text = source.text().trim();
    let opens =
        ["<?xml", "<!--", "<graphml", "<gexf", "<network"].iter().any(|tag| text.starts_with(tag));
    opens || (text.starts_with('<') && text.ends_with('>'))
}

fn read(builder: &mut Builder<'_>) -> Result<(), InputError> {
    let source = builder.source;
    let has = |element| walk::names(source).any(|name| name == element);
    let (outcome, known) = match walk::names(source).next().as_deref() {
        Some("graphml") => (graphml::read(builder), graphml::VOCABULARY),
        Some("gexf") if has("graph") => (gexf::read(builder), gexf::VOCABULARY),
        Some("network") if is_net2plan(source) => (net2plan::read(builder), net2plan::VOCABULARY),
        Some("network") => (sndlib::read(builder), sndlib::VOCABULARY),
        _ if has("physical-topology") => (flexgridsim::read(builder), flexgridsim::VOCABULARY),
        _ => {
            walk::walk(source, &[], |_, _| Ok(()))?;
            return Err(source.error("this is not a network in a known XML format").with_help(
                "GraphML begins with <graphml>, SNDlib and Net2Plan with <network>, \
                 GEXF has a <graph> in <gexf>, and FlexGridSim has a <physical-topology>",
            ));
        }
    };
    outcome.map(|()| vocabulary::report_unknown(builder, known))
}

/// Both begin with `<network>`, but SNDlib wraps its lists.
fn is_net2plan(source: &Source) -> bool {
    let verdict = |name: String| match name.as_str() {
        "networkStructure" | "nodes" | "links" | "demands" => Some(false),
        "node" | "layer" | "physicalTopology" | "demandSet" => Some(true),
        _ => None,
    };
    walk::names(source).find_map(verdict).unwrap_or(false)
}
