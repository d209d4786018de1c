//! Rows as lines of text, as `COPY` and `LOAD DATA` read them.

use super::Session;
use super::cursor::{Attempt, Cursor, Name};
use super::values;
use crate::table;

pub(super) struct Layout {
    /// Whether quotes, rather than backslashes, protect a delimiter in a value.
    is_csv: bool,
    delimiter: char,
    nulls: Vec<String>,
    header_lines: usize,
}

impl Layout {
    /// From what follows the source in `COPY`.
    pub fn of_copy(mut settings: Cursor<'_>) -> Self {
        settings.eat("with");
        let settings = settings.group().unwrap_or(settings);
        let is_csv =
            settings.after("csv").is_some() || setting(settings, "format").is_some_and(|it| it == "csv");
        let delimiter = setting(settings, "delimiter").or_else(|| setting(settings, "delimiters"));
        let has_header = settings.after("header").is_some_and(|value| !value.sees_any(&["false", "off"]));
        Self {
            is_csv,
            delimiter: delimiter.and_then(|text| text.parse().ok()).unwrap_or(if is_csv {
                ','
            } else {
                '\t'
            }),
            nulls: vec![setting(settings, "null").unwrap_or_else(|| if is_csv { "" } else { "\\N" }.into())],
            header_lines: has_header.into(),
        }
    }

    /// From what follows the table in `LOAD DATA`.
    pub fn of_load_data(mut at: Cursor<'_>) -> Attempt<Self> {
        let header_lines = setting(at, "ignore").and_then(|lines| lines.parse().ok()).unwrap_or(0);
        let fields = at.until(|ahead| ahead.sees("lines"));
        let quote = setting(fields, "enclosed by").unwrap_or_default();
        let has_plain_lines = at.after("starting").is_none()
            && setting(at, "terminated by").is_none_or(|end| end == "\n" || end == "\r\n");
        let delimiter = setting(fields, "terminated by").map_or(Ok('\t'), |text| text.parse());
        match (delimiter, quote.as_str()) {
            (Ok(delimiter), "" | "\"") if has_plain_lines => {
                let is_csv = !quote.is_empty();
                let nulls =
                    ["\\N", "NULL"].into_iter().take(1 + usize::from(is_csv)).map(Into::into).collect();
                Ok(Self { is_csv, delimiter, nulls, header_lines })
            }
            _ => Err("its way of separating values is not supported".into()),
        }
    }
}

fn setting(settings: Cursor<'_>, name: &str) -> Option<String> {
    let mut value = settings.after(name)?;
    value.eat("as");
    values::read(value.take(1)).flatten()
}

impl Session<'_, '_> {
    /// `data` is what follows `COPY … FROM stdin;`.
    pub(super) fn copy(&mut self, mut at: Cursor<'_>, data: &str) -> Attempt<()> {
        let (name, listed) = (at.name()?, at.columns()?);
        // The data starts with the end of the statement's line.
        let data = data.split_once('\n').map_or("", |(_, lines)| lines);
        self.add_delimited(&name, &listed, &Layout::of_copy(at.after("stdin").unwrap_or(at)), data)
    }

    pub(super) fn add_delimited(
        &mut self,
        name: &Name,
        listed: &[String],
        layout: &Layout,
        data: &str,
    ) -> Attempt<()> {
        let cell = |text: &str, unescape: fn(&str) -> String| {
            Some(layout.nulls.iter().all(|null| null != text).then(|| unescape(text)))
        };
        if layout.is_csv {
            let rows = table::split_delimited(data, layout.delimiter).map_err(|error| error.message)?;
            let row = |row: &Vec<String>| row.iter().map(|text| cell(text, str::to_owned)).collect();
            self.add_rows(name, listed, rows.iter().skip(layout.header_lines).map(row))
        } else {
            let row = |line: &str| fields(line, layout.delimiter).map(|text| cell(text, unescape)).collect();
            self.add_rows(name, listed, data.lines().skip(layout.header_lines).map(row))
        }
    }
}

/// Splits at each delimiter that no backslash protects.
fn fields(line: &str, delimiter: char) -> impl Iterator<Item = &str> {
    let mut is_escaped = false;
    line.split(move |letter| {
        let splits = letter == delimiter && !is_escaped;
        is_escaped = letter == '\\' && !is_escaped;
        splits
    })
}

/// Undoes the backslashes of `COPY`'s text format.
fn unescape(field: &str) -> String {
    let (mut bytes, mut rest) = (Vec::with_capacity(field.len()), field.as_bytes());
    while !rest.is_empty() {
        let number = |digits: &[u8], radix: u32, most: usize| {
            let digits = digits.iter().take(most).map_while(|&digit| char::from(digit).to_digit(radix));
            digits.fold((0, 0), |(value, length), digit| (value * radix + digit, length + 1))
        };
        let (byte, length) = match rest {
            [b'\\', b'0'..=b'7', ..] => {
                let (value, length) = number(&rest[1..], 8, 3);
                (value as u8, 1 + length)
            }
            [b'\\', b'x', digit, ..] if digit.is_ascii_hexdigit() => {
                let (value, length) = number(&rest[2..], 16, 2);
                (value as u8, 2 + length)
            }
            [b'\\', letter, ..] => (
                b"btnvfr".iter().position(|known| known == letter).map_or(*letter, |index| 8 + index as u8),
                2,
            ),
            _ => (rest[0], 1),
        };
        bytes.push(byte);
        rest = &rest[length..];
    }
    String::from_utf8_lossy(&bytes).into_owned()
}
