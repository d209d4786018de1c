//! `set`, `doubt`, and what follows from keys and triggers. The formats crate holds these to real databases.

use deltarules_engine::{Document, Semantics, Verdict};

use crate::{analyse, solve};

fn verdict(text: &str) -> Verdict {
    let analysis = analyse(text);
    analysis.repair(Semantics::End).unwrap().verdict(analysis.document())
}

fn counts(counts: &[(String, usize)]) -> String {
    counts.iter().map(|(table, rows)| format!("{rows} {table}")).collect::<Vec<_>>().join(", ")
}

#[test]
fn the_frozen_document_keeps_its_meaning() {
    let text = include_str!("../../../../tests/frozen/database.dl");
    let verdict = verdict(text);
    assert_eq!(counts(&verdict.deleted), "1 customer, 1 sales.orders, 2 old_ticket");
    assert_eq!(counts(&verdict.updated), "1 ticket");
    assert_eq!(verdict.doubts, ["The stock changes too.", "A statement on bills was skipped."]);
    let document = Document::parse(text).unwrap();
    let stored = document.tables()[0].stored();
    assert_eq!([0, 1, 2].map(|column| stored.untrimmed(0, column)), [None, Some(""), Some(" a ")]);
}

#[test]
fn each_result_has_its_own_changes_and_doubts() {
    let analysis = solve(
        "A(1). B(1). B(2). C(1, 5). C(2, 5). deny A(x), B(y).
         set C(null, _) when C(x, _), ΔB(x).  doubt 'B is watched.' when ΔB(2).",
    );
    let [ind, end] = [Semantics::Ind, Semantics::End].map(|it| analysis.repair(it).unwrap());
    assert_eq!((ind.rows.len(), ind.updates.len(), ind.doubts.len()), (1, 0, 0));
    let changed: Vec<_> = end.updates.iter().map(|it| (it.row.index, it.column, it.value.as_str())).collect();
    assert_eq!((changed, end.doubts), (vec![(0, 0, ""), (1, 0, "")], vec!["B is watched.".to_owned()]));
}

#[test]
fn a_row_that_goes_is_not_changed_and_a_refusal_names_its_blockers() {
    let text = "P(1). C(1, 'a'). C(1, 'b'). C(1, 'b'). deny P(1). deny C(_, 'a').";
    assert_eq!(counts(&verdict(&format!("{text} set C(null, _) when C(p, _), ΔP(p).")).updated), "2 C");
    let refused = verdict(&format!("{text} (key k) never C(p, _), ΔP(p)."));
    assert_eq!(refused.blockers.iter().map(|it| it.text()).collect::<Vec<_>>(), ["`k`, on 2 rows of `C`"]);
}

#[test]
fn a_cascade_fires_a_trigger_except_in_mysql() {
    let deleted = |database: &str, statement: &str| {
        let text = format!(
            "table p(id) with (database = {database}). table c(id, p) with (database = {database}).
             p(1). c(10, 1). g(10). h(10).
             (key k) Δc(p: p) :- c(p: p), Δp(id: p).
             (trigger t) Δg(c) :- g(c), Δc(id: c).  (trigger u) Δh(c) :- h(c), Δg(c).  {statement}"
        );
        counts(&verdict(&text).deleted)
    };
    assert_eq!(deleted("sqlite", "deny p(1)."), "1 p, 1 c, 1 g, 1 h");
    assert_eq!(deleted("mysql", "deny p(1)."), "1 p, 1 c");
    assert_eq!(deleted("mysql", "deny c(i, _), i > 5."), "1 c, 1 g, 1 h");
}

#[test]
fn the_longest_chain_counts_and_not_the_rounds() {
    let doubts = |length: usize| {
        let rows: String = (1..length).map(|id| format!("c({id}, {}). ", id - 1)).collect();
        let text = format!(
            "table c(id, up) with (database = mysql). c(0, null). {rows}
             (key k) Δc(up: u) :- c(up: u), Δc(id: u).  deny c()."
        );
        verdict(&text).doubts.len()
    };
    assert_eq!([14, 15].map(doubts), [0, 1]);
}

#[test]
fn the_new_words_remain_names() {
    let document = Document::parse(
        "table set(doubt, when, on, with) set(1, 2, 3, 4) doubt(1) with(1)
         (key) Δset(doubt: on) :- set(doubt: on), doubt(when), on = when
         (trigger set) deny with(set), set > 0
         doubt 'Always' doubt 'Sometimes' when set(when: 2)",
    );
    let document = document.unwrap();
    let names: Vec<_> = document.rules().iter().map(|rule| rule.name.as_str()).collect();
    assert_eq!((document.tables().len(), names, document.remarks().len()), (3, vec!["key", "set"], 2));
}

#[test]
fn faults_get_plain_words() {
    for (statement, message) in [
        ("set T(a: x) when T(a: x).", "`set` gives a column a constant, or null"),
        (
            "set T(a: 1) when ΔT().",
            "`set` changes the row of the first atom after `when`, which has its table and no Δ",
        ),
        ("(my rule) deny T(1).", "a label is one name"),
        ("table U(a) with (database = oracle).", "`oracle` is no known database"),
        ("table U(a) with (header = 1).", "`header` is no setting of a table without a file"),
    ] {
        let faults = Document::parse(&format!("table T(a). T(1). {statement}")).unwrap_err();
        assert_eq!(faults.iter().map(|fault| &fault.message).collect::<Vec<_>>(), [message], "{statement}");
    }
}
