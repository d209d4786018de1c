//! SQL that was typed into a document, as further tables, rules and rows of that document.

use std::fmt::Write;

use deltarules_engine::syntax::{Statement, parse, quote_text, same_name};
use deltarules_engine::{Document, Table, Value};

use super::cursor::words_in;
use super::script::Script;
use super::{Relations, dialect, statement_rules};
use crate::Error;
use crate::import::output::{Output, OutputTable};
use crate::import::{Dialect, STATEMENT_LABEL, Settings, Source};
use crate::names::column_name;

/// What the import calls the typed statements.
const SCRIPT: &str = "typed.sql";

/// What some SQL adds to a document. Each statement ends with a new line.
#[derive(Debug, Default)]
pub struct Additions {
    /// The declarations of new tables.
    pub tables: String,
    /// Those of keys and triggers, then those of the `DELETE` statements.
    pub rules: String,
    /// Of new and of old tables.
    pub rows: String,
    /// All that was skipped or guessed.
    pub notes: Vec<String>,
}

/// The `DELETE` statements become rules. The others run as a script, after one that makes the tables they name.
///
/// # Errors
/// When a `DELETE` is not understood, or a statement changes what the document has already.
pub fn additions(document: &Document, sql: &str) -> Result<Additions, Error> {
    let own: Option<Dialect> = document.database().and_then(|name| name.parse().ok());
    let known = own.or_else(|| dialect::recognise(sql).map(|found| found.0));
    let statements: Vec<String> =
        Script::new(sql, known.unwrap_or(Dialect::Sqlite)).map(|it| it.text).collect();
    let is_delete = |text: &&String| words_in(text).next().is_some_and(|word| same_name(word, "delete"));
    let (deletes, others): (Vec<&String>, Vec<&String>) = statements.iter().partition(is_delete);

    let mut output = Output::default();
    let mut added = Additions::default();
    if !others.is_empty() {
        // A dump's `COPY` rows and delimiters survive only in the text as it came.
        let script = if deletes.is_empty() {
            sql.into()
        } else {
            others.iter().map(|it| format!("{it};\n")).collect::<String>()
        };
        let guesses = run(document, &script, known, &mut output)?;
        let keeps_database = own.is_some() || known.is_some() && document.tables().is_empty();
        added = new_parts(document, &mut output, keeps_database)?;
        added.notes.extend(guesses);
    }
    if statements.iter().skip_while(|it| !is_delete(it)).any(|it| !is_delete(&it)) && !added.rows.is_empty() {
        added
            .notes
            .push("a DELETE becomes a rule, which also meets the rows that are inserted after it".into());
    }
    let mut relations = Relations::of_document(document);
    let is_new = |name: &str| document.table_index(name).is_none();
    relations.all.extend(
        Relations::of_output(&output.tables, Vec::new()).all.into_iter().filter(|it| is_new(it.name)),
    );
    for delete in deletes {
        let (rules, doubts) = statement_rules(&relations, delete, &[])?;
        if let ([], [doubt, ..]) = (&rules[..], &doubts[..]) {
            let why = doubt.split_once(": ").map_or("", |(_, why)| why).trim_end_matches(['.', '\'']);
            return Err(Error::new(format!("no rule can say this DELETE: {}", why.replace("''", "'"))));
        }
        // The label marks the one statement that a database is asked about.
        let label = format!("({STATEMENT_LABEL}) ");
        for line in rules.iter().chain(&doubts) {
            added.rules.extend([line.strip_prefix(&label).filter(|_| own.is_none()).unwrap_or(line), "\n"]);
        }
    }
    if added.tables.is_empty() && added.rules.is_empty() && added.rows.is_empty() {
        let cause = added.notes.first().map_or(String::new(), |note| format!(" ({note})"));
        return Err(Error::new(format!("this SQL adds no table, rule or row{cause}")));
    }
    Ok(added)
}

/// Gives a note on each primary key that was guessed.
fn run(
    document: &Document,
    script: &str,
    dialect: Option<Dialect>,
    output: &mut Output,
) -> Result<Vec<String>, Error> {
    let is_named = |table: &&Table| {
        words_in(script).any(|word| words_in(table.name()).next().is_some_and(|own| same_name(word, own)))
    };
    let is_parent = |table: &Table| {
        words_in(script)
            .zip(words_in(script).skip(1))
            .any(|(word, next)| same_name(word, "references") && same_name(next, table.name()))
    };
    let dialect = dialect.unwrap_or(Dialect::Sqlite);
    let existing: String = document
        .tables()
        .iter()
        .filter(is_named)
        .map(|table| as_script(table, dialect, likely_key(table).filter(|_| is_parent(table))))
        .collect();
    let sources = [Source::new("tables.sql", existing.as_bytes()), Source::new(SCRIPT, script.as_bytes())];
    let settings = Settings { dialect: Some(dialect), ..Settings::default() };
    super::import(&sources[usize::from(existing.is_empty())..], &settings, output)
        .map_err(|fault| Error::new(without_file(&fault.error.message)))?;
    let guess = |table: &Table| {
        Some(format!(
            "`{}` is taken for the key of `{}`",
            column_name(table, likely_key(table)?),
            table.name()
        ))
    };
    Ok(document.tables().iter().filter(|table| is_parent(table)).filter_map(guess).collect())
}

/// The column `id`, or else the first, if it has no repeats.
fn likely_key(table: &Table) -> Option<usize> {
    let column = table.columns().iter().position(|name| same_name(name, "id")).unwrap_or(0);
    let values = (0..table.len()).filter(|_| column < table.width()).map(|row| table.value(row, column));
    (values.collect::<std::collections::HashSet<_>>().len() == table.len()).then_some(column)
}

fn without_file(message: &str) -> String {
    message.replace(&format!("{SCRIPT}: "), "").replace(&format!("{SCRIPT}, "), "")
}

/// A table as the typed statements may meet it, with the column `key` for its primary key.
fn as_script(table: &Table, dialect: Dialect, key: Option<usize>) -> String {
    let quote = |name: &str| match dialect {
        Dialect::MySql => format!("`{}`", name.replace('`', "``")),
        Dialect::PostgreSql => format!("\"{}\"", name.to_lowercase().replace('"', "\"\"")),
        _ => format!("\"{}\"", name.replace('"', "\"\"")),
    };
    let column = |column: usize| {
        let values = || (0..table.len()).map(move |row| table.value(row, column));
        let is_text = table.is_text(column) || values().any(|value| matches!(value, Value::Text(_)));
        let (name, is_key) = (column_name(table, column), key == Some(column));
        format!(
            "{} {}{}",
            quote(&name),
            if is_text {
                "TEXT"
            } else if table.is_empty() && dialect == Dialect::Sqlite {
                ""
            } else {
                "NUMERIC"
            },
            if is_key { " PRIMARY KEY" } else { "" }
        )
    };
    let columns: Vec<String> = (0..table.width()).map(column).collect();
    let mut script = format!("CREATE TABLE {} ({});\n", quote(table.name()), columns.join(", "));
    for row in 0..table.len() {
        let cell = |column: usize| match table.value(row, column) {
            Value::Null => "NULL".into(),
            Value::Number(number) => number.into(),
            _ if dialect == Dialect::MySql => {
                quote_text(&table.cells().get(row, column).replace('\\', "\\\\"))
            }
            _ => quote_text(table.cells().get(row, column)),
        };
        let cells: Vec<String> = (0..table.width()).map(cell).collect();
        _ = writeln!(script, "INSERT INTO {} VALUES ({});", quote(table.name()), cells.join(", "));
    }
    script
}

/// What the script has made, less what the document had.
fn new_parts(document: &Document, output: &mut Output, keeps_database: bool) -> Result<Additions, Error> {
    let mut added = Additions::default();
    for table in &mut output.tables {
        let old = document.table_index(&table.name).map(|index| &document.tables()[index]);
        match old {
            Some(old) if !starts_with(table, old) => {
                return Err(Error::new(format!(
                    "this SQL changes what the table `{}` has already; edit the table itself",
                    old.name()
                )));
            }
            Some(_) => {}
            None => {
                let is_usual = |(name, value): &(String, String)| name == "database" || value == "public";
                table.stored.settings.retain(|setting| keeps_database || !is_usual(setting));
                added.tables += &table.declaration();
            }
        }
        table.write_rows(old.map_or(0, Table::len), &mut added.rows);
    }
    // A document that is of no database has no use for doubts on a script as a whole, or on a unique column.
    let text = output.declarations_and_rules(output.tables.len());
    let statements = parse(&text).statements;
    for rule in
        statements.iter().filter_map(Statement::as_rule).filter(|it| keeps_database || it.label.is_some())
    {
        added.rules.extend([&text[rule.span.range()], "\n"]);
    }
    let notes = output
        .notes
        .texts()
        .into_iter()
        .filter(|note| !note.contains("PRAGMA") && !note.contains("a comment offers"));
    added.notes = notes.map(|note| without_file(&note)).collect();
    if let Some(skipped) = added.notes.iter().find(|note| !keeps_database && note.contains("skipped")) {
        return Err(Error::new(format!("not all of this SQL can be followed ({skipped})")));
    }
    Ok(added)
}

/// Whether a table still has the columns and, at its start, the rows of the document's.
fn starts_with(table: &OutputTable, old: &Table) -> bool {
    let is_same = |row: usize| {
        table.cells.row(row).zip(old.cells().row(row)).all(|(new, old)| Value::of(new) == Value::of(old))
    };
    table.cells.width() == old.width()
        && table.columns.iter().zip(old.columns()).all(|(new, old)| same_name(new, old))
        && table.cells.len() >= old.len()
        && (0..old.len()).all(is_same)
}
