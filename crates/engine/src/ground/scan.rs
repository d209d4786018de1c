//! The conditions that one atom can decide on its own, pushed into the scan of its table.

use super::query::{Bindings, check_of};
use crate::program::{Operator, Rule, Side, Term, Test};
use crate::tables::Table;
use crate::value::{Value, short_whole};

/// Where in an atom a variable stands.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Place {
    Column(usize),
    /// The stand-in of the cell in this column.
    StandIn(usize),
    Row,
}

#[derive(Clone, Copy)]
enum Operand<'a> {
    Column(usize),
    StandIn(usize),
    Constant(Value<'a>),
}

enum Filter<'a> {
    Compare(Operand<'a>, Operator, Operand<'a>),
    /// The same, between a column and a constant that is this [`short_whole`] number.
    CompareToWhole(usize, Operator, Value<'a>, u32),
    IsNull(Operand<'a>, bool),
    Never,
}

impl<'a> Filter<'a> {
    fn compare(left: Operand<'a>, operator: Operator, right: Operand<'a>) -> Self {
        if let (Operand::Column(column), Operand::Constant(constant @ Value::Number(digits))) = (left, right)
            && let Some(whole) = short_whole(digits.as_bytes())
        {
            return Self::CompareToWhole(column, operator, constant, whole);
        }
        Self::Compare(left, operator, right)
    }
}

pub(super) struct Scan<'a> {
    table: &'a Table,
    filters: Vec<Filter<'a>>,
    /// Columns that join or compare with other atoms, which null never does.
    required: Vec<usize>,
}

impl<'a> Scan<'a> {
    pub(super) fn new(
        table: &'a Table,
        rule: &'a Rule,
        atom: usize,
        bindings: &'a Bindings,
        shared: &[Place],
    ) -> Self {
        let operand = |term: &'a Term| match term {
            Term::Constant(constant) => Some(Operand::Constant(constant.value())),
            Term::Variable(variable) => bindings.place(*variable, atom).and_then(column).map(Operand::Column),
        };
        let in_atom =
            rule.atoms[atom].arguments.iter().filter_map(|argument| match operand(&argument.term)? {
                Operand::Column(first) if first == argument.column => None,
                wanted => Some(Filter::compare(Operand::Column(argument.column), Operator::Equal, wanted)),
            });
        let stand_in = |side: &'a Side| match side {
            Side::Constant(constant) => Some(Operand::Constant(constant.value())),
            &Side::Cell { atom: own, column, .. } => (own == atom).then_some(Operand::StandIn(column)),
        };
        let conditions = rule.conditions.iter().zip(&bindings.by_stand_ins);
        let in_conditions = conditions.filter_map(|(condition, sides)| match &condition.test {
            Test::Compare { left, operator, right } => Some(match sides {
                Some([left, right]) => Filter::Compare(stand_in(left)?, *operator, stand_in(right)?),
                None => Filter::compare(operand(left)?, *operator, operand(right)?),
            }),
            Test::IsNull { term, negated } => Some(Filter::IsNull(operand(term)?, !negated)),
            Test::SameRow { negated, .. } => {
                let check = check_of(rule, &condition.test).filter(|_| *negated)?;
                bindings.place(check.left, atom).and(bindings.place(check.right, atom)).map(|_| Filter::Never)
            }
        });
        let required = shared.iter().copied().filter_map(column).collect();
        Self { table, filters: in_atom.chain(in_conditions).collect(), required }
    }

    #[inline]
    pub(super) fn accepts(&self, row: usize) -> bool {
        let value = |operand: Operand<'a>| match operand {
            Operand::Column(column) => self.table.value(row, column),
            Operand::StandIn(column) => self.table.stand_in(row, column),
            Operand::Constant(value) => value,
        };
        let passes = |filter: &Filter<'a>| match *filter {
            Filter::Compare(left, operator, right) => operator.holds(value(left), value(right)),
            Filter::CompareToWhole(column, operator, constant, whole) => {
                match self.table.wholes(column).get(row) {
                    Some(own) => operator.accepts(Some(own.cmp(&whole))),
                    None => operator.holds(self.table.value(row, column), constant),
                }
            }
            Filter::IsNull(operand, wanted) => (value(operand) == Value::Null) == wanted,
            Filter::Never => false,
        };
        let is_filled = |&column: &usize| {
            self.table.wholes(column).get(row).is_some() || !self.table.cell(row, column).is_empty()
        };
        self.filters.iter().all(passes)
            && self.required.iter().all(is_filled)
            && self.table.first_of(row) == row
    }
}

fn column(place: Place) -> Option<usize> {
    match place {
        Place::Column(column) | Place::StandIn(column) => Some(column),
        Place::Row => None,
    }
}
