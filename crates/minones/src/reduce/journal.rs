//! The record that turns a model of a reduced problem into a model of the original.
//!
//! A reduction that takes a variable away notes how its value follows from the variables that remain. Those
//! may be taken away later, so the notes are replayed last to first. Reductions also renumber the variables;
//! a *name* is a variable's number in the original, which never changes.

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
    original_count: usize,
    /// Names go on past the original's, for variables that reductions bring in.
    name_count: usize,
}

impl Journal {
    pub fn new(var_count: usize) -> Self {
        let names = (0..var_count).map(Var::new).collect();
        Self { names, original_count: var_count, name_count: var_count, ..Self::default() }
    }

    /// Gives the next variable, which the original does not have, a name.
    pub fn add_var(&mut self) -> Var {
        self.names.push(Var::new(self.name_count));
        self.name_count += 1;
        Var::new(self.names.len() - 1)
    }

    /// Records that `lit` is to hold.
    pub fn set(&mut self, lit: Lit) {
        self.entries.push([lit.renamed(&self.names)]);
    }

    /// Records that `lit` is to hold exactly if all `conditions` do.
    pub fn define(&mut self, lit: Lit, conditions: impl IntoIterator<Item = Lit>) {
        // Replayed in reverse, this makes the literal false, then true if the conditions hold.
        self.set_if(lit, conditions);
        self.set(!lit);
    }

    /// Records that `lit` is to hold if all `conditions` do. That overrides entries made after this one.
    pub fn set_if(&mut self, lit: Lit, conditions: impl IntoIterator<Item = Lit>) {
        self.entries.push(std::iter::once(lit).chain(conditions).map(|lit| lit.renamed(&self.names)));
    }

    /// False for every name, to be filled in with the models of the parts.
    pub fn blank(&self) -> Vec<bool> {
        vec![false; self.name_count]
    }

    /// Works out the variables that reductions took away, and returns those of the original.
    pub fn complete(&self, mut values: Vec<bool>) -> Vec<bool> {
        for entry in self.entries.iter().rev() {
            if entry[1..].iter().all(|condition| condition.holds(&values)) {
                values[entry[0].var().index()] = entry[0].is_positive();
            }
        }
        values.truncate(self.original_count);
        values
    }
}
