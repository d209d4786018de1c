//! HoloClean's constraints condemn the rows that they are meant to.

use deltarules_engine::Document;
use deltarules_formats::import::{Source, constraints_for};

use crate::{assert_has, deleted, imported};

fn with(table: &str, constraints: &str) -> String {
    imported(&[("rules.txt", constraints), ("t.csv", table)]).unwrap()
}

#[test]
fn a_dependency_ignores_missing_values() {
    let text = with(
        "Zip,City\n1,a\n1,b\n1,\n,c\n,d\n",
        "# zip -> city\r\n\r\nt1&t2&EQ(t1.Zip,t2.Zip)&IQ(t1.City,t2.City)\r\n",
    );
    assert_has(&text, "deny t(Zip: zip, City: city), t(Zip: zip, City: city_2), city != city_2.");
    assert_eq!(deleted(&text), "t:1 t:2");
    assert_eq!(deleted(&with("a,b\nx,\ny,1\n", "t1&EQ(t1.b,\"_nan_\")")), "t:1");
}

#[test]
fn constants_match_whatever_the_case_of_the_data() {
    let table = "Sex,Role\nFemale,Husband\nFemale,R&D (x)\nMale,Husband\n";
    let text = with(table, "t1&EQ(t1.Sex,\"female\")&EQ(t1.Role,'husband')");
    assert_has(&text, "table t(Sex ignoring case, Role ignoring case).");
    assert_has(&text, "t('Female', 'Husband').");
    assert_eq!(deleted(&text), "t:1");
    assert_eq!(deleted(&with(table, "t1&IQ(t1.Role,\"r&d (x)\")")), "t:1 t:3");
}

#[test]
fn cells_that_differ_only_in_case_are_equal() {
    let text = with(
        "a,b,c\nk,Oslo,X\nK,OSLO,Y\nK,Rome,Z\nm,Bern,X\nm,bern,Y\n",
        "t1&t2&EQ(t1.a,t2.a)&IQ(t1.b,t2.b)",
    );
    assert_has(&text, "`b` of `t` is now `ignoring case`");
    assert_has(&text, "table t(a ignoring case, b ignoring case, c).");
    assert_has(&text, "t('K', 'OSLO', 'Y').");
    assert_eq!(deleted(&with("a\nal\nZoe\n", "t1&LT(t1.a,\"B\")")), "t:1");
    assert_eq!(deleted(&text), "t:1 t:2 t:3");
    assert_eq!(deleted(&with("a,b,c\nX,x,X\n", "t1&EQ(t1.a,t1.b)&EQ(t1.a,t1.c)")), "t:1");
}

#[test]
fn a_foreign_key_ignores_case_along_with_its_column() {
    let sql =
        "CREATE TABLE p (name TEXT PRIMARY KEY); CREATE TABLE c (who TEXT REFERENCES p ON DELETE CASCADE);
        INSERT INTO p VALUES ('Ann'), ('Bob'); INSERT INTO c VALUES ('Ann'), ('Bob');";
    let text = imported(&[("s.sql", sql), ("c.txt", "t1&EQ(t1.name,\"ann\")")]).unwrap();
    assert_has(&text, "table c(who as text ignoring case)");
    assert_eq!(deleted(&text), "p:1 c:1");
}

#[test]
fn constraints_are_added_to_a_document_as_they_are_imported() {
    let constraint = "t1&t2&EQ(t1.name,t2.name)&IQ(t1.gender,t2.gender)";
    let add = |text: &str| {
        constraints_for(&Document::parse(text).unwrap(), &[Source::new("t.txt", constraint.as_bytes())])
            .unwrap()
    };
    let rows = "t('Ann', 'F'). t('ANN', 'M'). t('Bob', 'M').";
    let added = add(&format!("U(1, 'x'). table t(name, gender). {rows} deny U(_, n), Δt(n, _)."));
    assert_eq!((added.rules, added.ignoring_case), (1, vec![(0, 1), (1, 0)]));
    assert_has(&added.notes.concat(), "column 2 of `U` is now `ignoring case`");
    assert_has(&with("name,gender\nAnn,F\n", constraint), &format!("\n\n{}\n", added.text));

    let again = add(&format!("table t(name ignoring case, gender). {rows}"));
    assert_eq!((again.notes.len(), again.ignoring_case.len()), (0, 0));
    assert_eq!(add("").text, format!("table t(name, gender).\n\n{}", added.text));
}

#[test]
fn equalities_alone_are_a_key_over_different_rows() {
    let table = "id,a,b\n1,x,p\n1,y,p\n2,x,q\n";
    let text = with(table, "t1&t2&EQ(t1.id,t2.id)");
    assert_has(&text, "% HoloClean lets a row pair with itself");
    assert_eq!(deleted(&text), "t:1 t:2");
    assert_eq!(deleted(&with(table, "t1&t2&EQ(t1.id,t2.id)&EQ(t1.a,\"x\")")), "t:1 t:2");
    // Here a row that pairs with itself is a true violation.
    assert_eq!(deleted(&with(table, "t1&t2&EQ(t1.id,t2.id)&EQ(t1.a,\"x\")&EQ(t2.b,\"q\")")), "t:3");
}

#[test]
fn each_operator_has_its_meaning() {
    for (operator, rows) in
        [("LT", "t:1"), ("LTE", "t:1 t:2"), ("GT", "t:3"), ("GTE", "t:2 t:3"), ("IQ", "t:1 t:3")]
    {
        assert_eq!(deleted(&with("n\n9\n10\n11\n", &format!("t1&{operator}(t1.n,\"10\")"))), rows);
    }
}

#[test]
fn constraints_find_their_table() {
    let rule = ("people_constraints.txt", "t1&EQ(t1.a,\"x\")");
    assert_eq!(
        deleted(&imported(&[("other.csv", "a\nx"), ("people.csv", "a\nx"), rule]).unwrap()),
        "people:1"
    );
    assert_has(&imported(&[rule]).unwrap(), "table people(a).");
}

#[test]
fn a_fault_names_its_line() {
    for (line, cause) in [
        ("t1&EQ(t1.b,\"x\")", "`t` has no column `b`"),
        ("t1&EQ(t1.a,t2.a)", "`t2.a` is neither quoted text nor a column of `t1`"),
        ("t1&t2&SIM(t1.a,t2.a)", "`SIM` is not one of"),
        ("t1&EQ(t1.a", "is not a predicate"),
        (&format!("t1{}", "&EQ(t1.a,1)".repeat(64)), "over the limit of 64"),
    ] {
        let message =
            imported(&[("t.csv", "a\nx"), ("c.txt", &format!("t1&EQ(t1.a,1)\n{line}"))]).unwrap_err();
        assert!(message.starts_with("c.txt: line 2: ") && message.contains(cause), "{message}");
    }
}

#[test]
fn a_formula_is_a_rule_in_each_tool_s_spelling() {
    for line in [
        "!(s.zip == t.zip and s.city != t.city)",
        "¬(t0.zip=t1.zip^t0.city<>t1.city)",
        "¬(t0.t.csv.zip(Integer) == t1.t.csv.zip(Integer) ∧ t0.t.city ≠ t1.t.city)",
        "¬{ t.zip == s.zip ∧ t.city != s.city }",
        "NOT (t.zip = t'.zip AND t.city <> t'.city)",
    ] {
        // Unlike HoloClean, these tools tell `a` from `A`.
        let text = with("zip,city\n1,a\n1,A\n2,b\n", line);
        assert_has(&text, "deny t(zip: zip, city: city), t(zip: zip, city: city_2), city != city_2.");
        assert_eq!(deleted(&text), "t:1 t:2", "{line}");
        assert_has(&imported(&[("t.txt", line)]).unwrap(), "table t(zip, city).");
    }
}

#[test]
fn a_formula_speaks_of_different_rows_and_may_hold_constants() {
    let table = "id,low,high,state\n1,5,3,New York\n1,6,9,R and D\n2,9,8,Ohio\n";
    for (line, rows) in [
        ("!(s.id == t.id)", "t:1 t:2"),
        ("!(s.id == t.id and s.low > t.high)", "t:1 t:2"),
        ("!(s.id == 2 and t.id == 2 and s.low > t.high)", ""),
        ("!(t.low > t.high)", "t:1 t:3"),
        ("!(t.state == New York and 5.5 ≥ t.low)", "t:1"),
        ("!(t.state == 'R and D')", "t:2"),
    ] {
        assert_eq!(deleted(&with(table, line)), rows, "{line}");
    }
    for (line, cause) in [
        ("!(t.id == 1 or t.id == 2)", "cannot say `or`"),
        ("!(t.low > 2 * t.high)", "is not a predicate"),
        ("!(t.low > t.id + t.high)", "has no column `id + t.high`"),
        ("!(t.low > 1 and )", "is not a predicate"),
        ("!(1 < t.low < 3)", "is not a predicate"),
        ("!(t.low > 1", "closing bracket"),
    ] {
        assert_has(&imported(&[("t.csv", table), ("c.txt", line)]).unwrap_err(), cause);
    }
}

#[test]
fn a_note_says_where_holoclean_reads_cells_otherwise() {
    let dependency = "t1&t2&EQ(t1.a,t2.a)&IQ(t1.b,t2.b)";
    let text = with("a,b,c\n1.1,NA,nan\n1.10,N/A,x\n", dependency);
    assert_has(&text, "`1.1` equals `1.10` here, but HoloClean reads them as different text");
    assert_has(&text, "HoloClean reads `N/A` and `NA` in `b` as missing");
    assert!(!text.contains("`nan`"));
    assert_has(&with("a\n1.0\n", "t1&EQ(t1.a,\"1\")"), "`1` equals `1.0` here");
    assert!(!with("a,b\n1.10,x\n1.2,y\n", dependency).contains("HoloClean"));
}

#[test]
fn a_note_says_where_strings_are_read_as_numbers() {
    let (table, line) = ("ver\n1.1\n1.10\n", "¬(t0.t.csv.ver(String)<>t1.t.csv.ver(String))");
    assert_has(&with(table, line), "`1.1` equals `1.10` here, but the type `String` reads");
    assert!(!with(table, &line.replace("String", "Double")).contains("equals"));
}

#[test]
fn a_line_may_start_with_a_label() {
    for label in ["1. ", "12) ", "(3) ", "[4]", "DC: ", "φ_1: ", "∀ s, t: "] {
        for line in
            ["!(s.a == t.a and s.b != t.b)", "¬(s.a=t.a^s.b<>t.b)", "t1&t2&EQ(t1.a,t2.a)&IQ(t1.b,t2.b)"]
        {
            let text = with("a,b\n1,x\n1,y\n2,x\n", &format!("{label}{line}"));
            assert_eq!(deleted(&text), "t:1 t:2", "{text}");
        }
    }
}

#[test]
fn the_note_on_order_fits_the_column() {
    let ordered = |cell: &str| with(&format!("a,b\n{cell},x\n"), "t1&t2&LT(t1.a,t2.a)");
    assert_has(&ordered("10"), "numbers are ordered by size here");
    assert_has(&ordered("23.11.2021"), "dates are ordered by date here");
    assert!(!ordered("2021-11-23").contains("HoloClean"));
}
