//! A partial assignment with unit propagation over watched literals, and backtracking.
//!
//! A clause can force a literal only when all its others are false. So it is enough to *watch* two literals
//! that are not false, and to read the clause when one of them becomes false. The *level* of an assignment is
//! the number of decisions that were in force when it was made.

use crate::lists::Lists;
use crate::problem::Problem;
use crate::{Lit, Var};

pub type ClauseId = u32;

#[derive(Clone, Copy)]
struct Watch {
    clause: ClauseId,
    /// Another literal of the clause. While it holds, the clause need not be read.
    blocker: Lit,
}

#[derive(Default)]
pub struct Propagator {
    /// The first two literals of a clause are watched.
    pub clauses: Lists<Lit>,
    /// For each literal, the clauses that watch it.
    watches: Vec<Vec<Watch>>,
    holds: Vec<bool>,
    reasons: Vec<Option<ClauseId>>,
    levels: Vec<u32>,
    /// Marks for [`Self::decisions_behind`], all false between calls.
    seen: Vec<bool>,
    /// The literals that hold, oldest first.
    pub trail: Vec<Lit>,
    /// The position of each decision in the trail.
    level_starts: Vec<usize>,
    /// The consequences of this many literals of the trail have been drawn.
    propagated: usize,
    work: usize,
}

impl Propagator {
    /// Takes the clauses of `problem` under their numbers. See also [`Self::assign_units`].
    pub fn new(problem: &Problem) -> Self {
        let mut propagator = Self::default();
        for _ in problem.vars() {
            propagator.add_var();
        }
        for clause in problem.clauses.iter() {
            propagator.add_clause(clause);
        }
        propagator
    }

    pub fn add_var(&mut self) -> Var {
        self.watches.extend([Vec::new(), Vec::new()]);
        self.holds.extend([false; 2]);
        self.reasons.push(None);
        self.levels.push(0);
        self.seen.push(false);
        Var::new(self.levels.len() - 1)
    }

    /// The first two literals must be the last to have become false, if they are false.
    pub fn add_clause(&mut self, lits: &[Lit]) -> ClauseId {
        let clause = self.clauses.len() as ClauseId;
        self.clauses.push(lits.iter().copied());
        if let [first, second, ..] = *lits {
            self.watches[first.index()].push(Watch { clause, blocker: second });
            self.watches[second.index()].push(Watch { clause, blocker: first });
        }
        self.work += 8 * lits.len();
        clause
    }

    /// Drops clauses and renumbers the rest. No decision may be in force.
    pub fn retain(&mut self, is_kept: impl Fn(usize) -> bool) {
        self.watches.iter_mut().for_each(Vec::clear);
        // The old numbers mean nothing now, and no one asks for the reason of a literal at level 0.
        self.reasons.fill(None);
        let clauses = std::mem::take(&mut self.clauses);
        for (id, lits) in clauses.iter().enumerate() {
            if is_kept(id) {
                self.add_clause(lits);
            }
        }
    }

    /// Follows reasons back from assigned variables to the decisions above level `base`.
    pub fn decisions_behind(&mut self, mut vars: Vec<Var>, base: usize) -> Vec<Var> {
        let mut decisions = Vec::new();
        let mut next = 0;
        while let Some(&var) = vars.get(next) {
            next += 1;
            if self.level_of(var) > base && !std::mem::replace(&mut self.seen[var.index()], true) {
                match self.reason(var) {
                    Some(clause) => vars.extend(self.vars_of(clause)),
                    None => decisions.push(var),
                }
            }
        }
        self.work += 2 * vars.len();
        vars.iter().for_each(|var| self.seen[var.index()] = false);
        decisions
    }

    pub fn vars_of(&self, clause: ClauseId) -> impl Iterator<Item = Var> {
        self.clauses[clause as usize].iter().map(|lit| lit.var())
    }

    /// Assigns the clauses that are too short to watch. Returns one that cannot hold.
    pub fn assign_units(&mut self) -> Option<ClauseId> {
        for clause in 0..self.clauses.len() as ClauseId {
            match self.clauses[clause as usize] {
                [] => return Some(clause),
                [lit] if self.holds(!lit) => return Some(clause),
                [lit] if !self.holds(lit) => self.assign(lit, Some(clause)),
                _ => {}
            }
        }
        None
    }

    pub fn holds(&self, lit: Lit) -> bool {
        self.holds[lit.index()]
    }

    pub fn is_open(&self, var: Var) -> bool {
        !self.holds(var.positive()) && !self.holds(var.negative())
    }

    /// The clause that forced an assigned variable.
    pub fn reason(&self, var: Var) -> Option<ClauseId> {
        self.reasons[var.index()]
    }

    pub fn level_of(&self, var: Var) -> usize {
        self.levels[var.index()] as usize
    }

    /// The number of decisions in force.
    pub fn level(&self) -> usize {
        self.level_starts.len()
    }

    /// The literals assigned after the first `level` decisions and their consequences.
    pub fn above(&self, level: usize) -> &[Lit] {
        self.level_starts.get(level).map_or(&[], |&start| &self.trail[start..])
    }

    /// The first `var_count` variables, with the open ones false.
    pub fn values(&self, var_count: usize) -> Vec<bool> {
        (0..var_count).map(|var| self.holds(Var::new(var).positive())).collect()
    }

    /// The work done since the last call.
    pub fn take_work(&mut self) -> usize {
        std::mem::take(&mut self.work)
    }

    pub fn decide(&mut self, lit: Lit) {
        self.level_starts.push(self.trail.len());
        self.assign(lit, None);
    }

    pub fn assign(&mut self, lit: Lit, reason: Option<ClauseId>) {
        self.holds[lit.index()] = true;
        self.reasons[lit.var().index()] = reason;
        self.levels[lit.var().index()] = self.level() as u32;
        self.trail.push(lit);
    }

    /// Keeps the first `level` decisions and their consequences.
    pub fn backtrack(&mut self, level: usize) {
        let Some(&start) = self.level_starts.get(level) else { return };
        // The watches stay as they are, because taking values away makes no literal false.
        for lit in self.trail.drain(start..) {
            self.holds[lit.index()] = false;
        }
        self.level_starts.truncate(level);
        self.propagated = start;
    }

    /// Assigns what the clauses force. Returns a clause that has become false.
    pub fn propagate(&mut self) -> Option<ClauseId> {
        while let Some(&lit) = self.trail.get(self.propagated) {
            self.propagated += 1;
            let mut watches = std::mem::take(&mut self.watches[(!lit).index()]);
            self.work += 4 + 2 * watches.len();
            let mut conflict = None;
            // After a conflict the remaining watches are kept unread.
            watches.retain_mut(|watch| {
                conflict.is_some() || self.holds(watch.blocker) || self.visit(!lit, watch, &mut conflict)
            });
            self.watches[(!lit).index()] = watches;
            if conflict.is_some() {
                return conflict;
            }
        }
        None
    }

    /// Reads a clause whose watched literal has become false. Returns whether it stays watched.
    fn visit(&mut self, falsified: Lit, watch: &mut Watch, conflict: &mut Option<ClauseId>) -> bool {
        let lits = &mut self.clauses[watch.clause as usize];
        // Put the false literal second, so that the first is the one that the clause may force.
        if lits[0] == falsified {
            lits.swap(0, 1);
        }
        let other = lits[0];
        watch.blocker = other;
        self.work += 2 + lits.len() / 4;
        if self.holds[other.index()] {
            return true;
        }
        // Any other literal that is not false can take over the watch.
        if let Some(spare) = (2..lits.len()).find(|&at| !self.holds[(!lits[at]).index()]) {
            lits.swap(1, spare);
            self.watches[lits[1].index()].push(*watch);
            return false;
        }
        // All literals but the first are false.
        if self.holds(!other) {
            *conflict = Some(watch.clause);
        } else {
            self.assign(other, Some(watch.clause));
        }
        true
    }
}
