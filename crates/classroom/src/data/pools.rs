//! The values that generated databases draw on: one pool for each domain.

use deltarules_engine::program::{Operator, Rule, Term, Test};
use deltarules_engine::{Document, Value};

use super::domains::{Column, Domains, columns_of};
use super::scale::Scale;
use super::schema::Record;

const MOST_GIVEN: usize = 12;
const MOST_CONSTANTS: usize = 100;

/// A value of a pool. The default is null.
#[derive(Clone, Default, PartialEq)]
pub(super) struct Sample {
    pub cell: String,
    key: String,
    /// Whether it is a constant of a rule, or lies next to one.
    pub is_telling: bool,
    /// How many of the rules' tests against constants it passes. A quiet value sets off few rules.
    pub loudness: usize,
    /// How many values of the pool are less.
    pub rank: usize,
}

#[derive(Default)]
pub(super) struct Pool {
    domain: Column,
    scale: Scale,
    /// Those from the given rows come first, and the spare ones last.
    pub samples: Vec<Sample>,
    pub first_spare: usize,
    /// Each as `cell operator constant`.
    tests: Vec<(Operator, String)>,
    is_ordered: bool,
    /// Whether a rule compares two of its cells.
    pub is_compared: bool,
}

pub(super) struct Pools {
    /// The teacher's, joined further by the student's rules.
    domains: Domains,
    pools: Vec<Pool>,
    /// The columns in which a given row has null, or a rule asks about it.
    pub nullable: Vec<Column>,
}

impl Pools {
    /// The first program is the teacher's. Each pool gets `spares` values that no row or rule names.
    pub(super) fn new(programs: &[&Document], domains: &Domains, given: &[Record], spares: usize) -> Self {
        let mut domains = domains.clone();
        programs.iter().for_each(|program| domains.join_by(program.rules()));
        let pool = |domain| {
            let scale = Scale::of(programs[0], domains.columns().filter(|&it| domains.of(it) == domain));
            Pool { domain, scale, ..Pool::default() }
        };
        let pools = domains.columns().filter(|&column| domains.of(column) == column).map(pool).collect();
        let mut all = Self { domains, pools, nullable: Vec::new() };
        for record in given {
            for (at, cell) in record.cells.iter().enumerate() {
                all.learn_cell((record.table, at), cell);
            }
        }
        for (number, program) in programs.iter().enumerate() {
            program.rules().iter().for_each(|rule| all.learn_rule(rule, number == 0));
        }
        all.pools.iter_mut().for_each(|pool| pool.fill(spares));
        all
    }

    pub(super) fn index_of(&self, column: Column) -> usize {
        self.pools.iter().position(|pool| pool.domain == self.domains.of(column)).unwrap_or(0)
    }

    pub(super) fn all(&self) -> &[Pool] {
        &self.pools
    }

    pub(super) fn of(&self, column: Column) -> &Pool {
        &self.pools[self.index_of(column)]
    }

    fn of_mut(&mut self, column: Column) -> &mut Pool {
        let index = self.index_of(column);
        &mut self.pools[index]
    }

    fn learn_cell(&mut self, column: Column, cell: &str) {
        if cell.is_empty() {
            return self.nullable.push(column);
        }
        let pool = self.of_mut(column);
        pool.scale.learn(cell);
        if pool.samples.len() < MOST_GIVEN {
            pool.add(cell, false);
        }
    }

    fn learn_rule(&mut self, rule: &Rule, is_teachers: bool) {
        for atom in &rule.atoms {
            for argument in &atom.arguments {
                let pool = self.of_mut((atom.table, argument.column));
                pool.learn_test(Operator::Equal, &argument.term, is_teachers);
            }
        }
        for condition in &rule.conditions {
            let (variable, operator, other) = match &condition.test {
                Test::Compare { left: Term::Variable(left), operator, right } => (*left, *operator, right),
                Test::Compare { left, operator, right: Term::Variable(right) } => {
                    (*right, operator.mirrored(), left)
                }
                Test::IsNull { term: Term::Variable(variable), .. } => {
                    self.nullable.extend(columns_of(rule, *variable));
                    continue;
                }
                _ => continue,
            };
            let Some(column) = columns_of(rule, variable).next() else { continue };
            let pool = self.of_mut(column);
            pool.is_ordered |= operator.is_ordering();
            pool.is_compared |= matches!(other, Term::Variable(_));
            pool.learn_test(operator, other, is_teachers);
        }
    }
}

impl Pool {
    pub(super) fn sample(&self, cell: &str) -> Sample {
        Sample { cell: cell.into(), key: self.scale.key(cell), ..Sample::default() }
    }

    pub(super) fn holds(&self, left: &Sample, operator: Operator, right: &Sample) -> bool {
        operator.holds(self.scale.value(&left.key), self.scale.value(&right.key))
    }

    fn learn_test(&mut self, operator: Operator, term: &Term, is_teachers: bool) {
        let Term::Constant(constant) = term else { return };
        let test = (operator, constant.value().as_str().to_owned());
        if constant.value() == Value::Null || self.tests.len() == MOST_CONSTANTS || self.tests.contains(&test)
        {
            return;
        }
        if is_teachers {
            self.scale.learn(&test.1);
        }
        self.tests.push(test);
    }

    /// Says whether the value is new.
    fn add(&mut self, cell: &str, is_telling: bool) -> bool {
        let sample = Sample { is_telling, ..self.sample(cell) };
        let known = self.samples.iter_mut().find(|known| known.key == sample.key);
        let is_new = known.map(|known| known.is_telling |= is_telling).is_none();
        self.samples.extend(is_new.then_some(sample));
        is_new
    }

    fn fill(&mut self, spares: usize) {
        let tests = std::mem::take(&mut self.tests);
        for (_, constant) in &tests {
            if self.scale.admits(constant) {
                self.add(constant, true);
            }
        }
        for (_, constant) in &tests {
            for is_up in [false, true] {
                // The second step is for rules that want two values on one side.
                let mut cell = constant.clone();
                for is_telling in [true, false] {
                    let Some(next) = self.next(&cell, is_up) else { break };
                    self.add(&next, is_telling);
                    cell = next;
                }
            }
        }
        self.add_spares(spares);
        let tests: Vec<(Operator, Sample)> = tests.iter().map(|it| (it.0, self.sample(&it.1))).collect();
        for at in 0..self.samples.len() {
            let sample = &self.samples[at];
            let loudness = tests.iter().filter(|(operator, to)| self.holds(sample, *operator, to)).count();
            let rank = self.samples.iter().filter(|other| self.holds(other, Operator::Less, sample)).count();
            (self.samples[at].loudness, self.samples[at].rank) = (loudness, rank);
        }
    }

    /// Words that no rule orders have no neighbours: any other word is as good.
    fn next(&self, cell: &str, is_up: bool) -> Option<String> {
        let next = self.scale.next(cell, is_up).filter(|_| self.is_ordered || self.scale.is_measure(cell));
        next.filter(|next| self.scale.admits(next))
    }

    fn add_spares(&mut self, spares: usize) {
        self.first_spare = self.samples.len();
        let model = self.samples.first().map_or("0", |sample| &sample.cell);
        let is_number = matches!(Value::of(model), Value::Number(_));
        let mut last = Some(model.to_owned());
        for number in 1..=self.first_spare + spares {
            last = last.and_then(|last| self.next(&last, true));
            let spare = match &last {
                _ if is_number => number.to_string(),
                Some(next) => next.clone(),
                None if number == 1 => "other".into(),
                None => format!("other {number}"),
            };
            if self.add(&spare, false) && self.samples.len() == self.first_spare + spares {
                break;
            }
        }
    }
}
