//! The tables of a document as SQL sees them, and how a SQL name finds one.

use deltarules_engine::program::Says;
use deltarules_engine::syntax::same_name;
use deltarules_engine::{Cells, Document, Stored};

use crate::column_type::ColumnType;
use crate::error::excerpt;
use crate::import::Dialect;
use crate::import::output::OutputTable;
use crate::import::sql::cursor::Attempt;
use crate::import::sql::schema::reachable;
use crate::import::sql::table::find_column;
use crate::rules::body::Atom;

pub(crate) struct Relation<'a> {
    pub name: &'a str,
    pub columns: &'a [String],
    pub as_text: Vec<bool>,
    pub types: Vec<ColumnType>,
    pub cells: &'a Cells,
    pub stored: &'a Stored,
}

pub(crate) struct Relations<'a> {
    pub all: Vec<Relation<'a>>,
    /// Each relation and column that a `set` changes, with a relation whose deletions do that.
    pub changed: Vec<((usize, usize), usize)>,
    /// PostgreSQL, where the tables came from no database.
    pub dialect: Dialect,
}

/// What a name stands for.
#[derive(Clone, Copy)]
pub(crate) struct Target<'a> {
    pub relation: usize,
    /// The setting of a partition: `schema.name`, and then ` WHERE condition` if that is known.
    pub partition: Option<&'a str>,
}

/// Where a name without a schema is looked for.
#[derive(Clone, Default)]
pub(crate) struct Lookup {
    pub catalog: Option<String>,
    /// Without one, the default schema comes first, and then any that alone has such a table.
    pub path: Option<Vec<String>>,
}

impl<'a> Relation<'a> {
    fn new(
        name: &'a str,
        columns: &'a [String],
        as_text: Vec<bool>,
        cells: &'a Cells,
        stored: &'a Stored,
    ) -> Self {
        let types =
            (0..columns.len()).map(|column| ColumnType::declared(stored, column, as_text[column])).collect();
        Self { name, columns, as_text, types, cells, stored }
    }

    pub fn atom(&self) -> Atom<'a> {
        Atom { width: self.cells.width(), ..Atom::named(self.name, self.columns) }
    }

    pub fn column(&self, name: &str) -> Option<usize> {
        find_column(self.columns.iter(), name)
    }

    pub fn title(&self, column: usize) -> String {
        excerpt(&format!("{}.{}", self.name, self.columns[column]))
    }

    /// The cells of a column that are not null.
    pub fn values(&self, column: usize) -> impl Iterator<Item = &'a str> + Clone + use<'a> {
        let cells = self.cells;
        (0..cells.len()).map(move |row| cells.get(row, column)).filter(|cell| !cell.is_empty())
    }

    /// Those that are empty or padded text.
    pub fn untrimmed(&self, column: usize) -> impl Iterator<Item = &'a str> + use<'a> {
        self.stored.untrimmed.iter().filter(move |cell| cell.column == column).map(|cell| cell.text.as_str())
    }

    pub fn settings(&self, name: &'static str) -> impl Iterator<Item = &'a str> + use<'a> {
        self.stored.settings.iter().filter(move |setting| setting.0 == name).map(|setting| setting.1.as_str())
    }
}

impl<'a> Relations<'a> {
    pub fn of_document(document: &'a Document) -> Self {
        let relation = |table: &'a deltarules_engine::Table| {
            let as_text = (0..table.width()).map(|column| table.is_text(column)).collect();
            Relation::new(table.name(), table.columns(), as_text, table.cells(), table.stored())
        };
        let mut changed = Vec::new();
        for remark in document.remarks() {
            let (Says::Set(cells), [own, others @ ..]) = (&remark.says, &remark.body.atoms[..]) else {
                continue;
            };
            for cause in others.iter().filter(|atom| atom.delta) {
                changed.extend(cells.iter().map(|cell| ((own.table, cell.0), cause.table)));
            }
        }
        Self::new(document.tables().iter().map(relation).collect(), changed)
    }

    pub fn of_output(tables: &'a [OutputTable], changed: Vec<((usize, usize), usize)>) -> Self {
        let relation = |it: &'a OutputTable| {
            Relation::new(&it.name, &it.columns, it.as_text.clone(), &it.cells, &it.stored)
        };
        Self::new(tables.iter().map(relation).collect(), changed)
    }

    fn new(all: Vec<Relation<'a>>, changed: Vec<((usize, usize), usize)>) -> Self {
        let dialect = all.iter().find_map(|it| it.stored.setting("database")?.parse().ok());
        Self { all, changed, dialect: dialect.unwrap_or(Dialect::PostgreSql) }
    }

    /// `parts` are those of a name such as `sales.orders`.
    pub fn find(&self, parts: &[String], lookup: &Lookup) -> Attempt<Target<'a>> {
        let Some((name, qualifiers)) = parts.split_last() else { return Err("a table has no name".into()) };
        let mut found = Vec::new();
        for (relation, it) in self.all.iter().enumerate() {
            let catalog = it.stored.setting("catalog");
            let own = (it.stored.setting("schema"), it.stored.setting("name").unwrap_or(it.name), None);
            let partitions = it.settings("partition").filter_map(|setting| {
                let (schema, name) = setting.split(" WHERE ").next()?.split_once('.')?;
                Some((Some(schema), name, Some(setting)))
            });
            for (schema, known, partition) in partitions.chain([own]).filter(|it| same_name(it.1, name)) {
                let is = |own: Option<&str>, wanted: &String| own.is_none_or(|own| same_name(own, wanted));
                let is_default = schema.is_none_or(|it| it == "public");
                let rank = match (qualifiers, &lookup.path) {
                    _ if lookup.catalog.as_ref().is_some_and(|wanted| !is(catalog, wanted)) => None,
                    ([], Some(path)) => path.iter().position(|wanted| is(schema, wanted)),
                    ([], None) => Some(usize::from(!is_default)),
                    ([wanted], _) if is(schema, wanted) => Some(0),
                    ([wanted], _) => (is_default && catalog.is_some() && is(catalog, wanted)).then_some(1),
                    ([.., outer, inner], _) => (is(catalog, outer) && is(schema, inner)).then_some(0),
                };
                // A table whose script names no schema may be in any, but one that is known to be there is better.
                let is_guess = schema.is_none() && (lookup.path.is_some() || !qualifiers.is_empty());
                found.extend(
                    rank.map(|rank| ((rank, is_guess, known != name), Target { relation, partition })),
                );
            }
        }
        let best = found.iter().map(|it| it.0).min();
        found.retain(|it| Some(it.0) == best);
        match found[..] {
            [(_, target)] => Ok(target),
            [] => Err(format!("there is no table {}", excerpt(&parts.join(".")))),
            _ => Err(format!(
                "there are several tables {}; put the name of its schema or database before it",
                excerpt(name)
            )),
        }
    }

    /// A relation, and all that inherit from it.
    pub fn with_heirs(&self, relation: usize) -> Vec<usize> {
        reachable([relation], |parent| {
            let inherits = |&heir: &usize| {
                self.all[heir].settings("inherits").any(|it| same_name(it, self.all[parent].name))
            };
            (0..self.all.len()).filter(inherits).collect()
        })
    }
}
