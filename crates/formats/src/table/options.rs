//! The settings after `with`, which say how to read a table's file.

use serde::{Deserialize, Serialize};

use crate::Error;
use crate::error::excerpt;

/// How to read a file. Whatever is `None` is worked out from the file.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Options {
    /// Such as `UTF-8` or `windows-1250`.
    pub encoding: Option<String>,
    /// The ASCII character between cells. A line feed makes each line one cell.
    pub delimiter: Option<char>,
    /// How numbers are spelled.
    pub decimal: Option<Decimal>,
    /// The line of the header, from 1; 0 when there is none.
    pub header: Option<usize>,
    /// How many lines at the top to ignore.
    pub skip: Option<usize>,
    /// The word for a missing value, in place of `NULL`, `null` and `\N`.
    pub missing: Option<String>,
    /// The sheet of a workbook.
    pub sheet: Option<String>,
}

/// How a file spells numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Decimal {
    /// As a document does. No cell is respelled.
    Plain,
    /// `1,234.5`
    Point,
    /// `1.234,5`
    Comma,
}

const NAMED_DELIMITERS: [(&str, char); 4] = [("tab", '\t'), ("\\t", '\t'), ("space", ' '), ("none", '\n')];
const DECIMALS: [(&str, Decimal); 3] =
    [("none", Decimal::Plain), (".", Decimal::Point), (",", Decimal::Comma)];

impl Options {
    /// Reads the names and values after `with`.
    ///
    /// # Errors
    /// When a name is unknown, or its value does not suit it.
    #[doc(hidden)]
    pub fn from_settings(settings: &[(String, String)]) -> Result<Self, Error> {
        let mut options = Self::default();
        for (name, value) in settings {
            let name = name.to_ascii_lowercase();
            let word = value.trim().to_ascii_lowercase();
            let wants = |what: &str| Error::new(format!("`{name}` takes {what}, not {}", excerpt(value)));
            match name.as_str() {
                "encoding" => options.encoding = Some(value.trim().into()),
                "delimiter" => {
                    let named = NAMED_DELIMITERS.iter().find(|known| known.0 == word).map(|known| known.1);
                    let delimiter = named.or(value.parse().ok()).filter(|&letter| is_delimiter(letter));
                    options.delimiter =
                        Some(delimiter.ok_or_else(|| wants("one character, `tab` or `none`"))?);
                }
                "decimal" => {
                    let known = DECIMALS.iter().find(|known| known.0 == word);
                    options.decimal = Some(known.ok_or_else(|| wants("'.', ',' or `none`"))?.1);
                }
                "header" => {
                    options.header = Some(match word.as_str() {
                        "none" | "no" | "false" => 0,
                        "yes" | "true" => 1,
                        line => line.parse().map_err(|_| wants("a line number or `none`"))?,
                    });
                }
                "skip" => options.skip = Some(word.parse().map_err(|_| wants("a number of lines"))?),
                "missing" => options.missing = Some(value.trim().into()),
                "sheet" => options.sheet = Some(value.clone()),
                _ => {
                    return Err(Error::new(format!(
                        "there is no setting {}; there are encoding, delimiter, decimal, header, skip, missing and sheet",
                        excerpt(&name)
                    )));
                }
            }
        }
        Ok(options)
    }

    /// The clause that says this in a declaration, with a space before it; empty when nothing is set.
    ///
    /// ```
    /// let mut options = deltarules_formats::table::Options::default();
    /// (options.delimiter, options.header) = (Some(';'), Some(3));
    /// assert_eq!(options.with_clause(), " with (delimiter = ';', header = 3)");
    /// ```
    #[doc(hidden)]
    pub fn with_clause(&self) -> String {
        let quoted = |text: &str| format!("'{}'", text.replace('\'', "''"));
        let decimal = DECIMALS.iter().find(|known| Some(known.1) == self.decimal);
        let settings = [
            ("encoding", self.encoding.as_deref().map(quoted)),
            ("delimiter", self.delimiter.map(|letter| quoted(&delimiter_name(letter)))),
            ("decimal", decimal.map(|known| quoted(known.0))),
            ("header", self.header.map(|line| if line == 0 { "none".into() } else { line.to_string() })),
            ("skip", self.skip.map(|lines| lines.to_string())),
            ("missing", self.missing.as_deref().map(quoted)),
            ("sheet", self.sheet.as_deref().map(quoted)),
        ];
        let set: Vec<_> =
            settings.into_iter().filter_map(|(name, value)| Some(format!("{name} = {}", value?))).collect();
        if set.is_empty() { String::new() } else { format!(" with ({})", set.join(", ")) }
    }
}

pub(super) fn is_delimiter(letter: char) -> bool {
    letter.is_ascii() && !matches!(letter, '"' | '\r')
}

pub(super) fn delimiter_name(letter: char) -> String {
    NAMED_DELIMITERS.iter().find(|known| known.1 == letter).map_or(letter.into(), |known| known.0.into())
}

pub(super) fn check_delimiter(letter: char) -> Result<char, Error> {
    let fault = || Error::new("the delimiter must be an ASCII character other than a quote");
    is_delimiter(letter).then_some(letter).ok_or_else(fault)
}
