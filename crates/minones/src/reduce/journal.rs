//! The record that turns a model of a reduced problem into a model of the original.

use crate::lists::Lists;
use crate::problem::Cost;
use crate::{Lit, Var};

#[derive(Default)]
pub struct Journal {
    /// What the original costs beyond the reduced problem.
    pub paid: Cost,
    /// The original's name for each variable of the problem being reduced.
    pub names: Vec<Var>,
    /// Each entry is a literal and the conditions under which to set it. They are replayed last to first.
    entries: Lists<Lit>,
}

impl Journal {
    pub fn new(var_count: usize) -> Self {
        Self { names: (0..var_count).map(Var::new).collect(), ..Self::default() }
    }

    pub fn set(&mut self, lit: Lit) {
        self.set_if(lit, []);
    }

    pub fn set_if(&mut self, lit: Lit, conditions: impl IntoIterator<Item = Lit>) {
        self.entries.push(std::iter::once(lit).chain(conditions).map(|lit| lit.renamed(&self.names)));
    }

    /// Fills in the variables that reductions took away.
    pub fn complete(&self, values: &mut [bool]) {
        for entry in self.entries.iter().rev() {
            if entry[1..].iter().all(|condition| condition.holds(values)) {
                values[entry[0].var().index()] = entry[0].is_positive();
            }
        }
    }
}
