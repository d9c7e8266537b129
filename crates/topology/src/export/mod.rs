//! Writes networks for other programs.
//!
//! [`Topology::export`] calls the writer of an [`ExportFormat`]. It then reads the text back, and
//! `losses` compares that copy with the original.

mod dot;
mod losses;
mod node_link;
mod toml;

use std::path::Path;

use eonsim_input::{InputError, Source};

use crate::{Fibre, Link, Node, Position, ReadOptions, Topology};

/// A format that networks can be written in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ExportFormat {
    /// eonsim's own format.
    Toml,
    /// Graphviz DOT.
    Dot,
    /// The node-link JSON of networkx.
    NodeLink,
}

impl ExportFormat {
    /// The format that the path's extension names, in either case.
    pub fn from_path(path: &Path) -> Option<Self> {
        match path.extension()?.to_str()?.to_ascii_lowercase().as_str() {
            "toml" => Some(Self::Toml),
            "dot" | "gv" => Some(Self::Dot),
            "json" => Some(Self::NodeLink),
            _ => None,
        }
    }
}

impl Topology {
    /// The text of a file, and a phrase for each kind of data that the format loses.
    ///
    /// # Errors
    /// The text could not be read back, as when it is over a limit.
    pub fn export(&self, format: ExportFormat) -> Result<(String, Vec<&'static str>), InputError> {
        let text = match format {
            ExportFormat::Toml => self.to_toml(),
            ExportFormat::Dot => dot::write(&self.without_spans()),
            ExportFormat::NodeLink => node_link::write(&self.without_spans()),
        };
        let source = Source::new(format!("the export of {}", self.name), &text);
        let copy = Self::from_source(&source, &ReadOptions::default())?;
        Ok((text, losses::between(self, &copy)))
    }

    /// A copy for formats that cannot hold spans. Spans that differ by direction would otherwise
    /// make such a format write a link as two arcs.
    fn without_spans(&self) -> Self {
        let mut copy = self.clone();
        for link in &mut copy.links {
            link.backward.iter_mut().chain([&mut link.forward]).for_each(|it| it.spans = None);
        }
        copy
    }
}

impl Link {
    /// Whether both directions are alike, so that one undirected edge describes the link.
    fn is_symmetric(&self) -> bool {
        self.backward() == Some(&self.forward.reversed())
    }

    /// Each direction as its source, target and fibre.
    fn arcs(&self) -> impl Iterator<Item = (usize, usize, &Fibre)> {
        let ends = [(self.from, self.to), (self.to, self.from)];
        ends.into_iter().zip(self.fibres()).map(|((from, to), fibre)| (from, to, fibre))
    }
}

impl Node {
    /// The position's two numbers, under the keys that TOML and JSON give them.
    fn coordinates(&self) -> Vec<(&'static str, f64)> {
        match self.position {
            Some(Position::Geographic { longitude, latitude }) => {
                vec![("longitude", longitude), ("latitude", latitude)]
            }
            Some(Position::Plane { x, y }) => vec![("x", x), ("y", y)],
            None => Vec::new(),
        }
    }
}
