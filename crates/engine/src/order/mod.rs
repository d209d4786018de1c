//! How `<`, `<=`, `>` and `>=` order dates and numbers with exponents, which `=` takes for text.
//!
//! Each value has a *stand-in*: a plain value that sorts where it belongs. Among plain numbers, plain text and
//! dates such as `2021-03-04`, stand-ins sort as the values do, so most comparisons do without them.

mod date;
mod date_style;
mod spellings;
mod survey;
mod text_order;

pub use date::days_in_month;
pub(crate) use date::respell;
pub use date_style::DateOrder;
pub(crate) use date_style::DateStyle;
pub(crate) use spellings::Spellings;
pub(crate) use survey::{Example, Survey};
pub(crate) use text_order::TextOrder;

use crate::value::{Value, is_number};

/// Added to a number's power of ten, so that the sum always has ten digits.
pub const POWER_BASE: i64 = 5_000_000_000;

/// The spelling of the stand-in of `value`, which is not kept `as text`.
pub(crate) fn stand_in(value: Value<'_>, style: DateStyle) -> String {
    match value {
        Value::Null => String::new(),
        Value::Number(number) => number_stand_in(number, 0),
        Value::Text(text) => match split_exponent(text) {
            Some((number, exponent)) => number_stand_in(number, exponent),
            None => date::iso_stand_in(text)
                .or_else(|| date::iso_stand_in(&style.read(date::parse(text)?)?.in_utc()?))
                .unwrap_or_else(|| text.into()),
        },
    }
}

/// The stand-in of a cell in a column with this order of day and month.
pub fn stand_in_of(cell: &str, order: Option<DateOrder>) -> String {
    stand_in(Value::of(cell), DateStyle::declared(order))
}

/// Whether it is a number with an exponent, such as `1e-05`.
pub fn has_exponent(text: &str) -> bool {
    split_exponent(text).is_some()
}

/// Whether it has the form in which databases print a date, with no zone but UTC.
pub fn is_iso_date(text: &str) -> bool {
    date::split_iso(text).is_some()
}

/// Whether it is a date in any other form, to a column that declares no order.
pub fn is_local_date(text: &str) -> bool {
    !is_iso_date(text) && date::parse(text).and_then(|date| DateStyle::default().read(date)).is_some()
}

/// A number, then `e` or `E`, then up to four digits that may have a sign.
fn split_exponent(text: &str) -> Option<(&str, i64)> {
    let digits = text.bytes().rev().take_while(u8::is_ascii_digit).count();
    let rest = text.get(..text.len() - digits).filter(|_| (1..=4).contains(&digits))?;
    let number = rest.strip_suffix(['+', '-']).unwrap_or(rest).strip_suffix(['e', 'E'])?;
    is_number(number).then_some((number, text[number.len() + 1..].parse().ok()?))
}

/// The sign, the power of ten, a point and the significant digits. So `1e-300` is never written out.
fn number_stand_in(number: &str, exponent: i64) -> String {
    let (sign, unsigned) = number.split_at(usize::from(number.starts_with('-')));
    let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
    let digits = [whole, fraction].concat();
    let significant = digits.trim_start_matches('0');
    if significant.is_empty() {
        return "0".into();
    }
    let power = significant.len() as i64 - fraction.len() as i64 + exponent;
    format!("{sign}{}.{}", POWER_BASE + power, significant.trim_end_matches('0'))
}
