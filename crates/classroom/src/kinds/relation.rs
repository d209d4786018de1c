//! Relations between results, such as `Stage ⊊ Step` and `|Ind| < |Step|`.
//!
//! Ind and Step can have several results. A relation holds when it holds whichever of them are chosen.

use std::fmt;

use deltarules_engine::program::Operator;
use deltarules_engine::{Analysis, Row, Semantics, Value};

use crate::results::{Allowance, Halt, Results, names, proven};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Relation {
    Sets(Semantics, SetOperator, Semantics),
    Sizes(Size, Operator, Size),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SetOperator {
    StrictlyInside,
    Inside,
    NotInside,
    Equal,
    Differs,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Size {
    Of(Semantics),
    Number(usize),
}

/// The first spelling of each is the one shown. A spelling stands before those that it contains.
const SET_OPERATORS: [(&str, SetOperator); 9] = [
    ("⊊", SetOperator::StrictlyInside),
    ("⊆", SetOperator::Inside),
    ("⊈", SetOperator::NotInside),
    ("≠", SetOperator::Differs),
    ("strictly inside", SetOperator::StrictlyInside),
    ("not inside", SetOperator::NotInside),
    ("inside", SetOperator::Inside),
    ("!=", SetOperator::Differs),
    ("=", SetOperator::Equal),
];
const SIZE_OPERATORS: [(&str, Operator); 9] = [
    ("≤", Operator::LessOrEqual),
    ("≥", Operator::GreaterOrEqual),
    ("≠", Operator::NotEqual),
    ("<=", Operator::LessOrEqual),
    (">=", Operator::GreaterOrEqual),
    ("!=", Operator::NotEqual),
    ("<", Operator::Less),
    (">", Operator::Greater),
    ("=", Operator::Equal),
];

/// One of the four semantics whose results do not depend on how ties are broken.
pub(crate) fn main_semantics(name: &str) -> Result<Semantics, String> {
    let semantics = name.parse().ok().filter(|semantics| Semantics::MAIN.contains(semantics));
    semantics.ok_or_else(|| format!("`{}` is not one of ind, step, stage and end", name.trim()))
}

impl Relation {
    /// Reads relations that are separated by commas.
    pub(crate) fn list(text: &str) -> Result<Vec<Self>, String> {
        text.split(',').map(Self::parse).collect()
    }

    fn parse(text: &str) -> Result<Self, String> {
        let size = |side: &str| match side.trim().strip_prefix('|').and_then(|rest| rest.strip_suffix('|')) {
            Some(name) => main_semantics(name).map(Size::Of),
            None => side
                .trim()
                .parse()
                .map(Size::Number)
                .map_err(|_| "a size is a number, or such as `|Ind|`".into()),
        };
        match (text.contains('|'), split(text, &SIZE_OPERATORS), split(text, &SET_OPERATORS)) {
            (true, Some((left, operator, right)), _) => Ok(Self::Sizes(size(left)?, operator, size(right)?)),
            (false, _, Some((left, operator, right))) if !text.contains(['<', '>']) => {
                Ok(Self::Sets(main_semantics(left)?, operator, main_semantics(right)?))
            }
            _ => {
                Err("a relation is such as `|Ind| < |Step|`, `Stage ⊊ Step` or `Stage strictly inside Step`"
                    .into())
            }
        }
    }

    /// Why it does not hold, in steps; `None` when it does.
    pub(crate) fn objection(
        self,
        analysis: &mut Analysis,
        work: &mut Allowance,
    ) -> Result<Option<[String; 2]>, Halt> {
        let failed = format!("{self} does not hold on these tables.");
        match self {
            Self::Sizes(left, operator, right) => {
                let mut facts = Vec::new();
                let mut measure = |size| match size {
                    Size::Number(number) => Ok::<_, Halt>(number),
                    Size::Of(semantics) => {
                        let number = proven(analysis, semantics, work)?.len();
                        facts.push(format!("{size} = {number}"));
                        Ok(number)
                    }
                };
                let [left, right] = [measure(left)?, measure(right)?].map(|number| number.to_string());
                let holds = operator.holds(Value::of(&left), Value::of(&right));
                Ok((!holds).then(|| [failed, format!("Here {}.", facts.join(" and "))]))
            }
            Self::Sets(left, operator, right) => {
                let (lefts, rights) =
                    (Results::of(analysis, left, work)?, Results::of(analysis, right, work)?);
                let pairs = || {
                    lefts.sets.iter().flat_map(|first| rights.sets.iter().map(move |second| (first, second)))
                };
                let Some((first, second)) = pairs().find(|(first, second)| !operator.holds(first, second))
                else {
                    let too_many =
                        Halt("there are too many minimum repairs to try them all; use fewer rows".into());
                    return if lefts.complete && rights.complete { Ok(None) } else { Err(too_many) };
                };
                let summary = if pairs().any(|(first, second)| operator.holds(first, second)) {
                    format!("{self} holds for some choices of minimum repair, but it must hold for all.")
                } else {
                    failed
                };
                let deletes = |semantics, results: &Results, rows| {
                    let verb = if results.sets.len() > 1 { "can delete" } else { "deletes" };
                    format!("{semantics} {verb} {}", names(analysis.document(), rows))
                };
                Ok(Some([
                    summary,
                    format!("{}, while {}.", deletes(left, &lefts, first), deletes(right, &rights, second)),
                ]))
            }
        }
    }
}

impl SetOperator {
    /// Both are sorted.
    fn holds(self, left: &[Row], right: &[Row]) -> bool {
        let is_inside = || left.iter().all(|row| right.binary_search(row).is_ok());
        match self {
            Self::StrictlyInside => left.len() < right.len() && is_inside(),
            Self::Inside => is_inside(),
            Self::NotInside => !is_inside(),
            Self::Equal => left == right,
            Self::Differs => left != right,
        }
    }
}

fn split<'a, T: Copy>(text: &'a str, operators: &[(&str, T)]) -> Option<(&'a str, T, &'a str)> {
    operators.iter().find_map(|&(spelling, operator)| {
        text.split_once(spelling).map(|(left, right)| (left, operator, right))
    })
}

fn symbol<T: PartialEq>(operators: &[(&'static str, T)], operator: &T) -> &'static str {
    operators.iter().find(|known| known.1 == *operator).map_or("", |known| known.0)
}

impl fmt::Display for Relation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Sets(left, operator, right) => {
                write!(f, "{left} {} {right}", symbol(&SET_OPERATORS, operator))
            }
            Self::Sizes(left, operator, right) => {
                write!(f, "{left} {} {right}", symbol(&SIZE_OPERATORS, operator))
            }
        }
    }
}

impl fmt::Display for Size {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Of(semantics) => write!(f, "|{semantics}|"),
            Self::Number(number) => write!(f, "{number}"),
        }
    }
}
