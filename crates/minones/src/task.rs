//! The search of one component: several methods take turns until their bounds meet.

use std::collections::VecDeque;
use std::rc::Rc;

use crate::bounds::Bounds;
use crate::branch;
use crate::meter::Job;
use crate::problem::{INFINITE, Problem};

pub struct Task {
    pub bounds: Rc<Bounds>,
    methods: VecDeque<Job<()>>,
}

impl Task {
    pub fn new(problem: Rc<Problem>) -> Self {
        let bounds = Rc::new(Bounds::below(INFINITE));
        let shared = bounds.clone();
        let job = Job::new(|meter| async move { branch::solve(&problem, &shared, &meter).await });
        Self { bounds, methods: VecDeque::from([job]) }
    }

    /// Gives the next method a turn.
    pub fn turn(&mut self, spent: &mut u64) {
        if let Some(mut method) = self.methods.pop_front()
            && method.turn(spent).is_none()
        {
            self.methods.push_back(method);
        }
        if self.bounds.is_closed() {
            self.methods = VecDeque::new();
        }
    }
}
