//! The commands as a user calls them.

mod command;

use command::{Outcome, deltarules};
use serde_json::json;

const EXAMPLE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../tests/cases/paper/running-example.dl");

#[test]
fn run_is_readable_by_default() {
    let run = deltarules(&["run", EXAMPLE], "");
    assert_eq!((run.status, run.errors.as_str()), (0, ""));
    for line in [
        "Ind    3 rows, proven minimum",
        "Deletes, in order, g2, a2, a3, w1, w2",
        "End    8 rows",
        "Step ⊊ Stage",
        "evaluate",
    ] {
        assert!(run.out.contains(line), "{line} is not in {}", run.out);
    }
}

#[test]
fn run_prints_the_promised_json() {
    let run = deltarules(
        &["run", "-", "--json", "--semantics", "step,Greedy"],
        "B(1). A(1). A(1.0). ΔA(x) :- A(x). ΔB(x) :- B(x), ΔA(x).",
    );
    let deleted = json!([{"table": "A", "row": 1}, {"table": "B", "row": 1}]);
    let result = json!({"size": 2, "optimal": true, "lower_bound": 2, "file_rows": 3, "deleted": deleted,
        "by_table": {"A": 2, "B": 1}, "allowed": true, "cost": 2, "cost_lower_bound": 2});
    let message =
        "`A` has 1 repeated row (row 2 equals row 1); equal rows count as one, and are deleted together";
    let warnings = json!([{"severity": "note", "message": message, "line": 1, "column": 7}]);
    assert_eq!(
        run.json(),
        json!({"version": 1, "results": {"step": result, "greedy": result}, "warnings": warnings})
    );
    assert!(run.errors.contains("1 repeated row"));
    let timed = deltarules(&["run", EXAMPLE, "--json", "--timings"], "").json();
    assert!(timed["timings"]["ind"]["evaluate"].as_f64().unwrap() > 0.0);
    assert_eq!(timed.get("warnings"), None);
}

#[test]
fn files_are_found_beside_the_document_unless_replaced() {
    let folder = tempfile::tempdir().unwrap();
    let write = |name: &str, text: &str| {
        std::fs::write(folder.path().join(name), text).unwrap();
        folder.path().join(name).to_str().unwrap().to_owned()
    };
    write("one.csv", "id\n1\n");
    let (two, document) =
        (write("two.csv", "id\n1\n\n2\n"), write("d.dl", "table T from 'one.csv'. ΔT(id: i) :- T(id: i)."));
    let end = |arguments: &[&str], input| {
        deltarules(&[&["run", "--json"], arguments].concat(), input).json()["results"]["end"].take()
    };
    assert_eq!(end(&[&document], "")["size"], 1);
    assert_eq!(
        end(&[&document, "--table", &format!("t={two}")], "")["deleted"][1],
        json!({"table": "T", "row": 2})
    );
    assert_eq!(end(&["-", "--table", &format!("U={two}")], "ΔU(x) :- U(x).")["size"], 2);
    let unknown = deltarules(&["run", &document, "--table", &format!("V={two}")], "");
    assert!(unknown.status == 2 && unknown.errors.contains("no such table"));
}

#[test]
fn bad_input_exits_with_2_and_names_every_place() {
    let run =
        deltarules(&["run", "-", "--json"], "A(1).\nΔA(x) :- A(x), Bb(x).\ntable C from 'no such file.csv'.");
    assert_eq!((run.status, run.out.as_str()), (2, ""));
    assert!(run.errors.contains("<stdin>:2:16") && run.errors.contains("<stdin>:3:14"), "{}", run.errors);
    for arguments in [
        &["run", "no such file.dl"][..],
        &["run", EXAMPLE, "--semantics", "all"],
        &["run", EXAMPLE, "--time-limit", "nan"],
    ] {
        assert_eq!(deltarules(arguments, "").status, 2);
    }
}

#[test]
fn a_search_that_is_cut_short_is_never_called_minimum() {
    let mut document = String::from("deny V(x), E(x, y), V(y). ΔV(x) :- V(x), ΔE(x, y).\n");
    let mut random = 1_u64;
    for vertex in 0..300 {
        document += &format!("V({vertex}).\n");
        for _ in 0..4 {
            random = random * 48_271 % 2_147_483_647;
            document += &format!("E({vertex}, {}).", random % 300);
        }
    }
    let step =
        deltarules(&["run", "-", "--json", "--time-limit", "0"], &document).json()["results"]["step"].take();
    assert!(step["optimal"] == false && step["lower_bound"].as_u64() < step["size"].as_u64());
    let readable = deltarules(&["run", "-", "--time-limit", "0"], &document).out;
    assert!(readable.contains("at most") && readable.contains("at least") && !readable.contains("proven"));
    let picture = deltarules(&["export", "-", "--to", "svg", "--time-limit", "0"], &document);
    assert!(
        description(&picture).contains("Step is not proven") && picture.errors.contains("not proven minimum")
    );
}

#[test]
fn user_text_cannot_steer_the_terminal() {
    let run = deltarules(&["run", "-"], "`\u{1b}[2J`: A(1). ΔA(x) :- A(x). ΔA(x) :- A(x), x = '\u{1b}[2J'.");
    assert!(run.status == 0 && !run.out.contains('\u{1b}') && !run.errors.contains('\u{1b}'));
}

#[test]
fn repairs_lists_each_minimum_up_to_the_limit() {
    let list = |limit| {
        deltarules(&["repairs", EXAMPLE, "--semantics", "step", "--json", "--limit", limit], "").json()
    };
    for (limit, listed, complete) in [("2", 2, false), ("3", 3, true), ("9", 3, true)] {
        let list = list(limit);
        assert_eq!(
            (list["repairs"].as_array().unwrap().len(), &list["complete"], &list["version"]),
            (listed, &json!(complete), &json!(1))
        );
    }
    let readable = deltarules(&["repairs", EXAMPLE, "--semantics", "ind"], "").out;
    assert_eq!(readable, "   1. g2, ag2, ag3\nInd has 1 minimum repair of 3 rows.\n");
}

#[test]
fn judge_answers_with_its_exit_status() {
    let judge = |semantics, rows| {
        deltarules(&["judge", EXAMPLE, "--semantics", semantics, "--rows", rows, "--json"], "")
    };
    assert_eq!(judge("step", "Pub:2,writes:1,a2,a3,Grant:2").status, 0);
    for (semantics, rows, fault) in [
        ("ind", "", "unstable"),
        ("step", "g2,ag2,ag3", "unreachable"),
        ("ind", "g2,a2,a3,w1,w2", "not-smallest"),
        ("end", "g2", "missing"),
        ("stage", "g2,a2,a3,w1,w2,p1,p2,c", "survives"),
    ] {
        let verdict = judge(semantics, rows);
        assert_eq!((verdict.status, &verdict.json()["fault"]), (1, &json!(fault)));
    }
    assert_eq!(judge("ind", "Grant:3").status, 2);
}

#[test]
fn what_import_prints_runs() {
    let script =
        "CREATE TABLE a (id INT PRIMARY KEY); CREATE TABLE b (a INT REFERENCES a); CREATE INDEX i ON b (a);
                  INSERT INTO a VALUES (1), (2); INSERT INTO b VALUES (1), (2);";
    let import = deltarules(&["import", "-", "--cascade"], script);
    assert_eq!(
        import.errors.lines().collect::<Vec<_>>(),
        [
            "note: passed over 1 statement with no bearing on a deletion: 1 CREATE INDEX",
            "note: stdin: nothing shows which database it is for, so it was read as SQLite's; if it is not, name the dialect",
            "Imported 2 tables, 4 rows and 1 rule."
        ]
    );
    let run = deltarules(&["run", "-", "--json"], &(import.out + "deny a(1)."));
    assert_eq!(run.json()["results"]["end"]["size"], 2);

    let ragged = deltarules(&["import", "-", "--with", "delimiter=:"], "a:b\n1:2\n3\n");
    assert_eq!((ragged.status, ragged.out.as_str()), (2, ""));
    assert!(ragged.errors.starts_with("error: stdin: line 3: "), "{}", ragged.errors);
}

#[test]
fn export_writes_the_chosen_repair() {
    let export =
        |more: &[&str]| deltarules(&[&["export", EXAMPLE, "--semantics", "ind", "--to"], more].concat(), "");
    assert_eq!(export(&["deleted", "--only", "grant"]).out, "gid,name\n2,ERC\n");
    assert!(export(&["deletes"]).out.contains("DELETE FROM \"Grant\" WHERE \"gid\" IN ('2')\n"));

    let folder = tempfile::tempdir().unwrap();
    assert_eq!(export(&["repaired", "--folder", folder.path().to_str().unwrap()]).status, 0);
    assert_eq!(std::fs::read_to_string(folder.path().join("Grant.csv")).unwrap(), "gid,name\n1,NSF\n");

    for (format, cause) in [("repaired", "choose one with --only"), ("program", "End or Stage, but not Ind")]
    {
        let refusal = export(&[format]);
        assert!(refusal.status == 2 && refusal.errors.contains(cause), "{}", refusal.errors);
    }
}

/// The text equivalent of a well-formed SVG file.
fn description(export: &Outcome) -> String {
    let svg = roxmltree::Document::parse(&export.out).unwrap_or_else(|_| panic!("{}", export.errors));
    svg.descendants().find(|node| node.has_tag_name("desc")).unwrap().text().unwrap().into()
}

#[test]
fn export_draws_the_diagrams() {
    for (options, sentence) in [
        (&[][..], "Only End deletes 1 row: c."),
        (&["--diagram", "relations"], "Step is a strict subset of Stage."),
        (&["--diagram", "provenance"], "Δg2"),
    ] {
        let export = deltarules(&[&["export", EXAMPLE, "--to", "svg"], options].concat(), "");
        assert!(description(&export).contains(sentence), "{}", description(&export));
        assert_eq!(export.errors, "");
    }
    for (options, cause) in [
        (&["dot", "--diagram", "provenance"][..], "goes with `--to svg`"),
        (&["svg", "--around", "g2"], "--diagram provenance"),
        (&["svg", "--semantics", "ind"], "leave out --semantics"),
        (&["svg", "--diagram", "provenance", "--around", "g9"], "there is no row `g9`"),
    ] {
        let refusal = deltarules(&[&["export", EXAMPLE, "--to"], options].concat(), "");
        assert!(refusal.status == 2 && refusal.errors.contains(cause), "{}", refusal.errors);
    }
}

#[test]
fn a_large_graph_is_drawn_in_part() {
    let links: String = (1..200).map(|id| format!("R({id}, {}). ", id - 1)).collect();
    let chain = links + "idle: S(1). ΔR(x, 0) :- R(x, 0). ΔR(x, y) :- R(x, y), ΔR(y, _).";
    let draw = |more: &[&str]| {
        deltarules(&[&["export", "-", "--to", "svg", "--diagram", "provenance"], more].concat(), &chain)
    };
    let (start, middle) = (draw(&[]), draw(&["--around", "R:100"]));
    assert!(start.errors.contains("--around ROW") && !description(&start).contains("R:100"));
    assert!(middle.out.contains("only a part") && description(&middle).contains("ΔR:100"));
    assert!(draw(&["--around", "idle"]).errors.contains("idle is not in the graph"));
}

#[test]
fn constraints_ignore_case_and_change_no_cell() {
    let table = format!("{}/case.csv", env!("CARGO_TARGET_TMPDIR"));
    let constraints = format!("{}/case.txt", env!("CARGO_TARGET_TMPDIR"));
    std::fs::write(&table, "name,gender\nAnn,F\nANN,M\nBob,M\n").unwrap();
    std::fs::write(&constraints, "t1&t2&EQ(t1.name,t2.name)&IQ(t1.gender,t2.gender)\n").unwrap();
    let imported = deltarules(&["import", &table, &constraints], "").out;
    let from_file = "table T(name ignoring case, gender) from 'x.csv'. deny T(n, x), T(n, y), x != y.";
    for (text, options) in [(&*imported, &[][..]), (from_file, &["--table", &format!("T={table}")])] {
        let run = deltarules(&[&["run", "-", "--json"], options].concat(), text).json();
        assert_eq!([&run["results"]["ind"]["size"], &run["results"]["end"]["size"]], [1, 2]);
        let export = [&["export", "-", "--to", "repaired", "--semantics", "end"], options].concat();
        assert_eq!(deltarules(&export, text).out, "name,gender\nBob,M\n");
    }
}

#[test]
fn run_knows_the_columns_of_a_large_file_that_no_rule_names() {
    let folder = tempfile::tempdir().unwrap();
    let rows: String = (1..=30_000).map(|id| format!("{id},{},name {id}\n", id % 10)).collect();
    let file = folder.path().join("t.csv");
    // One late row repeats the third, and one differs from it only in its name.
    std::fs::write(&file, format!("id,kind,name\n{rows}3.0,3,\"name 3\"\n3,3,other\n")).unwrap();
    let document = "ΔT(kind: 3) :- T(kind: 3). never ΔT(id: 13).";
    let run = deltarules(&["run", "-", "--json", "--table", &format!("T={}", file.display())], document);
    let end = &run.json()["results"]["end"];
    assert_eq!((&end["size"], &end["file_rows"]), (&json!(3001), &json!(3002)));
    assert!(end["reason"].as_str().unwrap().contains("T(13, 3, 'name 13')"), "{}", end["reason"]);
}
