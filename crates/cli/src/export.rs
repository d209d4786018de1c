//! `deltarules export`: a document, written out for another tool.

use std::io::Write;

use deltarules_formats::export;

use crate::deadline::TimeLimit;
use crate::failure::Failure;
use crate::input::Input;

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    input: Input,
    /// What to write
    #[arg(long, value_name = "FORMAT")]
    to: Format,
    #[command(flatten)]
    time_limit: TimeLimit,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    /// Ind as an answer set program, for clingo
    Asp,
    /// Ind as a MaxSAT problem
    Wcnf,
}

pub fn run(arguments: &Arguments, out: &mut dyn Write) -> Result<(), Failure> {
    let mut deadline = arguments.time_limit.start();
    let loaded = arguments.input.load()?;
    match arguments.to {
        Format::Asp => write!(out, "{}", export::asp(&loaded.document))?,
        Format::Wcnf => write!(out, "{}", export::wcnf(&loaded.analyse(&mut deadline)?))?,
    }
    Ok(())
}
