//! What `deltarules run --json` does, for `web/js/run.ts`.

use std::sync::Arc;
use std::time::Duration;

use deltarules_engine::syntax::same_name;
use deltarules_engine::{Analysis, Diagnostic, Document, FileRequest, Files, Progress, Repair, Report};
use deltarules_engine::{Semantics, TableFile};
use deltarules_formats::{check_file_size, table};
use deltarules_worker::clock;
use serde::{Deserialize, Serialize};
use serde_bytes::ByteBuf;
use wasm_bindgen::prelude::*;

#[derive(Deserialize)]
struct Job {
    text: String,
    semantics: Vec<String>,
    seconds: f64,
    files: Vec<(String, ByteBuf)>,
}

/// An error, with its place if it has one. Both count from 1.
#[derive(Default, Serialize)]
struct Problem {
    message: String,
    help: Option<String>,
    line: Option<usize>,
    column: Option<usize>,
}

/// The report as JSON in UTF-8. It throws a list of [`Problem`]s.
#[wasm_bindgen]
pub fn run(job: JsValue) -> Result<Vec<u8>, JsValue> {
    let job = serde_wasm_bindgen::from_value(job).map_err(|error| vec![Problem::unplaced(error.to_string())]);
    job.and_then(|job| report(&job))
        .map_err(|problems| serde_wasm_bindgen::to_value(&problems).unwrap_or_else(Into::into))
}

fn report(job: &Job) -> Result<Vec<u8>, Vec<Problem>> {
    let end = clock().saturating_add(Duration::try_from_secs_f64(job.seconds).unwrap_or(Duration::MAX));
    let mut budget = |_: &Progress| clock() >= end;
    let placed = |diagnostic: &Diagnostic| Problem::placed(&job.text, diagnostic);
    let wanted: Result<Vec<Semantics>, _> = job.semantics.iter().map(|name| name.parse()).collect();
    let wanted = wanted.map_err(|message| vec![Problem::unplaced(message)])?;

    let document = Document::load(&job.text, &mut Given(&job.files))
        .map_err(|all| all.iter().filter(|it| it.is_error()).map(placed).collect::<Vec<_>>())?;
    let document = Arc::new(document);
    let repairs: Result<Vec<Repair>, _> =
        Analysis::new(document.clone(), &mut budget).and_then(|mut analysis| {
            analysis.search(&wanted, &mut budget);
            wanted.iter().map(|&semantics| analysis.repair(semantics)).collect()
        });
    let repairs = repairs.map_err(|error| vec![placed(error.diagnostic())])?;
    serde_json::to_vec(&Report::new(&document, &repairs))
        .map_err(|it| vec![Problem::unplaced(it.to_string())])
}

impl Problem {
    fn unplaced(message: String) -> Self {
        Self { message, ..Self::default() }
    }

    fn placed(text: &str, diagnostic: &Diagnostic) -> Self {
        let before = text.get(..diagnostic.span.start).unwrap_or(text);
        Self {
            message: diagnostic.message.clone(),
            help: diagnostic.help.clone(),
            line: Some(before.split('\n').count()),
            column: before.rsplit('\n').next().map(|line| line.chars().count() + 1),
        }
    }
}

/// Files by the path after `from`, or else by that path's last part.
struct Given<'a>(&'a [(String, ByteBuf)]);

impl Files for Given<'_> {
    fn read(&mut self, request: &FileRequest<'_>) -> Option<Result<TableFile, String>> {
        let path = request.path?;
        let named = |wanted: &str| self.0.iter().find(|(name, _)| same_name(name, wanted));
        let (name, bytes) = named(path).or_else(|| named(path.rsplit(['/', '\\']).next()?))?;
        let size = check_file_size(bytes.len() as u64).map_err(|error| format!("{name}: {error}"));
        Some(size.and_then(|()| table::load(name, bytes, request)))
    }
}
