//! Tells when Ind or Step would choose other rows if each repeat of a row counted.

use crate::analysis::Analysis;
use crate::cost::Cost;
use crate::diagnostic::{Diagnostic, Span, code};
use crate::document::Row;
use crate::provenance::TupleId;
use crate::repair::{Minimiser, Searches};
use crate::semantics::Semantics;
use crate::syntax::quote_name;

/// Of the solver's, about one a millisecond. They are counted, so that the advice is the same on every run.
const MOST_QUESTIONS: usize = 50;

impl Analysis {
    /// A note that offers `cost T = count(*)`, unless that would change no proven result among `wanted`.
    #[doc(hidden)]
    pub fn advice(&self, wanted: &[Semantics]) -> Option<Diagnostic> {
        let is_asked = |semantics: &Semantics| wanted.contains(semantics) && self.is_proven(*semantics);
        [Semantics::Ind, Semantics::Step]
            .into_iter()
            .filter(is_asked)
            .find_map(|semantics| self.advice_on(semantics))
    }

    fn advice_on(&self, semantics: Semantics) -> Option<Diagnostic> {
        let result = self.best(semantics)?;
        // Counting repeats makes no row cheaper, so a result without any stays a cheapest one.
        let repeated =
            result.iter().map(|&tuple| self.provenance.rows[tuple]).filter(|&row| self.uncounted(row) > 0);
        let mut tables: Vec<usize> = repeated.map(|row| row.table).collect();
        tables.sort_unstable();
        tables.dedup();
        let first_rule = self.document.rules().first().filter(|_| !tables.is_empty())?;
        let would = if self.has_cheaper_by_count(semantics, result, &tables)? { "would" } else { "may" };

        let name = |&table: &usize| quote_name(self.document.tables()[table].name());
        let statements: Vec<String> =
            tables.iter().map(|table| format!("cost {} = count(*)", name(table))).collect();
        let message = format!(
            "{semantics} deletes repeated rows as if they were one; it {would} delete other rows if each repeat counted"
        );
        let quoted: Vec<String> = statements.iter().map(|statement| code(statement)).collect();
        let note = Diagnostic::note(self.document.tables()[*tables.first()?].span, message);
        let help = format!("to count them, add {}", quoted.join(" and "));
        Some(note.help(help).fix(Span::at(first_rule.span.start), statements.join(".\n") + ".\n"))
    }

    /// The repeats of a row that add nothing to its cost, for want of a `cost` statement.
    fn uncounted(&self, row: Row) -> u64 {
        let is_priced = self.document.costs.is_stated(row.table);
        if is_priced { 0 } else { self.document.tables()[row.table].copies(row.index) as u64 - 1 }
    }

    /// Whether a cheaper result was found with the repeats of `tables` counted. `None` if it is proven that there is
    /// none.
    fn has_cheaper_by_count(
        &self,
        semantics: Semantics,
        result: &[TupleId],
        tables: &[usize],
    ) -> Option<bool> {
        let mut counted = self.provenance.clone();
        let weight = |(tuple, &row): (TupleId, &Row)| {
            let repeats = if tables.contains(&row.table) { self.uncounted(row) } else { 0 };
            self.provenance.weight(tuple) + repeats * Cost::ONE.in_units(self.unit)
        };
        counted.weights = self.provenance.rows.iter().enumerate().map(weight).collect();
        let mut minimiser =
            Minimiser::new(semantics, &counted, &self.end, &self.greedy, counted.weigh(result));
        let mut questions = 0..MOST_QUESTIONS;
        minimiser.advance(&counted, &mut Searches::default(), &mut || questions.next().is_none());
        let is_found = minimiser.best().is_some();
        (is_found || !minimiser.is_done()).then_some(is_found)
    }
}
