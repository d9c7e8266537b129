//! A file as text, and errors that point at places in it.

use std::fs::{self, File};
use std::io::{self, Read};
use std::ops::Range;
use std::path::Path;

use toml::Spanned;
use toml::de::DeTable;

use crate::decode::{decode, normalize};
use crate::error::line_of;
use crate::sheets::split_sheet;
use crate::workbook::{self, Sheet, cell_name};
use crate::{InputError, toml_syntax};

/// Named text with no byte-order mark, whose lines end in `\n`.
#[derive(Clone, Debug)]
pub struct Source {
    name: String,
    text: String,
    warnings: Vec<String>,
    /// The sheet of a workbook that the text comes from.
    pub(crate) sheet: Option<Sheet>,
    /// All visible sheets of the workbook, unless the path named one.
    pub(crate) sheets: Vec<Source>,
}

impl Source {
    /// The largest file that is read: 256 MiB.
    pub const MAX_BYTES: u64 = 256 << 20;

    /// Reads UTF-8, UTF-16 or the encoding that an XML declaration names. Other text is read as
    /// Windows-1252, with a warning.
    ///
    /// Of a workbook (`.xlsx`, `.xls`, `.xlsb` or `.ods`) the text is its first table, as CSV.
    /// A path such as `book.xlsx#Links` names one sheet.
    ///
    /// # Errors
    /// The path is not a readable regular file, or it is binary or over [`Self::MAX_BYTES`].
    pub fn read(path: &Path) -> Result<Self, InputError> {
        let (path, wanted) = split_sheet(path);
        let name = path.display().to_string();
        let bytes = read_bytes(path)
            .map_err(|error| InputError::new(&name, format!("cannot be read: {error}")))?;
        if workbook::recognises(&bytes) {
            return Self::of_workbook(&name, workbook::read(&name, &bytes)?, wanted);
        }
        if let Some(sheet) = wanted {
            return Err(InputError::new(
                name,
                format!("this is not a workbook, so it has no sheet `{sheet}`"),
            ));
        }
        let (text, warning) = decode(&name, bytes)?;
        let mut source = Self::new(name, text);
        source.warnings.extend(warning);
        Ok(source)
    }

    /// Text that is already in memory. Messages call it `name`.
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Self {
        let (name, text) = (name.into(), normalize(text.into()));
        Self { name, text, warnings: Vec::new(), sheet: None, sheets: Vec::new() }
    }

    /// The name used in messages.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The text, which all spans index by byte.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// What had to be assumed to decode the file.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// `file:line` for a byte offset, to begin a warning with. Takes time linear in the offset.
    pub fn place(&self, offset: usize) -> String {
        let line = line_of(&self.text, offset);
        match self.sheet_name() {
            Some(sheet) => format!("{}#{}, row {line}", self.name, sheet.escape_debug()),
            None => format!("{}:{line}", self.name),
        }
    }

    /// The span of a slice of [`Self::text`]. For any other text it is meaningless.
    pub fn span_of(&self, part: &str) -> Range<usize> {
        let start = part.as_ptr().addr().saturating_sub(self.text.as_ptr().addr());
        start..start + part.len()
    }

    /// An error about the file as a whole.
    pub fn error(&self, cause: impl Into<String>) -> InputError {
        InputError::new(&self.name, cause)
    }

    /// An error that shows the line of `span`. Takes time linear in its offset.
    pub fn error_at(&self, span: Range<usize>, cause: impl Into<String>) -> InputError {
        let start = self.text.floor_char_boundary(span.start);
        let error = InputError::located(&self.name, &self.text, span, cause.into());
        let error = match self.sheet_name() {
            Some(sheet) if self.is_grid() => error.with_place(&format!(
                "{}#{sheet}, cell {}",
                self.name,
                cell_name(&self.text[..start])
            )),
            Some(_) => error.with_place(&self.place(start)),
            None => error,
        };
        // A wrongly assumed encoding may be the real cause. The warning about it becomes help,
        // because no warnings are shown for a file that is refused.
        self.warnings.iter().fold(error, InputError::with_help)
    }

    /// Parses the text as TOML, keeping the span of every key and value.
    ///
    /// # Errors
    /// The syntax is wrong, values nest more than 64 deep, or the text is over 32 MiB.
    pub fn toml(&self) -> Result<Spanned<DeTable<'_>>, InputError> {
        if self.sheet.is_some() {
            return Err(self.error("this is a workbook, not TOML"));
        }
        toml_syntax::parse(self)
    }
}

fn read_bytes(path: &Path) -> io::Result<Vec<u8>> {
    // Check the type before opening the file, because opening a pipe waits for its writer.
    let metadata = fs::metadata(path)?;
    if metadata.is_dir() {
        return Err(io::Error::other("it is a directory"));
    }
    if !metadata.is_file() {
        return Err(io::Error::other("it is a device or a pipe, not a regular file"));
    }
    let within_limit = |size: u64| {
        if size <= Source::MAX_BYTES {
            return Ok(size as usize);
        }
        Err(io::Error::other(format!("it is over the limit of {} MiB", Source::MAX_BYTES >> 20)))
    };
    let mut bytes = Vec::with_capacity(within_limit(metadata.len())?);
    File::open(path)?.take(Source::MAX_BYTES + 1).read_to_end(&mut bytes)?;
    within_limit(bytes.len() as u64)?;
    Ok(bytes)
}
