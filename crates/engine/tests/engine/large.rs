//! Shapes that overflow a stack or multiply out, unless the engine takes care. None of these is timed.

use deltarules_engine::explain::Triggers;
use deltarules_engine::{Analysis, Document, ErrorKind, Progress, Semantics, Unlimited};

use crate::{sizes, solve};

const ROWS: usize = 20_000;

fn rows(count: usize, row: impl Fn(usize) -> String) -> String {
    (0..count).map(|index| row(index) + ".\n").collect()
}

fn on_a_small_stack(test: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(256 << 10).spawn(test).unwrap().join().unwrap();
}

#[test]
fn a_cascade_as_deep_as_its_table() {
    on_a_small_stack(|| {
        let mut analysis = solve(
            &(rows(ROWS, |i| format!("T({}, {i})", i + 1))
                + "ΔT(1, p) :- T(1, p). ΔT(i, p) :- T(i, p), ΔT(p, _)."),
        );
        assert_eq!(sizes(&analysis), [ROWS; 4]);
        let step = analysis.repair(Semantics::Step).unwrap();
        let reasons = analysis.explain(&step, step.rows[ROWS - 1], &mut Unlimited).unwrap().reasons;
        assert_eq!(reasons.len(), 11);
        assert_eq!(reasons[10].assignment.as_ref().unwrap().head, step.rows[0]);
        assert_eq!(analysis.run_rules(Triggers::PostgreSqlRows, &[]).statements.len(), ROWS);
        assert!(analysis.repairs(Semantics::Ind, 5, &mut Unlimited).unwrap().complete);
    });
}

#[test]
fn row_triggers_that_each_match_a_whole_table() {
    let facts = rows(ROWS, |i| format!("A({i}). B({i})"));
    let analysis = crate::analyse(&(facts + "ΔA(x) :- A(x). ΔB(y) :- B(y), ΔA(x), x > y."));
    for triggers in Triggers::ALL {
        assert_eq!(analysis.run_rules(triggers, &[]).rows().len(), 2 * ROWS - 1);
    }
}

#[test]
fn one_key_group_as_large_as_its_table() {
    on_a_small_stack(|| {
        let table = rows(ROWS, |i| format!("T({i}, 0, {})", if i % 2 == 0 { 0 } else { i }));
        let dependency = solve(&(table.clone() + "deny T(_, k, x), T(_, k, y), x != y."));
        assert_eq!(sizes(&dependency), [ROWS / 2, ROWS / 2, ROWS, ROWS]);
        assert!(dependency.formula().clauses().count() < 100 * ROWS);
        assert_eq!(
            sizes(&solve(&(table + "deny r: T(_, k, _), s: T(_, k, _), r != s."))),
            [ROWS - 1, ROWS - 1, ROWS, ROWS]
        );
    });
}

#[test]
fn a_cross_product_is_never_multiplied_out() {
    let analysis =
        solve(&(rows(3_000, |i| format!("A({i}). B({i}). C({i}). D({i})")) + "deny A(a), B(b), C(c), D(d)."));
    assert_eq!(sizes(&analysis), [3_000, 3_000, 12_000, 12_000]);
}

#[test]
fn a_large_group_that_cannot_all_go_is_ruled_out_at_once() {
    let tables = rows(60, |i| format!("A({i})")) + &rows(5, |i| format!("C({i})"));
    let analysis = solve(&(tables + "deny r: A(x), s: A(y), r != s. ΔC(z) :- C(z), A(x)."));
    assert_eq!(sizes(&analysis), [60, 64, 65, 65]);
}

#[test]
fn many_missing_orders_below_one_shared_row() {
    let tables = rows(200, |i| format!("A({i}). B({i}). C({i}, 1). C({i}, 2). C({i}, 3)"));
    let rules =
        "H(0). ΔH(h) :- H(h). deny A(x), B(x), ΔH(h). ΔC(x, z) :- C(x, z), A(x). ΔC(x, z) :- C(x, z), B(x).";
    assert_eq!(sizes(&solve(&(tables + rules))), [401, 801, 1001, 1001]);
}

#[test]
fn a_runaway_join_stops_with_the_budget_and_names_its_rule() {
    let text = rows(3_000, |i| format!("A({i})"))
        + "(big) deny A(a), A(b), A(c), A(d), a != b, a != c, a != d, b != c, b != d, c != d.";
    let mut questions = 0..3;
    let error =
        Analysis::new(Document::parse(&text).unwrap(), &mut |_: &Progress| questions.next().is_none())
            .err()
            .unwrap();
    assert_eq!(
        (error.kind(), error.to_string().as_str()),
        (ErrorKind::Stopped, "the time limit ended while matching rule big")
    );
    let error = Analysis::new(Document::parse(&text).unwrap(), &mut Unlimited).err().unwrap();
    assert!(error.kind() == ErrorKind::TooLarge && error.to_string().contains("rule big"));
}

#[test]
fn an_ordering_that_a_cascade_hangs_on() {
    // Every tenth reading is too high, and clashes only with the next. It has two notes, and the next has none.
    let readings = rows(ROWS, |i| format!("T({i}, {})", 2 * i + if i % 10 == 0 { 3 } else { 0 }));
    let notes = rows(ROWS / 5, |i| format!("Note({i}, {})", i / 2 * 10));
    let rules = "deny T(t, v), T(u, w), t < u, v > w. ΔNote(i, t) :- Note(i, t), ΔT(t, _).";
    let analysis = solve(&(readings + &notes + rules));
    assert_eq!(sizes(&analysis), [ROWS / 10, ROWS / 10, 2 * ROWS / 5, 2 * ROWS / 5]);
}

#[test]
fn a_search_that_has_not_started_has_a_bound() {
    let bound = |text: String| {
        let repair = crate::analyse(&text).repair(Semantics::Ind).unwrap();
        assert!(!repair.optimal);
        repair.lower_bound
    };
    let facts = rows(ROWS, |i| format!("A({i}). B({i}, {}). C({})", i / 2, i / 2));
    // Two paths meet in each row of C. Greedy finds both minima, and an unproven bound stays one below them.
    assert_eq!(bound(facts.clone() + "deny A(x), B(x, y), C(y)."), ROWS / 2 - 1);
    let cascade = "ΔC(y) :- C(y), y < 100. ΔB(x, y) :- B(x, y), ΔC(y).";
    assert_eq!(bound(facts + cascade + "D(0). E(0). deny D(x), E(x)."), 300);
}

#[test]
fn two_orderings_of_the_same_rows_have_close_bounds_at_once() {
    // Ten late readings are low in one column, and ten others in the other. Each clashes with thousands of rows.
    let cell = |i: usize, odd: usize| if i % (ROWS / 10) == odd { 0 } else { i };
    let facts = rows(ROWS, |i| format!("T({i}, {}, {})", cell(i, 1000), cell(i, 1500)));
    let rules = "deny T(t, v, _), T(u, w, _), t < u, v > w. deny T(t, _, v), T(u, _, w), t < u, v > w.";
    let mut analysis = crate::analyse(&(facts + rules));
    analysis.search(&[Semantics::Ind], &mut |_: &Progress| true);
    let ind = analysis.repair(Semantics::Ind).unwrap();
    assert_eq!((ind.lower_bound, ind.rows.len()), (20, 20));
}

#[test]
fn a_ban_on_paths_is_as_easy_when_its_deny_is_written_out() {
    let mut random = deltarules_minones::Random(1);
    let mut value = || (random.bits() >> 32) % 600;
    let facts: String =
        (0..9000).map(|i| format!("{}({}, {}).\n", ["R", "S", "T"][i % 3], value(), value())).collect();
    let least = sizes(&solve(&format!("{facts} deny R(x, y), S(y, z), T(z, u).")))[0];
    let rules = "ΔR(x, y) :- R(x, y), S(y, z), T(z, u). ΔS(a, b) :- S(a, b), T(b, _), R(_, a).
        ΔT(z, u) :- T(z, u), S(y, z), R(x, y).";
    let mut analysis = crate::analyse(&(facts + rules));
    let mut questions = 0..40;
    assert!(analysis.search(&Semantics::MAIN, &mut |_: &Progress| questions.next().is_none()));
    assert_eq!(sizes(&analysis)[..2], [least; 2]);
}

#[test]
fn other_spellings_of_orderings_and_overlaps_are_settled_at_once() {
    // Ten late readings each clash with thousands of others. So do ten long bookings.
    let facts = rows(ROWS, |i| {
        let is_odd = i % (ROWS / 10) == ROWS / 20;
        format!(
            "T({i}, {}). B({i}, {i}, {}). Note({i})",
            if is_odd { 0 } else { i },
            i + if is_odd { ROWS } else { 1 }
        )
    });
    let meter = "deny T(t, v), T(u, w), t < u, v > w.";
    for (rules, size) in [
        (
            "ΔT(t, v) :- T(t, v), T(u, w), t < u, v > w. ΔT(u, w) :- T(u, w), T(t, v), v > w, t < u.".into(),
            10,
        ),
        (format!("{meter} ΔNote(t) :- Note(t), ΔT(t, _). never ΔNote({}).", ROWS / 20), 2 * (ROWS / 20 + 8)),
        ("deny B(i, s, e), B(j, t, _), i != j, s <= t, t < e.".into(), 10),
    ] {
        let mut analysis = crate::analyse(&(facts.clone() + &rules));
        let mut questions = 0..20;
        assert!(
            analysis.search(&[Semantics::Ind], &mut |_: &Progress| questions.next().is_none()),
            "{rules}"
        );
        assert_eq!(analysis.repair(Semantics::Ind).unwrap().rows.len(), size, "{rules}");
    }
}

#[test]
fn three_crowded_keys_are_proven_once_every_value_is_used() {
    let mut random = deltarules_minones::Random(1);
    let mut value = || (random.bits() >> 32) % 30;
    let facts: String =
        (0..2000).map(|i| format!("T({i}, {}, {}, {}).\n", value(), value(), value())).collect();
    let keys = ["k, _, _", "_, k, _", "_, _, k"].map(|key| format!("deny T(i, {key}), T(j, {key}), i != j."));
    let mut analysis = crate::analyse(&(facts + &keys.concat()));
    let mut questions = 0..400;
    assert!(analysis.search(&[Semantics::Ind], &mut |_: &Progress| questions.next().is_none()));
    assert_eq!(analysis.repair(Semantics::Ind).unwrap().rows.len(), 2000 - 30);
}
