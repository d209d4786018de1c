//! SQL values as cells.

use sqlparser::ast::{
    BinaryOperator, Expr, Function, FunctionArg, FunctionArgExpr, FunctionArguments, UnaryOperator, Value,
};
use sqlparser::tokenizer::Token;

use super::cursor::Cursor;
use crate::import::Dialect;

/// What a column's type says about how to spell its values.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) enum Class {
    Text,
    Number,
    Date,
    Boolean,
    #[default]
    Other,
}

impl Class {
    /// From the first word of a type.
    pub fn of(word: &str, dialect: Dialect) -> Self {
        let word = word.to_ascii_lowercase();
        let has = |parts: &str| parts.split(' ').any(|part| word.contains(part));
        match word.as_str() {
            "interval" | "point" | "multipoint" => Self::Other,
            "boolean" | "bool" if dialect == Dialect::PostgreSql => Self::Boolean,
            _ if has("char text clob enum") => Self::Text,
            _ if has("int serial dec numeric real float double") => Self::Number,
            _ if has("date timestamp") => Self::Date,
            _ => Self::Other,
        }
    }

    /// The one spelling of a value that the database would store, where it differs from `cell`.
    pub fn respell(self, cell: &str) -> Option<String> {
        match (self, cell) {
            (Self::Number, _) => plain_number(cell.trim()),
            (Self::Date, _) => iso_date(cell),
            (Self::Boolean, "t" | "1" | "TRUE") => Some("true".into()),
            (Self::Boolean, "f" | "0" | "FALSE") => Some("false".into()),
            _ => None,
        }
    }
}

/// Such as `+007`, `.5` and `1e3` as a document spells numbers.
fn plain_number(number: &str) -> Option<String> {
    let (sign, unsigned) =
        number.strip_prefix('-').map_or(("", number.trim_start_matches('+')), |rest| ("-", rest));
    let (mantissa, exponent) = unsigned.split_once(['e', 'E']).unwrap_or((unsigned, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let exponent = exponent.parse::<isize>().ok().filter(|exponent| (-400..=400).contains(exponent))?;
    let digits = [whole, fraction].concat();
    if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
        return None;
    }
    let point = whole.len() as isize + exponent;
    let zeros = |count: isize| "0".repeat(count.max(0) as usize);
    let padded = [zeros(-point), digits.clone(), zeros(point - digits.len() as isize)].concat();
    let (whole, fraction) = padded.split_at(point.max(0) as usize);
    let whole = Some(whole.trim_start_matches('0')).filter(|whole| !whole.is_empty()).unwrap_or("0");
    Some([sign, whole, if fraction.is_empty() { "" } else { "." }, fraction].concat())
}

/// `1962/2/18` as `1962-02-18`. With the year first there is no doubt about the order.
fn iso_date(cell: &str) -> Option<String> {
    let (date, time) = cell.split_at(cell.find([' ', 'T']).unwrap_or(cell.len()));
    let [year, month, day] = date.split(['/', '-', '.']).collect::<Vec<_>>()[..] else { return None };
    let (year, month, day) = (year.parse::<u16>().ok()?, month.parse::<u8>().ok()?, day.parse::<u8>().ok()?);
    (year >= 1000).then(|| format!("{year}-{month:02}-{day:02}{time}"))
}

/// A value; `None` is null.
pub(super) type Cell = Option<String>;

/// The value of a constant expression; `None` when only the database could work it out.
pub(super) fn read(value: Cursor<'_>) -> Option<Cell> {
    match value.tokens {
        [Token::SingleQuotedString(text) | Token::NationalStringLiteral(text)] => Some(Some(text.clone())),
        [Token::Number(number, _)] => Some(Some(spell_number(number))),
        // SQLite takes a name in double quotes for text where there is no such column.
        [Token::Word(word)] if word.quote_style == Some('"') => Some(Some(word.value.clone())),
        [_] if value.sees("null") => Some(None),
        _ => evaluate(&value.parse(|parser| parser.parse_expr()).ok()?, value.dialect),
    }
}

fn spell_number(number: &str) -> String {
    plain_number(number).unwrap_or_else(|| number.into())
}

pub(super) fn evaluate(expression: &Expr, dialect: Dialect) -> Option<Cell> {
    let text = |expression: &Expr| evaluate(expression, dialect).flatten();
    match expression {
        Expr::Value(value) => literal(&value.value, dialect),
        Expr::TypedString(typed) => literal(&typed.value.value, dialect),
        Expr::Nested(inner)
        | Expr::Cast { expr: inner, .. }
        | Expr::Collate { expr: inner, .. }
        | Expr::Prefixed { value: inner, .. }
        | Expr::UnaryOp { op: UnaryOperator::Plus, expr: inner } => evaluate(inner, dialect),
        Expr::UnaryOp { op: UnaryOperator::Minus, expr } => {
            plain_number(&format!("-{}", text(expr)?)).map(Some)
        }
        Expr::BinaryOp { left, op: BinaryOperator::StringConcat, right } => {
            Some(Some(text(left)? + &text(right)?))
        }
        Expr::Function(function) => call(function, dialect).map(Some),
        _ => None,
    }
}

fn literal(value: &Value, dialect: Dialect) -> Option<Cell> {
    Some(match value {
        Value::Null => None,
        Value::Number(number, _) => Some(spell_number(number)),
        Value::Boolean(truth) if dialect == Dialect::PostgreSql => Some(truth.to_string()),
        Value::Boolean(truth) => Some(u8::from(*truth).to_string()),
        Value::HexStringLiteral(digits) => Some(format!("\\x{}", digits.to_ascii_lowercase())),
        Value::SingleQuotedByteStringLiteral(bits) if dialect == Dialect::MySql => {
            Some(u64::from_str_radix(bits, 2).ok()?.to_string())
        }
        other => Some(other.clone().into_string()?),
    })
}

/// The functions with which dumps write line breaks.
fn call(function: &Function, dialect: Dialect) -> Option<String> {
    let FunctionArguments::List(list) = &function.args else { return None };
    let argument = |argument: &FunctionArg| match argument {
        FunctionArg::Unnamed(FunctionArgExpr::Expr(expression)) => evaluate(expression, dialect).flatten(),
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
