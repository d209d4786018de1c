//! Small random documents, kept as plain data so that the exhaustive search needs none of the engine.

use std::fmt;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Cell {
    Null,
    /// In tenths, and whether a whole number is spelled with `.0`.
    Number(i32, bool),
    Text(char),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Term {
    Variable(usize),
    Constant(Cell),
    Wildcard,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Atom {
    pub table: usize,
    pub delta: bool,
    pub terms: Vec<Term>,
}

#[derive(Clone, Debug)]
pub enum Condition {
    Compare(Term, &'static str, Term),
    IsNull(usize, bool),
    SameRow(usize, usize, bool),
}

/// Its twin, unless it is a `deny`, is its first atom.
#[derive(Clone, Debug)]
pub struct Rule {
    pub deny: bool,
    pub atoms: Vec<Atom>,
    pub conditions: Vec<Condition>,
}

#[derive(Clone)]
pub struct Model {
    pub widths: Vec<usize>,
    pub tables: Vec<Vec<Vec<Cell>>>,
    pub rules: Vec<Rule>,
    /// Whether every column is declared `ignoring case`.
    pub ignoring_case: bool,
}

/// Runs `check` on documents of every family, from a fixed seed. `PROPTEST_CASES` asks for more.
pub fn for_documents(cases: u32, check: impl Fn(&Model)) {
    let cases = std::env::var("PROPTEST_CASES").map_or(cases, |cases| cases.parse().unwrap());
    let config = Config { cases, failure_persistence: None, ..Config::default() };
    let mut runner = TestRunner::new_with_rng(config, TestRng::deterministic_rng(RngAlgorithm::XorShift));
    let documents =
        prop_oneof![8 => joins(), 8 => orders(), 3 => dependencies(), 1 => wide(), 4 => mixed_case()];
    let outcome = runner.run(&documents, |model| {
        check(&model);
        Ok(())
    });
    outcome.unwrap_or_else(|failure| panic!("{failure}"));
}

fn cell() -> impl Strategy<Value = Cell> {
    prop_oneof![
        12 => (1..4, any::<bool>()).prop_map(|(n, long)| Cell::Number(10 * n, long)),
        1 => prop::sample::select(vec![-15, 15, 100]).prop_map(|n| Cell::Number(n, false)),
        2 => prop::sample::select(vec!['a', 'b']).prop_map(Cell::Text),
        2 => Just(Cell::Null),
    ]
}

fn operator() -> impl Strategy<Value = &'static str> {
    prop::sample::select(vec!["=", "!=", "!=", "<", "<=", ">", ">="])
}

fn rule(
    widths: Vec<usize>,
    atoms: std::ops::Range<usize>,
    variables: usize,
    deltas: f64,
) -> impl Strategy<Value = Rule> {
    let term = prop_oneof![12 => (0..variables).prop_map(Term::Variable), 1 => cell().prop_map(Term::Constant), 2 => Just(Term::Wildcard)];
    let atom = (0..widths.len(), prop::bool::weighted(deltas), vec(term, 3))
        .prop_map(move |(table, delta, terms)| Atom { table, delta, terms: terms[..widths[table]].to_vec() });
    let condition = (0..10, 0..12_usize, operator(), 0..12_usize, cell(), any::<bool>());
    (prop::bool::weighted(0.25), vec(atom, atoms), vec(condition, 0..3)).prop_map(
        |(deny, mut atoms, picks)| {
            atoms[0].delta = false;
            let bound: Vec<usize> = atoms
                .iter()
                .flat_map(|a| &a.terms)
                .filter_map(|t| if let Term::Variable(v) = t { Some(*v) } else { None })
                .collect();
            let variable = |pick: usize| bound.get(pick % bound.len().max(1)).copied();
            let condition = |(kind, left, operator, right, constant, flag)| {
                Some(match kind {
                    0..=4 => Condition::Compare(
                        Term::Variable(variable(left)?),
                        operator,
                        Term::Variable(variable(right)?),
                    ),
                    5 => Condition::Compare(
                        Term::Variable(variable(left)?),
                        operator,
                        Term::Constant(constant),
                    ),
                    6 => Condition::Compare(
                        Term::Constant(constant),
                        operator,
                        Term::Variable(variable(left)?),
                    ),
                    7 => Condition::IsNull(variable(left)?, flag),
                    _ => Condition::SameRow(left % atoms.len(), right % atoms.len(), flag),
                })
            };
            Rule { deny, conditions: picks.into_iter().filter_map(condition).collect(), atoms }
        },
    )
}

fn document(
    widths: Vec<usize>,
    rows: std::ops::Range<usize>,
    rules: impl Strategy<Value = Vec<Rule>>,
) -> impl Strategy<Value = Model> {
    let tables: Vec<_> = widths.iter().map(|&width| vec(vec(cell(), width), rows.clone())).collect();
    (tables, rules).prop_map(move |(tables, rules)| Model {
        widths: widths.clone(),
        tables,
        rules,
        ignoring_case: false,
    })
}

/// Joins of every shape, with recursion, nulls and self-joins.
fn joins() -> impl Strategy<Value = Model> {
    vec(1..3_usize, 1..4).prop_flat_map(|widths| {
        let rows = 9 / widths.len();
        document(widths.clone(), 1..rows + 1, vec(rule(widths, 1..5, 4, 0.3), 1..6))
    })
}

/// Rules over single rows, dense enough that many stable sets have no firing order.
fn orders() -> impl Strategy<Value = Model> {
    (4..10_usize).prop_flat_map(|rows| {
        let atom = (0..rows as i32, prop::bool::weighted(0.4)).prop_map(|(row, delta)| Atom {
            table: 0,
            delta,
            terms: vec![Term::Constant(Cell::Number(10 * row, false))],
        });
        let rule = vec(atom, 2..4).prop_map(|mut atoms| {
            atoms[0].delta = false;
            Rule { deny: false, atoms, conditions: Vec::new() }
        });
        let table: Vec<_> = (0..rows as i32).map(|row| vec![Cell::Number(10 * row, false)]).collect();
        vec(rule, rows..3 * rows).prop_map(move |rules| Model {
            widths: vec![1],
            tables: vec![table.clone()],
            rules,
            ignoring_case: false,
        })
    })
}

/// Overlapping functional dependencies, with other rules on top.
fn dependencies() -> impl Strategy<Value = Model> {
    let dependency =
        (0..3_usize, 1..3_usize, any::<bool>(), any::<bool>()).prop_map(|(key, offset, deny, is_key)| {
            let atom = |differing: usize| {
                let mut terms = vec![Term::Wildcard; 3];
                (terms[key], terms[(key + offset) % 3]) = (Term::Variable(0), Term::Variable(differing));
                Atom { table: 0, delta: false, terms }
            };
            let differ = if is_key {
                Condition::SameRow(0, 1, true)
            } else {
                Condition::Compare(Term::Variable(1), "!=", Term::Variable(2))
            };
            Rule { deny, atoms: vec![atom(1), atom(2)], conditions: vec![differ] }
        });
    document(
        vec![3],
        3..10,
        (vec(dependency, 1..4), vec(rule(vec![3], 1..3, 5, 0.6), 0..3)).prop_map(|(a, b)| [a, b].concat()),
    )
}

/// So many assignments that the formula is not multiplied out.
fn wide() -> impl Strategy<Value = Model> {
    document(vec![2], 5..8, vec(rule(vec![2], 4..6, 12, 0.2), 1..3))
}

/// Documents of other families with letters for their commonest numbers, each in either case.
fn mixed_case() -> impl Strategy<Value = Model> {
    let documents = prop_oneof![joins(), dependencies()];
    (documents, prop::bool::weighted(0.8)).prop_map(|(mut model, ignoring_case)| {
        let respell = |cell: &mut Cell| {
            if let Cell::Number(tenths @ (10 | 20 | 30), is_capital) = *cell {
                let letters = if is_capital { ['A', 'B', 'É'] } else { ['a', 'b', 'é'] };
                *cell = Cell::Text(letters[tenths as usize / 10 - 1]);
            }
        };
        model.tables.iter_mut().flatten().flatten().for_each(respell);
        for rule in &mut model.rules {
            let mut terms: Vec<&mut Term> = rule.atoms.iter_mut().flat_map(|atom| &mut atom.terms).collect();
            for condition in &mut rule.conditions {
                if let Condition::Compare(left, _, right) = condition {
                    terms.extend([left, right]);
                }
            }
            for term in terms {
                if let Term::Constant(cell) = term {
                    respell(cell);
                }
            }
        }
        Model { ignoring_case, ..model }
    })
}

impl fmt::Display for Cell {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Cell::Null => write!(f, "null"),
            Cell::Number(tenths, false) if tenths % 10 == 0 => write!(f, "{}", tenths / 10),
            Cell::Number(tenths, _) => write!(f, "{}.{}", tenths / 10, tenths.abs() % 10),
            Cell::Text(letter) => write!(f, "'{letter}'"),
        }
    }
}

impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Term::Variable(variable) => write!(f, "x{variable}"),
            Term::Constant(cell) => write!(f, "{cell}"),
            Term::Wildcard => write!(f, "_"),
        }
    }
}

fn commas<T: ToString>(items: impl IntoIterator<Item = T>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(", ")
}

impl fmt::Display for Model {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let modifier = if self.ignoring_case { " ignoring case" } else { "" };
        for (index, rows) in self.tables.iter().enumerate() {
            write!(
                f,
                "\ntable T{index}({}).",
                commas((0..self.widths[index]).map(|column| format!("c{column}{modifier}")))
            )?;
            rows.iter().try_for_each(|row| write!(f, " T{index}({}).", commas(row)))?;
        }
        for rule in &self.rules {
            let spell = |atom: &Atom| {
                format!("{}T{}({})", if atom.delta { "Δ" } else { "" }, atom.table, commas(&atom.terms))
            };
            let atoms =
                rule.atoms.iter().enumerate().map(|(index, atom)| format!("r{index}: {}", spell(atom)));
            let conditions = rule.conditions.iter().map(|condition| match condition {
                Condition::Compare(left, operator, right) => format!("{left} {operator} {right}"),
                Condition::IsNull(variable, negated) => {
                    format!("x{variable} is {}null", if *negated { "not " } else { "" })
                }
                Condition::SameRow(left, right, negated) => {
                    format!("r{left} {} r{right}", if *negated { "!=" } else { "=" })
                }
            });
            let head = if rule.deny { "deny".into() } else { format!("Δ{} :-", spell(&rule.atoms[0])) };
            write!(f, "\n{head} {}.", commas(atoms.chain(conditions)))?;
        }
        Ok(())
    }
}

impl fmt::Debug for Model {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
