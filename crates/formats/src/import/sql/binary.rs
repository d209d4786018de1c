//! `mysqldump` writes binary values as strings of raw bytes, which no decoding would leave whole.

/// The script, with a hexadecimal constant for each string that is not UTF-8.
pub(super) fn as_hex_constants(mut rest: &[u8]) -> Vec<u8> {
    let mut script = Vec::with_capacity(rest.len());
    while !rest.is_empty() {
        let through =
            |end: u8| rest[1..].iter().position(|&byte| byte == end).map_or(rest.len(), |at| at + 2);
        let (length, value) = match rest {
            [b'\'', ..] => string(rest),
            [b'-', b'-', ..] | [b'#', ..] => (through(b'\n'), Vec::new()),
            [quote @ (b'`' | b'"'), ..] => (through(*quote), Vec::new()),
            _ => (1, Vec::new()),
        };
        if str::from_utf8(&value).is_ok() {
            script.extend(&rest[..length]);
        } else {
            script.extend(format!(" X'{}'", hex(&value)).bytes());
        }
        rest = &rest[length..];
    }
    script
}

pub(super) fn hex(bytes: &[u8]) -> String {
    let digits = bytes.iter().flat_map(|byte| [byte >> 4, byte & 15]);
    digits.filter_map(|digit| char::from_digit(digit.into(), 16)).collect()
}

/// The byte that a backslash and this letter stand for in MySQL.
pub(super) fn unescaped(letter: u8) -> u8 {
    b"0btnrZ".iter().position(|&known| known == letter).map_or(letter, |index| b"\0\x08\t\n\r\x1a"[index])
}

/// The length and the value of the string that starts here. One that is never closed has no value.
fn string(text: &[u8]) -> (usize, Vec<u8>) {
    let (mut at, mut value) = (1, Vec::new());
    loop {
        let (byte, length) = match text[at..] {
            [b'\\', letter, ..] => (unescaped(letter), 2),
            [b'\'', b'\'', ..] => (b'\'', 2),
            [b'\'', ..] => return (at + 1, value),
            [byte, ..] => (byte, 1),
            [] => return (at, Vec::new()),
        };
        value.push(byte);
        at += length;
    }
}
