//! One `DELETE` of a trigger as rules: one for each way its condition can hold.

use deltarules_engine::program::Operator;
use deltarules_engine::syntax::same_name;
use sqlparser::ast::{
    BinaryOperator, Expr, FromTable, GroupByExpr, Ident, InTarget, JoinConstraint, JoinOperator, Query,
    SelectItem, SetExpr, Statement, TableFactor, TableWithJoins, UnaryOperator,
};

use super::cursor::{Attempt, Name};
use super::finish::Heading;
use super::schema::Schema;
use super::values;
use crate::error::excerpt;
use crate::import::Dialect;
use crate::limits;
use crate::rules::body::{self, Operand, Test};

/// Each comparison, and its opposite. On null neither holds, as in SQL.
const COMPARISONS: [(BinaryOperator, Operator, Operator); 6] = [
    (BinaryOperator::Eq, Operator::Equal, Operator::NotEqual),
    (BinaryOperator::NotEq, Operator::NotEqual, Operator::Equal),
    (BinaryOperator::Lt, Operator::Less, Operator::GreaterOrEqual),
    (BinaryOperator::LtEq, Operator::LessOrEqual, Operator::Greater),
    (BinaryOperator::Gt, Operator::Greater, Operator::LessOrEqual),
    (BinaryOperator::GtEq, Operator::GreaterOrEqual, Operator::Less),
];
/// The atom of the deleted row.
const OLD: usize = 0;

/// One way for a condition to hold: rows that must exist, and what must be true of them.
#[derive(Clone, Default)]
struct Way {
    atoms: Vec<usize>,
    tests: Vec<Test>,
}

fn only(test: Test) -> Vec<Way> {
    vec![Way { atoms: Vec::new(), tests: vec![test] }]
}

/// The ways for both conditions to hold or, if not `both`, for either.
fn combine(both: bool, left: Vec<Way>, right: Vec<Way>) -> Attempt<Vec<Way>> {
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

fn untranslated(what: &impl ToString) -> String {
    format!("a rule cannot say {}", excerpt(&what.to_string()))
}

pub(super) struct Translator<'s> {
    schema: &'s Schema<'s>,
    dialect: Dialect,
    /// The table of each atom.
    atoms: Vec<usize>,
    /// The names that reach an atom, innermost last.
    scope: Vec<(String, usize)>,
}

impl<'s> Translator<'s> {
    pub fn new(schema: &'s Schema<'s>, old: usize, dialect: Dialect) -> Self {
        Self { schema, dialect, atoms: vec![old], scope: vec![("old".into(), OLD)] }
    }

    pub fn rules(
        mut self,
        statement: &Statement,
        guards: &[&Expr],
        headings: &[Heading],
    ) -> Attempt<Vec<String>> {
        let Statement::Delete(delete) = statement else { return Err(untranslated(statement)) };
        let (FromTable::WithFromKeyword(from) | FromTable::WithoutKeyword(from)) = &delete.from;
        if delete.limit.is_some() || delete.tables.len() > 1 || from.len() > 1 && delete.tables.is_empty() {
            return Err("a rule cannot limit its rows, or delete from two tables".into());
        }
        let mut ways = vec![Way::default()];
        for guard in guards {
            ways = combine(true, ways, self.condition(guard, true)?)?;
        }
        let mut target = self.atoms.len();
        let tables = from.iter().chain(delete.using.iter().flatten());
        ways = combine(true, ways, self.select(tables, delete.selection.as_ref())?)?;
        if let Some(named) = delete.tables.first().and_then(|name| name.0.last()?.as_ident()) {
            target = self.atom_named(named).filter(|&atom| atom != OLD).ok_or_else(|| untranslated(named))?;
        }
        if self.atoms.len() > limits::PREDICATES
            || ways.iter().any(|way| way.tests.len() > limits::PREDICATES)
        {
            return Err(format!("it is over the limit of {} tables or comparisons", limits::PREDICATES));
        }
        let rule = |way: Way| {
            let order: Vec<_> = [target, OLD]
                .into_iter()
                .chain(way.atoms.into_iter().filter(|&atom| atom != target))
                .collect();
            let mut atoms: Vec<_> = order.iter().map(|&atom| headings[self.atoms[atom]].atom()).collect();
            atoms[1] = atoms[1].deleted();
            let position = |atom| order.iter().position(|&known| known == atom).unwrap_or_default();
            body::deletion(
                &atoms,
                &way.tests.iter().map(|test| test.with_atoms(position)).collect::<Vec<_>>(),
            )
        };
        Ok(ways.into_iter().map(rule).collect())
    }

    /// Brings tables into scope, where they stay, and gives the ways for their joins and `filter` to hold.
    fn select<'t>(
        &mut self,
        tables: impl Iterator<Item = &'t TableWithJoins>,
        filter: Option<&'t Expr>,
    ) -> Attempt<Vec<Way>> {
        let (first, mut conditions) = (self.atoms.len(), Vec::new());
        for table in tables {
            self.add_atom(&table.relation)?;
            for join in &table.joins {
                self.add_atom(&join.relation)?;
                match &join.join_operator {
                    JoinOperator::Join(JoinConstraint::On(on))
                    | JoinOperator::Inner(JoinConstraint::On(on)) => conditions.push(on),
                    JoinOperator::CrossJoin(JoinConstraint::None) => {}
                    _ => return Err(untranslated(join)),
                }
            }
        }
        let ways = vec![Way { atoms: (first..self.atoms.len()).collect(), tests: Vec::new() }];
        conditions
            .into_iter()
            .chain(filter)
            .try_fold(ways, |ways, next| combine(true, ways, self.condition(next, true)?))
    }

    fn add_atom(&mut self, factor: &TableFactor) -> Attempt<()> {
        let TableFactor::Table { name, alias, args: None, .. } = factor else {
            return Err(untranslated(factor));
        };
        let mut parts = name.0.iter().rev().filter_map(|part| Some(part.as_ident()?.value.clone()));
        let name = Name { name: parts.next().unwrap_or_default(), schema: parts.next() };
        let table = self.schema.find_from(self.schema.tables[self.atoms[OLD]].home.as_ref(), &name)?;
        if self.schema.with_partitions(table).len() > 1 {
            return Err(format!("the rows of {} are in its partitions", excerpt(&name.name)));
        }
        self.scope
            .push((alias.as_ref().map_or(name.name, |alias| alias.name.value.clone()), self.atoms.len()));
        self.atoms.push(table);
        Ok(())
    }

    /// The ways for `condition` to be true or, if not `holds`, false.
    fn condition(&mut self, condition: &Expr, holds: bool) -> Attempt<Vec<Way>> {
        use BinaryOperator::{And, Eq, GtEq, LtEq, Or};
        match condition {
            Expr::Nested(inner) => self.condition(inner, holds),
            Expr::UnaryOp { op: UnaryOperator::Not, expr } => self.condition(expr, !holds),
            Expr::BinaryOp { left, op: op @ (And | Or), right } => {
                combine((*op == And) == holds, self.condition(left, holds)?, self.condition(right, holds)?)
            }
            Expr::BinaryOp { left, op, right } => match &**right {
                Expr::Subquery(query) if *op == Eq && holds => self.subquery(query, Some(left)),
                _ => self.compare(left, op, right, holds),
            },
            Expr::IsNull(inner) | Expr::IsNotNull(inner) => match self.operand(inner)? {
                Operand::Cell(place) => {
                    Ok(only(Test::IsNull { place, negated: matches!(condition, Expr::IsNull(_)) != holds }))
                }
                Operand::Constant(_) => Err(untranslated(condition)),
            },
            Expr::Between { expr, negated, low, high } => {
                let inside = holds != *negated;
                combine(
                    inside,
                    self.compare(expr, &GtEq, low, inside)?,
                    self.compare(expr, &LtEq, high, inside)?,
                )
            }
            Expr::In { expr, target: InTarget::List(list), negated, .. } => {
                let outside = holds == *negated;
                let none = if outside { vec![Way::default()] } else { Vec::new() };
                list.iter().try_fold(none, |ways, item| {
                    combine(outside, ways, self.compare(expr, &Eq, item, !outside)?)
                })
            }
            Expr::In { expr, target: InTarget::Subquery(query), negated, .. } if holds != *negated => {
                self.subquery(query, Some(expr))
            }
            Expr::Exists { subquery, negated } if holds != *negated => self.subquery(subquery, None),
            _ => Err(untranslated(condition)),
        }
    }

    fn compare(&self, left: &Expr, op: &BinaryOperator, right: &Expr, holds: bool) -> Attempt<Vec<Way>> {
        let (_, operator, opposite) =
            COMPARISONS.iter().find(|known| known.0 == *op).ok_or_else(|| untranslated(op))?;
        Ok(only(Test::Compare(
            self.operand(left)?,
            if holds { *operator } else { *opposite },
            self.operand(right)?,
        )))
    }

    /// The ways for `query` to have a row, and one that equals `member` if that is given.
    fn subquery(&mut self, query: &Query, member: Option<&Expr>) -> Attempt<Vec<Way>> {
        let SetExpr::Select(select) = &*query.body else { return Err(untranslated(query)) };
        let is_ungrouped = matches!(&select.group_by, GroupByExpr::Expressions(keys, _) if keys.is_empty());
        if query.with.is_some()
            || query.limit_clause.is_some()
            || query.fetch.is_some()
            || select.having.is_some()
            || !is_ungrouped
        {
            return Err(untranslated(query));
        }
        let (member, outer) = (member.map(|member| self.operand(member)).transpose()?, self.scope.len());
        let ways = self.select(select.from.iter(), select.selection.as_ref())?;
        // Reading the result even for EXISTS refuses an aggregate, which always gives a row.
        let result = match &select.projection[..] {
            [SelectItem::UnnamedExpr(expr) | SelectItem::ExprWithAlias { expr, .. }] => {
                Some(self.operand(expr)?)
            }
            [SelectItem::Wildcard(_)] if member.is_none() => None,
            _ => return Err(untranslated(query)),
        };
        self.scope.truncate(outer);
        match member.zip(result) {
            Some((member, result)) => {
                combine(true, ways, only(Test::Compare(member, Operator::Equal, result)))
            }
            None => Ok(ways),
        }
    }

    fn atom_named(&self, name: &Ident) -> Option<usize> {
        self.scope.iter().rev().find(|(known, _)| same_name(known, &name.value)).map(|(_, atom)| *atom)
    }

    fn operand(&self, operand: &Expr) -> Attempt<Operand> {
        let cell = |atom: usize, column: &Ident| {
            Some(Operand::Cell((atom, self.schema.tables[self.atoms[atom]].column(&column.value).ok()?)))
        };
        let found = match operand {
            Expr::Nested(inner) => return self.operand(inner),
            Expr::Identifier(column) => {
                self.scope[1..].iter().rev().find_map(|(_, atom)| cell(*atom, column))
            }
            Expr::CompoundIdentifier(parts) => match &parts[..] {
                [.., table, column] => self.atom_named(table).and_then(|atom| cell(atom, column)),
                _ => None,
            },
            // Empty text would turn into null, and compare differently.
            _ => values::evaluate(operand, self.dialect)
                .filter(|value| value.as_ref().is_none_or(|text| !text.trim().is_empty()))
                .map(|value| Operand::Constant(value.unwrap_or_default())),
        };
        found.ok_or_else(|| untranslated(operand))
    }
}
