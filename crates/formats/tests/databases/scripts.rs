//! Piped to the stock client, a script does exactly what the document shows, or nothing.

use deltarules_engine::{Document, Semantics};
use deltarules_formats::export::{
    Database, delete_statements, deletes_script, program_script, program_sql, tables_sql, undo_statements,
};

use crate::peer::{Peer, parse, repair};

struct Trial {
    peer: Peer,
    database: Database,
}

impl Trial {
    fn start(database: Database) -> Self {
        Self { peer: Peer::start(database), database }
    }

    /// `HOME` stands for the settings of a table in the default schema.
    fn document(&self, text: &str) -> Document {
        let schema = if self.database == Database::PostgreSql { ", schema = public" } else { "" };
        parse(
            &text
                .replace("HOME", &format!("database = {}{schema}", self.database.to_string().to_lowercase())),
        )
    }

    /// The statements, and the program where there is one.
    fn scripts(&self, document: &Document) -> Vec<String> {
        let deletes = delete_statements(document, &repair(document, Semantics::End), self.database);
        let program =
            (self.database != Database::MySql).then(|| program_sql(document, Semantics::End, self.database));
        [deletes].into_iter().chain(program.map(Result::unwrap)).collect()
    }

    fn undo(&self, document: &Document) -> String {
        undo_statements(document, &repair(document, Semantics::End), self.database, false).unwrap()
    }

    /// Each script leaves the database as `sql` does.
    #[track_caller]
    fn acts_as(&mut self, setup: &str, text: &str, sql: &str) {
        self.peer.load(setup);
        let before = self.peer.contents();
        self.peer.run(sql).unwrap();
        let after = self.peer.contents();
        assert_ne!(before, after);
        for script in self.scripts(&self.document(text)) {
            self.peer.load(setup);
            assert_eq!((self.peer.pipe(&script).as_str(), &self.peer.contents()), ("", &after), "{script}");
        }
    }

    /// The same, and undo then restores the database, once.
    #[track_caller]
    fn acts_and_undoes(&mut self, setup: &str, text: &str, sql: &str) {
        self.peer.load(setup);
        let (before, undo) = (self.peer.contents(), self.undo(&self.document(text)));
        self.acts_as(setup, text, sql);
        assert_eq!((self.peer.pipe(&undo).as_str(), self.peer.contents()), ("", before), "{undo}");
        self.changes_nothing(&undo, "are there already");
    }

    #[track_caller]
    fn changes_nothing(&mut self, script: &str, fault: &str) {
        let before = self.peer.contents();
        let said = self.peer.pipe(script);
        assert_eq!(self.peer.contents(), before, "{said}\n{script}");
        // MariaDB's client repeats the statement that failed.
        let mut errors = said.lines().filter(|line| !line.contains("THEN NULL ELSE"));
        assert!(errors.any(|line| line.contains(fault)), "{said}\n{script}");
    }

    #[track_caller]
    fn refuses(&mut self, setup: &str, text: &str, fault: &str) {
        self.peer.load(setup);
        self.scripts(&self.document(text)).iter().for_each(|script| self.changes_nothing(script, fault));
    }
}

const SHOP: &str = include_str!("../../../../docs/examples/shop.dl");

fn shop(key: &str) -> String {
    format!(
        "CREATE TABLE customer (id INT PRIMARY KEY, country TEXT); CREATE TABLE orders (id INT PRIMARY KEY, customer INT {key});
         INSERT INTO customer VALUES (1, 'DE'), (2, 'XX'); INSERT INTO orders VALUES (10, 1), (11, 2), (12, 2);"
    )
}

fn stops_where_the_database_differs(trial: &mut Trial) {
    for (change, fault) in [
        ("ALTER TABLE customer RENAME TO client", "customer"),
        ("ALTER TABLE orders RENAME TO sale", "orders"),
        (
            "ALTER TABLE orders RENAME COLUMN id TO nr; ALTER TABLE orders RENAME COLUMN customer TO buyer",
            "column",
        ),
        ("ALTER TABLE customer RENAME COLUMN id TO nr", "column"),
    ] {
        trial.refuses(&format!("{}{change};", shop("")), SHOP, fault);
    }
    let whole =
        "table customer(id, country). table orders(id, customer). customer(1, 'DE'). customer(2, 'XX').
        orders(10, 1). orders(11, 2). orders(12, 2). deny customer(country: 'XX').";
    for action in ["CASCADE", "SET NULL"] {
        let setup = shop(&format!("REFERENCES customer (id) ON DELETE {action}"));
        trial.refuses(&setup, whole, "orders would change otherwise");
    }
    // Only the database has the rows in the way.
    let unpaid =
        shop("") + "CREATE TABLE bill (customer INT, due INT); INSERT INTO bill VALUES (1, 5), (2, 5);";
    let guarded = |test: &str| {
        format!(
            "{SHOP} table bill(customer, due). bill(1, 5). (billed) never bill(c, d), Δcustomer(id: c), d {test}."
        )
    };
    trial.refuses(&unpaid, &guarded("!= 0"), "guard billed is broken");
    let is_mysql = trial.database == Database::MySql;
    trial.refuses(
        &unpaid,
        &guarded("> 0"),
        if is_mysql { "bill has new rows" } else { "guard billed is broken" },
    );
    let deletion = "DELETE FROM orders WHERE customer = 2; DELETE FROM customer WHERE id = 2;";
    trial.acts_and_undoes(&unpaid, &guarded("= 0"), deletion);
}

const KEYS: &str = "CREATE TABLE p (id INT PRIMARY KEY, name VARCHAR(9));
    CREATE TABLE c (id INT PRIMARY KEY, p INT REFERENCES p (id) ON DELETE CASCADE);
    CREATE TABLE n (a INT REFERENCES p (id) ON DELETE SET NULL, b INT REFERENCES c (id) ON DELETE SET NULL, note VARCHAR(9));
    INSERT INTO p VALUES (1, ' pad '), (2, ''), (3, 'x'); INSERT INTO c VALUES (10, 1), (11, 3);
    INSERT INTO n VALUES (1, 10, 'a'), (1, 10, 'a'), (NULL, NULL, 'a'), (1, 11, 'A'), (2, 11, 'a'), (3, 11, '');";
const KEYS_DOCUMENT: &str = "table p(id 'int key', name as text 'varchar(9)') with (HOME).
    table c(id 'int key', p 'int') with (HOME). table n(a 'int', b 'int', note as text 'varchar(9)') with (HOME).
    p(1, ' pad '). p(2, ''). p(3, 'x'). c(10, 1). c(11, 3).
    n(1, 10, 'a'). n(1, 10, 'a'). n(null, null, 'a'). n(1, 11, 'A'). n(2, 11, 'a'). n(3, 11, '').
    (key c_p) Δc(p: x) :- c(p: x), Δp(id: x).
    (key n_a) set n(a: null) when n(a: x), Δp(id: x). (key n_b) set n(b: null) when n(b: x), Δc(id: x).
    deny p(id: x), x < 3.";

fn follows_keys(trial: &mut Trial) {
    trial.acts_and_undoes(KEYS, KEYS_DOCUMENT, "DELETE FROM p WHERE id < 3;");
    let document = trial.document(KEYS_DOCUMENT);
    let (deletes, after) = (trial.scripts(&document).remove(0), "DELETE FROM p WHERE id < 3;");
    for (change, fault) in [
        ("INSERT INTO n VALUES (2, NULL, 'new');", "n would change otherwise"),
        ("INSERT INTO c VALUES (12, 2);", "c would change otherwise"),
        ("UPDATE c SET p = 3 WHERE id = 10;", "the rows of"),
    ] {
        trial.peer.load(&format!("{KEYS}{change}"));
        trial.changes_nothing(&deletes, fault);
    }
    // The tables alone have no keys, so the scripts do the rest themselves.
    trial.peer.load(&format!("{KEYS}{after}"));
    let after = trial.peer.contents();
    for script in trial.scripts(&document) {
        trial.peer.load(&tables_sql(&document, trial.database));
        assert_eq!((trial.peer.pipe(&script).as_str(), &trial.peer.contents()), ("", &after), "{script}");
    }
    trial.peer.run("ALTER TABLE c ADD COLUMN more INT;").unwrap();
    trial.changes_nothing(&trial.undo(&document), "number of");
}

fn copes_with_a_cycle(trial: &mut Trial) {
    let (early, late) = match trial.database {
        Database::Sqlite => ("REFERENCES b (id) ON DELETE RESTRICT", ""),
        _ => ("", "ALTER TABLE a ADD FOREIGN KEY (b) REFERENCES b (id);"),
    };
    let setup = format!(
        "CREATE TABLE a (id INT PRIMARY KEY, b INT {early}); CREATE TABLE b (id INT PRIMARY KEY, a INT REFERENCES a (id)); {late}
         CREATE TABLE unknown (a INT REFERENCES a (id));
         INSERT INTO a VALUES (1, NULL), (2, NULL); INSERT INTO b VALUES (5, 1), (6, 2); UPDATE a SET b = id + 4;"
    );
    let text = "table a(id, b). table b(id, a). a(1, 5). a(2, 6). b(5, 1). b(6, 2).
        deny a(id: 1). deny b(a: x), Δa(id: x). deny a(b: x), Δb(id: x).";
    let deletion =
        "UPDATE a SET b = NULL WHERE id = 1; DELETE FROM b WHERE id = 5; DELETE FROM a WHERE id = 1;";
    trial.acts_and_undoes(&setup, text, deletion);
    let fault = if trial.database == Database::Sqlite { "FOREIGN KEY" } else { "foreign key" };
    trial.refuses(&format!("{setup} INSERT INTO unknown VALUES (1);"), text, fault);
}

fn trigger(database: Database, event: &str, table: &str, body: &str) -> String {
    let (name, head) = (format!("{table}_{event}"), format!("AFTER {event} ON {table} FOR EACH ROW"));
    match database {
        Database::PostgreSql => format!(
            "CREATE FUNCTION {name}() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN {body}; RETURN NULL; END $$;
             CREATE TRIGGER {name} {head} EXECUTE FUNCTION {name}();"
        ),
        Database::Sqlite => format!("CREATE TRIGGER {name} {head} BEGIN {body}; END;"),
        _ => format!("CREATE TRIGGER {name} {head} {body};"),
    }
}

fn minds_triggers(trial: &mut Trial) {
    let database = trial.database;
    let logs =
        |table: &str| trigger(database, "DELETE", table, "INSERT INTO log SELECT count(*), OLD.id FROM log");
    let tables = format!("{KEYS} CREATE TABLE log (nr INT, id INT); INSERT INTO log VALUES (0, 99);");
    let text =
        format!("{KEYS_DOCUMENT} table log(nr 'int', id 'int') with (HOME, triggers = insert). log(0, 99).");
    trial.acts_as(&format!("{tables}{}{}", logs("p"), logs("c")), &text, "DELETE FROM p WHERE id < 3;");
    let prunes = trigger(database, "DELETE", "n", "DELETE FROM log")
        + &trigger(database, "DELETE", "p", "UPDATE log SET id = 0");
    trial.refuses(&format!("{tables}{prunes}"), &text, "log would change otherwise");

    let counts = trigger(database, "INSERT", "p", "UPDATE log SET nr = nr + 1");
    trial.peer.load(&format!("{tables} DELETE FROM p WHERE id < 3; {counts}"));
    trial.changes_nothing(&trial.undo(&trial.document(&text)), "log would change otherwise");
}

fn keeps_text(trial: &mut Trial) {
    let text = "table `t\\'\"; --`(`x\\` as text) with (HOME). table u(x as text) with (HOME).
        `t\\'\"; --`('a\\'). `t\\'\"; --`('\\''; DROP TABLE u; --\r\n\\q\n😀'). u('Ab'). u('ab'). u('áb').
        deny `t\\'\"; --`(_). deny u('ab').";
    let document = trial.document(text);
    trial.peer.load("");
    assert_eq!(trial.peer.pipe(tables_sql(&document, trial.database)), "");
    if trial.database == Database::MySql {
        trial.peer.run("ALTER TABLE u MODIFY x TEXT COLLATE utf8mb4_general_ci;").unwrap();
    }
    trial.changes_nothing(&tables_sql(&document, trial.database), "already exists");
    let before = trial.peer.contents();
    assert_eq!(before["t\\'\"; --"][0][0].as_deref(), Some("\\'; DROP TABLE u; --\r\n\\q\n😀"));
    for script in trial.scripts(&document) {
        assert_eq!(trial.peer.pipe(&script), "", "{script}");
        assert_eq!(trial.peer.contents().values().map(Vec::len).collect::<Vec<_>>(), [0, 2]);
        assert_eq!((trial.peer.pipe(trial.undo(&document)).as_str(), &trial.peer.contents()), ("", &before));
    }
}

fn reads_booleans(trial: &mut Trial) {
    let setup = "CREATE TABLE u (id INT, active BOOLEAN, word TEXT); INSERT INTO u VALUES (1, true, 't'), (2, false, 'true');";
    for rule in
        ["u(active: a), a != 't'", "u(active: a), a != 'true'", "u(active: 0)", "u(word: w), w != 't'"]
    {
        trial.peer.load(setup);
        let document = parse(&format!("table u(id, active, word). deny {rule}."));
        assert_eq!(trial.peer.pipe(program_sql(&document, Semantics::End, trial.database).unwrap()), "");
        let ids: Vec<_> = trial.peer.contents()["u"].iter().map(|row| row[0].clone().unwrap()).collect();
        assert_eq!(ids, ["1"], "{rule}");
    }
}

fn stops_at_doubts(trial: &mut Trial) {
    for (doubt, is_met) in [
        ("when Δorders(id: 11)", true),
        ("when Δorders(id: 10)", false),
        ("on orders()", true),
        ("on other()", false),
        ("", true),
    ] {
        let document = parse(&format!("{SHOP} table other(x). doubt 'Who knows.' {doubt}."));
        trial.peer.load(&(shop("") + "CREATE TABLE other (x INT);"));
        if is_met {
            trial.changes_nothing(
                &program_sql(&document, Semantics::End, trial.database).unwrap(),
                "Who knows.",
            );
        }
        assert_eq!(
            trial.peer.pipe(program_script(&document, Semantics::End, trial.database, is_met).unwrap()),
            ""
        );
        assert_eq!(trial.peer.contents()["orders"].len(), 1);
    }
}

fn does_what_all_do(database: Database) -> Trial {
    let mut trial = Trial::start(database);
    stops_where_the_database_differs(&mut trial);
    follows_keys(&mut trial);
    copes_with_a_cycle(&mut trial);
    minds_triggers(&mut trial);
    keeps_text(&mut trial);
    if database != Database::MySql {
        reads_booleans(&mut trial);
        stops_at_doubts(&mut trial);
    }
    trial
}

#[test]
fn postgresql_does_what_was_shown() {
    let mut trial = does_what_all_do(Database::PostgreSql);
    trial.acts_and_undoes(
        "CREATE SCHEMA staging; CREATE TABLE t (id int); CREATE TABLE staging.t (id int); CREATE TABLE heir () INHERITS (staging.t);
         CREATE TABLE whole (id int) PARTITION BY LIST (id); CREATE TABLE part PARTITION OF whole DEFAULT;
         INSERT INTO t VALUES (1); INSERT INTO staging.t VALUES (1); INSERT INTO heir VALUES (1); INSERT INTO whole VALUES (1);",
        "table s(id 'int') with (database = postgresql, schema = staging, name = t).
         table whole(id 'int') with (HOME, partition = part). s(1). whole(1). deny s(1). deny whole(1).",
        "DELETE FROM ONLY staging.t; DELETE FROM whole;",
    );
    trial.acts_and_undoes(
        r#"CREATE TABLE t (j json, id int GENERATED ALWAYS AS IDENTITY, twice int GENERATED ALWAYS AS (2 * id) STORED,
             f float8, r real, at timestamptz, b bytea, c char(3), ok boolean);
           INSERT INTO t (j, f, r, at, b, c, ok) VALUES ('{"a":  1}', 1e-7, 0.1, '2024-01-31 09:30+00', '\x00ff', 'a', true),
             ('[]', 1, 0.2, NULL, NULL, NULL, false);
           ALTER DATABASE postgres SET timezone = 'Asia/Tokyo'; ALTER DATABASE postgres SET datestyle = 'German';"#,
        r#"table t(j as text 'json', id 'int', twice 'int generated', f 'float8', r 'real', at 'timestamptz', b 'bytea',
             c as text 'char(3)', ok 'boolean') with (HOME).
           t('{"a":  1}', 1, 2, 0.0000001, 0.1, '2024-01-31 09:30:00+00', '\x00ff', 'a', 'true').
           t('[]', 2, 4, 1, 0.2, null, null, null, 'false').
           deny t(f: 0.0000001, at: '2024-01-31 09:30:00+00', b: '\x00ff', c: 'a', ok: 'true')."#,
        "DELETE FROM t WHERE ok;",
    );
    // A statement trigger fires for the cascade, and must not fire again.
    let counted = "CREATE TABLE log (n int); CREATE FUNCTION f() RETURNS trigger LANGUAGE plpgsql AS
        $$ BEGIN INSERT INTO log VALUES (1); RETURN NULL; END $$; CREATE TRIGGER f AFTER DELETE ON c EXECUTE FUNCTION f();";
    trial.acts_as(&format!("{KEYS}{counted}"), KEYS_DOCUMENT, "DELETE FROM p WHERE id < 3;");

    trial.peer.load(&shop("REFERENCES customer (id) ON DELETE CASCADE"));
    let whole = parse(
        "table customer(id, country). table orders(id, customer). customer(2, 'XX'). deny customer(id: 2).",
    );
    for script in trial.scripts(&whole) {
        trial.changes_nothing(&format!("\\set ON_ERROR_ROLLBACK on\n{script}"), "a step failed");
    }

    let deferred = "CREATE FUNCTION f() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN DELETE FROM orders; RETURN NULL; END $$;
        CREATE CONSTRAINT TRIGGER f AFTER DELETE ON customer INITIALLY DEFERRED FOR EACH ROW EXECUTE FUNCTION f();";
    trial.refuses(&(shop("") + deferred), SHOP, "orders would change otherwise");

    let two = "table t(city as text) with (HOME, catalog = old). table u(x) with (HOME, catalog = new).
        t('Zürich'). t('Köln'). u(1). deny t(c), c != 'Zürich'.";
    let both = trial.document(&format!("{two} deny u(1)."));
    let refusal = deletes_script(&both, &repair(&both, Semantics::End), trial.database, &[]).unwrap_err();
    assert!(refusal.message.contains("`old` and `new`"), "{refusal}");
    let cities = "CREATE TABLE t (city text); INSERT INTO t VALUES ('Zürich'), ('Köln');";
    trial.refuses(cities, two, "this script is for the database old");
    for script in trial.scripts(&trial.document(two)) {
        trial.peer.load(&format!(
            "CREATE DATABASE old ENCODING LATIN1 TEMPLATE template0;\n\\c old\n\\encoding UTF8\n{cities}"
        ));
        assert_eq!(trial.peer.pipe(format!("\\c old\n\\encoding LATIN1\n{script}")), "");
        let is_left = "SELECT 1 / (array_agg(city) = '{Zürich}')::int FROM t;";
        trial.peer.run(&format!("\\c old\n\\encoding UTF8\n{is_left}")).unwrap();
    }
}

#[test]
fn sqlite_does_what_was_shown() {
    let mut trial = does_what_all_do(Database::Sqlite);
    trial.acts_and_undoes(
        "CREATE TABLE t (b BLOB, k, r REAL, n TEXT COLLATE NOCASE, twice AS (2 * r));
         INSERT INTO t VALUES (x'00ff', '1.10', 1e-7, 'a'), (x'00ff', '1.10', 1e-7, 'A'), (x'01', '1.1', 0.1 + 0.2, 'b');",
        r"table t(b 'blob', k as text 'any', r 'real', n as text 'text collate nocase', twice 'any generated unknown') with (HOME).
          t('\x00ff', '1.10', 0.0000001, 'a', null). t('\x00ff', '1.10', 0.0000001, 'A', null). t('\x01', '1.1', 0.30000000000000004, 'b', null).
          deny t('\x00ff', '1.10', 0.0000001, 'a', _). deny t(r: r), r > 0.3.",
        "DELETE FROM t WHERE n COLLATE BINARY <> 'A';",
    );
    // After this rollback, the shell would commit each further statement on its own.
    let rolls_back = trigger(Database::Sqlite, "DELETE", "orders", "SELECT RAISE(ROLLBACK, 'not today')");
    trial.refuses(&(shop("") + &rolls_back), SHOP, "not today");
}

#[test]
fn mariadb_does_what_was_shown() {
    let mut trial = does_what_all_do(Database::MySql);
    trial.acts_and_undoes(
        "CREATE DATABASE other; CREATE TABLE t (id INT); INSERT INTO t VALUES (0); SET sql_mode = 'NO_AUTO_VALUE_ON_ZERO';
         CREATE TABLE other.t (id BIGINT AUTO_INCREMENT PRIMARY KEY, b BINARY(2), f FLOAT, bits BIT(2), e ENUM('2', '1'),
           at DATETIME, twice BIGINT AS (b IS NULL));
         INSERT INTO other.t (id, b, f, bits, e, at) VALUES (0, x'ff20', 0.1, 1, '1', '0000-00-00'),
           (9007199254740993, NULL, NULL, 2, '2', NULL), (9007199254740992, NULL, NULL, 2, '2', NULL);",
        r"table t(id 'bigint key', b 'binary(2)', f 'float', bits 'bit(2)', e as text 'enum', at 'datetime', twice 'bigint generated')
            with (database = mysql, schema = other).
          t(0, '\xff20', 0.1, 1, 1, '0000-00-00 00:00:00', 0). t(9007199254740993, null, null, 2, 2, null, 1).
          t(9007199254740992, null, null, 2, 2, null, 1). deny t(id: i), i != 9007199254740992.",
        "DELETE FROM other.t WHERE id <> 9007199254740992;",
    );
    let hourly = trial.document("table t(at 'timestamp') with (HOME). t('2024-01-01 01:00:00'). deny t(_).");
    trial.peer.load(
        "SET time_zone = '+00:00'; CREATE TABLE t (at TIMESTAMP); INSERT INTO t VALUES ('2024-01-01');",
    );
    for script in [trial.scripts(&hourly).remove(0), trial.undo(&hourly)] {
        trial.changes_nothing(&format!("SET time_zone = '+01:00';\n{script}"), "need the time_zone");
    }
    let myisam = "CREATE TABLE t (id INT) ENGINE = MyISAM; INSERT INTO t VALUES (1), (2);";
    let text = |settings: &str| format!("table t(id 'int') with (HOME{settings}). t(1). t(2). deny t(_).");
    trial.refuses(myisam, &text(""), "t has no transactions");
    trial.refuses(
        &format!("{myisam} DELETE FROM t WHERE id = 2;"),
        &text(", storage = myisam"),
        "the rows of t",
    );
    trial.acts_and_undoes(myisam, &text(", storage = myisam"), "DELETE FROM t;");

    // As a client that goes on after an error.
    let go_on = |script: &str| {
        format!(
            "DELIMITER //\nBEGIN NOT ATOMIC DECLARE CONTINUE HANDLER FOR SQLEXCEPTION DO 0;\n{script}\nEND//"
        )
    };
    let script = go_on(&trial.scripts(&trial.document(KEYS_DOCUMENT))[0]);
    for (change, left) in [("", 1), ("INSERT INTO c VALUES (12, 2);", 3), ("ALTER TABLE n RENAME TO m;", 3)] {
        trial.peer.load(&format!("{KEYS}{change}"));
        assert_eq!((trial.peer.pipe(&script).as_str(), trial.peer.contents()["p"].len()), ("", left));
    }
}

#[test]
fn undo_refuses_a_value_that_the_document_lacks() {
    let document =
        parse("table t(id 'int key', at 'date unknown') with (database = sqlite). t(1, null). deny t(1, _).");
    let undo =
        |force| undo_statements(&document, &repair(&document, Semantics::End), Database::Sqlite, force);
    assert!(undo(false).unwrap_err().message.contains("`t.at`"));
    assert!(undo(true).unwrap().contains(r#"INSERT INTO "t" ("id") "#));
}
