//! `deltarules judge`: is this set of rows a result?

use std::io::Write;

use deltarules_engine::judge::{Verdict, judge};
use deltarules_engine::{Row, Semantics};
use serde::Serialize;

use crate::deadline::{Deadline, TimeLimit};
use crate::failure::Failure;
use crate::input::{Input, Loaded};
use crate::terminal::{printable, write_json};

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    input: Input,
    /// One of ind, step, stage, end and greedy
    #[arg(long, value_name = "NAME")]
    semantics: Semantics,
    /// The rows, as Table:2 or by label, in any order; '' for none. May be repeated
    #[arg(long, value_name = "ROWS", value_delimiter = ',', required = true)]
    rows: Vec<String>,
    #[command(flatten)]
    time_limit: TimeLimit,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

#[derive(Serialize)]
struct Json {
    version: u32,
    right: bool,
    fault: Option<&'static str>,
    feedback: Vec<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    doubts: Vec<String>,
}

pub fn run(arguments: &Arguments, out: &mut dyn Write) -> Result<(), Failure> {
    let mut deadline = arguments.time_limit.start();
    let loaded = arguments.input.load()?;
    let document = &loaded.document;
    let find = |name: &String| loaded.find_row(name);
    let rows: Vec<Row> =
        arguments.rows.iter().filter(|name| !name.trim().is_empty()).map(find).collect::<Result<_, _>>()?;
    let verdict = judge(document.clone(), arguments.semantics, &rows, &mut deadline);
    deadline.clear();
    let mistake = match verdict.map_err(|error| loaded.refuse(&error))? {
        Verdict::Right => None,
        Verdict::Wrong(mistake) => Some(mistake),
        Verdict::Unknown => {
            return Err("the time limit ended before there was a verdict; raise --time-limit"
                .to_owned()
                .into());
        }
    };

    let feedback: Vec<String> = match &mistake {
        Some(mistake) => mistake.feedback.iter().map(|step| step.text(document)).collect(),
        None => refusal(&loaded, arguments.semantics, &rows, &mut deadline)?,
    };
    let doubts = if document.remarks().is_empty() && document.database().is_none() {
        Vec::new()
    } else {
        loaded.analyse(&mut deadline)?.doubts(&rows).map_err(|error| loaded.refuse(&error))?
    };
    if arguments.json {
        let fault = mistake.as_ref().map(|mistake| mistake.fault.name());
        write_json(out, &Json { version: 1, right: mistake.is_none(), fault, feedback, doubts })?;
    } else {
        let (answer, not) = if mistake.is_none() { ("Yes", "") } else { ("No", "not ") };
        writeln!(out, "{answer}: these rows are {not}a result of {}.", arguments.semantics)?;
        feedback.iter().try_for_each(|step| writeln!(out, "{}", printable(step)))?;
        doubts.iter().try_for_each(|doubt| writeln!(out, "In doubt: {}", printable(doubt)))?;
    }
    mistake.map_or(Ok(()), |_| Err(Failure::Rejected))
}

/// The rows of End, Stage or Greedy are their result even where a guard refuses it. A plain yes would hide that.
fn refusal(
    loaded: &Loaded,
    semantics: Semantics,
    rows: &[Row],
    deadline: &mut Deadline,
) -> Result<Vec<String>, Failure> {
    if semantics.is_searched() || !loaded.document.has_guards() {
        return Ok(Vec::new());
    }
    let objections = loaded.analyse(deadline)?.objections_to(rows);
    let lead = (!objections.is_empty()).then(|| "That result is refused.".to_owned());
    Ok(lead.into_iter().chain(objections.iter().map(|objection| objection.text(&loaded.document))).collect())
}
