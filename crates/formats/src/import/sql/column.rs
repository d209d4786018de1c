//! A column, and the cell that it makes of each value, as the database would store it.

use super::binary::hex;
use super::spelling::{Moment, canonical};
use super::values::Literal;
use crate::column_type::{Class, ColumnType};
use crate::import::Dialect;
use crate::table::{is_number, shortest};

/// Values that rules cannot compare, but that the database reads the same in any session.
fn is_special(text: &str) -> bool {
    ["nan", "infinity", "-infinity"].contains(&text.to_ascii_lowercase().as_str())
        || text.starts_with("0000-00-00")
}

#[derive(Clone, Default)]
pub(super) struct Column {
    pub name: String,
    pub kind: ColumnType,
    pub default: Literal,
    pub counter: Option<Counter>,
    pub is_not_null: bool,
    /// Whether its domain has a constraint, or it takes part in a computed column or in partitioning.
    pub is_checked: bool,
    pub holds: Holds,
}

/// Of a column that numbers its rows itself.
#[derive(Clone, Copy, Default)]
pub(super) struct Counter {
    pub last: u64,
    /// Whether something else may have moved it.
    pub is_unsure: bool,
    /// `GENERATED ALWAYS`, which refuses a value from elsewhere.
    pub is_fixed: bool,
}

/// In SQLite, any column may hold any kind of value.
#[derive(Clone, Copy, Default)]
pub(super) struct Holds {
    numbers: bool,
    text: bool,
    text_like_numbers: bool,
    bytes: bool,
}

impl Column {
    /// The cell, with its white space; `None` is null. Without a `value`, it takes the default.
    pub fn store(&mut self, value: Option<Literal>, dialect: Dialect) -> Option<String> {
        let value = match (value, &mut self.counter) {
            (None | Some(Literal::Null), Some(counter)) => {
                counter.last = counter.last.saturating_add(1);
                self.kind.is_unknown |= counter.is_unsure;
                Literal::Number(counter.last.to_string())
            }
            // A PostgreSQL sequence does not learn of the values that rows bring along.
            (Some(value), Some(counter)) if dialect != Dialect::PostgreSql => {
                counter.last = counter.last.max(value.as_str().parse().unwrap_or(0));
                value
            }
            (Some(value), _) => value,
            (None, None) => self.default.clone(),
        };
        if value == Literal::Null {
            return None;
        }
        let cell = match &value {
            Literal::Unknown(_) => None,
            _ if value.as_str().contains(char::REPLACEMENT_CHARACTER) => None,
            _ if dialect == Dialect::Sqlite => self.store_loosely(&value),
            _ => self.convert(&value, dialect),
        };
        self.kind.is_unknown |= cell.is_none();
        cell.or_else(|| Some(value.as_str().into()))
    }

    /// `None` where the database would round or reread the value.
    fn convert(&self, value: &Literal, dialect: Dialect) -> Option<String> {
        let (class, text) = (self.kind.class, value.as_str());
        let cell = match (class, value) {
            (Class::Bytes, Literal::Text(_)) if dialect == Dialect::MySql || !text.contains('\\') => {
                format!("\\x{}", hex(text.as_bytes()))
            }
            // MySQL's bits and shapes come as raw bytes.
            (Class::Other, Literal::Bytes(_)) => return None,
            (Class::Other, Literal::Text(_))
                if text.contains('\0') || dialect == Dialect::MySql && self.kind.name.starts_with("bit") =>
            {
                return None;
            }
            (Class::Other, _) => return Some(text.into()),
            (Class::Enum | Class::Bytes, Literal::Number(_)) => return None,
            (_, Literal::Bytes(_)) if class != Class::Bytes => return None,
            // Its dump rounds them.
            (Class::Single, _) if dialect == Dialect::MySql => return None,
            _ => canonical(class, text).or_else(|| is_special(text).then(|| text.into()))?,
        };
        let decimals = match class {
            Class::Decimal | Class::Double => shortest(&cell).split_once('.').map_or(0, |it| it.1.len()),
            Class::Timestamp | Class::Zoned => Moment::read(&cell).map_or(0, |it| it.fraction.len()),
            _ => 0,
        };
        let sizes = self.sizes();
        let most_decimals = match (class, &sizes[..], dialect) {
            (_, [_, scale], _) | (Class::Timestamp | Class::Zoned, [scale], _) => *scale,
            (Class::Decimal, [_], _) | (Class::Decimal | Class::Timestamp, [], Dialect::MySql) => 0,
            (Class::Timestamp | Class::Zoned, ..) => 6,
            _ => usize::MAX,
        };
        let is_filled_up =
            self.kind.name.starts_with("binary") && cell.len() != 2 + 2 * sizes.first().unwrap_or(&1);
        let is_cut = class.is_text()
            && sizes.first().is_some_and(|&most| cell.len() > most && cell.chars().count() > most);
        (decimals <= most_decimals && !is_filled_up && !is_cut).then_some(cell)
    }

    /// The numbers in its type, as in `numeric(5,2)`.
    pub fn sizes(&self) -> Vec<usize> {
        let inside = self.kind.name.split(['(', ')']).nth(1).unwrap_or_default();
        inside
            .split(',')
            .filter_map(|size| size.trim().parse::<u32>().ok())
            .map(|size| size as usize)
            .collect()
    }

    fn store_loosely(&mut self, value: &Literal) -> Option<String> {
        let value = with_affinity(self.kind.class, value)?;
        self.holds.numbers |= matches!(value, Literal::Number(_));
        self.holds.bytes |= matches!(value, Literal::Bytes(_));
        self.holds.text |= matches!(value, Literal::Text(_));
        self.holds.text_like_numbers |= matches!(&value, Literal::Text(text) if is_number(text.trim()));
        Some(value.as_str().into())
    }

    /// Whether its cells are text even where they look like numbers.
    pub fn is_text(&self) -> bool {
        let holds = self.holds;
        let by_type = self.kind.class.is_text() || self.kind.class == Class::Other;
        (by_type || holds.text) && !holds.numbers && !holds.bytes
    }

    /// A cell of this column as the value that it stands for.
    pub fn literal(&self, cell: Option<&str>) -> Literal {
        match cell {
            None => Literal::Null,
            Some(cell) if self.kind.is_unknown => Literal::Unknown(cell.into()),
            Some(cell) if !self.is_text() && is_number(cell) => Literal::Number(cell.into()),
            Some(cell) if !self.is_text() && cell.starts_with("\\x") => Literal::Bytes(cell.into()),
            Some(cell) => Literal::Text(cell.into()),
        }
    }

    /// Its type for the document. In SQLite, that goes by what it holds.
    pub fn final_type(&self, dialect: Dialect) -> ColumnType {
        let (mut kind, holds) = (self.kind.clone(), self.holds);
        if holds.bytes != (kind.class == Class::Bytes) && (holds.bytes || holds.numbers || holds.text) {
            kind.name = if holds.bytes { "blob" } else { "any" }.into();
            kind.class = Class::of(&kind.name, dialect);
        }
        kind.is_unknown |=
            holds.bytes && (holds.numbers || holds.text) || holds.numbers && holds.text_like_numbers;
        kind
    }
}

/// What SQLite makes of a value that meets a column. `None` where it would spell a fraction as text.
pub(super) fn with_affinity(class: Class, value: &Literal) -> Option<Literal> {
    let number = |text: &str| match canonical(Class::Whole, text) {
        Some(whole) if class != Class::Double && whole.parse::<i64>().is_ok() => Some(whole),
        // Without an affinity, 2.0 is not stored as 2.
        _ if class == Class::Any && text.ends_with(".0") => Some(text.into()),
        _ => canonical(Class::Double, text),
    };
    Some(match value {
        Literal::Number(whole) if class == Class::Text => {
            Literal::Text(whole.parse::<i64>().ok()?.to_string())
        }
        Literal::Number(text) => Literal::Number(number(text)?),
        Literal::Text(text) if class.is_number() => {
            number(text).map_or_else(|| value.clone(), Literal::Number)
        }
        _ => value.clone(),
    })
}
