//! Exported scripts delete in each database what the engine deletes.

use deltarules_engine::Semantics;
use deltarules_formats::export::{Database, delete_statements, program_sql, tables_sql, undo_statements};

use crate::documents::{UNSORTED_VALUES, cases, guarded_document, random_document, random_document_of};
use crate::peer::{Peer, parse, repair, result};

/// Names and text that break out of careless quoting, or collide with the script's own.
const HOSTILE: &str = "
table `a\"b'; DROP TABLE deltarules_0; --`(`select`, `x\ny`). table deltarules_0(id, round). table Order(`$rounds$`).
`a\"b'; DROP TABLE deltarules_0; --`('it''s', 'c:\\'). `a\"b'; DROP TABLE deltarules_0; --`('$rounds$', '~\r\n.quit\n\\q~^13;').
deltarules_0('it''s', 1). deltarules_0('$rounds$', 2). deltarules_0(':x', 3). Order('c:\\'). Order('é'). Order(null).
(`1\nDROP`) ΔOrder(x) :- Order(x), x = 'c:\\'.
deny `a\"b'; DROP TABLE deltarules_0; --`(_, y), ΔOrder(x), y != '$rounds$', x != '\\''; --'.
(`$rounds_$`) Δdeltarules_0(x, _) :- deltarules_0(x, _), Δ`a\"b'; DROP TABLE deltarules_0; --`(x, _).
ΔOrder(x) :- Order(x), x is null.";

/// Every pair of these numbers and near-numbers is ordered as the engine orders it.
fn ordering() -> String {
    let values = "-18446744073709551617 -18446744073709551616 -10 -9.5 -9.05 -9 -0.01 -0.0 0 0.001 0.1 1 1.50 9 10 100.0 \
                  18446744073709551616 18446744073709551617 '01' '-01' '1.' '.5' '-' '1.2.3' '1e3' '1-1' '--1' 'Z' 'a' 'é' '😀' '￥'";
    let pairs = values.split(' ').flat_map(|left| values.split(' ').map(move |right| (left, right)));
    let rows: String =
        pairs.map(|(left, right)| format!("L({left}, {right}). E({left}, {right}).\n")).collect();
    rows + "deny L(x, y), x < y. deny E(x, x). deny L(x, 'a'), x <= -9.05."
}

/// The same for exponents and dates, and for what only resembles them.
fn ordering_of_spellings() -> String {
    let values = "-1e9999|-2.5E+02|-250|-1e-05|0|-0.0e5|1e-9999|1e-05|0.00001|0.01|2.50E+00|2.5|1e12345|1e|e5|1e+|1e+-1|01e1|1e1.0|\
                  2021-06|2021-06-01|2021-06-01T00:00|2021-06-01 00:00:00.000+00:00|2021-06-01 00:00:10|2021-06-01t01:00z|\
                  2021-06-01 10:00+00|2021-06-01T10:00:00.5|2021-06-02|0000-00-00|0000-00-00 00:00:00|n/a";
    let pairs = values.split('|').flat_map(|left| values.split('|').map(move |right| (left, right)));
    let rows: String =
        pairs.map(|(left, right)| format!("L('{left}', '{right}'). T('{left}', '{right}').\n")).collect();
    rows + "table T(x, y as text). deny L(x, y), x < y. deny T(x, y), x < y. deny L(x, 'n/a'), x >= '1 Jun 2021 10:00 AM'.
            deny L(x, 0), x <= '1e-5'."
}

/// Every letter with a lower case equals it, and no other. Rows that differ only in case are two rows.
fn letters() -> String {
    let capitals: Vec<char> =
        ('A'..=char::MAX).filter(|&letter| !letter.to_lowercase().eq([letter])).collect();
    let mut text = "table L(x ignoring case, y ignoring case). table K(x ignoring case).
        K('Éa'). K('éA'). K('b'). K('b'). K(1). K(1.0). L('ß', 'SS'). L('É', 'e'). L('ΟΣ', 'ος').
        deny L(x, x). deny r: K(x), s: K(x), r != s."
        .to_owned();
    for word in capitals.chunks(20) {
        let lower: String = word.iter().flat_map(|letter| letter.to_lowercase()).collect();
        text += &format!("L('{}', '{lower}').", String::from_iter(word));
    }
    text
}

/// More rounds than SQLite lets triggers nest.
fn chain() -> String {
    (0..1100).map(|row| format!("C({}, {row}).", row + 1)).collect::<String>()
        + "deny C(_, 0). deny C(_, x), ΔC(x, _)."
}

fn agrees(database: Database) {
    let mut peer = Peer::start(database);
    let count = std::env::var("RANDOM_DOCUMENTS").map_or(60, |count| count.parse().unwrap());
    let texts = cases()
        .into_iter()
        .chain([HOSTILE.into(), ordering(), ordering_of_spellings(), chain(), letters()])
        .chain((0..count).map(random_document))
        .chain((0..count / 2).map(guarded_document))
        .chain((0..count / 3).map(|seed| random_document_of(UNSORTED_VALUES, seed)));
    let (mut deleting, mut differing, mut guarded) = (0, 0, [0, 0]);
    for (text, chosen) in texts.zip(Semantics::MAIN.into_iter().cycle()) {
        let document = parse(&text);
        let tables = tables_sql(&document, database);
        let [end, stage] = [Semantics::End, Semantics::Stage].map(|semantics| {
            let result = result(&document, semantics);
            let script = match database {
                Database::MySql => delete_statements(&document, &result.rows, database),
                _ => program_sql(&document, semantics, database).unwrap(),
            };
            match result.breaches.first() {
                // There, a guard that orders is held only against new rows.
                Some(_) if database == Database::MySql && script.contains("has new rows") => {}
                Some(_) if database == Database::MySql && result.rows.is_empty() => {}
                Some(breach) => {
                    peer.assert_refuses(&[&tables, &script], &document, &document.rules()[breach.guard])
                }
                None => peer.assert_leaves(&[&tables, &script], &document, &result.rows),
            }
            guarded[usize::from(result.allowed)] += usize::from(text.contains("never "));
            result.rows.len()
        });
        let repair = result(&document, chosen);
        if repair.allowed {
            let deletes = delete_statements(&document, &repair.rows, database);
            peer.assert_leaves(&[&tables, &deletes], &document, &repair.rows);
            let undo = undo_statements(&document, &repair.rows, database, false).unwrap();
            peer.assert_leaves(&[&tables, &deletes, &undo], &document, &[]);
        }
        deleting += usize::from(stage > 0);
        differing += usize::from(stage < end);
    }
    assert!(deleting >= 45 && differing >= 4, "{deleting} {differing}");
    assert!(guarded.iter().all(|&count| count >= 10), "refused and allowed: {guarded:?}");
    works_on_typed_tables_with_keys(&mut peer, database);
    undoes_deletes_that_miss(&mut peer, database);
    if database != Database::MySql {
        refuses_dates_that_it_cannot_order(&mut peer, database);
    }
}

fn refuses_dates_that_it_cannot_order(peer: &mut Peer, database: Database) {
    let program = |text: &str| {
        let text = format!("{text} deny t(d), d < '2021-06-01'.");
        program_sql(&parse(&text), Semantics::End, database)
    };
    let without_rows = program("table t(d).").unwrap();
    for date in [
        "23.11.2021",
        "4. 3. 2021",
        "Tue 3/4/2021 9:30 PM",
        "2021/3/4",
        "4-Mar-2021",
        "2021-06-01 01:00+02",
        "2021. 03. 04.",
        "Sept 4th, 2021",
        "Thu, 4 May 2021 09:30:00.123456",
        "04MAR2021",
        "14.1.1000",
    ] {
        let rows = format!("table t(d). t('2020-01-01'). t('{date}').");
        assert!(program(&rows).unwrap_err().message.contains(date));
        let answer = peer.ask(&[&tables_sql(&parse(&rows), database), &without_rows], &["t"]);
        let error = answer.error.unwrap();
        assert!(error.contains("not year-month-day"), "{error}");
        assert_eq!(answer.tables[0].len(), 2);
    }
    for code in
        ["2021-10-0001", "2021-01-15-003", "Mar 2021", "DEC-00123", "MARKET-2021-01", "10-20-30", "1.2.10"]
    {
        let rows = format!("table t(d). t('2020-01-01'). t('{code}').");
        let document = parse(&format!("{rows} deny t(d), d < '2021-06-01'."));
        let scripts = [tables_sql(&document, database), program(&rows).unwrap()];
        peer.assert_leaves(&[&scripts[0], &scripts[1]], &document, &repair(&document, Semantics::End));
    }
    assert!(program("table t(d day first).").unwrap_err().message.contains("written day first"));
}

fn works_on_typed_tables_with_keys(peer: &mut Peer, database: Database) {
    // DuckDB cannot delete a row and one that refers to it in the same transaction.
    let key = if database == Database::DuckDb { "" } else { "REFERENCES shop (id)" };
    let setup = format!(
        "CREATE TABLE shop (id INTEGER PRIMARY KEY, name VARCHAR(9), opened DATE);
         CREATE TABLE sale (shop INTEGER {key}, price NUMERIC(5, 2), note TEXT);
         INSERT INTO shop VALUES (1, 'Old ', '1999-12-31'), (2, 'New', '2020-01-02');
         INSERT INTO sale VALUES (1, 9.25, ''), (1, 10, NULL), (2, 100, '7'), (2, 9.75, 'x');"
    );
    let document = parse(
        "table shop(id, name, opened). shop(1, 'Old', '1999-12-31'). shop(2, 'New', '2020-01-02').
         table sale(shop, price, note). sale(1, 9.25, null). sale(1, 10, null). sale(2, 100, 7). sale(2, 9.75, 'x').
         deny shop(_, 'Old', day), day < '2000-01-01'. deny sale(s, _, _), Δshop(s, _, _). deny sale(_, p, 7), p > 20.",
    );
    let rows = repair(&document, Semantics::End);
    assert_eq!(rows.len(), 4);
    if database != Database::MySql {
        let program = program_sql(&document, Semantics::End, database).unwrap();
        peer.assert_leaves(&[&setup, &program, &program], &document, &rows);
    }
    peer.assert_leaves(&[&setup, &delete_statements(&document, &rows, database)], &document, &rows);
}

fn undoes_deletes_that_miss(peer: &mut Peer, database: Database) {
    let document = parse("table t(id, x). t(1, 'a'). t(2, 'b'). t(3, 'c'). deny t(i, _), i < 3.");
    let deletes = delete_statements(&document, &repair(&document, Semantics::End), database);
    for (change, rows) in [("INSERT INTO t VALUES (1, 'new');", 4), ("DELETE FROM t WHERE id = 1;", 2)] {
        let answer = peer.ask(&[&tables_sql(&document, database), change, &deletes], &["t"]);
        assert!(answer.error.unwrap().contains("the rows of t are not as in the document"));
        assert_eq!(answer.tables[0].len(), rows);
    }
}

#[test]
fn postgresql_agrees() {
    agrees(Database::PostgreSql);
}

#[test]
fn sqlite_agrees() {
    agrees(Database::Sqlite);
}

#[test]
fn duckdb_agrees() {
    agrees(Database::DuckDb);
}

#[test]
fn mariadb_agrees() {
    agrees(Database::MySql);
}
