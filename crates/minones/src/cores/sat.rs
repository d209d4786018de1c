//! Satisfiability by clause learning, with some variables assumed false.

use super::queue::Queue;
use crate::meter::Meter;
use crate::order::ascending;
use crate::propagator::{ClauseId, Propagator};
use crate::{Lit, Var};

const RESTART_CONFLICTS: u32 = if cfg!(test) { 2 } else { 100 };

/// The room for learnt literals at first. It grows, so that forgetting cannot go round in circles.
const FIRST_ROOM: usize = if cfg!(test) { 16 } else { 200_000 };

pub enum Answer {
    /// The propagator holds the model.
    Model,
    /// One of these assumed variables must be true. None means that there is no model at all.
    Core(Vec<Var>),
    OutOfConflicts,
}

#[derive(Default)]
pub struct Sat {
    pub propagator: Propagator,
    queue: Queue,
    last_values: Vec<bool>,
    seen: Vec<bool>,
    /// For each learnt clause, the number of levels it spanned; 0 for the others.
    spans: Vec<u32>,
    learnt: usize,
    more_room: usize,
    is_unsatisfiable: bool,
}

impl Sat {
    pub fn add_var(&mut self) -> Var {
        self.queue.add_var();
        self.last_values.push(false);
        self.seen.push(false);
        self.propagator.add_var()
    }

    pub fn add_clause(&mut self, lits: impl IntoIterator<Item = Lit>) {
        self.backtrack(0);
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
                    self.backtrack(assumed_at.len());
                }
                next = assumed_at.get(self.propagator.level()).copied().unwrap_or(next);
                assumed_at.truncate(self.propagator.level());
            } else if let Some(&var) = assumed_false.get(next) {
                if self.propagator.holds(var.positive()) {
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
        if self.propagator.level() == 0 {
            self.is_unsatisfiable = true;
            return 0;
        }
        let (mut lits, met) = self.analyse(conflict);
        let level_of = |lit: &Lit| self.propagator.level_of(lit.var());
        let mut levels: Vec<u64> = lits.iter().map(|lit| level_of(lit) as u64).collect();
        levels.sort_unstable();
        levels.dedup();
        let second = (1..lits.len()).max_by_key(|&at| level_of(&lits[at]));
        self.backtrack(second.map_or(0, |at| level_of(&lits[at])));
        self.queue.bump(&met);
        let reason = second.map(|at| {
            lits.swap(1, at);
            self.spans.push(levels.len() as u32);
            self.learnt += lits.len();
            self.propagator.add_clause(&lits)
        });
        self.propagator.assign(lits[0], reason);
        30 * met.len()
    }

    /// Resolves back to the first unique implication point, which comes first. Also returns the variables met.
    fn analyse(&mut self, conflict: ClauseId) -> (Vec<Lit>, Vec<Var>) {
        let (propagator, seen) = (&self.propagator, &mut self.seen);
        let (mut lits, mut met) = (vec![Lit::default()], Vec::new());
        let mut trail = propagator.trail.iter().rev();
        let (mut clause, mut unresolved) = (Some(conflict), 0);
        while let Some(id) = clause.take() {
            for &lit in &propagator.clauses[id as usize] {
                let level = propagator.level_of(lit.var());
                if level > 0 && !std::mem::replace(&mut seen[lit.var().index()], true) {
                    met.push(lit.var());
                    if level == propagator.level() { unresolved += 1 } else { lits.push(lit) }
                }
            }
            if let Some(&latest) = trail.find(|lit| seen[lit.var().index()]) {
                unresolved -= 1;
                lits[0] = !latest;
                clause = propagator.reason(latest.var()).filter(|_| unresolved > 0);
            }
        }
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
        for id in ascending(self.spans.iter().map(|&span| u64::from(u32::MAX - span))) {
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
