//! The examples. They live in the worker, so that the app holds no generator.

use std::sync::Arc;

use deltarules_formats::table::{Options, read};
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
        let reading = read(csv.as_bytes(), None, &Options::default()).ok()?;
        Some((name, FileTable { columns: reading.columns, cells: Arc::new(reading.cells) }))
    };
    let files = sample.files.into_iter().map(table).collect::<Option<_>>()?;
    Some(Response::Example { id, rows, text: sample.text, files })
}
