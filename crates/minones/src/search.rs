//! The resumable search of a whole formula: reduce it, then give its components turns.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::rc::Rc;

use crate::first_bound::first_bound;
use crate::first_guess::first_guess;
use crate::meter::{Job, TURN};
use crate::problem::{Cost, INFINITE, cost_of};
use crate::reduce::{Journal, Part, Reduced, reduce_formula};
use crate::sequence::without_sequences;
use crate::task::Task;
use crate::{Formula, Pool, Var};

/// An assignment that satisfies the formula.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Model {
    values: Vec<bool>,
    cost: Cost,
}

impl Model {
    /// The sum of the weights of the true variables.
    pub fn cost(&self) -> Cost {
        self.cost
    }

    /// The value of a variable of the formula.
    pub fn is_true(&self, var: Var) -> bool {
        self.values[var.index()]
    }
}

/// How a run ended.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Outcome {
    /// No model is cheaper than this one.
    Optimal(Model),
    /// The caller asked to stop.
    Stopped {
        /// The cheapest model so far.
        best: Option<Model>,
        /// No model is cheaper than this.
        lower_bound: Cost,
    },
    /// There is no model.
    Unsatisfiable,
}

/// A search for a cheapest model of one formula.
pub struct Search {
    weights: Vec<Cost>,
    /// A lower bound from before the reductions.
    floor: Cost,
    /// A model from before them. Unless it meets that bound, it is only shown, and has no say in which model is proven.
    guess: Option<Model>,
    phase: Phase,
}

enum Phase {
    /// The guess costs no more than the floor.
    Guessed(Model),
    Reducing(Job<Option<Reduced>>),
    Solving(Components),
    Unsatisfiable,
}

/// What the reductions left. Components share no variable, so their optima add up.
struct Components {
    journal: Journal,
    unstarted: Vec<Part>,
    /// Each task with the formula's names for its variables.
    started: Vec<(Vec<Var>, Rc<RefCell<Task>>)>,
    /// The started tasks whose bounds have not met, in the order of their next turns.
    open: VecDeque<Rc<RefCell<Task>>>,
}

impl Search {
    /// Prepares a search. The work is done by [`Self::run`].
    pub fn new(formula: Formula) -> Self {
        let mut left = formula.problem.weights.clone();
        let mut guess = vec![false; left.len()];
        let (problem, paid) = without_sequences(formula, &mut left, &mut guess);
        left.resize(problem.var_count(), 0);
        guess.resize(problem.var_count(), false);
        let mut guess =
            first_guess(&problem, guess).map(|values| Model { cost: problem.cost(&values), values });
        let floor = paid + first_bound(&problem, &mut left);
        let weights = problem.weights.clone();
        let phase = match guess.take_if(|guess| guess.cost == floor) {
            Some(model) => Phase::Guessed(model),
            None => Phase::Reducing(Job::new(|meter| async move { reduce_formula(problem, &meter).await })),
        };
        Self { weights, floor, guess, phase }
    }

    /// Searches until the optimum is proven or `stop` returns true. A later call goes on from there.
    ///
    /// `stop` is called after about each millisecond of work, so every call makes progress.
    pub fn run(&mut self, pool: &mut Pool, stop: &mut dyn FnMut() -> bool) -> Outcome {
        let mut spent = 0;
        while !self.is_finished() {
            if spent >= TURN {
                spent = 0;
                if stop() {
                    break;
                }
            }
            self.turn(pool, &mut spent);
        }
        self.outcome()
    }

    fn is_finished(&self) -> bool {
        match &self.phase {
            Phase::Reducing(_) => false,
            Phase::Solving(components) => components.unstarted.is_empty() && components.open.is_empty(),
            Phase::Guessed(_) | Phase::Unsatisfiable => true,
        }
    }

    fn turn(&mut self, pool: &mut Pool, spent: &mut u64) {
        match &mut self.phase {
            Phase::Reducing(job) => match job.turn(spent) {
                Some(Some(Reduced { journal, parts })) => {
                    let components =
                        Components { journal, unstarted: parts, started: Vec::new(), open: VecDeque::new() };
                    self.phase = Phase::Solving(components);
                }
                Some(None) => self.phase = Phase::Unsatisfiable,
                None => {}
            },
            Phase::Solving(components) => {
                if !components.turn(pool, spent) {
                    self.phase = Phase::Unsatisfiable;
                }
            }
            Phase::Guessed(_) | Phase::Unsatisfiable => {}
        }
    }

    fn outcome(&self) -> Outcome {
        let components = match &self.phase {
            Phase::Guessed(model) => return Outcome::Optimal(model.clone()),
            Phase::Reducing(_) => {
                return Outcome::Stopped { best: self.guess.clone(), lower_bound: self.floor };
            }
            Phase::Solving(components) => components,
            Phase::Unsatisfiable => return Outcome::Unsatisfiable,
        };
        // A component that has not been started counts as 0, which is a bound too.
        let mut lower_bound = components.journal.paid;
        for (_, task) in &components.started {
            match task.borrow().bounds.lower() {
                INFINITE => return Outcome::Unsatisfiable,
                lower => lower_bound += lower,
            }
        }
        let best = components.best().map(|values| Model { cost: cost_of(&self.weights, &values), values });
        // A stopgap can meet the bound too, but would make the optimal model depend on when the caller stops.
        let is_proven = components.started.iter().all(|(_, task)| task.borrow().bounds.is_closed());
        match best {
            Some(model) if is_proven => Outcome::Optimal(model),
            best => {
                let best = best.into_iter().chain(self.guess.clone()).min_by_key(Model::cost);
                Outcome::Stopped { best, lower_bound: lower_bound.max(self.floor) }
            }
        }
    }
}

impl Components {
    /// Gives the next component a turn. Returns false if it has no model.
    fn turn(&mut self, pool: &mut Pool, spent: &mut u64) -> bool {
        // Every component has its first turn before any has a second, so that a model of the whole exists
        // early.
        if let Some(Part { problem, names }) = self.unstarted.pop() {
            *spent += problem.size() as u64;
            let task = pool.task(problem);
            self.open.push_front(task.clone());
            self.started.push((names, task));
        }
        let Some(task) = self.open.pop_front() else { return true };
        task.borrow_mut().turn(spent);
        let bounds = task.borrow().bounds.clone();
        if !bounds.is_closed() {
            self.open.push_back(task);
        }
        bounds.lower() != INFINITE
    }

    /// A model of the whole formula, once every component has one.
    fn best(&self) -> Option<Vec<bool>> {
        if !self.unstarted.is_empty() {
            return None;
        }
        let mut values = self.journal.blank();
        for (names, task) in &self.started {
            Part::copy(names, task.borrow().bounds.any_model().as_ref()?, &mut values);
        }
        Some(self.journal.complete(values))
    }
}

#[cfg(test)]
mod tests;
