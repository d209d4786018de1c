//! Writes the rows of files into the text, so that one .dl file holds all the work.

use deltarules_engine::Span;
use deltarules_engine::syntax::{declare_column, parse, quote_name, quote_value};

use crate::Draft;
use crate::edit::Splices;
use crate::outline::mentions;

impl Draft {
    /// The text, with rows in place of each `from` whose file has been read. Every row keeps its number.
    pub fn whole_text(&self) -> String {
        let text = &self.workbook().text;
        let statements = parse(text).statements;
        let mut splices = Splices::new(text);
        for (table, sheet) in mentions(&statements).iter().zip(self.sheets()) {
            let Some(declaration) = table.declaration.filter(|_| sheet.file.is_some()) else { continue };
            let name = quote_name(table.name);
            let column = |(index, name): (usize, &String)| match declaration.columns.get(index) {
                Some(column) => declare_column(name, column.as_text, column.ignoring_case),
                None => quote_name(name),
            };
            let columns: Vec<String> = sheet.columns().iter().enumerate().map(column).collect();
            let mut written = format!("table {name}({}).", columns.join(", "));
            for row in 0..sheet.file_rows() {
                written.extend(["\n", &name]);
                for column in 0..sheet.width() {
                    written.extend([
                        if column == 0 { "(" } else { ", " },
                        &quote_value(sheet.cell(row, column)),
                    ]);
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
