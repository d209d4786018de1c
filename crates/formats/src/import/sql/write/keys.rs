//! Foreign keys as rules, guards and `set` statements.

use super::Writer;
use super::tables::Placement;
use super::triggers::Translated;
use crate::error::excerpt;
use crate::import::Dialect;
use crate::import::notes::Origin;
use crate::import::output::Output;
use crate::import::sql::cursor::Attempt;
use crate::import::sql::schema::Schema;
use crate::import::sql::table::{Action, Constraint, Reference};
use crate::import::sql::translate::{Clause, doubt_on_key, label, orphans, translate_partitions};
use crate::rules::body::{Operand, Test};
use deltarules_engine::program::Operator;

pub(super) struct Key<'s> {
    pub name: &'s str,
    pub reference: &'s Reference,
    /// Tables of the schema.
    pub child: usize,
    parent: usize,
    /// The relations of the two.
    pub from: usize,
    pub to: usize,
    /// Each column of `from`, and the column of `to` that it refers to.
    pub pairs: Vec<(usize, usize)>,
    /// The columns of `from` that it sets to null or to their default.
    pub sets: Vec<usize>,
    is_unique: bool,
}

impl Key<'_> {
    pub fn changed_columns(&self) -> impl Iterator<Item = ((usize, usize), usize)> {
        self.sets.iter().map(|&column| ((self.from, column), self.to))
    }

    pub fn joins(&self, child: usize, parent: usize) -> Vec<Test> {
        self.pairs.iter().map(|pair| Test::join((child, pair.0), (parent, pair.1))).collect()
    }
}

pub(super) fn resolve<'s>(
    schema: &'s Schema,
    placements: &[Option<Placement>],
    output: &mut Output,
) -> Vec<Key<'s>> {
    let mut keys = Vec::new();
    for (child, table) in schema.tables.iter().enumerate() {
        for (constraint, reference) in table.references() {
            match resolve_one(schema, placements, child, constraint, reference) {
                Ok(key) => keys.push(key),
                Err(why) => output.notes.add_about(
                    Origin::default(),
                    "left out keys that refer to no key of a table here: {}",
                    &format!("{} ({why})", excerpt(&constraint.name)),
                ),
            }
        }
    }
    keys
}

fn resolve_one<'s>(
    schema: &'s Schema,
    placements: &[Option<Placement>],
    child: usize,
    constraint: &'s Constraint,
    reference: &'s Reference,
) -> Attempt<Key<'s>> {
    let parent = schema.parent_of(&schema.tables[child], reference)?;
    let (own, theirs) = (&schema.tables[schema.root(child)], &schema.tables[schema.root(parent)]);
    let targets = if reference.parent_columns.is_empty() {
        schema.tables[parent].primary_key()
    } else {
        &reference.parent_columns
    };
    let (Some(from), Some(to), true) = (
        &placements[child],
        &placements[parent],
        !targets.is_empty() && targets.len() == constraint.columns.len(),
    ) else {
        return Err(format!("it matches no key of {}", excerpt(&reference.parent.name)));
    };
    let pairs: Vec<_> =
        own.positions(&constraint.columns)?.into_iter().zip(theirs.positions(targets)?).collect();
    if pairs.len() > crate::limits::PREDICATES {
        return Err("it has too many columns".into());
    }
    let mut sets = match reference.on_delete {
        Action::SetNull | Action::SetDefault => own.positions(if reference.cleared.is_empty() {
            &constraint.columns
        } else {
            &reference.cleared
        })?,
        _ => Vec::new(),
    };
    sets.sort_unstable();
    sets.dedup();
    let is_its_key = |it: &Constraint| {
        it.is_unique() && it.columns.len() == targets.len() && targets.iter().all(|column| it.covers(column))
    };
    let is_unique = schema.tables[parent].constraints.iter().any(is_its_key);
    Ok(Key {
        name: &constraint.name,
        reference,
        child,
        parent,
        from: from.relation,
        to: to.relation,
        pairs,
        sets,
        is_unique,
    })
}

impl Writer<'_> {
    /// SQLite refuses to delete from either table of a key that it cannot make sense of. Elsewhere such a key
    /// matters only if its parent is here.
    pub(super) fn broken_keys(&mut self) {
        for (child, table) in self.schema.tables.iter().enumerate() {
            for (constraint, reference) in table.references() {
                let key = self.keys.iter().find(|key| std::ptr::eq(key.reference, reference));
                let is_sqlite = self.dialect() == Dialect::Sqlite;
                if key.is_none_or(|key| is_sqlite && !key.is_unique) {
                    let tables: Vec<usize> = self
                        .schema
                        .parent_of(table, reference)
                        .into_iter()
                        .chain(is_sqlite.then_some(child))
                        .collect();
                    let sentence = format!(
                        "The key {} refers to no unique key of a table here, so the database may refuse.",
                        excerpt(&constraint.name)
                    );
                    self.doubt_on(&label("key ", &constraint.name), &sentence, &tables);
                }
            }
        }
    }

    pub(super) fn key(&mut self, key: &Key<'_>, triggers: &[Translated<'_>]) {
        let own = label("key ", key.name);
        let doubt = |why: &str| format!("The key {} may act otherwise than shown: {why}.", excerpt(key.name));
        let any_parent = Clause::any_deleted(&[key.to]);
        let partitions =
            match translate_partitions(self.relations, self.target(key.child), self.target(key.parent)) {
                Ok(partitions) => partitions,
                Err(failure) => {
                    let any_rows =
                        Clause { atoms: vec![(key.from, false), (key.to, true)], tests: key.joins(0, 1) };
                    return self.doubt(&own, &doubt(&failure.why), &any_rows);
                }
            };
        let (child, parent) = (&self.relations.all[key.from], &self.relations.all[key.to]);
        if let Some(why) = doubt_on_key(child, parent, &key.pairs, key.is_unique, self.dialect())
            .or(partitions.doubts.first().cloned())
        {
            self.doubt(&own, &doubt(&why), &any_parent);
        }
        let is_off = self.schema.tables[key.parent]
            .ignores_keys
            .then_some("the triggers of its parent are disabled, and so is the key");
        let lacks_keys = self.schema.tables[key.parent]
            .storage
            .as_ref()
            .or(self.schema.tables[key.child].storage.as_ref());
        let oddity =
            key.reference.doubt.or(is_off).or(lacks_keys.map(|_| "one of its tables is not InnoDB's"));
        if self.dialect() == Dialect::Sqlite {
            self.doubt_orphans(key);
        }
        for bounds in partitions.clauses {
            let clause = Clause { tests: [key.joins(0, 1), bounds.tests].concat(), ..bounds };
            let guard =
                |source: &str| format!("{}never {}.", label(source, key.name), clause.body(self.relations));
            match key.reference.on_delete {
                Action::Cascade => self.output.rule(&clause.rule(&own, self.relations)),
                _ if self.cascade_all => self.output.rule(&clause.rule(&label("", key.name), self.relations)),
                Action::Restrict | Action::None => {
                    let source =
                        if self.is_checked_at_once(key) && !self.is_cleared_before(key, &clause, triggers) {
                            "immediate key "
                        } else {
                            "key "
                        };
                    self.output.rule(&guard(source));
                }
                Action::SetNull | Action::SetDefault => match self.new_cells(key) {
                    Some(cells) => self.set(key, &cells, &clause, triggers),
                    None => self.output.rule(&guard("immediate key ")),
                },
            }
            if let Some(why) = oddity {
                self.doubt(&own, &doubt(why), &clause);
            }
        }
    }

    /// SQLite only counts broken references, so deleting one that was broken before makes up for a new one.
    fn doubt_orphans(&mut self, key: &Key<'_>) {
        const MOST_NAMED: usize = 10;
        let child = &self.relations.all[key.from];
        let orphans = orphans(child, &self.relations.all[key.to], &key.pairs);
        let sentence = format!(
            "A row that already breaks the key {} is deleted, so SQLite may overlook a key that breaks now.",
            excerpt(key.name)
        );
        for &row in orphans.iter().take(if orphans.len() > MOST_NAMED { 1 } else { MOST_NAMED }) {
            let is_it = |pair: &(usize, usize)| {
                Test::Compare(
                    Operand::Cell((0, pair.0)),
                    Operator::Equal,
                    Operand::Constant(child.cells.get(row, pair.0).into()),
                )
            };
            let tests = key.pairs.iter().filter(|_| orphans.len() <= MOST_NAMED).map(is_it).collect();
            self.doubt(
                &label("key ", key.name),
                &sentence,
                &Clause { tests, ..Clause::any_deleted(&[key.from]) },
            );
        }
    }

    fn is_checked_at_once(&self, key: &Key<'_>) -> bool {
        let waits = key.reference.is_deferred && self.dialect() == Dialect::PostgreSql
            || self.dialect() == Dialect::Sqlite && self.is_dialect_known;
        key.reference.on_delete == Action::Restrict || !waits
    }

    /// Whether a trigger deletes all rows in the way before their parent goes.
    fn is_cleared_before(&self, key: &Key<'_>, clause: &Clause, triggers: &[Translated<'_>]) -> bool {
        let swapped = |test: &Test| match test.clone() {
            Test::Compare(left, Operator::Equal, right) => Test::Compare(right, Operator::Equal, left),
            other => other,
        };
        let covers = |rule: &Clause| {
            rule.atoms == clause.atoms
                && rule
                    .tests
                    .iter()
                    .all(|test| clause.tests.contains(test) || clause.tests.contains(&swapped(test)))
        };
        let always_fires = self.dialect() != Dialect::MySql || self.cascades_into(key.to).next().is_none();
        always_fires
            && triggers
                .iter()
                .any(|it| it.trigger.is_before && it.trigger.is_per_row && it.rules.iter().any(covers))
    }

    pub(super) fn cascades_into(&self, relation: usize) -> impl Iterator<Item = &Key<'_>> {
        self.keys.iter().filter(move |key| key.from == relation && key.reference.on_delete == Action::Cascade)
    }
}
