//! "Some row that passes all of these comparisons", in about n log n gates for two of them.
//!
//! The rows are sorted for one comparison, and halved again and again into *blocks*. Those that pass it are
//! then a few whole blocks. Within a block, a chain of gates answers a second comparison, as in a `RangeIndex`.
//! A block that a third comparison cuts through is halved further. That is cheap for a `!=` that excludes few rows.
//! A third ordering takes turns with the first in halving, so that it cuts through about √n blocks at most.

use super::codes::Code;
use super::query::Query;
use crate::program::Operator;
use crate::provenance::{Gate, Node, Provenance};

/// A block of up to this many rows is read row by row.
const SMALL: usize = 8;

/// The rows of one join key, ready to be compared with any values.
pub(super) struct RangeTree {
    nodes: Vec<Node>,
    /// The comparison that chains answer comes first. It asks for an order.
    comparisons: Vec<Comparison>,
    root: Option<Box<Block>>,
}

struct Comparison {
    operator: Operator,
    /// The value of each row.
    codes: Vec<Code>,
    /// For `!=`, each value with its row, in ascending order.
    rows_by_code: Vec<(Code, u32)>,
}

/// It is made when first asked for, and so are its halves and its gates.
struct Block {
    /// The least and the greatest value, for each comparison.
    extremes: Vec<(Code, Code)>,
    /// For numbers and for texts, as they have no order with each other.
    chains: [Chain; 2],
    halves: [Option<Box<Block>>; 2],
}

#[derive(Default)]
struct Chain {
    /// Each row after its [`Comparison::rank`], in ascending order. Those that pass are a prefix.
    rows: Vec<(Code, u32)>,
    /// "Some row of this prefix", for the prefixes of 1, 2, 3, … rows.
    gates: Vec<Node>,
}

impl Comparison {
    fn rank(&self, code: Code) -> Code {
        if matches!(self.operator, Operator::Less | Operator::LessOrEqual) { code } else { !code }
    }

    /// For `!=`, the rows that have this value.
    fn excluded(&self, other: Code) -> &[(Code, u32)] {
        let from = &self.rows_by_code[self.rows_by_code.partition_point(|entry| entry.0 < other)..];
        &from[..from.partition_point(|entry| entry.0 == other)]
    }
}

impl RangeTree {
    /// `rows` are the matched rows with their gates. Each of `columns` is a comparison's operator and the
    /// values of all rows. There are at least two, and the first is an ordering.
    pub(super) fn new(rows: &[(usize, Node)], columns: &[(Operator, &[Code])]) -> Self {
        let is_split = |&&(operator, _): &&(Operator, &[Code])| operator.is_ordering();
        let splits = std::iter::once(&columns[1]).chain(columns[2..].iter().filter(is_split));
        let splits: Vec<&[Code]> = splits.map(|column| column.1).collect();
        let mut order: Vec<(Code, u32)> = (0..rows.len() as u32).map(|at| (0, at)).collect();
        arrange(&mut order, splits.len(), &|split, at| splits[split][rows[at as usize].0], 0);
        let sorted = || order.iter().map(|&(_, at)| rows[at as usize]);
        let comparison = |&(operator, column): &(Operator, &[Code])| {
            let codes: Vec<Code> = sorted().map(|(row, _)| column[row]).collect();
            let mut rows_by_code = Vec::new();
            if operator == Operator::NotEqual {
                rows_by_code.extend(codes.iter().copied().zip(0_u32..));
                rows_by_code.sort_unstable();
            }
            Comparison { operator, codes, rows_by_code }
        };
        let nodes = sorted().map(|(_, node)| node).collect();
        Self { nodes, comparisons: columns.iter().map(comparison).collect(), root: None }
    }

    /// Adds to `found` gates that together stand for the rows which pass each comparison with its value in
    /// `others`, each row once. Returns the number of blocks that it looked at.
    pub(super) fn select(
        &mut self,
        query: &Query,
        others: &[Code],
        provenance: &mut Provenance,
        found: &mut Vec<Node>,
    ) -> usize {
        let Self { nodes, comparisons, root } = self;
        let excluded = comparisons.iter().zip(others).map(|(own, &other)| own.excluded(other)).collect();
        Selection { nodes, comparisons, query, others, excluded, provenance, found }.visit(
            root,
            0,
            nodes.len(),
        )
    }
}

/// Sorts a block for one of `splits` comparisons, its halves for the next, and so on in turn, as in a k-d tree.
/// `order` holds a place for a value, and the row. Each call halves the rows, so the depth is logarithmic.
fn arrange(order: &mut [(Code, u32)], splits: usize, code: &dyn Fn(usize, u32) -> Code, depth: usize) {
    // A few rows stay as the table has them, which is how explanations then list them.
    if order.len() <= SMALL {
        return;
    }
    order.iter_mut().for_each(|entry| entry.0 = code(depth % splits, entry.1));
    order.sort_unstable();
    if splits > 1 {
        let halves: [_; 2] = order.split_at_mut(order.len() / 2).into();
        halves.into_iter().for_each(|half| arrange(half, splits, code, depth + 1));
    }
}

struct Selection<'a> {
    nodes: &'a [Node],
    comparisons: &'a [Comparison],
    query: &'a Query,
    others: &'a [Code],
    /// For each comparison, its [`Comparison::excluded`].
    excluded: Vec<&'a [(Code, u32)]>,
    provenance: &'a mut Provenance,
    found: &'a mut Vec<Node>,
}

impl Selection<'_> {
    /// Each call halves the rows, so the depth is logarithmic.
    fn visit(&mut self, block: &mut Option<Box<Block>>, start: usize, end: usize) -> usize {
        let Self { nodes, comparisons, query, others, .. } = *self;
        if end - start <= SMALL {
            let passes = |&row: &usize| {
                comparisons
                    .iter()
                    .zip(others)
                    .all(|(own, &other)| query.holds(own.codes[row], own.operator, other))
            };
            self.found.extend((start..end).filter(passes).map(|row| nodes[row]));
            return 1;
        }
        let block = block.get_or_insert_with(|| self.block(start, end));
        let mut is_whole = true;
        for (at, &extremes) in block.extremes.iter().enumerate() {
            match self.verdict(at, extremes, start, end) {
                Some(false) => return 1,
                verdict => is_whole &= at == 0 || verdict.is_some(),
            }
        }
        if is_whole {
            self.follow_chain(block, start, end);
            return 1;
        }
        let ([lower, upper], middle) = (&mut block.halves, start.midpoint(end));
        1 + self.visit(lower, start, middle) + self.visit(upper, middle, end)
    }

    /// Whether all rows of a block pass the comparison `at`, or none does. `None` if it may be some.
    fn verdict(&self, at: usize, (least, greatest): (Code, Code), start: usize, end: usize) -> Option<bool> {
        let (query, operator) = (self.query, self.comparisons[at].operator);
        if operator == Operator::NotEqual {
            let before = |row: usize| self.excluded[at].partition_point(|entry| (entry.1 as usize) < row);
            let failing = before(end) - before(start);
            return (failing == 0 || failing == end - start).then_some(failing == 0);
        }
        let passes = |code| query.holds(code, operator, self.others[at]);
        (query.is_text(least) == query.is_text(greatest) && passes(least) == passes(greatest))
            .then(|| passes(least))
    }

    fn block(&self, start: usize, end: usize) -> Box<Block> {
        let extremes = |comparison: &Comparison| {
            let codes = comparison.codes[start..end].iter();
            codes.fold((Code::MAX, 0), |(least, greatest), &code| (least.min(code), greatest.max(code)))
        };
        let extremes = self.comparisons.iter().map(extremes).collect();
        Box::new(Block { extremes, chains: Default::default(), halves: [None, None] })
    }

    /// Finds the gate for the rows of a block that pass the first comparison.
    fn follow_chain(&mut self, block: &mut Block, start: usize, end: usize) {
        let (query, comparison, other) = (self.query, &self.comparisons[0], self.others[0]);
        if block.chains.iter().all(|chain| chain.rows.is_empty()) {
            for (&code, row) in comparison.codes[start..end].iter().zip(start as u32..) {
                block.chains[usize::from(query.is_text(code))].rows.push((comparison.rank(code), row));
            }
            block.chains.iter_mut().for_each(|chain| chain.rows.sort_unstable());
        }
        let Chain { rows, gates } = &mut block.chains[usize::from(query.is_text(other))];
        // To take the rank of a rank gives the value back.
        let passing =
            rows.partition_point(|row| query.holds(comparison.rank(row.0), comparison.operator, other));
        for &(_, row) in rows.iter().take(passing).skip(gates.len()) {
            let node = self.nodes[row as usize];
            gates.push(
                gates.last().map_or(node, |&shorter| self.provenance.add_gate(Gate::Any, &[shorter, node])),
            );
        }
        self.found.extend(gates[..passing].last());
    }
}
