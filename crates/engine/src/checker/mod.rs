//! Replays a result before anyone sees it.
//!
//! It shares only the provenance graph with the code that finds results, and works another way: from the
//! moment at which each row goes, it derives the intervals of time in which each gate holds, and reads the
//! definitions off those. It checks that a result is reachable and stable, and for Ind and Step allowed. It does not
//! check that it is cheapest.
//! Every result must be stabilizing in the sense of the paper's Definitions 3.12 and 3.14 (Proposition 3.18).

mod intervals;

pub(crate) use intervals::{Interval, Intervals};

use crate::error::Error;
use crate::limits;
use crate::provenance::{Gate, Node, Provenance, TupleId, tuple_of};
use crate::semantics::Semantics;

/// Later than every deletion.
pub(crate) const FOR_EVER: u32 = u32::MAX;

/// What the checker has worked out about a result that it accepts.
pub(crate) struct History {
    /// When each tuple goes.
    pub moments: Vec<u32>,
    /// When each node holds.
    pub holds: Intervals,
}

/// `deletions` gives each row with its moment: its round or, for Step and Greedy, its place in the order.
pub(crate) fn check(
    provenance: &Provenance,
    semantics: Semantics,
    deletions: impl Iterator<Item = (TupleId, u32)>,
) -> Result<History, Error> {
    let refuse = |reason| Err(Error::unsound(semantics, reason));
    let mut moments = vec![FOR_EVER; provenance.rows.len()];
    for (tuple, moment) in deletions {
        if moment == 0 || std::mem::replace(&mut moments[tuple], moment) != FOR_EVER {
            return refuse("a row is not deleted exactly once");
        }
    }
    let holds = intervals(provenance, &moments, semantics == Semantics::End)
        .ok_or_else(|| Error::replay_too_large(semantics))?;
    let goes_in_rounds = matches!(semantics, Semantics::End | Semantics::Stage);
    let mut has_cause = vec![false; moments.len()];
    for gate in provenance.firing_gates() {
        let head = provenance.head(gate);
        for &(first, last) in &holds[gate.index()] {
            if goes_in_rounds && first < moments[head] {
                return refuse("a row does not go in the first round that enables it");
            }
            if moments[head] == FOR_EVER && last == FOR_EVER {
                return refuse("a rule still fires");
            }
            has_cause[head] |= (first..=last).contains(&moments[head]);
        }
    }
    let lacks_cause = |tuple: TupleId| moments[tuple] != FOR_EVER && !has_cause[tuple];
    if semantics != Semantics::Ind && provenance.tuples().any(lacks_cause) {
        return refuse("a row goes when no rule deletes it");
    }
    let is_broken = |gate: &Node| holds[gate.index()].last().is_some_and(|interval| interval.1 == FOR_EVER);
    if semantics.is_searched() && provenance.guard_gates.iter().any(is_broken) {
        return refuse("a guard is broken");
    }
    Ok(History { moments, holds })
}

/// For each node, when it holds: sorted intervals that do not touch.
fn intervals(provenance: &Provenance, moments: &[u32], rows_linger: bool) -> Option<Intervals> {
    let mut holds = Intervals::with_capacity(provenance.node_count());
    let (mut own, mut spare) = (Vec::new(), Vec::new());
    for node in provenance.nodes() {
        own.clear();
        let inputs = || provenance.inputs(node).map(|input| &holds[input.index()]);
        match provenance.gate(node) {
            Gate::Present => own.push((1, if rows_linger { FOR_EVER } else { moments[tuple_of(node)] })),
            Gate::Deleted => {
                own.extend(moments[tuple_of(node)].checked_add(1).map(|first| (first, FOR_EVER)))
            }
            Gate::Any => {
                // Nearly all intervals touch, and so are joined before there is anything to sort.
                for &interval in inputs().flatten() {
                    if !own.last_mut().is_some_and(|last| join(last, interval)) {
                        own.push(interval);
                    }
                }
                if own.len() > 1 {
                    own.sort_unstable();
                    own.dedup_by(|next, joined| join(joined, *next));
                }
            }
            Gate::All | Gate::Fires { .. } | Gate::Refuses { .. } => {
                // Nearly all inputs have one interval, and those need no list.
                let narrow = |both: Interval, input: &[Interval]| match *input {
                    [(first, last)] => (both.0.max(first), both.1.min(last)),
                    _ => both,
                };
                let (first, last) = inputs().fold((1, FOR_EVER), narrow);
                own.extend((first <= last).then_some((first, last)));
                for input in inputs().filter(|input| input.len() != 1) {
                    spare.clear();
                    own.iter()
                        .for_each(|&interval| overlaps(interval, input).for_each(|both| spare.push(both)));
                    std::mem::swap(&mut own, &mut spare);
                }
            }
        }
        holds.push(&own);
        if holds.size() > limits::REPLAY {
            return None;
        }
    }
    Some(holds)
}

/// Widens `own` by `other` if the two touch, and says whether they do.
#[inline]
fn join(own: &mut Interval, other: Interval) -> bool {
    let touches = other.0 - 1 <= own.1 && own.0 - 1 <= other.1;
    if touches {
        *own = (own.0.min(other.0), own.1.max(other.1));
    }
    touches
}

fn overlaps((first, last): Interval, others: &[Interval]) -> impl Iterator<Item = Interval> {
    let from = others.partition_point(|other| other.1 < first);
    others[from..]
        .iter()
        .take_while(move |other| other.0 <= last)
        .map(move |other| (other.0.max(first), other.1.min(last)))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Semantics::{End, Ind, Stage, Step};
    use crate::{Document, Unlimited};

    /// Tuples 0, 1 and 2 are A, B and C. A and B exclude each other, and C follows A while B is present.
    fn accepts(semantics: Semantics, deletions: &[(TupleId, u32)]) -> bool {
        let document =
            Document::parse("A(1). B(1). C(1). deny A(x), B(x). ΔC(x) :- C(x), ΔA(x), B(x).").unwrap();
        let provenance = crate::ground::ground(&document, &[], &mut Unlimited).unwrap();
        check(&provenance, semantics, deletions.iter().copied()).is_ok()
    }

    #[test]
    fn accepts_right_results() {
        assert!(accepts(End, &[(0, 1), (1, 1), (2, 2)]));
        assert!(accepts(Stage, &[(0, 1), (1, 1)]));
        assert!(accepts(Step, &[(0, 1), (2, 2)]));
        assert!(accepts(Ind, &[(1, 1)]));
    }

    #[test]
    fn holds_ind_and_step_to_the_guards() {
        let document = Document::parse("A(1). B(1). deny A(x), B(x). never ΔA(_).").unwrap();
        let provenance = crate::ground::ground(&document, &[], &mut Unlimited).unwrap();
        for semantics in [Ind, Step] {
            let accepts = |tuple: TupleId| check(&provenance, semantics, [(tuple, 1)].into_iter()).is_ok();
            assert_eq!([accepts(0), accepts(1)], [false, true]);
        }
    }

    #[test]
    fn refuses_wrong_results() {
        assert!(!accepts(End, &[(0, 1), (1, 1)]), "incomplete");
        assert!(!accepts(Stage, &[(0, 1), (1, 1), (2, 2)]), "C is never enabled");
        assert!(!accepts(Stage, &[(1, 1)]), "A is enabled in the first round");
        assert!(!accepts(Step, &[(2, 1), (0, 2)]), "C goes too early");
        assert!(!accepts(Step, &[(0, 1), (1, 2)]), "B goes too late");
        assert!(!accepts(Ind, &[(0, 1)]), "unstable");
        assert!(!accepts(Ind, &[(1, 1), (1, 1)]), "repeated");
    }
}
