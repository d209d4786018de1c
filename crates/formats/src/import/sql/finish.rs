//! Turns the schema that the scripts leave into tables and rules.

use std::collections::{BTreeMap, BTreeSet};

use deltarules_engine::syntax::fold_case;
use deltarules_engine::words::count;

use super::cursor::Attempt;
use super::schema::{ForeignKey, Schema, Table, schema_of};
use super::triggers;
use super::values::Class;
use crate::error::excerpt;
use crate::import::output::{Output, OutputTable};
use crate::names::Names;
use crate::rules::body::Atom;
use crate::rules::cascade_between;
use crate::table::shortest;

/// What a table and its columns are called in the document.
pub(super) struct Heading {
    name: String,
    columns: Vec<String>,
}

impl Heading {
    pub fn atom(&self) -> Atom<'_> {
        Atom::named(&self.name, &self.columns)
    }

    fn describe(&self, columns: impl Iterator<Item = usize>) -> String {
        format!(
            "{}({})",
            self.name,
            columns.map(|column| &*self.columns[column]).collect::<Vec<_>>().join(", ")
        )
    }
}

pub(super) fn write(schema: Schema<'_>, cascade_all: bool, output: &mut Output) {
    let headings = headings(&schema, output);
    let mut writer = Keys { schema: &schema, headings: &headings, cascade_all, mixed: BTreeSet::new() };
    for (index, table) in schema.tables.iter().enumerate() {
        for key in &table.foreign_keys {
            if let Err(why) = writer.write(index, key, output) {
                output.note_at(
                    key.origin,
                    &format!("skipped a foreign key of {}: {why}", excerpt(&table.name.name)),
                );
            }
        }
        for trigger in &table.triggers {
            triggers::write(trigger, index, &schema, &headings, output);
        }
    }
    let mixed = writer.mixed;
    let has_spare_zeros = |cell: &str| shortest(cell) != cell;
    let needs_text = schema
        .tables
        .iter()
        .any(|table| (0..table.columns.len()).any(|column| is_text_with(table, column, has_spare_zeros)));
    for (index, (table, Heading { name, columns })) in schema.tables.into_iter().zip(headings).enumerate() {
        // If '1.10' must differ from '1.1' anywhere, all text is kept as text, so that it still joins.
        let is_kept = |column| {
            needs_text
                && !mixed.contains(&(index, column))
                && is_text_with(&table, column, crate::table::is_number)
        };
        let as_text = (0..columns.len()).map(is_kept).collect();
        if !columns.is_empty() {
            output.tables.push(OutputTable { as_text, ..OutputTable::new(name, columns, table.cells) });
        }
    }
}

fn is_text_with(table: &Table<'_>, column: usize, is_wanted: impl Fn(&str) -> bool) -> bool {
    table.columns[column].class == Class::Text
        && (0..table.cells.len()).any(|row| is_wanted(table.cells.get(row, column)))
}

/// A table keeps its schema in its name only where another has the same name.
fn headings(schema: &Schema<'_>, output: &mut Output) -> Vec<Heading> {
    let mut namesakes: BTreeMap<String, usize> = BTreeMap::new();
    for table in schema.tables.iter().filter(|table| !table.columns.is_empty()) {
        *namesakes.entry(fold_case(&table.name.name)).or_default() += 1;
    }
    let heading = |table: &Table<'_>| {
        let short = &table.name.name;
        let name = match schema_of(&table.name) {
            _ if table.columns.is_empty() => short.clone(),
            Some(schema) if namesakes[&fold_case(short)] > 1 => {
                output.table_names.claim(&format!("{schema}_{short}"))
            }
            _ => output.table_names.claim(short),
        };
        let mut names = Names::default();
        Heading { name, columns: table.columns.iter().map(|column| names.claim(&column.name)).collect() }
    };
    schema.tables.iter().map(heading).collect()
}

struct Keys<'s> {
    schema: &'s Schema<'s>,
    headings: &'s [Heading],
    cascade_all: bool,
    /// The columns of keys that join text with another type.
    mixed: BTreeSet<(usize, usize)>,
}

impl Keys<'_> {
    fn write(&mut self, child: usize, key: &ForeignKey<'_>, output: &mut Output) -> Attempt<()> {
        let (schema, headings) = (self.schema, self.headings);
        let parent = schema.find_from(schema.tables[child].home.as_ref(), &key.parent)?;
        let targets = if key.parent_columns.is_empty() {
            &schema.tables[parent].primary_key
        } else {
            &key.parent_columns
        };
        if targets.is_empty() || targets.len() != key.columns.len() {
            return Err(format!("it matches no key of {}", excerpt(&key.parent.name)));
        }
        let pairs = |child: usize, parent: usize| -> Attempt<Vec<_>> {
            let from = schema.tables[child].positions(&key.columns)?;
            Ok(from.into_iter().zip(schema.tables[parent].positions(targets)?).collect())
        };
        let own = pairs(child, parent)?;
        let (from, to) = (own.iter().map(|pair| pair.0), own.iter().map(|pair| pair.1));
        let described =
            format!("{} references {}", headings[child].describe(from), headings[parent].describe(to));
        let cascades = self.cascade_all || key.on_delete == "CASCADE";
        let parents = schema.with_partitions(parent);
        if cascades {
            output.comment(&described);
            if let Some(doubt) = doubt(schema, child, &parents, &own) {
                output.note_at(key.origin, &format!("{described}, but {doubt}"));
            }
        } else {
            let action = key.on_delete;
            output.note_at(key.origin, &format!("{described} with ON DELETE {action}, which deletes nothing; it is a rule only if all keys cascade"));
            output.comment(&format!("{described} with ON DELETE {action}. To make it cascade:"));
        }
        for child in schema.with_partitions(child) {
            for &parent in &parents {
                let pairs = pairs(child, parent)?;
                let is_text =
                    |table: usize, column: usize| schema.tables[table].columns[column].class == Class::Text;
                let unlike = pairs.iter().filter(|pair| is_text(child, pair.0) != is_text(parent, pair.1));
                self.mixed.extend(unlike.flat_map(|pair| [(child, pair.0), (parent, pair.1)]));
                let rule = cascade_between(headings[child].atom(), headings[parent].atom(), &pairs);
                if cascades { output.rule(&rule) } else { output.comment(&rule) }
            }
        }
        Ok(())
    }
}

/// Why the rule may match other rows than the database does.
fn doubt(schema: &Schema<'_>, child: usize, parents: &[usize], pairs: &[(usize, usize)]) -> Option<String> {
    let &[parent] = parents else { return None };
    let (child, parent) = (&schema.tables[child], &schema.tables[parent]);
    if pairs.iter().any(|pair| child.columns[pair.0].lost_spaces || parent.columns[pair.1].lost_spaces) {
        return Some("some of its values are empty or padded; here they are null or trimmed".into());
    }
    let known: BTreeSet<Vec<_>> = (0..parent.cells.len())
        .map(|row| pairs.iter().map(|pair| shortest(parent.cells.get(row, pair.1))).collect())
        .collect();
    let is_orphan = |&row: &usize| {
        let key: Vec<_> = pairs.iter().map(|pair| shortest(child.cells.get(row, pair.0))).collect();
        !key.contains(&"") && !known.contains(&key)
    };
    let orphans = (0..child.cells.len()).filter(is_orphan).count();
    (orphans > 0).then(|| {
        format!("it finds no match for {}; text must match exactly, case included", count(orphans, "row"))
    })
}
