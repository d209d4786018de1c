//! Walks over a statement's tokens.
//!
//! sqlparser refuses a whole statement for one option it does not know, and real dumps are full of those.
//! So the outline of a statement is read here, passing over what does not matter, and sqlparser reads
//! the tokens, the expressions and the statements in triggers.

use sqlparser::dialect::{MySqlDialect, PostgreSqlDialect, SQLiteDialect};
use sqlparser::parser::{Parser, ParserError};
use sqlparser::tokenizer::{Token, Tokenizer};

use crate::error::excerpt;
use crate::import::Dialect;
use crate::limits;

/// A result whose error says why something was skipped.
pub(super) type Attempt<T> = Result<T, String>;

fn grammar(dialect: Dialect) -> &'static dyn sqlparser::dialect::Dialect {
    match dialect {
        Dialect::PostgreSql => &PostgreSqlDialect {},
        Dialect::MySql => &MySqlDialect {},
        Dialect::Sqlite => &SQLiteDialect {},
    }
}

pub(super) fn tokenize(text: &str, dialect: Dialect) -> Attempt<Vec<Token>> {
    let mut tokens = Tokenizer::new(grammar(dialect), text).tokenize().map_err(|error| error.message)?;
    tokens.retain(|token| !matches!(token, Token::Whitespace(_)));
    Ok(tokens)
}

/// The runs of letters and digits in any text, whether it is SQL, a comment or a constant.
pub(super) fn words_in(text: &str) -> impl Iterator<Item = &str> + Clone {
    text.split(|letter: char| !letter.is_alphanumeric() && letter != '_').filter(|word| !word.is_empty())
}

/// A name with the schema before it, if any.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Name {
    pub schema: Option<String>,
    pub name: String,
}

impl Name {
    /// The same name, in `home` unless it has a schema of its own.
    pub fn within(&self, home: Option<&String>) -> Self {
        Self { schema: self.schema.as_ref().or(home).cloned(), name: self.name.clone() }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Cursor<'a> {
    pub tokens: &'a [Token],
    pub dialect: Dialect,
}

impl<'a> Cursor<'a> {
    pub fn is_empty(self) -> bool {
        self.tokens.is_empty()
    }

    /// Takes the first `length` tokens.
    pub fn take(&mut self, length: usize) -> Self {
        let (tokens, rest) = self.tokens.split_at(length.min(self.tokens.len()));
        self.tokens = rest;
        Self { tokens, ..*self }
    }

    /// Whether these keywords, separated by spaces, come next.
    pub fn sees(self, phrase: &str) -> bool {
        phrase.split(' ').enumerate().all(|(index, keyword)| {
            matches!(self.tokens.get(index), Some(Token::Word(word))
                if word.quote_style.is_none() && word.value.eq_ignore_ascii_case(keyword))
        })
    }

    pub fn sees_any(self, phrases: &[&str]) -> bool {
        phrases.iter().any(|phrase| self.sees(phrase))
    }

    pub fn eat(&mut self, phrase: &str) -> bool {
        self.sees(phrase) && !self.take(phrase.split(' ').count()).is_empty()
    }

    pub fn eat_any(&mut self, phrases: &[&str]) -> bool {
        phrases.iter().any(|phrase| self.eat(phrase))
    }

    pub fn eat_token(&mut self, token: &Token) -> bool {
        self.tokens.first() == Some(token) && !self.take(1).is_empty()
    }

    /// Takes one token, or all that a bracket here encloses.
    pub fn step(&mut self) -> Self {
        let mut depth = 0;
        let closes = |token: &Token| {
            depth += match token {
                Token::LParen | Token::LBracket => 1,
                Token::RParen | Token::RBracket => -1,
                _ => 0,
            };
            depth <= 0
        };
        self.take(self.tokens.iter().position(closes).map_or(self.tokens.len(), |last| last + 1))
    }

    /// Takes all before the first place outside brackets where `stops` holds.
    pub fn until(&mut self, stops: impl Fn(Self) -> bool) -> Self {
        let mut ahead = *self;
        while !ahead.is_empty() && !stops(ahead) {
            ahead.step();
        }
        self.take(self.tokens.len() - ahead.tokens.len())
    }

    /// What follows the first `phrase` outside brackets.
    pub fn after(mut self, phrase: &str) -> Option<Self> {
        self.until(|ahead| ahead.sees(phrase));
        self.eat(phrase).then_some(self)
    }

    /// The parts between the separators outside brackets.
    pub fn split(mut self, separator: Token) -> impl Iterator<Item = Self> {
        std::iter::from_fn(move || {
            let part = (!self.is_empty()).then(|| self.until(|ahead| ahead.tokens[0] == separator));
            self.take(1);
            part
        })
    }

    /// Takes a parenthesis, if one opens here and is closed, and gives its inside.
    pub fn group(&mut self) -> Option<Self> {
        let mut ahead = *self;
        let [Token::LParen, tokens @ .., Token::RParen] = ahead.step().tokens else { return None };
        *self = ahead;
        Some(Self { tokens, ..ahead })
    }

    pub fn identifier(&mut self) -> Attempt<String> {
        let name = match self.tokens.first() {
            Some(Token::Word(word)) if word.quote_style.is_none() && self.dialect == Dialect::PostgreSql => {
                word.value.to_ascii_lowercase()
            }
            Some(Token::Word(word)) => word.value.clone(),
            Some(Token::SingleQuotedString(name) | Token::DoubleQuotedString(name)) => name.clone(),
            _ => String::new(),
        };
        if name.trim().is_empty() {
            return Err(self.unexpected("a name"));
        }
        self.take(1);
        Ok(name)
    }

    pub fn name(&mut self) -> Attempt<Name> {
        let mut name = Name { schema: None, name: self.identifier()? };
        while self.eat_token(&Token::Period) {
            name = Name { schema: Some(name.name), name: self.identifier()? };
        }
        Ok(name)
    }

    /// The names in a parenthesis here; none when there is no parenthesis.
    pub fn columns(&mut self) -> Attempt<Vec<String>> {
        let parts = self.group().into_iter().flat_map(|group| group.split(Token::Comma));
        parts.map(|mut part| part.identifier()).collect()
    }

    /// Every name and keyword, inside brackets too.
    pub fn words(self) -> Vec<String> {
        let word =
            |token: &Token| if let Token::Word(word) = token { Some(word.value.clone()) } else { None };
        self.tokens.iter().filter_map(word).collect()
    }

    /// The words before a parenthesis that may be functions, in lower case.
    pub fn calls(self) -> impl Iterator<Item = String> {
        const KEYWORDS: &str = "select from where and or not in exists values if elsif when then else as on";
        let call = |pair: &[Token]| match pair {
            [Token::Word(word), Token::LParen] => Some(word.value.to_lowercase()),
            _ => None,
        };
        self.tokens
            .windows(2)
            .filter_map(call)
            .filter(|word| !KEYWORDS.split(' ').any(|keyword| keyword == word))
    }

    pub fn unexpected(self, expected: &str) -> String {
        let found = if self.is_empty() { "the end".into() } else { excerpt(&self.text(8)) };
        format!("expected {expected}, found {found}")
    }

    /// The first `length` tokens as text.
    pub fn text(self, length: usize) -> String {
        let mut text = String::new();
        for token in self.tokens.iter().take(length) {
            let clings = matches!(token, Token::Comma | Token::Period | Token::LParen | Token::RParen);
            let space = if clings || text.is_empty() || text.ends_with(['.', '(']) { "" } else { " " };
            text.extend([space, &token.to_string()]);
        }
        text
    }

    /// Has sqlparser read all the tokens.
    pub fn parse<T>(self, read: impl FnOnce(&mut Parser<'_>) -> Result<T, ParserError>) -> Attempt<T> {
        if self.tokens.len() > limits::SQL_TOKENS {
            return Err(format!("it is over the limit of {} tokens", limits::SQL_TOKENS));
        }
        let parser = Parser::new(grammar(self.dialect)).with_recursion_limit(limits::SQL_NESTING);
        let mut parser = parser.with_tokens(self.tokens.to_vec());
        match read(&mut parser) {
            Ok(read) if parser.peek_token_ref().token == Token::EOF => Ok(read),
            Err(ParserError::RecursionLimitExceeded) => {
                Err(format!("it is over the limit of {} levels of nesting", limits::SQL_NESTING))
            }
            _ => Err(format!("{} is not understood", excerpt(&self.text(30)))),
        }
    }
}
