//! Likely slips that show only against the rows: constants that match nothing, and comparisons that mislead.

use super::equality_lints::Equalities;
use super::lints::{bounds, never_fires};
use super::order_lints::misleading_order;
use super::{Operator, Rule, Term};
use crate::diagnostic::{Diagnostic, closest, code};
use crate::syntax::quote_value;
use crate::tables::Table;
use crate::value::Value;

/// Past this many cells read in search of constants, the advice is not worth the wait.
pub(super) const CELLS_SEARCHED: usize = 20_000_000;

pub(crate) fn lint_against_data(rules: &[Rule], tables: &[Table], diagnostics: &mut Vec<Diagnostic>) {
    let mut linter = Linter { tables, cells_searched: 0 };
    let mut equalities = Equalities::new(tables);
    for rule in rules {
        let respelled = equalities.two_spellings(rule);
        // A constant that is only spelled otherwise needs no second warning.
        let is_new = |absent: &Diagnostic| respelled.as_ref().is_none_or(|it| it.span != absent.span);
        diagnostics.extend(linter.absent_constant(rule).filter(is_new));
        diagnostics.extend(respelled);
        diagnostics.extend(rule.conditions.iter().filter_map(|it| misleading_order(rule, it, tables)));
    }
}

struct Linter<'a> {
    tables: &'a [Table],
    cells_searched: usize,
}

impl<'a> Linter<'a> {
    fn absent_constant(&mut self, rule: &'a Rule) -> Option<Diagnostic> {
        let in_atoms = rule.atoms.iter().flat_map(|atom| {
            atom.arguments.iter().filter_map(|argument| match &argument.term {
                Term::Constant(constant) => {
                    Some((atom.table, argument.column, constant.value(), argument.span))
                }
                Term::Variable(_) => None,
            })
        });
        let in_comparisons = bounds(rule).filter(|bound| bound.1 == Operator::Equal).filter_map(
            |(variable, _, constant, span)| {
                rule.places(variable)
                    .next()
                    .map(|(atom, column)| (rule.atoms[atom].table, column, constant.value(), span))
            },
        );
        in_atoms.chain(in_comparisons).find_map(|(table, column, value, span)| {
            let table = &self.tables[table];
            let (Value::Number(spelled) | Value::Text(spelled)) = value else { return None };
            if table.is_empty() || self.cells_searched > CELLS_SEARCHED {
                return None;
            }
            let found = (0..table.len()).position(|row| table.value(row, column) == value);
            self.cells_searched += found.unwrap_or(table.len());
            if found.is_some() {
                return None;
            }
            let reason =
                format!("no row of {} holds {} there", code(table.name()), code(&quote_value(spelled)));
            let warning = never_fires(rule, span, &reason);
            let cells = (0..table.len()).map(|row| table.cell(row, column));
            Some(match closest(spelled, cells).filter(|_| matches!(value, Value::Text(_))) {
                Some(cell) => warning.help(format!("did you mean {}?", code(&quote_value(cell)))),
                None => warning,
            })
        })
    }
}
