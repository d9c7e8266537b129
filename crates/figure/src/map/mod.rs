//! A network drawn as a map, with links that may be coloured by a value.
//!
//! [`NetworkMap`] and [`MapLink`] describe the map. `NodeLayout` places the nodes, `LinkCurve`
//! shapes the links, `MapLabels` places the text, and `draw` puts them on the page.

mod colour_bar;
mod curve;
mod draw;
mod labels;
mod layout;
mod network;

use crate::{FigureError, Format, render};

pub use network::{MapLink, NetworkMap};

impl NetworkMap {
    /// The map as an `<svg>` element, which is both a whole file and fit to inline in HTML.
    pub fn svg(&self) -> String {
        draw::svg(self)
    }

    /// The bytes of a file in the given format.
    pub fn render(&self, format: Format) -> Result<Vec<u8>, FigureError> {
        render::convert(self.svg(), format)
    }
}
