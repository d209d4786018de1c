//! Text that sorts as the engine's stand-ins do, worked out in SQL. Its first letter tells number from text.
//!
//! SQL reads numbers with exponents, and dates in the form that databases print. A script stops at any other date.

use deltarules_engine::Value;
use deltarules_engine::order::POWER_BASE;

use super::{Database, other_dates};

/// The form of a constant's stand-in. A negative number has its digits mirrored, so that the larger sorts first.
pub(super) fn constant(stand_in: Value<'_>) -> Option<String> {
    Some(match stand_in {
        Value::Null => return None,
        Value::Number("0") => "n1".into(),
        Value::Number(number) => match number.strip_prefix('-') {
            Some(size) => format!("n0{}~", size.chars().map(mirror).collect::<String>()),
            None => format!("n2{number}"),
        },
        text => format!("t{}", text.as_str()),
    })
}

fn mirror(letter: char) -> char {
    letter.to_digit(10).map_or(letter, |digit| char::from(b'j' - digit as u8))
}

pub(super) fn replace_each(text: &str, letters: impl Iterator<Item = char>, new: fn(char) -> char) -> String {
    letters.fold(text.into(), |sql, letter| format!("replace({sql}, '{letter}', '{}')", new(letter)))
}

/// The text with `9` for each digit.
pub(super) fn shape(text: &str) -> String {
    replace_each(text, '0'..='8', |_| '9')
}

/// The expressions for one column, whose trimmed cell is `s{n}`.
pub(super) struct Column {
    pub n: usize,
    pub database: Database,
}

impl Column {
    fn find(&self) -> &'static str {
        if self.database == Database::Sqlite { "instr" } else { "strpos" }
    }

    /// `m{n}` is the cell up to an `e`, and `u{n}` is the cell without a zone that means UTC.
    pub fn parts(&self) -> String {
        let (n, find) = (self.n, self.find());
        format!(
            "substr(s{n}, 1, {find}(lower(s{n}) || 'e', 'e') - 1) AS m{n},\n      \
             substr(s{n}, 1, length(s{n}) - CASE WHEN s{n} LIKE '%:%+00:00' THEN 6 WHEN s{n} LIKE '%:%+00' THEN 3 \
             WHEN lower(s{n}) LIKE '%:%z' THEN 1 ELSE 0 END) AS u{n}"
        )
    }

    /// `k{n}` is the kind of the cell. It needs the [`Self::parts`].
    pub fn kind(&self) -> String {
        let n = self.n;
        let exponent = format!("replace({}, '+', '-')", shape(&format!("substr(s{n}, length(m{n}) + 2)")));
        let (day, time) = (shape(&format!("substr(u{n}, 1, 10)")), shape(&format!("substr(u{n}, 12)")));
        format!(
            "CASE WHEN {} AND (m{n} = s{n} OR {exponent}\n          \
             IN ('9', '99', '999', '9999', '-9', '-99', '-999', '-9999')) THEN 'number'\n        \
             WHEN {day} = '9999-99-99'\n          AND (length(s{n}) = 10 OR substr(u{n}, 11, 1) IN (' ', 'T', 't')\n          \
             AND ({time} IN ('99:99', '99:99:99')\n          OR rtrim({time}, '9') = '99:99:99.')) THEN 'date'\n        \
             WHEN {} THEN 'other date'\n        ELSE 'text' END AS k{n}",
            self.database.is_number(&format!("m{n}")),
            other_dates::condition(&format!("s{n}"))
        )
    }

    /// The form itself, with `text` for a cell that is neither number nor date. It needs the [`Self::kind`].
    pub fn form(&self, text: &str) -> String {
        let (n, find) = (self.n, self.find());
        let digits = format!("ltrim(replace(m{n}, '.', ''), '-0')");
        let decimals = format!("CASE WHEN m{n} LIKE '%.%' THEN length(m{n}) - {find}(m{n}, '.') ELSE 0 END");
        let exponent =
            format!("CASE WHEN m{n} = s{n} THEN 0 ELSE CAST(substr(s{n}, length(m{n}) + 2) AS INTEGER) END");
        let size = format!(
            "({POWER_BASE} + length({digits}) - {decimals}\n          + {exponent}) || '.' || rtrim({digits}, '0')"
        );
        format!(
            "CASE WHEN k{n} = 'date' THEN 't' || substr(u{n}, 1, 10) || rtrim(' ' || substr(u{n}, 12), ' 0:.')\n        \
             WHEN k{n} <> 'number' THEN 't' || {text}\n        WHEN {digits} = '' THEN 'n1'\n        \
             WHEN m{n} LIKE '-%' THEN 'n0' || {} || '~'\n        ELSE 'n2' || {size} END",
            replace_each(&size, '0'..='9', mirror)
        )
    }
}
