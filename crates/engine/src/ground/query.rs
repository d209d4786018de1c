//! A rule made ready to join: each atom cut down to the rows and variables that matter.

use std::ops::Range;

use petgraph::unionfind::UnionFind;

use super::codes::{Code, Dictionary};
use super::scan::{Place, Scan};
use crate::budget::{Meter, Stopped};
use crate::document::Document;
use crate::program::{Operator, Ordered, Rule, Side, Term, Test};
use crate::provenance::TupleId;
use crate::tables::Table;

/// One of the rule's variables; after those, the row of one of its atoms; after those, a variable's stand-in.
/// Variables that the rule sets equal are one.
pub(super) type Variable = usize;

pub(super) struct Query {
    /// One for each atom.
    pub relations: Vec<Relation>,
    /// The comparisons that no single atom can decide.
    pub checks: Vec<Check>,
    pub variable_count: usize,
    /// Codes from here on stand for text. Set only when a check orders values.
    pub first_text: Code,
}

/// The rows that pass an atom's own conditions.
#[derive(Default)]
pub(super) struct Relation {
    pub delta: bool,
    pub tuples: Vec<u32>,
    /// Those that other atoms or checks use. A variable's position here is its slot.
    pub variables: Vec<Variable>,
    /// For each slot, the code of each row. Never null.
    pub columns: Vec<Vec<Code>>,
}

#[derive(Clone, Copy)]
pub(super) struct Check {
    pub left: Variable,
    pub operator: Operator,
    pub right: Variable,
}

impl Check {
    /// The same with its sides swapped.
    pub(super) fn mirrored(self) -> Self {
        Self { left: self.right, operator: self.operator.mirrored(), right: self.left }
    }
}

impl Relation {
    #[inline]
    pub(super) fn code(&self, row: usize, slot: usize) -> Code {
        self.columns[slot][row]
    }

    pub(super) fn slot(&self, variable: Variable) -> Option<usize> {
        self.variables.iter().position(|&own| own == variable)
    }
}

/// Where each variable of a rule stands.
pub(super) struct Bindings {
    representatives: Vec<Variable>,
    /// For each variable, its atoms and its place in each.
    pub places: Vec<Vec<(usize, Place)>>,
    /// For each condition, its sides if it orders them by their stand-ins.
    pub by_stand_ins: Vec<Option<[Side; 2]>>,
}

impl Bindings {
    fn new(rule: &Rule, tables: &[Table]) -> Self {
        let rows = rule.variables.len();
        let mut equal = UnionFind::new(stand_in(rule, rule.variables.len()));
        for check in rule.conditions.iter().filter_map(|condition| check_of(rule, &condition.test)) {
            if check.operator == Operator::Equal {
                equal.union(check.left, check.right);
            }
        }
        let representatives: Vec<Variable> = equal.into_labeling();
        let mut places = vec![Vec::new(); representatives.len()];
        for (index, atom) in rule.atoms.iter().enumerate() {
            places[representatives[rows + index]].push((index, Place::Row));
            for argument in &atom.arguments {
                if let Term::Variable(variable) = argument.term {
                    places[representatives[variable]].push((index, Place::Column(argument.column)));
                }
            }
        }
        let sides = |ordered: Ordered| ordered.needs_stand_ins.then_some(ordered.sides);
        let by_stand_ins: Vec<_> = rule
            .conditions
            .iter()
            .map(|condition| rule.ordered(&condition.test, tables).and_then(sides))
            .collect();
        for side in by_stand_ins.iter().flatten().flatten() {
            if let Side::Cell { variable, atom, column } = *side {
                places[stand_in(rule, variable)] = vec![(atom, Place::StandIn(column))];
            }
        }
        Self { representatives, places, by_stand_ins }
    }

    pub(super) fn place(&self, variable: Variable, atom: usize) -> Option<Place> {
        let places = &self.places[self.representatives[variable]];
        places.iter().find_map(|&(other, place)| (other == atom).then_some(place))
    }

    /// The comparisons between variables that share no atom.
    fn checks(&self, rule: &Rule) -> Vec<Check> {
        let share_an_atom = |check: &Check| {
            (0..rule.atoms.len())
                .any(|atom| self.place(check.left, atom).and(self.place(check.right, atom)).is_some())
        };
        let checks = rule.conditions.iter().zip(&self.by_stand_ins).filter_map(|(condition, sides)| {
            let check = check_of(rule, &condition.test)?;
            Some(match sides {
                Some(_) => {
                    Check { left: stand_in(rule, check.left), right: stand_in(rule, check.right), ..check }
                }
                None => check,
            })
        });
        let rename = |check: Check| Check {
            left: self.representatives[check.left],
            right: self.representatives[check.right],
            ..check
        };
        checks.filter(|check| !share_an_atom(check)).map(rename).collect()
    }
}

/// A variable may be joined by its spelling and ordered by its stand-in, so that is a variable of its own.
fn stand_in(rule: &Rule, variable: usize) -> Variable {
    rule.variables.len() + rule.atoms.len() + variable
}

/// A test between two variables.
pub(super) fn check_of(rule: &Rule, test: &Test) -> Option<Check> {
    match *test {
        Test::Compare { left: Term::Variable(left), operator, right: Term::Variable(right) } => {
            Some(Check { left, operator, right })
        }
        Test::SameRow { left, right, negated } => {
            let operator = if negated { Operator::NotEqual } else { Operator::Equal };
            Some(Check { left: rule.variables.len() + left, operator, right: rule.variables.len() + right })
        }
        _ => None,
    }
}

impl Query {
    /// `None` when an atom matches no row. `firsts` numbers each table's first row, and
    /// `admits` says whether an atom may match a tuple.
    pub(super) fn new(
        document: &Document,
        rule: &Rule,
        firsts: &[TupleId],
        admits: &dyn Fn(usize, TupleId) -> bool,
        meter: &mut Meter<'_>,
    ) -> Result<Option<Self>, Stopped> {
        let bindings = Bindings::new(rule, document.tables());
        let checks = bindings.checks(rule);
        let is_ordered = checks.iter().any(|check| check.operator.is_ordering());
        let is_shared = |&variable: &Variable| {
            let places = &bindings.places[variable];
            places.iter().any(|place| place.0 != places[0].0)
                || checks.iter().any(|check| check.left == variable || check.right == variable)
        };
        let shared: Vec<Variable> = (0..bindings.places.len()).filter(is_shared).collect();

        let mut dictionary = Dictionary::default();
        let mut relations = Vec::new();
        for (index, atom) in rule.atoms.iter().enumerate() {
            let (table, first) = (&document.tables()[atom.table], firsts[atom.table]);
            let (variables, places): (Vec<Variable>, Vec<Place>) = shared
                .iter()
                .filter_map(|&variable| Some((variable, bindings.place(variable, index)?)))
                .unzip();
            let scan = Scan::new(table, rule, index, &bindings, &places);
            let mut tuples = Vec::new();
            for row in 0..table.len() {
                meter.spend(1)?;
                if admits(index, first + row) && scan.accepts(row) {
                    tuples.push((first + row) as u32);
                }
            }
            if tuples.is_empty() {
                return Ok(None);
            }
            let rows = || tuples.iter().map(|&tuple| tuple as usize - first);
            let codes = |&place: &Place| match place {
                Place::Row => tuples.clone(),
                Place::StandIn(column) => {
                    rows().map(|row| dictionary.code(table.stand_in(row, column))).collect()
                }
                Place::Column(column) => dictionary.codes_of_cells(table, rows(), column),
            };
            let columns = places.iter().map(codes).collect();
            relations.push(Relation { delta: atom.delta, tuples, variables, columns });
        }
        let mut query =
            Self { relations, checks, variable_count: bindings.places.len(), first_text: Code::MAX };
        if is_ordered {
            query.order_codes(&dictionary, rule.variables.len()..stand_in(rule, 0));
        }
        Ok(Some(query))
    }

    fn order_codes(&mut self, dictionary: &Dictionary<'_>, row_variables: Range<Variable>) {
        let order = dictionary.order();
        self.first_text = order.first_text;
        for relation in &mut self.relations {
            let columns = relation.columns.iter_mut().zip(&relation.variables);
            for (codes, _) in columns.filter(|(_, variable)| !row_variables.contains(variable)) {
                codes.iter_mut().for_each(|code| *code = order.of(*code));
            }
        }
    }

    #[inline]
    pub(super) fn is_text(&self, code: Code) -> bool {
        code >= self.first_text
    }

    #[inline]
    pub(super) fn holds(&self, left: Code, operator: Operator, right: Code) -> bool {
        operator.accepts((self.is_text(left) == self.is_text(right)).then(|| left.cmp(&right)))
    }
}
