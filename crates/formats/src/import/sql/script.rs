//! Splits a script into statements as the databases' own clients do, so that a fault costs one statement.

use crate::import::Dialect;
use crate::text::line_after;

pub(super) struct Statement {
    pub line: usize,
    /// Without comments and the delimiter.
    pub text: String,
    /// Whether the script ends inside a quote or comment that this opens.
    pub is_cut_off: bool,
}

pub(super) struct Script<'a> {
    text: &'a str,
    dialect: Dialect,
    delimiter: &'a str,
    at: usize,
    /// A position whose line is known, and that line.
    counted: (usize, usize),
    /// Whether it is inside `/*! … */`, whose content MySQL runs.
    in_conditional: bool,
    is_cut_off: bool,
    /// Whether a line has held only `GO`, as in a script for SQL Server.
    pub has_batches: bool,
}

impl<'a> Script<'a> {
    pub fn new(text: &'a str, dialect: Dialect) -> Self {
        Self {
            text,
            dialect,
            delimiter: ";",
            at: 0,
            counted: (0, 1),
            in_conditional: false,
            is_cut_off: false,
            has_batches: false,
        }
    }

    /// The lines after `COPY … FROM stdin;`, and whether the closing `\.` is there.
    pub fn copy_data(&mut self) -> (&'a str, bool) {
        self.at += self.line_length();
        let start = self.at;
        for line in self.text[start..].split_inclusive('\n') {
            self.at += line.len();
            if line.trim_end() == "\\." {
                return (&self.text[start..self.at - line.len()], true);
            }
        }
        (&self.text[start..], false)
    }

    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn line_length(&self) -> usize {
        self.rest().find(['\r', '\n']).unwrap_or(self.rest().len())
    }

    /// The length up to and including the next `end`, searched from `from`.
    fn through(&mut self, end: &str, from: usize) -> usize {
        let found = self.rest()[from..].find(end);
        self.is_cut_off |= found.is_none();
        found.map_or(self.rest().len(), |at| from + at + end.len())
    }

    /// Passes a comment, if one starts here.
    fn skip_comment(&mut self) -> bool {
        let is_mysql = self.dialect == Dialect::MySql;
        self.at += match self.rest().as_bytes() {
            // In MySQL, `1--1` is a sum.
            [b'-', b'-', next, ..] if is_mysql && !next.is_ascii_whitespace() && !self.starts_line() => {
                return false;
            }
            [b'-', b'-', ..] => self.line_length(),
            [b'#', ..] if is_mysql => self.line_length(),
            [b'/', b'*', b'!', version @ ..] if is_mysql => {
                self.in_conditional = true;
                3 + version.iter().take_while(|byte| byte.is_ascii_digit()).count()
            }
            [b'*', b'/', ..] if std::mem::take(&mut self.in_conditional) => 2,
            [b'/', b'*', ..] if self.dialect == Dialect::PostgreSql => self.nested_comment(),
            [b'/', b'*', ..] => self.through("*/", 2),
            _ => return false,
        };
        true
    }

    fn starts_line(&self) -> bool {
        self.at == 0 || self.text[..self.at].ends_with('\n')
    }

    fn nested_comment(&mut self) -> usize {
        let (bytes, mut at, mut depth) = (self.rest().as_bytes(), 2, 1);
        while depth > 0 && at < bytes.len() {
            (depth, at) = match bytes[at..] {
                [b'/', b'*', ..] => (depth + 1, at + 2),
                [b'*', b'/', ..] => (depth - 1, at + 2),
                _ => (depth, at + 1),
            };
        }
        self.is_cut_off |= depth > 0;
        at
    }

    fn token_length(&mut self) -> usize {
        let (rest, dialect) = (self.rest(), self.dialect);
        let word = |text: &str| text.find(|letter| !is_in_word(letter)).unwrap_or(text.len());
        match rest.as_bytes() {
            [b'\'' | b'"', ..] if dialect == Dialect::MySql => self.escaped_string(0),
            [b'e' | b'E', b'\'', ..] if dialect == Dialect::PostgreSql => self.escaped_string(1),
            [b'\'' | b'"' | b'`', ..] => self.through(&rest[..1], 1),
            [b'[', ..] if dialect == Dialect::Sqlite => self.through("]", 1),
            [b'$', ..] if dialect == Dialect::PostgreSql && rest[1 + word(&rest[1..])..].starts_with('$') => {
                let tag = &rest[..2 + word(&rest[1..])];
                self.through(tag, tag.len())
            }
            _ => word(rest).max(rest.chars().next().map_or(1, char::len_utf8)),
        }
    }

    fn escaped_string(&mut self, open: usize) -> usize {
        let bytes = self.rest().as_bytes();
        let mut at = open + 1;
        while let Some(&byte) = bytes.get(at) {
            if byte == bytes[open] && bytes.get(at + 1) != Some(&byte) {
                return at + 1;
            }
            at += if byte == b'\\' || byte == bytes[open] { 2 } else { 1 };
        }
        self.is_cut_off = true;
        bytes.len()
    }

    /// A command to the client, which ends with its line.
    fn client_command(&mut self) -> Option<&'a str> {
        let rest = self.rest();
        let is = |command: &str| {
            rest.get(..command.len()).is_some_and(|start| start.eq_ignore_ascii_case(command))
        };
        if !(is("\\") || is(".") || is("delimiter ") || is("source ")) {
            return None;
        }
        let line = &rest[..self.line_length()];
        self.at += line.len();
        if is("delimiter ") {
            self.delimiter = line.split_whitespace().nth(1).unwrap_or(";");
        }
        Some(line)
    }
}

fn is_in_word(letter: char) -> bool {
    letter.is_ascii_alphanumeric() || letter == '_' || !(letter.is_ascii() || letter.is_whitespace())
}

impl Iterator for Script<'_> {
    type Item = Statement;

    fn next(&mut self) -> Option<Statement> {
        let start = loop {
            self.at = self.text.len()
                - self.rest().trim_start_matches(|c: char| c.is_whitespace() || c == '\u{feff}').len();
            let start = self.at;
            if self.rest().starts_with(self.delimiter) {
                self.at += self.delimiter.len();
            } else if self.rest().is_empty() {
                return None;
            } else if !self.skip_comment() || self.is_cut_off {
                break start;
            }
        };
        self.counted = (start, self.counted.1 + line_after(&self.text[self.counted.0..start]) - 1);
        let line = self.counted.1;
        if let Some(command) = self.client_command() {
            return Some(Statement { line, text: command.into(), is_cut_off: false });
        }
        let (mut text, mut blocks) = (String::new(), Blocks::default());
        while !self.rest().is_empty() {
            if self.rest().starts_with(self.delimiter) && (self.delimiter != ";" || blocks.depth == 0) {
                self.at += self.delimiter.len();
                break;
            }
            if self.skip_comment() {
                text.push(' ');
                continue;
            }
            let token = &self.rest()[..self.token_length()];
            blocks.see(token);
            self.has_batches |= token.eq_ignore_ascii_case("go")
                && self.starts_line()
                && self.rest()[token.len()..self.line_length()].trim().is_empty();
            // A script copied from a web page has no-break spaces, which sqlparser would take for letters.
            text.push_str(if !token.is_ascii() && token.trim().is_empty() { " " } else { token });
            self.at += token.len();
        }
        let is_cut_off = std::mem::take(&mut self.is_cut_off) || self.delimiter == ";" && blocks.depth > 0;
        Some(Statement { line, text, is_cut_off })
    }
}

/// Follows `BEGIN … END` in a trigger or routine, and parentheses in a rewrite rule, inside which a semicolon ends nothing.
#[derive(Default)]
struct Blocks {
    words: usize,
    creates: bool,
    is_routine: bool,
    is_rule: bool,
    depth: usize,
    follows_end: bool,
    follows_dot: bool,
}

impl Blocks {
    fn see(&mut self, token: &str) {
        if self.words > 0 && !self.creates || token.trim().is_empty() {
            return;
        }
        let is = |words: &[&str]| words.iter().any(|word| word.eq_ignore_ascii_case(token));
        self.words += 1;
        if self.words == 1 {
            self.creates = is(&["create"]);
        } else if self.is_rule {
            self.depth = (self.depth + usize::from(token == "(")).saturating_sub(usize::from(token == ")"));
        } else if !self.is_routine {
            self.is_rule = is(&["rule"]);
            self.is_routine = is(&["trigger", "procedure", "function", "event"]);
            self.creates = !is(&["table", "view", "index", "type", "as"]);
        } else if !self.follows_dot {
            // `END IF` and its like close something that was not counted, so they give the level back.
            let opens =
                if self.follows_end { &["if", "loop", "while", "repeat"][..] } else { &["begin", "case"] };
            self.follows_end = is(&["end"]) && self.depth > 0;
            self.depth = self.depth + usize::from(is(opens)) - usize::from(self.follows_end);
        }
        self.follows_dot = token == ".";
    }
}
