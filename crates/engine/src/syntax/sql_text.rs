//! Finds SQL statements in a document, so that each stretch of them gets one message and not one for every word.

use super::token::is_name_char;

/// The words that open SQL. `*` is any name. No statement of a document starts in one of these ways.
const OPENINGS: &str = "delete from|delete * from|insert into|insert or|insert ignore|replace into|create *|\
    alter table|drop *|truncate *|update * set|update * * set|with * as|with recursive|pragma *|\
    start transaction|begin transaction";

/// The length of the SQL statements with which `text` starts, if it starts with any.
pub(super) fn length(text: &str) -> Option<usize> {
    let mut start = after_comments(text, 0);
    if !opens_sql(&text[start..]) {
        return None;
    }
    loop {
        let end = statement_end(text, start);
        start = after_comments(text, end);
        if !text[..end].ends_with(';') || start == text.len() || opens_document(&text[start..]) {
            return Some(end);
        }
    }
}

/// The first word of such a stretch.
pub(super) fn verb(sql: &str) -> &str {
    first_word(&sql[after_comments(sql, 0)..]).0
}

/// The name that `text` starts with, which may be empty, and what follows its white space.
fn first_word(text: &str) -> (&str, &str) {
    let (word, rest) = text.split_at(text.find(|letter| !is_name_char(letter)).unwrap_or(text.len()));
    (word, rest.trim_start())
}

/// `words` have spaces between them. Case does not count.
pub(super) fn is_among(word: &str, words: &str) -> bool {
    words.split(' ').any(|known| word.eq_ignore_ascii_case(known))
}

fn opens_sql(text: &str) -> bool {
    let (first, rest) = first_word(text);
    let (second, after_second) = first_word(rest);
    let is = |word: &str, keyword: &str| word.eq_ignore_ascii_case(keyword);
    // Most statements are rows, and `select is null` tests a variable.
    if first.is_empty() || rest.starts_with(['(', ':']) || is(second, "is") {
        return false;
    }
    let matches = |opening: &str| {
        let mut rest = text;
        opening.split(' ').all(|wanted| {
            let (word, after) = first_word(rest);
            rest = after;
            is(word, wanted) || wanted == "*" && !word.is_empty()
        })
    };
    OPENINGS.split('|').any(matches)
        || is(first, "select") && (rest.starts_with('*') || !second.is_empty())
        || is(first, "begin") && rest.starts_with(';')
        || is(first, "set") && after_second.starts_with('=')
}

/// Whether a statement of a document starts here, beyond doubt.
fn opens_document(text: &str) -> bool {
    let line = text.lines().next().unwrap_or_default().trim_end();
    let (word, rest) = first_word(line);
    let leads_name = rest.starts_with(|letter| is_name_char(letter) || letter == '∆');
    line.starts_with(['Δ', '∆', '%'])
        || leads_name && ["deny", "never", "table", "delta"].contains(&word) && line.contains('(')
        || !word.is_empty() && rest.starts_with(['(', ':']) && line.ends_with('.')
        || line.contains(":-")
        || word == "cost" && line.ends_with('.')
        || line.starts_with('(') && [") deny ", ") never "].iter().any(|keyword| line.contains(keyword))
}

fn after_comments(text: &str, mut at: usize) -> usize {
    loop {
        at = text.len() - text[at..].trim_start().len();
        at = match &text.as_bytes()[at..] {
            [b'-', b'-', ..] => through(text, at, "\n"),
            [b'/', b'*', ..] => through(text, at + 2, "*/"),
            _ => return at,
        };
    }
}

/// The place after the next `end`, or else the end of the text.
fn through(text: &str, from: usize, end: &str) -> usize {
    text[from..].find(end).map_or(text.len(), |found| from + found + end.len())
}

/// A statement ends with its `;`. Without one it ends before the document goes on, or before the next statement.
fn statement_end(text: &str, start: usize) -> usize {
    let bytes = text.as_bytes();
    let mut at = start;
    while at < text.len() {
        at = match &bytes[at..] {
            [b';', ..] => return at + 1,
            [b'\'' | b'"' | b'`', ..] => match text[at + 1..].find(char::from(bytes[at])) {
                Some(length) => at + length + 2,
                None => at + 1,
            },
            [b'$', b'$', ..] => through(text, at + 2, "$$"),
            [b'/', b'*', ..] => through(text, at + 2, "*/"),
            [b'-', b'-', ..] => text[at..].find('\n').map_or(text.len(), |length| at + length),
            [b'\n', ..] if ends_with_line(&text[start..at], text[at..].trim_start()) => break,
            _ => at + 1,
        };
    }
    start + text[start..at].trim_end().len()
}

fn ends_with_line(statement: &str, next: &str) -> bool {
    // A trigger holds statements, and a query may follow `WITH`.
    let holds_others = is_among(first_word(statement).0, "create with set")
        && !first_word(first_word(statement).1).0.eq_ignore_ascii_case("table");
    let is_next_statement = is_among(first_word(next).0, "delete insert create") && opens_sql(next);
    statement.trim_end().ends_with('.') || opens_document(next) || is_next_statement && !holds_others
}
