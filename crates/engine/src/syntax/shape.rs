//! Turns what the grammar accepts into a statement. The grammar is lenient so that these faults get plain words.

use super::ast::*;
use super::mistakes::misspelt_cost;
use super::spelling::quote_text;
use crate::diagnostic::{Diagnostic, Span, code};
use crate::operator::Operator;
use crate::order::DateOrder;

/// What the grammar accepts, which may still be no statement.
pub enum RawStatement {
    Table {
        name: Name,
        columns: Vec<(Name, Vec<Modifier>)>,
        file: Option<Constant>,
        options: Vec<(Name, Constant)>,
    },
    Fact(Atom),
    Rule {
        label: Option<Vec<Name>>,
        opening: Opening,
        body: Vec<Literal>,
    },
    Cost {
        table: Name,
        operator: Operator,
        price: Price,
    },
}

/// What stands before a body.
pub enum Opening {
    Head(Atom),
    Deny,
    Never,
    Set(Atom),
    Doubt(Constant),
    DoubtOn(Constant),
}

/// What may follow the name of a column, each with its last word.
pub enum Modifier {
    As(Name),
    IgnoringCase(Span),
    DateOrder(DateOrder, Span),
    Sql(Constant),
}

pub(super) fn statement(
    text: &str,
    (raw, span): (RawStatement, Span),
    previous: Option<&Statement>,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Statement> {
    match raw {
        RawStatement::Table { name, columns, file, options } => {
            let columns =
                columns.into_iter().map(|(name, modifiers)| column(name, modifiers, diagnostics)).collect();
            Some(Statement::Table(Declaration { name, columns, file, options, span }))
        }
        RawStatement::Fact(atom) => {
            if let Some(end) = open_rule_end(text, previous, span) {
                let is_row =
                    !atom.delta && atom.arguments.iter().all(|a| matches!(a.term, Term::Constant(_)));
                let with_comma =
                    |fault: Diagnostic| fault.help("add a `,` before it").fix(Span::at(end), ",");
                if !is_row {
                    diagnostics
                        .push(with_comma(Diagnostic::error(atom.span, "this atom is cut off from its rule")));
                    return None;
                } else if !text[end..span.start].contains('\n') {
                    let message = "this is read as a new row, not as part of the rule before it";
                    diagnostics.push(with_comma(Diagnostic::warning(atom.span, message)));
                }
            }
            fact(text, atom, span, diagnostics).map(Statement::Fact)
        }
        RawStatement::Rule { label, opening, body } => {
            let mut words = label.unwrap_or_default();
            let (label, is_guard) = (words.pop(), matches!(opening, Opening::Never));
            let source = source(&words, diagnostics);
            let (head, remark) = match opening {
                Opening::Head(head) => (Some(head), None),
                Opening::Deny | Opening::Never => (None, None),
                Opening::Set(head) => (Some(head), Some(Remark::Set)),
                Opening::Doubt(sentence) => (None, Some(Remark::Doubt(sentence.text))),
                Opening::DoubtOn(sentence) => (None, Some(Remark::DoubtOn(sentence.text))),
            };
            Some(Statement::Rule(Rule { label, source, head, is_guard, remark, body, span }))
        }
        RawStatement::Cost { table, operator: Operator::Equal, price } => {
            Some(Statement::Cost(Pricing { table, price, span }))
        }
        RawStatement::Cost { .. } => {
            diagnostics.push(misspelt_cost(span));
            None
        }
    }
}

/// `words` are those before a label.
fn source(words: &[Name], diagnostics: &mut Vec<Diagnostic>) -> Source {
    let is = |word: &Name, keyword: &str| word.text.eq_ignore_ascii_case(keyword);
    match words {
        [] => Source::Written,
        [word] if is(word, "key") => Source::Key,
        [word] if is(word, "trigger") => Source::Trigger,
        [first, second] if is(first, "immediate") && is(second, "key") => Source::ImmediateKey,
        [first, ..] => {
            let error = Diagnostic::error(first.span, "a label is one name");
            let help = "put several words in backticks; only `key`, `immediate key` or `trigger` may stand before it";
            diagnostics.push(error.help(help));
            Source::Written
        }
    }
}

/// Where the statement just before `next` ends, if it is a rule with no closing `.`.
fn open_rule_end(text: &str, previous: Option<&Statement>, next: Span) -> Option<usize> {
    let Some(Statement::Rule(rule)) = previous else { return None };
    let is_adjacent = text[rule.span.end..next.start].lines().all(|line| {
        let line = line.trim_start();
        line.is_empty() || line.starts_with('%')
    });
    (is_adjacent && !text[rule.span.range()].ends_with('.')).then_some(rule.span.end)
}

fn column(name: Name, modifiers: Vec<Modifier>, diagnostics: &mut Vec<Diagnostic>) -> Column {
    let mut column = Column {
        span: name.span,
        name,
        as_text: false,
        ignoring_case: false,
        date_order: None,
        sql_type: None,
    };
    let mut has_both_orders = false;
    for modifier in modifiers {
        match modifier {
            Modifier::As(kind) => {
                if !kind.text.eq_ignore_ascii_case("text") {
                    let error = Diagnostic::error(kind.span, "a column can only be kept `as text`");
                    diagnostics.push(error.help("numbers are recognised without being declared"));
                }
                column.as_text = true;
                column.span.end = kind.span.end;
            }
            Modifier::IgnoringCase(last_word) => {
                column.ignoring_case = true;
                column.span.end = last_word.end;
            }
            Modifier::DateOrder(order, last_word) => {
                has_both_orders |= column.date_order.replace(order) == Some(order.other());
                column.span.end = last_word.end;
            }
            Modifier::Sql(written) => {
                column.span.end = written.span.end;
                column.sql_type = Some(written.text);
            }
        }
    }
    if has_both_orders || column.as_text && column.date_order.is_some() {
        let message = "a column can be only one of `as text`, `day first` and `month first`";
        diagnostics.push(Diagnostic::error(column.span, message));
    }
    column
}

fn fact(text: &str, atom: Atom, span: Span, diagnostics: &mut Vec<Diagnostic>) -> Option<Fact> {
    if atom.delta {
        let twin = &text[atom.table.span.start..atom.span.end];
        let error = Diagnostic::error(atom.span, "a Δ atom cannot stand alone: it needs a body");
        let help = format!("to delete the matching rows, add {}", code(&format!(":- {twin}")));
        diagnostics.push(error.help(help).fix(Span::at(atom.span.end), format!(" :- {twin}")));
        return None;
    }
    if atom.arguments.is_empty() {
        diagnostics.push(Diagnostic::error(atom.span, "a row needs at least one value"));
        return None;
    }
    if let Some(column) = atom.arguments.iter().find_map(|argument| argument.column.as_ref()) {
        diagnostics
            .push(Diagnostic::error(column.span, "a row lists its values in order, without column names"));
        return None;
    }
    // `collect` would keep the arguments' buffer, which is several times as large, for each of a million rows.
    let mut values = Vec::with_capacity(atom.arguments.len());
    values.extend(atom.arguments.into_iter().map(|argument| value(argument.term, diagnostics)));
    Some(Fact { label: atom.alias, table: atom.table, values, span })
}

fn value(term: Term, diagnostics: &mut Vec<Diagnostic>) -> Constant {
    match term {
        Term::Constant(constant) => constant,
        Term::Variable(Name { text, span }) => {
            let error = Diagnostic::error(span, format!("a row cannot hold the variable {}", code(&text)));
            diagnostics.push(error.help("text goes in quotes").fix(span, quote_text(&text)));
            Constant { text, span }
        }
        Term::Wildcard(span) => {
            let error = Diagnostic::error(span, "a row cannot hold `_`");
            diagnostics.push(error.help("a missing value is `null`").fix(span, "null"));
            Constant { text: String::new(), span }
        }
    }
}
