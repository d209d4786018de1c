//! What a document says about how a database stores a table. No rule looks at it.

use crate::diagnostic::{Diagnostic, code};
use crate::syntax::{Column, Constant, Name};

/// The settings after `with` that speak of the database. Any other is for the reader of the table's file.
const SETTINGS: [&str; 8] =
    ["database", "catalog", "schema", "name", "inherits", "partition", "storage", "triggers"];
const DATABASES: [(&str, &str); 3] = [("postgresql", "PostgreSQL"), ("mysql", "MySQL"), ("sqlite", "SQLite")];

type Settings = Vec<(String, String)>;

/// How a database stores a table. All of it is empty for a table that came from no database.
#[derive(Clone, Debug, Default)]
pub struct Stored {
    /// Names in lower case, with their values. A name may come more than once.
    pub settings: Settings,
    /// What follows each declared column in quotes, such as `integer key`.
    pub types: Vec<Option<String>>,
    /// By row, then by column.
    pub untrimmed: Vec<Untrimmed>,
}

/// A cell that is written as empty or padded text. Rules read it as null or trimmed, and a database does not.
#[derive(Clone, Debug)]
pub struct Untrimmed {
    /// From 0.
    pub row: usize,
    /// From 0.
    pub column: usize,
    /// As it is written.
    pub text: String,
}

impl Stored {
    /// The names that [`Self::settings`] may have.
    pub const SETTINGS: [&str; 8] = SETTINGS;

    /// From a declaration. The settings that are left are for the file.
    pub(super) fn declared(
        columns: &[Column],
        settings: &[(Name, Constant)],
        has_file: bool,
    ) -> Result<(Self, Settings), Box<Diagnostic>> {
        let types = columns.iter().map(|column| column.sql_type.clone()).collect();
        let (mut stored, mut for_file) = (Self { types, ..Self::default() }, Vec::new());
        for (name, value) in settings {
            let lower = name.text.to_ascii_lowercase();
            if lower == "database" && DATABASES.iter().all(|known| known.0 != value.text) {
                let error =
                    Diagnostic::error(value.span, format!("{} is no known database", code(&value.text)));
                return Err(error.help("write postgresql, mysql or sqlite").into());
            } else if SETTINGS.contains(&lower.as_str()) {
                stored.settings.push((lower, value.text.clone()));
            } else if has_file {
                for_file.push((name.text.clone(), value.text.clone()));
            } else {
                let message = format!("{} is no setting of a table without a file", code(&name.text));
                let help = format!("its settings are {}", SETTINGS.join(", "));
                return Err(Diagnostic::error(name.span, message).help(help).into());
            }
        }
        Ok((stored, for_file))
    }

    /// The first value of a setting.
    pub fn setting(&self, name: &str) -> Option<&str> {
        self.settings.iter().find(|setting| setting.0 == name).map(|setting| setting.1.as_str())
    }

    /// `PostgreSQL`, `MySQL` or `SQLite`.
    pub fn database(&self) -> Option<&'static str> {
        let written = self.setting("database")?;
        DATABASES.iter().find(|known| known.0 == written).map(|known| known.1)
    }

    /// The cell as the database holds it, if that is empty or padded text.
    pub fn untrimmed(&self, row: usize, column: usize) -> Option<&str> {
        let found = self.untrimmed.binary_search_by_key(&(row, column), |cell| (cell.row, cell.column));
        Some(&self.untrimmed[found.ok()?].text)
    }
}
