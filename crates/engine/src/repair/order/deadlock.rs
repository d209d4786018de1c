//! Groups of rows of which none can go first, or none can go last.
//!
//! One clause rules out every repair with such a group, however many ways there are to try to order it.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};

use super::allowance;
use crate::collections::{Map, Set, sorted};
use crate::provenance::{Gate, Node, Provenance, State, Tuple, deleted, present, tuple_of};
use crate::repair::encode::{Encoding, Literal, Truth};

struct Deadlock {
    /// "Is deleted", for each row of the group.
    members: Vec<Literal>,
    /// The same for the rows outside the repair whose deletion might free one of them.
    escapes: Vec<Literal>,
}

/// Finds wanted rows that only justify each other, even if no deletion ever disabled anything.
pub(super) fn exclude_without_first(
    provenance: &Provenance,
    encoding: &mut Encoding,
    is_wanted: &[bool],
) -> bool {
    let mut state = State::untouched(provenance);
    while let Some(tuple) = state.next_woken() {
        state.set(deleted(tuple), is_wanted[tuple]);
    }
    let is_stuck = |tuple: Tuple| is_wanted[tuple] && !state.holds(deleted(tuple));
    let found = deadlocks(provenance, encoding, &is_stuck, &state, &state);
    for Deadlock { members, escapes } in &found {
        let any_member = encoding.add_variable();
        members.iter().for_each(|&member| encoding.add_clause([-member, any_member]));
        encoding.add_clause(escapes.iter().copied().chain([-any_member]));
    }
    !found.is_empty()
}

/// Finds wanted rows that each need another of them present, even if every Δ row were deleted from the start.
/// Also ranks the wanted rows in an order that meets all needs of presence, if there is one.
pub(super) fn exclude_without_last(
    provenance: &Provenance,
    encoding: &mut Encoding,
    is_wanted: &[bool],
) -> (bool, Vec<u32>) {
    // Runs backwards from the repaired database: a row that would be enabled if put back can go last.
    let mut state = State::new(provenance, |tuple| !is_wanted[tuple], |tuple| is_wanted[tuple]);
    let mut ranks = vec![0; provenance.rows.len()];
    let mut stuck: Vec<Tuple> = provenance.tuples().filter(|&tuple| is_wanted[tuple]).collect();
    let (mut next_rank, mut work) = (stuck.len() as u32, 0);
    loop {
        let before = stuck.len();
        stuck.retain(|&tuple| {
            if work <= allowance(provenance) {
                state.set(present(tuple), true);
                state.set(present(tuple), state.is_enabled(tuple));
                work += state.take_work() + 1;
            }
            if state.holds(present(tuple)) {
                ranks[tuple] = next_rank;
                next_rank -= 1;
            }
            !state.holds(present(tuple))
        });
        if stuck.is_empty() || work > allowance(provenance) {
            return (false, ranks);
        } else if stuck.len() == before {
            break;
        }
        // A chain of needs is then undone in two passes, whichever way it runs.
        stuck.reverse();
    }
    let all_present = State::new(provenance, |_| true, |tuple| is_wanted[tuple]);
    let found = deadlocks(provenance, encoding, &|tuple| !state.holds(present(tuple)), &state, &all_present);
    for Deadlock { members, escapes } in &found {
        encoding.add_clause(members.iter().map(|member| -member).chain(escapes.iter().copied()));
    }
    (!found.is_empty(), ranks)
}

/// The smallest groups of stuck rows that wait on no stuck row outside the group.
/// A gate that fails even in `all_present` fails for want of a deletion, and one such want is reason enough.
fn deadlocks(
    provenance: &Provenance,
    encoding: &Encoding,
    is_stuck: &dyn Fn(Tuple) -> bool,
    state: &State<'_>,
    all_present: &State<'_>,
) -> Vec<Deadlock> {
    // A stuck row is represented by its "is deleted" leaf, whose inputs are its derivations.
    let is_member = |node: Node| provenance.is_leaf(node) && is_stuck(tuple_of(node));
    let reasons = |node: Node| {
        let lacks_deletion =
            matches!(provenance.gate(node), Gate::All | Gate::Fires { .. }) && !all_present.holds(node);
        let judge = if lacks_deletion { all_present } else { state };
        let failing = provenance
            .inputs(node)
            .filter(move |&input| encoding.truth(input) != Truth::Never && !judge.holds(input));
        let wanted = if lacks_deletion {
            1
        } else if provenance.is_leaf(node) && !is_member(node) {
            0
        } else {
            usize::MAX
        };
        failing
            .take(wanted)
            .map(|input| if provenance.is_leaf(input) { deleted(tuple_of(input)) } else { input })
    };

    let mut waits = DiGraph::<Node, ()>::new();
    let stuck = provenance.tuples().filter(|&tuple| is_stuck(tuple)).map(deleted);
    let mut indexes: Map<Node, NodeIndex> = stuck.map(|leaf| (leaf, waits.add_node(leaf))).collect();
    let mut done = 0;
    while done < waits.node_count() {
        let waiting = NodeIndex::new(done);
        for reason in reasons(waits[waiting]) {
            let awaited = *indexes.entry(reason).or_insert_with(|| waits.add_node(reason));
            waits.add_edge(waiting, awaited, ());
        }
        done += 1;
    }

    let literal = |index: NodeIndex| {
        provenance.is_leaf(waits[index]).then(|| encoding.literal(tuple_of(waits[index])))?
    };
    let mut leads_to_member = vec![false; waits.node_count()];
    let (mut found, mut work) = (Vec::new(), 0);
    for group in kosaraju_scc(&waits) {
        let waits_on_others =
            group.iter().flat_map(|&index| waits.neighbors(index)).any(|next| leads_to_member[next.index()]);
        let members: Vec<Literal> =
            group.iter().copied().filter(|&index| is_member(waits[index])).filter_map(literal).collect();
        group
            .iter()
            .for_each(|index| leads_to_member[index.index()] = waits_on_others || !members.is_empty());
        if waits_on_others || members.is_empty() || work > allowance(provenance) {
            continue;
        }
        let mut reached = Set::default();
        group.iter().for_each(|&index| _ = reached.insert(index));
        let mut pending = group;
        while let Some(index) = pending.pop() {
            pending.extend(waits.neighbors(index).filter(|&next| reached.insert(next)));
        }
        work += reached.len();
        let escapes = sorted(reached)
            .into_iter()
            .filter(|&index| !is_member(waits[index]))
            .filter_map(literal)
            .collect();
        found.push(Deadlock { members, escapes });
    }
    found
}
