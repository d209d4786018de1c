//! Algorithm 1's clauses, and the solver's search on them.

use deltarules_engine::explain::{RowLiteral, SearchEnd, SearchNode, SearchTree};
use deltarules_engine::words::rows;
use deltarules_model::explain::Style;

use super::pen::Pen;

const MOST_CLAUSES: usize = 100;
/// Decisions and propagations.
const MOST_EVENTS: usize = 300;

pub fn write(pen: &mut Pen) {
    let clauses = pen.analysis.clauses(MOST_CLAUSES);
    pen.section(Style::Lead, "").line();
    if clauses.clauses.is_empty() {
        pen.text("No rule can fire, so the formula has no clauses and Ind deletes nothing.");
        return;
    }
    pen.text("Each clause says that one match of a rule must not fire. ");
    pen.text("Ind makes them all true with the fewest deletions.");
    pen.section(Style::Note, "").line().text("¬t means that row t is deleted, plain t that it is kept, ");
    pen.text("and ∨ means “or”. Matches that no minimum repair can set off are left out.");

    let count = clauses.clauses.len();
    let title = if clauses.complete { "Clauses".into() } else { format!("The first {count} clauses") };
    pen.section(Style::Clauses, &title);
    for clause in &clauses.clauses {
        pen.line();
        for (place, literal) in clause.literals.iter().enumerate() {
            pen.text(if place > 0 { " ∨ " } else { "" }).text(if literal.deleted { "¬" } else { "" });
            pen.row(literal.row);
        }
        pen.text(" from ").rule(clause.rule);
    }
    match clauses.search_tree(MOST_EVENTS) {
        Some(tree) => search(pen, &tree),
        None => {
            pen.section(Style::Note, "").line().text("The search tree is shown for formulas of up to ");
            pen.number(MOST_CLAUSES).text(" clauses.");
        }
    }
}

fn search(pen: &mut Pen, tree: &SearchTree) {
    pen.section(Style::Tree, "The solver's search");
    let mut depths: Vec<usize> = Vec::new();
    for node in &tree.nodes {
        let depth = node.parent.map_or(0, |parent| depths[parent] + 1);
        depths.push(depth);
        describe(pen.line_at(depth), node);
    }
    pen.section(Style::Note, "").line().text(if tree.complete {
        "Every branch has ended, so the last repair found is a minimum. "
    } else {
        "The tree goes on: this is only its beginning. "
    });
    pen.text("This is the branch and bound alone. A full run simplifies the formula first, ");
    pen.text("and may end at another repair of the same size.");
}

fn describe(pen: &mut Pen, node: &SearchNode) {
    match node.decision {
        Some(RowLiteral { row, deleted }) => pen.strong(if deleted { "Delete " } else { "Keep " }).row(row),
        None => pen.strong("Start"),
    };
    pen.text(". ");
    for &(RowLiteral { row, deleted }, clause) in &node.propagated {
        pen.text("Clause ").number(clause + 1).text(if deleted { " deletes " } else { " keeps " });
        pen.row(row).text(". ");
    }
    match node.end {
        SearchEnd::Branched => pen.text("At least ").text(&rows(node.lower_bound)).text(" must go. Branch:"),
        SearchEnd::Solution => {
            pen.strong(&format!("A repair of {}", rows(node.deleted))).text(", the best so far.")
        }
        SearchEnd::Conflict(clause) => {
            pen.strong("Dead end").text(": clause ").number(clause + 1).text(" fails.")
        }
        _ => {
            pen.strong("Cut").text(": at least ").text(&rows(node.lower_bound)).text(" must go");
            node.best.inspect(|&best| _ = pen.text(", which cannot beat ").number(best));
            pen.text(".")
        }
    };
}
