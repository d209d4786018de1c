//! Algorithm 1's clauses, and the solver's search on them.

use deltarules_engine::explain::{RowLiteral, SearchEnd, SearchNode, SearchTree};
use deltarules_engine::words::rows;
use deltarules_model::explain::Style;

use super::writer::Writer;

const MOST_CLAUSES: usize = 100;
/// Decisions and propagations.
const MOST_EVENTS: usize = 300;

pub fn write(out: &mut Writer) {
    let clauses = out.analysis.clauses(MOST_CLAUSES);
    out.section(Style::Lead, "").line();
    if clauses.clauses.is_empty() {
        out.text("No rule can fire, so the formula has no clauses and Ind deletes nothing.");
        return;
    }
    out.text("Each clause says that one match of a rule must not fire. ");
    out.text("Ind makes them all true with the fewest deletions.");
    out.section(Style::Note, "").line().text("¬t means that row t is deleted, plain t that it is kept, ");
    out.text("and ∨ means “or”. Matches that no minimum repair can set off are left out.");

    let count = clauses.clauses.len();
    let title = if clauses.complete { "Clauses".into() } else { format!("The first {count} clauses") };
    out.section(Style::Clauses, &title);
    for clause in &clauses.clauses {
        out.line();
        for (place, literal) in clause.literals.iter().enumerate() {
            out.text(if place > 0 { " ∨ " } else { "" }).text(if literal.deleted { "¬" } else { "" });
            out.row(literal.row);
        }
        out.text(" from ").rule(clause.rule);
    }
    match clauses.search_tree(MOST_EVENTS) {
        Some(tree) => search(out, &tree),
        None => {
            out.section(Style::Note, "").line().text("The search tree is shown for formulas of up to ");
            out.number(MOST_CLAUSES).text(" clauses.");
        }
    }
}

fn search(out: &mut Writer, tree: &SearchTree) {
    out.section(Style::Tree, "The solver's search");
    let mut depths: Vec<usize> = Vec::new();
    for node in &tree.nodes {
        let depth = node.parent.map_or(0, |parent| depths[parent] + 1);
        depths.push(depth);
        describe(out.line_at(depth), node);
    }
    out.section(Style::Note, "").line().text(if tree.complete {
        "Every branch has ended, so the last repair found is a minimum. "
    } else {
        "The tree goes on: this is only its beginning. "
    });
    out.text("This is the branch and bound alone. A full run simplifies the formula first, ");
    out.text("and may end at another repair of the same size.");
}

fn describe(out: &mut Writer, node: &SearchNode) {
    match node.decision {
        Some(RowLiteral { row, deleted }) => out.strong(if deleted { "Delete " } else { "Keep " }).row(row),
        None => out.strong("Start"),
    };
    out.text(". ");
    for &(RowLiteral { row, deleted }, clause) in &node.propagated {
        out.text("Clause ").number(clause + 1).text(if deleted { " deletes " } else { " keeps " });
        out.row(row).text(". ");
    }
    match node.end {
        SearchEnd::Branched => out.text("At least ").text(&rows(node.lower_bound)).text(" must go. Branch:"),
        SearchEnd::Solution => {
            out.strong(&format!("A repair of {}", rows(node.deleted))).text(", the best so far.")
        }
        SearchEnd::Conflict(clause) => {
            out.strong("Dead end").text(": clause ").number(clause + 1).text(" fails.")
        }
        _ => {
            out.strong("Cut").text(": at least ").text(&rows(node.lower_bound)).text(" must go");
            node.best.inspect(|&best| _ = out.text(", which cannot beat ").number(best));
            out.text(".")
        }
    };
}
