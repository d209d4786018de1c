//! Splits delimited text into records, without copying.
//!
//! The `csv` crate would take an unclosed quote, or a space before a quote, in silence.

use std::borrow::Cow;

use super::marks::Marks;
use crate::text::line_after;
use crate::{Error, limits};

/// One cell as the file has it.
#[derive(Clone, Debug)]
pub(super) struct Field<'a> {
    pub text: Cow<'a, str>,
    pub quoted: bool,
}

impl Field<'_> {
    pub fn is_blank(&self) -> bool {
        self.text.trim().is_empty()
    }
}

/// Takes the fields of a record in turn.
pub(super) trait Visitor<'a> {
    fn field(&mut self, field: Field<'a>);

    /// Passes over the next field if it has no use for it, and says whether it did.
    fn skip(&mut self) -> bool {
        false
    }
}

impl<'a> Visitor<'a> for Vec<Field<'a>> {
    fn field(&mut self, field: Field<'a>) {
        self.push(field);
    }
}

#[derive(Clone)]
pub(super) struct Records<'a> {
    text: &'a str,
    delimiter: u8,
    /// The delimiters, line ends and quotes from `at` on.
    marks: Marks<'a>,
    /// Where the next record starts.
    pub at: usize,
    /// Whether the text has ended inside quotes. More of it might close them.
    pub is_cut_short: bool,
}

impl<'a> Records<'a> {
    pub fn new(text: &'a str, at: usize, delimiter: char) -> Self {
        let delimiter = delimiter as u8;
        let marks = Marks::new(text.as_bytes(), [delimiter, b'\n', b'\r', b'"'], at);
        Self { text, at, delimiter, marks, is_cut_short: false }
    }

    /// Puts the next record into `fields`; false at the end of the text.
    pub fn read(&mut self, fields: &mut Vec<Field<'a>>) -> Result<bool, Error> {
        fields.clear();
        self.visit(fields)
    }

    /// Shows the visitor each field of the next record; false at the end of the text.
    #[inline]
    pub fn visit(&mut self, visitor: &mut impl Visitor<'a>) -> Result<bool, Error> {
        let (text, bytes) = (self.text, self.text.as_bytes());
        let mut start = self.at;
        if start >= bytes.len() {
            return Ok(false);
        }
        for _ in 0..limits::COLUMNS {
            let mut end = self.marks.next().unwrap_or(bytes.len());
            let mut mark = bytes.get(end);
            if mark == Some(&b'"') {
                end = self.field_with_quote(start, end, visitor)?;
                mark = bytes.get(end);
            } else if !visitor.skip() {
                visitor.field(Field { text: Cow::Borrowed(&text[start..end]), quoted: false });
            }
            start = end + 1;
            if let None | Some(b'\r' | b'\n') = mark {
                if bytes[end..].starts_with(b"\r\n") {
                    self.marks.next();
                    start += 1;
                }
                self.at = start.min(bytes.len());
                return Ok(true);
            }
        }
        Err(self.fault(start - 1, format!("the row is over the limit of {} columns", limits::COLUMNS)))
    }

    /// Passes over the next record if it is *plain*, and says whether it did. A plain record has `width` fields and no
    /// quotes, and its first byte shows that it is not blank.
    #[inline]
    pub fn pass_plain(&mut self, width: usize) -> bool {
        let (bytes, mut marks) = (self.text.as_bytes(), self.marks);
        let mut next_mark = || marks.next().map(|at| (at, bytes[at]));
        let is_plain = bytes.get(self.at).is_some_and(u8::is_ascii_alphanumeric)
            && !self.delimiter.is_ascii_alphanumeric()
            && (1..width).all(|_| next_mark().is_some_and(|(_, mark)| mark == self.delimiter));
        let end = match is_plain.then(&mut next_mark).flatten() {
            Some((at, b'\n')) => at,
            Some((at, b'\r')) if next_mark() == Some((at + 1, b'\n')) => at + 1,
            _ => return false,
        };
        (self.marks, self.at) = (marks, end + 1);
        true
    }

    /// The text from `start` up to the next record.
    pub fn since(&self, start: usize) -> &'a str {
        &self.text[start..self.at]
    }

    pub fn fault(&self, at: usize, message: impl Into<String>) -> Error {
        Error::at(line_after(&self.text[..at]), message)
    }

    #[inline]
    fn ends_field(&self, byte: u8) -> bool {
        byte == self.delimiter || byte == b'\n' || byte == b'\r'
    }

    fn after_spaces(&self, at: usize) -> usize {
        at + self.text.as_bytes()[at..]
            .iter()
            .take_while(|&&byte| byte == b' ' && byte != self.delimiter)
            .count()
    }

    /// Reads the field at `start` whose first quote is at `open`, and returns its end.
    /// It need not be in quotes: `"Weird Al" Yankovic` is not.
    #[inline(never)]
    fn field_with_quote(
        &mut self,
        start: usize,
        open: usize,
        visitor: &mut impl Visitor<'a>,
    ) -> Result<usize, Error> {
        const UNCLOSED: &str =
            "a quote opens a cell and is not closed at its end; inside quotes, write `\"\"`";
        let bytes = self.text.as_bytes();
        if self.after_spaces(start) == open {
            let (mut marks, mut has_doubled) = (self.marks, false);
            let close = loop {
                let Some(close) = marks.find(|&at| bytes[at] == b'"') else {
                    self.is_cut_short = true;
                    return Err(self.fault(open, UNCLOSED));
                };
                if bytes.get(close + 1) != Some(&b'"') {
                    break close;
                }
                marks.next();
                has_doubled = true;
            };
            let (inside, end) = (&self.text[open + 1..close], self.after_spaces(close + 1));
            if bytes.get(end).is_none_or(|&byte| self.ends_field(byte)) {
                marks.next();
                self.marks = marks;
                if !visitor.skip() {
                    let text = if has_doubled { inside.replace("\"\"", "\"").into() } else { inside.into() };
                    visitor.field(Field { text, quoted: true });
                }
                return Ok(end);
            }
            if inside.contains(['\r', '\n']) {
                return Err(self.fault(open, UNCLOSED));
            }
        }
        let end = self.marks.find(|&at| bytes[at] != b'"').unwrap_or(bytes.len());
        visitor.field(Field { text: Cow::Borrowed(&self.text[start..end]), quoted: false });
        Ok(end)
    }
}
