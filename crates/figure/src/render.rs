//! Turns our SVG into the other formats.

use std::path::Path;

use resvg::{tiny_skia, usvg};

use crate::text;

/// CSS pixels to the inch, which gives a PDF the size that the SVG prints at.
const SVG_DPI: f32 = 96.0;
const PNG_DPI: f32 = 300.0;
/// A huge grid gets a lower resolution, so that its bitmap stays near 200 MB.
const MAX_PIXELS: f32 = 50e6;

/// A file format for figures.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// Vector graphics with real text elements.
    Svg,
    /// A bitmap at 300 pixels to the inch, or fewer if that would exceed 50 million pixels.
    Png,
    /// One page of vector graphics, with selectable text and its font embedded.
    Pdf,
}

impl Format {
    /// The format that the path's extension names, in either case.
    pub fn from_path(path: &Path) -> Option<Self> {
        match path.extension()?.to_str()?.to_ascii_lowercase().as_str() {
            "svg" => Some(Self::Svg),
            "png" => Some(Self::Png),
            "pdf" => Some(Self::Pdf),
            _ => None,
        }
    }
}

/// A figure could not be converted to PNG or PDF.
#[derive(Debug, thiserror::Error)]
#[error("cannot convert the figure ({cause}); write it as SVG instead")]
pub struct FigureError {
    cause: String,
}

fn failure(cause: impl ToString) -> FigureError {
    FigureError { cause: cause.to_string() }
}

pub(crate) fn convert(svg: String, format: Format) -> Result<Vec<u8>, FigureError> {
    match format {
        Format::Svg => Ok(svg.into_bytes()),
        Format::Png => png(&parse(&svg)?),
        Format::Pdf => {
            let page = svg2pdf::PageOptions { dpi: SVG_DPI };
            svg2pdf::to_pdf(&parse(&svg)?, svg2pdf::ConversionOptions::default(), page)
                .map_err(failure)
        }
    }
}

fn parse(svg: &str) -> Result<usvg::Tree, FigureError> {
    let mut options = usvg::Options::default();
    for file in text::font_files() {
        options.fontdb_mut().load_font_data(file.to_vec());
    }
    usvg::Tree::from_str(svg, &options).map_err(failure)
}

fn png(tree: &usvg::Tree) -> Result<Vec<u8>, FigureError> {
    let (width, height) = (tree.size().width(), tree.size().height());
    let zoom = (PNG_DPI / SVG_DPI).min((MAX_PIXELS / (width * height)).sqrt());
    // A whole number of pixels must not lose one to rounding.
    let pixels = |length: f32| (length * zoom + 0.001) as u32;
    let mut bitmap = tiny_skia::Pixmap::new(pixels(width), pixels(height))
        .ok_or_else(|| failure("it is too large for a bitmap"))?;
    resvg::render(tree, tiny_skia::Transform::from_scale(zoom, zoom), &mut bitmap.as_mut());
    bitmap.encode_png().map_err(failure)
}
