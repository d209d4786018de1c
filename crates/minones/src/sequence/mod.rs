//! Sequences: lists of variables, each with a *span* of numbers, in which the false ones must rise.
//!
//! Two variables can both be false only if the span of the earlier one ends where that of the later one
//! starts, or before. That says "no two bookings overlap", and with spans of no length "never backwards".
//!
//! The heaviest rising subsequence is found in one pass. That settles a sequence whose variables nothing else
//! ties, apart from cascades that hang on one of them. Any other is written as clauses, and the pass gives it a
//! lower bound.

mod rise;

use self::rise::Rise;
use crate::problem::{Cost, Problem};
use crate::{Formula, Lit, Var};

/// Between two blocks, up to this many edges for each variable are written as they are. Reductions and
/// bounds do better on edges than on helper variables.
const EDGES_PER_VAR: usize = if cfg!(test) { 1 } else { 16 };

/// A member of a sequence. It may end before it starts, as a mistyped booking does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Span {
    /// The variable.
    pub var: Var,
    /// If the variable is false, no earlier false one ends after this.
    pub start: u32,
    /// If the variable is false, no later false one starts before this.
    pub end: u32,
}

/// The formula with clauses in place of its sequences, and what those cost at least.
///
/// The weight that this bound rests on is taken from `left`. Members are marked in `guess` until those of
/// each tied sequence that are left rise.
pub fn without_sequences(mut formula: Formula, left: &mut [Cost], guess: &mut [bool]) -> (Problem, Cost) {
    let sequences = std::mem::take(&mut formula.sequences);
    if sequences.len() == 0 {
        return (formula.problem, 0);
    }
    let problem = &formula.problem;
    let forced = forced_values(problem);
    let mut ties = vec![0_u32; problem.var_count()];
    let open = problem
        .clauses
        .iter()
        .filter(|clause| !clause.iter().any(|lit| value_of(lit, &forced) == Some(true)));
    open.clone().flatten().for_each(|lit| ties[lit.var().index()] += 1);
    // Two rules may say the same with their atoms swapped, which the engine takes for different bodies.
    let mut by_first_var = vec![&[][..]; problem.var_count()];
    let sequences: Vec<&[Span]> = sequences
        .iter()
        .filter(|&spans| {
            spans
                .first()
                .is_some_and(|first| std::mem::replace(&mut by_first_var[first.var.index()], spans) != spans)
        })
        .collect();
    let mut is_member = vec![false; problem.var_count()];
    for var in problem
        .classes
        .items()
        .iter()
        .copied()
        .chain(sequences.iter().copied().flatten().map(|span| span.var))
    {
        ties[var.index()] += 1;
        is_member[var.index()] = true;
    }
    // A cause pays for its effects. Those are written after it, so a cascade of any depth takes one pass.
    for [cause, effect] in open.rev().filter_map(implication) {
        if !is_member[effect] && forced[effect].is_none() {
            left[cause] += std::mem::take(&mut left[effect]);
            // An effect that nothing else ties only follows its cause, and so does not tie that either.
            ties[cause] -= u32::from(ties[effect] == 1);
        }
    }

    let (mut paid, mut guessed) = (0, forced.clone());
    for spans in sequences {
        let is_alone = spans.iter().all(|span| ties[span.var.index()] == 1);
        // A bound holds all the more with the members that it leaves out.
        let members: Vec<Span> =
            spans.iter().copied().filter(|span| is_alone || span.start <= span.end).collect();
        let rise = Rise::heaviest(&members, left, &forced);
        let spare = if is_alone { vec![0; members.len()] } else { rise.spare_weights() };
        for ((span, is_kept), spare) in members.iter().zip(rise.is_kept).zip(spare) {
            let left = &mut left[span.var.index()];
            paid += if is_kept { 0 } else { *left };
            *left = spare.min((*left).into()) as Cost;
            // If the variables that must be false do not rise, this contradicts one of their clauses.
            if is_alone {
                formula.add_clause(&[span.var.lit(!is_kept)]);
            }
        }
        if !is_alone {
            let rise = Rise::heaviest(spans, &formula.problem.weights, &guessed);
            for (span, _) in spans.iter().zip(rise.is_kept).filter(|(_, is_kept)| !is_kept) {
                (guess[span.var.index()], guessed[span.var.index()]) = (true, Some(true));
            }
            add_clauses(&mut formula, spans);
        }
    }
    (formula.problem, paid)
}

/// The value that clauses force on each variable. Passes in each direction follow cascades down and up.
fn forced_values(problem: &Problem) -> Vec<Option<bool>> {
    let mut forced = vec![None; problem.var_count()];
    let clauses = || problem.clauses.iter();
    for clause in clauses().chain(clauses().rev()).chain(clauses()).chain(clauses().rev()) {
        let mut possible = clause.iter().filter(|lit| value_of(lit, &forced) != Some(false));
        if let (Some(only), None) = (possible.next(), possible.next()) {
            forced[only.var().index()] = Some(only.is_positive());
        }
    }
    forced
}

fn value_of(lit: &Lit, forced: &[Option<bool>]) -> Option<bool> {
    forced[lit.var().index()].map(|value| value == lit.is_positive())
}

/// The positions of `x` and `y` in a clause `¬x ∨ y`.
fn implication(clause: &[Lit]) -> Option<[usize; 2]> {
    let &[a, b] = clause else { return None };
    let [cause, effect] = if a.is_positive() { [b, a] } else { [a, b] };
    (!cause.is_positive() && effect.is_positive()).then(|| [cause, effect].map(|lit| lit.var().index()))
}

/// As in a merge sort, blocks of 1, 2, 4, … members meet the next block, so each pair meets once.
fn add_clauses(formula: &mut Formula, spans: &[Span]) {
    let mut width = 1;
    while width < spans.len() {
        for pair in spans.chunks(2 * width).filter(|pair| pair.len() > width) {
            separate(formula, &pair[..width], &pair[width..]);
        }
        width *= 2;
    }
}

/// Requires that no false variable of `earlier` ends after a false one of `later` starts.
fn separate(formula: &mut Formula, earlier: &[Span], later: &[Span]) {
    // With the latest end first, those that clash with a later span are a prefix.
    let mut by_end: Vec<(u32, u32)> = earlier.iter().map(|span| (!span.end, span.var.0)).collect();
    by_end.sort_unstable();
    let clashes = |span: &Span| by_end.partition_point(|&(end, _)| !end > span.start);
    let edges: u64 = later.iter().map(|span| clashes(span) as u64).sum();
    if edges <= (EDGES_PER_VAR * (earlier.len() + later.len())) as u64 {
        for span in later {
            for &(_, other) in &by_end[..clashes(span)] {
                formula.add_clause(&[Var(other).positive(), span.var.positive()]);
            }
        }
        return;
    }
    // Each helper is true if a variable of its prefix is false.
    let mut helpers: Vec<Var> = Vec::new();
    for &(_, var) in &by_end[..later.iter().map(clashes).max().unwrap_or(0)] {
        let helper = formula.add_free_var();
        formula.add_clause(&[Var(var).positive(), helper.positive()]);
        if let Some(shorter) = helpers.last() {
            formula.add_clause(&[shorter.negative(), helper.positive()]);
        }
        helpers.push(helper);
    }
    for span in later {
        if let Some(helper) = helpers[..clashes(span)].last() {
            formula.add_clause(&[span.var.positive(), helper.negative()]);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::problem::INFINITE;
    use crate::testing::{is_model, optimum, problems};
    use crate::{Outcome, Pool, Random, Search};

    #[test]
    fn equal_their_edges_alone_and_among_other_constraints() {
        for (mut plain, seed) in problems(3000).zip(0..) {
            let mut random = Random(seed);
            let is_alone = random.below(2) == 0;
            if is_alone {
                plain = Problem::with_weights(plain.weights);
                for _ in 0..random.below(3) {
                    plain.clauses.push([Var::new(random.below(plain.var_count())).lit(random.below(3) == 0)]);
                }
            }
            // Some variables stay out of the sequences, and follow others.
            let members = plain.var_count() - random.below(plain.var_count() / 2 + 1);
            for effect in members..plain.var_count() {
                for _ in 0..1 + usize::from(random.below(6) == 0) {
                    plain
                        .clauses
                        .push([Var::new(random.below(effect)).negative(), Var::new(effect).positive()]);
                }
            }
            let mut formula = Formula::new();
            formula.problem = plain.clone();
            for _ in 0..if is_alone { 1 } else { 1 + random.below(2) } {
                let span = |var| {
                    let start = random.below(8) as u32;
                    let end = if random.below(5) == 0 {
                        random.below(8) as u32
                    } else {
                        start + random.below(3) as u32
                    };
                    (random.below(8) > 0).then_some(Span { var, start, end })
                };
                let spans: Vec<Span> = plain.vars().take(members).filter_map(span).collect();
                (0..1 + random.below(2)).for_each(|_| formula.add_sequence(&spans));
                for (at, earlier) in spans.iter().enumerate() {
                    for later in spans[at + 1..].iter().filter(|later| earlier.end > later.start) {
                        plain.clauses.push([earlier.var.positive(), later.var.positive()]);
                    }
                }
            }
            let least = optimum(&plain);
            // The weight that the bound leaves over may be charged again, for all the constraints.
            let mut rest = plain.clone();
            let paid =
                without_sequences(formula.clone(), &mut rest.weights, &mut vec![false; plain.var_count()]).1;
            assert!(paid.saturating_add(optimum(&rest)) <= least, "{formula:?}");
            let mut search = Search::new(formula);
            let values_of =
                |model: &crate::Model| plain.vars().map(|var| model.is_true(var)).collect::<Vec<_>>();
            if let Outcome::Stopped { best: Some(early), .. } = search.run(&mut Pool::default(), &mut || true)
            {
                assert!(is_model(&plain, &values_of(&early)), "{plain:?}");
            }
            match search.run(&mut Pool::default(), &mut || false) {
                Outcome::Optimal(model) => {
                    assert!(is_model(&plain, &values_of(&model)) && model.cost() == least, "{plain:?}");
                }
                _ => assert_eq!(least, INFINITE, "{plain:?}"),
            }
        }
    }
}
