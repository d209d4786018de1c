//! "A deleted row has an assignment that is enabled when it goes", as clauses.
//!
//! The exact form needs a variable "a goes before b" for each row b that a's assignments mention, so it is
//! written only for rows that got stuck. Cycles among those variables are ruled out as they turn up.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};

use super::allowance;
use crate::collections::{Map, Set, sorted};
use crate::provenance::{Gate, Node, Provenance, Tuple, deleted, tuple_of};
use crate::repair::encode::{Encoding, Literal, Truth};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Claim {
    False,
    True,
    If(Literal),
}

/// What a variable of ours implies when it is true.
enum Meaning {
    All(Vec<Literal>),
    Any(Vec<Literal>),
    /// The first tuple is deleted while the second is still present.
    Before(Tuple, Tuple),
}

#[derive(Default)]
pub(super) struct Supports {
    exact: Map<Tuple, Claim>,
    meanings: Map<Literal, Meaning>,
    befores: Map<(Tuple, Tuple), Literal>,
}

impl Supports {
    /// Starts with the part that needs no order: a deleted row has an assignment whose Δ rows are deleted.
    pub(super) fn new(provenance: &Provenance, encoding: &mut Encoding) -> Self {
        let mut supports = Self::default();
        let mut claims: Vec<Claim> = Vec::with_capacity(provenance.node_count());
        for node in provenance.nodes() {
            claims.push(match provenance.gate(node) {
                Gate::Present => Claim::True,
                Gate::Deleted => encoding.literal(tuple_of(node)).map_or(Claim::False, Claim::If),
                gate => supports.combine(
                    encoding,
                    gate,
                    provenance.inputs(node).map(|input| claims[input.index()]),
                ),
            });
        }
        for tuple in provenance.tuples() {
            let claim = supports.combine(
                encoding,
                Gate::Any,
                provenance.derivations(tuple).map(|gate| claims[gate.index()]),
            );
            demand(encoding, tuple, claim);
        }
        Self::default()
    }

    /// Adds the exact clauses for those of `tuples` that lack them: at least one, and more while that is cheap.
    pub(super) fn require(
        &mut self,
        provenance: &Provenance,
        encoding: &mut Encoding,
        tuples: impl Iterator<Item = Tuple>,
    ) {
        let limit = encoding.size() + allowance(provenance) / 8;
        for tuple in tuples {
            if encoding.size() <= limit && !self.exact.contains_key(&tuple) {
                let claim = self.enabled_when_it_goes(provenance, encoding, tuple);
                demand(encoding, tuple, claim);
                self.exact.insert(tuple, claim);
            }
        }
    }

    fn enabled_when_it_goes(
        &mut self,
        provenance: &Provenance,
        encoding: &mut Encoding,
        tuple: Tuple,
    ) -> Claim {
        let mut below = Set::default();
        let mut pending = vec![deleted(tuple)];
        while let Some(gate) = pending.pop() {
            for input in provenance.inputs(gate) {
                if below.insert(input)
                    && !provenance.is_leaf(input)
                    && encoding.truth(input) == Truth::Depends
                {
                    pending.push(input);
                }
            }
        }
        let mut claims: Map<Node, Claim> = Map::default();
        for node in sorted(below) {
            let claim = match (encoding.truth(node), provenance.gate(node)) {
                (Truth::Never, _) => Claim::False,
                (Truth::Always, _) => Claim::True,
                (_, Gate::Present) if tuple_of(node) == tuple => Claim::True,
                (_, Gate::Deleted) if tuple_of(node) == tuple => Claim::False,
                (_, Gate::Present) => Claim::If(self.before(encoding, tuple, tuple_of(node))),
                (_, Gate::Deleted) => Claim::If(self.before(encoding, tuple_of(node), tuple)),
                (_, gate) => {
                    self.combine(encoding, gate, provenance.inputs(node).map(|input| claims[&input]))
                }
            };
            claims.insert(node, claim);
        }
        self.combine(encoding, Gate::Any, provenance.derivations(tuple).map(|gate| claims[&gate]))
    }

    fn before(&mut self, encoding: &mut Encoding, first: Tuple, second: Tuple) -> Literal {
        if let Some(&known) = self.befores.get(&(first, second)) {
            return known;
        }
        let variable = encoding.add_variable();
        encoding.add_clause(encoding.literal(first).into_iter().chain([-variable]));
        if let Some(&opposite) = self.befores.get(&(second, first)) {
            encoding.add_clause([-variable, -opposite]);
        }
        self.befores.insert((first, second), variable);
        self.meanings.insert(variable, Meaning::Before(first, second));
        variable
    }

    fn combine(&mut self, encoding: &mut Encoding, gate: Gate, inputs: impl Iterator<Item = Claim>) -> Claim {
        let (neutral, decisive) =
            if gate == Gate::Any { (Claim::False, Claim::True) } else { (Claim::True, Claim::False) };
        let mut literals = Vec::new();
        for input in inputs {
            match input {
                Claim::If(literal) => literals.push(literal),
                _ if input == decisive => return decisive,
                _ => {}
            }
        }
        if literals.len() < 2 {
            return literals.first().map_or(neutral, |&only| Claim::If(only));
        }
        let variable = encoding.add_variable();
        if gate == Gate::Any {
            encoding.add_clause(literals.iter().copied().chain([-variable]));
            self.meanings.insert(variable, Meaning::Any(literals));
        } else {
            literals.iter().for_each(|&literal| encoding.add_clause([-variable, literal]));
            self.meanings.insert(variable, Meaning::All(literals));
        }
        Claim::If(variable)
    }

    /// The order that a model's supports rely on. If it has cycles, rules those out instead.
    pub(super) fn precedences(
        &self,
        encoding: &mut Encoding,
        is_wanted: &[bool],
        is_true: &dyn Fn(Literal) -> bool,
    ) -> Option<Vec<(Tuple, Tuple)>> {
        let relied_on = |tuple: Tuple| match self.exact.get(&tuple) {
            Some(&Claim::If(literal)) => Some(literal),
            _ => None,
        };
        let mut pending: Vec<Literal> =
            (0..is_wanted.len()).filter(|&tuple| is_wanted[tuple]).filter_map(relied_on).collect();
        let mut seen = Set::default();
        let mut pairs = Vec::new();
        while let Some(literal) = pending.pop() {
            match &self.meanings[&literal] {
                _ if !seen.insert(literal) => {}
                Meaning::All(literals) => pending.extend(literals),
                Meaning::Any(literals) => pending.extend(literals.iter().find(|&&literal| is_true(literal))),
                &Meaning::Before(first, second) => pairs.extend(is_wanted[second].then_some((first, second))),
            }
        }
        let cycles = cycles(&pairs);
        for cycle in &cycles {
            encoding.add_clause(cycle.iter().map(|pair| -self.befores[pair]));
        }
        cycles.is_empty().then_some(pairs)
    }
}

fn demand(encoding: &mut Encoding, tuple: Tuple, claim: Claim) {
    match (encoding.literal(tuple), claim) {
        (Some(deleted), Claim::If(supported)) => encoding.add_clause([-deleted, supported]),
        (Some(deleted), Claim::False) => encoding.add_clause([-deleted]),
        _ => {}
    }
}

/// One cycle from each strongly connected part.
fn cycles(pairs: &[(Tuple, Tuple)]) -> Vec<Vec<(Tuple, Tuple)>> {
    let mut graph = DiGraph::<Tuple, ()>::new();
    let mut indexes = Map::default();
    for &(first, second) in pairs {
        let [first, second] =
            [first, second].map(|tuple| *indexes.entry(tuple).or_insert_with(|| graph.add_node(tuple)));
        graph.add_edge(first, second, ());
    }
    let cycle_in = |part: Vec<NodeIndex>| {
        let mut unvisited: Set<NodeIndex> = part.iter().copied().collect();
        let inside = unvisited.clone();
        let mut path = vec![part[0]];
        while let Some(&last) = path.last().filter(|&last| unvisited.remove(last)) {
            path.push(
                graph
                    .neighbors(last)
                    .filter(|next| inside.contains(next))
                    .min_by_key(|next| unvisited.contains(next))?,
            );
        }
        let start = path.iter().position(|node| Some(node) == path.last())?;
        Some(path[start..].windows(2).map(|pair| (graph[pair[0]], graph[pair[1]])).collect())
    };
    kosaraju_scc(&graph).into_iter().filter_map(cycle_in).collect()
}
