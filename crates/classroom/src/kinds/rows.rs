//! Predict and Play, whose answer is a list of rows.

use std::sync::Arc;

use deltarules_engine::judge::{Verdict, judge};
use deltarules_engine::{Analysis, Document, Row, Semantics};

use crate::outcome::Outcome;
use crate::results::{Allowance, Halt, proven};

pub(crate) fn find(document: &Document, names: &[String]) -> Result<Vec<Row>, Outcome> {
    let find = |name: &String| {
        let shown: String = name.chars().take(40).collect();
        document.find_row(name).ok_or_else(|| Outcome::unreadable(format!("there is no row {shown}")))
    };
    names.iter().map(find).collect()
}

pub(crate) fn predict(document: &Arc<Document>, semantics: Semantics, rows: &[Row]) -> Result<Outcome, Halt> {
    match judge(document.clone(), semantics, rows, &mut Allowance::for_an_answer())? {
        Verdict::Right => Ok(Outcome::Right),
        Verdict::Wrong(mistake) => {
            Ok(Outcome::wrong(mistake.fault.name(), mistake.feedback.iter().map(|step| step.text(document))))
        }
        Verdict::Unknown => Err(Halt::out_of_work()),
    }
}

/// Unlike a prediction of Step, the order counts.
pub(crate) fn play(document: &Arc<Document>, rows: &[Row]) -> Result<Outcome, Halt> {
    let position = Analysis::new(document.clone(), &mut Allowance::for_an_answer())?.play(rows, 0);
    match rows.get(position.fired) {
        Some(&row) => {
            let detail =
                format!("At move {}, no rule can delete {}.", position.fired + 1, document.row_name(row));
            Ok(Outcome::wrong(
                "not-enabled",
                ["One of these moves cannot be made in its turn.".into(), detail],
            ))
        }
        None => predict(document, Semantics::Step, rows),
    }
}

/// What a student's version must share with the teacher's to be as hard and teach the same: the size of
/// the answer, and which semantics delete more than which.
pub(crate) fn character(document: Document, asked: Semantics) -> Result<(usize, Vec<bool>), Halt> {
    let work = &mut Allowance::for_a_try();
    let mut analysis = Analysis::new(document, work)?;
    let mut size = |semantics| proven(&mut analysis, semantics, work).map(|rows| rows.len());
    let sizes = Semantics::MAIN.into_iter().map(&mut size).collect::<Result<Vec<_>, _>>()?;
    Ok((size(asked)?, sizes.iter().flat_map(|left| sizes.iter().map(move |right| left < right)).collect()))
}
