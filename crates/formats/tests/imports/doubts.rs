//! Verdicts that need no database to check: on files, on several databases, and on what is skipped.

use std::io::Write;

use deltarules_engine::{Analysis, Document, Semantics, Unlimited};
use deltarules_formats::import::{Settings, statement_for};

use crate::{assert_has, attempt, imported};

const KEYS: &str = "CREATE TABLE p (id serial PRIMARY KEY); INSERT INTO p VALUES (1), (2);
    CREATE TABLE c (p_id int REFERENCES p ON DELETE CASCADE); INSERT INTO c VALUES (1);
    CREATE TABLE other (n int); INSERT INTO other VALUES (1);\n";

/// Such as `1 p, 2 c`, followed by any doubts.
fn preview(files: &[(&str, &[u8])], delete: &str) -> Result<String, String> {
    let mut settings = Settings::default();
    settings.delete = Some(delete.into());
    let document = Document::parse(&attempt(files, &settings)?.text).unwrap();
    let analysis = Analysis::new(document, &mut Unlimited).unwrap();
    let verdict = analysis.repair(Semantics::End).unwrap().verdict(analysis.document());
    let counts = verdict.deleted.iter().map(|(table, rows)| format!("{rows} {table}"));
    Ok(counts.chain(verdict.doubts.iter().cloned()).collect::<Vec<_>>().join(", "))
}

fn of_script(script: &str, delete: &str) -> String {
    preview(&[("s.sql", script.as_bytes())], delete).unwrap_or_else(|error| error)
}

#[test]
fn a_skipped_statement_is_a_doubt_where_the_deletion_looks() {
    for (statement, is_doubt) in [
        ("DELETE FROM c WHERE random() < 0.5;", true),
        ("DELETE FROM other WHERE random() < 0.5;", false),
        ("MERGE INTO p USING x ON true WHEN MATCHED THEN DELETE;", true),
        ("DO $$ BEGIN PERFORM 1 FROM other; END $$;", false),
        ("DO $$ BEGIN EXECUTE 'anything'; END $$;", true),
        ("CREATE FUNCTION f() RETURNS void AS 'DELETE FROM c' LANGUAGE sql; SELECT f();", true),
        ("CREATE FUNCTION f() RETURNS void AS 'DELETE FROM c' LANGUAGE sql;", false),
        ("SELECT create_hypertable('p', 'id');", true),
        ("ALTER TABLE p FORCE ROW LEVEL SECURITY;", true),
        ("ALTER TABLE c DROP CONSTRAINT some_other_name;", true),
        ("\\i more.sql", true),
        ("CREATE TABLE app.p (id int); ALTER DATABASE d SET search_path = app, public;", true),
        ("CREATE TABLE app.other (id int); ALTER DATABASE d SET search_path = app, public;", false),
        ("INSERT INTO c VALUES (1, 2);", true),
        ("INSERT INTO c VALUES ((SELECT max(id) FROM p));", true),
        ("CREATE INDEX ON c (p_id); GRANT ALL ON p TO x; COMMENT ON TABLE p IS 'p';", false),
    ] {
        let verdict = of_script(&format!("{KEYS}{statement}"), "DELETE FROM p WHERE id = 1");
        assert_eq!(verdict != "1 p, 1 c", is_doubt, "{statement}: {verdict}");
    }
}

#[test]
fn text_in_a_guessed_encoding_is_in_doubt_where_it_is_compared() {
    let files = [("s.sql", &b"CREATE TABLE p (id int, name text); INSERT INTO p VALUES (1, 'Zo\xeb');"[..])];
    assert_eq!(preview(&files, "DELETE FROM p WHERE id = 1").unwrap(), "1 p");
    assert_has(&preview(&files, "DELETE FROM p WHERE name = 'Zoë'").unwrap(), "some values of `p.name`");
}

#[test]
fn values_that_a_dump_rounds_or_a_session_rereads_are_unknown() {
    for script in [
        "CREATE TABLE t (a float) ENGINE=InnoDB; INSERT INTO t VALUES (51.5074);",
        "CREATE TABLE t (a date, b serial); INSERT INTO t VALUES ('02/03/2024');",
        "SET timezone = 'Asia/Tokyo'; CREATE TABLE t (a timestamptz); INSERT INTO t VALUES ('2024-01-01 05:00');",
    ] {
        assert_has(&imported(&[("s.sql", script)]).unwrap(), " unknown'");
    }
}

#[test]
fn a_key_that_is_not_enforced_is_no_rule() {
    let script = KEYS.replace("CASCADE", "CASCADE NOT ENFORCED");
    assert_eq!(of_script(&script, "DELETE FROM p"), "2 p");
}

#[test]
fn a_statement_is_refused_if_it_is_wrong_and_doubted_if_it_is_not_understood() {
    for (delete, answer) in [
        ("SELECT 1", "expected DELETE"),
        ("DELETE FROM p; DELETE FROM c", "give one DELETE statement"),
        ("DELETE FROM q", "there is no table `q`"),
        ("DELETE FROM p WHERE di = 1", "there is no column `di`"),
        ("DELETE FROM c USING c AS d WHERE p_id = 1", "several tables have a column `p_id`"),
        ("DELETE FROM p RETURNING di", "there is no column `di`"),
        ("DELETE FROM p WHERE id % 2 = 0", "The statement is not understood"),
        ("delete from P as x where x.ID = '2';", "1 p"),
    ] {
        assert_has(&of_script(KEYS, delete), answer);
    }
}

#[test]
fn a_statement_on_a_document_becomes_the_same_rules_as_in_an_import() {
    let folder = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../../tests/cases/sql")).unwrap();
    for file in
        folder.map(|file| file.unwrap().path()).filter(|path| !path.ends_with("delete-from-a-view.sql"))
    {
        let script = std::fs::read_to_string(&file).unwrap();
        let header = |name: &str| script.lines().find_map(|line| line.strip_prefix(name)).unwrap();
        let (files, mut settings) = ([("s.sql", script.as_bytes())], Settings::default());
        settings.dialect = header("-- engine: ").parse().ok();
        let document = Document::parse(&attempt(&files, &settings).unwrap().text).unwrap();
        settings.delete = Some(header("-- delete: ").into());
        let asked = statement_for(&document, header("-- delete: ")).unwrap();
        let text = attempt(&files, &settings).unwrap().text;
        assert!(
            text.contains(&asked)
                && text.matches("(statement)").count() == asked.matches("(statement)").count(),
            "{asked}\n{text}"
        );
    }
}

#[test]
fn migrations_run_in_the_order_given_and_without_their_down_half() {
    let files = [
        ("1.sql", "CREATE TABLE t (a int);\n-- migrate:down\nDROP TABLE t;"),
        ("2.sql", "DROP TABLE t;"),
        ("3.sql", "CREATE TABLE t (b int); INSERT INTO t VALUES (3);\n-- +goose Down\nDROP TABLE t;"),
    ];
    assert_has(&imported(&files).unwrap(), "table t(b 'int')");
}

#[test]
fn the_databases_of_pg_dumpall_stay_apart() {
    let part = |name: &str, rows: &str| {
        format!(
            "\\connect {name}\nCREATE TABLE public.users (id int);\nINSERT INTO public.users VALUES {rows};\n"
        )
    };
    let script = part("shop", "(1)") + &part("blog", "(1), (2)");
    assert_has(&of_script(&script, "DELETE FROM users"), "there are several tables `users`");
    assert_eq!(of_script(&script, "DELETE FROM blog.users"), "2 blog.users");
    assert_eq!(of_script(&script, "DELETE FROM shop.public.users"), "1 shop.users");
}

#[test]
fn a_packed_script_reads_as_the_plain_one() {
    let mut packer = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    packer.write_all(KEYS.as_bytes()).unwrap();
    let packed = packer.finish().unwrap();
    assert_eq!(preview(&[("s.sql.gz", &packed)], "DELETE FROM p").unwrap(), "2 p, 1 c");
    assert_has(&preview(&[("s.sql.gz", &packed[..40])], "DELETE FROM p").unwrap_err(), "cannot be unpacked");
}

#[test]
fn load_data_reads_the_escapes_that_mysql_writes() {
    let script = "USE z; CREATE TABLE t (a text, b text);
        LOAD DATA INFILE 't.txt' INTO TABLE t FIELDS TERMINATED BY ',' ENCLOSED BY '\"';";
    let rows = "\"say \\\"hi\\\", then\",C:\\\\dir\none\\\ntwo,\\N\n\"NULL\",NULL\n";
    let text = imported(&[("s.sql", script), ("t.txt", rows)]).unwrap();
    assert_has(&text, "t('say \"hi\", then', 'C:\\dir').\nt('one\ntwo', null).\nt('NULL', null).\n");
}

#[test]
fn a_unique_column_is_offered_as_a_rule() {
    let text = imported(&[(
        "s.sql",
        "CREATE TABLE u (id int, email TEXT UNIQUE); INSERT INTO u VALUES (1, 'a'), (2, 'a');",
    )])
    .unwrap();
    assert_has(&text, "rows repeat a value of `u(email)`");
    let taken = text.replace("% (u_email_key) deny", "(u_email_key) deny");
    assert_eq!((crate::deleted(&text), crate::deleted(&taken)), (String::new(), "u:1 u:2".into()));
}

#[test]
fn notes_are_grouped_and_counted() {
    let table = |n| {
        format!(
            "CREATE TABLE t{n} (id serial); CREATE INDEX ON t{n} (id);\nINSERT INTO t{n} VALUES (random());\nMERGE INTO t{n};\n"
        )
    };
    let script: String = (0..300).map(table).collect();
    let notes = attempt(&[("s.sql", script.as_bytes())], &Settings::default()).unwrap().notes;
    assert_eq!(notes.len(), 3, "{notes:#?}");
    assert_has(
        &notes[1],
        "lines 3, 6, 9 and 297 others: skipped `MERGE INTO t0`, `MERGE INTO t1`, `MERGE INTO t2` and 297 others",
    );
    assert_has(&notes[2], "300 CREATE INDEX");
}
