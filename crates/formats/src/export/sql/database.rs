//! The databases that scripts are written for, and how each spells names and text.

use std::fmt;
use std::str::FromStr;

use deltarules_engine::Document;
use serde::{Deserialize, Serialize};

use super::join;

/// A database that scripts can be written for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Database {
    /// PostgreSQL.
    PostgreSql,
    /// SQLite.
    Sqlite,
    /// DuckDB.
    DuckDb,
    /// MySQL and MariaDB.
    MySql,
}

impl Database {
    /// Every database.
    pub const ALL: &[Self] = &[Self::PostgreSql, Self::Sqlite, Self::DuckDb, Self::MySql];

    /// The database that a document's tables came from, or else PostgreSQL.
    #[doc(hidden)]
    pub fn of(document: &Document) -> Self {
        document.database().and_then(|name| name.parse().ok()).unwrap_or(Self::PostgreSql)
    }

    /// No database has a name with a NUL in it, and clients cut the line there.
    pub(super) fn quote(self, name: &str) -> String {
        let mark = if self == Self::MySql { "`" } else { "\"" };
        [mark, &name.replace(mark, &mark.repeat(2)).replace('\0', "\u{fffd}"), mark].concat()
    }

    /// Tells the server that the script is UTF-8.
    pub(super) fn set_encoding(self) -> &'static str {
        match self {
            Self::PostgreSql => "SET client_encoding = 'UTF8';\n",
            Self::MySql => "SET NAMES utf8mb4;\n",
            Self::Sqlite | Self::DuckDb => "",
        }
    }

    /// The expression for one character.
    pub(super) fn character(self, letter: char) -> String {
        format!("{}({})", if self == Self::Sqlite { "char" } else { "chr" }, u32::from(letter))
    }

    /// The condition that the column `text` is spelled as a number.
    pub(super) fn is_number(self, text: &str) -> String {
        match self {
            Self::Sqlite => format!(
                "({text} GLOB '[0-9]*' OR {text} GLOB '-[0-9]*') AND substr({text}, 2) NOT GLOB '*[^0-9.]*' \
                 AND {text} NOT GLOB '*.*.*' AND {text} NOT GLOB '*.' AND ltrim({text}, '-') NOT GLOB '0[0-9]*'"
            ),
            Self::MySql => format!("{text} REGEXP '^-?(0|[1-9][0-9]*)([.][0-9]+)?$'"),
            _ => format!("{text} ~ '^-?(0|[1-9][0-9]*)([.][0-9]+)?$'"),
        }
    }

    /// Text as a constant. Control characters are spelled out, because clients drop or act on some.
    pub(super) fn text(self, text: &str) -> String {
        let quoted = |run: &str| format!("'{}'", run.replace('\'', "''"));
        let is_awkward = |letter: char| letter.is_control() && !matches!(letter, '\n' | '\t');
        // What a backslash means in plain quotes depends on a setting, in the server and in the client.
        let needs_escape = |letter: char| letter == '\\' || is_awkward(letter);
        match self {
            _ if !text.contains(needs_escape) => return quoted(text),
            Self::PostgreSql => {
                let escape = |letter: char| match letter {
                    '\\' => r"\\".into(),
                    _ if is_awkward(letter) => format!(r"\u{:04x}", u32::from(letter)),
                    _ => letter.to_string(),
                };
                return format!("E{}", quoted(&text.chars().map(escape).collect::<String>()));
            }
            Self::MySql => {
                return format!("_utf8mb4 x'{}'", join(text.bytes().map(|byte| format!("{byte:02x}")), ""));
            }
            Self::Sqlite | Self::DuckDb => {}
        }
        let mut controls: Vec<char> = text.chars().filter(|&letter| is_awkward(letter)).collect();
        controls.sort_unstable();
        controls.dedup();
        let mut marker = String::from("~");
        while !controls.is_empty() && text.contains(&marker) {
            marker.push('^');
        }
        let mark = |letter: char| format!("{marker}^{};", u32::from(letter));
        let marked =
            controls.iter().fold(text.to_owned(), |text, &letter| text.replace(letter, &mark(letter)));
        let restore =
            |sql, &letter: &char| format!("replace({sql}, '{}', {})", mark(letter), self.character(letter));
        controls.iter().fold(quoted(&marked), restore)
    }
}

impl fmt::Display for Database {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::PostgreSql => "PostgreSQL",
            Self::Sqlite => "SQLite",
            Self::DuckDb => "DuckDB",
            Self::MySql => "MySQL",
        })
    }
}

impl FromStr for Database {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        let spelled = match name.to_ascii_lowercase().as_str() {
            "postgres" => "postgresql",
            "mariadb" => "mysql",
            _ => name,
        };
        let known = Self::ALL.iter().find(|database| database.to_string().eq_ignore_ascii_case(spelled));
        known.copied().ok_or_else(|| format!("`{name}` is not one of postgresql, mysql, sqlite and duckdb"))
    }
}
