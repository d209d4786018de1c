//! Keys that set their columns to null or to a default, and what else that may set off.

use super::Writer;
use super::keys::Key;
use super::tables::Placement;
use super::triggers::Translated;
use crate::error::excerpt;
use crate::import::sql::table::{Action, Constraint, Demand, Table};
use crate::import::sql::translate::{Clause, label};
use crate::import::sql::values::Literal;
use crate::rules::body::{Operand, Test};
use crate::table::shortest;
use deltarules_engine::program::Operator;
use deltarules_engine::syntax::{quote_name, quote_value, same_name};

impl Writer<'_> {
    /// What it writes into each column. `None` where that is null, and the column takes none.
    pub(super) fn new_cells(&self, key: &Key<'_>) -> Option<Vec<(usize, Literal)>> {
        let table = &self.schema.tables[self.schema.root(key.child)];
        let cell = |&position: &usize| {
            let column = &table.columns[position];
            let value = match key.reference.on_delete {
                Action::SetDefault if column.counter.is_some() => Literal::Unknown(String::new()),
                Action::SetDefault => column.default.clone(),
                _ => Literal::Null,
            };
            (value != Literal::Null || !column.is_not_null).then_some((position, value))
        };
        key.sets.iter().map(cell).collect()
    }

    pub(super) fn set(
        &mut self,
        key: &Key<'_>,
        cells: &[(usize, Literal)],
        clause: &Clause,
        triggers: &[Translated<'_>],
    ) {
        let (own, relation) = (label("key ", key.name), &self.relations.all[key.from]);
        let argument = |(column, value): &(usize, Literal)| {
            format!("{}: {}", quote_name(&relation.columns[*column]), quote_value(value.as_str()))
        };
        let written: Vec<String> = cells.iter().map(argument).collect();
        let head = format!("{}({})", quote_name(relation.name), written.join(", "));
        self.output.remark(&format!("{own}set {head} when {}.", clause.body(self.relations)));
        let doubt = |why: &str| {
            format!("The key {} changes rows of {}, and {why}.", excerpt(key.name), excerpt(relation.name))
        };
        if let Some(why) = self.side_effect(key) {
            self.doubt(&own, &doubt(&why), clause);
        }
        for fired in triggers.iter().filter(|it| it.relation == key.from && it.acts_on_update) {
            let when = if fired.trigger.is_per_row { clause } else { &Clause::any_deleted(&[key.to]) };
            self.doubt(
                &own,
                &doubt(&format!("that fires the trigger {}", excerpt(&fired.trigger.name))),
                when,
            );
        }
        match cells {
            _ if cells.iter().all(|cell| cell.1 == Literal::Null) => {}
            [(_, Literal::Number(default))] if key.pairs.len() == 1 && self.may_take(key, default) => {
                let is_default = Test::Compare(
                    Operand::Cell((2, key.pairs[0].1)),
                    Operator::Equal,
                    Operand::Constant(default.clone()),
                );
                let atoms = [&clause.atoms[..], &[(key.to, true)]].concat();
                let both_go = Clause { atoms, tests: [&clause.tests[..], &[is_default]].concat() };
                self.doubt(&own, &doubt("the row that its default refers to is deleted too"), &both_go);
            }
            _ => self.doubt(&own, &doubt("the database may refuse the default that they get"), clause),
        }
    }

    /// Whether any number of rows may get this default.
    fn may_take(&self, key: &Key<'_>, default: &str) -> bool {
        let (child, parent, pair) =
            (&self.relations.all[key.from], &self.relations.all[key.to], key.pairs[0]);
        let is_unique = self
            .family_of(key)
            .flat_map(|it| &it.constraints)
            .any(|it| it.is_unique() && it.covers(&child.columns[pair.0]));
        !is_unique
            && !parent.as_text[pair.1]
            && parent.values(pair.1).any(|cell| shortest(cell) == shortest(default))
    }

    /// The child, with the other parts of its whole.
    fn family_of(&self, key: &Key<'_>) -> impl Iterator<Item = &Table> + Clone {
        let from = key.from;
        let is_part = move |it: &(&Table, &Option<Placement>)| {
            it.1.as_ref().is_some_and(|placement| placement.relation == from)
        };
        self.schema.tables.iter().zip(self.placements).filter(is_part).map(|it| it.0)
    }

    /// What else may happen when the key changes a row.
    fn side_effect(&self, key: &Key<'_>) -> Option<String> {
        let (root, family) = (&self.schema.tables[self.schema.root(key.child)], self.family_of(key));
        for &position in &key.sets {
            let (column, title) = (&root.columns[position], self.relations.all[key.from].title(position));
            let is_read = |it: &Constraint| {
                it.demand == Demand::Check && it.covers(&column.name)
                    || it.demand == Demand::PrimaryKey && it.covers(&column.name)
            };
            let partitions_by = |table: &Table| {
                table
                    .partitioned_by
                    .iter()
                    .flatten()
                    .any(|it| same_name(it.to_string().trim_matches('"'), &column.name))
            };
            let is_not_null = |table: &Table| {
                table.column(&column.name).is_ok_and(|it| table.columns[it].is_not_null)
                    && !column.is_not_null
            };
            if column.is_checked
                || family.clone().any(|table| {
                    table.constraints.iter().any(is_read) || partitions_by(table) || is_not_null(table)
                })
            {
                return Some(format!("a constraint, a partition or a computed value depends on {title}"));
            }
            let shares = |other: &&Key<'_>| {
                let is_twin = (other.from, other.to, &other.pairs, other.reference.on_delete)
                    == (key.from, key.to, &key.pairs, key.reference.on_delete);
                !is_twin && other.from == key.from && other.pairs.iter().any(|it| it.0 == position)
                    || other.to == key.from && other.pairs.iter().any(|it| it.1 == position)
            };
            if let Some(other) = self.keys.iter().find(shares) {
                return Some(format!("the key {} uses {title} too", excerpt(other.name)));
            }
        }
        None
    }
}
