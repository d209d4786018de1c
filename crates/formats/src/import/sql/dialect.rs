//! Recognises a script's dialect, which decides above all what a backslash means.

use crate::import::Dialect;

/// Words that only one dialect writes outside quotes, or that its dump tool puts in a comment.
const WORDS: [(Dialect, &str); 3] = [
    (
        Dialect::MySql,
        "engine auto_increment delimiter use unlock foreign_key_checks mediumint longtext zerofill",
    ),
    (Dialect::Sqlite, "pragma autoincrement rowid sqlite_sequence nocase"),
    (
        Dialect::PostgreSql,
        "stdin serial bigserial bytea jsonb plpgsql pg_catalog search_path client_encoding nextval timestamptz \
         inherits gen_random_uuid uuid_generate_v4 concurrently",
    ),
];
const BANNERS: [(Dialect, &str); 4] = [
    (Dialect::MySql, "mysql dump"),
    (Dialect::MySql, "mariadb dump"),
    (Dialect::MySql, "phpmyadmin"),
    (Dialect::PostgreSql, "postgresql database dump"),
];

/// The dialect with the most signs at the start of the script, and their weight; `None` when there is no sign.
pub(super) fn recognise(script: &str) -> Option<(Dialect, usize)> {
    let start = script.as_bytes()[..script.len().min(64 << 10)].to_ascii_lowercase();
    let text = String::from_utf8_lossy(&start);
    let mut scores = WORDS.map(|(dialect, _)| (dialect, 0));
    let mut vote = |dialect, weight| {
        scores.iter_mut().filter(|score| score.0 == dialect).for_each(|score| score.1 += weight)
    };
    let (mut rest, mut previous, mut has_backticks) = (&*text, ';', false);
    while let Some(letter) = rest.chars().next() {
        let through =
            |end: &str, from: usize| rest[from..].find(end).map_or(rest.len(), |at| from + at + end.len());
        let is_word = |letter: char| letter.is_alphanumeric() || letter == '_';
        let length = match rest.as_bytes() {
            [b'-', b'-', ..] | [b'#', ..] => through("\n", 1),
            [b'/', b'*', ..] => through("*/", 2),
            [b'\'' | b'"' | b'`', ..] => through(&rest[..1], 1),
            _ if is_word(letter) => rest.find(|letter| !is_word(letter)).unwrap_or(rest.len()),
            _ => letter.len_utf8(),
        };
        let (token, after) = rest.split_at(length);
        let is_comment = token.starts_with("--") || token.starts_with("/*") || letter == '#';
        match letter {
            _ if token.starts_with("/*!") || letter == '#' && previous == ';' => vote(Dialect::MySql, 3),
            _ if is_comment => {
                BANNERS.iter().filter(|banner| token.contains(banner.1)).for_each(|banner| vote(banner.0, 9))
            }
            // From here on, quotes could not be told apart without knowing the dialect.
            '\'' if token.ends_with("\\'") && after.starts_with(char::is_alphabetic) && previous != 'e' => {
                vote(Dialect::MySql, 2);
                break;
            }
            '`' => has_backticks = true,
            '\\' if previous == ';' => vote(Dialect::PostgreSql, 3),
            ':' if after.starts_with(':') => vote(Dialect::PostgreSql, 2),
            '$' if after.starts_with('$') => vote(Dialect::PostgreSql, 1),
            '[' if after.starts_with(char::is_alphabetic) => vote(Dialect::Sqlite, 2),
            _ if token == "stdin" => return Some((Dialect::PostgreSql, usize::MAX)),
            // Such a word may also be the name of a column, which follows a comma or a parenthesis.
            _ if matches!(previous, ',' | '(') || token == "engine" && previous != ')' => {}
            _ => WORDS
                .iter()
                .filter(|words| words.1.split(' ').any(|word| word == token))
                .for_each(|words| vote(words.0, 3)),
        }
        if !is_comment && !letter.is_whitespace() {
            previous = letter;
        }
        rest = after;
    }
    vote(Dialect::MySql, usize::from(has_backticks));
    scores.into_iter().filter(|score| score.1 > 0).max_by_key(|score| score.1)
}

/// The encoding that a script which is not sound UTF-8 says it has. Binary strings in a dump would mislead a guess.
pub(super) fn declared_encoding(bytes: &[u8]) -> Option<&'static str> {
    let start = String::from_utf8_lossy(&bytes[..bytes.len().min(4 << 10)]).to_ascii_lowercase();
    let declares = |name: &&str| {
        [format!("set names {name}"), format!("client_encoding = '{name}'")]
            .iter()
            .any(|it| start.contains(it))
    };
    // Editors convert a file to UTF-8 and leave its declaration alone.
    ["utf8", "latin1"].into_iter().find(declares).filter(|_| str::from_utf8(bytes).is_err())
}
