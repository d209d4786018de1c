//! Seeded random schemas with rows, and a `DELETE` for each.

use fastrand::Rng;

use crate::peer::System;

const ROWS: usize = 4;
/// The unique text of each row. Two of them are the same number, and one needs escapes.
const CODES: [&str; ROWS] = ["'1.1'", "'1.10'", "'it''s'", "'é;\n.'"];
const ACTIONS: [&str; 8] =
    ["CASCADE", "CASCADE", "CASCADE", "CASCADE", "SET NULL", "SET NULL", "RESTRICT", "NO ACTION"];

/// How much a schema has in it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Level {
    /// Keys with every action, in which no two paths meet.
    Tree,
    /// Any keys: cycles, composite and deferred ones, and defaults.
    Keys,
    /// Also triggers, awkward values, and conditions on every type.
    Triggers,
}

pub struct Case {
    pub script: String,
    pub delete: String,
    /// As a statement names them.
    pub tables: Vec<String>,
}

struct Generator {
    rng: Rng,
    system: System,
    level: Level,
    tables: Vec<String>,
}

pub fn random_case(system: System, level: Level, seed: u64) -> Case {
    let mut rng = Rng::with_seed(seed);
    let has_two_schemas = system != System::Sqlite && rng.u32(..3) == 0;
    // The second schema has a table named like the first one's.
    let name =
        |table: usize| if has_two_schemas && table == 2 { "other.t1".into() } else { format!("t{table}") };
    let tables = (0..rng.usize(3..6)).map(name).collect();
    let mut generator = Generator { rng, system, level, tables };
    let script = generator.script(has_two_schemas);
    let (table, filter) = (generator.rng.usize(..2), generator.filter());
    let schema = if system == System::MariaDb { "test." } else { "" };
    let delete = format!("DELETE FROM {schema}{} WHERE {filter}", generator.tables[table]);
    Case { script, delete, tables: generator.tables }
}

impl Generator {
    fn pick<'a>(&mut self, choices: &[&'a str]) -> &'a str {
        choices[self.rng.usize(..choices.len())]
    }

    fn one_in(&mut self, chances: u32) -> bool {
        self.rng.u32(..chances) == 0
    }

    fn any_table(&mut self) -> String {
        self.tables[self.rng.usize(..self.tables.len())].clone()
    }

    fn script(&mut self, has_two_schemas: bool) -> String {
        let (mut script, mut rows, mut later) = (String::new(), String::new(), String::new());
        script += if has_two_schemas { "CREATE SCHEMA other;\n" } else { "" };
        for (index, table) in self.tables.clone().iter().enumerate() {
            let (keys, is_required) = (self.keys(index), self.one_in(5));
            let moment = if self.system == System::MariaDb { "DATETIME" } else { "TIMESTAMP" };
            let mut elements = vec![format!(
                "id INTEGER PRIMARY KEY, code VARCHAR(9) NOT NULL UNIQUE, a INTEGER{}, b INTEGER DEFAULT 3, b_code VARCHAR(9), \
                 c VARCHAR(9),\n  note VARCHAR(9), price NUMERIC(5, 2), size DOUBLE PRECISION, day DATE, seen {moment}, \
                 is_on BOOLEAN, UNIQUE (id, code)",
                if is_required { " NOT NULL" } else { "" }
            )];
            match self.system {
                System::Sqlite => elements.extend(keys),
                _ => later.extend(keys.iter().map(|key| format!("ALTER TABLE {table} ADD {key};\n"))),
            }
            script += &format!("CREATE TABLE {table} ({});\n", elements.join(",\n  "));
            let values: Vec<String> = (0..ROWS).map(|id| self.row(id, is_required)).collect();
            rows += &format!("INSERT INTO {table} VALUES\n  {};\n", values.join(",\n  "));
        }
        if self.level == Level::Triggers {
            script += "CREATE TABLE log (what VARCHAR(20), id INTEGER);\n";
            (0..self.rng.usize(1..4)).for_each(|number| later += &self.trigger(number));
        }
        match self.system {
            System::Sqlite => {
                format!("{script}BEGIN; PRAGMA defer_foreign_keys = ON;\n{rows}COMMIT;\n{later}")
            }
            _ => script + &rows + &later,
        }
    }

    fn keys(&mut self, table: usize) -> Vec<String> {
        let mut shapes = vec![("a", "id"), ("c", "code"), self.pick_b()];
        self.rng.shuffle(&mut shapes);
        shapes.truncate(if self.level == Level::Tree { table.min(1) } else { self.rng.usize(1..=3) });
        let key = |(from, to): (&str, &str)| {
            let is_free = self.level != Level::Tree;
            let parent = if is_free && self.one_in(4) {
                self.rng.usize(..self.tables.len())
            } else {
                self.rng.usize(..table.max(1))
            };
            let may_default = is_free && from == "b" && self.system != System::MariaDb && self.one_in(3);
            let action = if may_default { "SET DEFAULT" } else { self.pick(&ACTIONS) };
            // MariaDB takes no such key on a column that may be NOT NULL.
            let action = if self.system == System::MariaDb && from == "a" && action == "SET NULL" {
                "CASCADE"
            } else {
                action
            };
            let deferred = if is_free && self.system != System::MariaDb && self.one_in(4) {
                " DEFERRABLE INITIALLY DEFERRED"
            } else {
                ""
            };
            let parent = &self.tables[parent];
            let schema = if self.system == System::MariaDb && !parent.contains('.') { "test." } else { "" };
            format!("FOREIGN KEY ({from}) REFERENCES {schema}{parent} ({to}) ON DELETE {action}{deferred}")
        };
        shapes.into_iter().map(key).collect()
    }

    fn pick_b(&mut self) -> (&'static str, &'static str) {
        if self.rng.bool() { ("b", "id") } else { ("b, b_code", "id, code") }
    }

    fn row(&mut self, id: usize, is_required: bool) -> String {
        let [a, b, c] = [(); 3].map(|()| self.rng.usize(..ROWS));
        let notes: &[&str] = match self.level == Level::Triggers && self.one_in(6) {
            true => &["''", "'x '", "'X'", "'Ä'"],
            false => &["'x'", "'y'", "'10'", "'9'", "'Zürich'"],
        };
        let values = [
            a.to_string(),
            b.to_string(),
            CODES[b].to_owned(),
            CODES[c].to_owned(),
            self.pick(notes).into(),
            self.pick(&["1.5", "1.50", "10", "-0.25"]).into(),
            self.pick(&["0.1", "1e-5", "19.99", "2"]).into(),
            self.pick(&["'2024-01-01'", "'2023-12-31'", "'2024-02-29'"]).into(),
            self.pick(&["'2024-01-01'", "'2024-01-01 09:30:00'", "'2023-06-01 00:00:00'"]).into(),
            self.pick(&["TRUE", "FALSE"]).into(),
        ];
        let or_null = |(column, value)| {
            if self.one_in(3) && !(column == 0 && is_required) { "NULL".into() } else { value }
        };
        let values: Vec<String> = values.into_iter().enumerate().map(or_null).collect();
        format!("({id}, {}, {})", CODES[id], values.join(", "))
    }

    fn filter(&mut self) -> String {
        match self.level == Level::Triggers && self.rng.bool() {
            true => self.test(""),
            false => {
                self.pick(&["id = 0", "id = 1", "id = 3", "id IN (0, 2)", "id >= 2", "code = '1.10'"]).into()
            }
        }
    }

    /// A condition on one row, whose columns start with `row`.
    fn test(&mut self, row: &str) -> String {
        let test = self.pick(&[
            "@id <> 2",
            "@id = '1'",
            "@a IS NULL",
            "@b NOT IN (1, 2)",
            "@note = 'x'",
            "@note <> 'Zürich'",
            "@note IS NULL",
            "@note < '9'",
            "@note IN ('10', 'y')",
            "@price = 1.5",
            "@price BETWEEN -1 AND '2'",
            "@size < 0.01",
            "@size >= 19.99",
            "@day <= '2024-01-01'",
            "@seen <= '2024-01-01'",
            "@seen = '2024-01-01 00:00:00'",
            "@is_on",
            "NOT @is_on",
            "@is_on IS NOT TRUE",
            "(@is_on = FALSE OR @a > @b)",
            "NOT (@a = 1 AND @price > 2)",
        ]);
        test.replace('@', row)
    }

    fn trigger(&mut self, number: usize) -> String {
        let (table, target, other) = (self.any_table(), self.any_table(), self.any_table());
        let [target, other] = [target, other].map(|name| {
            if self.system == System::MariaDb && !name.contains('.') { format!("test.{name}") } else { name }
        });
        let link = match self.rng.u32(..8) {
            0 => format!("id IN (SELECT o.a FROM {other} o WHERE o.id = OLD.id)"),
            1 => format!("NOT EXISTS (SELECT 1 FROM {other} o WHERE o.a = OLD.id)"),
            2 => format!("id = OLD.id AND {}", self.test("")),
            _ => self
                .pick(&[
                    "a = OLD.id",
                    "a = OLD.id",
                    "b = OLD.id",
                    "c = OLD.code",
                    "id = OLD.a",
                    "note = OLD.note",
                ])
                .into(),
        };
        let log = if self.system == System::MariaDb { "test.log" } else { "log" };
        let mut body = match self.rng.u32(..10) {
            0 | 1 => format!("INSERT INTO {log} VALUES ('deleted', OLD.id);"),
            2 if self.one_in(2) => format!("UPDATE {target} SET price = 7 WHERE id = OLD.id;"),
            _ => format!("DELETE FROM {target} WHERE {link};"),
        };
        let mut when = if self.one_in(3) { format!("WHEN ({})", self.test("OLD.")) } else { String::new() };
        if self.system != System::Sqlite && self.one_in(4) {
            let test = self.test("OLD.");
            body = if self.rng.bool() {
                format!("IF {test} THEN {body} END IF;")
            } else {
                format!("IF {test} THEN INSERT INTO {log} VALUES ('kept', 0); ELSE {body} END IF;")
            };
        }
        let name = format!("{}{number}", self.pick(&["A", "z"]));
        let mut head = format!("{} DELETE ON {table} FOR EACH ROW", self.pick(&["BEFORE", "AFTER", "AFTER"]));
        match self.system {
            System::Sqlite => format!("CREATE TRIGGER {name} {head} {when} BEGIN {body} END;\n"),
            System::MariaDb => {
                let schema = if table.contains('.') { "other." } else { "" };
                format!(
                    "DELIMITER //\nCREATE TRIGGER {schema}{name} {head} BEGIN {body} END//\nDELIMITER ;\n"
                )
            }
            _ => {
                if self.one_in(6) {
                    head =
                        format!("AFTER DELETE ON {table} REFERENCING OLD TABLE AS gone FOR EACH STATEMENT");
                    (body, when) =
                        (format!("DELETE FROM {target} WHERE a IN (SELECT id FROM gone);"), String::new());
                }
                let off = if self.one_in(8) {
                    format!("ALTER TABLE {table} DISABLE TRIGGER \"{name}\";\n")
                } else {
                    String::new()
                };
                format!(
                    "CREATE FUNCTION f{number}() RETURNS trigger AS $$ BEGIN {body} RETURN OLD; END $$ LANGUAGE plpgsql;\n\
                     CREATE TRIGGER \"{name}\" {head} {when} EXECUTE FUNCTION f{number}();\n{off}"
                )
            }
        }
    }
}
