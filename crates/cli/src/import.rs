//! `deltarules import`: one document from the files that people have.

use std::io::Write;
use std::path::PathBuf;

use deltarules_engine::words::count;
use deltarules_formats::import::{Dialect, Imported, Settings, Source, import};
use deltarules_formats::table::Options;

use crate::failure::Failure;
use crate::input::read_bytes;
use crate::migrations;
use crate::terminal::{printable, tell};

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    files: Files,
    /// Add the rules that say this DELETE statement
    #[arg(long, value_name = "SQL")]
    delete: Option<String>,
}

/// What `import` and `preview` read.
#[derive(clap::Args)]
pub struct Files {
    /// SQL scripts (also .sql.gz), folders of migrations, CSV files, .xlsx workbooks and files of denial
    /// constraints; - for standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Treat every foreign key as ON DELETE CASCADE
    #[arg(long)]
    cascade: bool,
    /// postgresql, mysql or sqlite [default: recognised from the script]
    #[arg(long, value_name = "NAME")]
    dialect: Option<Dialect>,
    /// How to read the files, as after `with` in a document: encoding, delimiter, decimal, header, skip, missing, sheet
    #[arg(long = "with", value_name = "NAME=VALUE", value_parser = setting)]
    settings: Vec<(String, String)>,
}

fn setting(text: &str) -> Result<(String, String), String> {
    let (name, value) = text.split_once('=').ok_or("expected NAME=VALUE, such as header=3")?;
    Ok((name.trim().into(), value.into()))
}

impl Files {
    /// Also shows the notes.
    pub fn import(&self, delete: Option<&String>) -> Result<Imported, String> {
        let options = Options::from_settings(&self.settings).map_err(|error| error.to_string())?;
        let mut files = Vec::new();
        for path in &self.files {
            if path.is_dir() {
                for (name, path) in migrations::in_order(path)? {
                    files.push((name, read_bytes(&path)?));
                }
            } else {
                let name =
                    if path.as_os_str() == "-" { "stdin".into() } else { path.to_string_lossy().into() };
                files.push((name, read_bytes(path)?));
            }
        }
        let sources: Vec<_> = files
            .iter()
            .map(|(name, bytes)| Source::new(name, bytes).with_options(options.clone()))
            .collect();
        let mut settings = Settings::default();
        (settings.cascade, settings.dialect, settings.delete) = (self.cascade, self.dialect, delete.cloned());
        let imported = import(&sources, &settings).map_err(|error| error.to_string())?;
        for note in &imported.notes {
            tell(&format!("note: {}", printable(note)));
        }
        Ok(imported)
    }
}

pub fn run(arguments: &Arguments, out: &mut dyn Write) -> Result<(), Failure> {
    let imported = arguments.files.import(arguments.delete.as_ref())?;
    let (tables, rows) = (count(imported.tables, "table"), count(imported.rows, "row"));
    tell(&format!("Imported {tables}, {rows} and {}.", count(imported.rules, "rule")));
    Ok(out.write_all(imported.text.as_bytes())?)
}
