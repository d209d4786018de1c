//! Names that are made up, and users' text inside comments.

use std::collections::BTreeMap;

use deltarules_engine::Table;
use deltarules_engine::syntax::fold_case;
pub(crate) use deltarules_engine::words::numbered_column;

/// Hands out names that differ in more than case.
#[derive(Default)]
pub(crate) struct Names {
    /// For each name that is taken, the last number tried after it.
    taken: BTreeMap<String, usize>,
}

impl Names {
    /// `wanted` or, if that is taken, such as `wanted_2`.
    pub fn claim(&mut self, wanted: &str) -> String {
        let (key, mut name) = (fold_case(wanted), wanted.to_owned());
        while self.taken.contains_key(&fold_case(&name)) {
            let number = self.taken.entry(key.clone()).or_default();
            *number += 1;
            name = format!("{wanted}_{number}");
        }
        self.taken.insert(fold_case(&name), 1);
        name
    }
}

/// What a column is called, also when it has no name.
pub(crate) fn column_name(table: &Table, column: usize) -> String {
    table.columns().get(column).cloned().unwrap_or_else(|| numbered_column(column))
}

/// Text that cannot break out of a line comment.
pub(crate) fn one_line(text: &str) -> String {
    let words = text.split(|letter: char| letter.is_whitespace() || letter.is_control());
    words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ")
}
