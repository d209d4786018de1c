//! Warns where `=`, `!=` or a join meets two spellings of one number or date, which it takes for different text.

use std::collections::BTreeMap;

use super::data_lints::CELLS_SEARCHED;
use super::lints::bounds;
use super::{Constant, Rule, Term, Test};
use crate::diagnostic::{Diagnostic, Span, code};
use crate::order::Spellings;
use crate::tables::Table;
use crate::value::Value;

/// A table and one of its columns.
type Column = (usize, usize);

pub(super) struct Equalities<'a> {
    tables: &'a [Table],
    /// Each pair of columns is searched, and warned of, once.
    searched: Vec<(Column, Column)>,
    cells_searched: usize,
}

impl<'a> Equalities<'a> {
    pub(super) fn new(tables: &'a [Table]) -> Self {
        Self { tables, searched: Vec::new(), cells_searched: 0 }
    }

    pub(super) fn two_spellings(&mut self, rule: &Rule) -> Option<Diagnostic> {
        for atom in &rule.atoms {
            for argument in &atom.arguments {
                if let Term::Constant(constant) = &argument.term
                    && let Some(found) = self.with_constant((atom.table, argument.column), constant)
                {
                    return Some(warning(argument.span, found));
                }
            }
        }
        for (variable, operator, constant, span) in bounds(rule) {
            if !operator.is_ordering()
                && let Some((atom, column)) = rule.places(variable).next()
                && let Some(found) = self.with_constant((rule.atoms[atom].table, column), constant)
            {
                return Some(warning(span, found));
            }
        }
        for (left, right, span) in rule.compared_columns() {
            let is_order = rule.conditions.iter().any(|it| {
                it.span == span && matches!(it.test, Test::Compare { operator, .. } if operator.is_ordering())
            });
            if !is_order && let Some(found) = self.between(left, right) {
                return Some(warning(span, found));
            }
        }
        None
    }

    fn with_constant<'c>(&mut self, (table, column): Column, constant: &'c Constant) -> Option<[&'c str; 2]>
    where
        'a: 'c,
    {
        let (table, mut spellings) = (&self.tables[table], Spellings::default());
        spellings.add(&constant.spelling);
        if constant.as_text
            || !spellings.may_differ_with(table.spellings(column))
            || self.cells_searched > CELLS_SEARCHED
        {
            return None;
        }
        self.cells_searched += table.len();
        let stand_in = constant.stand_in(table.survey(column).style);
        let (stand_in, value) = (stand_in.value(), constant.value());
        let row = (0..table.len()).find(|&row| {
            let cell = read(table, row, column);
            cell.0 == stand_in && cell.1 != value
        })?;
        Some([table.cell(row, column), &constant.spelling])
    }

    fn between(&mut self, left: Column, right: Column) -> Option<[&'a str; 2]> {
        let [one, other] = [left, right].map(|(table, column)| (&self.tables[table], column));
        if one.0.is_text(one.1)
            || other.0.is_text(other.1)
            || !one.0.spellings(one.1).clone().may_differ_with(other.0.spellings(other.1))
            || self.searched.contains(&(left, right))
        {
            return None;
        }
        self.searched.push((left, right));
        respelled(one, other).or_else(|| if left == right { None } else { respelled(other, one) })
    }
}

/// A cell of the second column that is spelled otherwise than its first equal in the first column.
fn respelled<'a>((table, column): (&'a Table, usize), other: (&'a Table, usize)) -> Option<[&'a str; 2]> {
    let mut first_rows: BTreeMap<String, usize> = BTreeMap::new();
    for row in 0..table.len() {
        first_rows.entry(read(table, row, column).0.as_str().into()).or_insert(row);
    }
    let (other, other_column) = other;
    (0..other.len()).find_map(|row| {
        let (stand_in, value) = read(other, row, other_column);
        let first = *first_rows.get(stand_in.as_str())?;
        (read(table, first, column).1 != value)
            .then(|| [table.cell(first, column), other.cell(row, other_column)])
    })
}

/// A cell's stand-in and its value. Not inlined, which keeps the page's first visit small.
#[inline(never)]
fn read(table: &Table, row: usize, column: usize) -> (Value<'_>, Value<'_>) {
    (table.stand_in(row, column), table.value(row, column))
}

fn warning(span: Span, [first, second]: [&str; 2]) -> Diagnostic {
    let message = format!(
        "{} and {} differ here, because `=`, `!=` and joins go by spelling",
        code(first),
        code(second)
    );
    Diagnostic::warning(span, message).help("spell them alike, or compare with `<`, `<=`, `>` and `>=`")
}
