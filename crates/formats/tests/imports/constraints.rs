//! HoloClean's constraints condemn the rows that they are meant to.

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
    assert_has(&text, "% HoloClean lower-cases every cell");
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
    assert_has(&text, "`b` was put in lower case");
    assert_has(&text, "t('k', 'oslo', 'X').");
    assert_eq!(deleted(&text), "t:1 t:2 t:3");
    assert_eq!(deleted(&with("a,b,c\nX,x,X\n", "t1&EQ(t1.a,t1.b)&EQ(t1.a,t1.c)")), "t:1");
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
