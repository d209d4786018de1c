//! SQL conditions as the bodies of rules. It knows only what a document says, so a statement that is typed into
//! the page becomes the same rules as one that is given with the import.

mod comparison;
mod conditions;
mod queries;
mod relations;
mod statement;
mod translator;

pub(super) use comparison::{doubt_on_key, ignores_case, orphans};
pub(crate) use relations::Relations;
pub(super) use relations::{Lookup, Relation, Target};
pub(crate) use statement::statement_rules;
pub(super) use translator::{
    Context, Translation, translate_conditions, translate_delete, translate_partitions,
};

use deltarules_engine::syntax::{quote_name, quote_text};

use crate::names::one_line;
use crate::rules::body::{self, Test};

/// The body of a rule.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Clause {
    /// Each relation, and whether it has a Δ.
    pub atoms: Vec<(usize, bool)>,
    pub tests: Vec<Test>,
}

impl Clause {
    /// Rows of all these relations are deleted.
    pub fn any_deleted(relations: &[usize]) -> Self {
        Self { atoms: relations.iter().map(|&relation| (relation, true)).collect(), tests: Vec::new() }
    }

    fn literals(&self, relations: &Relations<'_>) -> Vec<String> {
        let atom =
            |&(relation, delta): &(usize, bool)| body::Atom { delta, ..relations.all[relation].atom() };
        body::literals(&self.atoms.iter().map(atom).collect::<Vec<_>>(), &self.tests)
    }

    pub fn body(&self, relations: &Relations<'_>) -> String {
        self.literals(relations).join(", ")
    }

    /// The rule that deletes the row of the first atom.
    pub fn rule(&self, label: &str, relations: &Relations<'_>) -> String {
        let literals = self.literals(relations);
        format!("{label}Δ{} :- {}.", literals[0], literals.join(", "))
    }

    pub fn doubt(&self, label: &str, sentence: &str, relations: &Relations<'_>) -> String {
        let when =
            if self.atoms.is_empty() { String::new() } else { format!("\n  when {}", self.body(relations)) };
        format!("{label}doubt {}{when}.", quote_text(&one_line(sentence)))
    }
}

/// Such as `(key billed) `. `source` is empty, or ends in a space.
pub(super) fn label(source: &str, name: &str) -> String {
    format!("({source}{}) ", quote_name(&one_line(name)))
}
