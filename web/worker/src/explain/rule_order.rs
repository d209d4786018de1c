//! The rules run as a database runs triggers, in an order that the user can change.

use deltarules_engine::Error;
use deltarules_engine::explain::Triggers;
use deltarules_engine::words::rows;
use deltarules_model::explain::{Order, Question, Style, Word};

use super::tables;
use super::trigger_figure::Figure;
use super::writer::Writer;

/// Each listed rule carries two whole orders in its buttons, so the list cannot be long.
const MOST_RULES: usize = 100;
const MOST_STATEMENTS: usize = 30;
const ROWS_PER_STATEMENT: usize = 6;

/// How the view speaks of one kind of trigger.
struct Wording {
    database: &'static str,
    level: &'static str,
    order: &'static str,
    note: &'static str,
}

fn wording(triggers: Triggers) -> Wording {
    let (database, level, order, note) = match triggers {
        Triggers::PostgreSqlRows => (
            "PostgreSQL",
            "row",
            "by name",
            "A statement deletes all its rows. Then the triggers fire for its first row, then for the next.",
        ),
        Triggers::PostgreSqlStatements => (
            "PostgreSQL",
            "statement",
            "by name",
            "A statement deletes all its rows. Then each trigger fires once for all of them.",
        ),
        Triggers::MariaDbRows => (
            "MariaDB",
            "row",
            "as written",
            "The triggers fire for one row before the next row goes. MySQL itself is not tested.",
        ),
        Triggers::SqliteRows => (
            "SQLite",
            "row",
            "newest first",
            "The triggers fire for one row before the next row goes, and none fires from within itself. \
             SQLite fires the newest first, but does not promise to.",
        ),
    };
    Wording { database, level, order, note }
}

pub fn write(out: &mut Writer, Order { triggers, own }: &Order) -> Result<(), Error> {
    let (analysis, document, triggers) = (out.analysis, out.analysis.document(), *triggers);
    let usual = document.firing_order(triggers);
    // An order may be left over from an older document.
    let is_rule = |&rule: &usize| document.rules().get(rule).is_some_and(|rule| !rule.is_guard());
    let order = if own.len() == usual.len() && own.iter().all(is_rule) { own } else { &usual };
    let figure = Figure::new(analysis, triggers, order);
    let (run, gone) = (&figure.run, figure.run.rows());

    let Wording { database, level, order: usual_words, note } = wording(triggers);
    let order_words = if *order == usual { usual_words } else { "in this order" };
    out.section(Style::Lead, "").line();
    out.strong(&format!("With {level} triggers {order_words}, {database} {}. ", figure.outcome()));
    out.step("Step's best order of single firings")?.refusal(&figure.objections);
    figure.write_caveats(out);
    out.section(Style::Note, "").line().text("A rule without Δ is sent as a DELETE statement. Every other ");
    out.text("rule is an AFTER DELETE trigger on the table with the Δ. ").text(note);

    out.section(Style::Choices, "").line();
    for other in Triggers::ALL {
        let Wording { database, level, order, .. } = wording(other);
        let brief = Figure::new(analysis, other, &document.firing_order(other)).brief();
        let label = format!("{database}, {level} triggers {order}: {brief}");
        out.button(&label, &label, Some(Question::RuleOrder(Order { triggers: other, own: Vec::new() })));
    }
    let reversed = Order { triggers, own: order.iter().rev().copied().collect() };
    out.button("Reverse the order", "Reverse the order", Some(Question::RuleOrder(reversed)));
    list_rules(out, triggers, order);

    if !run.statements.is_empty() {
        out.section(Style::Prose, "The statements that delete something");
    }
    for statement in run.statements.iter().take(MOST_STATEMENTS) {
        let count = statement.rows.len();
        out.line().rule(statement.rule).text(" deletes ").text(&rows(count)).text(":");
        out.rows(&statement.rows, count, ROWS_PER_STATEMENT).text(".");
    }
    if run.statements.len() > MOST_STATEMENTS {
        out.line().text("And ").number(run.statements.len() - MOST_STATEMENTS).text(" more.");
    }
    tables::write(out, &gone);
    Ok(())
}

fn list_rules(out: &mut Writer, triggers: Triggers, order: &[usize]) {
    out.section(Style::Prose, "The order");
    for (place, &rule) in order.iter().enumerate().take(MOST_RULES) {
        let name = &out.analysis.document().rules()[rule].name;
        out.line();
        for (arrow, way, other) in [("↑", "up", place.wrapping_sub(1)), ("↓", "down", place + 1)] {
            let swapped = (other < order.len()).then(|| {
                let mut own = order.to_vec();
                own.swap(place, other);
                Question::RuleOrder(Order { triggers, own })
            });
            out.button(arrow, &format!("Move rule {name} {way}"), swapped);
        }
        let source = out.source(rule);
        let unlabelled = source.strip_prefix(&format!("({name})")).unwrap_or(&source).trim_start();
        out.rule(rule).text(" ").word(Word::Code(unlabelled.into()));
    }
    if order.len() > MOST_RULES {
        out.line().text("And ").number(order.len() - MOST_RULES).text(" more, which keep their places.");
    }
}
