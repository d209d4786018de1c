//! Satisfiability by clause learning, with some variables assumed false.

mod queue;

use crate::meter::Meter;
use crate::problem::Problem;
use crate::propagator::{ClauseId, Propagator};
use crate::{Lit, Var};
use queue::Queue;

const RESTART_CONFLICTS: u32 = if cfg!(test) { 2 } else { 100 };

/// The room for learnt literals at first. It grows, so that forgetting cannot go round in circles.
const FIRST_ROOM: usize = if cfg!(test) { 16 } else { 200_000 };

pub enum Answer {
    /// The propagator holds the model.
    Model,
    /// One of these assumed variables must be true. An empty core means that there is no model at all.
    Core(Vec<Var>),
    OutOfConflicts,
}

#[derive(Default)]
pub struct Sat {
    pub propagator: Propagator,
    queue: Queue,
    /// The value that each variable last had. A decision takes it again, which keeps solved parts solved.
    last_values: Vec<bool>,
    /// Marks for [`Self::analyse`], all false between calls.
    seen: Vec<bool>,
    /// For each learnt clause, the number of levels it spanned; 0 for the others.
    spans: Vec<u32>,
    /// The number of literals in learnt clauses.
    learnt: usize,
    more_room: usize,
    is_unsatisfiable: bool,
}

impl Sat {
    /// Takes the variables and clauses of a problem without choices.
    pub async fn new(plain: &Problem, meter: &Meter) -> Self {
        let mut sat = Self::default();
        for _ in plain.vars() {
            sat.add_var();
        }
        for clause in plain.clauses.iter() {
            sat.add_clause(clause.iter().copied());
            meter.work(sat.propagator.take_work()).await;
        }
        sat
    }

    pub fn add_var(&mut self) -> Var {
        self.queue.add_var();
        self.last_values.push(false);
        self.seen.push(false);
        self.propagator.add_var()
    }

    /// Puts these variables at the front of the order of decisions, as they are listed.
    pub fn decide_first(&mut self, vars: &[Var]) {
        vars.iter().rev().for_each(|&var| self.queue.bump(&[var]));
    }

    pub fn add_clause(&mut self, lits: impl IntoIterator<Item = Lit>) {
        self.backtrack(0);
        // What holds at level 0 holds for good, so false literals can go, and a true one settles the clause.
        let lits: Vec<Lit> = lits.into_iter().filter(|&lit| !self.propagator.holds(!lit)).collect();
        match lits[..] {
            _ if lits.iter().any(|&lit| self.propagator.holds(lit)) => {}
            [] => self.is_unsatisfiable = true,
            [lit] => self.propagator.assign(lit, None),
            _ => {
                self.propagator.add_clause(&lits);
                self.spans.push(0);
            }
        }
    }

    /// Looks for a model in which the given variables are false, for at most so many conflicts. The
    /// assumptions are the first decisions, so what is learnt holds without them.
    pub async fn solve(&mut self, assumed_false: &[Var], mut conflicts: u32, meter: &Meter) -> Answer {
        self.backtrack(0);
        // For each level that an assumption opened, the position of that assumption.
        let mut assumed_at: Vec<usize> = Vec::new();
        let mut next = 0;
        while !self.is_unsatisfiable {
            let conflict = self.propagator.propagate();
            meter.work(10 + self.propagator.take_work()).await;
            if let Some(conflict) = conflict {
                let work = self.learn(conflict);
                meter.work(work).await;
                conflicts -= 1;
                if conflicts == 0 {
                    return Answer::OutOfConflicts;
                }
                if self.learnt > FIRST_ROOM + self.more_room {
                    self.forget();
                } else if conflicts.is_multiple_of(RESTART_CONFLICTS) {
                    // A restart keeps the assumptions, which would only be made again.
                    self.backtrack(assumed_at.len());
                }
                // If going back has undone assumptions, go on from the first of those.
                next = assumed_at.get(self.propagator.level()).copied().unwrap_or(next);
                assumed_at.truncate(self.propagator.level());
            } else if let Some(&var) = assumed_false.get(next) {
                if self.propagator.holds(var.positive()) {
                    // Every decision so far is an assumption. Those that forced `var` cannot be false
                    // together with it.
                    let mut core = self.propagator.decisions_behind(vec![var], 0);
                    core.push(var);
                    return Answer::Core(core);
                }
                if self.propagator.is_open(var) {
                    assumed_at.push(next);
                    self.propagator.decide(var.negative());
                }
                next += 1;
            } else if let Some(var) = self.queue.first(|var| self.propagator.is_open(var)) {
                self.propagator.decide(var.lit(self.last_values[var.index()]));
            } else {
                return Answer::Model;
            }
        }
        Answer::Core(Vec::new())
    }

    fn backtrack(&mut self, level: usize) {
        for lit in self.propagator.above(level) {
            self.last_values[lit.var().index()] = lit.is_positive();
            self.queue.reopen(lit.var());
        }
        self.propagator.backtrack(level);
    }

    /// Learns a clause from a conflict, and jumps back to where it propagates. Returns the work done.
    fn learn(&mut self, conflict: ClauseId) -> usize {
        // No decision is to blame for this conflict.
        if self.propagator.level() == 0 {
            self.is_unsatisfiable = true;
            return 0;
        }
        let (mut lits, met) = self.analyse(conflict);
        let level_of = |lit: &Lit| self.propagator.level_of(lit.var());
        let mut levels: Vec<usize> = lits.iter().map(level_of).collect();
        levels.sort_unstable();
        levels.dedup();
        // Only the first literal is of the current level. At the highest level among the others, they are all
        // still false and the first is open, so the clause forces it.
        let second = (1..lits.len()).max_by_key(|&at| level_of(&lits[at]));
        self.backtrack(second.map_or(0, |at| level_of(&lits[at])));
        self.queue.bump(&met);
        // A clause of one literal is not stored: it holds from level 0 on. Otherwise the second watch must be
        // the literal that backtracking frees first.
        let reason = second.map(|at| {
            lits.swap(1, at);
            self.spans.push(levels.len() as u32);
            self.learnt += lits.len();
            self.propagator.add_clause(&lits)
        });
        self.propagator.assign(lits[0], reason);
        30 * met.len()
    }

    /// A clause that follows from the others, is false now, and has just one literal of the current level
    /// (the first unique implication point). That literal comes first. Also returns the variables met.
    fn analyse(&mut self, conflict: ClauseId) -> (Vec<Lit>, Vec<Var>) {
        let (propagator, seen) = (&self.propagator, &mut self.seen);
        // The first place is held for the literal of the current level.
        let mut lits = vec![Lit::default()];
        let mut met = Vec::new();
        let mut trail = propagator.trail.iter().rev();
        let mut clause = Some(conflict);
        // The literals of the current level are only counted. The trail gives them back, latest first.
        let mut unresolved = 0;
        while let Some(id) = clause.take() {
            for &lit in &propagator.clauses[id as usize] {
                let level = propagator.level_of(lit.var());
                // A literal that is false at level 0 is false for good, and can be left out.
                if level > 0 && !std::mem::replace(&mut seen[lit.var().index()], true) {
                    met.push(lit.var());
                    if level == propagator.level() { unresolved += 1 } else { lits.push(lit) }
                }
            }
            // Resolution: replace the latest literal by the rest of the clause that forced it, unless it is
            // the only one of its level left.
            if let Some(&latest) = trail.find(|lit| seen[lit.var().index()]) {
                unresolved -= 1;
                lits[0] = !latest;
                clause = propagator.reason(latest.var()).filter(|_| unresolved > 0);
            }
        }
        // A literal adds nothing if all that forced it was met too, since the rest of the clause then implies
        // it.
        let is_known = |var: Var| seen[var.index()] || propagator.level_of(var) == 0;
        let is_implied =
            |lit: Lit| propagator.reason(lit.var()).is_some_and(|id| propagator.vars_of(id).all(is_known));
        let first = lits[0];
        lits.retain(|&lit| lit == first || !is_implied(lit));
        met.iter().for_each(|var| seen[var.index()] = false);
        (lits, met)
    }

    /// Frees half the room. The learnt clauses that spanned the most levels go first, then the oldest.
    fn forget(&mut self) {
        self.backtrack(0);
        let mut is_kept = vec![true; self.spans.len()];
        let mut order: Vec<usize> = (0..self.spans.len()).collect();
        order.sort_by_cached_key(|&id| u32::MAX - self.spans[id]);
        // The clauses that were not learnt come last, and the loop ends before it reaches them.
        for id in order {
            if self.learnt <= (FIRST_ROOM + self.more_room) / 2 {
                break;
            }
            is_kept[id] = false;
            self.learnt -= self.propagator.clauses[id].len();
        }
        self.more_room += FIRST_ROOM / 16;
        self.propagator.retain(|id| is_kept[id]);
        let mut is_kept = is_kept.iter();
        self.spans.retain(|_| is_kept.next() == Some(&true));
    }
}
