//! Matches the rules against the tables, once, and records the outcome as the provenance graph.
//!
//! To *ground* a rule is to find its assignments (the paper's section 2). This is the provenance that
//! Algorithms 1 and 2 both start from.

mod body;
mod clashes;
mod codes;
mod join;
mod keys;
mod locality;
mod plan;
mod query;
mod range_index;
mod range_tree;
mod scan;

use std::sync::Arc;

use foldhash::fast::FixedState;
use hashbrown::HashSet;
use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};

use crate::budget::{Budget, Meter, Progress, Stopped, Unlimited};
use crate::document::{Document, Row};
use crate::error::Error;
use crate::explain::Assignment;
use crate::program::Rule;
use crate::provenance::{Gate, Origin, Provenance, Role, TupleId};
use join::Builder;
use query::Query;

/// Why matching a rule ended early.
enum Refusal {
    Stopped,
    TooLarge,
}

impl From<Stopped> for Refusal {
    fn from(_: Stopped) -> Self {
        Self::Stopped
    }
}

impl Refusal {
    fn blame(self, rule: &Rule) -> Error {
        match self {
            Self::Stopped => Error::stopped_matching(rule),
            Self::TooLarge => Error::grounding_too_large(rule),
        }
    }
}

/// Numbers the rows of the tables that rules read.
struct Numbering {
    /// The number of each table's first row, and then the number of all rows.
    firsts: Vec<TupleId>,
}

impl Numbering {
    fn new(document: &Document, rules: &[Rule]) -> Self {
        let mut firsts = vec![0; document.tables().len() + 1];
        for atom in rules.iter().flat_map(|rule| &rule.atoms) {
            firsts[atom.table + 1] = document.tables()[atom.table].len();
        }
        (1..firsts.len()).for_each(|table| firsts[table] += firsts[table - 1]);
        Self { firsts }
    }

    fn count(&self) -> usize {
        self.firsts[self.firsts.len() - 1]
    }

    fn tuple(&self, row: Row) -> Option<TupleId> {
        let tuple = self.firsts.get(row.table)? + row.index;
        (tuple < *self.firsts.get(row.table + 1)?).then_some(tuple)
    }

    fn row(&self, tuple: TupleId) -> Row {
        let table = self.firsts.partition_point(|&first| first <= tuple) - 1;
        Row { table, index: tuple - self.firsts[table] }
    }

    fn finish(&self, builder: Builder<'_>) -> Provenance {
        builder.provenance.with_rows(|tuple| self.row(tuple))
    }
}

/// The assignments that can be enabled while only rows of the closure are deleted.
/// The closure also takes in `seeds`, for those who want to try a set of their own.
pub(crate) fn ground(
    document: &Document,
    seeds: &[Row],
    budget: &mut dyn Budget,
) -> Result<Provenance, Error> {
    let rules = document.rules();
    let numbering = Numbering::new(document, rules);
    let mut is_seed = vec![false; numbering.count()];
    for tuple in seeds.iter().filter_map(|&seed| numbering.tuple(seed)) {
        is_seed[tuple] = true;
    }
    let mut builder = Builder::new(numbering.count(), Meter::new(budget, Progress::Matching(0)));
    // The limit is against joins that multiply. A foreign key takes three edges a row, however large the dump.
    let keys = rules.iter().filter(|rule| rule.is_key());
    builder.limit = keys.fold(builder.limit, |limit, key| {
        limit.saturating_add(3 * document.tables()[key.atoms[0].table].len())
    });

    // Once no rule is left to match a table without Δ, a Δ atom need only try the rows matched so far.
    let mut atoms_left = vec![0_usize; document.tables().len()];
    for atom in rules.iter().flat_map(|rule| &rule.atoms).filter(|atom| !atom.delta) {
        atoms_left[atom.table] += 1;
    }
    let mut bodies: HashSet<String, FixedState> = HashSet::default();
    for index in causes_first(document) {
        let rule = &rules[index];
        builder.meter.report(Progress::Matching(index));
        let admits = |atom: usize, tuple: TupleId| {
            let atom = &rule.atoms[atom];
            !atom.delta || atoms_left[atom.table] > 0 || builder.is_matched[tuple] || is_seed[tuple]
        };
        let query = Query::new(document, rule, &numbering.firsts, &admits, &mut builder.meter);
        if let Some(query) = query.map_err(|Stopped| Error::stopped_matching(rule))? {
            let is_new = rule.is_guard() || bodies.insert(body::spelling(rule, document.tables()));
            add_rule(&mut builder, query, rule, index, is_new).map_err(|refusal| refusal.blame(rule))?;
        }
        rule.atoms.iter().filter(|atom| !atom.delta).for_each(|atom| atoms_left[atom.table] -= 1);
    }
    Ok(numbering.finish(builder).closure(seeds))
}

/// `is_new` is false if an earlier rule has the same body.
fn add_rule(
    builder: &mut Builder<'_>,
    mut query: Query,
    rule: &Rule,
    index: usize,
    is_new: bool,
) -> Result<(), Refusal> {
    clashes::drop_needless_check(&mut query);
    let is_own = is_new && clashes::record(&query, &mut builder.provenance).is_none();
    let first_role = if is_own { Role::Own } else { Role::Summarised };
    let is_symmetric = clashes::is_symmetric(&query);
    locality::sort_rows(&mut query);
    let guard_root = rule.is_guard().then(|| rule.subject());
    let origin = |(position, root): (usize, usize)| {
        let role = if position == 0 { first_role } else { Role::Repeat };
        Origin { rule: index as u16, root: root as u8, role }
    };
    let origins: Vec<Origin> = rule.twins().chain(guard_root).enumerate().map(origin).collect();
    for alike in origins.chunk_by(|_, _| is_symmetric) {
        add_from(builder, &query, rule, alike)?;
    }
    Ok(())
}

/// For each origin, adds a gate for each row that its root atom matches. The query must look the same from
/// all their roots, and so they share the gates below.
fn add_from(
    builder: &mut Builder<'_>,
    query: &Query,
    written: &Rule,
    origins: &[Origin],
) -> Result<(), Refusal> {
    let mut tops = Vec::new();
    for &Origin { rule, root, role } in origins {
        let atoms = plan::plan(query, root.into()).atoms();
        Arc::make_mut(&mut builder.provenance.atom_orders).insert((rule, root), atoms);
        tops.push(if written.is_guard() {
            Gate::Refuses { rule, root, role }
        } else {
            Gate::Fires { rule, twin: root, role }
        });
    }
    builder.add(query, &plan::plan(query, origins[0].root.into()), &tops)
}

/// Every assignment that deletes `row`, and every assignment of a guard that needs it deleted, whether or not
/// their Δ rows can ever be deleted.
pub(crate) fn ground_row(
    document: &Document,
    row: Row,
    budget: &mut dyn Budget,
) -> Result<Provenance, Error> {
    let numbering = Numbering::new(document, document.rules());
    let mut builder = Builder::new(numbering.count(), Meter::new(budget, Progress::Matching(0)));
    for (index, rule) in document.rules().iter().enumerate() {
        builder.meter.report(Progress::Matching(index));
        let guarded = (0..rule.atoms.len()).filter(|&atom| rule.is_guard() && rule.atoms[atom].delta);
        for root in rule.twins().chain(guarded).filter(|&root| rule.atoms[root].table == row.table) {
            let admits = |atom: usize, tuple: TupleId| atom != root || Some(tuple) == numbering.tuple(row);
            let query = Query::new(document, rule, &numbering.firsts, &admits, &mut builder.meter);
            if let Some(query) = query.map_err(|Stopped| Error::stopped_matching(rule))? {
                let origin = Origin { rule: index as u16, root: root as u8, role: Role::Own };
                add_from(&mut builder, &query, rule, &[origin]).map_err(|refusal| refusal.blame(rule))?;
            }
        }
    }
    Ok(numbering.finish(builder))
}

/// One assignment for each row of the atom `root` that has any, when Δ atoms match the rows for which
/// `is_deleted` holds and other atoms match every row.
pub(crate) fn matches(
    document: &Document,
    body: &Rule,
    root: usize,
    is_deleted: &dyn Fn(Row) -> bool,
) -> Result<Vec<Assignment>, Error> {
    let numbering = Numbering::new(document, std::slice::from_ref(body));
    let mut budget = Unlimited;
    let mut builder = Builder::new(numbering.count(), Meter::new(&mut budget, Progress::Matching(0)));
    let admits = |atom: usize, tuple: TupleId| !body.atoms[atom].delta || is_deleted(numbering.row(tuple));
    if let Ok(Some(query)) = Query::new(document, body, &numbering.firsts, &admits, &mut builder.meter) {
        let origin = Origin { rule: 0, root: root as u8, role: Role::Own };
        add_from(&mut builder, &query, body, &[origin]).map_err(|refusal| refusal.blame(body))?;
    }
    let provenance = &numbering.finish(builder);
    Ok(provenance
        .top_gates()
        .flat_map(|(gate, _)| Assignment::some(provenance, gate, &|_| true, 1))
        .collect())
}

/// The rules, each after those that can give its Δ atoms a row, as far as recursion allows.
fn causes_first(document: &Document) -> Vec<usize> {
    let rules = document.rules();
    let mut graph = DiGraph::<(), ()>::new();
    for _ in 0..rules.len() + document.tables().len() {
        graph.add_node(());
    }
    for (index, rule) in rules.iter().enumerate() {
        for atom in &rule.atoms {
            let (rule, table) = (NodeIndex::new(index), NodeIndex::new(rules.len() + atom.table));
            let (waiting, awaited) = if atom.delta { (rule, table) } else { (table, rule) };
            graph.add_edge(waiting, awaited, ());
        }
    }
    kosaraju_scc(&graph)
        .into_iter()
        .flatten()
        .map(NodeIndex::index)
        .filter(|&node| node < rules.len())
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn twins_share_their_gates_only_if_the_rule_is_symmetric() {
        let lower_gates = |head: &str, comparisons: &str| {
            let rows: String =
                (0..40).map(|at| format!("T({at}, {}, {}).", at % 7, at % 7 + at % 3)).collect();
            let document = Document::parse(&format!("{rows} {head} T(i, s, e), T(j, t, f), {comparisons}."));
            let provenance = ground(&document.unwrap(), &[], &mut Unlimited).unwrap();
            provenance.gates().count() - provenance.top_gates().count()
        };
        for (comparisons, is_symmetric) in [
            ("s = t, e != f", true),
            ("i != j, s < f, t < e", true),
            ("i != j, s < f, t <= e", false),
            ("s < t, e > f", false),
            ("s = f, i != j", false),
        ] {
            let are_shared = lower_gates("deny", comparisons) == lower_gates("ΔT(i, s, e) :-", comparisons);
            assert_eq!(are_shared, is_symmetric, "{comparisons}");
        }
    }
}
