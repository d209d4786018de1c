//! The working copy of a table: the columns that rules use, as text that compares the way values do here.
//!
//! Column `n` has up to four forms. `raw{n}` is the database's own spelling, by which the row is found again.
//! `v{n}` is equal exactly when the values are. `o{n}` sorts as the values do. `t{n}` sorts as they do against
//! a column kept as text. `b{n}` says whether the column is boolean.

use std::collections::BTreeSet;

use deltarules_engine::{Table, Value};

use super::changes::Change;
use super::script::Script;
use super::table::SqlTable;
use super::{Database, case, join, order};
use crate::column_type::Class;

/// What the rules ask of one table.
#[derive(Clone, Default)]
pub(super) struct Needs {
    pub is_used: bool,
    pub columns: BTreeSet<usize>,
    pub joined: BTreeSet<usize>,
    pub ordered: BTreeSet<usize>,
    pub ordered_as_text: BTreeSet<usize>,
    pub maybe_boolean: BTreeSet<usize>,
    /// Whether a rule asks if two of its rows are the same.
    pub tells_rows_apart: bool,
}

impl Needs {
    /// Whether a column in use is `ignoring case`.
    pub fn folds_case(&self, table: &Table) -> bool {
        self.columns.iter().any(|&n| table.ignores_case(n))
    }
}

/// Before text that is spelled like a number, in a column kept as text. No other value starts with a space.
const TEXT_MARK: &str = " ";

/// A constant in the form `v`.
pub(super) fn equality_form(value: Value<'_>) -> Option<String> {
    match value {
        Value::Null => None,
        Value::Text(text) if crate::table::is_number(text) => Some([TEXT_MARK, text].concat()),
        _ => Some(value.as_str().into()),
    }
}

/// Creates the copies of the tables in use, each named by its index. Given `changes`, a copy also says of each row
/// whether one like it `goes`, and whether one `stays`.
pub(super) fn create_all(script: &mut Script<'_>, needs: &[Needs], changes: Option<&[Change<'_>]>) {
    let (target, letters) = (script.target, script.target.own("letters"));
    let used = || (0..needs.len()).filter(|&index| needs[index].is_used);
    if used().next().is_some() {
        script.comment(
            "Copies of the columns in use. vN compares for equality as the rules do, and oN for order.",
        );
    }
    if used().any(|index| needs[index].folds_case(target.tables[index].table)) {
        script.create(&letters, &case::letters());
    }
    for index in used() {
        let (sql, name) = (&target.tables[index], target.own(index));
        let working = Working {
            name,
            sql,
            table: sql.table,
            needs: &needs[index],
            database: target.database,
            letters: &letters,
        };
        match changes {
            None => working.create(script, &format!("DISTINCT {}", working.raws()), sql.source(), ""),
            Some(changes) => {
                working
                    .create_marked(script, changes.iter().filter(|it| it.table == index && it.is_deletion()));
            }
        }
        for n in &needs[index].ordered {
            script.check(
                &format!("NOT EXISTS (SELECT 1 FROM {} WHERE k{n} = 'other date')", working.name),
                &format!("{} has dates that are not year-month-day in UTC", sql.table.column_title(*n)),
            );
        }
    }
}

/// A column as text, spelled as in a document.
pub(super) fn raw(table: &SqlTable<'_>, column: usize) -> String {
    let (name, class) = (table.column(column), table.types[column].class);
    let text = format!("CAST({name} AS TEXT)");
    let is_in_utc =
        || (0..table.table.len()).all(|row| table.cell(row, column).is_none_or(|it| it.contains(['+', 'y'])));
    let spelled = match (table.database, class) {
        (Database::MySql, Class::Bytes) => format!("concat(_utf8mb4 x'5c78', lower(hex({name})))"),
        (Database::MySql, _) => format!("CONVERT({name} USING utf8mb4)"),
        (_, Class::Plain | Class::Text) => text,
        // A cast keeps 15 digits, and may write an exponent.
        (Database::Sqlite, _) => format!(
            "CASE typeof({name}) WHEN 'blob' THEN '\\x' || lower(hex({name})) WHEN 'real' THEN CASE\n        \
             WHEN {text} LIKE '%e%' THEN printf('%.*f', max(0, 14 - substr({text}, instr({text}, 'e') + 1)), {name})\n        \
             WHEN CAST({text} AS REAL) = {name} THEN {text}\n        \
             WHEN CAST(printf('%!.16g', {name}) AS REAL) = {name} THEN printf('%!.16g', {name})\n        \
             ELSE printf('%!.17g', {name}) END ELSE {text} END"
        ),
        (_, Class::Double | Class::Single) => format!("CAST(CAST({text} AS NUMERIC) AS TEXT)"),
        (_, Class::Zoned) if is_in_utc() => {
            format!(
                "CASE WHEN isfinite({name}) THEN CAST({name} AT TIME ZONE 'UTC' AS TEXT) || '+00' ELSE {text} END"
            )
        }
        (_, Class::Zoned) => format!("CAST(CAST({name} AS TIMESTAMP) AS TEXT)"),
        _ => text,
    };
    let collation = match table.database {
        Database::Sqlite => "BINARY",
        Database::MySql => "utf8mb4_bin",
        Database::PostgreSql | Database::DuckDb => "\"C\"",
    };
    format!("coalesce({spelled}, '') COLLATE {collation}")
}

struct Working<'a> {
    name: String,
    sql: &'a SqlTable<'a>,
    table: &'a Table,
    needs: &'a Needs,
    database: Database,
    /// The name of the table that folds case.
    letters: &'a str,
}

impl Working<'_> {
    /// What is read from the user's table.
    fn raws(&self) -> String {
        let raws = self.needs.columns.iter().map(|&n| format!("{} AS raw{n}", raw(self.sql, n)));
        let booleans = self.needs.maybe_boolean.iter().map(|&n| format!("{} AS b{n}", self.is_boolean(n)));
        join(["1 AS one".into()].into_iter().chain(raws).chain(booleans), ",\n      ")
    }

    fn is_boolean(&self, n: usize) -> String {
        let name = self.sql.column(n);
        match self.database {
            Database::Sqlite => format!(
                "typeof({name}) = 'integer' AND EXISTS (SELECT 1 FROM pragma_table_info({})\n        \
                 WHERE name = {} COLLATE NOCASE AND type LIKE 'bool%')",
                self.database.text(self.sql.bare_name()),
                self.database.text(&crate::export::column_name(self.table, n))
            ),
            Database::DuckDb => format!("typeof({name}) = 'BOOLEAN'"),
            // `coalesce` gives a domain's base type.
            _ => format!("pg_typeof(coalesce({name}, NULL)) = CAST('boolean' AS regtype)"),
        }
    }

    /// Counts each row once, and each that goes minus once.
    fn create_marked<'c>(&self, script: &mut Script<'_>, deletions: impl Iterator<Item = &'c Change<'c>>) {
        let (counted, raws, source) = (format!("{}_counted", self.name), self.raws(), self.sql.source());
        script.create(&counted, &format!("AS SELECT 1 AS copies, {raws}\n  FROM {source}"));
        for deletion in deletions {
            script.add(&format!(
                "INSERT INTO {counted} SELECT -1, {raws}\n  FROM {source} WHERE {}",
                deletion.condition
            ));
        }
        let raws = self.needs.columns.iter().map(|n| format!(", raw{n}"));
        let names: String = raws.chain(self.needs.maybe_boolean.iter().map(|n| format!(", b{n}"))).collect();
        let first = format!("sum(copies) > 0 AS stays, min(copies) < 0 AS goes{names}");
        self.create(script, &first, format!("{counted} GROUP BY one{names}"), ", stays, goes");
    }

    /// Selects `first` from `source`, and works out the forms. Rows that agree on every column in use are one row
    /// here. `marks` are further columns to keep.
    fn create(&self, script: &mut Script<'_>, first: &str, source: String, marks: &str) {
        let columns = || self.needs.columns.iter().copied();
        let layer = |first: &str, each: &dyn Fn(usize) -> Option<String>| {
            join([first.to_owned()].into_iter().chain(columns().filter_map(each)), ",\n      ")
        };
        let spaces = join(['\t', '\n', '\r', '\u{a0}'].map(|space| self.database.character(space)), " || ");
        let trimmed = layer("*", &|n| {
            let trimmed = match self.database {
                Database::MySql => format!("regexp_replace(raw{n}, '^[[:space:]]+|[[:space:]]+$', '')"),
                _ => format!("trim(raw{n}, ' ' || {spaces})"),
            };
            Some(format!("nullif({trimmed}, '') AS s{n}"))
        });
        let values =
            layer("*", &|n| Some(format!("{} AS v{n}", self.equality_sql(n, &self.compared_text(n)))));
        let id = if self.needs.tells_rows_apart {
            // Rows that differ only in case are different rows.
            let identity = |n: usize| {
                if self.table.ignores_case(n) {
                    self.equality_sql(n, &format!("s{n}"))
                } else {
                    format!("v{n}")
                }
            };
            format!("dense_rank() OVER (ORDER BY {})", join(columns().map(identity), ", "))
        } else {
            "row_number() OVER ()".into()
        };
        // Without a type, SQLite would not use the index on it.
        let id = if self.database == Database::MySql { id } else { format!("CAST({id} AS BIGINT)") };
        let kept = layer(&format!("{id} AS id{marks}"), &|n| {
            let boolean =
                if self.needs.maybe_boolean.contains(&n) { format!(", b{n}") } else { String::new() };
            Some(format!("raw{n}, v{n}{boolean}{}", self.order_sql(n)))
        });
        let mut layers = vec![first.into(), trimmed, values];
        if !self.needs.ordered.is_empty() {
            layers.push(layer("*", &|n| Some(self.ordered(n)?.parts())));
            layers.push(layer("*", &|n| Some(self.ordered(n)?.kind())));
        }
        let nest = |inner, (alias, layer)| format!("(SELECT {layer}\n  FROM {inner}) AS {alias}");
        let source = ('a'..).zip(layers).fold(source, nest);
        let (name, joined) = (&self.name, self.needs.joined.iter());
        // In MySQL, `CREATE INDEX` would commit.
        let indexes = if self.database == Database::MySql && joined.len() > 0 {
            let indexed = |n| format!("v{n} LONGTEXT COLLATE utf8mb4_bin, INDEX (v{n}(64))");
            format!("({}) ", join(joined.clone().map(indexed), ", "))
        } else {
            String::new()
        };
        script.create(name, &format!("{indexes}AS\n  SELECT {kept}\n  FROM {source}"));
        if matches!(self.database, Database::PostgreSql | Database::Sqlite) {
            // PostgreSQL's B-trees refuse long text.
            let method = if self.database == Database::PostgreSql { " USING hash" } else { "" };
            script.add(&format!("CREATE INDEX {name}_id ON {name} (id)"));
            joined.for_each(|n| script.add(&format!("CREATE INDEX {name}_v{n} ON {name}{method} (v{n})")));
            script.add(&format!("ANALYZE {name}"));
        }
    }

    fn is_number(&self, n: usize) -> String {
        self.database.is_number(&format!("s{n}"))
    }

    /// What a cell that is no number compares by.
    fn compared_text(&self, n: usize) -> String {
        let trimmed = format!("s{n}");
        if self.table.ignores_case(n) { case::fold(&trimmed, self.letters, self.database) } else { trimmed }
    }

    /// The form `v`, with `text` for a cell that is no number.
    fn equality_sql(&self, n: usize, text: &str) -> String {
        let number = match (self.table.is_text(n), self.database) {
            (true, Database::MySql) => format!("concat('{TEXT_MARK}', s{n})"),
            (true, _) => format!("'{TEXT_MARK}' || s{n}"),
            (false, Database::MySql) => format!(
                "CASE WHEN s{n} REGEXP '^[-0.]+$' THEN '0' \
                 WHEN s{n} LIKE '%.%' THEN regexp_replace(s{n}, '[.]?0*$', '') ELSE s{n} END"
            ),
            (false, _) => format!(
                "CASE WHEN trim(s{n}, '-0.') = '' THEN '0' WHEN s{n} LIKE '%.%' THEN rtrim(rtrim(s{n}, '0'), '.') ELSE s{n} END"
            ),
        };
        format!("CASE WHEN {}\n        THEN {number} ELSE {text} END", self.is_number(n))
    }

    /// The columns that hold the forms `o` and `t`, as far as they are needed.
    fn order_sql(&self, n: usize) -> String {
        // The form `v` has the folded text already, at most with a `TEXT_MARK` before it.
        let text = if self.table.ignores_case(n) { format!("ltrim(v{n})") } else { format!("s{n}") };
        let mut sql = String::new();
        if let Some(column) = self.ordered(n) {
            sql += &format!(", k{n}, {} AS o{n}", column.form(&text));
        }
        if self.needs.ordered_as_text.contains(&n) {
            sql += &if self.table.is_text(n) {
                format!(", 't' || {text} AS t{n}")
            } else {
                format!(", CASE WHEN NOT ({}) THEN 't' || {text} END AS t{n}", self.is_number(n))
            };
        }
        sql
    }

    fn ordered(&self, n: usize) -> Option<order::Column> {
        self.needs.ordered.contains(&n).then_some(order::Column { n, database: self.database })
    }
}
