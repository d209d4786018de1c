//! The examples. They live in the worker, so that the app holds no generator.

use std::sync::Arc;

use deltarules_engine::Cells;
use deltarules_model::FileTable;
use deltarules_model::protocol::{Catalogue, Example, Response};
use deltarules_samples::{SIZES, examples, find};

pub fn catalogue() -> Catalogue {
    let entry = |example: deltarules_samples::Example| Example {
        is_sized: example.is_sized(),
        group: example.group.title().into(),
        notice: example.notice.into(),
        id: example.id,
        title: example.title,
    };
    Catalogue { examples: examples().into_iter().map(entry).collect(), sizes: SIZES.into() }
}

pub fn example(id: String, rows: u32) -> Option<Response> {
    let sample = find(&id)?.sample(rows);
    let table = |(name, csv): (String, String)| {
        // Generated cells need no quotes.
        let mut rows = csv.lines().map(|line| line.split(','));
        let columns: Vec<String> = rows.next()?.map(str::to_owned).collect();
        let mut cells = Cells::with_capacity(columns.len(), csv.len());
        rows.for_each(|row| cells.push_row(row));
        Some((name, FileTable { columns, cells: Arc::new(cells) }))
    };
    let files = sample.files.into_iter().map(table).collect::<Option<_>>()?;
    Some(Response::Example { id, rows, text: sample.text, files })
}
