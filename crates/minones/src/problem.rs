//! The weighted form of a formula, which reductions and searches work on.

use std::ops::Range;

use crate::lists::Lists;
use crate::{Lit, Var};

/// Weights only move between variables, so every sum of them is at most the number of variables.
pub type Cost = u32;

/// The cost of a problem without a model.
pub const INFINITE: Cost = Cost::MAX;

/// No clause names a variable twice. A choice has two classes or more, none empty.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Problem {
    pub weights: Vec<Cost>,
    pub clauses: Lists<Lit>,
    /// The classes of all choices, one choice after the other.
    pub classes: Lists<Var>,
    choice_ends: Vec<u32>,
}

impl Problem {
    pub fn with_weights(weights: Vec<Cost>) -> Self {
        Self { weights, ..Self::default() }
    }

    pub fn var_count(&self) -> usize {
        self.weights.len()
    }

    pub fn vars(&self) -> impl DoubleEndedIterator<Item = Var> + Clone + use<> {
        (0..self.var_count()).map(Var::new)
    }

    pub fn add_var(&mut self, weight: Cost) -> Var {
        self.weights.push(weight);
        Var::new(self.weights.len() - 1)
    }

    pub fn weight(&self, var: Var) -> Cost {
        self.weights[var.index()]
    }

    /// The work of one pass over the problem.
    pub fn size(&self) -> usize {
        self.var_count() + self.clauses.items().len() + self.classes.items().len()
    }

    #[cfg(test)]
    pub fn cost(&self, values: &[bool]) -> Cost {
        self.weights.iter().zip(values).map(|(&weight, &value)| weight * Cost::from(value)).sum()
    }

    pub fn choice_count(&self) -> usize {
        self.choice_ends.len()
    }

    /// The numbers of a choice's classes.
    pub fn choice(&self, choice: usize) -> Range<usize> {
        let start = choice.checked_sub(1).map_or(0, |before| self.choice_ends[before]);
        start as usize..self.choice_ends[choice] as usize
    }

    pub fn choices(&self) -> impl Iterator<Item = Range<usize>> + Clone {
        (0..self.choice_count()).map(|choice| self.choice(choice))
    }

    /// The variables of all classes of a choice.
    pub fn members(&self, choice: usize) -> &[Var] {
        &self.classes.items()[self.classes.span(self.choice(choice))]
    }

    /// For each class, its choice.
    pub fn choice_of_classes(&self) -> Vec<u32> {
        self.choices().zip(0..).flat_map(|(classes, choice)| classes.map(move |_| choice)).collect()
    }

    /// Adds a choice without its empty classes, unless it then forbids nothing.
    pub fn add_choice(&mut self, classes: impl Iterator<Item = impl IntoIterator<Item = Var>>) {
        let first = self.classes.len();
        for class in classes {
            let id = self.classes.len();
            self.classes.push(class);
            if self.classes[id].is_empty() {
                self.classes.truncate(id);
            }
        }
        if self.classes.len() < first + 2 {
            self.classes.truncate(first);
        } else {
            self.choice_ends.push(self.classes.len() as u32);
        }
    }
}
