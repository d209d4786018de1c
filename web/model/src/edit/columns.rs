//! Adds, renames, modifies and removes columns, in the declaration, the rows and the rules.

use deltarules_engine::Span;
use deltarules_engine::syntax::{Argument, Atom, Literal, Rule, Term, quote_name, same_name};
use deltarules_formats::rules::says_key;

use super::{GONE, Outcome, Target, numbered_name, tidy_name};

impl Target<'_> {
    /// Writes out the column names, which the other steps rely on.
    pub(super) fn declare_columns(&mut self) -> Outcome {
        self.check_ready()?;
        let names = extended(self.grid.columns(), self.grid.width());
        let list = names.iter().map(|name| quote_name(name)).collect::<Vec<_>>().join(", ");
        match (self.mentions.declaration, self.mentions.facts.first()) {
            (Some(declaration), _) if declaration.columns.is_empty() => {
                self.splices.insert(declaration.name.span.end, format!("({list})"));
                // With declared columns the bytes might read differently.
                self.rewrite_file(names, |old, new| new.clone_from(old));
            }
            (None, Some(first)) => {
                self.splices
                    .insert(first.span.start, format!("table {}({list}).\n", quote_name(self.mentions.name)));
            }
            _ => {}
        }
        Ok(())
    }

    pub(super) fn widen(&mut self, width: usize) -> Outcome {
        let old_width = self.grid.width();
        let last =
            self.mentions.declaration.and_then(|declaration| declaration.columns.last()).ok_or(GONE)?;
        if width <= old_width {
            return Ok(());
        }
        let names = extended(self.grid.columns(), width);
        self.splices.insert(last.span.end, format!(", {}", names[old_width..].join(", ")));
        for value in self.mentions.facts.iter().filter_map(|fact| fact.values.last()) {
            self.splices.insert(value.span.end, ", null".repeat(width - old_width));
        }
        for (_, atom) in self.atoms() {
            if let Some(last) = atom.arguments.last().filter(|_| is_positional(atom)) {
                self.splices.insert(last.term.span().end, ", _".repeat(width - old_width));
            }
        }
        self.rewrite_file(names, |old, new| (0..old.len()).for_each(|row| new.push_row(old.row(row))));
        Ok(())
    }

    pub(super) fn rename_columns(&mut self, first: usize, new_names: &[String]) -> Outcome {
        let declared = &self.mentions.declaration.ok_or(GONE)?.columns;
        let mut names = self.grid.columns().to_vec();
        for (name, new) in names.iter_mut().skip(first).zip(new_names) {
            *name = tidy_name(new);
        }
        for (index, (old, new)) in declared.iter().zip(&names).enumerate() {
            if old.name.text == *new {
                continue;
            } else if self.mentions.setting("database").is_some() {
                return Err(format!(
                    "Exports call the column {} as its database does. To rename it all the same, edit the whole \
                     document.",
                    old.name.text
                ));
            } else if new.is_empty() {
                return Err("A column needs a name.".into());
            } else if names.iter().enumerate().any(|(other, name)| other != index && same_name(name, new)) {
                return Err(format!("There is a column {new} already."));
            }
            let arguments = self.atoms().into_iter().flat_map(|(_, atom)| &atom.arguments);
            let in_rules = arguments.filter_map(|argument| argument.column.as_ref());
            let others = self.cost_column(&old.name.text).into_iter().chain([&old.name]);
            for name in in_rules.filter(|name| same_name(&name.text, &old.name.text)).chain(others) {
                self.splices.replace(name.span, quote_name(new));
            }
        }
        self.rewrite_file(names, |old, new| new.clone_from(old));
        Ok(())
    }

    pub(super) fn ignore_case(&mut self, column: usize) -> Outcome {
        let declared =
            self.mentions.declaration.and_then(|declaration| declaration.columns.get(column)).ok_or(GONE)?;
        if !declared.ignoring_case {
            self.splices.insert(declared.span.end, " ignoring case");
        }
        Ok(())
    }

    pub(super) fn remove_column(&mut self, column: usize) -> Outcome {
        let declared = &self.mentions.declaration.ok_or(GONE)?.columns;
        let name = &declared.get(column).ok_or(GONE)?.name.text;
        if declared.len() == 1 {
            return Err("A table needs a column. Remove the table instead.".into());
        } else if self.cost_column(name).is_some() {
            return Err(format!("The column {name} holds the costs. Change the table's cost first."));
        } else if declared[column].sql_type.as_deref().is_some_and(says_key) {
            return Err(format!("The column {name} is part of the primary key, by which exports find rows."));
        }
        for (rule, atom) in self.atoms() {
            let is_it =
                |argument: &Argument| argument.column.as_ref().is_some_and(|it| same_name(&it.text, name));
            let index =
                if is_positional(atom) { Some(column) } else { atom.arguments.iter().position(is_it) };
            let Some((index, argument)) = index.and_then(|index| Some((index, atom.arguments.get(index)?)))
            else {
                continue;
            };
            // Dropping a join or a test in silence would change what the rule deletes.
            if matters(rule, &argument.term) {
                return Err(format!("A rule depends on the column {name}. Change the rule first."));
            }
            self.splices.remove_item(&atom.arguments.iter().map(argument_span).collect::<Vec<_>>(), index);
        }
        self.splices.remove_item(&declared.iter().map(|column| column.span).collect::<Vec<_>>(), column);
        for fact in &self.mentions.facts {
            self.splices.remove_item(&fact.values.iter().map(|value| value.span).collect::<Vec<_>>(), column);
        }
        let mut names = self.grid.columns().to_vec();
        names.remove(column);
        self.rewrite_file(names, |old, new| {
            for row in 0..old.len() {
                new.push_row(old.row(row).take(column).chain(old.row(row).skip(column + 1)));
            }
        });
        Ok(())
    }
}

/// `names`, followed by such as `c3` up to `width`.
fn extended(names: &[String], width: usize) -> Vec<String> {
    let mut names = names.to_vec();
    while names.len() < width {
        names.push(numbered_name("c", names.len() + 1, |new| names.iter().any(|name| same_name(name, new))));
    }
    names
}

fn is_positional(atom: &Atom) -> bool {
    atom.arguments.iter().all(|argument| argument.column.is_none())
}

fn argument_span(argument: &Argument) -> Span {
    let term = argument.term.span();
    Span::new(argument.column.as_ref().map_or(term, |column| column.span).start, term.end)
}

/// Whether a term narrows what the rule matches: a constant, or a variable that its body uses twice.
fn matters(rule: &Rule, term: &Term) -> bool {
    let Term::Variable(variable) = term else { return matches!(term, Term::Constant(_)) };
    let terms = rule.body.iter().flat_map(|literal| match literal {
        Literal::Atom(atom) => atom.arguments.iter().map(|argument| &argument.term).collect(),
        Literal::Comparison { left, right, .. } => vec![left, right],
        Literal::NullTest { term, .. } => vec![term],
        _ => Vec::new(),
    });
    terms.filter(|term| matches!(term, Term::Variable(other) if other.text == variable.text)).count() > 1
}
