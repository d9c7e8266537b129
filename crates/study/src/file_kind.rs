//! Distinguishes the files that eonsim wrote from a user's files, which must not be replaced.

use crate::{Error, error::Result};
use eonsim_figure::Format;
use std::{fs, path::Path};

/// A kind of output file, which is recognized by its content.
#[derive(Clone, Copy)]
pub enum FileKind {
    /// A CSV file whose header starts so.
    Table {
        header: &'static str,
    },
    Report,
    Svg,
    Png,
    Pdf,
}

impl FileKind {
    fn of_figure(format: Format) -> Self {
        match format {
            Format::Png => Self::Png,
            Format::Pdf => Self::Pdf,
            _ => Self::Svg,
        }
    }

    /// Whether any release could have written `bytes` as this kind. An empty file has nothing to lose.
    pub fn matches(self, bytes: &[u8]) -> bool {
        let has = |mark: &[u8]| bytes.windows(mark.len()).any(|part| part == mark);
        bytes.is_empty()
            || match self {
                Self::Table { header } => bytes.starts_with(header.as_bytes()),
                Self::Report => bytes.starts_with(b"<!DOCTYPE html>") && has(b", by eonsim "),
                Self::Svg => bytes.starts_with(b"<svg ") && has(b" data-part=\""),
                // Ours has 8-bit RGBA pixels, and no chunk between them and the header.
                Self::Png => {
                    bytes.starts_with(b"\x89PNG")
                        && bytes.get(24..26) == Some(&[8, 6])
                        && bytes.get(37..41) == Some(b"IDAT")
                }
                Self::Pdf => bytes.starts_with(b"%PDF") && has(b"/Producer (svg2pdf)"),
            }
    }
}

/// Whether `path` is free for a figure: it holds no file, an empty file, or a figure from eonsim.
pub fn may_draw_over(path: &Path, format: Format) -> Result<bool> {
    let read = || fs::read(path).map_err(Error::cannot("read", path));
    Ok(!path.is_file() || FileKind::of_figure(format).matches(&read()?))
}
