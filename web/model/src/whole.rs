//! Writes the rows of files into the text, so that one .dl file holds all the work.

use deltarules_engine::Span;
use deltarules_engine::syntax::{parse, quote_name, quote_value};

use crate::edit::Splices;
use crate::outline::{is_of_database, mentions};
use crate::stored::to_link;
use crate::{Draft, Grid, ViewSettings};

impl Draft {
    /// The text, with rows in place of each `from` whose file has been read. Every row keeps its number.
    pub fn whole_text(&self) -> String {
        self.text_with_rows(|_| true)
    }

    /// The fragment of a link to the work, unless that would be too long. Of a workbook it holds only the rows that
    /// are shown, because its other sheets may be nobody else's business.
    pub fn link(&self, settings: &ViewSettings) -> Option<String> {
        let mut work = self.work().clone();
        if work.files.iter().any(|file| file.is_workbook()) {
            work.text = self.text_with_rows(|grid| grid.is_from_workbook).into();
            work.files.retain(|file| !file.is_workbook());
        }
        to_link(&work, settings)
    }

    fn text_with_rows(&self, is_wanted: fn(&Grid) -> bool) -> String {
        let text = &self.work().text;
        let statements = parse(text).statements;
        let mut splices = Splices::new(text);
        for (table, grid) in mentions(&statements).iter().zip(self.grids()) {
            let Some(declaration) = table.declaration.filter(|_| grid.file.is_some() && is_wanted(&grid))
            else {
                continue;
            };
            let name = quote_name(table.name);
            let column = |(index, name): (usize, &String)| match declaration.columns.get(index) {
                Some(column) => quote_name(name) + &text[column.name.span.end..column.span.end],
                None => quote_name(name),
            };
            let columns: Vec<String> = grid.columns().iter().enumerate().map(column).collect();
            let mut written = format!("table {name}({})", columns.join(", "));
            let settings = table.settings().iter().filter(|setting| is_of_database(&setting.0));
            let settings: Vec<&str> =
                settings.map(|(name, value)| &text[name.span.start..value.span.end]).collect();
            if !settings.is_empty() {
                written.extend([" with (", &settings.join(", "), ")"]);
            }
            written.push('.');
            for row in 0..grid.file_rows() {
                written.extend(["\n", &name]);
                for column in 0..grid.width() {
                    written
                        .extend([if column == 0 { "(" } else { ", " }, &quote_value(grid.cell(row, column))]);
                }
                written.push_str(").");
            }
            // The rows of the file come before those of the text.
            match table.facts.first().filter(|fact| fact.span < declaration.span) {
                Some(first) => {
                    splices.replace(Span::new(first.span.start, first.span.start), written + "\n");
                    splices.replace(declaration.span, "");
                }
                None => splices.replace(declaration.span, written),
            }
        }
        splices.finish()
    }
}
