//! What one database deletes with the rules as triggers, and how sure that is.

use deltarules_engine::Analysis;
use deltarules_engine::explain::{RowOrder, RuleRun, Sentence, Triggers};
use deltarules_engine::program::Source;
use deltarules_engine::words::{grouped, rows};
use deltarules_model::explain::Style;

use super::writer::Writer;

pub struct Figure<'a> {
    analysis: &'a Analysis,
    pub run: RuleRun,
    pub objections: Vec<Sentence>,
    /// A rule that stands for a foreign key.
    key: Option<usize>,
    is_too_deep: bool,
}

impl<'a> Figure<'a> {
    pub fn new(analysis: &'a Analysis, triggers: Triggers, order: &[usize]) -> Self {
        let run = analysis.run_rules(triggers, order);
        let is_key = |&rule: &usize| {
            matches!(analysis.document().rules()[rule].source(), Source::Key | Source::ImmediateKey)
        };
        Self {
            analysis,
            objections: if run.failed.is_some() { Vec::new() } else { analysis.objections_to(&run.rows()) },
            key: order.iter().copied().find(is_key),
            is_too_deep: run.depth > triggers.safe_depth(),
            run,
        }
    }

    fn has_remarks(&self) -> bool {
        !self.analysis.document().remarks().is_empty()
    }

    fn is_sure(&self) -> bool {
        let is_sure_of_rows = match self.run.row_order {
            RowOrder::Irrelevant => true,
            // Guards are asked about one order only.
            RowOrder::Matters { .. } => !self.analysis.document().rules().iter().any(|rule| rule.is_guard()),
            RowOrder::InDoubt => false,
        };
        is_sure_of_rows
            && self.key.or(self.run.beyond_triggers).is_none()
            && !self.is_too_deep
            && !self.has_remarks()
    }

    /// `5 rows`, `4 to 6 rows` or `error 1442`, after `perhaps` where that is in doubt.
    fn amount(&self, with_cost: bool) -> String {
        let amount = match self.run.row_order {
            _ if self.run.failed.is_some() => "error 1442".into(),
            RowOrder::Matters { fewest, most } if fewest < most => {
                format!("{} to {}", grouped(fewest), rows(most))
            }
            RowOrder::Irrelevant if with_cost => self.analysis.document().amount(&self.run.rows()),
            _ => rows(self.run.rows().len()),
        };
        if self.is_sure() { amount } else { format!("perhaps {amount}") }
    }

    /// For a button.
    pub fn brief(&self) -> String {
        self.amount(false) + if self.objections.is_empty() { "" } else { ", refused" }
    }

    /// To follow the database's name.
    pub fn outcome(&self) -> String {
        match self.run.failed {
            Some(_) if self.is_sure() => "fails with error 1442".into(),
            Some(_) => "may fail with error 1442".into(),
            None if self.objections.is_empty() => format!("deletes {}", self.amount(true)),
            None => format!("would delete {}", self.amount(true)),
        }
    }

    /// A line for each reason why the database fails, or may do otherwise.
    pub fn write_caveats(&self, out: &mut Writer) {
        if self.is_sure() && self.run.failed.is_none() && self.run.row_order == RowOrder::Irrelevant {
            return;
        }
        out.section(Style::Prose, "Why");
        if let Some(rule) = self.run.failed {
            out.line().rule(rule).text(" deletes from a table that a calling statement is using. ");
            out.text("The statement that was sent is undone, and the run stops there.");
        }
        if let Some(rule) = self.key {
            out.line().rule(rule).text(" stands for a foreign key, but these figures treat every rule as a ");
            out.text("trigger. A database follows its keys at other moments, and in another order.");
        } else if let Some(rule) = self.run.beyond_triggers {
            out.line()
                .rule(rule)
                .text(" has several Δ atoms, but a trigger sees only the deletion that set ");
            out.text("it off. These figures let it see every row deleted so far.");
        }
        if self.has_remarks() {
            out.line().text("These figures leave out the document's set and doubt statements.");
        }
        if self.is_too_deep {
            out.line().text("Triggers nest ").number(self.run.depth).text(" deep, which may be more than ");
            out.text("the database allows. The statement would then fail.");
        }
        write_row_order(out, self.run.row_order);
    }
}

fn write_row_order(out: &mut Writer, row_order: RowOrder) {
    let start = match row_order {
        RowOrder::Irrelevant => return,
        RowOrder::Matters { .. } => "Which rows go depends",
        RowOrder::InDoubt => "This may depend",
    };
    out.line().text(start).text(" on the order in which a statement visits rows, which no database ");
    out.text("promises. Below, it follows the order of the table.");
}
