//! The doubts that come of a database working in some order, where End fires everything at once.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;

use super::add_once;
use super::remarks::Deleted;
use crate::analysis::Analysis;
use crate::diagnostic::code;
use crate::document::Row;
use crate::error::Error;
use crate::explain::Assignment;
use crate::program::{Says, Source};
use crate::provenance::{Gate, Node, State, tuple_of};
use crate::semantics::Semantics;
use crate::sorting::sort_by_numbers;

/// Chains of fewer rows than this, each deleted because of the one before, are within the database's limit.
/// MySQL allows 15 levels and SQLite 1,000. PostgreSQL nests only triggers, as deep as its stack allows.
fn safe_depth(database: &str, has_triggers: bool) -> usize {
    match database {
        "MySQL" => 15,
        "SQLite" => 990,
        _ if has_triggers => 200,
        _ => usize::MAX,
    }
}

struct Run<'a> {
    analysis: &'a Analysis,
    /// With every row present, and those of End deleted as well.
    state: State<'a>,
    database: &'a str,
    has_triggers: bool,
    doubts: Vec<String>,
}

impl Analysis {
    pub(super) fn find_order_doubts(&self) -> Result<Vec<String>, Error> {
        let (document, provenance) = (&*self.document, &self.provenance);
        let Some(database) = document.database() else { return Ok(Vec::new()) };
        let state = State::new(provenance, |_| true, |tuple| self.end.contains(tuple));
        let mut run = Run { analysis: self, state, database, has_triggers: false, doubts: Vec::new() };
        run.has_triggers = !run.gates_of(Source::Trigger).is_empty();
        run.triggers_that_read_what_goes();
        if self.refused.contains(&Semantics::End) {
            run.tables_that_cannot_roll_back();
        } else {
            // These can only turn a deletion into a refusal.
            run.keys_that_may_come_first();
            run.chains_too_deep();
            run.keys_checked_again()?;
        }
        Ok(run.doubts)
    }
}

impl Run<'_> {
    /// The gates that hold of the rules and guards from this source, each with its rule's name.
    fn gates_of(&self, source: Source) -> Vec<(Node, usize)> {
        let rules = self.analysis.document.rules();
        let gates = self.analysis.provenance.top_gates().map(|(gate, origin)| (gate, origin.rule.into()));
        gates
            .filter(|&(gate, rule): &(Node, usize)| rules[rule].source() == source && self.state.holds(gate))
            .collect()
    }

    fn name(&self, rule: usize) -> String {
        code(&self.analysis.document.rules()[rule].name)
    }

    /// The round in which End deletes a row; 0 if it stays.
    fn round(&self, row: Row) -> u32 {
        self.analysis.provenance.find(row).map_or(0, |tuple| self.analysis.end.round_of[tuple])
    }

    /// The round of the last of them to go.
    fn last_round(&self, rows: &[Row]) -> u32 {
        rows.iter().map(|&row| self.round(row)).max().unwrap_or(0)
    }

    fn triggers_that_read_what_goes(&mut self) {
        let provenance = &self.analysis.provenance;
        let mut is_seen = vec![false; provenance.node_count()];
        let mut last_doubted = None;
        for (gate, rule) in self.gates_of(Source::Trigger) {
            let mut pending: Vec<Node> = provenance.inputs(gate).skip(1).collect();
            while let Some(node) = pending.pop().filter(|_| last_doubted != Some(rule)) {
                if provenance.gate(node) == Gate::Present && self.analysis.end.contains(tuple_of(node)) {
                    last_doubted = Some(rule);
                    let doubt = format!(
                        "The trigger {} reads a row that is deleted too, so the order of firing matters.",
                        self.name(rule)
                    );
                    add_once(&mut self.doubts, doubt);
                } else if !provenance.is_leaf(node) && !std::mem::replace(&mut is_seen[node.index()], true) {
                    pending.extend(provenance.inputs(node).filter(|&input| self.state.holds(input)));
                }
            }
        }
    }

    /// A key that is checked at once refuses if it comes upon a row before that row is deleted.
    fn keys_that_may_come_first(&mut self) {
        // PostgreSQL cascades in End's rounds, and checks the rows of a round once all of them are gone.
        let goes_by_rounds = self.database == "PostgreSQL" && !self.has_triggers;
        let mut last_doubted = None;
        for (gate, rule) in self.gates_of(Source::ImmediateKey) {
            let holds = |node: Node| self.state.holds(node);
            let is_early = |it: &Assignment| it.rows.iter().any(|&row| self.round(row) < self.round(it.head));
            let is_race = last_doubted != Some(rule)
                && self.analysis.document.rules()[rule].is_guard()
                && (!goes_by_rounds
                    || Assignment::some(&self.analysis.provenance, gate, &holds, 1).iter().any(is_early));
            if is_race {
                last_doubted = Some(rule);
                let doubt = format!(
                    "The rows in the way of the key {} are deleted too, but {} refuses if it checks that key first.",
                    self.name(rule),
                    self.database
                );
                add_once(&mut self.doubts, doubt);
            }
        }
    }

    fn tables_that_cannot_roll_back(&mut self) {
        let analysis = self.analysis;
        let mut tables = analysis
            .end
            .order
            .iter()
            .map(|&it| &analysis.document.tables()[analysis.provenance.rows[it].table]);
        if let Some(table) = tables.find(|table| table.stored().setting("storage").is_some()) {
            self.doubts.push(format!(
                "{} has no transactions, so it may lose rows before the refusal.",
                code(table.name())
            ));
        }
    }

    fn chains_too_deep(&mut self) {
        let safe = safe_depth(self.database, self.has_triggers);
        if self.analysis.end.order.len() >= safe && self.longest_chain() >= safe {
            self.doubts.push(format!(
                "One deletion may lead to the next through {safe} rows or more, and {} has a limit on that depth.",
                self.database
            ));
        }
    }

    /// No chain has more rows. A database follows each to its end, so the longest counts, and not End's rounds.
    fn longest_chain(&self) -> usize {
        let provenance = &self.analysis.provenance;
        let mut graph = DiGraph::<(), ()>::with_capacity(provenance.node_count(), 0);
        provenance.nodes().for_each(|_| _ = graph.add_node(()));
        let is_live = |&node: &Node| self.state.holds(node) && provenance.gate(node) != Gate::Present;
        for node in provenance.nodes().filter(is_live) {
            provenance.outputs(node).filter(is_live).for_each(|output| _ = graph.add_edge(node, output, ()));
        }
        // A component comes after all that it leads to. A chain may pass through every row of a cycle.
        let mut lengths = vec![0; provenance.node_count()];
        for component in kosaraju_scc(&graph) {
            let rows = component.iter().filter(|node| is_live(node) && provenance.is_leaf(**node)).count();
            let onward =
                component.iter().flat_map(|&node| graph.neighbors(node)).map(|next| lengths[next.index()]);
            let length = rows + onward.max().unwrap_or(0);
            component.iter().for_each(|node| lengths[node.index()] = length);
        }
        lengths.into_iter().max().unwrap_or(0)
    }

    /// When PostgreSQL changes a row for the second time, it checks all keys of that row in the next round.
    /// That fails if one of them has just lost its parent.
    fn keys_checked_again(&mut self) -> Result<(), Error> {
        let document = &*self.analysis.document;
        if self.database != "PostgreSQL" || document.remarks().is_empty() {
            return Ok(());
        }
        let deleted = Deleted::new(document, &self.analysis.provenance.rows_of(&self.analysis.end.order));
        let mut changes: Vec<(Row, u32)> = Vec::new();
        for remark in document.remarks().iter().filter(|remark| matches!(remark.says, Says::Set(_))) {
            let matches = deleted.matches(&remark.body, 0)?;
            changes.extend(matches.iter().map(|it| (it.head, self.last_round(&it.rows[1..]))));
        }
        sort_by_numbers(&mut changes, |(row, _)| (row.table, row.index));
        for changes in changes.chunk_by(|left, right| left.0 == right.0) {
            let row = changes[0].0;
            let parents = changes.iter().map(|change| change.1).chain(self.round(row).checked_sub(1));
            let is_after_two = |round: u32| {
                changes.iter().filter(|change| change.1 < round || self.has_triggers).count() >= 2
            };
            if parents.clone().count() > 2 && parents.clone().any(is_after_two) {
                let doubt = format!(
                    "Several keys change one row of {} in turn. PostgreSQL may check it in between, and refuse.",
                    code(document.tables()[row.table].name())
                );
                add_once(&mut self.doubts, doubt);
            }
        }
        Ok(())
    }
}
