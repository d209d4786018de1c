//! The formula that callers build.

use crate::problem::{Cost, Problem};
use crate::{Lists, Lit, Span, Var};

/// Clauses, choices and sequences over variables that cost their weights when true.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Formula {
    pub(crate) problem: Problem,
    pub(crate) sequences: Lists<Span>,
    /// For each clause that forbids nothing and was left out, the number of clauses kept before it.
    pub(crate) skipped_clauses: Vec<usize>,
    /// The same for choices.
    pub(crate) skipped_choices: Vec<usize>,
    /// A buffer for the clause being added.
    sorted: Vec<Lit>,
}

impl Formula {
    /// A formula without variables.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a variable that costs 1 when true.
    pub fn add_var(&mut self) -> Var {
        self.add_weighted_var(1)
    }

    /// Adds a variable that costs `weight` when true. See [`Cost`] for the limit on all weights together.
    pub fn add_weighted_var(&mut self, weight: Cost) -> Var {
        self.problem.add_var(weight)
    }

    /// Adds a variable that costs nothing, such as the name of a shared sub-formula.
    pub fn add_free_var(&mut self) -> Var {
        self.add_weighted_var(0)
    }

    /// Requires one of `lits` to hold. They may repeat or contradict each other; none makes the formula
    /// unsatisfiable. Their variables must come from this formula.
    pub fn add_clause(&mut self, lits: &[Lit]) {
        self.sorted.clear();
        self.sorted.extend_from_slice(lits);
        self.sorted.sort_unstable();
        self.sorted.dedup();
        // Sorting puts a literal next to its negation. A clause that has both always holds.
        if self.sorted.windows(2).any(|pair| pair[0] == !pair[1]) {
            self.skipped_clauses.push(self.problem.clauses.len());
        } else {
            self.problem.clauses.push(self.sorted.iter().copied());
        }
    }

    /// Requires that at most one of the classes holds a false variable. No variable may be given twice.
    ///
    /// This says the same as a clause `x ∨ y` for all `x` and `y` of different classes, in linear space.
    pub fn add_choice(&mut self, classes: &[Vec<Var>]) {
        let count = self.problem.choice_count();
        self.problem.add_choice(classes.iter().map(|class| class.iter().copied()));
        if self.problem.choice_count() == count {
            self.skipped_choices.push(count);
        }
    }

    /// Requires that of two false variables, the earlier one's span ends no later than the other's starts.
    /// No variable may be given twice.
    pub fn add_sequence(&mut self, spans: &[Span]) {
        // It is cut wherever no clash reaches across, as each piece that nothing else ties is easy.
        let mut least_starts = vec![u32::MAX; spans.len() + 1];
        for (at, span) in spans.iter().enumerate().rev() {
            least_starts[at] = span.start.min(least_starts[at + 1]);
        }
        let (mut first, mut latest_end) = (0, 0);
        for (at, span) in spans.iter().enumerate() {
            latest_end = span.end.max(latest_end);
            if latest_end <= least_starts[at + 1] {
                if first < at {
                    self.sequences.push(spans[first..=at].iter().copied());
                }
                first = at + 1;
            }
        }
    }
}
