//! Rows as lines of text, as `COPY` and `LOAD DATA` read them.

use super::Session;
use crate::import::sql::binary;
use crate::import::sql::cursor::{Attempt, Cursor, Name};
use crate::import::sql::values::{self, Literal};

pub(super) struct Layout {
    delimiter: char,
    /// What may enclose a value.
    quote: Option<char>,
    escapes: Escapes,
    /// How null is written, outside quotes.
    nulls: Vec<String>,
    header_lines: usize,
}

/// What a backslash means.
#[derive(Clone, Copy, PartialEq)]
enum Escapes {
    Nothing,
    Copy,
    LoadData,
}

const UNSUPPORTED: &str = "its way of separating values is not supported";

impl Layout {
    /// From what follows the source in `COPY`.
    pub fn of_copy(mut settings: Cursor<'_>) -> Attempt<Self> {
        settings.eat("with");
        let settings = settings.group().unwrap_or(settings);
        let is_csv =
            settings.after("csv").is_some() || setting(settings, "format").is_some_and(|it| it == "csv");
        let others = ["binary", "escape", "force", "force_null", "force_not_null", "where", "default"];
        if others.iter().any(|other| settings.after(other).is_some()) {
            return Err(UNSUPPORTED.into());
        }
        let letter = |name: &str| setting(settings, name)?.parse().ok();
        let has_header = settings.after("header").is_some_and(|value| !value.sees_any(&["false", "off"]));
        Ok(Self {
            delimiter: letter("delimiter").or(letter("delimiters")).unwrap_or(if is_csv {
                ','
            } else {
                '\t'
            }),
            quote: is_csv.then(|| letter("quote").unwrap_or('"')),
            escapes: if is_csv { Escapes::Nothing } else { Escapes::Copy },
            nulls: vec![setting(settings, "null").unwrap_or_else(|| if is_csv { "" } else { "\\N" }.into())],
            header_lines: has_header.into(),
        })
    }

    /// From what follows the table in `LOAD DATA`.
    pub fn of_load_data(mut at: Cursor<'_>) -> Attempt<Self> {
        let header_lines = setting(at, "ignore").and_then(|lines| lines.parse().ok()).unwrap_or(0);
        let fields = at.until(|ahead| ahead.sees("lines"));
        let quote = setting(fields, "enclosed by").and_then(|quote| quote.parse().ok());
        let has_plain_lines = at.after("starting").is_none()
            && setting(at, "terminated by").is_none_or(|end| end == "\n" || end == "\r\n");
        let delimiter = setting(fields, "terminated by").map_or(Ok('\t'), |text| text.parse()).ok();
        let escapes = match setting(fields, "escaped by").as_deref() {
            None | Some("\\") => Escapes::LoadData,
            Some(other) if other.is_empty() || other.parse().ok() == quote => Escapes::Nothing,
            _ => return Err(UNSUPPORTED.into()),
        };
        let nulls =
            [("\\N", escapes == Escapes::LoadData), ("NULL", quote.is_some() || escapes == Escapes::Nothing)];
        let nulls = nulls.iter().filter(|null| null.1).map(|null| null.0.into()).collect();
        Ok(Self {
            delimiter: delimiter.filter(|_| has_plain_lines).ok_or(UNSUPPORTED)?,
            quote,
            escapes,
            nulls,
            header_lines,
        })
    }

    /// Takes one row off the start of `rest`.
    fn row(&self, rest: &mut &str) -> Vec<Option<Literal>> {
        let mut row = Vec::new();
        loop {
            let (field, after) = rest.split_at(self.field_length(rest));
            let is_last = !after.starts_with(self.delimiter);
            row.push(Some(self.value(if is_last {
                field.strip_suffix('\r').unwrap_or(field)
            } else {
                field
            })));
            *rest = after.get(if is_last { 1 } else { self.delimiter.len_utf8() }..).unwrap_or_default();
            if is_last {
                return row;
            }
        }
    }

    /// Up to the first delimiter or line break that no quote and no backslash protects.
    fn field_length(&self, text: &str) -> usize {
        let may_be_quoted =
            self.escapes == Escapes::Nothing || self.quote.is_some_and(|it| text.starts_with(it));
        let (mut is_quoted, mut is_escaped) = (false, false);
        let ends = |letter: char| {
            let is_plain = !std::mem::take(&mut is_escaped);
            is_escaped = is_plain && letter == '\\' && self.escapes != Escapes::Nothing;
            is_quoted ^= is_plain && may_be_quoted && Some(letter) == self.quote;
            is_plain && !is_quoted && (letter == self.delimiter || letter == '\n')
        };
        text.find(ends).unwrap_or(text.len())
    }

    fn value(&self, field: &str) -> Literal {
        if self.nulls.iter().any(|null| null == field) {
            return Literal::Null;
        }
        let quoted =
            self.quote.and_then(|quote| Some((quote, field.strip_prefix(quote)?.strip_suffix(quote)?)));
        let (mut bytes, mut rest) =
            (Vec::with_capacity(field.len()), quoted.map_or(field, |it| it.1).as_bytes());
        while !rest.is_empty() {
            let (byte, length) = match (rest, self.escapes) {
                ([b'\\', _, ..], Escapes::Copy) => copy_escape(&rest[1..]),
                ([b'\\', letter, ..], Escapes::LoadData) => (binary::unescaped(*letter), 2),
                ([first, second, ..], _)
                    if first == second && quoted.is_some_and(|it| it.0 == char::from(*first)) =>
                {
                    (*first, 2)
                }
                _ => (rest[0], 1),
            };
            bytes.push(byte);
            rest = &rest[length..];
        }
        Literal::Text(
            String::from_utf8(bytes).unwrap_or_else(|it| String::from_utf8_lossy(it.as_bytes()).into()),
        )
    }
}

/// The byte that what follows a backslash stands for, and the length of the whole escape.
fn copy_escape(after: &[u8]) -> (u8, usize) {
    let number = |digits: &[u8], radix: u32, most: usize, before: usize| {
        let digits = digits.iter().take(most).map_while(|&digit| char::from(digit).to_digit(radix));
        let (value, length) =
            digits.fold((0, before), |(value, length), digit| (value * radix + digit, length + 1));
        (value as u8, length)
    };
    match after {
        [b'0'..=b'7', ..] => number(after, 8, 3, 1),
        [b'x', digit, ..] if digit.is_ascii_hexdigit() => number(&after[1..], 16, 2, 2),
        _ => (
            b"btnvfr".iter().position(|known| *known == after[0]).map_or(after[0], |index| 8 + index as u8),
            2,
        ),
    }
}

fn setting(settings: Cursor<'_>, name: &str) -> Option<String> {
    let mut value = settings.after(name)?;
    value.eat("as");
    match values::read(value.take(1)) {
        Literal::Text(text) | Literal::Number(text) => Some(text),
        _ => None,
    }
}

impl Session<'_, '_> {
    /// `data` is what follows `COPY … FROM stdin;`.
    pub(super) fn copy(&mut self, mut at: Cursor<'_>, data: &str) -> Attempt<()> {
        let (name, listed) = (at.name()?, at.columns()?);
        // The data starts with the end of the statement's line.
        let data = data.split_once('\n').map_or("", |(_, lines)| lines);
        self.add_delimited(&name, &listed, &Layout::of_copy(at.after("stdin").unwrap_or(at))?, data)
    }

    pub(super) fn add_delimited(
        &mut self,
        name: &Name,
        listed: &[String],
        layout: &Layout,
        mut data: &str,
    ) -> Attempt<()> {
        let rows = std::iter::from_fn(|| (!data.is_empty()).then(|| layout.row(&mut data)));
        self.add_rows(name, listed, rows.skip(layout.header_lines))
    }
}
