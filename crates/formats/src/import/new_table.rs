//! The tables in a file that no document has named yet. The command line and the page import through this.

use super::{Kind, Source};
use crate::Error;
use crate::table::{self, Options, Reading};

/// A file of delimited text, or one sheet of a workbook.
#[derive(Debug)]
pub struct NewTable<'a> {
    /// What to call it.
    pub name: String,
    content: Content<'a>,
}

#[derive(Debug)]
enum Content<'a> {
    File(&'a [u8]),
    #[cfg(feature = "xlsx")]
    Sheet(table::Sheet),
}

impl<'a> NewTable<'a> {
    /// A document, a script and a file of constraints have none.
    ///
    /// # Errors
    /// When a workbook cannot be opened.
    pub fn all_in(source: &Source<'a>) -> Result<Vec<Self>, Error> {
        match Kind::of(source.name, source.bytes) {
            Kind::Document | Kind::Sql | Kind::Constraints => Ok(Vec::new()),
            #[cfg(feature = "xlsx")]
            Kind::Workbook if source.options.sheet.is_none() => {
                let sheets = table::sheets(source.bytes)?;
                let is_alone = sheets.len() == 1;
                let table = |sheet: table::Sheet| {
                    let own = sheet.name.trim();
                    // The name that a spreadsheet gives its only sheet says less than the file's.
                    let is_unnamed =
                        own.is_empty() || is_alone && own.trim_end_matches('1').trim() == "Sheet";
                    let name = if is_unnamed { source.stem() } else { own }.into();
                    Self { name, content: Content::Sheet(sheet) }
                };
                Ok(sheets.into_iter().map(table).collect())
            }
            Kind::Table | Kind::Workbook => {
                let name = source.options.sheet.as_deref().unwrap_or(source.stem()).into();
                Ok(vec![Self { name, content: Content::File(source.bytes) }])
            }
        }
    }

    /// The values of a sheet, as CSV. `None` for a file of its own.
    pub fn sheet_csv(&self) -> Option<&str> {
        match &self.content {
            Content::File(_) => None,
            #[cfg(feature = "xlsx")]
            Content::Sheet(sheet) => Some(&sheet.csv),
        }
    }

    /// Reads it, and gives the options under which a document reads the same rows.
    ///
    /// # Errors
    /// As [`table::read`].
    pub fn read(&self, options: &Options) -> Result<(Reading, Options), Error> {
        let read = |options: &Options| match &self.content {
            Content::File(bytes) => table::read(bytes, None, options),
            #[cfg(feature = "xlsx")]
            Content::Sheet(sheet) => sheet.read(None, options),
        };
        let reading = read(options)?;
        if !reading.header_looks_like_row || options.header.is_some() {
            return Ok((reading, options.clone()));
        }
        let headless = Options { header: Some(0), ..options.clone() };
        let mut reading = read(&headless)?;
        let note = "the first row starts with a number and was read as a row; if it is the header, add `with (header = 1)`";
        reading.notes.push(note.into());
        Ok((reading, headless))
    }
}
