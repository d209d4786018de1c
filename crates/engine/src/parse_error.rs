//! The faults of a document as one error, for `?`.

use std::fmt;
use std::str::FromStr;

use crate::diagnostic::{Diagnostic, PlacedDiagnostic};
use crate::document::Document;

/// Why a text is no document. It displays each error on a line of its own, with its place.
///
/// ```
/// use deltarules_engine::Document;
///
/// let error = "Author(1).\ndeny Autor(x).".parse::<Document>().unwrap_err();
/// assert_eq!(error.to_string(), "line 2, column 6: there is no table `Autor`; did you mean `Author`?");
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ParseError {
    diagnostics: Vec<Diagnostic>,
    message: String,
}

impl ParseError {
    /// From what [`Document::load`] or [`Document::parse`] said about `text`.
    pub fn new(text: &str, diagnostics: Vec<Diagnostic>) -> Self {
        let describe = |error: &Diagnostic| {
            let PlacedDiagnostic { line, column, .. } = error.placed_in(text);
            let help = error.help.as_ref().map(|help| format!("; {help}")).unwrap_or_default();
            format!("line {line}, column {column}: {}{help}", error.message)
        };
        let errors: Vec<String> = diagnostics.iter().filter(|found| found.is_error()).map(describe).collect();
        Self { message: errors.join("\n"), diagnostics }
    }

    /// Every fault, and any warnings, in the order of the text.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }
}

impl fmt::Display for ParseError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for ParseError {}

/// As [`Document::parse`], with an error that `?` can pass on.
impl FromStr for Document {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        Self::parse(text).map_err(|diagnostics| ParseError::new(text, diagnostics))
    }
}
