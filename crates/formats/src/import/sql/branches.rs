//! Follows `IF … END IF` through the body of a trigger.

use sqlparser::ast::Expr;
use sqlparser::tokenizer::Token;

use super::cursor::{Attempt, Cursor};
use crate::error::excerpt;
use crate::limits;

/// When the statements of a branch run.
pub(super) enum Branch {
    Always,
    /// Not on a deletion, though a later branch may.
    NotYet,
    /// An earlier branch always runs.
    Never,
    If(Box<Expr>),
}

impl Branch {
    pub fn is_dead(&self) -> bool {
        matches!(self, Self::NotYet | Self::Never)
    }

    pub fn condition(&self) -> Option<&Expr> {
        if let Self::If(condition) = self { Some(condition) } else { None }
    }

    /// Takes `condition THEN`. A function that serves several events asks `TG_OP` which one it is.
    fn read(at: &mut Cursor<'_>) -> Attempt<Self> {
        let mut condition = at.until(|ahead| ahead.sees("then"));
        at.take(1);
        let whole = condition;
        let inner = condition.group().filter(|_| condition.is_empty()).unwrap_or(whole);
        Ok(match inner.tokens {
            [_, Token::Eq, Token::SingleQuotedString(event)] if inner.sees("tg_op") => {
                if event == "DELETE" {
                    Self::Always
                } else {
                    Self::NotYet
                }
            }
            _ => Self::If(Box::new(whole.parse(|parser| parser.parse_expr())?)),
        })
    }
}

/// Takes the words that open, switch or close branches before a statement.
pub(super) fn follow_branches(at: &mut Cursor<'_>, open: &mut Vec<Branch>) -> Attempt<()> {
    loop {
        if at.eat("if") {
            if open.len() == limits::SQL_NESTING {
                return Err(format!("it is over the limit of {} levels of nesting", limits::SQL_NESTING));
            }
            open.push(Branch::read(at)?);
        } else if at.eat("end if") {
            open.pop();
        } else if at.sees_any(&["else", "elsif", "elseif"]) {
            let next = if at.take(1).sees("else") { Branch::Always } else { Branch::read(at)? };
            match open.pop() {
                Some(Branch::NotYet) => open.push(next),
                Some(Branch::Always | Branch::Never) => open.push(Branch::Never),
                _ => return Err("ELSE is not translated".into()),
            }
        } else if at.sees_any(&["case", "loop", "while", "repeat", "for", "foreach", "exception", "leave"])
            || at.tokens.get(1) == Some(&Token::Colon)
            || at.tokens.first() == Some(&Token::ShiftLeft)
        {
            return Err(format!("{} is not translated", excerpt(&at.text(3))));
        } else if !at.eat("begin") {
            return Ok(());
        }
    }
}
