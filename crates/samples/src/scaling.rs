//! Three shapes that punish an engine which is not linear in the number of rows.

use crate::sample::{Sample, Table};

const CASCADE: &str = "ΔNode(id, parent) :- Node(id, parent), id = 1.\n\
                       ΔNode(id, parent) :- Node(id, parent), ΔNode(parent, _).";

fn cascade(comment: &str, rows: u32, parent: impl Fn(u32) -> u32) -> Sample {
    let lines = (1..=rows).map(|id| format!("{id},{}", parent(id)));
    Sample::new(comment, CASCADE, vec![Table::new("Node", "id,parent", lines)])
}

/// One cascade as deep as the table. Every semantics deletes all `rows`.
pub fn chain(rows: u32) -> Sample {
    cascade("Each row hangs on the one before it.", rows, |id| id - 1)
}

/// Cascades five deep that all start at one hub. Every semantics deletes all `rows`.
pub fn star(rows: u32) -> Sample {
    cascade("Chains of five rows hang on the first row.", rows, |id| if id % 5 == 2 { 1 } else { id - 1 })
}

/// One dependency whose key group is the whole table.
///
/// Every third row has a value of its own. Ind and Step delete those; Stage and End delete all.
pub fn one_key_group(rows: u32) -> Sample {
    let lines = (1..=rows).map(|id| format!("{id},1,{}", if id % 3 == 0 { id } else { 0 }));
    let rule = "deny Reading(sensor: k, value: x), Reading(sensor: k, value: y), x != y.";
    Sample::new(
        "One sensor should have one value.",
        rule,
        vec![Table::new("Reading", "id,sensor,value", lines)],
    )
}
