//! Writes a rule from tests on columns, choosing its variables.

use std::collections::BTreeMap;

use deltarules_engine::Table;
use deltarules_engine::program::Operator;
use deltarules_engine::syntax::fold_case;
use deltarules_engine::syntax::{quote_name, quote_value};

use crate::names::Names;

/// A table, as far as a rule needs to know it.
#[derive(Clone, Copy)]
pub(crate) struct Atom<'a> {
    pub table: &'a str,
    /// Empty when the columns have no names.
    pub columns: &'a [String],
    pub width: usize,
    pub delta: bool,
}

impl<'a> Atom<'a> {
    pub fn named(table: &'a str, columns: &'a [String]) -> Self {
        Self { table, columns, width: columns.len(), delta: false }
    }

    pub fn of(table: &'a Table) -> Self {
        Self { width: table.width(), ..Self::named(table.name(), table.columns()) }
    }

    pub fn deleted(self) -> Self {
        Self { delta: true, ..self }
    }
}

/// An atom and one of its columns.
pub(crate) type Place = (usize, usize);

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Operand {
    Cell(Place),
    Constant(String),
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Test {
    Compare(Operand, Operator, Operand),
    IsNull { place: Place, negated: bool },
    DifferentRows(usize, usize),
}

impl Test {
    pub fn join(left: Place, right: Place) -> Self {
        Self::Compare(Operand::Cell(left), Operator::Equal, Operand::Cell(right))
    }

    /// The same test on other atoms.
    pub fn with_atoms(&self, new: impl Fn(usize) -> usize) -> Self {
        let operand = |operand: &Operand| match operand {
            Operand::Cell((atom, column)) => Operand::Cell((new(*atom), *column)),
            constant => constant.clone(),
        };
        match self {
            Self::Compare(left, operator, right) => Self::Compare(operand(left), *operator, operand(right)),
            Self::IsNull { place, negated } => {
                Self::IsNull { place: (new(place.0), place.1), negated: *negated }
            }
            Self::DifferentRows(left, right) => Self::DifferentRows(new(*left), new(*right)),
        }
    }

    pub fn places(&self) -> Vec<Place> {
        let place = |operand: &Operand| if let Operand::Cell(place) = operand { Some(*place) } else { None };
        match self {
            Self::Compare(left, _, right) => [left, right].into_iter().filter_map(place).collect(),
            Self::IsNull { place, .. } => vec![*place],
            Self::DifferentRows(..) => Vec::new(),
        }
    }
}

/// The rule that deletes the row of the first atom.
pub(crate) fn deletion(atoms: &[Atom<'_>], tests: &[Test]) -> String {
    let literals = literals(atoms, tests);
    format!("Δ{} :- {}.", literals[0], literals.join(", "))
}

pub(crate) fn denial(atoms: &[Atom<'_>], tests: &[Test]) -> String {
    format!("deny {}.", literals(atoms, tests).join(", "))
}

pub(crate) fn guard(atoms: &[Atom<'_>], tests: &[Test]) -> String {
    format!("never {}.", literals(atoms, tests).join(", "))
}

pub(crate) fn literals(atoms: &[Atom<'_>], tests: &[Test]) -> Vec<String> {
    let mut names = Names::default();
    let names_rows = tests.iter().any(|test| matches!(test, Test::DifferentRows(..)));
    let aliases: Vec<_> =
        (1..=atoms.len()).filter(|_| names_rows).map(|atom| names.claim(&format!("t{atom}"))).collect();
    let (terms, remaining) = terms(atoms, tests, &mut names);

    let atom = |(index, atom): (usize, &Atom<'_>)| {
        let arguments: Vec<String> = if atom.columns.is_empty() {
            (0..atom.width)
                .map(|column| terms.get(&(index, column)).map_or("_", String::as_str).into())
                .collect()
        } else {
            let own = terms.range((index, 0)..(index + 1, 0));
            own.map(|(place, term)| format!("{}: {term}", quote_name(&atom.columns[place.1]))).collect()
        };
        let alias = aliases.get(index).map_or(String::new(), |alias| format!("{alias}: "));
        format!(
            "{alias}{}{}({})",
            if atom.delta { "Δ" } else { "" },
            quote_name(atom.table),
            arguments.join(", ")
        )
    };
    let operand = |operand: &Operand| match operand {
        Operand::Cell(place) => terms[place].clone(),
        Operand::Constant(constant) => quote_value(constant),
    };
    let condition = |test: &Test| match test {
        Test::Compare(left, operator, right) => {
            format!("{} {} {}", operand(left), operator.symbol(), operand(right))
        }
        Test::IsNull { place, negated } => {
            format!("{} is {}null", terms[place], if *negated { "not " } else { "" })
        }
        Test::DifferentRows(left, right) => format!("{} != {}", aliases[*left], aliases[*right]),
    };
    atoms.iter().enumerate().map(atom).chain(remaining.into_iter().map(condition)).collect()
}

/// The term in each place that is tested, and the tests that the terms do not already express.
fn terms<'t>(
    atoms: &[Atom<'_>],
    tests: &'t [Test],
    names: &mut Names,
) -> (BTreeMap<Place, String>, Vec<&'t Test>) {
    let mut uses: BTreeMap<Place, usize> = BTreeMap::new();
    tests.iter().flat_map(Test::places).for_each(|place| *uses.entry(place).or_default() += 1);
    let places: Vec<Place> = uses.keys().copied().collect();
    // For each of those, the first place that must equal it.
    let mut leaders = places.clone();
    let (mut terms, mut remaining) = (BTreeMap::new(), Vec::new());
    for test in tests {
        match test {
            Test::Compare(Operand::Cell(left), Operator::Equal, Operand::Cell(right)) if left != right => {
                let [left, right] =
                    [left, right].map(|place| leaders[places.partition_point(|it| it < place)]);
                let (kept, merged) = (left.min(right), left.max(right));
                leaders.iter_mut().filter(|leader| **leader == merged).for_each(|leader| *leader = kept);
            }
            Test::Compare(Operand::Cell(place), Operator::Equal, Operand::Constant(constant))
                if uses[place] == 1 && !constant.trim().is_empty() =>
            {
                terms.insert(*place, quote_value(constant));
            }
            _ => remaining.push(test),
        }
    }
    for (place, leader) in places.into_iter().zip(leaders) {
        let term =
            terms.get(&leader).cloned().unwrap_or_else(|| names.claim(&variable(&atoms[place.0], place.1)));
        terms.insert(place, term);
    }
    (terms, remaining)
}

/// The column's name in lower case, where that makes a plain variable.
fn variable(atom: &Atom<'_>, column: usize) -> String {
    let name = atom.columns.get(column).map(|name| fold_case(name).replace([' ', '-'], "_"));
    name.filter(|name| quote_name(name) == *name).unwrap_or_else(|| "x".into())
}
