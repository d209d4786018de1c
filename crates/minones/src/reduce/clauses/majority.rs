//! Majorities: keep the variables that are in the heaviest class of all their choices, where that is safe.
//!
//! Call these variables the majority, and those in conflict with one of them its rivals. Each rival is
//! charged to one choice in which it opposes the majority. A model keeps one class of a choice at most,
//! so the choice owes only its most charged class. If a flow can pay all choices from the weights of
//! their majority variables, any model can swap its rivals for the majority at no loss. Where the flow
//! falls short, the majority is made smaller and tried again.

use super::store::Store;
use crate::Var;
use crate::lists::Lists;
use crate::meter::Meter;
use crate::order::ascending;
use crate::problem::{Cost, Problem, conflict};
use crate::reduce::flow::Flow;

const ATTEMPTS: usize = 12;

/// The store must be new.
pub async fn apply(store: &mut Store<'_>, meter: &Meter) -> Option<()> {
    if store.problem.choice_count() == 0 {
        return Some(());
    }
    let groups = Groups::new(&store.problem);
    let mut is_kept = groups.majority(store);
    meter.work(10 * store.problem.size()).await;
    for _ in 0..ATTEMPTS {
        let mut payers = Lists::default();
        for group in 0..groups.all.choice_count() {
            payers.push(groups.all.members(group).iter().copied().filter(|var| is_kept[var.index()]));
        }
        let debts = groups.debts(&is_kept, &payers);
        meter.work(10 * groups.all.size()).await;
        let flow = Flow::maximum(&payers, debts, groups.all.weights.clone(), meter).await;
        let mut exhausted = groups.all.vars().filter(|&var| flow.is_exhausted(var)).peekable();
        if exhausted.peek().is_none() {
            groups.all.vars().filter(|var| is_kept[var.index()]).for_each(|var| store.force(var.negative()));
            break;
        }
        exhausted.for_each(|var| is_kept[var.index()] = false);
    }
    store.settle(meter).await
}

/// The choices of a problem, and its conflicts as choices of two.
struct Groups {
    all: Problem,
    classes_of: Lists<u32>,
    group_of: Vec<u32>,
}

impl Groups {
    fn new(problem: &Problem) -> Self {
        let mut all = problem.clone();
        all.clauses = Lists::default();
        for pair in problem.clauses.iter().filter_map(conflict) {
            all.add_choice(pair.iter().map(|&var| [var]));
        }
        let classes_of = all.classes.inverted(all.var_count(), Var::index);
        Self { classes_of, group_of: all.choice_of_classes(), all }
    }

    /// Leaves out variables that other clauses need, and those with a rival that other clauses negate.
    fn majority(&self, store: &Store) -> Vec<bool> {
        let all = &self.all;
        let unchained = |var: Var| store.count(var.positive()) as usize == self.classes_of[var.index()].len();
        let mut is_kept: Vec<bool> = all.vars().map(unchained).collect();
        let mut is_leading = vec![true; all.var_count()];
        // Small groups vote last, without the variables that larger ones have ruled out.
        for group in ascending((0..all.choice_count()).map(|group| all.members(group).len() as u64)).rev() {
            let votes = |&class: &usize| -> Cost {
                all.classes[class]
                    .iter()
                    .filter(|var| is_leading[var.index()])
                    .map(|&var| all.weight(var))
                    .sum()
            };
            let winner = all.choice(group).max_by_key(votes).unwrap_or_default();
            let mut is_swappable = true;
            for &var in
                all.choice(group).filter(|&class| class != winner).flat_map(|class| &all.classes[class])
            {
                (is_leading[var.index()], is_kept[var.index()]) = (false, false);
                is_swappable &= store.count(var.negative()) == 0;
            }
            all.classes[winner].iter().for_each(|var| is_kept[var.index()] &= is_swappable);
        }
        is_kept
    }

    /// Charges each rival where it adds least to a group's debt, relative to the group's means.
    fn debts(&self, is_kept: &[bool], payers: &Lists<Var>) -> Vec<Cost> {
        let all = &self.all;
        let means: Vec<u64> =
            payers.iter().map(|vars| vars.iter().map(|&var| u64::from(all.weight(var))).sum()).collect();
        let is_kept_class: Vec<bool> =
            all.classes.iter().map(|class| class.iter().any(|var| is_kept[var.index()])).collect();
        let mut debts: Vec<Cost> = vec![0; payers.len()];
        let mut charges: Vec<Cost> = vec![0; all.classes.len()];
        let group_of = |class: usize| self.group_of[class] as usize;
        let opposed = |var: Var| {
            let classes = self.classes_of[var.index()].iter().map(|&class| class as usize);
            classes.filter(|&class| !is_kept_class[class] && !payers[group_of(class)].is_empty())
        };
        // Rivals with no alternative go first, as their debts let others ride free.
        for has_alternative in [false, true] {
            for var in all.vars().filter(|&var| opposed(var).nth(1).is_some() == has_alternative) {
                let strain = |&class: &usize| {
                    let charge = charges[class] + all.weight(var);
                    let is_free = charge <= debts[group_of(class)];
                    if is_free { 0 } else { (u64::from(charge) << 20) / means[group_of(class)].max(1) }
                };
                if let Some(class) = opposed(var).min_by_key(strain) {
                    charges[class] += all.weight(var);
                    debts[group_of(class)] = debts[group_of(class)].max(charges[class]);
                }
            }
        }
        debts
    }
}
