//! Turns the schema that the scripts leave into tables, rules, guards and doubts.

mod audit;
mod firing;
mod keys;
mod set_null;
mod steps;
mod tables;
mod triggers;
mod uniques;

use deltarules_engine::syntax::quote_text;

use super::schema::Schema;
use super::translate::{Clause, Relation, Relations, Target};
use crate::import::Dialect;
use crate::import::output::Output;
use crate::limits;
use crate::names::one_line;
use keys::Key;
use tables::Placement;

struct Writer<'w> {
    schema: &'w Schema,
    relations: &'w Relations<'w>,
    /// For each table of the schema that exists.
    placements: &'w [Option<Placement>],
    keys: &'w [Key<'w>],
    /// Whether the database is known, and not only assumed.
    is_dialect_known: bool,
    cascade_all: bool,
    output: &'w mut Output,
}

pub(super) fn write(mut schema: Schema, cascade_all: bool, dialect: Option<Dialect>, output: &mut Output) {
    let (mut tables, placements) = tables::declare(&mut schema, output);
    triggers::mark_written_tables(&schema, &placements, &mut tables);
    let keys = keys::resolve(&schema, &placements, output);
    let changed = keys.iter().filter(|_| !cascade_all).flat_map(Key::changed_columns).collect();
    let relations = Relations::of_output(&tables, changed);
    let mut writer = Writer {
        schema: &schema,
        relations: &relations,
        placements: &placements,
        keys: &keys,
        is_dialect_known: dialect.is_some(),
        cascade_all,
        output,
    };
    let triggers = writer.translate_triggers();
    keys.iter().for_each(|key| writer.key(key, &triggers));
    writer.triggers(&triggers);
    writer.broken_keys();
    writer.uniques();
    for doubt in &schema.doubts {
        match &doubt.tables {
            Some(tables) => writer.doubt_on("", &doubt.sentence, tables),
            None => writer.doubt("", &doubt.sentence, &Clause::default()),
        }
    }
    let Relations { changed, .. } = relations;
    output.changed = changed;
    output.tables = tables;
}

impl<'w> Writer<'w> {
    fn dialect(&self) -> Dialect {
        self.relations.dialect
    }

    /// The table must exist.
    fn target(&self, table: usize) -> Target<'w> {
        self.placements[table].as_ref().map_or(Target { relation: 0, partition: None }, Placement::target)
    }

    fn relation(&self, table: usize) -> &'w Relation<'w> {
        &self.relations.all[self.target(table).relation]
    }

    fn doubt(&mut self, label: &str, sentence: &str, when: &Clause) {
        self.output.remark(&when.doubt(label, sentence, self.relations));
    }

    /// A doubt on every deletion that looks at one of these tables of the schema.
    fn doubt_on(&mut self, label: &str, sentence: &str, tables: &[usize]) {
        let mut relations: Vec<usize> =
            tables.iter().filter_map(|&table| Some(self.placements[table].as_ref()?.relation)).collect();
        relations.sort_unstable();
        relations.dedup();
        for some in relations.chunks(limits::PREDICATES) {
            let atoms =
                Clause { atoms: some.iter().map(|&relation| (relation, false)).collect(), tests: Vec::new() };
            let sentence = quote_text(&one_line(sentence));
            self.output.remark(&format!("{label}doubt {sentence}\n  on {}.", atoms.body(self.relations)));
        }
    }
}
