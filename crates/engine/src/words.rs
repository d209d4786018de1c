//! Numbers as every message spells them.

/// `38,954`
pub fn grouped(number: usize) -> String {
    match number / 1000 {
        0 => number.to_string(),
        thousands => format!("{},{:03}", grouped(thousands), number % 1000),
    }
}

/// `1 column`, `2,000 columns`
pub fn count(number: usize, noun: &str) -> String {
    format!("{} {noun}{}", grouped(number), if number == 1 { "" } else { "s" })
}

/// `1 row`, `38,954 rows`
pub fn rows(number: usize) -> String {
    count(number, "row")
}

#[cfg(test)]
mod tests {
    use super::rows;

    #[test]
    fn counts_read_as_prose() {
        assert_eq!([0, 1, 999, 1_002_030].map(rows), ["0 rows", "1 row", "999 rows", "1,002,030 rows"]);
    }
}
