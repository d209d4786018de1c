//! Splitting a problem into components that share no variable.

use petgraph::unionfind::UnionFind;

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
    let mut components = UnionFind::<u32>::new(problem.var_count());
    for clause in problem.clauses.iter() {
        for lit in &clause[1..] {
            components.union(clause[0].var().0, lit.var().0);
        }
    }
    for members in (0..problem.choice_count()).map(|choice| problem.members(choice)) {
        for var in &members[1..] {
            components.union(members[0].0, var.0);
        }
    }

    // Parts are numbered by their first variables, whichever variable the union-find has made their root.
    let mut parts: Vec<Part> = Vec::new();
    let mut part_of_root = vec![None; problem.var_count()];
    let mut part_of = Vec::with_capacity(problem.var_count());
    // Each variable's number within its part.
    let mut local = Vec::with_capacity(problem.var_count());
    for var in problem.vars() {
        let root = components.find_mut(var.0) as usize;
        let index = *part_of_root[root].get_or_insert_with(|| {
            parts.push(Part::default());
            parts.len() - 1
        });
        part_of.push(index);
        let part = &mut parts[index];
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
