//! The values of constant SQL expressions.

use sqlparser::ast::{
    BinaryOperator, DataType, Expr, Function, FunctionArg, FunctionArgExpr, FunctionArguments, UnaryOperator,
    Value,
};
use sqlparser::tokenizer::Token;

use super::cursor::Cursor;
use super::spelling::{canonical, plain_number};
use crate::column_type::Class;
use crate::import::Dialect;

#[derive(Clone, Debug, Default, PartialEq)]
pub(super) enum Literal {
    #[default]
    Null,
    /// Spelled as a document spells numbers.
    Number(String),
    /// A column of another type may yet read it as one of its values.
    Text(String),
    /// `\x01af`
    Bytes(String),
    /// SQL that only the database can work out.
    Unknown(String),
}

impl Literal {
    pub fn as_str(&self) -> &str {
        match self {
            Self::Null => "",
            Self::Number(text) | Self::Text(text) | Self::Bytes(text) | Self::Unknown(text) => text,
        }
    }

    fn number(spelled: &str) -> Option<Self> {
        plain_number(spelled).map(Self::Number)
    }
}

pub(super) fn read(value: Cursor<'_>) -> Literal {
    let known = match value.tokens {
        [Token::SingleQuotedString(text) | Token::NationalStringLiteral(text)] => {
            Some(Literal::Text(text.clone()))
        }
        [Token::Number(number, _)] => Literal::number(number),
        [Token::Minus, Token::Number(number, _)] => Literal::number(&format!("-{number}")),
        // SQLite takes a name in double quotes for text where there is no such column.
        [Token::Word(word)] if word.quote_style == Some('"') => Some(Literal::Text(word.value.clone())),
        [_] if value.sees("null") => Some(Literal::Null),
        _ => value.parse(|parser| parser.parse_expr()).ok().and_then(|it| evaluate(&it, value.dialect)),
    };
    known.unwrap_or_else(|| Literal::Unknown(value.text(usize::MAX)))
}

/// `None` when only the database could work it out.
pub(super) fn evaluate(expression: &Expr, dialect: Dialect) -> Option<Literal> {
    match expression {
        Expr::Value(value) => literal(&value.value, dialect),
        Expr::TypedString(typed) => cast(literal(&typed.value.value, dialect)?, &typed.data_type, dialect),
        Expr::Cast { expr, data_type, .. } => cast(evaluate(expr, dialect)?, data_type, dialect),
        Expr::Nested(inner)
        | Expr::Prefixed { value: inner, .. }
        | Expr::UnaryOp { op: UnaryOperator::Plus, expr: inner } => evaluate(inner, dialect),
        Expr::UnaryOp { op: UnaryOperator::Minus, expr } => match evaluate(expr, dialect)? {
            Literal::Number(number) => Literal::number(&format!("-{number}")),
            _ => None,
        },
        Expr::BinaryOp { left, op: BinaryOperator::StringConcat, right } if dialect != Dialect::MySql => {
            Some(Literal::Text(text(left, dialect)? + &text(right, dialect)?))
        }
        Expr::Function(function) => call(function, dialect).map(Literal::Text),
        _ => None,
    }
}

/// Text, or a whole number as text.
fn text(expression: &Expr, dialect: Dialect) -> Option<String> {
    match evaluate(expression, dialect)? {
        Literal::Text(text) => Some(text),
        Literal::Number(number) if !number.contains('.') => Some(number),
        _ => None,
    }
}

/// Only a cast that cuts or rounds nothing is worked out.
pub(super) fn cast(value: Literal, to: &DataType, dialect: Dialect) -> Option<Literal> {
    let name = to.to_string().to_lowercase();
    let class = Class::of(&name, dialect);
    match value {
        Literal::Null => Some(value),
        _ if dialect != Dialect::PostgreSql && class != Class::Date || name.contains('(') => None,
        Literal::Text(_) if class == Class::Other => Some(value),
        _ if class == Class::Single || class == Class::Padded && name != "bpchar" => None,
        _ if class.is_number() => Literal::number(&canonical(class, value.as_str())?),
        _ => canonical(class, value.as_str()).map(Literal::Text),
    }
}

fn literal(value: &Value, dialect: Dialect) -> Option<Literal> {
    Some(match value {
        Value::Null => Literal::Null,
        Value::Number(number, _) => Literal::number(number)?,
        Value::Boolean(truth) if dialect == Dialect::PostgreSql => Literal::Text(truth.to_string()),
        Value::Boolean(truth) => Literal::Number(u8::from(*truth).to_string()),
        Value::HexStringLiteral(digits) => Literal::Bytes(format!("\\x{}", digits.to_ascii_lowercase())),
        Value::SingleQuotedByteStringLiteral(bits) if dialect == Dialect::MySql => {
            Literal::Number(u64::from_str_radix(bits, 2).ok()?.to_string())
        }
        other => Literal::Text(other.clone().into_string()?),
    })
}

/// The functions with which dumps write line breaks.
fn call(function: &Function, dialect: Dialect) -> Option<String> {
    let FunctionArguments::List(list) = &function.args else { return None };
    let argument = |argument: &FunctionArg| match argument {
        FunctionArg::Unnamed(FunctionArgExpr::Expr(expression)) => text(expression, dialect),
        _ => None,
    };
    let arguments: Vec<String> = list.args.iter().map(argument).collect::<Option<_>>()?;
    match (function.name.to_string().to_ascii_lowercase().as_str(), &arguments[..]) {
        ("char" | "chr", codes) => codes.iter().map(|code| char::from_u32(code.parse().ok()?)).collect(),
        ("concat", parts) => Some(parts.concat()),
        // Text that grew at each level of nesting would have no bound.
        ("replace", [text, from, to]) if to.len() <= from.len() && !from.is_empty() => {
            Some(text.replace(from, to))
        }
        ("unistr", [text]) => unistr(text),
        _ => None,
    }
}

fn unistr(mut rest: &str) -> Option<String> {
    let mut text = String::new();
    while let Some((plain, escape)) = rest.split_once('\\') {
        let (letter, after) = match escape.strip_prefix('\\') {
            Some(after) => ('\\', after),
            None => {
                let (code, after) = escape.trim_start_matches('u').split_at_checked(4)?;
                (char::from_u32(u32::from_str_radix(code, 16).ok()?)?, after)
            }
        };
        text.push_str(plain);
        text.push(letter);
        rest = after;
    }
    Some(text + rest)
}
