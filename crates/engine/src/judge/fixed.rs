//! End and Stage have one result each: the first difference from it is the mistake.

use super::{Fault, Verdict, wrong};
use crate::analysis::Analysis;
use crate::budget::Budget;
use crate::document::Row;
use crate::error::Error;
use crate::explain::sentence;
use crate::semantics::Semantics;

/// `rows` is sorted.
pub(super) fn judge(
    analysis: &Analysis,
    semantics: Semantics,
    rows: &[Row],
    budget: &mut dyn Budget,
) -> Result<Verdict, Error> {
    let result = analysis.repair(semantics)?;
    let mut deleted = result.rows.clone();
    deleted.sort_unstable();
    // The result is in order of rounds, so all that the first missing row rests on is in the answer.
    let missing = result.rows.iter().copied().find(|row| rows.binary_search(row).is_err());
    let extra = rows.iter().copied().find(|row| deleted.binary_search(row).is_err());
    let (row, fault, summary, fate) = match (missing, extra) {
        (Some(row), _) => (row, Fault::Missing(row), "deletes a row that is not among these", "goes"),
        (None, Some(row)) => (row, Fault::Survives(row), "keeps one of these rows", "survives"),
        (None, None) => return Ok(Verdict::Right),
    };
    let mut reasons = analysis.explain(&result, row, budget)?.reasons;
    if missing.is_some() {
        reasons.truncate(1);
    }
    let exact = reasons
        .into_iter()
        .fold(sentence![row, format!(" {fate}:")], |all, reason| sentence![all, " ", reason.sentence]);
    let table = analysis.document.tables()[row.table].name();
    Ok(wrong(
        fault,
        [
            sentence![format!("{semantics} {summary}.")],
            sentence![format!("Look at the table {table}.")],
            exact,
        ],
    ))
}
