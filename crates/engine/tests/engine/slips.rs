//! What someone who knows only SQL types, and what they are told.

use deltarules_engine::{Document, Row, Semantics};

use crate::analyse;
use crate::diagnostics::{diagnostics, render_after};

const TABLES: &str = "table users(id, name, email). table posts(id, user_id).
    users(1, 'alice', 'a@x.org'). users(2, 'bob', 'b@x.org'). users(3, 'carol', 'b@x.org'). posts(10, 1). posts(11, 2).\n";

const SLIPS: &str = r#"Δusers(i, alice, e) :- users(i, alice, e).
    deny users(i, n, e), users(j, m, e).
    Δusers(1, n, e) :- users(1, n, e). Δposts(p, u) :- posts(p, u), Δusers(i, _, _).
    Δusers(i, 'alice', e) :- users(i, n, e).
    Δusers(i, n, e) :- users(i, n, e), name = 'alice'.
    Δusers(i, _, _) :- users(i, _, _), name = 'alice'.
    Δusers(id: i) :- users(id: i), email = 'a@x.org'.
    Δposts(p, u) :- posts(p, u), users(u, n, e), id = 10.
    Δusers(i, n, e) :- users(i, n, e), n = alice.
    Δusers(i, n, e) :- users(i, n, e), "name" = 'alice'.
    Δusers(i, n, e) :- users(i, n, e), e != NULL.
    DELETE FROM users WHERE id = 1;
    delete from users where name = 'a;b'
    CREATE TABLE tags (id INT PRIMARY KEY, name TEXT);
    INSERT INTO users VALUES (4, 'dan', NULL);
    SELECT * FROM users;
    UPDATE users SET name = 'al' WHERE id = 1;
    DROP TABLE posts;
    Δposts(p, u) :- posts(p, u), posts.user_id = 1.
    Δposts(p, u) :- posts(p, u), Δusers(i, n, e), posts.user_id = users.id.
    Δusers(i, n, e) :- users(i, n, e) WHERE i = 1.
    Δusers(i, n, e) WHERE i = 1.
    Δusers(i, n, e) :- users(i, n, e), i > 1 AND n = 'bob'.
    Δusers(i, n, e) :- users(i, n, e), i = 1 OR i = 2.
    Δusers(i, n, e) :- users(i, n, e), (i = 1 OR i = 2).
    Δusers(i, n, e) :- users(i, n, e), i + 1 > 3.
    Δusers(i, n, e) :- users(i, n, e), i-1 > 3.
    Δusers(i, n, e) :- users(i, n, e), i % 2 = 0.
    Δusers(i, n, e) :- users(i, n, e), n || e = 'x'.
    Δusers(i > 1, n, e) :- users(i, n, e).
    deny users(id = 1).
    Δusers(i, n, e) :- users(i, n, e), i IN (1, 2).
    Δusers(i, n, e) :- users(i, n, e), i NOT IN (1, 2).
    Δusers(i, n, e) :- users(i, n, e), n LIKE 'a%'.
    Δusers(i, n, e) :- users(i, n, e), i BETWEEN 1 AND 2.
    Δusers(i, n, e) :- users(i, n, e), 1 < i < 3.
    Δusers(i, n, e) :- users(i, n, e), EXISTS (SELECT 1 FROM posts).
    Δusers(i, n, e) :- users(i, n, e), NOT EXISTS posts(_, i).
    Δusers(i, n, e) :- users(i, n, e), NOT i = 1.
    Δusers(i, n, e) :- users(i, n, e), lower(n) = 'alice'.
    Δusers(i, n, e) :- users(i, n, e), e < now().
    Δusers(i, n, e) :- users(i, n, e), count(*) > 1.
    Δusers(i, n, e) :- users(i, n, e), e < DATE '2024-01-31'.
    Δusers(i, n, e) :- users(i, n, e), i::text = '1'.
    Δusers(i, n, e) :- users(i, n, e), i = ?.
    Δusers(i, n, e) :- users(i, n, e), n IS TRUE.
    Δusers(i, n, e) :- users(i, n, e), e ISNULL.
    Δposts(p, u) :- posts(p, u) JOIN users(u, n, e).
    Δusers(i, n, e) :- users(i, n, e) ORDER BY i LIMIT 1.
    Δusers(i, n, e) :- users(i, n, e) AS u.
    Δusers(*) :- users(*).
    Δusers :- users, id = 1.
    deny users WHERE id = 1.
    DELETE users(1, n, e) :- users(1, n, e).
    Δusers(i, n, e), i = 1.
    Δusers(i, n, e) :- users(i, n, e); i = 1.
    table tags(id int, name text).
    table tags(id primary key).
    users(4, 'dan', null), (5, 'eve', null).
    /* old */ Δusers(1, n, e) :- users(1, n, e).
    Δusers(i, n, e) :- users(i, n, e), [name] = 'alice'."#;

#[test]
fn each_slip_gets_its_cause_and_the_way_to_write_it() {
    assert!(SLIPS.lines().count() >= 40);
    for line in SLIPS.lines() {
        for fault in diagnostics(&format!("{TABLES}{line}")) {
            assert!(!fault.message.starts_with("expected") && fault.help.is_some(), "{line}\n{fault:?}");
        }
    }
    insta::assert_snapshot!(render_after(TABLES, SLIPS));
}

#[test]
fn sql_of_many_lines_is_one_fault_and_the_rules_around_it_are_read() {
    let sql = "-- tags\nCREATE TABLE tags (\n  id INT, -- it's a key\n  name TEXT\n);\nINSERT INTO tags VALUES (1, 'a;\nb');\n\
               DELETE FROM tags\nWHERE id = 1";
    let text = format!("{TABLES}deny users(id: 1)\n{sql}\ndeny userz(id: 2).");
    let found: Vec<_> =
        diagnostics(&text).into_iter().map(|it| (&text[it.span.range()], it.is_convertible)).collect();
    assert_eq!(found, [(sql, true), ("userz", false)]);
}

#[test]
fn words_of_sql_remain_names() {
    let text = "table\ndelete from 'f'.";
    assert!(diagnostics(text).iter().all(|fault| fault.message.contains("has not been opened")));
    let text = "table Order(\n  select as text,\n  create ignoring case).\nOrder(1, 2)\nwhere: Order(3, 4)\nOrder(5, 6)\n\
                deny\n  select is not null, Order(select, drop), drop = drop.Order(7, 8)";
    assert_eq!(analyse(text).repair(Semantics::End).unwrap().rows.len(), 4);
}

fn deleted(text: &str) -> Vec<Row> {
    analyse(text).repair(Semantics::End).unwrap().rows
}

/// Every head against every body atom. What the two ask together is the most that the fixed rule may delete.
#[test]
fn no_fix_widens_a_rule() {
    const ROWS: &str = "T(1, 1). T(1, 'al'). T(2, 1). T('al', 2). T(2, 2). U(1).\n";
    let terms = ["x", "y", "_", "1", "'al'", "al"];
    let atoms: Vec<_> = terms.iter().flat_map(|left| terms.map(|right| [*left, right])).collect();
    let mut fixed_rules = 0;
    for (head, body) in atoms.iter().flat_map(|head| atoms.iter().map(move |body| (head, body))) {
        for rest in ["", ", U(x)", ", y != 1", ", T(y, z)"] {
            let [head, body] = [head, body].map(|terms| format!("T({})", terms.join(", ")));
            let text = format!("{ROWS}Δ{head} :- {body}{rest}.");
            let both = format!("{ROWS}Δ{head} :- {head}, {body}{rest}.");
            for fix in diagnostics(&text).into_iter().filter_map(|fault| fault.fix) {
                let mut fixed = text.clone();
                fixed.replace_range(fix.span.range(), &fix.replacement);
                if Document::parse(&fixed).is_ok() && Document::parse(&both).is_ok() {
                    let most = deleted(&both);
                    assert!(deleted(&fixed).iter().all(|row| most.contains(row)), "{text}\n{fixed}");
                    fixed_rules += 1;
                }
            }
        }
    }
    assert!(fixed_rules > 3_000, "{fixed_rules}");
}

/// The samples' tests do the same for every example, and the classroom's for the course.
#[test]
fn no_case_is_warned_of_sweeping_a_table() {
    let is_sweep = |text: &str| {
        let words = ["is a variable", "matches itself", "shares no variable"];
        diagnostics(text).iter().any(|fault| words.iter().any(|words| fault.message.contains(words)))
    };
    assert!(SLIPS.lines().take(3).all(|line| is_sweep(&format!("{TABLES}{line}"))));
    for group in ["paper", "edge", "guards"] {
        for path in
            std::fs::read_dir(crate::cases_folder().join(group)).unwrap().map(|file| file.unwrap().path())
        {
            assert!(
                path.extension().unwrap() != "dl" || !is_sweep(&std::fs::read_to_string(&path).unwrap()),
                "{path:?}"
            );
        }
    }
}

#[test]
fn variables_that_differ_in_case_are_no_slip_once_they_are_compared() {
    let faults =
        |rest: &str| diagnostics(&format!("{TABLES}deny posts(_, u), users(U, 'bob', _){rest}.")).len();
    assert!(faults("") > 0);
    assert_eq!(faults(", u = U"), 0);
}

#[test]
fn an_overlap_that_does_not_keep_its_rows_apart_is_a_slip() {
    let rows = "B(1, '30/01/2024', '13/02/2024'). B(2, '27/02/2024', '14/03/2024').";
    for (comparisons, is_slip) in [
        ("s < f, t < e", true),
        ("s <= t, t < e", true),
        ("s < f, t < e, i != j", false),
        ("s < t, t < e", false),
        ("e < t, s < f", false),
    ] {
        let faults = diagnostics(&format!("{rows} deny B(i, s, e), B(j, t, f), {comparisons}."));
        let slip = faults.iter().find(|fault| fault.message.contains("matches itself"));
        assert_eq!(slip.is_some(), is_slip, "{comparisons}");
        assert!(slip.is_none_or(|slip| slip.fix.is_none()), "two periods with one start overlap too");
    }
}
