//! Unit propagation and pure literals. A variable is *pure* if it occurs with one sign only.

use super::Store;
use crate::meter::Meter;
use crate::{Lit, Var};

impl Store<'_> {
    /// Makes `lit` hold. The consequences are drawn by [`Self::settle`].
    pub fn force(&mut self, lit: Lit) {
        self.is_unsatisfiable |= self.holds[(!lit).index()];
        if !std::mem::replace(&mut self.holds[lit.index()], true) {
            self.forced.push(lit);
        }
    }

    /// Propagates forced literals and sets pure ones. Returns `None` if there is no model.
    pub async fn settle(&mut self, meter: &Meter) -> Option<()> {
        while !self.is_unsatisfiable {
            if let Some(lit) = self.forced.pop() {
                self.assign(lit);
            } else if let Some(var) = self.maybe_pure.pop() {
                self.force_if_pure(var);
            } else {
                return Some(());
            }
            meter.work(1 + std::mem::take(&mut self.work)).await;
        }
        None
    }

    fn force_if_pure(&mut self, var: Var) {
        if !self.is_live(var) {
            return;
        }
        // Nothing needs the variable to be true, and false costs nothing. The opposite case is safe only for
        // a free variable.
        if self.count(var.positive()) == 0 {
            self.force(var.negative());
        } else if self.count(var.negative()) == 0 && self.problem.weight(var) == 0 {
            self.force(var.positive());
        }
    }

    fn assign(&mut self, lit: Lit) {
        let var = lit.var();
        self.journal.set(lit);
        if lit.is_positive() {
            self.journal.paid += self.problem.weight(var);
        } else {
            // A false variable makes its class the one class that may hold any, in each of its choices.
            for at in 0..self.classes_of[var.index()].len() {
                self.choose(self.classes_of[var.index()][at] as usize);
            }
        }
        self.remove(var);
        self.drop_clauses_with(lit);
        for at in 0..self.occurrences(!lit).len() {
            let clause = self.occurrences(!lit)[at] as usize;
            if self.has(clause, !lit) {
                self.shorten(clause, !lit);
            }
        }
    }

    /// Makes the other classes of a choice true.
    fn choose(&mut self, chosen: usize) {
        let choice = self.choice_of[chosen] as usize;
        if self.choice_lens[choice] == 0 {
            return;
        }
        for class in self.problem.choice(choice).filter(|&class| class != chosen) {
            for at in 0..self.problem.classes[class].len() {
                let var = self.problem.classes[class][at];
                if self.is_live(var) {
                    self.force(var.positive());
                }
            }
        }
        self.drop_choice(choice);
    }
}
