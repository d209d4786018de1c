//! `set` and `doubt`: statements with a body like a rule's, which say something about a result and change none.

use super::Rule;
use super::check::{check_rule, resolve};
use crate::diagnostic::Diagnostic;
use crate::syntax::{self, Term, same_name};
use crate::tables::Catalog;

/// A checked `set` or `doubt`.
#[derive(Clone, Debug, PartialEq)]
pub struct Remark {
    /// Its label and body. It has no twin, and a doubt that always holds has no atom.
    pub body: Rule,
    /// What it says where the body has a match.
    pub says: Says,
}

/// What a [`Remark`] says.
#[derive(Clone, Debug, PartialEq)]
pub enum Says {
    /// These columns get these cells in the row of the first atom, if it stays.
    Set(Vec<(usize, String)>),
    /// This sentence is a doubt.
    Doubt(String),
    /// This sentence is a doubt if the deletion looks at the table of any atom, whatever rows it finds there.
    DoubtOn(String),
}

impl Remark {
    pub(crate) fn check(
        text: &str,
        written: &syntax::Rule,
        position: usize,
        catalog: &Catalog,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<Self> {
        let body = check_rule(text, written, position, catalog, diagnostics)?;
        let says = match written.remark.as_ref()? {
            syntax::Remark::Set => {
                Says::Set(new_cells(written, catalog).map_err(|faults| diagnostics.extend(faults)).ok()?)
            }
            syntax::Remark::Doubt(sentence) => Says::Doubt(sentence.clone()),
            syntax::Remark::DoubtOn(sentence) => Says::DoubtOn(sentence.clone()),
        };
        Some(Self { body, says })
    }
}

fn new_cells(written: &syntax::Rule, catalog: &Catalog) -> Result<Vec<(usize, String)>, Vec<Diagnostic>> {
    let head = written.head.as_ref().ok_or_else(Vec::new)?;
    let fault = |message: &str| {
        let help = "write such as `set T(parent: null) when T(parent: p), ΔP(id: p).`";
        vec![Diagnostic::error(head.span, message).help(help)]
    };
    let first = written.atoms().next();
    if head.delta || first.is_none_or(|atom| atom.delta || !same_name(&atom.table.text, &head.table.text)) {
        return Err(fault(
            "`set` changes the row of the first atom after `when`, which has its table and no Δ",
        ));
    }
    let mut cells = Vec::new();
    for (argument, column) in head.arguments.iter().zip(resolve(head, catalog)?.1) {
        match &argument.term {
            Term::Constant(constant) => cells.push((column, constant.text.clone())),
            Term::Wildcard(_) => {}
            Term::Variable(_) => return Err(fault("`set` gives a column a constant, or null")),
        }
    }
    Ok(cells)
}
