//! The formula of the paper's Algorithm 1: "no assignment is enabled" as clauses over "this row is deleted".
//! Its models are the stabilizing sets of Definition 3.14 that the guards allow.
//!
//! Each assignment of a rule or a guard gives one clause: some non-Δ row is deleted, or some Δ row is not.
//! Solvers do best on those plain clauses, so a gate gets a variable of its own only where multiplying out
//! would cost too much.

use std::ops::ControlFlow;

use deltarules_minones::Lists;
use deltarules_minones::{Formula, Lit, Model, Span, Var};

use super::cnf::Cnf;
use super::rounds::Rounds;
use crate::cost::Cost;
use crate::provenance::{Gate, Node, Provenance, Role, Treatment, TupleId, tuple_of};

/// As in DIMACS: a variable from 1, negative when negated.
pub(crate) type Literal = i32;

/// Which rows a formula may delete.
#[derive(Clone, Copy)]
pub(crate) enum Scope<'a> {
    /// Any row, for Ind.
    Closure,
    /// Only End's rows, for Step: it deletes no others (Proposition 3.20).
    End(&'a Rounds),
}

/// What a node is worth when only rows in scope can be deleted.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Truth {
    Never,
    Depends,
    Always,
}

#[derive(Clone)]
pub(crate) struct Encoding {
    /// The tuple of variable `i + 1`. Later variables cost nothing.
    tuples: Vec<TupleId>,
    /// The variable of each tuple; 0 when out of scope.
    variables: Vec<Literal>,
    variable_count: usize,
    clauses: Lists<Literal>,
    truths: Vec<Truth>,
}

impl Encoding {
    /// Leaves out what [`Provenance::choices`] and [`Provenance::sequences`] say.
    pub(crate) fn new(provenance: &Provenance, scope: Scope<'_>) -> Self {
        Self::of_roles(provenance, scope, &[Role::Own])
    }

    /// Ind in plain clauses, which have no need of those.
    pub(super) fn plain(provenance: &Provenance) -> Self {
        Self::of_roles(provenance, Scope::Closure, &[Role::Own, Role::Summarised])
    }

    /// The same for other solvers. `unit` is the cost of a weight of 1.
    pub(crate) fn cnf(provenance: &Provenance, unit: Cost) -> Cnf {
        let Self { variable_count, clauses, .. } = Self::plain(provenance);
        let weights = provenance.tuples().map(|tuple| provenance.weight(tuple)).collect();
        Cnf { rows: provenance.rows.clone(), weights, unit, variable_count, clauses }
    }

    fn of_roles(provenance: &Provenance, scope: Scope<'_>, roles: &[Role]) -> Self {
        let in_scope = |&tuple: &TupleId| match scope {
            Scope::Closure => true,
            Scope::End(end) => end.contains(tuple),
        };
        let tuples: Vec<TupleId> = provenance.tuples().filter(in_scope).collect();
        let mut variables = vec![0; provenance.rows.len()];
        for (index, &tuple) in tuples.iter().enumerate() {
            variables[tuple] = index as Literal + 1;
        }
        let truths = truths(provenance, &variables);
        let mut encoding =
            Self { variable_count: tuples.len(), tuples, variables, clauses: Lists::default(), truths };
        let forbidden: Vec<Node> = provenance
            .top_gates()
            .filter(|(gate, origin)| roles.contains(&origin.role) && encoding.truth(*gate) != Truth::Never)
            .map(|(gate, _)| gate)
            .collect();
        encoding.forbid(provenance, &forbidden);
        encoding
    }

    fn forbid(&mut self, provenance: &Provenance, gates: &[Node]) {
        let named = super::naming::gates_to_name(provenance, gates, &self.truths);
        let mut names = vec![0; provenance.node_count()];
        for gate in &named {
            names[gate.index()] = self.add_variable();
        }
        let Self { truths, variables, clauses, .. } = self;
        let treatment = |node: Node| match truths[node.index()] {
            Truth::Never => Treatment::Skip,
            Truth::Depends if names[node.index()] == 0 => Treatment::Open,
            _ => Treatment::List,
        };
        let fails = |&node: &Node| match provenance.gate(node) {
            _ if truths[node.index()] == Truth::Always => None,
            Gate::Present => Some(variables[tuple_of(node)]),
            Gate::Deleted => Some(-variables[tuple_of(node)]),
            _ => Some(-names[node.index()]),
        };
        for &gate in gates.iter().chain(&named) {
            let name = Some(names[gate.index()]).filter(|&name| name != 0);
            let _ = provenance.expand(gate, &treatment, &mut |needed| {
                clauses.push(needed.iter().filter_map(fails).chain(name));
                ControlFlow::Continue(())
            });
        }
    }

    pub(super) fn truth(&self, node: Node) -> Truth {
        self.truths[node.index()]
    }

    /// "This tuple is deleted", if it can be.
    pub(crate) fn literal(&self, tuple: TupleId) -> Option<Literal> {
        Some(self.variables[tuple]).filter(|&variable| variable != 0)
    }

    pub(super) fn add_variable(&mut self) -> Literal {
        self.variable_count += 1;
        self.variable_count as Literal
    }

    pub(super) fn add_clause(&mut self, literals: impl IntoIterator<Item = Literal>) {
        self.clauses.push(literals);
    }

    /// The number of literals so far.
    pub(super) fn size(&self) -> usize {
        self.clauses.items().len()
    }

    /// The formula with `extra` clauses, and the way to read its models.
    pub(super) fn formula(&self, provenance: &Provenance, extra: &[Vec<Literal>]) -> (Formula, Decoder) {
        let mut formula = Formula::new();
        let add = |index| {
            formula.add_weighted_var(self.tuples.get(index).map_or(0, |&tuple| provenance.weight(tuple)))
        };
        let decoder = Decoder { variables: (0..self.variable_count).map(add).collect() };
        let mut literals = Vec::new();
        for clause in self.clauses.iter().chain(extra.iter().map(Vec::as_slice)) {
            literals.clear();
            literals.extend(clause.iter().map(|&literal| decoder.literal(literal)));
            formula.add_clause(&literals);
        }
        let variable = |formula: &mut Formula, tuple: TupleId| match self.literal(tuple) {
            Some(literal) => decoder.variable(literal),
            // No rule deletes this row.
            None => {
                let kept = formula.add_free_var();
                formula.add_clause(&[kept.negative()]);
                kept
            }
        };
        for classes in &provenance.choices {
            let class =
                |class: &Vec<TupleId>| class.iter().map(|&tuple| variable(&mut formula, tuple)).collect();
            let classes: Vec<Vec<Var>> = classes.iter().map(class).collect();
            formula.add_choice(&classes);
        }
        for sequence in &provenance.sequences {
            let spans: Vec<Span> = sequence
                .iter()
                .map(|span| Span {
                    var: variable(&mut formula, span.tuple),
                    start: span.start,
                    end: span.end,
                })
                .collect();
            formula.add_sequence(&spans);
        }
        (formula, decoder)
    }

    /// The tuples that a model deletes, in ascending order.
    pub(super) fn deleted(&self, is_true: impl Fn(Literal) -> bool) -> Vec<TupleId> {
        self.tuples.iter().copied().filter(|&tuple| is_true(self.variables[tuple])).collect()
    }
}

pub(super) struct Decoder {
    variables: Vec<Var>,
}

impl Decoder {
    fn variable(&self, literal: Literal) -> Var {
        self.variables[literal.unsigned_abs() as usize - 1]
    }

    fn literal(&self, literal: Literal) -> Lit {
        if literal > 0 { self.variable(literal).positive() } else { self.variable(literal).negative() }
    }

    pub(super) fn is_true(&self, model: &Model, literal: Literal) -> bool {
        model.is_true(self.variable(literal)) == (literal > 0)
    }
}

fn truths(provenance: &Provenance, variables: &[Literal]) -> Vec<Truth> {
    let mut truths: Vec<Truth> = Vec::with_capacity(provenance.node_count());
    for node in provenance.nodes() {
        let inputs = || provenance.inputs(node).map(|input| truths[input.index()]);
        truths.push(match provenance.gate(node) {
            Gate::Present | Gate::Deleted if variables[tuple_of(node)] != 0 => Truth::Depends,
            Gate::Present => Truth::Always,
            Gate::Deleted => Truth::Never,
            Gate::Any => inputs().fold(Truth::Never, Truth::max),
            Gate::All | Gate::Fires { .. } | Gate::Refuses { .. } => inputs().fold(Truth::Always, Truth::min),
        });
    }
    truths
}
