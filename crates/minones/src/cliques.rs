//! A lower bound from cliques: sets of variables of which at most one is false.

use std::cmp::Reverse;

use crate::Var;
use crate::lists::Lists;
use crate::meter::Meter;
use crate::problem::{Cost, Problem, charge, edge};

/// A growing clique takes its next member from this many candidates, because comparing them is quadratic.
const SAMPLE: usize = 96;

/// On average, a variable of a choice is in no more than this many of the choice's cliques.
const MAX_SLICES: usize = if cfg!(test) { 2 } else { 64 };

/// Cliques, each charged a weight that all its variables give up.
pub struct Cliques {
    pub members: Lists<Var>,
    pub charges: Vec<Cost>,
    /// The weight that each variable has left.
    pub left: Vec<Cost>,
    /// What every model pays: each charge, for all but one member.
    pub paid: Cost,
}

impl Cliques {
    pub async fn find(problem: &Problem, meter: &Meter) -> Self {
        let left = problem.weights.clone();
        let mut cliques = Self { members: Lists::default(), charges: Vec::new(), left, paid: 0 };
        // A clique of `k` pays for `k - 1` of its members, so the choices with the most classes go first.
        let mut choices: Vec<usize> = (0..problem.choice_count()).collect();
        choices.sort_by_cached_key(|&choice| problem.choice(choice).len());
        for choice in choices.into_iter().rev() {
            cliques.slice_choice(problem, choice);
            meter.work(10 * problem.members(choice).len()).await;
        }

        let edges = problem.clauses.iter().filter_map(edge);
        let unsorted =
            Lists::grouped(problem.var_count(), edges.flat_map(|[a, b]| [(a.index(), b), (b.index(), a)]));
        // Edges run both ways, so inverting the lists gives the same lists, sorted, in linear time.
        let neighbours = unsorted.inverted(problem.var_count(), Var::index);
        meter.work(4 * problem.size()).await;
        // A variable with few neighbours fits few cliques, so it goes while those still have weight.
        let mut starts: Vec<usize> = (0..problem.var_count()).collect();
        starts.sort_by_cached_key(|&var| neighbours[var].len());
        for start in starts {
            while cliques.left[start] > 0 {
                let mut work = 20;
                let clique = cliques.grow(&neighbours, Var::new(start), &mut work);
                meter.work(work).await;
                if clique.len() == 1 {
                    break;
                }
                cliques.add(&clique);
            }
        }
        cliques
    }

    fn add(&mut self, clique: &[Var]) {
        let charge = charge(clique, &mut self.left);
        self.paid += charge * (clique.len() as Cost - 1);
        self.members.push(clique.iter().copied());
        self.charges.push(charge);
    }

    /// One variable from each class of a choice is a clique. Charges such cliques until only one class has
    /// weight left.
    fn slice_choice(&mut self, problem: &Problem, choice: usize) {
        let mut classes: Vec<&[Var]> = problem.choice(choice).map(|class| &problem.classes[class]).collect();
        // Where all weights differ, each clique uses up just one variable, which takes quadratic space if there
        // are many classes. So a rest that is far below the average weight is not charged.
        let members = problem.members(choice);
        let total: Cost = members.iter().map(|var| self.left[var.index()]).sum();
        let negligible =
            if classes.len() > MAX_SLICES { total / (MAX_SLICES as Cost * members.len() as Cost) } else { 0 };
        loop {
            classes.retain_mut(|class| {
                // Each charge uses up at least one variable, and the next in its class takes over.
                let used_up = class.iter().take_while(|var| self.left[var.index()] <= negligible).count();
                *class = &class[used_up..];
                !class.is_empty()
            });
            if classes.len() < 2 {
                return;
            }
            self.add(&classes.iter().map(|class| class[0]).collect::<Vec<_>>());
        }
    }

    /// A clique around `start`, of variables that have weight left. A candidate is adjacent to every member
    /// so far.
    fn grow(&self, neighbours: &Lists<u32>, start: Var, work: &mut usize) -> Vec<Var> {
        let mut clique = vec![start];
        let mut candidates = neighbours[start.index()].to_vec();
        *work += candidates.len();
        candidates.retain(|&var| self.left[var as usize] > 0);
        let are_adjacent = |a: u32, b: &u32| neighbours[a as usize].binary_search(b).is_ok();
        loop {
            let sample = &candidates[..candidates.len().min(SAMPLE)];
            *work += 3 * (sample.len() * sample.len() + candidates.len());
            // Prefer the candidate that leaves the most candidates, then the one that fits the fewest other
            // cliques.
            let merit = |&var: &u32| {
                let remaining = sample.iter().filter(|other| are_adjacent(var, other)).count();
                let degree = neighbours[var as usize].len();
                (remaining, Reverse(degree))
            };
            let Some(next) = sample.iter().copied().max_by_key(merit) else { return clique };
            clique.push(Var(next));
            candidates.retain(|other| are_adjacent(next, other));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::meter::finish;
    use crate::testing::{optimum, problems};

    #[test]
    fn never_exceeds_the_optimum_and_often_meets_it() {
        let mut met = 0;
        for problem in problems(1500) {
            let paid = finish(async |meter| Cliques::find(&problem, meter).await).paid;
            let least = optimum(&problem);
            assert!(paid <= least, "{problem:?}");
            met += usize::from(paid == least && paid > 0);
        }
        assert!(met > 300);
    }

    #[test]
    fn a_choice_of_distinct_weights_takes_linear_space() {
        let mut problem = Problem::with_weights((1..=1000).collect());
        problem.add_choice(problem.vars().map(|var| [var]));
        let cliques = finish(async |meter| Cliques::find(&problem, meter).await);
        assert!(cliques.members.items().len() <= MAX_SLICES * 1000);
        // The optimum keeps only the heaviest variable. No more than a rest of each of the others is lost.
        let least: Cost = (1..1000).sum();
        assert!((least - least / MAX_SLICES as Cost..=least).contains(&cliques.paid), "{}", cliques.paid);
    }
}
