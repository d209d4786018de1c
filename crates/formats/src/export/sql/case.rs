//! Folds case in SQL exactly as the engine does.
//!
//! A database's own `lower` knows only ASCII, or follows its locale. So it gets only ASCII text, and any
//! other is folded by a table of letters that the script brings along.

use deltarules_engine::fold_text;

use super::Database;

/// The only letter that folds to two characters.
const DOTTED_I: char = 'İ';
/// Unicode has no letter with case beyond its second plane.
const LAST_CASED: char = '\u{1ffff}';

/// Defines the table of letters. Its one row holds two texts, and a letter of the first folds to the letter at
/// the same position in the second.
pub(super) fn letters() -> String {
    let mut unfolded = String::new();
    for letter in ('A'..=LAST_CASED).filter(|&letter| letter != DOTTED_I) {
        if letter == 'ς' || !letter.to_lowercase().eq([letter]) {
            unfolded.push(letter);
        }
    }
    let folded = fold_text(&unfolded);
    format!("AS SELECT\n  '{unfolded}' AS unfolded,\n  '{folded}' AS folded")
}

/// The expression that folds the column `text`, given the name of the table of letters.
pub(super) fn fold(text: &str, letters: &str, database: Database) -> String {
    let simple = format!("replace({text}, {}, '{}')", database.character(DOTTED_I), DOTTED_I.to_lowercase());
    let (is_ascii, by_letters) = match database {
        // SQLite has no `translate`, so it moves one letter at a time from `rest` to `done`.
        Database::Sqlite => (
            format!("{text} NOT GLOB '*[^ -~]*'"),
            format!(
                "(WITH RECURSIVE folding(done, rest) AS (SELECT '', {simple} UNION ALL\n          \
                 SELECT done || substr(substr(rest, 1, 1) || folded, instr(unfolded, substr(rest, 1, 1)) + 1, 1), \
                 substr(rest, 2)\n          FROM folding, {letters} WHERE rest <> '')\n          \
                 SELECT done FROM folding WHERE rest = '')"
            ),
        ),
        _ => (
            format!("{text} ~ '^[ -~]*$'"),
            format!("translate({simple}, (SELECT unfolded FROM {letters}), (SELECT folded FROM {letters}))"),
        ),
    };
    format!("CASE WHEN {is_ascii} THEN lower({text})\n        ELSE {by_letters} END")
}
