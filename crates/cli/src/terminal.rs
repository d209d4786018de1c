//! Text for people and JSON for programs.

use std::io::{self, BufWriter, IsTerminal, Write};

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};
use deltarules_engine::words::grouped;
use deltarules_engine::{Diagnostic, Document, Row, Severity};
use serde::Serialize;

/// Writes a line to standard error. Unlike `eprintln!`, it does not panic when that is closed.
pub fn tell(line: &str) {
    let _ = writeln!(io::stderr(), "{line}");
}

/// User text without the control characters that a terminal would obey.
pub fn printable(text: &str) -> String {
    text.chars().flat_map(|c| if c.is_control() { c.escape_default().collect() } else { vec![c] }).collect()
}

pub fn write_json(out: &mut dyn Write, value: &impl Serialize) -> io::Result<()> {
    // serde_json writes a few bytes at a time, which is slow through a `dyn Write`.
    let mut out = BufWriter::with_capacity(1 << 16, out);
    serde_json::to_writer(&mut out, value)?;
    out.write_all(b"\n")?;
    out.flush()
}

/// The names of the first rows, and how many more there are.
pub fn row_names(document: &Document, rows: &[Row], shown: usize) -> String {
    let mut names: Vec<String> =
        rows.iter().take(shown).map(|&row| printable(&document.row_name(row))).collect();
    if rows.len() > shown {
        names.push(format!("and {} more", grouped(rows.len() - shown)));
    }
    if names.is_empty() { "no rows".into() } else { names.join(", ") }
}

/// Shows a diagnostic on standard error, with its file, line, column and source line.
pub fn show(name: &str, text: &str, diagnostic: &Diagnostic) {
    let level = match diagnostic.severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
        _ => Level::NOTE,
    };
    let source =
        Snippet::source(text).path(name).annotation(AnnotationKind::Primary.span(diagnostic.span.range()));
    let help = diagnostic.help.as_deref().map(|help| Level::HELP.message(printable(help)));
    let report = [level.primary_title(printable(&diagnostic.message)).element(source).elements(help)];
    let has_colour = io::stderr().is_terminal() && std::env::var_os("NO_COLOR").is_none();
    tell(&format!("{}\n", if has_colour { Renderer::styled() } else { Renderer::plain() }.render(&report)));
}
