//! `deltarules export`: a repair or the rules, written out for another tool.

use std::fs;
use std::io::Write;
use std::path::PathBuf;

use deltarules_engine::{Analysis, Document, Repair, Semantics};
use deltarules_formats::Error;
use deltarules_formats::export::{self, Database, Formulas};

use crate::deadline::{Deadline, TimeLimit};
use crate::failure::Failure;
use crate::input::{Input, Loaded};
use crate::picture::Picture;
use crate::terminal::{printable, tell};

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    input: Input,
    /// What to write
    #[arg(long, value_name = "FORMAT")]
    to: Format,
    /// Whose repair: ind, step, stage, end or greedy; for `program`, end or stage
    #[arg(long, value_name = "NAME",
          required_if_eq_any = [("to", "repaired"), ("to", "deleted"), ("to", "deletes"), ("to", "undo"),
                                ("to", "program")])]
    semantics: Option<Semantics>,
    /// The database that SQL is written for: postgresql, mysql, sqlite or duckdb [default: the one that the tables
    /// came from, or else postgresql]
    #[arg(long, value_name = "NAME")]
    dialect: Option<Database>,
    /// Write a result even if it is refused or in doubt
    #[arg(long)]
    force: bool,
    /// Write one CSV file a table into this folder, replacing files of the same names
    #[arg(long, value_name = "FOLDER")]
    folder: Option<PathBuf>,
    /// Write the CSV of this table alone
    #[arg(long, value_name = "TABLE")]
    only: Option<String>,
    /// With `--to deleted`, add each row's number, its rule, a row that it comes up against, and whether it is in
    /// every minimum repair
    #[arg(long)]
    reasons: bool,
    /// In CSV, put no ' before text that a spreadsheet would run as a formula
    #[arg(long)]
    verbatim: bool,
    #[command(flatten)]
    picture: Picture,
    #[command(flatten)]
    time_limit: TimeLimit,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Format {
    /// The rows that remain, as CSV
    Repaired,
    /// The rows that go, as CSV
    Deleted,
    /// The repair as DELETE statements in one transaction
    Deletes,
    /// The statements that put the deleted rows back
    Undo,
    /// The rules as SQL that computes End or Stage inside the database
    Program,
    /// The tables and their rows as SQL
    Tables,
    /// A diagram of the page, for print and READMEs
    Svg,
    /// The provenance graph, for Graphviz
    Dot,
    /// Ind as an answer set program, for clingo
    Asp,
    /// Ind as a MaxSAT problem
    Wcnf,
}

pub fn run(arguments: &Arguments, out: &mut dyn Write) -> Result<(), Failure> {
    let is_csv = matches!(arguments.to, Format::Repaired | Format::Deleted);
    if !is_csv && (arguments.folder.is_some() || arguments.only.is_some()) {
        return Err("--folder and --only go with `--to repaired` and `--to deleted`".to_owned().into());
    }
    if arguments.reasons && arguments.to != Format::Deleted {
        return Err("--reasons goes with `--to deleted`".to_owned().into());
    }
    arguments.picture.check(arguments.to == Format::Svg, arguments.semantics.is_some())?;
    let deadline = &mut arguments.time_limit.start();
    let loaded = arguments.input.load()?;
    let document = &*loaded.document;
    let (database, force) = (arguments.dialect.unwrap_or_else(|| Database::of(document)), arguments.force);
    let semantics = || arguments.semantics.ok_or("choose a repair with --semantics".to_owned());
    let mut repair = || accepted(&loaded, semantics()?, force, deadline);
    match arguments.to {
        Format::Repaired | Format::Deleted => {
            let tables = csv_tables(arguments, document)?;
            let Accepted { mut analysis, repair, .. } = repair()?;
            let mut blames = None;
            if arguments.reasons {
                let survey = repair.semantics.is_searched().then(|| analysis.survey(deadline));
                deadline.clear();
                blames =
                    Some(analysis.blames(&repair, survey.as_ref()).map_err(|error| loaded.refuse(&error))?);
            }
            let write = |table, formulas| match (&blames, arguments.to) {
                (Some(blames), _) => export::blamed_csv(document, table, blames, formulas),
                (None, Format::Deleted) => export::deleted_csv(document, table, &repair.rows, formulas),
                (None, _) => export::repaired_csv(document, table, &repair.rows, formulas),
            };
            write_csv(arguments, document, &tables, &write, out)?;
        }
        Format::Deletes => {
            let Accepted { repair, reasons, .. } = repair()?;
            let broken: Vec<usize> = repair.breaches.iter().map(|breach| breach.guard).collect();
            write_sql(&reasons, export::deletes_script(document, &repair.rows, database, &broken), out)?;
        }
        Format::Undo => {
            let Accepted { repair, reasons, .. } = repair()?;
            write_sql(&reasons, export::undo_statements(document, &repair.rows, database, force), out)?;
        }
        Format::Program => {
            let script = export::program_script(document, semantics()?, database, force);
            // The program needs no result, so none is computed where nothing could speak against it.
            let may_object =
                document.has_guards() || !document.remarks().is_empty() || document.database().is_some();
            let reasons = if script.is_ok() && may_object { repair()?.reasons } else { Vec::new() };
            write_sql(&reasons, script, out)?;
        }
        Format::Tables => write_sql(&[], export::tables_script(document, database), out)?,
        Format::Svg => out
            .write_all(arguments.picture.draw(&loaded, arguments.semantics, deadline)?.to_svg().as_bytes())?,
        Format::Dot => {
            let dot = export::provenance_dot(&loaded.analyse(deadline)?);
            dot.note.inspect(|note| tell(&format!("note: {note}")));
            out.write_all(dot.text.as_bytes())?;
        }
        Format::Asp => {
            export::check_asp(document).map_err(|error| error.to_string())?;
            write!(out, "{}", export::asp(document))?;
        }
        Format::Wcnf => write!(out, "{}", export::wcnf(&loaded.analyse(deadline)?))?,
    }
    Ok(())
}

/// A result that may be written.
struct Accepted {
    analysis: Analysis,
    repair: Repair,
    /// Those against it that `force` has overridden.
    reasons: Vec<String>,
}

fn accepted(
    loaded: &Loaded,
    semantics: Semantics,
    force: bool,
    deadline: &mut Deadline,
) -> Result<Accepted, Failure> {
    let (analysis, mut repairs) = loaded.solve(&[semantics], deadline)?;
    let repair = repairs.remove(0);
    let refusal = |reason| format!("{semantics} {}. {reason}", repair.summary(&loaded.document).outcome());
    let doubts = repair.doubts.iter().map(|doubt| format!("{semantics} is in doubt. {doubt}"));
    let reasons: Vec<String> =
        repair.objection(&loaded.document).map(refusal).into_iter().chain(doubts).collect();
    let can_force = repair.standing().has_rows();
    if !(reasons.is_empty() || force && can_force) {
        let advice = if can_force { " --force writes it all the same." } else { "" };
        return Err(format!("nothing was written: {}{advice}", reasons.join(" ")).into());
    }
    reasons.iter().for_each(|reason| tell(&format!("warning: {}", printable(reason))));
    Ok(Accepted { analysis, repair, reasons })
}

fn write_sql(reasons: &[String], script: Result<String, Error>, out: &mut dyn Write) -> Result<(), Failure> {
    let script = script.map_err(|error| error.to_string())?;
    // The script's own warnings follow its title, and go unread in a pipe.
    script
        .lines()
        .skip(1)
        .map_while(|line| line.strip_prefix("-- WARNING: "))
        .for_each(|it| tell(&format!("warning: {it}")));
    Ok(out.write_all(export::with_warnings(reasons, &script).as_bytes())?)
}

fn csv_tables(arguments: &Arguments, document: &Document) -> Result<Vec<usize>, String> {
    match (&arguments.only, document.tables().len()) {
        (Some(name), _) => Ok(vec![document.table_index(name).ok_or(format!("there is no table `{name}`"))?]),
        (None, tables) if tables == 1 || arguments.folder.is_some() => Ok((0..tables).collect()),
        (None, tables) => {
            Err(format!("there are {tables} tables; choose one with --only, or a folder with --folder"))
        }
    }
}

fn write_csv(
    arguments: &Arguments,
    document: &Document,
    tables: &[usize],
    write: &dyn Fn(usize, Formulas) -> String,
    out: &mut dyn Write,
) -> Result<(), Failure> {
    let formulas = if arguments.verbatim { Formulas::Verbatim } else { Formulas::Defused };
    let names = export::csv_file_names(document);
    for &table in tables {
        let csv = write(table, formulas);
        if csv != write(table, Formulas::Verbatim) {
            let name = &names[table];
            tell(&format!(
                "note: {name}: text that looks like a formula got a ' in front; --verbatim leaves it as it is"
            ));
        }
        match &arguments.folder {
            Some(folder) => {
                let path = folder.join(&names[table]);
                let written = fs::create_dir_all(folder).and_then(|()| fs::write(&path, csv));
                written.map_err(|error| format!("cannot write {}: {error}", path.display()))?;
            }
            None => out.write_all(csv.as_bytes())?,
        }
    }
    Ok(())
}
