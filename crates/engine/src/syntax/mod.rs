//! How a document spells names and values, for programs that write one. To read one, see [`crate::Document`].

// The hidden part is the document as written: statements with their places in the text. The page's grids use it
// to change rows without disturbing comments.

mod ast;
mod keywords;
mod lexer;
mod mistakes;
mod shape;
mod spelling;
mod sql_habits;
mod sql_text;
mod statements;
mod token;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all, missing_docs, unreachable_pub)]
    grammar,
    "/syntax/grammar.rs"
);

#[doc(hidden)]
pub use ast::*;
#[doc(hidden)]
pub use spelling::{declare_column, fold_case, quote_text};
pub(crate) use spelling::{is_word, untrimmed};
pub use spelling::{quote_name, quote_value, same_name};

use lalrpop_util::ParseError;

use crate::diagnostic::{Diagnostic, Span};
use crate::limits;
use crate::sorting::sort_by_numbers;
use token::{Kind, Token};

/// Everything that could be read, and every fault in the rest.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
#[doc(hidden)]
pub struct Parsed {
    /// The well-formed statements, in order.
    pub statements: Vec<Statement>,
    /// Faults of syntax. Unknown names and the like are found by [`crate::Document::load`].
    pub diagnostics: Vec<Diagnostic>,
    /// Names in rows and declarations that could not be read, so that one fault is not reported twice.
    pub(crate) unread_names: Vec<String>,
}

/// Reads a document. A fault costs only the statement it is in, and is not described: the page has no use for
/// those words, and is smaller without them.
///
/// ```
/// let parsed = deltarules_engine::syntax::parse("R(1). R(2 3). ΔR(x) :- R(x).");
/// assert_eq!((parsed.statements.len(), parsed.diagnostics.len()), (2, 1));
/// ```
#[doc(hidden)]
pub fn parse(text: &str) -> Parsed {
    parse_with(text, |_, tokens, _| Diagnostic::error(tokens[0].span, "this statement cannot be read"))
}

/// As [`parse`], with the cause of each fault.
#[doc(hidden)]
pub fn parse_and_describe(text: &str) -> Parsed {
    parse_with(text, mistakes::describe)
}

/// Words what the grammar has against the tokens of a statement.
type Describe = fn(&str, &[Token], ParseError<usize, Kind, ()>) -> Diagnostic;

fn parse_with(text: &str, describe: Describe) -> Parsed {
    let mut parsed = Parsed::default();
    if text.len() > limits::DOCUMENT_BYTES {
        let message = format!("the document is over the limit of {} MB", limits::DOCUMENT_BYTES >> 20);
        parsed
            .diagnostics
            .push(Diagnostic::error(Span::at(0), message).help("keep large tables in CSV files"));
        return parsed;
    }
    let mut lexer = lexer::Lexer::new(text);
    while let Some(batch) = lexer.batch() {
        read_statements(text, &keywords::classify(text, batch), describe, &mut parsed);
    }
    lexer.diagnostics.append(&mut parsed.diagnostics);
    parsed.diagnostics = lexer.diagnostics;
    sort_by_numbers(&mut parsed.diagnostics, |diagnostic| (diagnostic.span.start, diagnostic.span.end));
    parsed
}

fn read_statements(text: &str, tokens: &[Token], describe: Describe, parsed: &mut Parsed) {
    for tokens in statements::split(text, tokens) {
        if parsed.diagnostics.len() >= 2 * limits::ERRORS
            && parsed.diagnostics.iter().any(Diagnostic::is_error)
        {
            break;
        }
        match read_statement(text, tokens, describe, parsed) {
            Some(statement) => parsed.statements.push(statement),
            None if tokens.iter().any(|token| token.kind.opens_body() || token.kind == Kind::Cost) => {}
            None => {
                let names = tokens.iter().filter(|token| token.kind == Kind::Name).take(2);
                parsed.unread_names.extend(names.map(|token| spelling::name(text, token.span).text));
            }
        }
    }
}

fn read_statement(
    text: &str,
    tokens: &[Token],
    describe: Describe,
    parsed: &mut Parsed,
) -> Option<Statement> {
    // The lexer has already said what is wrong with such a token.
    if tokens.iter().any(|token| token.kind == Kind::Invalid) {
        return None;
    }
    let input = tokens.iter().map(|token| (token.span.start, token.kind, token.span.end));
    match grammar::StatementParser::new().parse(text, input) {
        Ok(raw) => shape::statement(text, raw, parsed.statements.last(), &mut parsed.diagnostics),
        Err(error) => {
            parsed.diagnostics.push(describe(text, tokens, error));
            None
        }
    }
}
