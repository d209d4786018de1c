//! The commands on documents with guards and costs.

mod command;

use command::deltarules;
use serde_json::json;

const RESTRICT: &str = "Customer(1). Invoice(10, 1). ΔCustomer(1) :- Customer(1).
    (billed) never Invoice(_, c), ΔCustomer(c). cost Invoice = 2.5.";
const IMPOSSIBLE: &str = "A(1). B(1). deny A(x), B(x). never ΔA(_). never ΔB(_).";

#[test]
fn json_tells_allowed_refused_and_none_apart() {
    let run = deltarules(&["run", "-", "--json"], RESTRICT);
    let results = &run.json()["results"];
    let keys = |name: &str| {
        json!(["allowed", "optimal", "size", "cost", "cost_lower_bound"].map(|key| &results[name][key]))
    };
    assert_eq!(run.status, 0);
    assert_eq!(keys("ind"), json!([true, true, 2, 3.5, 3.5]));
    assert_eq!(keys("step"), json!([false, true, 0, 0, 0]));
    assert_eq!(keys("end"), json!([false, true, 1, 1, 1]));
    let rows = json!([{"table": "Customer", "row": 1}, {"table": "Invoice", "row": 1}]);
    assert_eq!(results["end"]["broken_guards"], json!([{"guard": "billed", "rows": rows}]));
    assert_eq!(results["ind"].get("reason"), None);

    let ind = &deltarules(&["run", "-", "--json"], IMPOSSIBLE).json()["results"]["ind"];
    let rows = json!([{"table": "A", "row": 1}, {"table": "B", "row": 1}]);
    assert_eq!(ind["conflict"], json!({"rules": ["1"], "guards": ["1", "2"], "rows": rows}));
}

#[test]
fn text_speaks_of_costs_only_where_there_are_some() {
    let run = deltarules(&["run", "-"], RESTRICT).out;
    for line in [
        "Ind    2 rows at a cost of 3.5, proven minimum",
        "Step   no repair, proven",
        "End    refused: 1 row",
        "Guard billed is broken",
    ] {
        assert!(run.contains(line), "{line} is not in {run}");
    }
    assert!(!deltarules(&["run", "-"], IMPOSSIBLE).out.contains("cost"));
}

/// Eleven pigeons need more than a moment to be shown not to fit ten holes.
#[test]
fn a_search_cut_short_does_not_say_none() {
    let rows: String = (0..110).map(|seat| format!("S({}, {}).", seat / 10, seat % 10)).collect();
    let nowhere: Vec<String> = (0..10).map(|hole| format!("ΔS(p, {hole})")).collect();
    let text = format!("{rows} deny S(p, h), S(q, h), p != q. never {}.", nowhere.join(", "));
    let ind = &deltarules(&["run", "-", "--json", "--time-limit", "0"], &text).json()["results"]["ind"];
    assert_eq!(json!([ind["allowed"], ind["optimal"], ind["conflict"]]), json!([false, false, null]));
    assert!(deltarules(&["run", "-", "--time-limit", "0"], &text).out.contains("Ind    no repair found yet"));
    let repairs = deltarules(&["repairs", "-", "--semantics", "ind", "--json", "--time-limit", "0"], &text);
    assert_eq!(repairs.json()["complete"], false);
}

#[test]
fn no_export_applies_a_refused_or_missing_result() {
    for format in [&["repaired", "--only", "Customer"][..], &["deleted", "--only", "Customer"], &["deletes"]]
    {
        for (semantics, status) in [("ind", 0), ("step", 2), ("stage", 2), ("end", 2), ("greedy", 2)] {
            let export =
                deltarules(&[&["export", "-", "--semantics", semantics, "--to"], format].concat(), RESTRICT);
            assert_eq!(
                (export.status, export.out.is_empty()),
                (status, status == 2),
                "{format:?} {semantics}"
            );
            assert_eq!(export.errors.contains("billed"), status == 2);
        }
    }
}

#[test]
fn repairs_and_judge_know_the_guards() {
    let repairs = deltarules(&["repairs", "-", "--semantics", "step", "--json"], RESTRICT);
    assert_eq!(repairs.json(), json!({"version": 1, "complete": true, "repairs": []}));
    let judge = |semantics| {
        deltarules(&["judge", "-", "--semantics", semantics, "--rows", "Customer:1", "--json"], RESTRICT)
    };
    assert_eq!((judge("ind").status, &judge("ind").json()["fault"]), (1, &json!("refused")));
    assert_eq!(
        (judge("end").status, &judge("end").json()["feedback"][0]),
        (0, &json!("That result is refused."))
    );
}

#[test]
fn counting_repeats_is_offered_when_it_changes_a_result() {
    let text = "T(1, 'a', 0). T(1, 'a', 0). T(1, 'a', 0). T(1, 'b', 1). T(1, 'b', 2). deny T(z, x, _), T(z, y, _), x != y.";
    let run = deltarules(&["run", "-", "--json"], text);
    assert_eq!(run.json()["warnings"][1]["help"], "to count them, add `cost T = count(*)`");
    assert!(run.errors.contains("cost T = count(*)"));
}

#[test]
fn only_force_exports_a_result_that_is_refused_or_in_doubt() {
    let doubted = "table T(x). T(1). deny T(1). doubt 'Who\nknows.' when ΔT(1).";
    for (text, reason) in [(RESTRICT, "billed"), (doubted, "knows.")] {
        for format in ["deletes", "undo", "program"] {
            let export = |more: &[&str]| {
                deltarules(&[&["export", "-", "--semantics", "end", "--to", format], more].concat(), text)
            };
            let (plain, forced) = (export(&[]), export(&["--force"]));
            assert_eq!((plain.status, plain.out.as_str(), forced.status), (2, "", 0), "{format}");
            assert!(plain.errors.contains(reason) && forced.errors.contains(reason), "{}", forced.errors);
            let first = forced.out.lines().next().unwrap();
            assert!(first.starts_with("-- WARNING: ") && first.contains(reason), "{first}");
            // The program checks the guards against other rows than the document's.
            assert_eq!(
                forced.out.contains("'guard billed is broken'"),
                text == RESTRICT && format == "program"
            );
        }
    }
    let missing = deltarules(&["export", "-", "--semantics", "step", "--to", "deletes", "--force"], RESTRICT);
    assert_eq!((missing.status, missing.out.as_str()), (2, ""));
}

#[test]
fn exports_follow_what_the_document_says_of_its_database() {
    let text =
        "table p(id) with (database = mysql, storage = myisam). table c(id, p) with (database = mysql).
        p(1). c(7, 1). c(7, 1). c(8, 2). deny p(1). set c(p: null) when c(p: x), Δp(x).";
    let export =
        |more: &[&str]| deltarules(&[&["export", "-", "--semantics", "end", "--to"], more].concat(), text);
    assert_eq!(export(&["repaired", "--only", "c"]).out, "id,p\n7,\n7,\n8,2\n");
    let deletes = export(&["deletes"]);
    assert!(deletes.out.starts_with("-- Deletes 1 row and changes 2 rows in MySQL.\n"), "{}", deletes.out);
    assert!(deletes.errors.contains("warning: p has no transactions"), "{}", deletes.errors);
    assert!(export(&["program"]).errors.contains("no SQL program for MySQL"));
    assert_eq!(export(&["program", "--dialect", "sqlite"]).status, 0);
}
