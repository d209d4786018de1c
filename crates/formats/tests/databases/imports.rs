//! Imported schemas delete what the database deletes, read from the script and from the database's own dump.

use deltarules_engine::{Row, Semantics};
use deltarules_formats::export::Database;
use deltarules_formats::import::{Settings, Source, import};
use deltarules_formats::rules::delete_row;
use fastrand::Rng;

use crate::peer::{Peer, parse, repair};

const TABLES: usize = 4;
const ROWS: u32 = 5;

/// Single, composite and self-referencing keys, with nulls, and triggers that delete.
fn random_schema(rng: &mut Rng, database: Database) -> String {
    const TAGS: [&str; 5] = ["'1.1'", "'1.10'", "'it''s'", "'a\\\tb\nc;'", "'é'"];
    let mut script = String::new();
    for table in 0..TABLES {
        let (single, composite) = (rng.usize(..=table), rng.usize(..=table));
        let mut keys = vec![format!("FOREIGN KEY (up) REFERENCES t{single} ON DELETE CASCADE")];
        keys.extend(rng.bool().then(|| {
            format!("FOREIGN KEY (kin_tag, kin) REFERENCES t{composite} (tag, id) ON DELETE CASCADE")
        }));
        let columns =
            "id INTEGER PRIMARY KEY, tag TEXT, up INTEGER, kin INTEGER, kin_tag TEXT, UNIQUE (tag, id)";
        script += &format!("CREATE TABLE t{table} ({columns}, {});\n", keys.join(", "));
        let row = |id: u32| {
            let (up, kin) = (rng.u32(..ROWS), rng.u32(..ROWS));
            let mut or_null = |value: String| if rng.u32(..3) == 0 { "NULL".into() } else { value };
            let references = [up.to_string(), kin.to_string(), TAGS[kin as usize].into()].map(&mut or_null);
            format!("({id}, {}, {})", TAGS[id as usize], references.join(", "))
        };
        script +=
            &format!("INSERT INTO t{table} VALUES {};\n", (0..ROWS).map(row).collect::<Vec<_>>().join(", "));
    }
    // The subquery reads a table that loses no rows, so the order of firing cannot matter.
    script +=
        "CREATE TABLE fixed (a INTEGER, b INTEGER); INSERT INTO fixed VALUES (0, 1), (1, 3), (3, NULL);\n";
    let conditions = [
        "id = OLD.up",
        "up = OLD.id AND (kin IS NULL OR kin > 2)",
        "NOT (up <> OLD.kin OR id BETWEEN 1 AND 2)",
        "id IN (OLD.up, OLD.kin) AND kin_tag NOT IN ('1.1', 'é')",
        "id IN (SELECT b FROM fixed WHERE a = OLD.id)",
        "EXISTS (SELECT 1 FROM fixed f JOIN fixed g ON f.b = g.a WHERE g.b = id AND f.a <= OLD.up)",
    ];
    for trigger in 0..rng.u32(..3) {
        let delete =
            format!("DELETE FROM t{} WHERE {};", rng.usize(..TABLES), rng.choice(conditions).unwrap());
        let when = if rng.bool() { "WHEN (OLD.id <> 2)" } else { "" };
        let head =
            format!("CREATE TRIGGER g{trigger} AFTER DELETE ON t{} FOR EACH ROW {when}", rng.usize(..TABLES));
        script += &match database {
            Database::Sqlite => format!("{head} BEGIN {delete} END;\n"),
            _ => format!(
                "CREATE FUNCTION f{trigger}() RETURNS trigger AS $$ BEGIN {delete} RETURN OLD; END $$ LANGUAGE plpgsql;
                 {head} EXECUTE FUNCTION f{trigger}();\n"
            ),
        };
    }
    script
}

fn agrees(database: Database, schemas: u64) {
    let mut peer = Peer::start(database);
    let enforce = if database == Database::Sqlite {
        "PRAGMA foreign_keys = ON; PRAGMA recursive_triggers = ON;"
    } else {
        ""
    };
    let mut cascaded = 0;
    for seed in 0..schemas {
        let rng = &mut Rng::with_seed(seed);
        let script = random_schema(rng, database);
        let dump = peer.ask(&[&script], &[], true).dump.unwrap();
        for source in [&script, &dump] {
            let text =
                import(&[Source::new("schema.sql", source.as_bytes())], &Settings::default()).unwrap().text;
            let (name, index) = (format!("t{}", rng.usize(..2)), rng.usize(..ROWS as usize));
            let imported = parse(&text);
            let start = delete_row(&imported, Row { table: imported.table_index(&name).unwrap(), index });
            let document = parse(&(text + &start));
            let rows = repair(&document, Semantics::End);
            peer.assert_leaves(
                &[&script, enforce, &format!("DELETE FROM {name} WHERE id = {index};")],
                &document,
                &rows,
            );
            cascaded += u64::from(rows.len() > 2);
        }
    }
    assert!(cascaded > schemas / 2);
}

#[test]
fn sqlite_cascades_alike() {
    agrees(Database::Sqlite, 200);
}

#[test]
fn postgresql_cascades_alike() {
    agrees(Database::PostgreSql, 20);
}
