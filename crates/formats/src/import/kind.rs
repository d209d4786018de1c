//! Tells what a file holds.

use super::formula::after_negation;
use crate::decode;
use crate::table::is_workbook;

/// What a file, or pasted text, holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// Delta rules, known by the extension `.dl`.
    Document,
    /// Delimited text; also whatever is nothing else.
    Table,
    /// An .xlsx workbook.
    Workbook,
    /// A SQL script.
    Sql,
    /// Denial constraints.
    Constraints,
}

impl Kind {
    /// How a file packed with gzip starts. Only a SQL script is read so.
    pub(super) const GZIP: &[u8] = &[0x1f, 0x8b];

    /// Goes by the extension where that is telling, and otherwise by how the content starts.
    pub fn of(file_name: &str, bytes: &[u8]) -> Self {
        if is_workbook(bytes) {
            return Self::Workbook;
        }
        let is_table = [".csv.gz", ".tsv.gz"].iter().any(|ending| file_name.ends_with(ending));
        if bytes.starts_with(Self::GZIP) && !is_table {
            return Self::Sql;
        }
        // Where the name decides, there is no need to guess an encoding.
        if let named @ (Self::Sql | Self::Document) = Self::of_text(file_name, "") {
            return named;
        }
        let start = decode(&bytes[..bytes.len().min(8 << 10)], None);
        Self::of_text(file_name, &start.map(|decoded| decoded.text).unwrap_or_default())
    }

    /// As [`Self::of`], for a file that has been decoded.
    pub fn of_text(file_name: &str, text: &str) -> Self {
        let extension = file_name.rsplit_once('.').map(|(_, extension)| extension.to_ascii_lowercase());
        let mut lines = text.lines().map(str::trim).filter(|line| !line.is_empty() && !line.starts_with('#'));
        let first = lines.next().unwrap_or_default().to_ascii_uppercase();
        match extension.as_deref() {
            Some("dl") => Self::Document,
            Some("sql" | "ddl") => Self::Sql,
            _ if is_constraint(without_label(&first)) => Self::Constraints,
            Some("csv" | "tsv") => Self::Table,
            _ if is_sql(&first) => Self::Sql,
            _ => Self::Table,
        }
    }
}

/// A constraint without the `1.`, `(2)` or `DC:` before it. Any other line stays as it is.
pub(super) fn without_label(line: &str) -> &str {
    let is_label = |label: &str| {
        let bare = label.strip_prefix(['(', '[']).unwrap_or(label);
        !bare.starts_with('-') && bare.chars().all(|it| it.is_alphanumeric() || " _-#,'∀∈".contains(it))
    };
    match line.split_once(['.', ':', ')', ']']) {
        Some((label, rest)) if is_label(label) && is_constraint(rest.trim_start()) => rest.trim_start(),
        _ => line,
    }
}

/// Such as `t1&t2&EQ(t1.a` or `!(s.a ==`.
fn is_constraint(line: &str) -> bool {
    if let Some(rest) = after_negation(line) {
        return rest.contains('.') && rest.contains(['=', '<', '>', '≠', '≤', '≥']);
    }
    line.split_once('(').is_some_and(|(start, rest)| {
        rest.contains('.')
            && start.contains('&')
            && start.split('&').all(|word| word.trim().chars().all(|letter| letter.is_ascii_alphanumeric()))
    })
}

fn is_sql(line: &str) -> bool {
    const OPENINGS: &str =
        "--|/*|\\|CREATE |INSERT INTO|DROP |ALTER TABLE|PRAGMA |BEGIN;|BEGIN TRANSACTION|START TRANSACTION";
    OPENINGS.split('|').any(|opening| line.starts_with(opening)) && !line.starts_with("\\N")
        || ["SET ", "USE ", "COPY "].iter().any(|opening| line.starts_with(opening)) && line.ends_with(';')
}
