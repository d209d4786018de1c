//! One run of the statements and their triggers, for one order of visiting rows.

use super::schema::Schema;
use super::{Statement, Triggers};
use crate::provenance::{Node, State, TupleId, deleted};
use crate::sorting::sort_by_numbers;

/// A moment at which a statement had several rows left to visit.
#[derive(Clone, Copy)]
pub(super) struct Turn {
    /// Which it took. The first in the table is 0.
    pub taken: usize,
    pub rows: usize,
}

/// A statement that is under way.
struct Frame {
    delete: usize,
    /// Its place in [`Run::statements`].
    statement: usize,
    /// The rows that it has yet to visit, last first.
    waiting: Vec<TupleId>,
    /// The row or rows for which triggers are firing.
    old: Vec<TupleId>,
    /// How many deletes of those triggers have run.
    fired: usize,
}

pub(super) struct Run<'a> {
    schema: &'a Schema<'a>,
    state: State<'a>,
    stack: Vec<Frame>,
    /// The gates that a trigger has gone through. Their heads went, so none needs a second visit.
    is_spent: Vec<bool>,
    turns_taken: usize,
    pub turns: Vec<Turn>,
    pub statements: Vec<Statement>,
    pub failed: Option<usize>,
    pub depth: usize,
    /// For each delete, whether a row set off its trigger.
    pub was_set_off: Vec<bool>,
    /// For each table, whether it lost a row between one trigger's firing and another's.
    pub changed_meanwhile: Vec<bool>,
}

impl<'a> Run<'a> {
    /// Takes these turns first, and from then on the first row each time.
    pub(super) fn new(schema: &'a Schema<'a>, turns: Vec<Turn>) -> Self {
        let mut run = Self {
            schema,
            state: State::untouched(schema.provenance),
            stack: Vec::new(),
            is_spent: vec![false; schema.provenance.node_count()],
            turns_taken: 0,
            turns,
            statements: Vec::new(),
            failed: None,
            depth: 0,
            was_set_off: vec![false; schema.deletes.len()],
            changed_meanwhile: vec![false; schema.set_off_by.len()],
        };
        for &delete in &schema.sent {
            let committed = run.statements.len();
            run.begin(delete, schema.deletes[delete].gates.clone());
            run.finish();
            if run.failed.is_some() {
                run.statements.truncate(committed);
                break;
            }
        }
        run
    }

    pub(super) fn has_deleted(&self, tuple: TupleId) -> bool {
        self.state.holds(deleted(tuple))
    }

    /// Starts a statement. It finds all its rows first, by going up from the `pending` gates to their heads.
    fn begin(&mut self, delete: usize, mut pending: Vec<Node>) {
        let Schema { provenance, deletes, owners, triggers, .. } = self.schema;
        let mut waiting = Vec::new();
        while let Some(gate) = pending.pop() {
            if owners[gate.index()] == Some(delete as u32)
                && self.state.holds(gate)
                && !std::mem::replace(&mut self.is_spent[gate.index()], true)
            {
                match provenance.rule_and_twin(gate) {
                    Some(_) => waiting.push(provenance.head(gate)),
                    None => pending.extend(provenance.outputs(gate)),
                }
            }
        }
        if waiting.is_empty() {
            return;
        }
        sort_by_numbers(&mut waiting, |&tuple| (usize::MAX - tuple, 0));
        self.changed_meanwhile[deletes[delete].table] |=
            !self.stack.is_empty() || (triggers.deletes_row_by_row() && waiting.len() > 1);
        let statement = self.statements.len();
        self.statements.push(Statement { rule: deletes[delete].rule, rows: Vec::new() });
        if !triggers.deletes_row_by_row() {
            waiting.iter().rev().for_each(|&tuple| self.remove(tuple, statement));
        }
        self.stack.push(Frame { delete, statement, waiting, old: Vec::new(), fired: usize::MAX });
    }

    /// Goes on until no statement is under way, or one fails.
    fn finish(&mut self) {
        let schema = self.schema;
        while let Some(mut frame) = self.stack.pop() {
            let set_off = &schema.set_off_by[schema.deletes[frame.delete].table];
            let Some(&delete) = set_off.get(frame.fired) else {
                if !frame.waiting.is_empty() {
                    self.visit_next(&mut frame, !set_off.is_empty());
                    self.stack.push(frame);
                }
                continue;
            };
            let gates =
                frame.old.iter().flat_map(|&tuple| schema.provenance.outputs(deleted(tuple))).collect();
            frame.fired += 1;
            self.stack.push(frame);
            self.was_set_off[delete] = true;
            self.depth = self.depth.max(self.stack.len());
            // PostgreSQL bars nothing, and its stack may be as deep as the data.
            let is_barred = schema.triggers.deletes_row_by_row()
                && self.stack.iter().any(|outer| schema.bars(outer.delete, delete));
            if !is_barred {
                self.begin(delete, gates);
            } else if schema.triggers == Triggers::MariaDbRows {
                self.failed = Some(schema.deletes[delete].rule);
                return;
            }
        }
    }

    fn visit_next(&mut self, frame: &mut Frame, has_triggers: bool) {
        if self.schema.triggers == Triggers::PostgreSqlStatements {
            frame.old = std::mem::take(&mut frame.waiting);
        } else {
            let rows = frame.waiting.len();
            let taken = if has_triggers && rows > 1 { self.turn(rows) } else { 0 };
            let tuple = frame.waiting.remove(rows - 1 - taken);
            if self.schema.triggers.deletes_row_by_row() {
                // A trigger of an earlier row has deleted it, and has fired for it too.
                if self.has_deleted(tuple) {
                    return;
                }
                self.remove(tuple, frame.statement);
            }
            frame.old = vec![tuple];
        }
        frame.fired = 0;
    }

    fn turn(&mut self, rows: usize) -> usize {
        if self.turns_taken == self.turns.len() {
            self.turns.push(Turn { taken: 0, rows });
        }
        self.turns_taken += 1;
        self.turns[self.turns_taken - 1].taken
    }

    fn remove(&mut self, tuple: TupleId, statement: usize) {
        self.state.delete(tuple);
        self.statements[statement].rows.push(self.schema.provenance.rows[tuple]);
    }
}
