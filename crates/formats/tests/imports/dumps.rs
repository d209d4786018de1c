//! The habits of well-known sample databases, in small scripts of our own.

use deltarules_formats::import::Settings;

use crate::{assert_has, attempt, deleted, imported};

const SCHEMA: &str = "CREATE TABLE bird (id INT PRIMARY KEY, name TEXT);
    CREATE TABLE ring (bird INT REFERENCES bird ON DELETE CASCADE, code TEXT);
    INSERT INTO ring VALUES (1, 'a'), (2, 'b');\n";

fn script(text: &str) -> String {
    imported(&[("s.sql", text)]).unwrap()
}

/// Like dvdrental's `restore.sql`, and the loaders of classicmodels.
#[test]
fn rows_come_from_the_files_that_a_script_names() {
    for (statement, rows) in [
        (
            "COPY bird (id, name) FROM stdin;\n\\.\nCOPY bird (id, name) FROM '$$PATH$$/12.dat';",
            "1\tTit, blue\n2\t\\N\n\\.\n\n\n",
        ),
        ("COPY bird FROM '/my data/12.dat' WITH (FORMAT csv, HEADER true);", "a,b\n1,\"Tit, blue\"\n2,\n"),
        ("COPY bird FROM '12.dat' USING DELIMITERS ',';", "1,Tit\\, blue\n2,\\N\n"),
        ("\\copy bird(name, id) from ./data/12.dat delimiter '|' csv;", "Tit, blue|1\r\n|2\r\n"),
        ("USE z; LOAD DATA LOCAL INFILE 'C:\\\\z\\\\12.dat' INTO TABLE bird;", "1\tTit, blue\n2\t\\N\n"),
        (
            "USE z; LOAD DATA INFILE '12.dat' INTO TABLE bird CHARACTER SET utf8 FIELDS TERMINATED BY ',' \
             OPTIONALLY ENCLOSED BY '\"' LINES TERMINATED BY '\\r\\n' IGNORE 1 LINES (name, id);",
            "a,b\r\n\"Tit, blue\",1\r\nNULL,2\r\n",
        ),
        (".import --csv --skip 1 data/12.dat bird", "a,b\n1,\"Tit, blue\"\n2,\n"),
        (".import 12.dat bird", "1|Tit, blue\n2|\n"),
        ("source data/12.dat ;", "INSERT INTO `bird` VALUES (1, 'Tit, blue'), (2, NULL);"),
    ] {
        let script = format!("{SCHEMA}{statement}\n");
        let text = imported(&[("12.dat", rows), ("2.dat", "x\n"), ("s.sql", &script)]).unwrap();
        assert_has(&text, "\n\nbird(1, 'Tit, blue').\nbird(2, null).\n\n");
        assert!(!text.contains("skipped") && !text.contains("`12`"), "{text}");
        assert_eq!(deleted(&(text + "deny bird(id: 2).")), "bird:2 ring:2");
        assert_has(&imported(&[("s.sql", &script)]).unwrap(), "import that one along with this");
    }
    let computed =
        format!("{SCHEMA}USE z; LOAD DATA INFILE '12.dat' INTO TABLE bird (id) SET name = upper(id);");
    assert_has(&imported(&[("12.dat", "1\n"), ("s.sql", &computed)]).unwrap(), "work out what it sets");
}

#[test]
fn a_file_fills_the_empty_table_of_its_name() {
    let with = |name, rows| imported(&[("s.sql", SCHEMA), (name, rows)]).unwrap();
    for rows in ["Name;ID\nTit;1\nJay;2\n", "id\n1\n2\n", "1,Tit\n2,Jay\n"] {
        assert_eq!(deleted(&(with("Bird.csv", rows) + "deny bird(id: 2).")), "bird:2 ring:2");
    }
    assert_has(&with("bird.csv", "a,b,c\n1,2,3\n"), "it does not fit `bird`");
    assert_has(&with("ring.csv", "bird,code\n3,c\n"), "ring_2(3, 'c').");
}

#[test]
fn psql_copies_rows_that_follow_its_command() {
    assert_has(&script(&format!("{SCHEMA}\\copy bird from stdin\n1\tit's\n\\.\n")), "bird(1, 'it''s').");
}

/// `mysqldump --databases` and older `pg_dump`s name a schema once, and not with each table.
#[test]
fn tables_of_one_name_in_two_databases_stay_apart() {
    for switch in ["USE NAME;", "SET search_path = NAME, pg_catalog;", "SET search_path TO 'NAME';"] {
        let part = |name| {
            let rows = "INSERT INTO bird VALUES (1, 'Tit'); ALTER TABLE bird RENAME TO tit;";
            format!("{} DROP TABLE IF EXISTS ring, bird; {SCHEMA} {rows}\n", switch.replace("NAME", name))
        };
        let text = script(&(part("north") + &part("south")));
        assert_eq!(deleted(&format!("{text} deny north_tit(id: 1).")), "north_tit:1 north_ring:1");
        assert_eq!(deleted(&format!("{text} deny south_tit(id: 1).")), "south_tit:1 south_ring:1");
    }
}

/// Like Sakila for MySQL, and what MySQL Workbench writes for Northwind.
#[test]
fn mysql_options_and_conditional_columns_are_followed() {
    let text = script(
        "USE z; CREATE TABLE IF NOT EXISTS `z`.`nest` (
           id INT UNSIGNED NOT NULL AUTO_INCREMENT, flags BIT(3), sides SET('a,b','c') DEFAULT NULL,
           /*!50705 place GEOMETRY */ /*!80003 SRID 0 */ /*!50705 NOT NULL,*/
           # FOREIGN KEY (id) REFERENCES other (id),
           /*!50705 SPATIAL KEY `by_place` (place),*/ FULLTEXT KEY words (sides), INDEX `f` (`flags` ASC) VISIBLE,
           KEY doubled ((flags * 2)), PRIMARY KEY  (id))ENGINE=InnoDB AUTO_INCREMENT=40 DEFAULT CHARSET=utf8;
         CREATE TABLE nest_text (id INT);
         DELIMITER ;;
         CREATE TRIGGER a AFTER INSERT ON nest FOR EACH ROW BEGIN INSERT INTO nest_text VALUES (new.id); END;;
         CREATE TRIGGER b AFTER DELETE ON nest FOR EACH ROW BEGIN DELETE FROM nest_text WHERE id = old.id; END;;
         DELIMITER ;
         insert  into `nest`(`id`,flags,sides,place) values (NULL,b'101',_utf8'c',/*!50705 0x01AF*/);",
    );
    assert_has(&text, "place as text 'geometry unknown')");
    assert_has(&text, r"nest(40, 5, 'c', '\x01af').");
    assert_has(&text, "the trigger `a` fired, and what it wrote is missing.'\n  on nest_text().");
    assert_has(&text, "Δnest_text(id: id) :- nest_text(id: id), Δnest(id: id).");
}

/// Like Northwind for SQLite.
#[test]
fn names_in_brackets_need_no_space_after_them() {
    let text = script(
        "PRAGMA foreign_keys=off; CREATE TABLE [Hides]([Id]INTEGER PRIMARY KEY AUTOINCREMENT, [Photo]BLOB SUB_TYPE TEXT);
         CREATE TABLE [Hide Visits]([Hide]INTEGER NOT NULL, [Fee]NUMERIC DEFAULT 0, CHECK ([Fee]>=(0)),
           FOREIGN KEY ([Hide]) REFERENCES [Hides] ([Id])
             ON DELETE CASCADE ON UPDATE NO ACTION)
         ;
         INSERT INTO Hides VALUES(null,X'FFD8'); INSERT INTO \"Hide Visits\" (Hide) VALUES(1);",
    );
    assert_eq!(deleted(&(text + r"deny Hides(photo: '\xffd8').")), "Hides:1 Hide Visits:1");
}

/// Like Pagila before partitions, and world for PostgreSQL.
#[test]
fn inherited_tables_keep_their_own_rows_and_keys() {
    let text = b"SET client_encoding = 'LATIN1'; ALTER TABLE ONLY public.fee DROP CONSTRAINT fee_pkey;
        CREATE DOMAIN public.year AS integer CONSTRAINT sane CHECK (VALUE > 1900);
        CREATE TABLE public.town (name character(9) PRIMARY KEY); CREATE TABLE public.fee (town text, due public.year);
        CREATE TABLE public.fee_old (CONSTRAINT old CHECK ((due < 2000))) INHERITS (public.fee);
        COPY town FROM stdin;\nN\xeemes    \n\\.\nINSERT INTO fee_old VALUES ('N\xeemes', 1999);
        ALTER TABLE ONLY fee_old ADD CONSTRAINT k FOREIGN KEY (town) REFERENCES town(name) ON UPDATE CASCADE ON DELETE CASCADE;";
    let text = attempt(&[("s.sql", text)], &Settings::default()).unwrap().text;
    assert!(!text.contains("there is no table") && !text.contains("was read as"), "{text}");
    assert_eq!(deleted(&(text + "deny town('Nîmes').")), "town:1 fee_old:1");
    assert_has(&script("SET NAMES latin1; INSERT INTO t VALUES ('Nîmes');"), "t('Nîmes').");
}

/// Like the original Northwind, which is for SQL Server.
#[test]
fn a_statement_without_its_semicolon_is_not_lost_in_silence() {
    for first in [
        "CREATE TABLE a (x INT)",
        "DROP TABLE a",
        "CREATE INDEX i ON bird (id)",
        "SET NOCOUNT ON",
        "USE z",
        "TRUNCATE bird",
    ] {
        let text = script(&format!("{SCHEMA}{first}\nCREATE TABLE b (x INT);"));
        assert_has(&text, "a statement follows it without a `;`");
        let batches = imported(&[("s.sql", &format!("{first}\r\nGO\r\nCREATE TABLE b (x INT)"))]);
        assert_has(&batches.unwrap_err(), "it is for SQL Server");
    }
}

#[test]
fn any_kind_of_space_parts_words_but_stays_in_a_text() {
    let plain = script(&format!("{SCHEMA}INSERT INTO bird VALUES (1, 'a~b');"));
    for space in ["\u{a0}", "\u{2003}", "\u{3000}"] {
        let spaced = format!("{SCHEMA}INSERT INTO bird VALUES (1, 'a b');").replace(' ', space);
        assert_eq!(script(&spaced), plain.replace('~', space));
    }
}
