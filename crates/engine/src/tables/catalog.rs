//! Builds the tables from declarations, files and rows.

use std::collections::BTreeMap;
use std::sync::Arc;

use foldhash::fast::FixedState;
use hashbrown::HashSet;

use super::table::Declared;
use super::{FileRequest, Files, Stored, Table, Untrimmed, UsedColumns};
use crate::cells::Cells;
use crate::diagnostic::{Diagnostic, closest, code};
use crate::limits;
use crate::syntax::{
    Declaration, Fact, Name, Parsed, Price, Rule, Statement, Term, fold_case, quote_name, untrimmed,
};
use crate::words::count;

pub(crate) struct Catalog {
    tables: Vec<Table>,
    /// By folded name. `None` for a table whose fault has been reported already.
    indexes: BTreeMap<String, Option<usize>>,
}

/// All that the document says about one table name.
struct Mentions<'a> {
    name: &'a Name,
    declaration: Option<&'a Declaration>,
    facts: Vec<&'a Fact>,
    used: UsedColumns<'a>,
}

impl Catalog {
    pub(crate) fn build(
        text: &str,
        parsed: &Parsed,
        files: &mut dyn Files,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Self {
        let mut catalog = Self { tables: Vec::new(), indexes: BTreeMap::new() };
        let unread: HashSet<String, FixedState> =
            parsed.unread_names.iter().map(|name| fold_case(name)).collect();
        let mut labels = HashSet::with_hasher(FixedState::default());
        let mut rows = 0;
        for mentions in gather(parsed, diagnostics) {
            let key = fold_case(&mentions.name.text);
            if unread.contains(&key) && mentions.declaration.is_none() {
                catalog.indexes.insert(key, None);
                continue;
            }
            match open(&mentions, files, diagnostics) {
                Ok(None) => {}
                Ok(Some(mut table)) => {
                    for fact in &mentions.facts {
                        diagnostics.extend(append(text, &mut table, fact, &mut labels));
                    }
                    let declared = mentions.declaration.iter().flat_map(|declaration| &declaration.columns);
                    for (column, _) in declared.enumerate().filter(|(_, column)| column.ignoring_case) {
                        table.ignore_case(column);
                    }
                    rows += table.len();
                    if rows > limits::ROWS {
                        let message = format!(
                            "with this table the document is over the limit of {} rows",
                            limits::ROWS
                        );
                        diagnostics.push(Diagnostic::error(table.span, message));
                    }
                    catalog.indexes.insert(key, Some(catalog.tables.len()));
                    catalog.tables.push(table);
                }
                Err(error) => {
                    diagnostics.push(*error);
                    catalog.indexes.insert(key, None);
                }
            }
        }
        catalog
    }

    pub(crate) fn tables(&self) -> &[Table] {
        &self.tables
    }

    pub(crate) fn into_tables(self) -> Vec<Table> {
        self.tables
    }

    /// The index of a table, or else the fault, unless that has been reported already.
    pub(crate) fn resolve(&self, name: &Name) -> Result<usize, Option<Box<Diagnostic>>> {
        if let Some(known) = self.indexes.get(&fold_case(&name.text)) {
            return known.ok_or(None);
        }
        let error = Diagnostic::error(name.span, format!("there is no table {}", code(&name.text)));
        let without_prefix = ["δ", "delta"].iter().find_map(|delta| {
            let rest = fold_case(&name.text).strip_prefix(delta)?.trim_start_matches('_').to_owned();
            *self.indexes.get(&rest)?
        });
        Err(Some(Box::new(
            match (without_prefix, closest(&name.text, self.tables.iter().map(Table::name))) {
                (Some(index), _) => {
                    error.did_you_mean(&format!("Δ{}", quote_name(self.tables[index].name())))
                }
                (None, Some(known)) => error.did_you_mean(&quote_name(known)),
                (None, None) => error
                    .help(format!("give it a row, or declare it: `table {}(…).`", quote_name(&name.text))),
            },
        )))
    }
}

/// The tables in the order they are declared or filled, then those that only rules and costs mention.
fn gather<'a>(parsed: &'a Parsed, diagnostics: &mut Vec<Diagnostic>) -> Vec<Mentions<'a>> {
    let mut all: Vec<Mentions<'a>> = Vec::new();
    let mut positions = BTreeMap::new();
    let mut position = |all: &mut Vec<Mentions<'a>>, name: &'a Name| {
        *positions.entry(fold_case(&name.text)).or_insert_with(|| {
            all.push(Mentions { name, declaration: None, facts: Vec::new(), used: UsedColumns::default() });
            all.len() - 1
        })
    };
    for statement in &parsed.statements {
        match statement {
            Statement::Table(declaration) => {
                let index = position(&mut all, &declaration.name);
                if all[index].declaration.is_some() {
                    let message = format!("the table {} is declared twice", code(&declaration.name.text));
                    diagnostics.push(Diagnostic::error(declaration.name.span, message));
                } else {
                    (all[index].name, all[index].declaration) = (&declaration.name, Some(declaration));
                    let folded = declaration.columns.iter().filter(|column| column.ignoring_case);
                    folded.for_each(|column| all[index].used.add_name(&column.name));
                }
            }
            Statement::Fact(fact) => {
                let index = position(&mut all, &fact.table);
                all[index].facts.push(fact);
            }
            Statement::Rule(_) | Statement::Cost(_) => {}
        }
    }
    for statement in &parsed.statements {
        if let Statement::Rule(rule) = statement {
            let repeated = repeated_variables(rule);
            for atom in rule.head.iter().chain(rule.atoms()) {
                let index = position(&mut all, &atom.table);
                all[index].used.add_atom(atom, &|variable| repeated.contains(variable.text.as_str()));
            }
        }
    }
    for pricing in parsed.statements.iter().filter_map(Statement::as_cost) {
        let index = position(&mut all, &pricing.table);
        if let Price::Column(name) = &pricing.price {
            all[index].used.add_name(name);
        }
    }
    all
}

/// The variables that a rule's body has more than once.
fn repeated_variables(rule: &Rule) -> HashSet<&str, FixedState> {
    let (mut seen, mut repeated) = (HashSet::with_hasher(FixedState::default()), HashSet::default());
    let in_head = rule.head.as_ref().map_or(0, |head| head.arguments.len());
    for term in rule.terms().skip(in_head) {
        if let Term::Variable(variable) = term
            && !seen.insert(variable.text.as_str())
        {
            repeated.insert(variable.text.as_str());
        }
    }
    repeated
}

/// The table with the rows of its file; `None` when nothing defines it.
fn open(
    mentions: &Mentions<'_>,
    files: &mut dyn Files,
    diagnostics: &mut Vec<Diagnostic>,
) -> Result<Option<Table>, Box<Diagnostic>> {
    let name = mentions.name;
    let declared = mentions.declaration.map_or(&[][..], |declaration| &declaration.columns);
    let settings = mentions.declaration.map_or(&[][..], |declaration| &declaration.options);
    let path = mentions.declaration.and_then(|declaration| declaration.file.as_ref());
    let fault = |message: String| Diagnostic::error(path.map_or(name.span, |path| path.span), message);

    let mut seen = HashSet::with_hasher(FixedState::default());
    if let Some(twice) = declared.iter().find(|column| !seen.insert(fold_case(&column.name.text))) {
        let message = format!("the column {} is declared twice", code(&twice.name.text));
        return Err(Diagnostic::error(twice.name.span, message).into());
    }
    let mut columns: Vec<String> = declared.iter().map(|column| column.name.text.clone()).collect();
    let (stored, options) = Stored::declared(declared, settings, path.is_some())?;
    let request = FileRequest {
        table: &name.text,
        path: path.map(|path| path.text.as_str()),
        columns: (!columns.is_empty()).then_some(&columns),
        options: &options,
        // Rows of the text are added to those of the file, which must then be whole.
        used: mentions.facts.is_empty().then_some(&mentions.used),
    };
    let mut partial = None;
    let cells = match (files.read(&request).transpose().map_err(fault)?, path) {
        (Some(file), _) => {
            if columns.is_empty() {
                columns = file.columns;
            }
            if columns.len() != file.cells.width() {
                let found = count(file.cells.width(), "column");
                return Err(fault(format!("the file has {found}, but {} are named", columns.len())).into());
            }
            let span = path.map_or(name.span, |path| path.span);
            diagnostics.extend(file.notes.into_iter().map(|note| Diagnostic::note(span, note)));
            partial = file.partial;
            file.cells
        }
        (None, Some(path)) => {
            let error = fault(format!("the file {} has not been opened", code(&path.text)));
            return Err(error.help("open a file of that name, or write the rows into the document").into());
        }
        (None, None) => match (columns.len(), mentions.facts.first()) {
            (0, None) => return Ok(None),
            (0, Some(fact)) => Arc::new(Cells::new(fact.values.len())),
            (width, _) => Arc::new(Cells::new(width)),
        },
    };
    if cells.width() > limits::COLUMNS {
        return Err(
            fault(format!("{} is over the limit of {} columns", code(&name.text), limits::COLUMNS)).into()
        );
    }
    let mut table = Table::new(&name.text, name.span, columns, cells);
    for (index, column) in declared.iter().enumerate() {
        (table.as_text[index], table.date_orders[index]) = (column.as_text, column.date_order);
    }
    (table.stored, table.partial) = (stored, partial);
    table.declared = match mentions.declaration {
        None => Declared::Nothing(mentions.facts.first().map_or(0, |fact| fact.span.start)),
        Some(_) if declared.is_empty() => Declared::Name,
        Some(_) => Declared::Columns(declared.iter().map(|column| column.span.end).collect()),
    };
    Ok(Some(table))
}

fn append<'a>(
    text: &str,
    table: &mut Table,
    fact: &'a Fact,
    labels: &mut HashSet<&'a str, FixedState>,
) -> Option<Diagnostic> {
    if fact.values.len() != table.width() {
        let (columns, values) = (count(table.width(), "column"), count(fact.values.len(), "value"));
        let error = Diagnostic::error(
            fact.span,
            format!("{} has {columns}, but this row has {values}", code(table.name())),
        );
        return Some(error.help(format!(
            "give one value for each column{}; a missing one is `null`",
            table.column_hint()
        )));
    }
    let row = table.len();
    Arc::make_mut(&mut table.cells).push_row(fact.values.iter().map(|value| value.text.as_str()));
    for (column, value) in fact.values.iter().enumerate() {
        let written = untrimmed(&text[value.span.range()]);
        table.stored.untrimmed.extend(written.map(|text| Untrimmed { row, column, text }));
    }
    let label = fact.label.as_ref()?;
    table.labels.insert(row, label.text.clone());
    let is_taken = !labels.insert(&label.text);
    is_taken.then(|| {
        Diagnostic::warning(label.span, format!("another row is also labelled {}", code(&label.text)))
    })
}
