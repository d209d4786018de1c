//! The provenance graph: every assignment that can matter, without multiplying any out.
//!
//! It is the graph of the paper's section 5.2, with the parts that assignments share stored once. A *gate* is
//! a node that holds when all of its inputs do, or when any does.
//!
//! Each tuple has two leaves, "is present" and "is deleted". Gates combine them, and an edge runs from
//! each input to its gate. A `Fires` gate holds when one rule has an enabled assignment for one head; its
//! only outgoing edge leads to that head's "is deleted" leaf, as in the paper's Figure 5. A `Refuses` gate is
//! the same for a guard, and has no outgoing edge.
//!
//! Invariants: leaves come first, and a gate comes after its inputs. The inputs of an `Any` gate share no
//! assignment, and those of an `All` gate share no atom. So picking one input at each `Any` below a
//! `Fires` or `Refuses` gate gives one assignment, and gives each exactly once. The two twins of a symmetric
//! `deny` have `Fires` gates with the same inputs.

mod benefits;
mod cascade;
mod closure;
mod expand;
mod packing;
mod parts;
mod state;

use std::cell::OnceCell;
use std::collections::BTreeMap;
use std::sync::Arc;

use deltarules_minones::Lists;
use petgraph::graph::NodeIndex;

pub(crate) use expand::Treatment;
pub(crate) use state::State;

use crate::document::Row;

/// A tuple, by its index in [`Provenance::rows`].
///
/// A [`Row`] is a line of a table as the user gave it, and may repeat another. A tuple is the paper's: equal rows
/// are one. Only the tuples that can matter to a result get a number, so that lists by tuple stay short.
pub(crate) type TupleId = usize;
pub(crate) type Node = NodeIndex<u32>;
/// A cost as the solver counts it: in the largest unit that goes evenly into the cost of every tuple.
pub(crate) type Weight = deltarules_minones::Cost;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Gate {
    Present,
    Deleted,
    All,
    Any,
    /// An `All` gate whose first input is the head's "is present".
    Fires {
        rule: u16,
        twin: u8,
        role: Role,
    },
    /// An `All` gate for the assignments of a guard in which the atom `root` matches one row, its first input.
    Refuses {
        rule: u16,
        root: u8,
        role: Role,
    },
}

/// What `Fires` and `Refuses` gates share: none that holds is left in a repair.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Origin {
    pub rule: u16,
    /// The atom that the gate's first input matches.
    pub root: u8,
    pub role: Role,
}

impl Gate {
    pub(crate) fn origin(self) -> Option<Origin> {
        match self {
            Self::Fires { rule, twin: root, role } | Self::Refuses { rule, root, role } => {
                Some(Origin { rule, root, role })
            }
            _ => None,
        }
    }
}

/// Whether a formula needs the assignments of a `Fires` or `Refuses` gate.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Own,
    /// A later twin of a `deny`: the first has the same assignments.
    Repeat,
    /// [`Provenance::choices`] or [`Provenance::sequences`] say the same more briefly, or an earlier rule with the
    /// same body does.
    Summarised,
}

/// A member of a sequence. It clashes with each later one that starts before it ends.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Span {
    pub tuple: TupleId,
    pub start: u32,
    pub end: u32,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Provenance {
    leaf_count: usize,
    /// The kind of each node after the leaves.
    gates: Vec<Gate>,
    /// The inputs of each gate. A petgraph `Graph` links its edges, and on a large graph each link is a cache miss.
    inputs: Lists<Node>,
    edge_count: usize,
    /// Made on first use, once the graph is whole. Each list has the newest gate first.
    outputs: OnceCell<Lists<Node>>,
    derivations: OnceCell<Lists<Node>>,
    /// In ascending order.
    pub rows: Vec<Row>,
    /// The key groups of functional dependencies, each split into classes that agree. One class may stay.
    pub choices: Vec<Vec<Vec<TupleId>>>,
    /// The key groups of orderings and overlaps. No two tuples that clash may stay.
    pub sequences: Vec<Vec<Span>>,
    /// The `Refuses` gates.
    pub guard_gates: Vec<Node>,
    /// The weight of each tuple. Empty when each weighs 1.
    pub weights: Vec<Weight>,
    /// For each rule and root atom, the atoms in the order that [`Self::expand`] lists their leaves.
    pub atom_orders: Arc<BTreeMap<(u16, u8), Vec<usize>>>,
}

pub(crate) fn present(tuple: TupleId) -> Node {
    Node::new(2 * tuple)
}

pub(crate) fn deleted(tuple: TupleId) -> Node {
    Node::new(2 * tuple + 1)
}

pub(crate) fn tuple_of(leaf: Node) -> TupleId {
    leaf.index() / 2
}

impl Provenance {
    pub(crate) fn new(rows: Vec<Row>) -> Self {
        Self { leaf_count: 2 * rows.len(), rows, ..Self::default() }
    }

    /// A graph over so many tuples, which cost no memory. It can only grow until [`Self::with_rows`] names them.
    pub(crate) fn unnamed(tuples: usize) -> Self {
        Self { leaf_count: 2 * tuples, ..Self::default() }
    }

    /// Drops the tuples that no gate reads, and gives each other one its row.
    pub(crate) fn with_rows(mut self, row_of: impl Fn(TupleId) -> Row) -> Self {
        let mut is_read = vec![false; self.leaf_count / 2];
        let leaves = self.inputs.items().iter().filter(|&&input| self.is_leaf(input));
        leaves.for_each(|&leaf| is_read[tuple_of(leaf)] = true);
        let mut numbers = vec![0_u32; is_read.len()];
        for tuple in (0..is_read.len()).filter(|&tuple| is_read[tuple]) {
            numbers[tuple] = self.rows.len() as u32;
            self.rows.push(row_of(tuple));
        }
        let (before, after) = (self.leaf_count, 2 * self.rows.len());
        for node in self.inputs.items_mut().iter_mut().chain(&mut self.guard_gates) {
            *node = Node::new(match node.index().checked_sub(before) {
                Some(gate) => after + gate,
                None => 2 * numbers[tuple_of(*node)] as usize + node.index() % 2,
            });
        }
        self.leaf_count = after;
        self.choices.iter_mut().flatten().flatten().for_each(|tuple| *tuple = numbers[*tuple] as TupleId);
        for spans in &mut self.sequences {
            spans.retain(|span| is_read[span.tuple]);
            spans.iter_mut().for_each(|span| span.tuple = numbers[span.tuple] as TupleId);
        }
        self
    }

    pub(crate) fn add_gate(&mut self, gate: Gate, inputs: &[Node]) -> Node {
        debug_assert!(self.outputs.get().is_none() && self.derivations.get().is_none());
        let node = Node::new(self.node_count());
        self.gates.push(gate);
        self.inputs.push(inputs.iter().copied());
        self.edge_count += inputs.len();
        match gate {
            Gate::Fires { .. } => self.edge_count += 1,
            Gate::Refuses { .. } => self.guard_gates.push(node),
            _ => {}
        }
        node
    }

    /// An `All` or `Any` gate, unless the inputs are too few to need one.
    pub(crate) fn combine(&mut self, gate: Gate, inputs: &[Node]) -> Option<Node> {
        match inputs {
            [] => None,
            [only] => Some(*only),
            _ => Some(self.add_gate(gate, inputs)),
        }
    }

    pub(crate) fn tuples(&self) -> std::ops::Range<TupleId> {
        0..self.rows.len()
    }

    pub(crate) fn node_count(&self) -> usize {
        self.leaf_count + self.gates.len()
    }

    pub(crate) fn edge_count(&self) -> usize {
        self.edge_count
    }

    /// Every node, inputs first.
    pub(crate) fn nodes(&self) -> impl DoubleEndedIterator<Item = Node> + use<> {
        (0..self.node_count()).map(Node::new)
    }

    /// Every node but the leaves, inputs first.
    pub(crate) fn gates(&self) -> impl DoubleEndedIterator<Item = Node> + Clone + use<> {
        (self.leaf_count..self.node_count()).map(Node::new)
    }

    #[inline]
    pub(crate) fn gate(&self, node: Node) -> Gate {
        match node.index().checked_sub(self.leaf_count) {
            Some(gate) => self.gates[gate],
            None if node == present(tuple_of(node)) => Gate::Present,
            None => Gate::Deleted,
        }
    }

    #[inline]
    pub(crate) fn is_leaf(&self, node: Node) -> bool {
        node.index() < self.leaf_count
    }

    /// The inputs of a gate, in the order they were given. Those of an "is deleted" leaf are its derivations.
    #[inline]
    pub(crate) fn inputs(&self, node: Node) -> impl DoubleEndedIterator<Item = Node> + Clone {
        let inputs = match node.index().checked_sub(self.leaf_count) {
            Some(gate) => &self.inputs[gate],
            None => self.inputs_of_leaf(node),
        };
        inputs.iter().copied()
    }

    #[inline(never)]
    fn inputs_of_leaf(&self, leaf: Node) -> &[Node] {
        if leaf == present(tuple_of(leaf)) {
            return &[];
        }
        let by_head = self.firing_gates().rev().map(|gate| (self.head(gate), gate));
        &self.derivations.get_or_init(|| Lists::grouped(self.rows.len(), by_head))[tuple_of(leaf)]
    }

    /// The gates that a node feeds or, for a `Fires` gate, its head's "is deleted".
    #[inline]
    pub(crate) fn outputs(&self, node: Node) -> impl Iterator<Item = Node> {
        self.outputs.get_or_init(|| self.list_outputs())[node.index()].iter().copied()
    }

    fn list_outputs(&self) -> Lists<Node> {
        let edges = |gate: Node| {
            let fires = matches!(self.gate(gate), Gate::Fires { .. });
            let to_head = fires.then(|| (gate.index(), deleted(self.head(gate))));
            self.inputs(gate).map(move |input| (input.index(), gate)).chain(to_head)
        };
        Lists::grouped(self.node_count(), self.gates().rev().flat_map(edges))
    }

    /// The `Fires` gates that delete this tuple.
    pub(crate) fn derivations(&self, tuple: TupleId) -> impl Iterator<Item = Node> {
        self.inputs(deleted(tuple))
    }

    /// The rule and the twin of a `Fires` gate.
    pub(crate) fn rule_and_twin(&self, node: Node) -> Option<(usize, usize)> {
        match self.gate(node) {
            Gate::Fires { rule, twin, .. } => Some((rule.into(), twin.into())),
            _ => None,
        }
    }

    /// The head of a `Fires` gate.
    #[inline]
    pub(crate) fn head(&self, gate: Node) -> TupleId {
        tuple_of(self.inputs[gate.index() - self.leaf_count][0])
    }

    /// Every `Fires` gate.
    pub(crate) fn firing_gates(&self) -> impl DoubleEndedIterator<Item = Node> + Clone {
        self.gates().filter(|&gate| matches!(self.gate(gate), Gate::Fires { .. }))
    }

    /// Every `Fires` and `Refuses` gate.
    pub(crate) fn top_gates(&self) -> impl Iterator<Item = (Node, Origin)> {
        self.gates().filter_map(|gate| Some((gate, self.gate(gate).origin()?)))
    }

    pub(crate) fn weight(&self, tuple: TupleId) -> Weight {
        self.weights.get(tuple).copied().unwrap_or(1)
    }

    pub(crate) fn weigh(&self, tuples: &[TupleId]) -> Weight {
        if self.weights.is_empty() {
            tuples.len() as Weight
        } else {
            tuples.iter().map(|&tuple| self.weights[tuple]).sum()
        }
    }

    /// Whether no guard has an enabled assignment once these tuples are deleted.
    pub(crate) fn allows(&self, tuples: &[TupleId]) -> bool {
        self.guard_gates.is_empty()
            || State::after(self, &self.marks(tuples)).broken_guards().next().is_none()
    }

    /// The tuple of a row, if it takes part in any assignment.
    pub(crate) fn find(&self, row: Row) -> Option<TupleId> {
        self.rows.binary_search(&row).ok()
    }

    /// For each tuple, whether it is among `tuples`.
    pub(crate) fn marks(&self, tuples: &[TupleId]) -> Vec<bool> {
        let mut marks = vec![false; self.rows.len()];
        tuples.iter().for_each(|&tuple| marks[tuple] = true);
        marks
    }

    pub(crate) fn rows_of(&self, tuples: &[TupleId]) -> Vec<Row> {
        tuples.iter().map(|&tuple| self.rows[tuple]).collect()
    }
}
