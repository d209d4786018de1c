//! What someone who knows SQL is likely to write in a rule, and how a rule says it.

use super::sql_text::{self, is_among};
use super::token::{Kind, Token};
use crate::diagnostic::{Diagnostic, Span, code};

const ONE_RULE_EACH: &str = "write one rule for each alternative";
const ASK_BY_DELTA: &str = "to ask whether a row was deleted, use a Δ atom";
const JOIN_BY_VARIABLE: &str =
    "list the atoms with `,`; a variable in two of them is the join, as in `A(id: x), B(a_id: x)`";
const COMPARE_PLAINLY: &str = "compare a variable with a constant or another variable";

/// Words of SQL, the cause, and the way to write it.
const WORDS: [(&str, &str, &str); 11] = [
    ("or", "a rule has no `OR`", ONE_RULE_EACH),
    ("in", "a rule has no `IN`", "write one rule for each value, or put the values in a table and join it"),
    ("like ilike regexp glob", "a rule cannot match a pattern", "compare whole values, with `=`, `<` or `>`"),
    ("between", "a rule has no `BETWEEN`", "write two comparisons, such as `x >= 1, x <= 5`"),
    (
        "exists select",
        "a rule needs no subquery",
        "add its table as an atom, such as `B(a_id: x)`: one matching row is enough",
    ),
    ("join inner left from using", "a rule names each table in an atom", JOIN_BY_VARIABLE),
    (
        "group having order limit distinct",
        "a rule does not group, sort or limit: it deletes every row that matches",
        "compare two rows instead, as in `ΔT(k, d) :- T(k, d), T(k, e), d < e.`",
    ),
    ("isnull notnull", "a test for null is two words", "write `x is null` or `x is not null`"),
    ("values", "a row has no `VALUES`", "write each row as `T(1, 'a').`"),
    (
        "primary references unique foreign",
        "a declaration has no keys",
        "a key is a rule, such as `ΔB(a_id: x) :- B(a_id: x), ΔA(id: x).`; or write a whole `CREATE TABLE`",
    ),
    (
        "as",
        "an atom needs no alias",
        "use its variables; to tell two rows apart, write `r: T(x), s: T(x), r != s`",
    ),
];
/// Those that stand where a rule has `,` or `:-`.
const JOINING_WORDS: &str = "and where if when";

/// Whether a word that follows a whole statement is meant to go on with it.
pub(super) fn goes_on(word: &str) -> bool {
    is_among(word, "and where if or join inner left group having order limit as")
}

/// The message for a stretch of SQL.
pub(super) fn whole_statements(text: &str, span: Span) -> Diagnostic {
    let verb = sql_text::verb(&text[span.range()]);
    let help = match verb.to_ascii_lowercase().as_str() {
        "delete" | "truncate" => "a rule deletes rows, as in `ΔT(id: 1) :- T(id: 1).`",
        "insert" | "replace" => "a row is written `T(1, 'a').`",
        "create" => "a table is declared `table T(id, name).`",
        "select" => {
            "to see the rows that match, write a rule that deletes them, as in `ΔT(id: x) :- T(id: x), x > 1.`"
        }
        "update" | "alter" | "drop" => "rules only delete rows; to change a table, edit it",
        _ => "import it, to make tables and rules of it",
    };
    let is_convertible = !is_among(verb, "select update drop");
    Diagnostic {
        is_convertible,
        ..Diagnostic::error(span, "this is SQL, and a document has a language of its own").help(help)
    }
}

/// A statement that cannot be read, and the token at which that shows.
pub(super) struct Stumble<'a> {
    pub text: &'a str,
    pub tokens: &'a [Token],
    pub index: usize,
}

impl Stumble<'_> {
    pub(super) fn habit(&self) -> Option<Diagnostic> {
        self.declaration().or_else(|| self.word()).or_else(|| self.symbol()).or_else(|| self.shape())
    }

    fn kind(&self, index: usize) -> Option<Kind> {
        self.tokens.get(index).map(|token| token.kind)
    }

    fn spelled(&self, index: usize) -> &str {
        self.tokens.get(index).map_or("", |token| &self.text[token.span.range()])
    }

    fn fault(&self, index: usize, cause: impl Into<String>, help: impl Into<String>) -> Option<Diagnostic> {
        let token = self.tokens.get(index).or(self.tokens.last())?;
        Some(Diagnostic::error(token.span, cause.into()).help(help.into()))
    }

    /// The token before the one that cannot be read.
    fn last(&self) -> usize {
        self.index.saturating_sub(1)
    }

    fn is_in_body(&self) -> bool {
        self.tokens[..self.index].iter().any(|token| token.kind.opens_body())
    }

    /// The `(` that is still open.
    fn opening(&self) -> Option<usize> {
        let bracket =
            (0..self.index).rfind(|&index| matches!(self.kind(index), Some(Kind::Open | Kind::Close)));
        bracket.filter(|&index| self.kind(index) == Some(Kind::Open))
    }

    fn declaration(&self) -> Option<Diagnostic> {
        let is_after_column = self.kind(0) == Some(Kind::Table)
            && self.opening() == Some(2)
            && self.kind(self.last()) == Some(Kind::Name);
        let types = "int integer bigint smallint serial text varchar char date timestamp boolean bool numeric decimal real float uuid not";
        if !is_after_column || !is_among(self.spelled(self.index), types) {
            return None;
        }
        self.fault(
            self.index,
            "a column needs no type",
            "list only the names, as in `table T(id, name).`, or write a whole `CREATE TABLE`",
        )
    }

    /// A word of SQL at the fault, or just before it.
    fn word(&self) -> Option<Diagnostic> {
        let is_plain_name = |index: usize| {
            matches!(self.kind(index + 1), Some(Kind::Comma | Kind::Close | Kind::Colon | Kind::Compare(_)))
        };
        // `AND (` and `EXISTS (` look like atoms.
        let bracketed = self.opening().and_then(|index| index.checked_sub(1));
        let bracketed =
            bracketed.filter(|&index| is_among(self.spelled(index), "and or where exists values"));
        let negated = (self.kind(self.index) == Some(Kind::Not) || is_among(self.spelled(self.index), "not"))
            .then_some(self.index + 1)
            .filter(|&index| is_among(self.spelled(index), "in like between"));
        let before = Some(self.last()).filter(|&index| !is_plain_name(index));
        [bracketed, before, negated, Some(self.index)]
            .into_iter()
            .flatten()
            .find_map(|index| self.word_at(index))
    }

    fn word_at(&self, index: usize) -> Option<Diagnostic> {
        let word = self.spelled(index);
        if is_among(word, JOINING_WORDS) && self.kind(0) != Some(Kind::Set) {
            return self.joining_word(index);
        } else if is_among(word, "not") && self.kind(index.checked_sub(1)?) != Some(Kind::Is) {
            return self.fault(
                index,
                "a rule has no negation",
                format!("turn a comparison round, as in `x != 1`; {ASK_BY_DELTA}"),
            );
        } else if is_among(word, "delete") && index == 0 && self.kind(2) == Some(Kind::Open) {
            let start = Span::new(self.tokens[0].span.start, self.tokens[1].span.start);
            return Some(
                self.fault(0, "a rule says `delete` with a Δ", "write it before the name of the table")?
                    .fix(start, "Δ"),
            );
        } else if is_among(word, "in") && is_among(self.spelled(index.checked_sub(1)?), "not") {
            return self.fault(
                index,
                "a rule has no `NOT IN`",
                "write one comparison for each value, such as `x != 1, x != 2`",
            );
        }
        let &(_, cause, help) = WORDS.iter().find(|(words, ..)| is_among(word, words))?;
        let is_declaration = self.kind(0) == Some(Kind::Table);
        (is_declaration == cause.starts_with("a declaration")).then(|| self.fault(index, cause, help))?
    }

    fn joining_word(&self, index: usize) -> Option<Diagnostic> {
        let cause = format!("a rule has no {}", code(&self.spelled(index).to_ascii_uppercase()));
        let Some(before) = index.checked_sub(1).map(|index| self.tokens[index]) else {
            return self.fault(
                index,
                cause,
                "join its atoms and conditions with `,`, and put the `.` after the last",
            );
        };
        let gap = Span::new(before.span.end, self.tokens[index].span.end);
        let is_in_body = self.tokens[..index].iter().any(|token| token.kind.opens_body());
        if !is_in_body {
            return self.fault(index, cause, "write the head, `:-`, the same atom without Δ, and then the conditions, as in `ΔT(x) :- T(x), x = 1.`");
        }
        if before.kind == Kind::Name && !matches!(self.kind(index - 2), Some(Kind::Compare(_))) {
            let help = "name the columns in brackets, then add conditions after a `,`, as in `deny T(id: x), x > 1.`";
            return self.fault(index, cause, help);
        }
        let fault = self.fault(index, cause, "join its atoms and conditions with `,`")?;
        Some(fault.fix(gap, if matches!(before.kind, Kind::Comma | Kind::If) { "" } else { "," }))
    }

    fn symbol(&self) -> Option<Diagnostic> {
        let (index, spelled) = (self.index, self.spelled(self.index));
        let follows_term = self.index > 0 && self.kind(self.last()).is_some_and(Kind::is_term);
        let is_subtraction = follows_term && spelled.starts_with('-') && self.opening().is_none();
        // A comment hides the rest of its line.
        let is_remainder = self.kind(self.last()) == Some(Kind::Name) && self.is_in_body() && {
            let rest = self.text[self.tokens[self.last()].span.end..].trim_start_matches(' ');
            rest.strip_prefix('%')
                .is_some_and(|rest| rest.trim_start().starts_with(|it: char| it.is_ascii_digit()))
        };
        if is_remainder {
            return self.fault(
                self.last(),
                "`%` starts a comment, and a rule does no arithmetic",
                COMPARE_PLAINLY,
            );
        } else if self.kind(index) == Some(Kind::EveryRow) {
            return self.fault(
                index,
                "a rule cannot count rows",
                "to find repeats, match two different rows, as in `deny T(i, x), T(j, x), i != j.`",
            );
        } else if self.kind(index) != Some(Kind::Foreign) && !is_subtraction {
            return None;
        }
        if let Some((table, column)) = spelled.split_once('.').filter(|_| !is_subtraction) {
            let help = format!(
                "put a variable in that column, as in {}, and use the variable",
                code(&format!("T({column}: x)"))
            );
            return self.fault(index, format!("a rule does not reach into {} with a dot", code(table)), help);
        }
        let first = spelled.chars().next()?;
        match first {
            '*' if !follows_term => self.fault(index, "an atom has no `*`", "write `T()` for any row of `T`"),
            '+' | '-' | '*' | '/' | '|' => {
                self.fault(index, "a rule does no arithmetic, and joins no text", COMPARE_PLAINLY)
            }
            ':' => self.fault(
                index,
                "a rule has no casts",
                "numbers and dates are recognised by how they are spelled",
            ),
            '?' | '$' | '@' => self.fault(
                index,
                "a rule has no parameters",
                "write the value itself, or a variable without a sign",
            ),
            '!' => self.fault(
                index,
                "a rule has no negation",
                format!("turn a comparison round, as in `x != 1`; {ASK_BY_DELTA}"),
            ),
            _ => {
                let cause =
                    format!("`{}` (U+{:04X}) has no meaning here", first.escape_debug(), u32::from(first));
                self.fault(index, cause, "text goes in quotes, and an unusual name in backticks")
            }
        }
    }

    /// A condition, a call or an alias in a place where SQL would take it.
    fn shape(&self) -> Option<Diagnostic> {
        let (index, last) = (self.index, self.last());
        let (found, before) = (self.kind(index), self.kind(last).filter(|_| index > 0));
        let is_test = matches!(found, Some(Kind::Compare(_) | Kind::Is));
        let is_after_comparison = index >= 2 && matches!(self.kind(index - 2), Some(Kind::Compare(_)));
        let is_in_atom = self.opening().is_some() && self.kind(0) != Some(Kind::Table);
        let names_table =
            matches!(index.checked_sub(2).and_then(|it| self.kind(it)), Some(Kind::Delta | Kind::Deny))
                || self.spelled(last).starts_with('Δ');
        if is_test && is_in_atom {
            let place = if self.is_in_body() { "an atom" } else { "the head" };
            let help = "put a variable there, and the condition after the atoms, as in `ΔT(id: x) :- T(id: x), x > 3.`";
            self.fault(index, format!("{place} holds no conditions"), help)
        } else if is_test && before == Some(Kind::Close) || found == Some(Kind::Open) && is_after_comparison {
            self.fault(
                last,
                "a rule calls no functions",
                "write the value itself; to ignore case, declare the column `ignoring case`",
            )
        } else if is_test && index == 1 && before == Some(Kind::Name) {
            self.fault(
                last,
                "this condition is in no rule",
                "`.` and `;` end a rule: join its conditions with `,`",
            )
        } else if is_test && is_after_comparison {
            self.fault(index, "a comparison has two sides", "write two of them, such as `1 < x, x < 5`")
        } else if found == Some(Kind::Text)
            && is_after_comparison
            && is_among(self.spelled(last), "date timestamp interval")
        {
            self.fault(last, "a date needs no word before it", "write it in quotes, such as `'2024-01-31'`")
        } else if before == Some(Kind::Is) || before == Some(Kind::Not) {
            self.fault(index, "`is` tests only for null", "compare any other value with `=` or `!=`")
        } else if found == Some(Kind::Open)
            && self.is_in_body()
            && matches!(before, Some(Kind::Comma | Kind::If))
        {
            self.fault(
                index,
                "conditions need no brackets",
                format!("join them with `,`; for `OR`, {ONE_RULE_EACH}"),
            )
        } else if names_table && before == Some(Kind::Name) && !is_test {
            let atom = code(&format!("{}(column: x)", self.spelled(last)));
            self.fault(
                last,
                "a table is followed by its columns in brackets",
                format!("write it like {atom}, or with nothing in the brackets for any row"),
            )
        } else if found == Some(Kind::Comma) && before == Some(Kind::Close) && !self.is_in_body() {
            let is_head = self.kind(0) == Some(Kind::Delta);
            let help = if is_head {
                "put `:-` after the head, as in `ΔT(x) :- T(x), x = 1.`"
            } else {
                "write each row as `T(1, 'a').`, and start a constraint with `deny`"
            };
            self.fault(index, "a `,` follows an atom that is in no rule", help)
        } else {
            None
        }
    }
}
