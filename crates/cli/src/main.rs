//! The `deltarules` command: files, clock and terminal around the engine.

mod deadline;
mod exercises;
mod export;
mod failure;
mod grade;
mod import;
mod input;
mod judge;
mod migrations;
mod picture;
mod preview;
mod repairs;
mod rules;
mod run;
mod table_file;
mod terminal;
mod why;

use std::io::{self, BufWriter, Write};
use std::process::ExitCode;

use clap::Parser;

use failure::Failure;

/// See what a set of deletion rules does to a database, and why.
#[derive(Parser)]
#[command(
    name = "deltarules",
    version,
    after_help = "Exit status: 0 done, 1 `judge` said no or `preview` found a refusal, 2 bad input."
)]
enum Command {
    /// Compute the repairs of a document
    Run(run::Arguments),
    /// Say what each semantics does with one row, and why
    Why(why::Arguments),
    /// Read each rule back in English or as SQL, with the number of rows that it matches
    Rules(rules::Arguments),
    /// List the minimum repairs of Ind or Step
    Repairs(repairs::Arguments),
    /// Say whether a set of rows is a result of a semantics, and if not, why
    Judge(judge::Arguments),
    /// Make one document of SQL scripts, CSV files, workbooks and denial constraints
    Import(import::Arguments),
    /// Say what a database would do with a DELETE statement, from its dump or its migrations
    Preview(preview::Arguments),
    /// Write a repair or the rules out for another tool
    Export(export::Arguments),
    /// Validate an exercise set, or print the copy for students
    Exercises(exercises::Arguments),
    /// Judge the answer files of a class, and print the marks as CSV
    Grade(grade::Arguments),
}

fn main() -> ExitCode {
    let command = Command::parse();
    let mut out = BufWriter::with_capacity(1 << 16, io::stdout().lock());
    let outcome = match command {
        Command::Run(arguments) => run::run(&arguments, &mut out),
        Command::Why(arguments) => why::run(&arguments, &mut out),
        Command::Rules(arguments) => rules::run(&arguments, &mut out),
        Command::Repairs(arguments) => repairs::run(&arguments, &mut out),
        Command::Judge(arguments) => judge::run(&arguments, &mut out),
        Command::Import(arguments) => import::run(&arguments, &mut out),
        Command::Preview(arguments) => preview::run(&arguments, &mut out),
        Command::Export(arguments) => export::run(&arguments, &mut out),
        Command::Exercises(arguments) => exercises::run(&arguments, &mut out),
        Command::Grade(arguments) => grade::run(&arguments, &mut out),
    };
    let flushed = out.flush().map_err(Failure::from);
    flushed.and(outcome).map_or_else(Failure::report, |()| ExitCode::SUCCESS)
}
