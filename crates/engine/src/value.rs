//! What a cell means: null, an exact number, or text.

use std::cmp::Ordering;

/// The meaning of a cell or constant. Values are equal when the rules would find them equal, or both are null.
///
/// ```
/// use deltarules_engine::Value;
/// assert_eq!(Value::of("1.50"), Value::of("1.5"));
/// assert_eq!(Value::of("007"), Value::Text("007"));
/// assert!(Value::of("9").compare(Value::of("10")).is_some_and(|order| order.is_lt()));
/// assert_eq!(Value::of("9").compare(Value::of("nine")), None);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Value<'a> {
    /// An empty cell.
    Null,
    /// A decimal number in its shortest spelling.
    Number(&'a str),
    /// Any other cell.
    Text(&'a str),
}

impl<'a> Value<'a> {
    /// Reads a cell that has no outer white space.
    #[inline]
    pub fn of(cell: &'a str) -> Self {
        if is_number(cell) { Self::Number(shortest(cell)) } else { Self::read(cell, true) }
    }

    /// Reads a cell of a column that may be kept `as text`.
    #[inline]
    pub(crate) fn read(cell: &'a str, as_text: bool) -> Self {
        match cell {
            "" => Self::Null,
            _ if as_text => Self::Text(cell),
            _ => Self::of(cell),
        }
    }

    /// The text, or the number in its shortest spelling. Null is empty.
    pub fn as_str(self) -> &'a str {
        match self {
            Self::Null => "",
            Self::Number(spelling) | Self::Text(spelling) => spelling,
        }
    }

    /// Numbers order by size and texts by code point. Nothing else has an order.
    ///
    /// A rule goes further: knowing the column, it orders dates by date and `1e-05` by size.
    pub fn compare(self, other: Value<'_>) -> Option<Ordering> {
        match (self, other) {
            (Self::Number(left), Value::Number(right)) => Some(compare_numbers(left, right)),
            (Self::Text(left), Value::Text(right)) => Some(left.cmp(right)),
            _ => None,
        }
    }

    /// An order for sorting: as [`Self::compare`], and with text after all else.
    pub(crate) fn sort_order(self, other: Value<'_>) -> Ordering {
        let is_text = |value: Value<'_>| matches!(value, Value::Text(_));
        self.compare(other).unwrap_or_else(|| is_text(self).cmp(&is_text(other)))
    }
}

/// The text by which a column that is `ignoring case` compares a cell: each letter in Unicode's lower case,
/// and the final sigma `ς` as `σ`.
///
/// ```
/// use deltarules_engine::fold_text;
/// assert_eq!(["ÉMILE", "ΟΔΟΣ", "οδος", "Straße"].map(fold_text), ["émile", "οδοσ", "οδοσ", "straße"]);
/// ```
pub fn fold_text(text: &str) -> String {
    if text.is_ascii() {
        return text.to_ascii_lowercase();
    }
    text.chars().flat_map(char::to_lowercase).map(|letter| if letter == 'ς' { 'σ' } else { letter }).collect()
}

/// `-?(0|[1-9][0-9]*)(\.[0-9]+)?`
#[inline]
pub(crate) fn is_number(cell: &str) -> bool {
    let unsigned = cell.strip_prefix('-').unwrap_or(cell).as_bytes();
    let digits = unsigned.iter().take_while(|byte| byte.is_ascii_digit()).count();
    let is_whole = digits == 1 || (digits > 1 && unsigned[0] != b'0');
    is_whole
        && match &unsigned[digits..] {
            [] => true,
            [b'.', fraction @ ..] => !fraction.is_empty() && fraction.iter().all(u8::is_ascii_digit),
            _ => false,
        }
}

#[inline]
fn shortest(number: &str) -> &str {
    let has_spare_zeros = number.ends_with('0') && number.as_bytes().contains(&b'.');
    let short = if has_spare_zeros { number.trim_end_matches('0').trim_end_matches('.') } else { number };
    if short == "-0" { "0" } else { short }
}

/// The number that a cell spells, if that is a whole one of up to nine digits and is spelled in the shortest way.
///
/// Most cells that rules join or compare are such, and take far less time as integers.
#[inline]
pub(crate) fn short_whole(cell: &[u8]) -> Option<u32> {
    let append =
        |number: u32, digit: u8| digit.is_ascii_digit().then(|| 10 * number + u32::from(digit - b'0'));
    let is_short = (1..=9).contains(&cell.len()) && (cell.len() == 1 || cell[0] != b'0');
    is_short.then(|| cell.iter().copied().try_fold(0, append))?
}

/// What stands before the decimal point. `str::find` is slower on text this short.
#[inline]
pub(crate) fn whole_part(number: &str) -> &str {
    &number[..number.bytes().position(|byte| byte == b'.').unwrap_or(number.len())]
}

fn compare_numbers(left: &str, right: &str) -> Ordering {
    // With whole parts of one length and no spare zeros, the spellings sort as the numbers do.
    fn magnitude(number: &str) -> (usize, &str) {
        (whole_part(number).len(), number)
    }
    match (left.strip_prefix('-'), right.strip_prefix('-')) {
        (None, None) => magnitude(left).cmp(&magnitude(right)),
        (Some(left), Some(right)) => magnitude(right).cmp(&magnitude(left)),
        (Some(_), None) => Ordering::Less,
        (None, Some(_)) => Ordering::Greater,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_order_exactly() {
        let ascending = [
            "-10",
            "-9.5",
            "-9",
            "-0.01",
            "0",
            "0.001",
            "0.1",
            "1",
            "1.05",
            "1.5",
            "9",
            "10",
            "18446744073709551617",
        ];
        for (i, left) in ascending.iter().enumerate() {
            for (j, right) in ascending.iter().enumerate() {
                assert_eq!(Value::of(left).compare(Value::of(right)), Some(i.cmp(&j)), "{left} {right}");
            }
        }
    }

    #[test]
    fn spellings_of_one_number_are_equal() {
        for (left, right) in [("1.0", "1"), ("-0", "0"), ("-0.00", "0"), ("100.0", "100"), ("0.50", "0.5")] {
            assert_eq!(Value::of(left), Value::Number(right));
        }
    }

    #[test]
    fn near_numbers_are_text() {
        for cell in ["007", "-", "1.", ".5", "+1", "1e5", "1,5", "-01", "1.2.3", "null"] {
            assert_eq!(Value::of(cell), Value::Text(cell));
        }
    }
}
