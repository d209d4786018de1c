//! Generated tables and rules, written out as a document and its files.

use deltarules_engine::syntax::quote_value;

/// Up to this many rows are written into the document itself.
const MOST_INLINE_ROWS: usize = 600;

/// A document, and the CSV files that it names.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Sample {
    /// The document.
    pub text: String,
    /// The name and content of each file. A small sample has none.
    pub files: Vec<(String, String)>,
}

/// Generated cells hold no comma, quote or line break, so a row is kept as its line of CSV.
pub(crate) struct Table {
    name: &'static str,
    header: &'static str,
    lines: Vec<String>,
}

impl Table {
    pub fn new(name: &'static str, header: &'static str, lines: impl IntoIterator<Item = String>) -> Self {
        Self { name, header, lines: lines.into_iter().collect() }
    }
}

/// Whether `rules` have an atom over the table `name`.
pub(crate) fn mentions(rules: &str, name: &str) -> bool {
    [' ', 'Δ'].iter().any(|before| rules.contains(&format!("{before}{name}(")))
}

impl Sample {
    /// Tables that the rules do not mention are left out.
    pub(crate) fn new(comment: &str, rules: &str, mut tables: Vec<Table>) -> Self {
        tables.retain(|table| mentions(rules, table.name));
        let is_inline = tables.iter().map(|table| table.lines.len()).sum::<usize>() <= MOST_INLINE_ROWS;
        let (mut text, mut rows, mut files) = (format!("% {comment}\n"), String::new(), Vec::new());
        for Table { name, header, lines } in tables {
            text += &format!("table {name}({})", header.replace(',', ", "));
            if is_inline {
                rows.push('\n');
                for line in lines {
                    let cells: Vec<String> = line.split(',').map(quote_value).collect();
                    rows += &format!("{name}({}).\n", cells.join(", "));
                }
            } else {
                let file = format!("{}.csv", name.to_ascii_lowercase());
                text += &format!(" from \"{file}\"");
                files.push((file, format!("{header}\n{}\n", lines.join("\n"))));
            }
            text += ".\n";
        }
        Self { text: format!("{text}\n{rules}\n{rows}"), files }
    }
}
