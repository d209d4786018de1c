//! Likely slips that show only against the rows: constants that match nothing, and orders that mislead.

use std::collections::BTreeMap;

use super::lints::{bounds, never_fires};
use super::{Operator, Rule, Term, Test};
use crate::diagnostic::{Diagnostic, Span, closest, code};
use crate::syntax::quote_value;
use crate::tables::Table;
use crate::value::Value;

/// Past this many cells read in search of constants, the advice is not worth the wait.
const CELLS_SEARCHED: usize = 20_000_000;

pub(crate) fn lint_against_data(rules: &[Rule], tables: &[Table], diagnostics: &mut Vec<Diagnostic>) {
    let mut linter = Linter { tables, contents: BTreeMap::new(), cells_searched: 0 };
    for rule in rules {
        diagnostics.extend(linter.absent_constant(rule));
        for condition in &rule.conditions {
            if let Test::Compare { left, operator, right } = &condition.test
                && operator.is_ordering()
            {
                let content = linter.term_content(rule, left).merge(linter.term_content(rule, right));
                diagnostics.extend(content.misleading_order(condition.span));
            }
        }
    }
}

struct Linter<'a> {
    tables: &'a [Table],
    contents: BTreeMap<(usize, usize), Content<'a>>,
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
            |(variable, _, value, span)| {
                rule.places(variable)
                    .next()
                    .map(|(atom, column)| (rule.atoms[atom].table, column, value, span))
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
            let cells = (0..table.len()).map(|row| table.cells().get(row, column));
            Some(match closest(spelled, cells).filter(|_| matches!(value, Value::Text(_))) {
                Some(cell) => warning.help(format!("did you mean {}?", code(&quote_value(cell)))),
                None => warning,
            })
        })
    }

    fn term_content(&mut self, rule: &'a Rule, term: &'a Term) -> Content<'a> {
        match term {
            Term::Constant(constant) => Content::of(Value::read(&constant.spelling, constant.as_text)),
            Term::Variable(variable) => {
                rule.places(*variable).next().map_or_else(Content::default, |(atom, column)| {
                    let index = rule.atoms[atom].table;
                    let table = &self.tables[index];
                    *self.contents.entry((index, column)).or_insert_with(|| {
                        let cells =
                            (0..table.len()).map(|row| Content::of(table.unfolded_value(row, column)));
                        let content = cells.fold(Content::default(), Content::merge);
                        // Whoever keeps a column as text has asked for its digits to sort as text.
                        if table.is_text(column) {
                            Content { numeric_text: None, ..content }
                        } else {
                            content
                        }
                    })
                })
            }
        }
    }
}

/// One example of each kind of value that an ordering meets.
#[derive(Clone, Copy, Default)]
struct Content<'a> {
    number: Option<&'a str>,
    text: Option<&'a str>,
    local_date: Option<&'a str>,
    numeric_text: Option<&'a str>,
}

impl<'a> Content<'a> {
    fn of(value: Value<'a>) -> Self {
        match value {
            Value::Null => Self::default(),
            Value::Number(number) => Self { number: Some(number), ..Self::default() },
            Value::Text(text) => Self {
                number: None,
                text: Some(text),
                local_date: is_local_date(text).then_some(text),
                numeric_text: is_decorated_number(text).then_some(text),
            },
        }
    }

    fn merge(self, other: Self) -> Self {
        Self {
            number: self.number.or(other.number),
            text: self.text.or(other.text),
            local_date: self.local_date.or(other.local_date),
            numeric_text: self.numeric_text.or(other.numeric_text),
        }
    }

    fn misleading_order(self, span: Span) -> Option<Diagnostic> {
        let (message, help) = if let Some(date) = self.local_date {
            (
                format!("{} is ordered as text, letter by letter, not as a date", code(date)),
                "write dates as year-month-day, such as 2024-01-31",
            )
        } else if let (Some(number), Some(text)) = (self.number, self.text) {
            (
                format!("this orders numbers such as {} with text such as {}", code(number), code(text)),
                "it never holds between a number and a text: correct those cells, or keep the column `as text`",
            )
        } else {
            (
                format!("{} is ordered as text, letter by letter, not as a number", code(self.numeric_text?)),
                "write numbers as 1234.5, without units or separators",
            )
        };
        Some(Diagnostic::warning(span, message).help(help))
    }
}

/// A date whose text does not sort by time: 31/01/2024, 2024-1-5, 5 Jan 2024, Jan 5, 2024.
fn is_local_date(text: &str) -> bool {
    const MONTHS: [&str; 12] =
        ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];
    let is_digits = |part: &str| part.bytes().all(|byte| byte.is_ascii_digit());
    let is_month =
        |part: &str| part.get(..3).is_some_and(|start| MONTHS.iter().any(|m| m.eq_ignore_ascii_case(start)));
    let mut parts = text.split(['/', '-', '.', ' ', ',', 'T']).filter(|part| !part.is_empty());
    let (Some(first), Some(second), Some(third)) = (parts.next(), parts.next(), parts.next()) else {
        return false;
    };
    let parts = [first, second, third];
    match parts.iter().filter(|part| is_digits(part)).count() {
        3 => matches!(parts.map(str::len), [1 | 2, 1 | 2, 2 | 4] | [4, 1, 1 | 2] | [4, 2, 1]),
        2 => parts.into_iter().any(is_month),
        _ => false,
    }
}

/// Text that people would read as a number: 1,5 or $20 or 1e5 or 45%. Codes such as 007 are not.
fn is_decorated_number(text: &str) -> bool {
    let bare = text.trim_matches(['$', '€', '£', '%', '+', '-', '(', ')', ' ']);
    let is_numeric = bare.chars().all(|c| c.is_ascii_digit() || ".,' eE\u{a0}\u{202f}".contains(c));
    is_numeric
        && bare.ends_with(|c: char| c.is_ascii_digit())
        && !text.bytes().all(|byte| byte.is_ascii_digit())
        && !bare.starts_with(['e', 'E'])
}
