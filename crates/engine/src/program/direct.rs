//! In MySQL, a row that a foreign key deletes fires no trigger.
//!
//! A Δ atom cannot ask why its row went. So where a key cascades into a MySQL table, each trigger on that table
//! becomes one rule for every other rule that deletes from it, with the body of that rule added to its own.

use super::{Condition, Remark, Rule, Source, Term, Test};
use crate::diagnostic::Diagnostic;
use crate::limits;
use crate::tables::Table;

pub(crate) fn fire_only_for_direct_deletions(
    rules: &mut Vec<Rule>,
    remarks: &mut Vec<Remark>,
    tables: &[Table],
) -> Result<(), Box<Diagnostic>> {
    let mut has_cascade = vec![false; tables.len()];
    for rule in rules.iter().filter(|rule| rule.is_key()) {
        for table in rule.twins().map(|twin| rule.atoms[twin].table) {
            has_cascade[table] = tables[table].stored().database() == Some("MySQL");
        }
    }
    if !has_cascade.contains(&true) {
        return Ok(());
    }
    let written = std::mem::take(rules);
    let mut unfolding = Unfolding { rules: &written, has_cascade, steps: 0 };
    for rule in &written {
        rules.extend(unfolding.unfold(rule, &mut Vec::new())?);
    }
    for Remark { body, says } in std::mem::take(remarks) {
        let bodies = unfolding.unfold(&body, &mut Vec::new())?;
        remarks.extend(bodies.into_iter().map(|body| Remark { body, says: says.clone() }));
    }
    if rules.len() > limits::RULES { Err(too_many(&written[0])) } else { Ok(()) }
}

fn too_many(rule: &Rule) -> Box<Diagnostic> {
    Diagnostic::error(rule.span, "these triggers set each other off in too many ways to follow").into()
}

struct Unfolding<'a> {
    rules: &'a [Rule],
    has_cascade: Vec<bool>,
    steps: usize,
}

impl Unfolding<'_> {
    /// `callees` are the rules that this one is to set off. MySQL runs no trigger inside itself.
    fn unfold(&mut self, rule: &Rule, callees: &mut Vec<usize>) -> Result<Vec<Rule>, Box<Diagnostic>> {
        let old = rule.atoms.iter().position(|atom| atom.delta);
        let is_selective =
            |&old: &usize| rule.source == Source::Trigger && self.has_cascade[rule.atoms[old].table];
        let Some(old) = old.filter(is_selective) else { return Ok(vec![rule.clone()]) };
        let mut unfolded = Vec::new();
        for (index, cause) in self.rules.iter().enumerate() {
            let twins = cause.twins().filter(|&twin| cause.atoms[twin].table == rule.atoms[old].table);
            for twin in twins.filter(|_| !cause.is_key()) {
                if callees.contains(&index) {
                    continue;
                }
                self.steps += 1;
                if self.steps > limits::RULES || callees.len() > limits::ATOMS {
                    return Err(too_many(rule));
                }
                callees.push(index);
                unfolded
                    .extend(self.unfold(cause, callees)?.iter().map(|cause| joined(rule, old, cause, twin)));
                callees.pop();
            }
        }
        if unfolded.iter().any(|rule| rule.atoms.len() > limits::ATOMS) {
            Err(too_many(rule))
        } else {
            Ok(unfolded)
        }
    }
}

/// `trigger`, for the rows of its atom `old` that `cause` deletes through `twin`.
fn joined(trigger: &Rule, old: usize, cause: &Rule, twin: usize) -> Rule {
    let (atoms, variables) = (trigger.atoms.len(), trigger.variables.len());
    let mut joined = trigger.clone();
    joined.atoms.extend_from_slice(&cause.atoms);
    joined.variables.extend_from_slice(&cause.variables);
    joined.conditions.extend_from_slice(&cause.conditions);
    let renumber = |term: &mut Term| {
        if let Term::Variable(variable) = term {
            *variable += variables;
        }
    };
    joined.atoms[atoms + twin].delta = true;
    for argument in joined.atoms[atoms..].iter_mut().flat_map(|atom| &mut atom.arguments) {
        renumber(&mut argument.term);
    }
    for condition in &mut joined.conditions[trigger.conditions.len()..] {
        match &mut condition.test {
            Test::Compare { left, right, .. } => [left, right].into_iter().for_each(renumber),
            Test::IsNull { term, .. } => renumber(term),
            Test::SameRow { left, right, .. } => (*left, *right) = (*left + atoms, *right + atoms),
        }
    }
    let (test, span) =
        (Test::SameRow { left: old, right: atoms + twin, negated: false }, trigger.atoms[old].span);
    joined.conditions.push(Condition { test, span, term_spans: [span; 2] });
    joined
}
