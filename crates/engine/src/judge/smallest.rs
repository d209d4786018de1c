//! Ind and Step, for rows known to be stabilizing and allowed: can they be reached, and is any repair cheaper?

use super::{Fault, Verdict, unreachable, wrong};
use crate::analysis::Analysis;
use crate::budget::{Budget, Progress, Stopped};
use crate::document::Row;
use crate::error::Error;
use crate::explain::{Sentence, sentence};
use crate::provenance::{State, TupleId};
use crate::repair::{Demand, Minimiser, Searches};
use crate::semantics::Semantics;
use crate::words::count;

pub(super) fn judge(
    analysis: &mut Analysis,
    semantics: Semantics,
    rows: &[Row],
    tuples: &[TupleId],
    budget: &mut dyn Budget,
) -> Result<Verdict, Error> {
    if semantics == Semantics::Step {
        match has_order(analysis, tuples, budget) {
            Ok(true) => {}
            Ok(false) => return Ok(unreachable(semantics, where_it_sticks(analysis, tuples))),
            Err(Stopped) => return Ok(Verdict::Unknown),
        }
    }
    let cost = analysis.document.cost_of(rows);
    // Any cheaper repair settles it, so a hard search need not run to its proof.
    let mut until_beaten = |progress: &Progress| {
        matches!(progress, Progress::Searching { cost_at_most: Some(best), .. } if *best < cost)
            || budget.should_stop(progress)
    };
    analysis.search(&[semantics], &mut until_beaten);
    let best = analysis.repair(semantics)?;
    if !best.allowed || best.cost >= cost {
        return Ok(if best.cost_lower_bound >= cost { Verdict::Right } else { Verdict::Unknown });
    }
    const LISTED: usize = 20;
    let more = if best.rows.len() > LISTED { ", among others" } else { "" };
    let example = match &best.rows[..best.rows.len().min(LISTED)] {
        [] => sentence!["The database is stable as it is."],
        listed => sentence!["One such repair deletes ", Sentence::list(listed), more, "."],
    };
    let (better, measure) = if analysis.document.has_costs() {
        ("cheaper", format!("These rows cost {cost:#}. It can be done for {:#}.", best.cost))
    } else {
        ("smaller", format!("It can be done with {}.", count(best.rows.len(), "row")))
    };
    let summary = format!("These rows are a valid repair, but a {better} one exists.");
    let feedback = [sentence![summary], sentence![measure], example];
    Ok(wrong(Fault::NotSmallest(best.rows), feedback))
}

fn has_order(analysis: &Analysis, tuples: &[TupleId], budget: &mut dyn Budget) -> Result<bool, Stopped> {
    let Analysis { provenance, end, greedy, .. } = analysis;
    let is_deleted = provenance.marks(tuples);
    let exactly: Vec<Demand> = provenance.tuples().map(|tuple| vec![(tuple, is_deleted[tuple])]).collect();
    let mut stop = || budget.should_stop(&Progress::Exploring(Semantics::Step));
    let weight = provenance.weigh(tuples);
    let mut minimiser = Minimiser::new(Semantics::Step, provenance, end, greedy, weight);
    Ok(minimiser.find(provenance, weight, &exactly, &mut Searches::default(), &mut stop)?.is_some())
}

/// Tries one order, to show how it fails.
fn where_it_sticks(analysis: &Analysis, tuples: &[TupleId]) -> Sentence {
    const LISTED: usize = 6;
    let provenance = &analysis.provenance;
    let mut is_left = provenance.marks(tuples);
    let mut state = State::untouched(provenance);
    let mut fired = Vec::new();
    while let Some(tuple) = state.next_woken() {
        if is_left[tuple] && state.is_enabled(tuple) {
            is_left[tuple] = false;
            state.delete(tuple);
            fired.push(provenance.rows[tuple]);
        }
    }
    let stuck: Vec<Row> = provenance
        .tuples()
        .filter(|&tuple| is_left[tuple])
        .take(LISTED)
        .map(|tuple| provenance.rows[tuple])
        .collect();
    let before = match fired.len() {
        0 => return sentence!["No rule can delete any of them first."],
        1..=LISTED => Sentence::list(&fired),
        many => sentence![format!("{many} of them")],
    };
    sentence![
        "For example, after deleting ",
        before,
        ", no rule can delete ",
        Sentence::list(&stuck),
        ". Every other order sticks too."
    ]
}
