//! Names and values to and from their written form.

use super::ast::{Constant, Name};
use super::keywords::delta_prefix;
use super::token::is_name_char;
use crate::diagnostic::Span;
use crate::value::is_number;

/// A table, column or label name as a document spells it, in backticks where needed.
///
/// ```
/// use deltarules_engine::syntax::quote_name;
/// assert_eq!([quote_name("City"), quote_name("is set")], ["City", "`is set`"]);
/// ```
pub fn quote_name(name: &str) -> String {
    const KEYWORDS: [&str; 9] = ["table", "from", "with", "as", "deny", "delta", "is", "not", "null"];
    let is_bare = name.starts_with(char::is_alphabetic)
        && name.chars().all(is_name_char)
        && delta_prefix(name).is_none()
        && !KEYWORDS.iter().any(|keyword| keyword.eq_ignore_ascii_case(name));
    if is_bare { name.into() } else { format!("`{}`", name.replace('`', "``")) }
}

/// A cell as a document spells it: a number bare, an empty cell as `null`, text in quotes.
///
/// ```
/// use deltarules_engine::syntax::quote_value;
/// assert_eq!(["1.50", "", "007", "O'Hara"].map(quote_value), ["1.50", "null", "'007'", "'O''Hara'"]);
/// ```
pub fn quote_value(cell: &str) -> String {
    match cell.trim() {
        "" => "null".into(),
        number if is_number(number) => number.into(),
        text => quote_text(text),
    }
}

/// A column as a declaration spells it, such as `name as text ignoring case`.
pub fn declare_column(name: &str, as_text: bool, ignoring_case: bool) -> String {
    let as_text = if as_text { " as text" } else { "" };
    let ignoring_case = if ignoring_case { " ignoring case" } else { "" };
    format!("{}{as_text}{ignoring_case}", quote_name(name))
}

/// Whether two table or column names are the same, ignoring case.
pub fn same_name(left: &str, right: &str) -> bool {
    left.chars().flat_map(char::to_lowercase).eq(right.chars().flat_map(char::to_lowercase))
}

/// Whether a name has more than one letter, unlike `x` or `t2`.
pub(crate) fn is_word(name: &str) -> bool {
    name.chars().filter(|letter| letter.is_alphabetic()).count() > 1
}

/// The key that all spellings of a name share.
pub fn fold_case(name: &str) -> String {
    name.chars().flat_map(char::to_lowercase).collect()
}

/// Text in quotes, with all its white space.
pub fn quote_text(text: &str) -> String {
    format!("'{}'", text.replace('\'', "''"))
}

pub(super) fn name(text: &str, span: Span) -> Name {
    Name { text: unquote(&text[span.range()]), span }
}

pub(super) fn constant(text: &str, span: Span) -> Constant {
    let value = unquote(&text[span.range()]);
    let trimmed = value.trim();
    Constant { text: if trimmed.len() == value.len() { value } else { trimmed.into() }, span }
}

/// What a constant says before it is trimmed, if that is empty or padded text.
pub(crate) fn untrimmed(spelled: &str) -> Option<String> {
    let inside = spelled.strip_prefix(['\'', '"'])?.strip_suffix(['\'', '"'])?;
    (inside.is_empty() || inside.trim().len() < inside.len()).then(|| unquote(spelled))
}

/// A reader's setting keeps its white space: the delimiter may be a tab.
pub(super) fn setting(text: &str, span: Span) -> Constant {
    Constant { text: unquote(&text[span.range()]), span }
}

fn unquote(spelled: &str) -> String {
    for (quote, doubled) in [("'", "''"), ("\"", "\"\""), ("`", "``")] {
        if let Some(inside) = spelled.strip_prefix(quote).and_then(|rest| rest.strip_suffix(quote)) {
            return inside.replace(doubled, quote);
        }
    }
    spelled.into()
}
