//! Writes the rules that the page's forms ask for.

use deltarules_engine::Document;
use deltarules_formats::rules;
use deltarules_model::Wish;

/// `None` when the document lacks what the wish names.
pub fn write(document: &Document, wish: &Wish) -> Option<String> {
    let with_columns = |table: usize, columns: &mut dyn Iterator<Item = usize>| {
        let last = columns.fold(0, usize::max);
        document.tables().get(table).filter(|table| last < table.width())
    };
    match *wish {
        Wish::Delete(row) => {
            (row.index < document.tables().get(row.table)?.len()).then(|| rules::delete_row(document, row))
        }
        Wish::Dependency { table, ref from, to } => {
            let table = with_columns(table, &mut from.iter().copied().chain(to))?;
            Some(to.map_or_else(|| rules::key(table, from), |to| rules::dependency(table, from, to)))
        }
        Wish::Cascade { child, parent, ref pairs } => {
            let child = with_columns(child, &mut pairs.iter().map(|pair| pair.0))?;
            Some(rules::cascade(child, with_columns(parent, &mut pairs.iter().map(|pair| pair.1))?, pairs))
        }
    }
}
