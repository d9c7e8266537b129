//! A finished figure, and saving it.

use crate::{Error, error::Result, file_kind::may_draw_over};
use eonsim_figure::{FigureError, Format, Panels};
use std::{fs, io, path::Path};

/// What a [`Plot`](crate::Plot) drew.
#[derive(Clone, Debug)]
pub struct Figure(pub(super) Panels);

impl Figure {
    /// An `<svg>` element, which is both a whole file and fit to inline in HTML.
    pub fn svg(&self) -> String {
        self.0.svg()
    }

    /// The bytes of a file in the given format.
    pub fn render(&self, format: Format) -> Result<Vec<u8>> {
        Ok(self.0.render(format)?)
    }

    /// Writes the format that the extension names. It replaces no file but a figure of eonsim's.
    pub fn save(&self, path: &Path) -> Result {
        save(path, |format| self.0.render(format))
    }
}

pub(super) fn save(
    path: &Path,
    render: impl FnOnce(Format) -> std::result::Result<Vec<u8>, FigureError>,
) -> Result {
    let format = Format::from_path(path).ok_or_else(|| {
        let cause = "the extension names no format to draw";
        Error::input(path.display(), cause, "end the name in .svg, .png or .pdf")
    })?;
    if !may_draw_over(path, format)? {
        let cause = "the file exists, and is not a figure that eonsim drew";
        let help = "choose another name with --out, or delete it";
        return Err(Error::input(path.display(), cause, help));
    }
    let drawn = render(format).map_err(io::Error::other);
    let bytes = drawn.map_err(Error::cannot("draw", path))?;
    if let Some(parent) = path.parent() {
        fs::create_dir_all(parent).map_err(Error::cannot("make", parent))?;
    }
    fs::write(path, bytes).map_err(Error::cannot("write", path))
}
