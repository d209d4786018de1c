//! Writes the translated triggers, with the doubts that come of how they set each other off.

use super::Writer;
use super::triggers::Translated;
use crate::error::excerpt;
use crate::import::Dialect;
use crate::import::sql::schema::reachable;
use crate::import::sql::table::Action;
use crate::import::sql::translate::{Clause, Translation, label};

impl Writer<'_> {
    pub(super) fn triggers(&mut self, all: &[Translated<'_>]) {
        for it in all {
            let own = label("trigger ", &it.trigger.name);
            let mut doubts = it.doubts.clone();
            let changed = |(column, cause): &(String, usize)| {
                let why = format!("it reads {column}, which a key changes before or after that");
                (why, Some(Clause::any_deleted(&[it.relation, *cause])))
            };
            for (translation, runs_for) in &it.deletes {
                if self.dialect() == Dialect::MySql && translation.targets.contains(&it.relation) {
                    self.output
                        .comment("MySQL refuses a trigger that deletes from its own table, with error 1442.");
                    runs_for.iter().for_each(|clause| {
                        self.output.rule(&format!("{own}never {}.", clause.body(self.relations)))
                    });
                    doubts.extend(translation.changed.iter().map(changed));
                    continue;
                }
                translation
                    .clauses
                    .iter()
                    .for_each(|clause| self.output.rule(&clause.rule(&own, self.relations)));
                doubts.extend(translation.changed.iter().map(changed));
                if let Some(why) = self.comes_back(it, translation, all) {
                    doubts.extend(
                        runs_for
                            .iter()
                            .map(|clause| (why.into(), it.trigger.is_per_row.then(|| clause.clone()))),
                    );
                }
            }
            if self.dialect() == Dialect::MySql && !it.deletes.is_empty() {
                for key in self.cascades_into(it.relation) {
                    let both =
                        Clause { atoms: vec![(it.relation, true), (key.to, true)], tests: key.joins(0, 1) };
                    doubts.push((
                        format!("it does not fire if the key {} deletes the row first", excerpt(key.name)),
                        Some(both),
                    ));
                }
            }
            doubts.dedup();
            for (why, when) in doubts {
                let sentence =
                    format!("The trigger {} may act otherwise than shown: {why}.", excerpt(&it.trigger.name));
                match when {
                    Some(clause) => self.doubt(&own, &sentence, &clause),
                    None => self.doubt_on(&own, &sentence, &self.tables_that_fire(it.table, all)),
                }
            }
        }
    }

    /// A statement trigger fires even if no row is deleted, and so passes on to the next a statement without rows.
    fn tables_that_fire(&self, table: usize, all: &[Translated<'_>]) -> Vec<usize> {
        reachable(self.schema.family(table), |below| {
            let relation = self.target(below).relation;
            let deletes_there =
                |it: &&Translated<'_>| it.deletes.iter().any(|delete| delete.0.targets.contains(&relation));
            all.iter().filter(|it| !it.trigger.is_per_row).filter(deletes_there).map(|it| it.table).collect()
        })
    }

    /// What the database does if a trigger's `DELETE` leads back to a table that is in use.
    fn comes_back(
        &self,
        of: &Translated<'_>,
        delete: &Translation,
        all: &[Translated<'_>],
    ) -> Option<&'static str> {
        let reached = reachable(delete.targets.iter().copied(), |from| {
            let by_keys = self
                .keys
                .iter()
                .filter(|key| key.to == from && key.reference.on_delete == Action::Cascade)
                .map(|key| key.from);
            let deletes = all.iter().filter(|it| it.relation == from).flat_map(|it| &it.deletes);
            by_keys.chain(deletes.flat_map(|it| it.0.targets.iter().copied())).collect()
        });
        let is_changed =
            self.relations.changed.iter().any(|it| it.0.0 == of.relation && reached.contains(&it.1));
        let is_back = reached.contains(&of.relation);
        match self.dialect() {
            Dialect::MySql
                if is_back
                    || is_changed
                    || delete.reads.iter().any(|it| {
                        reached.contains(it) || self.relations.all[*it].stored.setting("triggers").is_some()
                    }) =>
            {
                Some("what it deletes leads to a table that is in use, which MySQL may refuse")
            }
            _ if of.trigger.is_before && (is_back || is_changed) => {
                Some("what it deletes leads back to its own table, while that is being deleted from")
            }
            _ if !of.trigger.is_per_row && is_back => {
                Some("what it deletes leads back to its own table, and may fire it without end")
            }
            _ if of.trigger.is_deferred
                && self.keys.iter().any(|key| key.reference.is_deferred && reached.contains(&key.from)) =>
            {
                Some("it waits for the commit, as does a key that may be checked before it")
            }
            Dialect::Sqlite if is_back => {
                Some("what it deletes leads back to its own table, where SQLite does not fire it again")
            }
            _ => None,
        }
    }
}
