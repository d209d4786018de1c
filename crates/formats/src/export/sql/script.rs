//! One transaction that commits only if all its checks have passed.
//!
//! Clients may go on after an error, so no failure is relied on to stop anything. A temporary table counts the checks
//! that have passed. Every change asks for the count so far, and the commit for all of them. The count is made inside
//! the transaction, so that after a rollback nothing changes either.

use super::target::Target;
use super::{Database, mysql, with_warnings};
use crate::export::one_line;

pub(super) struct Script<'a> {
    pub target: &'a Target<'a>,
    body: String,
    /// For each check, what it says when it fails.
    faults: Vec<String>,
    temporary: Vec<String>,
    /// What the reader should know before running it.
    pub warnings: Vec<String>,
}

impl<'a> Script<'a> {
    pub fn new(target: &'a Target<'a>) -> Self {
        let mut script = Self {
            target,
            body: String::new(),
            faults: Vec::new(),
            temporary: Vec::new(),
            warnings: Vec::new(),
        };
        if let Some(catalog) = target.catalog.filter(|_| target.database == Database::PostgreSql) {
            let is_right = format!("current_database() = {}", target.database.text(catalog));
            script.check(&is_right, &format!("this script is for the database {catalog}"));
        }
        if target.database == Database::Sqlite {
            script.check("(SELECT foreign_keys FROM pragma_foreign_keys) = 1", "foreign keys are off");
        }
        script
    }

    pub fn comment(&mut self, text: &str) {
        self.body += &format!("\n-- {}\n", one_line(text));
    }

    pub fn add(&mut self, statement: &str) {
        self.body.extend([statement, ";\n"]);
    }

    /// Creates a temporary table, which is dropped at the end.
    pub fn create(&mut self, name: &str, definition: &str) {
        self.add(&format!("CREATE TEMPORARY TABLE {name} {definition}"));
        self.temporary.push(name.into());
    }

    /// Fails with `fault` unless the condition holds.
    pub fn check(&mut self, holds: &str, fault: &str) {
        let (database, passed) = (self.target.database, self.faults.len());
        let fault = database.text(&one_line(fault));
        let raised = if database == Database::DuckDb { format!("error({fault})") } else { fault.clone() };
        self.add(&format!(
            "UPDATE {} SET passed = {}, fault = CASE WHEN\n  {holds}\n  THEN NULL ELSE {raised} END WHERE passed = {passed}",
            self.checks(),
            passed + 1
        ));
        self.faults.push(fault);
    }

    /// The condition that every check so far has passed.
    pub fn gate(&self) -> String {
        format!("(SELECT max(passed) FROM {}) = {}", self.checks(), self.faults.len())
    }

    /// Runs statements that change rows as one, where the database can: it then checks its keys after the last.
    pub fn at_once(&self, statements: Vec<String>) -> String {
        if self.target.database != Database::PostgreSql || statements.len() == 1 {
            return statements.join(";\n");
        }
        let name = |index: usize| self.target.own(format!("part{index}"));
        let parts =
            statements.iter().enumerate().map(|(at, it)| format!("{} AS ({it} RETURNING 1)", name(at)));
        // Reading the parts makes them run in order.
        let counts = (0..statements.len()).map(|index| format!("(SELECT count(*) FROM {})", name(index)));
        format!(
            "WITH {}\nUPDATE {} SET passed = passed WHERE ARRAY[{}] IS NOT NULL",
            super::join(parts, ",\n"),
            self.checks(),
            super::join(counts, ", ")
        )
    }

    fn checks(&self) -> String {
        self.target.own("checks")
    }

    pub fn finish(self, title: &str) -> String {
        const UNFINISHED: &str = "a step failed, so nothing is changed";
        let (database, checks, count) = (self.target.database, self.checks(), self.faults.len());
        // In MySQL, a plain `DROP TABLE` would commit.
        let kind = if database == Database::MySql { "TEMPORARY TABLE" } else { "TABLE" };
        let drops: String = self.temporary.iter().map(|name| format!("DROP {kind} {name};\n")).collect();
        let start = format!("INSERT INTO {checks} (passed) VALUES (0);\n");
        let (begin, end) = match database {
            // `ON_ERROR_ROLLBACK` keeps a transaction alive, so a second row makes the commit itself fail.
            Database::PostgreSql => (
                format!(
                    "BEGIN ISOLATION LEVEL REPEATABLE READ;\nSET CONSTRAINTS ALL DEFERRED;\n\
                     SET LOCAL row_security = off;\nSET LOCAL DateStyle = ISO;\nSET LOCAL bytea_output = hex;\n\
                     SET LOCAL extra_float_digits = 3;\nSET LOCAL jit = off;\n\
                     CREATE TEMPORARY TABLE {checks} (passed INTEGER,\n  \
                     fault TEXT CONSTRAINT \"nothing is changed\" CHECK (fault IS NULL),\n  \
                     CONSTRAINT \"{UNFINISHED}\" UNIQUE (passed) INITIALLY DEFERRED) ON COMMIT DROP;\n\
                     {start}"
                ),
                format!(
                    "{drops}INSERT INTO {checks} SELECT * FROM {checks} WHERE passed <> {count};\nCOMMIT;\n"
                ),
            ),
            // SQLite shows the name of a constraint, and no value.
            Database::Sqlite => {
                let named = |(index, fault): (usize, &String)| {
                    format!("  CONSTRAINT {fault} CHECK (fault IS NULL OR passed <> {}),\n", index + 1)
                };
                (
                    format!(
                        "PRAGMA foreign_keys = ON;\nBEGIN;\nPRAGMA defer_foreign_keys = ON;\n\
                         CREATE TEMPORARY TABLE {checks} (passed INTEGER, fault TEXT,\n{}  \
                         CONSTRAINT '{UNFINISHED}' CHECK (passed >= 0));\n{start}",
                        self.faults.iter().enumerate().map(named).collect::<String>()
                    ),
                    format!(
                        "{drops}UPDATE OR ROLLBACK {checks} SET passed = -1 WHERE passed <> {count};\n\
                         DROP TABLE IF EXISTS {checks};\nCOMMIT;\n"
                    ),
                )
            }
            Database::DuckDb => (
                format!("BEGIN;\nCREATE TEMPORARY TABLE {checks} (passed INTEGER, fault TEXT);\n{start}"),
                format!(
                    "{drops}UPDATE {checks} SET fault = CASE WHEN passed <> {count} THEN error('{UNFINISHED}') END;\n\
                     DROP TABLE {checks};\nCOMMIT;\n"
                ),
            ),
            // Strict mode refuses text in a column of numbers, and shows it.
            Database::MySql => (
                format!(
                    "{}SET @deltarules_end = 'DO 0';\nSET TRANSACTION ISOLATION LEVEL SERIALIZABLE;\nSTART TRANSACTION;\n\
                     CREATE TEMPORARY TABLE {checks} (passed INTEGER, fault INTEGER) ENGINE = InnoDB;\n{start}",
                    mysql::SETTINGS
                ),
                format!(
                    "SET @deltarules_end = (SELECT if(max(passed) = {count}, 'COMMIT', 'DO 0') FROM {checks});\n\
                     {};\nROLLBACK;\n{drops}DROP TEMPORARY TABLE {checks};\n{}",
                    mysql::execute("@deltarules_end"),
                    mysql::SETTINGS_BACK
                ),
            ),
        };
        let head = with_warnings(&self.warnings, database.set_encoding());
        format!("-- {title}\n{head}{begin}{}\n-- Commits if every check has passed.\n{end}", self.body)
    }
}

/// A block of PL/pgSQL as one statement.
pub(super) fn do_block(block: &str) -> String {
    let mut tag = String::from("block");
    while block.contains(&format!("${tag}$")) {
        tag.push('_');
    }
    format!("DO ${tag}$\n#variable_conflict use_column\n{block} ${tag}$")
}
