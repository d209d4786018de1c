//! Branch and reduce for large problems: after each decision, reduce again and solve the components apart.

use crate::bounds::Bounds;
use crate::cliques::Cliques;
use crate::meter::Meter;
use crate::order::ascending;
use crate::problem::{Cost, Problem, charge};
use crate::reduce::{Journal, Part, Reduced, reduce};
use crate::{Lit, Var, branch, dense};

/// The search gives up when the problems along one path are this large together.
const MAX_PATH_SIZE: usize = 4_000_000;

/// Up to here, propagation alone is quicker than reducing at every node.
const SMALL: usize = if cfg!(test) { 3 } else { 64 };

/// A node of the path: its largest component is being branched on, and the others are solved.
struct Frame {
    journal: Journal,
    /// The models of the other components.
    values: Vec<bool>,
    largest: Part,
    /// What is paid outside the largest component, here and above.
    paid: Cost,
    lower: Cost,
    untried: Vec<Lit>,
}

/// Leaves the bounds open if memory runs short.
pub async fn solve(problem: &Problem, bounds: &Bounds, meter: &Meter) {
    if dense::fits(problem) {
        dense::solve(problem, bounds, meter).await;
    } else if problem.var_count() <= SMALL {
        branch::solve(problem, bounds, meter).await;
    } else {
        // Only components of half the size or less lead back here, so the nesting is logarithmic.
        Box::pin(search(problem, bounds, meter)).await;
    }
}

async fn search(problem: &Problem, bounds: &Bounds, meter: &Meter) -> Option<()> {
    let mut path: Vec<Frame> = Vec::new();
    let mut node = Some((problem.clone(), 0));
    while let Some((problem, paid)) = node.take() {
        if let Some(reduced) = reduce(problem, meter).await {
            visit(reduced, paid, &mut path, bounds, meter).await?;
        }
        if path.iter().map(|frame| frame.largest.problem.size() + frame.values.len()).sum::<usize>()
            > MAX_PATH_SIZE
        {
            return None;
        }
        while let Some(frame) = path.last_mut() {
            if let Some(lit) = frame.untried.pop().filter(|_| frame.lower < bounds.upper()) {
                let mut child = frame.largest.problem.clone();
                child.clauses.push([lit]);
                node = Some((child, frame.paid));
                break;
            }
            path.pop();
        }
    }
    bounds.close();
    Some(())
}

/// Cuts the node off, finds its best model, or adds it to the path. Returns `None` on giving up.
async fn visit(
    reduced: Reduced,
    paid: Cost,
    path: &mut Vec<Frame>,
    bounds: &Bounds,
    meter: &Meter,
) -> Option<()> {
    let Reduced { journal, mut parts } = reduced;
    let mut paid = paid + journal.paid;
    let mut lowers = Vec::new();
    for part in &parts {
        lowers.push(lower_bound(&part.problem, meter).await);
    }
    let mut lower = paid + lowers.iter().sum::<Cost>();
    let mut values = journal.blank();
    let mut order = ascending(parts.iter().map(|part| part.problem.var_count() as u64));
    while let Some(index) = order.next() {
        if path.is_empty() {
            bounds.raise(lower);
        }
        if lower >= bounds.upper() {
            return Some(());
        }
        let part = std::mem::take(&mut parts[index]);
        if order.len() == 0 && part.problem.var_count() > SMALL && !dense::fits(&part.problem) {
            let var = busiest_var(&part.problem);
            let untried = vec![var.negative(), var.positive()];
            path.push(Frame { journal, values, largest: part, paid, lower, untried });
            return Some(());
        }
        lower -= lowers[index];
        let own = Bounds::below(bounds.upper() - lower);
        own.raise(lowers[index]);
        solve(&part.problem, &own, meter).await;
        own.is_closed().then_some(())?;
        let Some(model) = &*own.best() else { return Some(()) };
        Part::copy(&part.names, model, &mut values);
        paid += own.upper();
        lower += own.upper();
    }
    bounds.offer(paid, || {
        path.iter().rev().fold(journal.complete(values), |model, frame| {
            let mut values = frame.values.clone();
            Part::copy(&frame.largest.names, &model, &mut values);
            frame.journal.complete(values)
        })
    });
    Some(())
}

/// Cliques, then clauses without a negative literal on the weight that is left.
async fn lower_bound(problem: &Problem, meter: &Meter) -> Cost {
    let Cliques { mut left, mut paid, .. } = Cliques::find(problem, meter).await;
    let mut vars = Vec::new();
    for clause in problem.clauses.iter().filter(|clause| clause.iter().all(|lit| lit.is_positive())) {
        vars.clear();
        vars.extend(clause.iter().map(|lit| lit.var()));
        paid += charge(&vars, &mut left);
    }
    paid
}

/// The variable that is tied to the most others. Negated ones count double, as they hold up reductions.
fn busiest_var(problem: &Problem) -> Var {
    let mut ties = vec![0u64; problem.var_count()];
    problem
        .clauses
        .items()
        .iter()
        .for_each(|lit| ties[lit.var().index()] += 2 - u64::from(lit.is_positive()));
    for choice in 0..problem.choice_count() {
        for class in problem.choice(choice).map(|class| &problem.classes[class]) {
            let opposed = (problem.members(choice).len() - class.len()) as u64;
            class.iter().for_each(|var| ties[var.index()] += opposed);
        }
    }
    problem.vars().max_by_key(|&var| (ties[var.index()], problem.weight(var))).unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use crate::testing::{assert_solves, optimum, problems};

    #[test]
    fn equals_brute_force() {
        for problem in problems(2000) {
            assert_solves(&problem, optimum(&problem), async |b, m| super::solve(&problem, b, m).await);
        }
    }
}
