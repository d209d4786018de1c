//! The `DELETE` that a user asks about.

use deltarules_engine::syntax::same_name;
use sqlparser::ast::Statement;

use super::{Clause, Context, Relations, label, translate_delete};
use crate::Error;
use crate::error::excerpt;
use crate::import::sql::cursor::{self, Cursor, words_in};
use crate::import::sql::script::Script;
use crate::import::{Dialect, STATEMENT_LABEL};

/// The rules that say the statement, and its doubts. `unread` names tables that a document does not hold.
pub(crate) fn statement_rules(
    relations: &Relations<'_>,
    sql: &str,
    unread: &[String],
) -> Result<(Vec<String>, Vec<String>), Error> {
    let (dialect, label) = (relations.dialect, label("", STATEMENT_LABEL));
    let statements: Vec<_> = Script::new(sql, dialect).collect();
    let [statement] = &statements[..] else { return Err(Error::new("give one DELETE statement")) };
    let tokens = cursor::tokenize(&statement.text, dialect).map_err(Error::new)?;
    let at = Cursor { tokens: &tokens, dialect };
    let deletes =
        at.sees("delete") || at.sees("with") && at.words().iter().any(|word| same_name(word, "delete"));
    if !deletes {
        return Err(Error::new(format!(
            "{}; write one such as `DELETE FROM customer WHERE id = 7`",
            at.unexpected("DELETE")
        )));
    }
    let not_understood = |why: &str| {
        let sentence = format!("The statement is not understood, so none of its rows is counted: {why}.");
        Ok((Vec::new(), vec![Clause::default().doubt(&label, &sentence, relations)]))
    };
    let delete = match at.parse(|parser| parser.parse_statement()) {
        Ok(Statement::Delete(delete)) if !at.sees("delete ignore") => delete,
        Ok(_) => return not_understood("it is no plain DELETE"),
        Err(why) => return not_understood(&why),
    };
    let names_unread = || words_in(sql).any(|word| unread.iter().any(|name| same_name(name, word)));
    let translation = match translate_delete(relations, &Context::default(), &[], &delete) {
        Ok(translation) => translation,
        Err(failure) if failure.is_misspelt && !names_unread() => return Err(Error::new(failure.why)),
        Err(failure) => return not_understood(&failure.why),
    };
    let rules = translation.clauses.iter().map(|clause| clause.rule(&label, relations)).collect();
    let mut doubts = Vec::new();
    let mut doubt = |deleted: &[usize], why: &str| {
        let sentence = format!("The statement may match other rows than shown: {why}.");
        doubts.push(Clause::any_deleted(deleted).doubt(&label, &sentence, relations));
    };
    translation.doubts.iter().for_each(|why| doubt(&[], why));
    // The others find all rows before they delete any. MySQL finds each when the one before has had its effects.
    if dialect == Dialect::MySql {
        for (column, cause) in &translation.changed {
            doubt(&[*cause], &format!("a key changes {column} while it runs"));
        }
        for &read in &translation.reads {
            let relation = &relations.all[read];
            if relation.stored.setting("triggers").is_some() {
                doubt(
                    &translation.targets,
                    &format!(
                        "MySQL refuses if a trigger writes to {} while it is read",
                        excerpt(relation.name)
                    ),
                );
            } else {
                doubt(
                    &[read],
                    &format!("it reads {}, which loses rows while it runs", excerpt(relation.name)),
                );
            }
        }
    }
    Ok((rules, doubts))
}
