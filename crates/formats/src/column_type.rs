//! The type that a declaration gives a column in quotes, such as `'varchar(9) collate nocase key'`.

use std::fmt;

use deltarules_engine::{Stored, Table};

use crate::import::Dialect;

/// How the values of a type are spelled in cells, and how they compare.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Class {
    /// The table came from no database, so cells mean what the language says.
    #[default]
    Plain,
    Whole,
    Decimal,
    /// Eight-byte floating point, in the fewest digits that read back the same.
    Double,
    /// Four-byte floating point. It equals hardly any constant.
    Single,
    Text,
    /// `char(n)`, without the spaces that fill it up.
    Padded,
    Enum,
    /// PostgreSQL's, as `true` and `false`.
    Boolean,
    /// `2024-01-31`
    Date,
    /// `2024-01-31 09:30:00`, with any fraction of a second.
    Timestamp,
    /// The same in UTC with `+00` at the end or, where the script gave no zone, without.
    Zoned,
    /// In lower case, with hyphens.
    Uuid,
    /// `\x01af`
    Bytes,
    /// A SQLite column that converts nothing. It holds text if it is kept `as text`, and else what its cells spell.
    Any,
    /// Spelled as it came. Only the database can compare it, and perhaps not even that.
    Other,
}

impl Class {
    /// `name` is in lower case.
    pub fn of(name: &str, dialect: Dialect) -> Self {
        let word = name.split([' ', '(']).next().unwrap_or_default();
        let is = |words: &str| words.split(' ').any(|known| known == word);
        let has = |parts: &str| parts.split(' ').any(|part| name.contains(part));
        let is_mysql = dialect == Dialect::MySql;
        match dialect {
            // SQLite's rules of affinity, in their order. Numeric columns may hold text, such as dates.
            Dialect::Sqlite if has("int") => Self::Decimal,
            Dialect::Sqlite if has("char clob text") => Self::Text,
            Dialect::Sqlite if has("blob") => Self::Bytes,
            Dialect::Sqlite if name == "any" => Self::Any,
            Dialect::Sqlite if has("real floa doub") => Self::Double,
            Dialect::Sqlite => Self::Decimal,
            _ if has("[ array") && !is("enum set") => Self::Other,
            _ if is("int integer smallint bigint tinyint mediumint int2 int4 int8") => Self::Whole,
            _ if is("serial bigserial smallserial serial2 serial4 serial8") => Self::Whole,
            _ if is("bool boolean") => {
                if is_mysql {
                    Self::Whole
                } else {
                    Self::Boolean
                }
            }
            _ if is("numeric decimal dec fixed") => Self::Decimal,
            _ if is("float4") || is("float") && (is_mysql || has("(")) || is("real") && !is_mysql => {
                Self::Single
            }
            _ if is("double float8 float real") => Self::Double,
            _ if is("varchar nvarchar text tinytext mediumtext longtext citext")
                || has("varying") && !is("bit") =>
            {
                Self::Text
            }
            _ if is("char character nchar bpchar") => Self::Padded,
            _ if is("enum") => Self::Enum,
            _ if is("date") => Self::Date,
            _ if is("timestamptz") || is("timestamp") && name.ends_with("with time zone") => Self::Zoned,
            _ if is("timestamp datetime") => Self::Timestamp,
            _ if is("uuid") => Self::Uuid,
            _ if is("bytea binary varbinary blob tinyblob mediumblob longblob") => Self::Bytes,
            _ => Self::Other,
        }
    }

    pub fn is_number(self) -> bool {
        matches!(self, Self::Whole | Self::Decimal | Self::Double | Self::Single)
    }

    pub fn is_text(self) -> bool {
        matches!(self, Self::Text | Self::Padded | Self::Enum)
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct ColumnType {
    /// In lower case, such as `numeric(5,2)`. A domain has given way to its base type.
    pub name: String,
    pub class: Class,
    /// `collate NAME`
    pub collation: Option<String>,
    /// `key`: it is part of the primary key.
    pub is_key: bool,
    /// `generated`: the database computes it, and takes no value for it.
    pub is_generated: bool,
    /// `unknown`: some of its cells may not be what the database holds.
    pub is_unknown: bool,
}

impl ColumnType {
    pub fn of(table: &Table, column: usize) -> Self {
        Self::declared(table.stored(), column, table.is_text(column))
    }

    pub fn declared(stored: &Stored, column: usize, as_text: bool) -> Self {
        let written = stored.types.get(column).cloned().flatten();
        let dialect = stored.setting("database").and_then(|name| name.parse().ok());
        // A column of type `text` needs no more than `as text`.
        let implied = (dialect.is_some() && as_text).then(|| "text".into());
        written.or(implied).map_or_else(Self::default, |written| Self::read(&written, dialect))
    }

    /// Whether the database reads and shows its values in the session's time zone.
    #[cfg(feature = "sql")]
    pub fn follows_zone(&self, dialect: Dialect) -> bool {
        self.class == Class::Zoned || dialect == Dialect::MySql && self.name.starts_with("timestamp")
    }

    fn read(written: &str, dialect: Option<Dialect>) -> Self {
        let mut words: Vec<&str> = written.split_whitespace().collect();
        let mut take = |flag: &str| words.pop_if(|word| word.eq_ignore_ascii_case(flag)).is_some();
        let (is_unknown, is_generated, is_key) = (take("unknown"), take("generated"), take("key"));
        let rest = words.join(" ");
        let (name, collation) =
            rest.split_once(" collate ").map_or((&*rest, None), |(name, it)| (name, Some(it.into())));
        let name = name.to_lowercase();
        let class = if name.is_empty() {
            Class::Plain
        } else {
            Class::of(&name, dialect.unwrap_or(Dialect::PostgreSql))
        };
        Self { name, class, collation, is_key, is_generated, is_unknown }
    }
}

impl fmt::Display for ColumnType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.name)?;
        self.collation.iter().try_for_each(|collation| write!(f, " collate {collation}"))?;
        let flags = [(self.is_key, " key"), (self.is_generated, " generated"), (self.is_unknown, " unknown")];
        flags.iter().filter(|flag| flag.0).try_for_each(|flag| f.write_str(flag.1))
    }
}
