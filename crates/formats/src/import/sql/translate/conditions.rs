//! A condition as the ways in which it can hold. Each way becomes one rule.

use deltarules_engine::program::Operator;
use sqlparser::ast::{BinaryOperator, Expr, InTarget, UnaryOperator};

use super::comparison::{Side, as_cell, doubt_on_columns, doubt_on_constant, doubt_on_null_test};
use super::translator::Translator;
use crate::column_type::Class;
use crate::error::excerpt;
use crate::import::Dialect;
use crate::import::sql::cursor::Attempt;
use crate::import::sql::values::{self, Literal};
use crate::limits;
use crate::rules::body::{Operand, Place, Test};

/// Each comparison, and its opposite. On null neither holds, as in SQL.
const COMPARISONS: [(BinaryOperator, [Operator; 2]); 6] = [
    (BinaryOperator::Eq, [Operator::Equal, Operator::NotEqual]),
    (BinaryOperator::NotEq, [Operator::NotEqual, Operator::Equal]),
    (BinaryOperator::Lt, [Operator::Less, Operator::GreaterOrEqual]),
    (BinaryOperator::LtEq, [Operator::LessOrEqual, Operator::Greater]),
    (BinaryOperator::Gt, [Operator::Greater, Operator::LessOrEqual]),
    (BinaryOperator::GtEq, [Operator::GreaterOrEqual, Operator::Less]),
];

/// One way for a condition to hold: rows that must exist, and what must be true of them.
#[derive(Clone, Default)]
pub(super) struct Way {
    pub atoms: Vec<usize>,
    pub tests: Vec<Test>,
}

pub(super) type Ways = Attempt<Vec<Way>>;

/// What a condition is asked to come out as.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Want {
    truth: bool,
    or_null: bool,
}

pub(super) const TRUE: Want = Want { truth: true, or_null: false };

impl Want {
    fn flipped_if(self, flips: bool) -> Self {
        Self { truth: self.truth != flips, ..self }
    }
}

#[derive(Clone)]
pub(super) enum Term {
    Cell(Place),
    Constant(Literal),
}

pub(super) fn always(holds: bool) -> Ways {
    Ok(Vec::from_iter(holds.then(Way::default)))
}

fn only(test: Test) -> Ways {
    Ok(vec![Way { atoms: Vec::new(), tests: vec![test] }])
}

/// The ways for both conditions to hold or, if not `both`, for either. Beside one that never holds, the other need
/// not be understood.
pub(super) fn combine(both: bool, left: Ways, right: Ways) -> Ways {
    if both && [&left, &right].iter().any(|ways| ways.as_ref().is_ok_and(Vec::is_empty)) {
        return always(false);
    }
    let (left, right) = (left?, right?);
    if (if both { left.len() * right.len() } else { left.len() + right.len() }) > limits::ALTERNATIVES {
        return Err(format!("it is over the limit of {} alternatives", limits::ALTERNATIVES));
    }
    let join = |left: &Way, right: &Way| Way {
        atoms: [&left.atoms[..], &right.atoms].concat(),
        tests: [&left.tests[..], &right.tests].concat(),
    };
    let products = left.iter().flat_map(|left| right.iter().map(|right| join(left, right)));
    Ok(if both { products.collect() } else { [left, right].concat() })
}

pub(super) fn untranslated(what: &impl ToString) -> String {
    format!("{} is not modelled", excerpt(&what.to_string()))
}

/// The items of `ARRAY[…]`, as which PostgreSQL keeps the list of an `IN`.
fn array(expression: &Expr) -> Option<&[Expr]> {
    match expression {
        Expr::Nested(inner) => array(inner),
        Expr::Cast { expr, data_type, .. } if data_type.to_string().eq_ignore_ascii_case("text[]") => {
            array(expr)
        }
        Expr::Array(array) => Some(&array.elem),
        _ => None,
    }
}

impl<'r, 'a> Translator<'r, 'a> {
    pub(super) fn condition(&mut self, condition: &Expr, want: Want) -> Ways {
        use BinaryOperator::{And, Eq, GtEq, LtEq, NotEq, Or};
        let is = |truth: bool, flips: bool| {
            let holds = want.truth != flips;
            Want { truth: truth == holds, or_null: !holds }
        };
        match condition {
            Expr::Nested(inner) => self.condition(inner, want),
            Expr::UnaryOp { op: UnaryOperator::Not, expr } => self.condition(expr, want.flipped_if(true)),
            Expr::IsTrue(inner) => self.condition(inner, is(true, false)),
            Expr::IsNotTrue(inner) => self.condition(inner, is(true, true)),
            Expr::IsFalse(inner) => self.condition(inner, is(false, false)),
            Expr::IsNotFalse(inner) => self.condition(inner, is(false, true)),
            Expr::BinaryOp { left, op: op @ (And | Or), right } => {
                combine((*op == And) == want.truth, self.condition(left, want), self.condition(right, want))
            }
            Expr::BinaryOp { left, op, right } => match &**right {
                Expr::Subquery(query) if *op == Eq && want == TRUE => self.subquery(query, Some(left), true),
                _ => self.compare(left, op, right, want),
            },
            Expr::IsNull(inner) | Expr::IsNotNull(inner) => {
                let term = self.term(inner)?;
                self.null_test(&term, matches!(condition, Expr::IsNull(_)) == want.truth)
            }
            Expr::IsDistinctFrom(left, right) | Expr::IsNotDistinctFrom(left, right) => {
                let differ = matches!(condition, Expr::IsDistinctFrom(..)) == want.truth;
                let (one, other) = (self.term(left)?, self.term(right)?);
                let mut nulls = |first, second| {
                    combine(true, self.null_test(&one, first), self.null_test(&other, second))
                };
                let by_null = if differ {
                    combine(false, nulls(true, false), nulls(false, true))
                } else {
                    nulls(true, true)
                };
                combine(false, by_null, self.compare(left, if differ { &NotEq } else { &Eq }, right, TRUE))
            }
            Expr::Between { expr, negated, low, high } => {
                let want = want.flipped_if(*negated);
                combine(
                    want.truth,
                    self.compare(expr, &GtEq, low, want),
                    self.compare(expr, &LtEq, high, want),
                )
            }
            Expr::In { expr, target: InTarget::List(list), negated, .. } => {
                self.against_list(expr, &Eq, list, false, want.flipped_if(*negated))
            }
            Expr::AnyOp { left, compare_op, right, .. } | Expr::AllOp { left, compare_op, right } => {
                let list = array(right).ok_or_else(|| untranslated(condition))?;
                self.against_list(left, compare_op, list, matches!(condition, Expr::AllOp { .. }), want)
            }
            Expr::In { expr, target: InTarget::Subquery(query), negated, .. }
                if want.flipped_if(*negated) == TRUE =>
            {
                self.subquery(query, Some(expr), false)
            }
            Expr::Exists { subquery, negated } if want.truth != *negated => {
                self.subquery(subquery, None, false)
            }
            _ => self.truth_of(condition, want),
        }
    }

    /// A value that stands as a condition.
    fn truth_of(&mut self, condition: &Expr, want: Want) -> Ways {
        let term = self.term(condition).map_err(|_| untranslated(condition))?;
        let falsehood = match &term {
            Term::Cell(place) if self.side(*place).0.types[place.1].class == Class::Boolean => {
                Literal::Text("false".into())
            }
            Term::Constant(Literal::Text(_)) => Literal::Text("false".into()),
            _ if self.dialect() == Dialect::PostgreSql => return Err(untranslated(condition)),
            Term::Cell(place)
                if self.side(*place).0.values(place.1).any(|it| !crate::table::is_number(it)) =>
            {
                return Err(untranslated(condition));
            }
            _ => Literal::Number("0".into()),
        };
        self.compare_terms(term, &BinaryOperator::NotEq, Term::Constant(falsehood), want)
    }

    fn against_list(
        &mut self,
        value: &Expr,
        op: &BinaryOperator,
        list: &[Expr],
        for_all: bool,
        want: Want,
    ) -> Ways {
        let both = for_all == want.truth;
        list.iter().fold(always(both), |ways, item| combine(both, ways, self.compare(value, op, item, want)))
    }

    fn compare(&mut self, left: &Expr, op: &BinaryOperator, right: &Expr, want: Want) -> Ways {
        let (left, right) = (self.term(left)?, self.term(right)?);
        self.compare_terms(left, op, right, want)
    }

    pub(super) fn compare_terms(&mut self, left: Term, op: &BinaryOperator, right: Term, want: Want) -> Ways {
        let operators = COMPARISONS.iter().find(|known| known.0 == *op).ok_or_else(|| untranslated(op))?.1;
        let (operator, dialect) = (operators[usize::from(!want.truth)], self.dialect());
        let ways = match (&left, &right) {
            (Term::Constant(Literal::Null), _) | (_, Term::Constant(Literal::Null)) => always(false),
            (Term::Constant(left), Term::Constant(right)) => {
                compare_constants(left, operator, right, dialect)
            }
            (&Term::Cell(left), &Term::Cell(right)) => {
                self.doubts.extend(doubt_on_columns([self.side(left), self.side(right)], operator, dialect));
                only(Test::Compare(Operand::Cell(left), operator, Operand::Cell(right)))
            }
            (&Term::Cell(place), Term::Constant(value)) | (Term::Constant(value), &Term::Cell(place)) => {
                let side = self.side(place);
                let cell = as_cell(side, value, !self.is_old(place.0), dialect).ok_or_else(|| {
                    format!(
                        "comparing {} with {} is not modelled",
                        side.0.title(side.1),
                        excerpt(&if let Literal::Text(text) = value {
                            format!("'{text}'")
                        } else {
                            value.as_str().into()
                        })
                    )
                })?;
                self.doubts.extend(doubt_on_constant(side, operator, &cell, dialect));
                let (cell, constant) = (Operand::Cell(place), Operand::Constant(cell));
                let is_cell_first = matches!(left, Term::Cell(_));
                only(if is_cell_first {
                    Test::Compare(cell, operator, constant)
                } else {
                    Test::Compare(constant, operator, cell)
                })
            }
        };
        let nulls = [left, right].into_iter().filter(|_| want.or_null);
        nulls.fold(ways, |ways, term| combine(false, ways, self.null_test(&term, true)))
    }

    fn null_test(&mut self, term: &Term, is_null: bool) -> Ways {
        match *term {
            Term::Constant(ref value) => always((*value == Literal::Null) == is_null),
            Term::Cell(place) => {
                self.doubts.extend(doubt_on_null_test(self.side(place)));
                only(Test::IsNull { place, negated: !is_null })
            }
        }
    }

    pub(super) fn term(&mut self, term: &Expr) -> Attempt<Term> {
        match term {
            Expr::Nested(inner) => self.term(inner),
            Expr::Identifier(name) => self.named(None, name),
            Expr::CompoundIdentifier(parts) if parts.len() > 1 => {
                self.named(parts.get(parts.len() - 2), &parts[parts.len() - 1])
            }
            Expr::Cast { expr, data_type, .. } if values::evaluate(expr, self.dialect()).is_none() => {
                let name = data_type.to_string().to_lowercase();
                let inner = self.term(expr)?;
                let Term::Cell(place) = inner else {
                    return Some(inner).filter(|_| name == "text").ok_or_else(|| untranslated(term));
                };
                let kind = &self.side(place).0.types[place.1];
                // Only a cast that changes no value, and no way of comparing.
                let is_idle = match name.as_str() {
                    "text" => matches!(kind.class, Class::Text | Class::Padded) && kind.name != "citext",
                    "numeric" => matches!(kind.class, Class::Whole | Class::Decimal),
                    _ => name == "bigint" && kind.class == Class::Whole,
                };
                if is_idle && self.dialect() == Dialect::PostgreSql {
                    Ok(inner)
                } else {
                    Err(untranslated(term))
                }
            }
            _ => values::evaluate(term, self.dialect()).map(Term::Constant).ok_or_else(|| untranslated(term)),
        }
    }

    fn side(&self, (atom, column): Place) -> Side<'r, 'a> {
        (&self.relations.all[self.atoms[atom].0], column)
    }
}

fn compare_constants(left: &Literal, operator: Operator, right: &Literal, dialect: Dialect) -> Ways {
    use deltarules_engine::Value;
    let is_equality = matches!(operator, Operator::Equal | Operator::NotEqual);
    match (left, right) {
        (Literal::Number(left), Literal::Number(right)) => {
            always(operator.holds(Value::of(left), Value::of(right)))
        }
        (Literal::Text(left), Literal::Text(right))
            if is_equality
                && dialect == Dialect::PostgreSql
                && [left, right].iter().all(|it| it.chars().all(char::is_alphabetic)) =>
        {
            always((left == right) == (operator == Operator::Equal))
        }
        _ => Err(untranslated(&format!("{} {} {}", left.as_str(), operator.symbol(), right.as_str()))),
    }
}
