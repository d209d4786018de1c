//! The declaration of each table. Partitions become part of their whole.

use std::collections::{BTreeMap, BTreeSet};

use deltarules_engine::syntax::fold_case;
use deltarules_engine::{Cells, Stored};
use sqlparser::tokenizer::Token;

use crate::column_type::{Class, ColumnType};
use crate::error::excerpt;
use crate::import::Dialect;
use crate::import::output::{Output, OutputTable};
use crate::import::sql::cursor::Cursor;
use crate::import::sql::schema::{Doubt, Schema, schema_of};
use crate::import::sql::table::Table;
use crate::import::sql::translate::Target;
use crate::import::sql::values::{self, Literal};
use crate::names::Names;

/// Where the rows of a table are in the document.
pub(super) struct Placement {
    pub relation: usize,
    /// As [`Target::partition`].
    partition: Option<String>,
}

impl Placement {
    pub fn target(&self) -> Target<'_> {
        Target { relation: self.relation, partition: self.partition.as_deref() }
    }
}

/// Takes the rows out of the schema.
pub(super) fn declare(
    schema: &mut Schema,
    output: &mut Output,
) -> (Vec<OutputTable>, Vec<Option<Placement>>) {
    let existing: Vec<usize> = (0..schema.tables.len()).filter(|&it| schema.tables[it].exists()).collect();
    let (roots, parts): (Vec<usize>, Vec<usize>) = existing.iter().partition(|&&it| schema.root(it) == it);
    let mut placements: Vec<Option<Placement>> = schema.tables.iter().map(|_| None).collect();
    for (relation, &root) in roots.iter().enumerate() {
        placements[root] = Some(Placement { relation, partition: None });
    }
    for &part in &parts {
        let (root, name) = (schema.root(part), &schema.tables[part].name);
        let bounds = bounds(schema, part).map_or(String::new(), |bounds| format!(" WHERE {bounds}"));
        let partition = Some(format!("{}.{}{bounds}", name.schema.as_deref().unwrap_or("public"), name.name));
        placements[part] =
            placements[root].as_ref().map(|whole| Placement { relation: whole.relation, partition });
        merge(schema, part, root);
    }
    forget_the_only_collation(schema);
    let catalogs: BTreeSet<_> = roots.iter().map(|&root| schema.tables[root].catalog.clone()).collect();
    let names = names(schema, &roots, catalogs.len() > 1, output);
    let mut tables = Vec::new();
    for (relation, &root) in roots.iter().enumerate() {
        let table = &schema.tables[root];
        let mut settings = own_settings(table, &names[relation], catalogs.len() > 1);
        let parents = table.parents.iter().filter_map(|&parent| placements[parent].as_ref());
        settings.extend(parents.map(|parent| ("inherits", names[parent.relation].clone())));
        let own = placements.iter().flatten().filter(|it| it.relation == relation);
        settings.extend(own.filter_map(|it| Some(("partition", it.partition.clone()?))));
        if table.partitioned_by.is_some() && settings.iter().all(|it| it.0 != "partition") {
            settings.push(("partition", "none".into()));
        }
        tables.push(output_table(&mut schema.tables[root], names[relation].clone(), settings));
    }
    (tables, placements)
}

/// MySQL's dumps name one for every table. All but the binary ones are taken to ignore case and accents, so they
/// matter only where they differ.
fn forget_the_only_collation(schema: &mut Schema) {
    let columns =
        schema.tables.iter_mut().filter(|it| it.dialect == Dialect::MySql).flat_map(|it| &mut it.columns);
    let is_loose = |kind: &&mut ColumnType| {
        kind.class.is_text() && !kind.collation.as_ref().is_some_and(|it| it.ends_with("_bin"))
    };
    let kinds: Vec<&mut ColumnType> = columns.map(|column| &mut column.kind).filter(is_loose).collect();
    if kinds.iter().all(|kind| kind.collation == kinds[0].collation) {
        kinds.into_iter().for_each(|kind| kind.collation = None);
    }
}

/// A table keeps its database and schema in its name only where another has the same name.
fn names(schema: &Schema, roots: &[usize], has_catalogs: bool, output: &mut Output) -> Vec<String> {
    let mut namesakes: BTreeMap<String, usize> = BTreeMap::new();
    roots
        .iter()
        .for_each(|&root| *namesakes.entry(fold_case(&schema.tables[root].name.name)).or_default() += 1);
    let name = |&root: &usize| {
        let table = &schema.tables[root];
        let places = table.catalog.clone().filter(|_| has_catalogs).into_iter().chain(schema_of(&table.name));
        let places = places.filter(|_| namesakes[&fold_case(&table.name.name)] > 1);
        output.table_names.claim(&places.chain([table.name.name.clone()]).collect::<Vec<_>>().join("_"))
    };
    roots.iter().map(name).collect()
}

fn own_settings(table: &Table, name: &str, has_catalogs: bool) -> Vec<(&'static str, String)> {
    let schema = match table.dialect {
        Dialect::PostgreSql => table.name.schema.clone().or(Some("public".into())),
        Dialect::MySql => table.name.schema.clone(),
        Dialect::Sqlite => schema_of(&table.name),
    };
    let settings = [
        ("database", Some(table.dialect.name().into())),
        ("catalog", table.catalog.clone().filter(|_| has_catalogs)),
        ("schema", schema),
        ("name", (table.name.name != name).then(|| table.name.name.clone())),
        ("storage", table.storage.clone()),
    ];
    settings.into_iter().filter_map(|(name, value)| Some((name, value?))).collect()
}

fn output_table(table: &mut Table, name: String, settings: Vec<(&str, String)>) -> OutputTable {
    let key = table.positions(table.primary_key()).unwrap_or_default();
    let is_sure_key = key.iter().all(|&column| {
        table.columns[column].is_not_null
            || (0..table.cells.len()).all(|row| table.cell(row, column).is_some())
    });
    let (mut names, mut types) = (Names::default(), Vec::new());
    for (position, column) in table.columns.iter().enumerate() {
        let mut kind = column.final_type(table.dialect);
        kind.is_key = is_sure_key && key.contains(&position);
        let written = kind.to_string();
        types.push(
            (kind.class != Class::Plain && (written != "text" || !column.is_text())).then_some(written),
        );
    }
    let settings = settings.into_iter().map(|(name, value)| (name.into(), value)).collect();
    let stored = Stored { settings, types, untrimmed: std::mem::take(&mut table.untrimmed) };
    let columns = table.columns.iter().map(|column| names.claim(&column.name)).collect();
    let as_text =
        table.columns.iter().map(|column| column.is_text() && column.kind.class != Class::Plain).collect();
    let cells = std::mem::replace(&mut table.cells, Cells::new(table.columns.len()));
    OutputTable { as_text, stored, ..OutputTable::new(name, columns, cells) }
}

/// Moves the rows of a partition, whose columns may stand in another order.
fn merge(schema: &mut Schema, part: usize, root: usize) {
    let names: Vec<String> = schema.tables[root].columns.iter().map(|column| column.name.clone()).collect();
    let Ok(columns) = schema.tables[part].positions(&names) else {
        let sentence = format!(
            "The partition {} has other columns than its table, so its rows are missing.",
            excerpt(&schema.tables[part].name.name)
        );
        return schema.doubts.push(Doubt { sentence, tables: Some(vec![root]) });
    };
    for row in 0..schema.tables[part].cells.len() {
        let cells: Vec<_> =
            columns.iter().map(|&column| schema.tables[part].cell(row, column).map(Into::into)).collect();
        schema.tables[root].push_row(&cells);
    }
    for (own, &theirs) in columns.iter().enumerate() {
        let is_unknown = schema.tables[part].columns[theirs].kind.is_unknown;
        schema.tables[root].columns[own].kind.is_unknown |= is_unknown;
    }
    schema.tables[part].clear();
}

/// The condition on the rows of a partition, for ranges and lists of one column.
fn bounds(schema: &Schema, mut part: usize) -> Option<String> {
    let mut conditions = Vec::new();
    while let Some((whole, tokens)) = &schema.tables[part].whole {
        let (dialect, whole_table) = (Dialect::PostgreSql, &schema.tables[*whole]);
        let mut key = Cursor { tokens: whole_table.partitioned_by.as_ref()?, dialect };
        key.take(1);
        let mut key = key.group().filter(|it| it.tokens.len() == 1)?;
        let column = format!(
            "\"{}\"",
            whole_table.columns[whole_table.column(&key.identifier().ok()?).ok()?].name.replace('"', "\"\"")
        );
        let at = Cursor { tokens, dialect }.after("for values")?;
        let constant = |value: Cursor<'_>| match values::read(value) {
            Literal::Number(number) => Some(number),
            Literal::Text(text) => Some(format!("'{}'", text.replace('\'', "''"))),
            _ => None,
        };
        if let Some(list) = at.after("in").and_then(|mut it| it.group()) {
            let items: Vec<String> = list.split(Token::Comma).map(constant).collect::<Option<_>>()?;
            conditions.push(format!("{column} IN ({})", items.join(", ")));
        } else {
            for (word, open_end, operator) in [("from", "minvalue", ">="), ("to", "maxvalue", "<")] {
                let value = at.after(word)?.group()?;
                conditions.push(if value.sees(open_end) {
                    format!("{column} IS NOT NULL")
                } else {
                    format!("{column} {operator} {}", constant(value)?)
                });
            }
        }
        part = *whole;
    }
    Some(conditions.join(" AND "))
}
