//! Work shared between searches.

use std::cell::RefCell;
use std::rc::Rc;

use foldhash::fast::FixedState;
use hashbrown::HashMap;

use crate::problem::Problem;
use crate::task::Task;

/// Components of this total size are kept even when no search uses them.
const CAPACITY: usize = if cfg!(test) { 2_000 } else { 2_000_000 };

/// What a component takes beside its own size.
const OVERHEAD: usize = 100;

/// The reduced components met so far, each with its finished or unfinished search.
///
/// Searches that share a pool solve a component they have in common once. Components that no search
/// uses are forgotten when the pool grows large.
#[derive(Default)]
pub struct Pool {
    tasks: HashMap<Rc<Problem>, Rc<RefCell<Task>>, FixedState>,
    added_since_sweep: usize,
}

impl Pool {
    pub(crate) fn task(&mut self, problem: Problem) -> Rc<RefCell<Task>> {
        if let Some(task) = self.tasks.get(&problem) {
            return task.clone();
        }
        if self.added_since_sweep > CAPACITY {
            // A task that only the pool refers to belongs to no search.
            self.tasks.retain(|_, task| Rc::strong_count(task) > 1);
            self.added_since_sweep = 0;
        }
        self.added_since_sweep += problem.size() + OVERHEAD;
        let problem = Rc::new(problem);
        let task = Rc::new(RefCell::new(Task::new(problem.clone())));
        self.tasks.insert(problem, task.clone());
        task
    }
}
