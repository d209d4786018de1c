//! Scripts in the manner of each dump tool, and damaged ones.

use deltarules_formats::import::{Dialect, Kind, Settings};

use crate::{assert_has, attempt, deleted, imported};

fn script(text: &str) -> String {
    imported(&[("s.sql", text)]).unwrap()
}

#[test]
fn each_dialect_imports_as_its_snapshot_shows() {
    insta::assert_snapshot!("postgresql", script(include_str!("../files/postgresql.sql")));
    insta::assert_snapshot!("mysql", script(include_str!("../files/mysql.sql")));
    insta::assert_snapshot!("sqlite", script(include_str!("../files/sqlite.sql")));
}

#[test]
fn windows_line_ends_change_nothing() {
    for text in [include_str!("../files/postgresql.sql"), include_str!("../files/mysql.sql")] {
        assert_eq!(script(&text.replace('\n', "\r\n")), script(text));
    }
}

#[test]
fn cascade_makes_a_rule_of_every_key() {
    let text = b"CREATE TABLE a (id INT PRIMARY KEY); CREATE TABLE b (a INT REFERENCES a ON DELETE SET NULL);
                 INSERT INTO a VALUES (1), (2); INSERT INTO b VALUES (1), (2), (NULL);";
    let mut settings = Settings::default();
    for (cascade, rows) in [(false, "a:1"), (true, "a:1 b:1")] {
        settings.cascade = cascade;
        let imported = attempt(&[("s.sql", text)], &settings).unwrap();
        assert_eq!(imported.text.contains("set b(a: null) when"), !cascade);
        assert_eq!(deleted(&(imported.text + "deny a(1).")), rows);
    }
}

#[test]
fn a_backslash_follows_the_dialect() {
    assert_has(&script(r"INSERT INTO t VALUES ('it\'s');"), "t('it''s').");
    assert_has(
        &script(r"CREATE TABLE t (engine, use); INSERT INTO t VALUES ('a\', 'b\n');"),
        r"t('a\', 'b\n').",
    );
    let mut settings = Settings::default();
    settings.dialect = Some(Dialect::MySql);
    assert_has(
        &attempt(&[("s.sql", br"INSERT INTO t VALUES ('a\tb');")], &settings).unwrap().text,
        "t('a\tb').",
    );
}

#[test]
fn the_schema_runs_before_the_data() {
    let text = imported(&[("data.sql", "INSERT INTO t VALUES (1);"), ("schema.sql", "CREATE TABLE t (a);")]);
    assert!(text.unwrap().ends_with("table t(a 'any')\n  with (database = sqlite).\n\nt(1).\n"));
}

#[test]
fn binary_strings_do_not_spoil_the_text_around_them() {
    let text = b"/*!40101 SET NAMES utf8 */; INSERT INTO t VALUES ('Zo\xc3\xab', '\x89\xff\xfe\x95\\'\x81');";
    assert_has(
        &attempt(&[("s.sql", text)], &Settings::default()).unwrap().text,
        r"t('Zoë', '\x89fffe952781').",
    );
}

#[test]
fn a_fault_costs_one_statement_and_is_a_doubt() {
    let nested = format!("{}1{}", "(".repeat(400), ")".repeat(400));
    let trigger = |condition: &str| {
        format!("CREATE TRIGGER g AFTER DELETE ON t BEGIN DELETE FROM t WHERE {condition}; END;")
    };
    for (statement, note) in [
        ("INSERT INTO t (b) VALUES (1);".into(), "`t` has no column `b`"),
        ("INSERT INTO t SELECT 1;".into(), "its rows are not written out"),
        ("INSERT INTO t VALUES (1;".into(), "expected a row"),
        ("DELETE FROM t WHERE a = 7;".into(), "the rows stay as they were"),
        ("DELETE FROM t LIMIT 1;".into(), "the rows stay as they were"),
        ("CREATE TABLE t (b);".into(), "it exists already"),
        ("ALTER TABLE t ADD FOREIGN KEY (a) REFERENCES u (a);".into(), "refers to no unique key"),
        ("ALTER TABLE t DROP COLUMN a;".into(), "the table would have no columns"),
        (trigger("a LIKE old.a"), "`a LIKE old.a` is not modelled"),
        (trigger("EXISTS (SELECT count(*) FROM t)"), "`count(*)` is not modelled"),
        (trigger(&nested), "over the limit of 24 levels"),
        (trigger(&["a = 1"; 9000].join(" AND ")), "over the limit of 1000 tokens"),
        (trigger(&["a = 1"; 245].join(" AND ")), "or 64 comparisons"),
        (trigger(&["(a = 1 OR a = 2)"; 40].join(" AND ")), "over the limit of 256 alternatives"),
    ] {
        let text = script(&format!(
            "CREATE TABLE t (a); INSERT INTO t VALUES (7);\n{statement}\nINSERT INTO t VALUES (8);"
        ));
        assert_has(text.split_once("doubt '").unwrap().1, note);
        assert!(text.ends_with("\n\nt(7).\nt(8).\n"), "{text}");
    }
    assert_has(
        &script("CREATE TABLE t (a);\nINSERT INTO t VALUES ('open);"),
        "line 2: skipped `INSERT INTO t`: a quote",
    );
    assert_has(&imported(&[("s.sql", "SELECT 1;")]).unwrap_err(), "creates no table");
}

#[test]
fn files_are_told_apart_by_their_content() {
    for (text, kind) in [
        ("-- dump\n", Kind::Sql),
        ("\n create table t (a);", Kind::Sql),
        ("t1&t2&EQ(t1.a,t2.a)", Kind::Constraints),
        ("set name,use case\n1,2", Kind::Table),
        ("R&D,total (k.)\n1,2", Kind::Table),
    ] {
        assert_eq!(Kind::of("", text.as_bytes()), kind, "{text}");
    }
    assert_has(&imported(&[("x.db", "SQLite format 3\0")]).unwrap_err(), "sqlite3 FILE .dump");
}
