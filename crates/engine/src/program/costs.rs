//! Resolves the `cost` statements against the tables.

use super::check::unknown_column;
use crate::cost::Cost;
use crate::diagnostic::{Diagnostic, Span, code};
use crate::document::Row;
use crate::limits;
use crate::syntax::{self, Pricing, quote_name};
use crate::tables::{Catalog, Table};
use crate::words::count;

/// What a row of one table costs.
#[derive(Clone, Copy, Debug)]
enum Price {
    Fixed(Cost),
    /// Each cell of this column is known to be a cost.
    Column(usize),
    Repeats,
}

/// For each table, the price that the document states.
#[derive(Clone, Debug)]
pub(crate) struct Costs(Vec<Option<Price>>);

const WHAT_A_COST_IS: &str = "a cost is a number above 0, with up to six decimals";

impl Costs {
    pub(crate) fn check(written: &[&Pricing], catalog: &Catalog, diagnostics: &mut Vec<Diagnostic>) -> Self {
        let mut costs = Self(vec![None; catalog.tables().len()]);
        for pricing in written {
            if let Err(fault) = costs.add(pricing, catalog) {
                diagnostics.extend(fault.map(|fault| *fault));
            }
        }
        if let Some(first) = written.first() {
            diagnostics.extend(costs.excess(catalog.tables(), first.span));
        }
        costs
    }

    /// Fails with nothing to say when the table's own fault has been reported.
    fn add(&mut self, pricing: &Pricing, catalog: &Catalog) -> Result<(), Option<Box<Diagnostic>>> {
        let index =
            catalog.resolve(&pricing.table).map_err(|fault| match pricing.table.text.strip_prefix('Δ') {
                Some(plain) => Some(
                    Diagnostic::error(pricing.table.span, "a cost names its table without Δ")
                        .did_you_mean(plain)
                        .into(),
                ),
                None => fault,
            })?;
        let table = &catalog.tables()[index];
        if self.is_stated(index) {
            let message = format!("{} has a cost already", code(table.name()));
            return Err(Some(Diagnostic::error(pricing.span, message).help("keep one of the two").into()));
        }
        self.0[index] = Some(price(&pricing.price, table)?);
        Ok(())
    }

    /// The fault of costs whose sum JSON could not hold exactly. It also keeps the solver's sums from overflowing.
    fn excess(&self, tables: &[Table], span: Span) -> Option<Diagnostic> {
        let mut unit = Cost::ONE;
        let rows = tables
            .iter()
            .enumerate()
            .flat_map(|(table, rows)| (0..rows.len()).map(move |index| Row { table, index }));
        // Under `count(*)`, each repeat adds 1 to the cost of its first row.
        let costs =
            rows.map(|row| if self.counts_repeats(row.table) { Cost::ONE } else { self.of(tables, row) });
        let total: Cost = costs.inspect(|&cost| unit = unit.common_unit(cost)).sum();
        let last_decimal = 10_u128.pow(6 - unit.digits().1);
        (total.millionths() / last_decimal >= 10_u128.pow(limits::COST_DIGITS)).then(|| {
            let message = format!(
                "the sum of all costs is over the limit of {} digits, decimals included",
                limits::COST_DIGITS
            );
            Diagnostic::error(span, message)
                .help("use smaller or rounder costs; a row that must stay needs `never`")
        })
    }

    pub(crate) fn is_stated(&self, table: usize) -> bool {
        self.0[table].is_some()
    }

    pub(crate) fn counts_repeats(&self, table: usize) -> bool {
        matches!(self.0[table], Some(Price::Repeats))
    }

    pub(crate) fn column(&self, table: usize) -> Option<usize> {
        match self.0[table] {
            Some(Price::Column(column)) => Some(column),
            _ => None,
        }
    }

    pub(crate) fn are_stated(&self) -> bool {
        self.0.iter().any(Option::is_some)
    }

    pub(crate) fn of(&self, tables: &[Table], row: Row) -> Cost {
        let table = &tables[row.table];
        match self.0[row.table] {
            None => Cost::ONE,
            Some(Price::Fixed(cost)) => cost,
            Some(Price::Column(column)) => Cost::read(table.cell(row.index, column)).unwrap_or(Cost::ONE),
            Some(Price::Repeats) => Cost::ONE.times(table.copies(row.index) as u64),
        }
    }
}

fn price(written: &syntax::Price, table: &Table) -> Result<Price, Box<Diagnostic>> {
    match written {
        syntax::Price::Repeats(_) => Ok(Price::Repeats),
        syntax::Price::Fixed(constant) => Cost::read(&constant.text).map(Price::Fixed).ok_or_else(|| {
            let error = Diagnostic::error(constant.span, WHAT_A_COST_IS);
            Box::new(match table.column(&constant.text) {
                Some(_) => error.did_you_mean(&quote_name(&constant.text)),
                None => error,
            })
        }),
        syntax::Price::Column(name) => {
            let column = table.column(&name.text).ok_or_else(|| {
                let error = unknown_column(name, table);
                let choices = format!(
                    "write a plain number, `count(*)`, or one of its named columns{}",
                    table.column_hint()
                );
                if error.fix.is_some() { error } else { error.help(choices) }
            })?;
            let cell = |row: usize| table.cell(row, column);
            let mut faulty = (0..table.len()).filter(|&row| Cost::read(cell(row)).is_none());
            let Some(row) = faulty.next() else { return Ok(Price::Column(column)) };
            let found = if cell(row).is_empty() { "null".into() } else { code(cell(row)) };
            let more = match faulty.count() {
                0 => String::new(),
                others => format!(
                    "; {} no cost either",
                    count(others, "more row") + if others == 1 { " has" } else { " have" }
                ),
            };
            let (table, column) = (code(table.name()), code(&name.text));
            let message =
                format!("row {} of {table} has {found} in {column}, which is no cost{more}", row + 1);
            Err(Diagnostic::error(name.span, message).help(WHAT_A_COST_IS).into())
        }
    }
}
