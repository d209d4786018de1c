//! `deltarules preview`: what a database would do with a `DELETE`.

use std::collections::BTreeMap;
use std::io::{self, Write};

use deltarules_engine::words::grouped;
use deltarules_engine::{Analysis, Blocker, Document, ParseError, Semantics, Unlimited, Verdict};
use serde::Serialize;

use crate::failure::Failure;
use crate::import::Files;
use crate::terminal::{printable, write_json};

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    files: Files,
    /// The statement, such as "DELETE FROM customer WHERE id = 7"
    #[arg(long, value_name = "SQL")]
    delete: String,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

type Counts<'a> = BTreeMap<&'a str, usize>;

#[derive(Serialize)]
struct Json<'a> {
    version: u32,
    outcome: &'static str,
    deleted: Counts<'a>,
    updated: Counts<'a>,
    blockers: &'a [Blocker],
    doubts: &'a [String],
    /// What a refused statement had reached.
    #[serde(skip_serializing_if = "Option::is_none")]
    would_delete: Option<Counts<'a>>,
}

pub fn run(arguments: &Arguments, out: &mut dyn Write) -> Result<(), Failure> {
    let text = arguments.files.import(Some(&arguments.delete))?.text;
    let document = Document::parse(&text).map_err(|faults| ParseError::new(&text, faults).to_string())?;
    drop(text);
    let analysis = Analysis::new(document, &mut Unlimited).map_err(|error| error.to_string())?;
    let verdict =
        analysis.repair(Semantics::End).map_err(|error| error.to_string())?.verdict(analysis.document());
    // Freeing a large graph piece by piece takes longer than leaving it to the system.
    std::mem::forget(analysis);
    if arguments.json {
        write_json(out, &json(&verdict))?
    } else {
        write_text(out, &verdict)?
    }
    if verdict.blockers.is_empty() { Ok(()) } else { Err(Failure::Rejected) }
}

fn json(verdict: &Verdict) -> Json<'_> {
    let is_done = verdict.blockers.is_empty();
    let [deleted, updated] = [&verdict.deleted, &verdict.updated]
        .map(|counts| counts.iter().map(|(table, rows)| (table.as_str(), *rows)).collect::<Counts<'_>>());
    let (outcome, deleted, updated, would_delete) = if is_done {
        ("done", deleted, updated, None)
    } else {
        ("refused", Counts::new(), Counts::new(), Some(deleted))
    };
    Json {
        version: 1,
        outcome,
        deleted,
        updated,
        blockers: &verdict.blockers,
        doubts: &verdict.doubts,
        would_delete,
    }
}

fn write_text(out: &mut dyn Write, verdict: &Verdict) -> io::Result<()> {
    let counted = |counts: &[(String, usize)]| {
        let width = counts.iter().map(|count| grouped(count.1).len()).max().unwrap_or(0);
        counts.iter().map(|(table, rows)| format!("{:>width$}  {table}", grouped(*rows))).collect::<Vec<_>>()
    };
    let is_done = verdict.blockers.is_empty();
    let sections = [
        (
            if is_done { "Deleted" } else { "Not deleted, though the statement reaches them" },
            counted(&verdict.deleted),
        ),
        ("Blocked by", verdict.blockers.iter().map(Blocker::text).collect()),
        (
            if is_done { "Set to null or to a default" } else { "Not set to null or to a default" },
            counted(&verdict.updated),
        ),
        ("Doubts", verdict.doubts.clone()),
    ];
    writeln!(out, "{}", verdict.headline)?;
    for (heading, lines) in sections.iter().filter(|section| !section.1.is_empty()) {
        writeln!(out, "\n{heading}")?;
        lines.iter().try_for_each(|line| writeln!(out, "  {}", printable(line)))?;
    }
    Ok(())
}
