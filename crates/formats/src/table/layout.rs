//! Where a file's header and rows are.

use super::Options;
use super::options::{check_delimiter, delimiter_name, is_delimiter};
use super::sample::{Record, Sample};
use crate::Error;
use crate::error::excerpt;
use crate::names::one_line;
use crate::text::line_after;

pub(super) struct Layout {
    pub delimiter: char,
    pub header: Option<Header>,
    /// Where the rows start.
    pub body: usize,
    /// The cells of a row: as many as the header has, or else the first row or the declaration.
    pub width: usize,
    /// Whether the file quotes every cell, so that quotes say nothing about `NULL`.
    pub quotes_all: bool,
    /// Whether it would be the same however the text went on.
    pub is_settled: bool,
}

pub(super) struct Header {
    pub line: usize,
    pub names: Vec<String>,
    /// Where each declared column stands, when the header spells them all.
    pub declared_at: Option<Vec<usize>>,
    pub looks_like_row: bool,
}

impl Layout {
    pub fn find(
        text: &str,
        declared: Option<&[String]>,
        options: &Options,
        notes: &mut Vec<String>,
    ) -> Result<Self, Error> {
        let announced = announced_delimiter(text);
        let above_header = options.header.unwrap_or(0).saturating_sub(1);
        let start =
            after_lines(text, above_header.max(options.skip.unwrap_or(0)).max(announced.iter().len()));
        let sample = match options.delimiter.or(announced) {
            Some(delimiter) => Sample::take(text, start, check_delimiter(delimiter)?),
            None => {
                let (sample, rival) = Sample::sniff(text, start, declared);
                notes.extend(rival.map(|rival| {
                    let (taken, rival) = (delimiter_name(sample.delimiter), delimiter_name(rival));
                    format!("cells were split at '{taken}', but '{rival}' fits too; for that, add `with (delimiter = '{rival}')`")
                }));
                sample
            }
        };
        let line_of = |record: &Record<'_>| line_after(&text[..record.start]);
        let position = match options.header {
            Some(0) => None,
            Some(_) => Some(0),
            None => header_position(&sample, declared),
        };
        let header = position.and_then(|position| sample.records.get(position));
        if let (Some(first), None) = (sample.records.first(), options.header) {
            let (line, shown) = (line_of(first), excerpt(&text[first.start..first.end]));
            notes.extend(match header {
                Some(header) if position > Some(0) => Some(format!(
                    "line {} was read as the header, and {shown} above it as a title; if that is wrong, add `with (header = {line})`",
                    line_of(header)
                )),
                None if sample.opens_like_header() => Some(format!(
                    "line {line}, {shown}, does not spell the declared columns and was read as a row; if it is a header, add `with (header = {line})`"
                )),
                Some(header) if declared.is_none() && header.starts_with_number() => Some(format!(
                    "line {line}, {shown}, was read as the header; if it is a row, declare the columns or add `with (header = none)`"
                )),
                _ => None,
            });
        }
        let mut fields = sample.records.iter().flat_map(|record| &record.fields);
        Ok(Self {
            delimiter: sample.delimiter,
            width: match header {
                Some(header) => header.fields.len(),
                None => sample
                    .records
                    .first()
                    .map_or(0, |row| row.fields.len())
                    .max(declared.map_or(0, <[_]>::len)),
            },
            is_settled: !sample.is_cut_short,
            body: header.map_or(start, |header| header.end),
            quotes_all: !sample.records.is_empty() && fields.all(|field| field.quoted),
            header: header.map(|header| Header {
                line: line_of(header),
                names: header.fields.iter().map(|field| one_line(&field.text)).collect(),
                declared_at: declared.and_then(|names| header.spells(names)),
                looks_like_row: header.starts_with_number(),
            }),
        })
    }
}

fn header_position(sample: &Sample<'_>, declared: Option<&[String]>) -> Option<usize> {
    let titles = sample.titles();
    match declared {
        Some(names) => {
            let is_header =
                |record: &Record<'_>| record.spells(names).is_some() || record.is_tidied_to(names);
            sample.records.iter().take(titles + 1).position(is_header)
        }
        // What stands right above numbers is their header, however short.
        None if sample.records.get(titles).is_none_or(Record::starts_with_number) => Some(0),
        None => Some(titles),
    }
}

/// The delimiter that a first line such as `sep=;` names for Excel.
fn announced_delimiter(text: &str) -> Option<char> {
    let line = text.split(['\r', '\n']).next()?.trim_matches('"');
    let (word, delimiter) = line.split_at_checked(4)?;
    let delimiter = delimiter.parse().or_else(|_| delimiter.trim_end_matches(' ').parse()).ok()?;
    (word.eq_ignore_ascii_case("sep=") && is_delimiter(delimiter)).then_some(delimiter)
}

fn after_lines(text: &str, lines: usize) -> usize {
    let mut at = 0;
    for _ in 0..lines {
        let Some(length) = text[at..].find(['\r', '\n']) else { return text.len() };
        at += length + if text[at + length..].starts_with("\r\n") { 2 } else { 1 };
    }
    at
}
