//! When two spellings are the name of one student.

use unicode_normalization::UnicodeNormalization;

/// What all spellings of a name share: case, spacing and the way that accents are typed do not count.
pub(crate) fn identity(student: &str) -> String {
    composed(&tidied(&composed(student)))
}

/// In lower case, with single spaces.
pub(crate) fn tidied(student: &str) -> String {
    student.split_whitespace().collect::<Vec<_>>().join(" ").to_lowercase()
}

/// With each accent and its letter as one character, and with the two apart. Both look the same.
pub(crate) fn spellings(student: &str) -> [String; 2] {
    [composed(student), student.nfd().collect()]
}

fn composed(text: &str) -> String {
    text.nfc().collect()
}
