//! `deltarules repairs`: every minimum of Ind or Step.

use std::collections::BTreeSet;
use std::io::Write;

use deltarules_engine::words::count;
use deltarules_engine::{NamedRow, Semantics};
use serde::Serialize;

use crate::deadline::TimeLimit;
use crate::failure::Failure;
use crate::input::Input;
use crate::terminal::{printable, row_names, write_json};

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    input: Input,
    /// ind or step
    #[arg(long, value_name = "NAME", value_parser = with_a_choice)]
    semantics: Semantics,
    /// List at most this many
    #[arg(long, value_name = "N", default_value_t = 100)]
    limit: usize,
    #[command(flatten)]
    time_limit: TimeLimit,
    /// Print JSON, with every deleted row
    #[arg(long)]
    json: bool,
}

fn with_a_choice(name: &str) -> Result<Semantics, String> {
    match name.parse()? {
        semantics @ (Semantics::Ind | Semantics::Step) => Ok(semantics),
        semantics => Err(format!("{semantics} has one result, which `run` prints; choose ind or step")),
    }
}

#[derive(Serialize)]
struct Json<'a> {
    version: u32,
    complete: bool,
    repairs: Vec<Vec<NamedRow<'a>>>,
    #[serde(skip_serializing_if = "BTreeSet::is_empty")]
    doubts: BTreeSet<&'a String>,
}

pub fn run(arguments: &Arguments, out: &mut dyn Write) -> Result<(), Failure> {
    const SHOWN: usize = 40;
    let mut deadline = arguments.time_limit.start();
    let loaded = arguments.input.load()?;
    let mut analysis = loaded.analyse(&mut deadline)?;
    let found = analysis.repairs(arguments.semantics, arguments.limit, &mut deadline);
    deadline.clear();
    let found = found.map_err(|error| loaded.refuse(&error))?;
    let document = &*loaded.document;
    let doubts: BTreeSet<&String> = found.repairs.iter().flat_map(|repair| &repair.doubts).collect();

    if arguments.json {
        let repairs = found
            .repairs
            .iter()
            .map(|repair| repair.rows.iter().map(|&row| NamedRow::new(document, row)).collect());
        return Ok(write_json(
            out,
            &Json { version: 1, complete: found.complete, repairs: repairs.collect(), doubts },
        )?);
    }
    if found.repairs.is_empty() {
        let displayed = analysis.repair(arguments.semantics).map_err(|error| loaded.refuse(&error))?;
        if let Some(reason) = displayed.objection(document) {
            let outcome = displayed.summary(document).outcome();
            return Ok(writeln!(out, "{} {outcome}. {}", arguments.semantics, printable(&reason))?);
        }
    }
    for (index, repair) in found.repairs.iter().enumerate() {
        writeln!(out, "{:>4}. {}", index + 1, row_names(document, &repair.rows, SHOWN))?;
    }
    for doubt in doubts {
        writeln!(out, "In doubt: {}", printable(doubt))?;
    }
    let size = match found.repairs.first() {
        Some(first) if document.has_costs() => format!(" at a cost of {:#}", first.cost),
        Some(first) => format!(" of {}", count(first.rows.len(), "row")),
        None => String::new(),
    };
    let listed = format!("{}{size}", count(found.repairs.len(), "minimum repair"));
    Ok(if found.complete {
        writeln!(out, "{} has {listed}.", arguments.semantics)
    } else if found.repairs.len() == arguments.limit {
        writeln!(out, "The list stops at {listed}. A higher --limit may show more.")
    } else if found.repairs.is_empty() {
        writeln!(out, "The time limit ended before a repair was proven minimum.")
    } else {
        writeln!(out, "The time limit ended after {listed}. Whether there are more is unknown.")
    }?)
}
