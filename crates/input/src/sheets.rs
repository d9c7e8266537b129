//! Which sheet of a workbook is read.

use std::path::Path;

use crate::workbook::Sheet;
use crate::{InputError, Source};

/// The file and the sheet of `book.xlsx#Links`, unless a file has that whole name.
pub(crate) fn split_sheet(path: &Path) -> (&Path, Option<&str>) {
    let Some(text) = path.to_str().filter(|_| !path.exists()) else { return (path, None) };
    let mut splits =
        text.match_indices('#').map(|(at, _)| (Path::new(&text[..at]), &text[at + 1..]));
    splits
        .find(|(file, _)| file.is_file())
        .map_or((path, None), |(file, sheet)| (file, Some(sheet)))
}

impl Source {
    /// The sheet named `wanted`, or else the first visible table with all visible sheets attached.
    pub(crate) fn of_workbook(
        file: &str,
        sheets: Vec<(Sheet, String)>,
        wanted: Option<&str>,
    ) -> Result<Self, InputError> {
        let source = |(sheet, text)| {
            let mut source = Self::new(file, text);
            source.sheet = Some(sheet);
            source
        };
        if let Some(wanted) = wanted {
            let names: Vec<_> = sheets.iter().map(|(sheet, _)| sheet.name.as_str()).collect();
            let error = InputError::new(file, format!("the sheet `{wanted}` is missing or empty"))
                .with_help(format!("its sheets are `{}`", names.join("`, `")));
            let named =
                |sheet: &Sheet| sheet.name.trim().to_lowercase() == wanted.trim().to_lowercase();
            return sheets.into_iter().find(|(sheet, _)| named(sheet)).map(source).ok_or(error);
        }
        let shown: Vec<_> =
            sheets.into_iter().filter(|(sheet, _)| !sheet.hidden).map(source).collect();
        let first = shown.iter().find(|sheet| sheet.is_table()).or(shown.first());
        let mut first =
            first.cloned().ok_or_else(|| InputError::new(file, "the workbook is empty"))?;
        first.sheets = shown;
        Ok(first)
    }

    /// The sheets of a workbook that are neither empty nor hidden. The list is empty for a text
    /// file, and for a source that is one sheet of a workbook.
    pub fn sheets(&self) -> &[Source] {
        &self.sheets
    }

    /// The name of the sheet, if the text comes from a workbook.
    pub fn sheet_name(&self) -> Option<&str> {
        self.sheet.as_ref().map(|sheet| sheet.name.as_str())
    }

    pub(crate) fn is_grid(&self) -> bool {
        self.sheet.as_ref().is_some_and(|sheet| sheet.is_grid)
    }

    fn is_table(&self) -> bool {
        self.sheet.as_ref().is_some_and(|sheet| sheet.is_table)
    }

    /// A warning if other sheets than `read` hold tables.
    pub(crate) fn unread_sheets_warning(&self, read: &Source) -> Option<String> {
        let read = read.sheet_name()?;
        let tables = self.sheets.iter().filter(|sheet| sheet.is_table());
        let others = tables.filter_map(Source::sheet_name).filter(|&name| name != read);
        let others: Vec<_> = others.map(|name| name.escape_debug().to_string()).collect();
        let (file, read) = (self.name(), read.escape_debug());
        (!others.is_empty()).then(|| {
            format!(
                "{file}: the sheet `{read}` is read, and not `{}`; \
                 name the one that you mean, as in `{file}#{read}`",
                others.join("` or `")
            )
        })
    }
}
