//! The body of a trigger as a list of statements, each with the conditions under which it runs.

use sqlparser::ast::{BinaryOperator, Expr};
use sqlparser::tokenizer::Token;

use crate::error::excerpt;
use crate::import::Dialect;
use crate::import::sql::cursor::{Attempt, Cursor};
use crate::limits;

pub(super) struct Step<'t> {
    pub conditions: Vec<Expr>,
    /// Empty for the end of the body, where no `RETURN` came first.
    pub statement: Cursor<'t>,
}

#[derive(Default)]
pub(super) struct Steps<'t> {
    pub all: Vec<Step<'t>>,
    /// The names that the body declares.
    pub variables: Vec<String>,
}

/// One `IF` that is open.
struct Branch {
    /// That each earlier condition was not true.
    earlier: Vec<Expr>,
    /// `None` in `ELSE`.
    own: Option<Expr>,
}

/// A condition that cannot be read stands as a placeholder, which no rule can say. It matters only if the
/// statements under it do.
fn condition(tokens: Cursor<'_>) -> Expr {
    let unread = || Expr::value(sqlparser::ast::Value::Placeholder(tokens.text(12)));
    tokens.parse(|parser| parser.parse_expr()).unwrap_or_else(|_| unread())
}

fn not_true(condition: Expr) -> Expr {
    Expr::IsNotTrue(Box::new(Expr::Nested(Box::new(condition))))
}

/// `declarations` is what stands before the `BEGIN` of a function.
pub(super) fn steps<'t>(
    when: Cursor<'_>,
    mut declarations: Cursor<'_>,
    body: Cursor<'t>,
) -> Attempt<Steps<'t>> {
    let mut steps = Steps::default();
    declarations.eat("declare");
    steps.variables.extend((body.dialect == Dialect::PostgreSql).then(|| "found".into()));
    steps.variables.extend(declarations.split(Token::SemiColon).filter_map(|mut it| it.identifier().ok()));
    // What holds from here on: `WHEN`, and that no `RETURN` has been reached.
    let mut standing = Vec::from_iter((!when.is_empty()).then(|| condition(when)));
    let mut open: Vec<Branch> = Vec::new();
    for mut statement in body.split(Token::SemiColon) {
        follow_branches(&mut statement, &mut open)?;
        if statement.eat("declare") && statement.after("handler").is_none() {
            steps.variables.extend(statement.words());
            continue;
        } else if statement.is_empty() || statement.sees("end") {
            continue;
        }
        let own: Vec<Expr> = open.iter().flat_map(|it| it.earlier.iter().chain(&it.own)).cloned().collect();
        if standing.len() + own.len() > limits::SQL_NESTING || steps.all.len() > limits::ALTERNATIVES {
            return Err("it has too many statements or conditions".into());
        }
        steps.all.push(Step { conditions: [&standing[..], &own].concat(), statement });
        if statement.sees("return") {
            let and = |left, right| Expr::BinaryOp {
                left: Box::new(left),
                op: BinaryOperator::And,
                right: Box::new(right),
            };
            let Some(all) = own.into_iter().reduce(and) else { return Ok(steps) };
            standing.push(not_true(all));
        }
    }
    steps.all.push(Step { conditions: standing, statement: Cursor { tokens: &[], ..body } });
    Ok(steps)
}

/// Takes the words that open, switch or close branches before a statement.
fn follow_branches(at: &mut Cursor<'_>, open: &mut Vec<Branch>) -> Attempt<()> {
    let read = |at: &mut Cursor<'_>| {
        let tokens = at.until(|ahead| ahead.sees("then"));
        at.take(1);
        condition(tokens)
    };
    loop {
        if at.eat("if") {
            open.push(Branch { earlier: Vec::new(), own: Some(read(at)) });
        } else if at.eat("end if") {
            open.pop();
        } else if at.sees_any(&["else", "elsif", "elseif"]) {
            let next = (!at.take(1).sees("else")).then(|| read(at));
            let branch = open.last_mut().ok_or("it has an ELSE without an IF")?;
            branch.earlier.extend(std::mem::replace(&mut branch.own, next).map(not_true));
        } else if at.sees_any(&["case", "loop", "while", "repeat", "for", "foreach", "exception", "leave"])
            || at.tokens.get(1) == Some(&Token::Colon)
            || at.tokens.first() == Some(&Token::ShiftLeft)
        {
            return Err(format!("{} is not modelled", excerpt(&at.text(3))));
        } else if !at.eat("begin") {
            return Ok(());
        }
    }
}
