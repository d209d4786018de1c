//! `deltarules run`: the repairs of a document.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::time::Duration;

use deltarules_engine::words::grouped;
use deltarules_engine::{
    Analysis, Budget, Containment, Document, Relation, Repair, Report, Semantics, Standing, Summary,
};
use serde::Serialize;

use crate::deadline::TimeLimit;
use crate::failure::Failure;
use crate::input::Input;
use crate::terminal::{printable, row_names, write_json};

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    input: Input,
    /// Any of ind, step, stage, end and greedy
    #[arg(long, value_name = "NAMES", value_delimiter = ',', default_value = "ind,step,stage,end")]
    semantics: Vec<Semantics>,
    #[command(flatten)]
    time_limit: TimeLimit,
    /// Print JSON, with every deleted row
    #[arg(long)]
    json: bool,
    /// Also say where each semantics spent its time
    #[arg(long)]
    timings: bool,
}

#[derive(Serialize)]
struct Json<'a> {
    #[serde(flatten)]
    report: Report<'a>,
    /// Only on request, so that the same input otherwise gives the same bytes.
    #[serde(skip_serializing_if = "Option::is_none")]
    timings: Option<BTreeMap<Semantics, Seconds>>,
}

#[derive(Serialize)]
struct Seconds {
    read: f64,
    evaluate: f64,
    build: f64,
    solve: f64,
}

pub fn run(arguments: &Arguments, out: &mut dyn Write) -> Result<(), Failure> {
    let mut deadline = arguments.time_limit.start();
    let loaded = arguments.input.load_partly()?;
    let read = deadline.elapsed();
    let mut analysis = loaded.analyse(&mut deadline)?;
    analysis.search(&arguments.semantics, &mut deadline);
    deadline.clear();

    let wanted = Semantics::ALL.iter().copied().filter(|semantics| arguments.semantics.contains(semantics));
    let repairs: Vec<Repair> = wanted
        .map(|semantics| analysis.repair(semantics))
        .collect::<Result<_, _>>()
        .map_err(|error| loaded.refuse(&error))?;
    let advice = analysis.advice(&arguments.semantics);
    advice.iter().for_each(|advice| loaded.show(advice));
    if arguments.json {
        let seconds = |repair: &Repair| {
            let timings = analysis.timings_of(repair.semantics);
            let [read, evaluate, build, solve] =
                [read, timings.evaluate, timings.build, timings.solve].map(|time| time.as_secs_f64());
            (repair.semantics, Seconds { read, evaluate, build, solve })
        };
        let timings = arguments.timings.then(|| repairs.iter().map(seconds).collect());
        let report = Report::new(&loaded.document, &repairs)
            .with_warnings(&loaded.document, &loaded.text)
            .with_advice(advice.as_ref(), &loaded.text);
        write_json(out, &Json { report, timings })?;
    } else {
        for repair in &repairs {
            write_repair(out, &loaded.document, repair)?;
        }
        write_relations(out, &repairs)?;
        write_times(out, &analysis, read, if arguments.timings { &repairs } else { &[] })?;
    }
    // Freeing a large graph piece by piece takes longer than leaving it to the system.
    std::mem::forget((analysis, loaded));
    Ok(())
}

fn write_repair(out: &mut dyn Write, document: &Document, repair: &Repair) -> io::Result<()> {
    const SHOWN: usize = 12;
    let meaning = repair.semantics.meaning_with(document.has_costs());
    writeln!(out, "{:7}{}\n{:7}{meaning}", repair.semantics, headline(&repair.summary(document)), "")?;
    if repair.standing().has_rows() {
        let verb = if repair.allowed { "Deletes" } else { "Would delete" };
        let is_ordered =
            matches!(repair.semantics, Semantics::Step | Semantics::Greedy) && repair.rows.len() > 1;
        let order = if is_ordered { ", in order," } else { "" };
        writeln!(out, "{:7}{verb}{order} {}", "", row_names(document, &repair.rows, SHOWN))?;
    }
    let by_table = document.tables().iter().zip(document.rows_by_table(&repair.rows)).filter(|it| it.1 > 0);
    let by_table: Vec<String> = by_table
        .map(|(table, rows)| {
            format!("{} {} of {}", printable(table.name()), grouped(rows), grouped(table.len()))
        })
        .collect();
    if !by_table.is_empty() {
        writeln!(out, "{:7}By table: {}", "", by_table.join(", "))?;
    }
    for objection in &repair.objections {
        writeln!(out, "{:7}{}", "", printable(&objection.text(document)))?;
    }
    if !repair.updates.is_empty() {
        let verb = if repair.allowed { "Changes" } else { "Would change" };
        writeln!(out, "{:7}{verb} {}", "", row_names(document, &repair.updated_rows(), SHOWN))?;
    }
    for doubt in &repair.doubts {
        writeln!(out, "{:7}In doubt: {}", "", printable(doubt))?;
    }
    writeln!(out)
}

fn headline(summary: &Summary) -> String {
    const LONGER: &str = "a longer --time-limit may settle it";
    let mut headline = match summary.standing {
        Standing::Impossible => "no repair, proven".into(),
        Standing::NotFound => format!("no repair found yet; {LONGER}"),
        Standing::Refused => format!("refused: {}", summary.amount()),
        _ if summary.is_provisional() => format!("{}; {LONGER}", summary.bounds()),
        _ if summary.semantics.is_searched() => format!("{}, proven minimum", summary.amount()),
        _ => summary.amount(),
    };
    if summary.rows_with_repeats != summary.rows {
        let noun = if summary.has_costs { " rows" } else { "" };
        headline += &format!(" ({}{noun} with their repeats)", grouped(summary.rows_with_repeats));
    }
    headline
}

fn write_relations(out: &mut dyn Write, repairs: &[Repair]) -> io::Result<()> {
    let containment = Containment::of(repairs);
    let with_rows = repairs.iter().filter(|repair| repair.standing().has_rows());
    let names: Vec<Semantics> = with_rows.map(|repair| repair.semantics).collect();
    let pairs = names
        .iter()
        .enumerate()
        .flat_map(|(at, &first)| names[at + 1..].iter().map(move |&second| (first, second)));
    let describe = |(first, second)| match containment.relation(first, second) {
        Relation::Equal => format!("{first} = {second}"),
        Relation::Inside => format!("{first} ⊊ {second}"),
        Relation::Around => format!("{second} ⊊ {first}"),
        Relation::Overlapping => format!("{first} overlaps {second}"),
        Relation::Disjoint => format!("{first} is disjoint from {second}"),
    };
    let relations: Vec<String> = pairs.map(describe).collect();
    if relations.is_empty() { Ok(()) } else { writeln!(out, "Sets   {}", relations.join(", ")) }
}

fn write_times(
    out: &mut dyn Write,
    analysis: &Analysis,
    read: Duration,
    detailed: &[Repair],
) -> io::Result<()> {
    let ms = |time: Duration| format!("{:.1} ms", time.as_secs_f64() * 1e3);
    let all = analysis.timings();
    writeln!(
        out,
        "Time   read {}, evaluate {}, build {}, solve {}",
        ms(read),
        ms(all.evaluate),
        ms(all.build),
        ms(all.solve)
    )?;
    for repair in detailed {
        let own = analysis.timings_of(repair.semantics);
        writeln!(out, "{:7}{:7}build {}, solve {}", "", repair.semantics, ms(own.build), ms(own.solve))?;
    }
    Ok(())
}
