//! Answers the page's questions about one run. The engine works each out; here it is cut to size and worded.

mod formula;
mod minima;
mod pen;
mod play;
mod replay;
mod rule_order;
mod tables;
#[cfg(test)]
mod tests;

use deltarules_engine::{Analysis, Budget, Error, Row, Semantics, Unlimited};
use deltarules_model::explain::{Answer, Effort, Question, Style};
pub use minima::Explored;
use pen::Pen;

/// `text` is the document's. The budget is for going through minimum repairs.
pub fn answer(
    analysis: &mut Analysis,
    text: &str,
    explored: &mut Explored,
    (question, effort): (&Question, Effort),
    budget: &mut dyn Budget,
) -> Answer {
    let mut write = || -> Result<Answer, Error> {
        if question.is_exploration() {
            explored.explore(analysis, question, effort, budget)?;
        }
        let mut pen = Pen::new(analysis, text);
        match *question {
            Question::Why(row) => why(&mut pen, row)?,
            Question::Replay(semantics, moment) => replay::write(&mut pen, semantics, moment)?,
            Question::Play { ref fired, selected } => play::write(&mut pen, fired, selected)?,
            Question::RuleOrder(ref order) => rule_order::write(&mut pen, order)?,
            Question::Graph(focus) => graph(&mut pen, focus)?,
            Question::Formula => formula::write(&mut pen),
            Question::Repairs(semantics, number) => explored.write_repairs(&mut pen, semantics, number),
            Question::Relations => explored.write_relations(&mut pen),
        }
        Ok(pen.answer)
    };
    write().unwrap_or_else(|error| Answer::excuse(&format!("No answer: {}.", error.diagnostic().message)))
}

fn why(pen: &mut Pen, row: Row) -> Result<(), Error> {
    let analysis = pen.analysis;
    for semantics in Semantics::MAIN {
        pen.section(Style::Prose, semantics.name());
        for reason in analysis.explain(&analysis.repair(semantics)?, row, &mut Unlimited)?.reasons {
            pen.line().sentence(&reason.sentence);
        }
    }
    Ok(())
}

fn graph(pen: &mut Pen, focus: Option<Row>) -> Result<(), Error> {
    let analysis = pen.analysis;
    let graph = analysis.readable_graph(focus);
    pen.section(Style::Lead, "")
        .line()
        .text("Arrows lead from the rows that a rule uses to the deletion, Δ, ");
    pen.text("that it derives. Greedy goes up layer by layer, and deletes ");
    pen.size(&analysis.repair(Semantics::Greedy)?).text(".");
    pen.section(Style::Note, "")
        .line()
        .text("A row's benefit is how often a rule uses it, less how often a ");
    pen.text("rule uses its deletion. Within a layer, Greedy picks the highest first.");
    if !graph.complete {
        pen.line().text("The graph is too large to draw whole. This is the neighbourhood of ");
        match focus.filter(|&row| graph.nodes.iter().any(|node| node.row == row)) {
            Some(row) => pen.row(row).text("."),
            None if focus.is_some() => {
                pen.text("the first deletion, as the selected row is not in the graph.")
            }
            None => pen.text("the first deletion. Select any row to see its own."),
        };
    }
    let names = graph.nodes.iter().map(|node| analysis.document().row_name(node.row)).collect();
    pen.answer.graph = Some((graph, names));
    Ok(())
}
