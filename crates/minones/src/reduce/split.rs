//! Splitting a problem into components that share no variable.

use crate::Var;
use crate::problem::Problem;

/// A component, with the original's name for each of its variables.
#[derive(Default)]
pub struct Part {
    pub problem: Problem,
    pub names: Vec<Var>,
}

impl Part {
    /// Writes a model of a part into the values of the whole.
    pub fn copy(names: &[Var], model: &[bool], values: &mut [bool]) {
        names.iter().zip(model).for_each(|(name, &value)| values[name.index()] = value);
    }
}

/// Variables, clauses and choices keep their order. No clause may be empty.
pub fn split(problem: &Problem, names: &[Var]) -> Vec<Part> {
    let mut leaders: Vec<Var> = problem.vars().collect();
    for clause in problem.clauses.iter() {
        clause[1..].iter().for_each(|lit| join(&mut leaders, clause[0].var(), lit.var()));
    }
    for members in (0..problem.choice_count()).map(|choice| problem.members(choice)) {
        members[1..].iter().for_each(|&var| join(&mut leaders, members[0], var));
    }

    let mut parts: Vec<Part> = Vec::new();
    let mut part_of = vec![0; problem.var_count()];
    let mut local = Vec::with_capacity(problem.var_count());
    for var in problem.vars() {
        let leader = leader(&mut leaders, var);
        if leader == var {
            part_of[var.index()] = parts.len();
            parts.push(Part::default());
        }
        part_of[var.index()] = part_of[leader.index()];
        let part = &mut parts[part_of[var.index()]];
        local.push(part.problem.add_var(problem.weight(var)));
        part.names.push(names[var.index()]);
    }
    for clause in problem.clauses.iter() {
        let part = &mut parts[part_of[clause[0].var().index()]];
        part.problem.clauses.push(clause.iter().map(|lit| lit.renamed(&local)));
    }
    for choice in 0..problem.choice_count() {
        let part = &mut parts[part_of[problem.members(choice)[0].index()]];
        part.problem.copy_choice(problem, choice, &local);
    }
    parts
}

/// The first variable of the component, by union-find with path halving.
fn leader(leaders: &mut [Var], mut var: Var) -> Var {
    while leaders[var.index()] != var {
        leaders[var.index()] = leaders[leaders[var.index()].index()];
        var = leaders[var.index()];
    }
    var
}

fn join(leaders: &mut [Var], a: Var, b: Var) {
    let (a, b) = (leader(leaders, a), leader(leaders, b));
    leaders[a.max(b).index()] = a.min(b);
}
