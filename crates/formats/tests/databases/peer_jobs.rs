//! The peer reports what a database holds. Were it blind to a change, other tests would pass in error.

use crate::peer::{Peer, System};

const TABLE: &str = "CREATE TABLE t (id INTEGER PRIMARY KEY, word TEXT);
    CREATE TABLE bare (id INTEGER, FOREIGN KEY (id) REFERENCES t (id));
    INSERT INTO t VALUES (2, ''), (1, NULL), (3, 'NULL'), (4, 'é\t|\n😀');";

fn counts(peer: &mut Peer) -> String {
    let counts: Vec<_> =
        peer.contents().iter().map(|(name, rows)| format!("{name} {}", rows.len())).collect();
    counts.join(", ")
}

/// `more` makes tables that only this system has, and `expected` counts their rows.
fn does_its_jobs(system: System, more: &str, expected: &str) {
    let mut peer = Peer::start(system);
    peer.load(more);
    assert_eq!(counts(&mut peer), expected);
    let (before, dump) = (peer.contents(), peer.dump());
    peer.load("");
    assert_eq!(counts(&mut peer), "");
    assert_eq!((peer.pipe(dump), peer.contents()), (String::new(), before));

    peer.load(TABLE);
    let words: Vec<_> = peer.contents()["t"].iter().map(|row| row[1].clone()).collect();
    assert_eq!(words, [None, Some(""), Some("NULL"), Some("é\t|\n😀")].map(|word| word.map(String::from)));

    let script = "DELETE FROM t WHERE id = 1;\nINSERT INTO bare VALUES (9);\nDELETE FROM t WHERE id = 2;\n";
    assert!(peer.run(script).unwrap_err().to_lowercase().contains("foreign key"));
    assert_eq!(counts(&mut peer), "bare 0, t 3");
    // Only MariaDB's client stops at an error.
    assert!(peer.pipe("DELETE FROM missing;\nDELETE FROM t;\n").contains("missing"));
    assert_eq!(counts(&mut peer), if system == System::MariaDb { "bare 0, t 3" } else { "bare 0, t 0" });

    assert_eq!(peer.ask(&[TABLE, "DELETE FROM t WHERE id > 1;"], &["t"]).tables, [[["1", ""]]]);
}

#[test]
fn postgresql_does_its_jobs() {
    let more = r#"CREATE SCHEMA other; CREATE TABLE other."It's" (a bytea); INSERT INTO other."It's" VALUES ('\xff');
        CREATE TABLE parent (a int); CREATE TABLE heir () INHERITS (parent); INSERT INTO heir VALUES (1), (1);
        CREATE TABLE whole (a int) PARTITION BY LIST (a); CREATE TABLE part PARTITION OF whole DEFAULT;
        INSERT INTO whole VALUES (1);"#;
    does_its_jobs(System::PostgreSql, more, "heir 2, other.It's 1, parent 0, whole 1");
}

#[test]
fn mariadb_does_its_jobs() {
    let more = "CREATE DATABASE other; CREATE TABLE other.`It's` (a INT PRIMARY KEY, b BLOB, c JSON, d DATE);
        INSERT INTO other.`It's` VALUES (1, x'ff00', '[1]', '2021-06-01');
        CREATE TABLE child (a INT REFERENCES other.`It's` (a)); INSERT INTO child VALUES (NULL), (1);
        CREATE VIEW seen AS SELECT * FROM child;";
    does_its_jobs(System::MariaDb, more, "child 2, other.It's 1");
}

#[test]
fn sqlite_does_its_jobs() {
    let more = r#"CREATE TABLE "It's" (id INTEGER PRIMARY KEY AUTOINCREMENT, a); INSERT INTO "It's" VALUES (1, x'ff');"#;
    does_its_jobs(System::Sqlite, more, "It's 1");
}
