//! Majorities: keep the variables that are in the heaviest class of all their groups, where that is safe.
//!
//! A *group* is a choice, or an edge read as a choice of two. Call these variables the *majority*, and those
//! that cannot be kept together with one of them its *opponents*. The aim is to show that any model can
//! exchange the opponents that it keeps for the majority, at no loss.
//!
//! Each opponent's weight is charged to one group in which it opposes the majority. A model keeps one class
//! of a group at most, so the group's *debt* is only the charge of its most charged class. Where a model
//! keeps an opponent, the majority variables of that group are true, and the exchange saves their weight. So
//! it is enough that a flow can pay each group's debt from those variables, using no weight twice. Where the
//! flow falls short, the majority is made smaller and tried again.

use super::store::Store;
use crate::Var;
use crate::lists::Lists;
use crate::meter::Meter;
use crate::problem::{Cost, Problem, edge};
use crate::reduce::flow::Flow;

const ATTEMPTS: usize = 12;

/// The store must be new, so that its counts still agree with its problem.
pub async fn apply(store: &mut Store<'_>, meter: &Meter) -> Option<()> {
    // Where no two variables share a class, as under keys alone, none is in a majority.
    if store.problem.classes.len() == store.problem.classes.items().len() {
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
        // Unpaid debt would reach some variable, so here every debt is paid.
        if exhausted.peek().is_none() {
            groups.all.vars().filter(|var| is_kept[var.index()]).for_each(|var| store.force(var.negative()));
            break;
        }
        // These variables cannot pay for their groups. Without them, their opponents need no charge.
        exhausted.for_each(|var| is_kept[var.index()] = false);
    }
    store.settle(meter).await
}

/// The choices of a problem, and its edges as choices of two.
struct Groups {
    all: Problem,
    classes_of: Lists<u32>,
    group_of: Vec<u32>,
}

impl Groups {
    fn new(problem: &Problem) -> Self {
        let mut all = problem.clone();
        all.clauses = Lists::default();
        for pair in problem.clauses.iter().filter_map(edge) {
            all.add_choice(pair.iter().map(|&var| [var]));
        }
        let classes_of = all.classes.inverted(all.var_count(), Var::index);
        Self { classes_of, group_of: all.choice_of_classes(), all }
    }

    /// Leaves out variables that other clauses need, and those with an opponent that other clauses negate.
    /// The exchange could break such a clause.
    fn majority(&self, store: &Store) -> Vec<bool> {
        let all = &self.all;
        let is_only_in_groups =
            |var: Var| store.count(var.positive()) as usize == self.classes_of[var.index()].len();
        let mut is_kept: Vec<bool> = all.vars().map(is_only_in_groups).collect();
        // Whether the variable has been in the heaviest class of each of its groups so far.
        let mut is_leading = vec![true; all.var_count()];
        // Small groups vote last, without the variables that larger ones have ruled out.
        let mut groups: Vec<usize> = (0..all.choice_count()).collect();
        groups.sort_by_cached_key(|&group| all.members(group).len() as u32);
        for group in groups.into_iter().rev() {
            let votes = |&class: &usize| -> Cost {
                all.classes[class]
                    .iter()
                    .filter(|var| is_leading[var.index()])
                    .map(|&var| all.weight(var))
                    .sum()
            };
            let winner = all.choice(group).max_by_key(votes).unwrap_or_default();
            let mut is_swappable = true;
            let losers = all.choice(group).filter(|&class| class != winner);
            for &var in losers.flat_map(|class| &all.classes[class]) {
                is_leading[var.index()] = false;
                is_kept[var.index()] = false;
                is_swappable &= store.count(var.negative()) == 0;
            }
            all.classes[winner].iter().for_each(|var| is_kept[var.index()] &= is_swappable);
        }
        is_kept
    }

    /// The debt of each group. Any way to charge the opponents is sound; this one puts each where the debt
    /// stays smallest, relative to the weight of the group's payers.
    fn debts(&self, is_kept: &[bool], payers: &Lists<Var>) -> Vec<Cost> {
        let all = &self.all;
        let payer_weights: Vec<Cost> =
            payers.iter().map(|vars| vars.iter().map(|&var| all.weight(var)).sum()).collect();
        let group_of = |class: usize| self.group_of[class] as usize;
        let opposes = |(class, vars): (usize, &[Var])| {
            !payers[group_of(class)].is_empty() && !vars.iter().any(|var| is_kept[var.index()])
        };
        let is_opposed: Vec<bool> = all.classes.iter().enumerate().map(opposes).collect();
        let mut debts: Vec<Cost> = vec![0; payers.len()];
        let mut charges: Vec<Cost> = vec![0; all.classes.len()];
        // The classes in which a variable opposes the majority.
        let opposed = |var: Var| {
            let classes = self.classes_of[var.index()].iter().map(|&class| class as usize);
            classes.filter(|&class| is_opposed[class])
        };
        // Opponents that only one group can take go first. The debts that they cause may then have room for
        // others, in other classes, at no further cost.
        for has_other_group in [false, true] {
            for var in all.vars().filter(|&var| opposed(var).nth(1).is_some() == has_other_group) {
                let relative_debt = |&class: &usize| {
                    let charge = charges[class] + all.weight(var);
                    let is_free = charge <= debts[group_of(class)];
                    let share = charge as f64 / payer_weights[group_of(class)].max(1) as f64;
                    // Floats cannot be a key, so the share is counted in small steps.
                    if is_free { 0 } else { (share * f64::from(1 << 20)) as u64 }
                };
                if let Some(class) = opposed(var).min_by_key(relative_debt) {
                    charges[class] += all.weight(var);
                    debts[group_of(class)] = debts[group_of(class)].max(charges[class]);
                }
            }
        }
        debts
    }
}
