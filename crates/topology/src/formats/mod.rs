//! The readers of network files.
//!
//! [`Topology::from_source`] detects the [`Format`] of a file, and calls its reader with a
//! [`Builder`]. To add a format, write a module with a constant `FORMAT`, and list that in
//! [`FORMATS`].

mod attributes;
mod distance_matrix;
mod dot;
mod edge_list;
mod gml;
mod gnpy_sheets;
mod json;
mod native;
mod simeon;
mod sndlib;
mod sndlib_native;
mod xml;

use std::path::Path;

use eonsim_input::{InputError, Source};

use crate::Topology;
use crate::builder::Builder;
use crate::node_table::NodeTable;
pub(crate) use attributes::unescaped;

/// All formats, in the order in which they are tried. Those with the most distinctive content come
/// first.
const FORMATS: &[Format] = &[
    json::FORMAT,
    xml::FORMAT,
    sndlib_native::FORMAT,
    simeon::FORMAT,
    dot::FORMAT,
    gml::FORMAT,
    native::FORMAT,
    edge_list::FORMAT,
];

/// A file format, or a family of formats with one syntax: how to detect it and how to read it.
struct Format {
    name: &'static str,
    extensions: &'static [&'static str],
    recognises: fn(&Source) -> bool,
    read: fn(&mut Builder<'_>) -> Result<(), InputError>,
}

/// How to read a network file.
#[derive(Clone, Debug, Default)]
pub struct ReadOptions {
    pub(crate) length_attribute: Option<String>,
    nodes: Option<Source>,
    pub(crate) has_library: bool,
}

impl ReadOptions {
    /// Takes lengths from this link attribute. The default is the first that the file uses of
    /// `km`, `length_km`, `distance_km`, `dist_km`, `length`, `distance`, `dist`, a name such as
    /// `length_m`, `weight` and `len`. Letter case and punctuation do not matter, and a unit in
    /// the name counts: km, m or miles.
    #[must_use]
    pub fn length_attribute(mut self, name: impl Into<String>) -> Self {
        self.length_attribute = Some(name.into());
        self
    }

    /// Takes the nodes' coordinates, and their `weight` or `population`, from this table.
    /// Coordinates give a length to links that state none.
    #[must_use]
    pub fn nodes(mut self, table: Source) -> Self {
        self.nodes = Some(table);
        self
    }

    /// Says that the settings of a GNPy network's elements are read together with an equipment
    /// library, so that they are not reported as unused.
    #[must_use]
    pub fn with_equipment_library(mut self) -> Self {
        self.has_library = true;
        self
    }
}

impl Topology {
    /// Reads a network file.
    ///
    /// # Errors
    /// Those of [`Source::read`] and [`Self::from_source`].
    pub fn read(path: &Path, options: &ReadOptions) -> Result<Self, InputError> {
        Self::from_source(&Source::read(path)?, options)
    }

    /// Reads a network in the format that its content, or else its extension, indicates.
    ///
    /// # Errors
    /// The format is unknown, the text is malformed or over a limit, or it has no links.
    pub fn from_source(source: &Source, options: &ReadOptions) -> Result<Self, InputError> {
        let mut builder = Builder::new(source, options);
        builder.node_table = options.nodes.as_ref().map(NodeTable::read).transpose()?;
        (detect(source)?.read)(&mut builder)?;
        builder.finish()
    }

    /// The [demands](Self::demands) of another network file, between this network's nodes of the
    /// same names. That file needs no links.
    ///
    /// # Errors
    /// The file is malformed or over a limit, or a demand names a node that this network lacks.
    pub fn demands_from(&self, source: &Source) -> Result<Vec<(usize, usize, f64)>, InputError> {
        self.demands_named_by(source, None, &mut Vec::new())
    }

    /// As [`Self::demands_from`], with the names read as [`Self::node_finder`] reads them. Any
    /// [doubt](crate::NodeFinder::doubt) is added to `doubts`.
    ///
    /// # Errors
    /// As [`Self::demands_from`].
    pub fn demands_named_by(
        &self,
        source: &Source,
        naming: Option<crate::Naming>,
        doubts: &mut Vec<String>,
    ) -> Result<Vec<(usize, usize, f64)>, InputError> {
        let options = ReadOptions::default();
        let mut builder = Builder::new(source, &options);
        (detect(source)?.read)(&mut builder)?;
        builder.demands_in(self, naming, doubts)
    }
}

fn detect(source: &Source) -> Result<&'static Format, InputError> {
    if source.sheet_name().is_some() {
        return Ok(&edge_list::FORMAT);
    }
    let text = source.text().trim_start();
    if text.is_empty() {
        return Err(source.error("the file is empty"));
    }
    let begins =
        |tag: &str| text.get(..tag.len()).is_some_and(|start| start.eq_ignore_ascii_case(tag));
    if begins("<!doctype html") || begins("<html") {
        return Err(source
            .error("this is a web page, not a network")
            .with_help("download the raw file"));
    }
    let extension = Path::new(source.name()).extension().unwrap_or_default();
    let named = |format: &&Format| {
        format.extensions.iter().any(|known| extension.eq_ignore_ascii_case(known))
    };
    let recognised = |format: &&Format| (format.recognises)(source);
    let by_both = FORMATS.iter().filter(named).find(recognised);
    let found = by_both.or_else(|| FORMATS.iter().find(recognised));
    Ok(found.or_else(|| FORMATS.iter().find(named)).unwrap_or(&edge_list::FORMAT))
}

fn known_formats() -> String {
    let names: Vec<_> = FORMATS.iter().map(|format| format.name).collect();
    format!("the formats of networks are: {}", names.join("; "))
}
