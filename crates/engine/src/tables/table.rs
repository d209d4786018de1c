//! One table: its columns, rows and labels.

use std::collections::BTreeMap;
use std::sync::{Arc, OnceLock};

use super::repeats::Repeats;
use super::{PartialCells, Stored, Wholes};
use crate::cells::Cells;
use crate::diagnostic::{Span, code};
use crate::order::{self, DateOrder, DateStyle, Example, Spellings, Survey};
use crate::syntax::{quote_name, same_name};
use crate::value::{Value, fold_text};

const SAMPLED_ROWS: usize = 200;

/// A table. It keeps every row that came in, but equal rows are one tuple, known by the first of them.
#[derive(Clone, Debug)]
pub struct Table {
    pub(super) name: String,
    pub(super) columns: Vec<String>,
    pub(super) as_text: Vec<bool>,
    pub(super) cells: Arc<Cells>,
    /// If this is present it has the rows, and `cells` has none.
    pub(super) partial: Option<Arc<PartialCells>>,
    /// For each column that is `ignoring case`, a copy of it with folded text.
    folded: Vec<Option<Cells>>,
    pub(super) labels: BTreeMap<usize, String>,
    pub(super) stored: Stored,
    /// Where the document first names it.
    pub(crate) span: Span,
    pub(super) declared: Declared,
    pub(super) date_orders: Vec<Option<DateOrder>>,
    repeats: OnceLock<Repeats>,
    /// For each column, once a rule orders it.
    surveys: Vec<OnceLock<Box<Survey>>>,
    stand_ins: Vec<OnceLock<Cells>>,
    /// For each column, once a rule joins or compares it.
    wholes: Vec<OnceLock<Wholes>>,
    /// For each column, once a rule joins or equates it.
    spellings: Vec<OnceLock<Spellings>>,
}

/// How much of a table's declaration is written, and where the rest would go.
#[derive(Clone, Debug)]
pub(super) enum Declared {
    /// Where each column ends.
    Columns(Vec<usize>),
    /// Its name and file, with no columns.
    Name,
    /// Nothing. A declaration may go here.
    Nothing(usize),
}

impl Table {
    pub(super) fn new(name: &str, span: Span, columns: Vec<String>, cells: Arc<Cells>) -> Self {
        let as_text = vec![false; cells.width()];
        Self {
            name: name.into(),
            columns,
            as_text,
            folded: vec![None; cells.width()],
            declared: Declared::Name,
            date_orders: vec![None; cells.width()],
            surveys: vec![OnceLock::new(); cells.width()],
            stand_ins: vec![OnceLock::new(); cells.width()],
            wholes: vec![OnceLock::new(); cells.width()],
            spellings: vec![OnceLock::new(); cells.width()],
            cells,
            partial: None,
            labels: BTreeMap::new(),
            stored: Stored::default(),
            span,
            repeats: OnceLock::new(),
        }
    }

    /// Makes a column compare by its folded text. The table must have all its rows by now.
    pub(super) fn ignore_case(&mut self, column: usize) {
        let mut folded = Cells::new(1);
        for row in 0..self.len() {
            folded.push_row([fold_text(self.cell(row, column)).as_str()]);
        }
        self.folded[column] = Some(folded);
    }

    /// The name, as declared or first written.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The names of the columns; empty when the table has no declaration.
    pub fn columns(&self) -> &[String] {
        &self.columns
    }

    /// The index of the column with this name, in any case.
    pub fn column(&self, name: &str) -> Option<usize> {
        self.columns.iter().position(|column| same_name(column, name))
    }

    /// The number of columns.
    pub fn width(&self) -> usize {
        self.cells.width()
    }

    /// The number of rows, repeats included.
    pub fn len(&self) -> usize {
        self.partial.as_ref().map_or(self.cells.len(), |partial| partial.len())
    }

    /// Whether it has no rows.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The rows as they were spelled: those of its file, then those in the document.
    pub fn cells(&self) -> &Cells {
        self.partial.as_ref().map_or(&self.cells, |partial| partial.whole())
    }

    /// One of [`Self::cells`], without asking a partial table for the columns that it does not hold.
    #[inline(never)]
    pub(crate) fn cell(&self, row: usize, column: usize) -> &str {
        let (cells, column) = self.place(column);
        cells.get(row, column)
    }

    #[inline]
    fn place(&self, column: usize) -> (&Cells, usize) {
        self.partial.as_ref().map_or((&self.cells, column), |partial| partial.place(column))
    }

    /// Whether a column is kept `as text`, so that `1.10` differs from `1.1`.
    ///
    /// # Panics
    /// When there is no such column.
    pub fn is_text(&self, column: usize) -> bool {
        self.as_text[column]
    }

    /// Whether a column is declared `ignoring case`, so that `Ann` equals `ANN`.
    ///
    /// # Panics
    /// When there is no such column.
    pub fn ignores_case(&self, column: usize) -> bool {
        self.folded[column].is_some()
    }

    /// A cell as the rules compare it: in a column that is `ignoring case`, with its text folded.
    ///
    /// # Panics
    /// When there is no such row or column.
    #[inline]
    pub fn value(&self, row: usize, column: usize) -> Value<'_> {
        match &self.folded[column] {
            Some(folded) => Value::read(folded.get(row, 0), self.as_text[column]),
            None => self.unfolded_value(row, column),
        }
    }

    /// A short cut to [`Self::value`] for most cells of most keys. The table must have all its rows by now.
    #[inline]
    pub(crate) fn wholes(&self, column: usize) -> &Wholes {
        self.wholes[column].get_or_init(|| {
            let (cells, place) = self.place(column);
            if self.as_text[column] { Wholes::default() } else { Wholes::of(cells, place) }
        })
    }

    /// As [`Self::value`], but text keeps its case.
    #[inline]
    pub(crate) fn unfolded_value(&self, row: usize, column: usize) -> Value<'_> {
        Value::read(self.cell(row, column), self.as_text[column])
    }

    /// What a column holds. The table must have all its rows by now.
    pub(crate) fn survey(&self, column: usize) -> &Survey {
        self.surveys[column].get_or_init(|| {
            let mut survey = Survey::new(DateStyle::declared(self.date_orders[column]));
            let (wholes, mut has_number) = (self.wholes(column), false);
            for row in 0..self.len() {
                // One whole number tells all that the others would.
                if wholes.get(row).is_none() || !std::mem::replace(&mut has_number, true) {
                    survey.add(self.unfolded_value(row, column), self.as_text[column]);
                }
            }
            Box::new(survey)
        })
    }

    pub(crate) fn holds_dates(&self, column: usize) -> bool {
        self.survey(column).example(Example::Date).is_some()
    }

    /// How a column spells its numbers and dates. The table must have all its rows by now.
    pub(crate) fn spellings(&self, column: usize) -> &Spellings {
        self.spellings[column].get_or_init(|| {
            let mut spellings = Spellings::default();
            // This only decides whether to look for a warning, and reading every joined cell would slow all documents.
            let sample = (0..self.len()).step_by(self.len().div_ceil(SAMPLED_ROWS).max(1));
            sample.for_each(|row| spellings.add(self.cell(row, column)));
            spellings
        })
    }

    /// The [stand-in](crate::order) of a cell, in a column that is not kept `as text`.
    #[doc(hidden)]
    pub fn stand_in(&self, row: usize, column: usize) -> Value<'_> {
        let stand_ins = self.stand_ins[column].get_or_init(|| {
            let (style, mut stand_ins) = (self.survey(column).style, Cells::new(1));
            for row in 0..self.len() {
                stand_ins.push_row([order::stand_in(self.value(row, column), style).as_str()]);
            }
            stand_ins
        });
        Value::of(stand_ins.get(row, 0))
    }

    /// The order of day and month that a column declares, or else that its cells show, provided that declaring it
    /// would make no date of a cell that is text now.
    #[doc(hidden)]
    pub fn date_order(&self, column: usize) -> Option<DateOrder> {
        let survey = self.survey(column);
        let is_safe =
            [Example::ShortYear, Example::AlmostDate].iter().all(|&kind| survey.example(kind).is_none());
        self.date_orders[column].or(survey.style.settled().filter(|_| is_safe))
    }

    /// The order of day and month that a column declares.
    #[doc(hidden)]
    pub fn declared_date_order(&self, column: usize) -> Option<DateOrder> {
        self.date_orders[column]
    }

    /// The insertion into the document that declares the order of a column's dates.
    pub(crate) fn declare_order(&self, column: usize, order: DateOrder) -> (Span, String) {
        let words = format!(" {}", order.words());
        let spell = |index: usize| {
            let name = self.columns.get(index).map_or_else(|| format!("c{}", index + 1), |it| quote_name(it));
            if index == column { name + &words } else { name }
        };
        let columns = (0..self.width()).map(spell).collect::<Vec<_>>().join(", ");
        match &self.declared {
            Declared::Columns(ends) => (Span::at(ends[column]), words),
            Declared::Name => (Span::at(self.span.end), format!("({columns})")),
            Declared::Nothing(at) => {
                (Span::at(*at), format!("table {}({columns}).\n", quote_name(&self.name)))
            }
        }
    }

    /// How a message names a column.
    #[doc(hidden)]
    pub fn column_title(&self, column: usize) -> String {
        match self.columns.get(column) {
            Some(name) => code(&format!("{}.{name}", self.name)),
            None => format!("column {} of {}", column + 1, code(&self.name)),
        }
    }

    /// How a database stores it, as far as the document says.
    #[doc(hidden)]
    pub fn stored(&self) -> &Stored {
        &self.stored
    }

    /// The label of a row.
    pub fn label(&self, row: usize) -> Option<&str> {
        self.labels.get(&row).map(String::as_str)
    }

    /// The first row that equals this one: itself, unless it is a repeat.
    pub fn first_of(&self, row: usize) -> usize {
        self.repeats().first_of(row)
    }

    /// How many rows equal this one, itself included.
    pub(crate) fn copies(&self, row: usize) -> usize {
        self.repeats().copies(row)
    }

    pub(super) fn repeats(&self) -> &Repeats {
        self.repeats.get_or_init(|| Repeats::find(self))
    }

    pub(crate) fn find_label(&self, label: &str) -> Option<usize> {
        self.labels.iter().find_map(|(&row, known)| (known == label).then_some(row))
    }

    /// The column names, to end a sentence of help.
    pub(crate) fn column_hint(&self) -> String {
        const SHOWN: usize = 20;
        if self.columns.is_empty() {
            return String::new();
        }
        let more = if self.columns.len() > SHOWN { ", …" } else { "" };
        format!(" ({}{more})", self.columns[..self.columns.len().min(SHOWN)].join(", "))
    }
}
