//! A problem being reduced in place.
//!
//! Variables, clauses and literals only ever leave, so the occurrence lists are built once.

mod settle;

use crate::lists::Lists;
use crate::meter::Meter;
use crate::problem::{Cost, Problem};
use crate::reduce::Journal;
use crate::{Lit, Var};

/// A longer clause keeps its false literals until they are half of it, so that shortening it is linear.
pub const SHORT: usize = if cfg!(test) { 3 } else { 16 };

pub struct Store<'a> {
    pub problem: Problem,
    pub journal: &'a mut Journal,
    /// The clauses each literal started in.
    occurrences: Lists<u32>,
    /// The classes each variable started in.
    classes_of: Lists<u32>,
    choice_of: Vec<u32>,
    /// A clause is the first so many of its literals; 0 once it is dropped.
    clause_lens: Vec<u32>,
    /// How many of those are false.
    stale: Vec<u32>,
    /// The variables left in each class.
    class_lens: Vec<u32>,
    /// The classes left in each choice; 0 once it is dropped.
    choice_lens: Vec<u32>,
    /// The clauses and choices each literal is still in. A choice counts as a positive occurrence.
    counts: Vec<u32>,
    is_gone: Vec<bool>,
    holds: Vec<bool>,
    /// Literals that hold, but whose consequences have not been drawn.
    forced: Vec<Lit>,
    /// Variables that may have become pure.
    maybe_pure: Vec<Var>,
    is_unsatisfiable: bool,
    work: usize,
}

impl<'a> Store<'a> {
    pub async fn new(problem: Problem, journal: &'a mut Journal, meter: &Meter) -> Self {
        let var_count = problem.var_count();
        let occurrences = problem.clauses.inverted(2 * var_count, Lit::index);
        let classes_of = problem.classes.inverted(var_count, Var::index);
        meter.work(2 * problem.size()).await;
        let mut counts: Vec<u32> = occurrences.iter().map(|clauses| clauses.len() as u32).collect();
        problem.classes.items().iter().for_each(|var| counts[var.positive().index()] += 1);
        let mut store = Self {
            occurrences,
            classes_of,
            choice_of: problem.choice_of_classes(),
            clause_lens: problem.clauses.iter().map(|clause| clause.len() as u32).collect(),
            stale: vec![0; problem.clauses.len()],
            class_lens: problem.classes.iter().map(|class| class.len() as u32).collect(),
            choice_lens: problem.choices().map(|classes| classes.len() as u32).collect(),
            counts,
            is_gone: vec![false; var_count],
            holds: vec![false; 2 * var_count],
            forced: Vec::new(),
            maybe_pure: problem.vars().rev().collect(),
            is_unsatisfiable: false,
            work: problem.size(),
            problem,
            journal,
        };
        (0..store.clause_lens.len()).for_each(|clause| store.check_short(clause));
        store
    }

    /// Sorted, and empty once dropped. One that is not [`SHORT`] may hold variables that are gone.
    pub fn clause(&self, clause: usize) -> &[Lit] {
        &self.problem.clauses[clause][..self.clause_lens[clause] as usize]
    }

    /// The clauses that `lit` started in.
    pub fn occurrences(&self, lit: Lit) -> &[u32] {
        &self.occurrences[lit.index()]
    }

    /// The clauses that `lit` is in.
    pub fn clauses_with(&self, lit: Lit) -> impl Iterator<Item = usize> + Clone {
        self.occurrences(lit)
            .iter()
            .map(|&clause| clause as usize)
            .filter(move |&clause| self.has(clause, lit))
    }

    pub fn has(&self, clause: usize, lit: Lit) -> bool {
        self.clause(clause).binary_search(&lit).is_ok()
    }

    /// The classes that `var` is in.
    pub fn classes_with(&self, var: Var) -> impl Iterator<Item = u32> {
        let is_open = |&class: &u32| self.is_open(self.choice_of[class as usize] as usize);
        self.classes_of[var.index()].iter().copied().filter(is_open)
    }

    pub fn is_open(&self, choice: usize) -> bool {
        self.choice_lens[choice] > 0
    }

    pub fn set_weight(&mut self, var: Var, weight: Cost) {
        self.problem.weights[var.index()] = weight;
        // A variable that has become free may now be set to true.
        self.maybe_pure.push(var);
    }

    pub fn count(&self, lit: Lit) -> u32 {
        self.counts[lit.index()]
    }

    pub fn is_live(&self, var: Var) -> bool {
        !self.is_gone[var.index()]
    }

    pub fn drop_clause(&mut self, clause: usize) {
        for at in 0..std::mem::take(&mut self.clause_lens[clause]) as usize {
            self.uncount(self.problem.clauses[clause][at]);
        }
    }

    /// Takes `lit` out of a clause that holds it.
    pub fn shorten(&mut self, clause: usize, lit: Lit) {
        self.uncount(lit);
        let len = self.clause_lens[clause] as usize;
        self.stale[clause] += 1;
        // Over half of this long clause is still live, so waiting cannot hide a unit clause. A literal of a
        // live variable must go at once, as nothing else would mark it as removed.
        if !self.is_live(lit.var()) && len > SHORT && 2 * (self.stale[clause] as usize) < len {
            return;
        }
        let lits = &mut self.problem.clauses[clause];
        // Move the literals that stay to the front. They remain sorted, which `has` relies on.
        let mut kept = 0;
        for at in 0..len {
            lits[kept] = lits[at];
            kept += usize::from(lits[at] != lit && !self.is_gone[lits[at].var().index()]);
        }
        (self.clause_lens[clause], self.stale[clause]) = (kept as u32, 0);
        self.work += len;
        self.check_short(clause);
    }

    /// What is left, with its variables renumbered in order. The store must be settled.
    pub fn into_problem(self) -> Problem {
        let mut rest = Problem::default();
        let mut local = vec![Var::default(); self.problem.var_count()];
        let mut names = Vec::new();
        for var in self.problem.vars().filter(|&var| self.is_live(var)) {
            local[var.index()] = rest.add_var(self.problem.weight(var));
            names.push(self.journal.names[var.index()]);
        }
        for clause in (0..self.clause_lens.len()).filter(|&clause| self.clause_lens[clause] > 0) {
            let live = self.clause(clause).iter().filter(|lit| self.is_live(lit.var()));
            rest.clauses.push(live.map(|lit| lit.renamed(&local)));
        }
        for (classes, _) in self.problem.choices().zip(&self.choice_lens).filter(|&(_, &len)| len > 0) {
            rest.add_choice(classes.map(|class| self.class(class).map(|var| local[var.index()])));
        }
        self.journal.names = names;
        rest
    }

    /// The variables left in a class.
    pub fn class(&self, class: usize) -> impl Iterator<Item = Var> + Clone {
        self.problem.classes[class].iter().copied().filter(|&var| self.is_live(var))
    }

    /// Acts on a clause that has one literal left, or none.
    fn check_short(&mut self, clause: usize) {
        match *self.clause(clause) {
            [] => self.is_unsatisfiable = true,
            [lit] => self.force(lit),
            _ => {}
        }
    }

    /// Notes that `lit` has left a clause or a choice.
    fn uncount(&mut self, lit: Lit) {
        self.work += 2;
        if self.is_live(lit.var()) {
            self.counts[lit.index()] -= 1;
            if self.counts[lit.index()] == 0 {
                self.maybe_pure.push(lit.var());
            }
        }
    }

    pub fn drop_clauses_with(&mut self, lit: Lit) {
        for at in 0..self.occurrences(lit).len() {
            let clause = self.occurrences(lit)[at] as usize;
            if self.has(clause, lit) {
                self.drop_clause(clause);
            }
        }
    }

    /// Takes a variable out of the problem and its classes. Its clauses are left to the caller.
    pub fn remove(&mut self, var: Var) {
        self.is_gone[var.index()] = true;
        self.work += 4 + self.classes_of[var.index()].len();
        for at in 0..self.classes_of[var.index()].len() {
            let class = self.classes_of[var.index()][at] as usize;
            let choice = self.choice_of[class] as usize;
            self.class_lens[class] -= 1;
            if self.class_lens[class] > 0 {
                continue;
            }
            match self.choice_lens[choice] {
                0 => {}
                // One class is left, and a choice of one forbids nothing.
                2 => self.drop_choice(choice),
                _ => self.choice_lens[choice] -= 1,
            }
        }
    }

    fn drop_choice(&mut self, choice: usize) {
        self.choice_lens[choice] = 0;
        for at in self.problem.classes.span(self.problem.choice(choice)) {
            self.uncount(self.problem.classes.items()[at].positive());
        }
    }
}
