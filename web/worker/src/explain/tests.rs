//! The wording and the limits of answers, on documents whose results are known.

use deltarules_engine::explain::Triggers;
use deltarules_engine::{Analysis, Budget, Document, Progress, Row, Semantics, Unlimited};
use deltarules_model::explain::{Effort, Order, Question, Reply, Word};

use super::{Explored, answer};

/// Either all the authors go, or their organisation.
const EITHER: &str = "o: O(1). a: A(1). b: A(2). A(2). (z) ΔA(x) :- A(x), O(y). (y) ΔO(y) :- O(y), A(x).";

fn ask_within(text: &str, question: &Question, effort: Effort, budget: &mut dyn Budget) -> Reply {
    let mut analysis = Analysis::new(Document::parse(text).unwrap(), &mut Unlimited).unwrap();
    analysis.search(&Semantics::MAIN, &mut Unlimited);
    answer(&mut analysis, text, &mut Explored::default(), (question, effort), budget)
}

fn ask(text: &str, question: &Question) -> Reply {
    ask_within(text, question, Effort::Glance, &mut Unlimited)
}

#[track_caller]
fn assert_says(answer: &Reply, expected: &str) {
    let mut text = String::new();
    for line in answer.sections.iter().flat_map(|section| &section.lines) {
        for word in &line.words {
            let (Word::Text(word)
            | Word::Strong(word)
            | Word::Code(word)
            | Word::Link { name: word, .. }
            | Word::Button { label: word, .. }) = word;
            text += word;
        }
        text.push('\n');
    }
    assert!(text.contains(expected), "{text}");
}

fn facts(table: &str, count: usize) -> String {
    (0..count).map(|value| format!("{table}({value}). ")).collect()
}

#[test]
fn the_order_of_the_rules_decides_what_goes_and_repeats_go_along() {
    let written = ask(EITHER, &Question::RuleOrder(Order::default()));
    assert_says(&written, "With row triggers by name, PostgreSQL deletes 2 rows.");
    assert_says(&written, "A 0 of 3 left");
    assert_eq!(written.overlay.unwrap().gone.len(), 3);
    let reversed = ask(EITHER, &rule_order(Triggers::SqliteRows, &[1, 0]));
    assert_says(&reversed, "With row triggers in this order, SQLite deletes 1 row.");
    assert_says(&reversed, "Rule y deletes 1 row: o.");
}

fn rule_order(triggers: Triggers, own: &[usize]) -> Question {
    Question::RuleOrder(Order { triggers, own: own.to_vec() })
}

#[test]
fn row_triggers_all_fire_for_one_row_before_the_next() {
    let text = "A(1). A(2). B(1). B(2). C(1). C(2). (r0) ΔA(x) :- A(x).
        (r1) ΔB(x) :- B(x), ΔA(x), C(x). (r2) ΔC(y) :- C(y), ΔA(x), y != x.";
    let answer = ask(text, &rule_order(Triggers::PostgreSqlRows, &[]));
    for words in [
        "PostgreSQL, row triggers by name: 5 rows",
        "PostgreSQL, statement triggers by name: 6 rows",
        "MariaDB, row triggers as written: 5 rows",
        "SQLite, row triggers newest first: 5 rows",
        "Which rows go depends on the order in which a statement visits rows",
    ] {
        assert_says(&answer, words);
    }
    let lopsided = text.replace("B(2).", "");
    assert_says(&ask(&lopsided, &rule_order(Triggers::MariaDbRows, &[])), "MariaDB deletes 4 to 5 rows.");
}

#[test]
fn a_figure_that_a_database_may_not_give_says_so() {
    let says = |text: &str, triggers, expected: &[&str]| {
        let answer = ask(text, &rule_order(triggers, &[]));
        expected.iter().for_each(|words| assert_says(&answer, words));
    };
    let chain = |rows: usize| {
        let facts: String = (0..rows).map(|id| format!("N({}, {id}). ", id + 1)).collect();
        facts + "ΔN(1, p) :- N(1, p). (down) ΔN(i, p) :- N(i, p), ΔN(p, _)."
    };
    let refusal = ["MariaDB fails with error 1442.", "Rule down deletes from a table", "N 5 of 5 left"];
    says(&chain(5), Triggers::MariaDbRows, &refusal);
    says(&chain(5), Triggers::SqliteRows, &["SQLite deletes 2 rows.", "row triggers by name: 5 rows"]);
    says(&chain(400), Triggers::PostgreSqlRows, &["deletes perhaps 400 rows.", "Triggers nest 400 deep"]);

    let start = "A(1). B(1). ΔA(x) :- A(x).";
    let both = format!("{start} C(1). ΔC(x) :- C(x). (both) ΔB(x) :- B(x), ΔA(x), ΔC(x).");
    says(&both, Triggers::SqliteRows, &["newest first: perhaps 3 rows", "Rule both has several Δ atoms"]);
    let key = format!("{start} (key fk) ΔB(x) :- B(x), ΔA(x).");
    says(&key, Triggers::PostgreSqlRows, &["by name: perhaps 2 rows", "treat every rule as a trigger"]);

    let many =
        ["A", "B", "C"].map(|table| facts(table, 30)).concat() + "ΔA(x) :- A(x). ΔC(x) :- C(x), ΔA(x).";
    let racing = format!("{many} ΔB(x) :- B(x), ΔA(y), C(x), x != y.");
    says(&racing, Triggers::MariaDbRows, &["deletes perhaps 89 rows.", "This may depend on the order"]);
    says(&format!("{many} ΔB(x) :- B(x), ΔC(x)."), Triggers::MariaDbRows, &["MariaDB deletes 90 rows."]);
}

#[test]
fn questions_about_an_older_document_get_an_answer() {
    let row = Row { table: 7, index: 7 };
    assert_says(&ask(EITHER, &Question::Why(row)), "No answer");
    assert_says(&ask(EITHER, &Question::Play { fired: vec![row], selected: Some(row) }), "deleted 0 rows");
    assert_says(&ask(EITHER, &Question::Replay(Semantics::Stage, 9)), "Stage 1 deletes 3 rows");
    assert_says(&ask(EITHER, &rule_order(Triggers::MariaDbRows, &[4, 1, 0])), "deletes 2 rows");
    assert_says(&ask(EITHER, &Question::Repairs(Semantics::Ind, 9)), "Ind has 1 minimum repair,");
    assert!(ask(EITHER, &Question::Graph(Some(row))).graph.is_some());
}

#[test]
fn a_selected_row_can_be_fired_though_it_is_not_listed() {
    let text = facts("A", 30) + "deny A(x).";
    let play = Question::Play { fired: Vec::new(), selected: Some(Row { table: 0, index: 29 }) };
    assert_says(&ask(&text, &play), "A rule can delete the selected row, A:30.");
}

#[test]
fn the_list_of_repairs_states_its_limit_and_the_marks_go_beyond_it() {
    let text = facts("A", 8) + &facts("B", 8) + "deny A(x), B(x).";
    let repairs = ask(&text, &Question::Repairs(Semantics::Step, 0));
    assert_says(&repairs, "Step has at least 100 minimum repairs, of 8 rows each. The list stops at 100");
    assert_says(&repairs, "In some (16)");
    assert_eq!((repairs.last, repairs.wants_effort), (99, false));
}

#[test]
fn what_the_budget_leaves_open_is_unknown() {
    let text = "A(1). A(2). A(3). A(4). A(5). deny A(x), A(y), x < y.";
    let question = Question::Repairs(Semantics::Ind, 0);
    let stopped = |effort| ask_within(text, &question, effort, &mut |_: &Progress| true);
    assert_says(&stopped(Effort::Glance), "Whether there are more is unknown");
    assert_says(&stopped(Effort::Glance), "Unknown (");
    assert!(stopped(Effort::Glance).wants_effort && !stopped(Effort::Thorough).wants_effort);
    assert_says(&ask(text, &question), "Ind has 5 minimum repairs, of 4 rows each.");
}

#[test]
fn a_glance_leaves_large_results_to_a_thorough_look() {
    let text = facts("A", 1001) + "deny A(x).";
    assert!(ask(&text, &Question::Relations).wants_effort);
    let thorough = ask_within(&text, &Question::Relations, Effort::Thorough, &mut Unlimited);
    assert_says(&thorough, "Holds for every choice: Step\u{a0}=\u{a0}Stage");
}

#[test]
fn every_view_speaks_of_guards_and_costs() {
    let text = format!("{EITHER} cost O = 2.5. (safe) never ΔA(1).");
    let play = |fired: Vec<Row>| ask(&text, &Question::Play { fired, selected: None });
    let authors = vec![Row { table: 1, index: 0 }, Row { table: 1, index: 1 }];
    assert_says(&play(authors), "This result is refused. Guard safe is broken, because a is deleted.");
    assert_says(&play(vec![Row { table: 0, index: 0 }]), "1 row at a cost of 2.5. That is the minimum");
    assert_says(
        &ask(&text, &Question::Replay(Semantics::Stage, 1)),
        "Their cost is 4.5.\nThis result is refused.",
    );
    assert_says(&ask(&text, &Question::RuleOrder(Order::default())), "as written: 2 rows, refused");
    assert_says(&ask(&text, &Question::Repairs(Semantics::Ind, 0)), "1 minimum repair, of cost 2.5.");
    assert_says(&ask(&text, &Question::Formula), "a from guard safe");
    assert_says(&ask(&text, &Question::Formula), "A repair of cost 2.5");

    let text = format!("{text} never ΔO(_).");
    for question in [Question::Replay(Semantics::Step, 0), Question::Repairs(Semantics::Step, 0)] {
        assert_says(&ask(&text, &question), "Step has no repair. Whichever rows are deleted, rule");
    }
    assert_says(&ask(&text, &Question::Formula), "there is no repair");
    assert_says(
        &ask(&text, &Question::Play { fired: Vec::new(), selected: None }),
        "No order ends in a result",
    );
}
