//! Columns that are `ignoring case`.

use deltarules_engine::{Document, Row};

use crate::{sizes, solve};

#[test]
fn cells_compare_folded_and_keep_their_spelling() {
    let rest = "T('Ann', 'F'). T('ANN', 'M'). T('Bob', 'M'). deny T(n, x), T(n, y), x != y.";
    assert_eq!(sizes(&solve(&format!("table T(name, gender). {rest}"))), [0; 4]);
    let analysis = solve(&format!("table T(name ignoring case, gender). {rest}"));
    assert_eq!(sizes(&analysis), [1, 1, 2, 2]);
    assert_eq!(analysis.document().row_text(Row { table: 0, index: 1 }), "T('ANN', 'M')");
}

#[test]
fn constants_are_folded_too() {
    for (rule, deleted) in [
        ("ΔT('émile') :- T('ÉMILE').", 1),
        ("deny T(x), 'ΟΔΟΣ' = x.", 1),
        ("deny T(x), x != 'ZOE'.", 3),
        ("deny T(x), x < 'B'.", 1),
        ("deny T(x), 'A' = 'a'.", 0),
    ] {
        let text = format!("table T(x ignoring case). T('Émile'). T('οδος'). T('al'). T('Zoe'). {rule}");
        assert_eq!(sizes(&solve(&text)), [deleted; 4], "{rule}");
    }
}

#[test]
fn it_combines_with_as_text_in_either_order() {
    for modifiers in ["as text ignoring case", "IGNORING CASE as text"] {
        let rest = "V(1.1). V(1.10). V('rc'). deny V(1.10). deny V('RC').";
        assert_eq!(sizes(&solve(&format!("table V(v {modifiers}). {rest}"))), [2; 4]);
    }
}

#[test]
fn rows_that_differ_in_case_are_not_repeats() {
    let text = "table T(x ignoring case). T('a'). T('A'). T('a'). deny r: T(x), s: T(x), r != s.";
    assert_eq!(sizes(&solve(text)), [1, 1, 2, 2]);
}

#[test]
fn its_words_remain_names() {
    let text = "table ignoring(case ignoring case, ignoring ignoring case, table ignoring case). table case(ignoring).
        ignoring: ignoring('a', 'A', 'b') case(1)
        deny ignoring(case, ignoring, _), case = ignoring
        delta case(ignoring) :- case(ignoring), delta ignoring(table: 'B')";
    assert_eq!(sizes(&solve(text)), [2; 4]);
}

#[test]
fn what_cannot_be_read_safely_is_an_error() {
    let mixed = "this compares `A.x`, which ignores case, with `B.y`, which does not";
    for (rule, message) in [
        ("deny A(v), B(v).", mixed),
        ("deny B(v), A(w), v < w.", mixed),
        (
            "deny A(v), ΔC(v).",
            "this compares `A.x`, which ignores case, with column 1 of `C`, which does not",
        ),
        ("deny B(v), v = 'a' ignoring case.", "`ignoring case` can only follow a column in a declaration"),
    ] {
        let faults =
            Document::parse(&format!("table A(x ignoring case). table B(y). C(1). {rule}")).unwrap_err();
        assert_eq!(faults.iter().map(|fault| &fault.message).collect::<Vec<_>>(), [message]);
    }
}
