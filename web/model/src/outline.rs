//! What the text says about each table, even while other parts of it are faulty.

use std::rc::Rc;

use deltarules_engine::syntax::{Constant, Declaration, Fact, Name, Statement, same_name};
use deltarules_engine::{Cells, Span, Stored};

use crate::file::base_name;

/// A table's statements.
pub(crate) struct Mentions<'a> {
    pub name: &'a str,
    pub declaration: Option<&'a Declaration>,
    pub facts: Vec<&'a Fact>,
}

impl<'a> Mentions<'a> {
    /// What follows its `with`.
    pub fn settings(&self) -> &'a [(Name, Constant)] {
        self.declaration.map_or(&[], |declaration| &declaration.options)
    }

    pub fn setting(&self, name: &str) -> Option<&'a Constant> {
        self.settings().iter().find(|setting| same_name(&setting.0.text, name)).map(|setting| &setting.1)
    }
}

/// Whether a setting speaks of the table's database. Any other says how to read its file.
pub(crate) fn is_of_database(setting: &Name) -> bool {
    Stored::SETTINGS.iter().any(|known| setting.text.eq_ignore_ascii_case(known))
}

pub(crate) fn reads(table: &Mentions<'_>, file_name: &str) -> bool {
    let path = table.declaration.and_then(|declaration| declaration.file.as_ref());
    path.is_some_and(|path| same_name(base_name(&path.text), base_name(file_name)))
}

/// The tables in the engine's order: as the text first declares or fills them.
pub(crate) fn mentions(statements: &[Statement]) -> Vec<Mentions<'_>> {
    let mut tables: Vec<Mentions<'_>> = Vec::new();
    let mut last = 0;
    for statement in statements {
        let name = match statement {
            Statement::Table(declaration) => &declaration.name.text,
            Statement::Fact(fact) => &fact.table.text,
            _ => continue,
        };
        // Rows of one table mostly stand together.
        if tables.get(last).is_none_or(|table| table.name != name) {
            last = tables.iter().position(|table| same_name(table.name, name)).unwrap_or_else(|| {
                tables.push(Mentions { name, declaration: None, facts: Vec::new() });
                tables.len() - 1
            });
        }
        let table = &mut tables[last];
        match statement {
            Statement::Table(declaration) if table.declaration.is_none() => {
                (table.name, table.declaration) = (name, Some(declaration));
            }
            Statement::Fact(fact) => table.facts.push(fact),
            _ => {}
        }
    }
    tables
}

/// A table without the rows of its file.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Written {
    pub name: String,
    pub columns: Vec<String>,
    pub path: Option<String>,
    /// The settings for its file.
    pub options: Vec<(String, String)>,
    /// As the text spells it, such as `mysql`.
    pub database: Option<String>,
    pub cells: Cells,
    /// For each row; empty for a row without one.
    pub labels: Vec<String>,
    pub spans: Vec<Span>,
}

pub(crate) fn outline(statements: &[Statement]) -> Vec<Rc<Written>> {
    mentions(statements).iter().map(|table| Rc::new(written(table))).collect()
}

pub(crate) fn written(table: &Mentions<'_>) -> Written {
    let declared = table.declaration.map_or(&[][..], |declaration| &declaration.columns);
    let options = table.settings().iter().filter(|setting| !is_of_database(&setting.0));
    let width = match (declared.len(), table.facts.first()) {
        (0, Some(first)) => first.values.len(),
        (width, _) => width,
    };
    let mut cells = Cells::new(width);
    for fact in &table.facts {
        cells.push_row(fact.values.iter().map(|value| value.text.as_str()));
    }
    let label = |fact: &&Fact| fact.label.as_ref().map(|label| label.text.clone()).unwrap_or_default();
    Written {
        name: table.name.into(),
        columns: declared.iter().map(|column| column.name.text.clone()).collect(),
        path: table.declaration.and_then(|declaration| Some(declaration.file.as_ref()?.text.clone())),
        options: options.map(|(name, value)| (name.text.clone(), value.text.clone())).collect(),
        database: table.setting("database").map(|database| database.text.clone()),
        cells,
        labels: table.facts.iter().map(label).collect(),
        spans: table.facts.iter().map(|fact| fact.span).collect(),
    }
}
