//! *Deadlocks*: groups of a candidate's rows of which none can go first, or none can go last.
//!
//! In any run, some deleted member of a group goes before the others, and some member after them. So one
//! clause rules out every repair with such a group, however many ways there are to try to order it.
//!
//! Each of the two tests drops half of what a run demands, which makes it a fixpoint with no search. The rows
//! that the fixpoint does not reach are *stuck*.

use foldhash::fast::FixedState;
use hashbrown::{HashMap, HashSet};
use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};

use super::work_limit;
use crate::provenance::{Gate, Node, Provenance, State, TupleId, deleted, present, tuple_of};
use crate::repair::encode::{Encoding, Literal, Truth};

struct Deadlock {
    /// "Is deleted", for each row of the group.
    members: Vec<Literal>,
    /// The same for the rows outside the candidate whose deletion might enable a member.
    escapes: Vec<Literal>,
}

/// Rules out groups in which each row needs another of the group deleted before it. Returns whether there is
/// one.
pub(super) fn exclude_without_first(
    provenance: &Provenance,
    encoding: &mut Encoding,
    in_candidate: &[bool],
) -> bool {
    // End, within the candidate: a deleted row also stays present, so no deletion disables anything. A row
    // that cannot go even so cannot go in any order.
    let mut state = State::untouched(provenance);
    while let Some(tuple) = state.next_woken() {
        state.set(deleted(tuple), in_candidate[tuple]);
    }
    let is_stuck = |tuple: TupleId| in_candidate[tuple] && !state.holds(deleted(tuple));
    let found = deadlocks(provenance, encoding, &is_stuck, &state, &state);
    for Deadlock { members, escapes } in &found {
        // If any member is deleted, the first of them needs an escape. A variable for "any member" spares
        // repeating the escapes for each.
        let any_member = encoding.add_variable();
        members.iter().for_each(|&member| encoding.add_clause([-member, any_member]));
        encoding.add_clause(escapes.iter().copied().chain([-any_member]));
    }
    !found.is_empty()
}

/// Rules out groups in which each row needs another of the group still present. Returns whether there is one,
/// and ranks for the candidate's rows: without such a group, firing by rank leaves each row the rows that it
/// needs present.
pub(super) fn exclude_without_last(
    provenance: &Provenance,
    encoding: &mut Encoding,
    in_candidate: &[bool],
) -> (bool, Vec<u32>) {
    // Runs backwards from the repaired database: a row that would be enabled if put back can go last. The
    // whole candidate counts as deleted throughout, so putting a row back disables nothing, and the order in
    // which rows are tried does not change which are stuck.
    let mut state = State::new(provenance, |tuple| !in_candidate[tuple], |tuple| in_candidate[tuple]);
    let mut ranks = vec![0; provenance.rows.len()];
    let mut stuck: Vec<TupleId> = provenance.tuples().filter(|&tuple| in_candidate[tuple]).collect();
    let mut next_rank = stuck.len() as u32;
    let mut work = 0;
    loop {
        let before = stuck.len();
        stuck.retain(|&tuple| {
            if work <= work_limit(provenance) {
                // Put the row back, and leave it there only if that enables it.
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
        // Out of work, the remaining rows are not known to be stuck, so no clause may be drawn from them.
        if stuck.is_empty() || work > work_limit(provenance) {
            return (false, ranks);
        } else if stuck.len() == before {
            break;
        }
        // Turning round lets a chain of rows that need each other be put back in two passes, whichever way it
        // runs.
        stuck.reverse();
    }
    let all_present = State::new(provenance, |_| true, |tuple| in_candidate[tuple]);
    let is_stuck = |tuple: TupleId| !state.holds(present(tuple));
    let found = deadlocks(provenance, encoding, &is_stuck, &state, &all_present);
    for Deadlock { members, escapes } in &found {
        // If all members are deleted, the last of them finds no other present, and so needs an escape.
        encoding.add_clause(members.iter().map(|member| -member).chain(escapes.iter().copied()));
    }
    (!found.is_empty(), ranks)
}

/// The smallest groups of stuck rows that wait on no stuck row outside the group. Every assignment of a
/// member fails for want of a member or of an escape.
///
/// `state` is the fixpoint, and `all_present` is the same with every row present.
fn deadlocks(
    provenance: &Provenance,
    encoding: &Encoding,
    is_stuck: &dyn Fn(TupleId) -> bool,
    state: &State<'_>,
    all_present: &State<'_>,
) -> Vec<Deadlock> {
    // A stuck row is represented by its "is deleted" leaf, whose inputs are its derivations.
    let is_member = |node: Node| provenance.is_leaf(node) && is_stuck(tuple_of(node));
    // The inputs that a failing node waits on: it cannot hold until one of them does.
    let reasons = |node: Node| {
        let needs_all_inputs = matches!(provenance.gate(node), Gate::All | Gate::Fires { .. });
        let lacks_deletion = needs_all_inputs && !all_present.holds(node);
        let (failing_in, count) = if lacks_deletion {
            // No row's presence would help, so one input that lacks a deletion is reason enough.
            // Following only that one keeps the clause short.
            (all_present, 1)
        } else if provenance.is_leaf(node) && !is_member(node) {
            // An escape. The clause names it, so what it would need in turn does not matter.
            (state, 0)
        } else {
            (state, usize::MAX)
        };
        // An input that holds in no run offers no way out.
        let failing = provenance
            .inputs(node)
            .filter(move |&input| encoding.truth(input) != Truth::Never && !failing_in.holds(input));
        failing
            .take(count)
            .map(|input| if provenance.is_leaf(input) { deleted(tuple_of(input)) } else { input })
    };

    // The graph of who waits on whom, explored from the stuck rows.
    let mut waits = DiGraph::<Node, ()>::new();
    let stuck = provenance.tuples().filter(|&tuple| is_stuck(tuple)).map(deleted);
    let mut indexes: HashMap<Node, NodeIndex, FixedState> =
        stuck.map(|leaf| (leaf, waits.add_node(leaf))).collect();
    let mut done = 0;
    while done < waits.node_count() {
        let waiting = NodeIndex::new(done);
        for reason in reasons(waits[waiting]) {
            let awaited = *indexes.entry(reason).or_insert_with(|| waits.add_node(reason));
            waits.add_edge(waiting, awaited, ());
        }
        done += 1;
    }

    // "Is deleted" for a row. A gate has no literal.
    let literal = |index: NodeIndex| {
        let node = waits[index];
        if provenance.is_leaf(node) { encoding.literal(tuple_of(node)) } else { None }
    };
    let mut leads_to_member = vec![false; waits.node_count()];
    let mut found = Vec::new();
    let mut work = 0;
    // A strong component comes after all that it waits on, so `leads_to_member` is known for those.
    for group in kosaraju_scc(&waits) {
        let waits_on_others =
            group.iter().flat_map(|&index| waits.neighbors(index)).any(|next| leads_to_member[next.index()]);
        let members: Vec<Literal> =
            group.iter().copied().filter(|&index| is_member(waits[index])).filter_map(literal).collect();
        for index in &group {
            leads_to_member[index.index()] = waits_on_others || !members.is_empty();
        }
        // A group that waits on other stuck rows may be stuck only through them. The first group with members
        // waits on none, so stuck rows always give at least one deadlock.
        if waits_on_others || members.is_empty() || work > work_limit(provenance) {
            continue;
        }
        // The escapes are the other rows that the group reaches.
        let mut reached: HashSet<NodeIndex, FixedState> = group.iter().copied().collect();
        let mut pending = group;
        while let Some(index) = pending.pop() {
            pending.extend(waits.neighbors(index).filter(|&next| reached.insert(next)));
        }
        work += reached.len();
        // Sorted, because a hash set's order differs between platforms.
        let mut outside: Vec<NodeIndex> =
            reached.into_iter().filter(|&index| !is_member(waits[index])).collect();
        outside.sort_unstable();
        let escapes = outside.into_iter().filter_map(literal).collect();
        found.push(Deadlock { members, escapes });
    }
    found
}
