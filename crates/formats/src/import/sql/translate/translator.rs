//! From the ways in which a statement can match to the clauses of its rules.

use sqlparser::ast::{Delete, Expr};

use super::conditions::{TRUE, Way, Ways, always, combine};
use super::{Clause, Lookup, Relations, Target};
use crate::import::Dialect;
use crate::import::sql::cursor::Attempt;
use crate::limits;
use crate::rules::body::Test;

/// Where a statement runs.
#[derive(Clone, Default)]
pub(crate) struct Context<'a> {
    pub lookup: Lookup,
    /// The table of the trigger that it is in, and the event.
    pub trigger: Option<(Target<'a>, &'static str)>,
    pub is_per_row: bool,
    /// What the trigger calls the deleted rows.
    pub old_table: Option<String>,
}

#[derive(Default)]
pub(crate) struct Translation {
    pub clauses: Vec<Clause>,
    /// Why they may match other rows than the database does.
    pub doubts: Vec<String>,
    /// The relations that it deletes from, even where no clause is left.
    pub targets: Vec<usize>,
    /// Those that it only reads.
    pub reads: Vec<usize>,
    /// Each column that it reads and a key changes, by its title, with the relation whose deletions do that.
    pub changed: Vec<(String, usize)>,
}

pub(crate) struct Failure {
    pub why: String,
    /// Whether it names something that is not there, so that the database would not run it either.
    pub is_misspelt: bool,
}

/// A name that reaches an atom. It shows the columns of the table that was named, also where an heir stands in.
pub(super) struct Scope {
    pub name: String,
    pub atom: usize,
    pub named: usize,
    /// How many subqueries it is in.
    pub depth: usize,
}

pub(super) struct Translator<'r, 'a> {
    pub relations: &'r Relations<'a>,
    pub context: &'r Context<'a>,
    /// Each relation, and whether it stands for deleted rows.
    pub atoms: Vec<(usize, bool)>,
    /// Innermost last.
    pub scope: Vec<Scope>,
    /// For each table with heirs that has been met, which of how many stands in for it.
    pub choices: Vec<(usize, usize)>,
    pub met: usize,
    pub depth: usize,
    pub doubts: Vec<String>,
    pub is_misspelt: bool,
}

/// The rules of a `DELETE` that runs where all `conditions` hold.
pub(crate) fn translate_delete<'a>(
    relations: &Relations<'a>,
    context: &Context<'a>,
    conditions: &[Expr],
    delete: &Delete,
) -> Result<Translation, Failure> {
    translate(relations, context, &|translator| {
        let ways = translator.all(conditions);
        let (target, own) =
            translator.delete(delete).map_or_else(|why| (None, Err(why)), |it| (Some(it.0), Ok(it.1)));
        Ok((target, combine(true, ways, own)?))
    })
}

/// The deleted rows for which all `conditions` of a trigger hold.
pub(crate) fn translate_conditions<'a>(
    relations: &Relations<'a>,
    context: &Context<'a>,
    conditions: &[Expr],
) -> Result<Translation, Failure> {
    translate(relations, context, &|translator| Ok((None, translator.all(conditions)?)))
}

/// The rows of a child and the deleted rows of its parent, either of which may be a partition.
pub(crate) fn translate_partitions<'a>(
    relations: &Relations<'a>,
    child: Target<'a>,
    parent: Target<'a>,
) -> Result<Translation, Failure> {
    let context = Context { trigger: Some((parent, "DELETE")), is_per_row: true, ..Context::default() };
    translate(relations, &context, &|translator| {
        Ok((Some(translator.atoms.len()), translator.bring(child, String::new(), true, false)?))
    })
}

type Translate<'f, 'a> = &'f dyn for<'r> Fn(&mut Translator<'r, 'a>) -> Attempt<(Option<usize>, Vec<Way>)>;

/// `body` gives the atom to delete, and the ways. It runs once for each choice among heirs.
fn translate<'a>(
    relations: &Relations<'a>,
    context: &Context<'a>,
    body: Translate<'_, 'a>,
) -> Result<Translation, Failure> {
    let (mut translation, mut choices) = (Translation::default(), Vec::new());
    for _ in 0..limits::ALTERNATIVES {
        let mut translator = Translator {
            relations,
            context,
            atoms: Vec::new(),
            scope: Vec::new(),
            choices,
            met: 0,
            depth: 0,
            doubts: Vec::new(),
            is_misspelt: false,
        };
        let old = match context.trigger.filter(|_| context.is_per_row) {
            Some((table, _)) => translator.bring(table, "old".into(), true, true),
            None => always(true),
        };
        let outcome = body(&mut translator).and_then(|(target, ways)| {
            translator.finish(target, combine(true, old, Ok(ways))?, &mut translation)
        });
        outcome.map_err(|why| Failure { why, is_misspelt: translator.is_misspelt })?;
        choices = translator.choices;
        while choices.pop_if(|choice| choice.0 + 1 == choice.1).is_some() {}
        match choices.last_mut() {
            Some(choice) if translation.clauses.len() <= limits::ALTERNATIVES => choice.0 += 1,
            Some(_) => break,
            None => return Ok(translation),
        }
    }
    Err(Failure {
        why: format!("it is over the limit of {} alternatives", limits::ALTERNATIVES),
        is_misspelt: false,
    })
}

fn add_once<T: PartialEq>(list: &mut Vec<T>, item: T) {
    if !list.contains(&item) {
        list.push(item);
    }
}

impl<'a> Translator<'_, 'a> {
    pub(super) fn dialect(&self) -> Dialect {
        self.relations.dialect
    }

    pub(super) fn is_old(&self, atom: usize) -> bool {
        atom == 0 && self.context.is_per_row
    }

    fn finish(
        &mut self,
        target: Option<usize>,
        ways: Vec<Way>,
        translation: &mut Translation,
    ) -> Attempt<()> {
        target.into_iter().for_each(|atom| add_once(&mut translation.targets, self.atoms[atom].0));
        for (atom, &(relation, is_deleted)) in self.atoms.iter().enumerate() {
            if Some(atom) != target && !is_deleted {
                add_once(&mut translation.reads, relation);
            }
        }
        if !ways.is_empty() {
            self.doubts.drain(..).for_each(|doubt| add_once(&mut translation.doubts, doubt));
        }
        for Way { mut atoms, tests } in ways {
            if atoms.len() > limits::PREDICATES / 2 || tests.len() > limits::PREDICATES {
                return Err(format!(
                    "it is over the limit of {} tables or {} comparisons",
                    limits::PREDICATES / 2,
                    limits::PREDICATES
                ));
            }
            atoms.sort_by_key(|&atom| (Some(atom) != target, !self.atoms[atom].1));
            for (atom, column) in tests.iter().flat_map(Test::places) {
                let relation = self.atoms[atom].0;
                for changed in self.relations.changed.iter().filter(|it| it.0 == (relation, column)) {
                    add_once(
                        &mut translation.changed,
                        (self.relations.all[relation].title(column), changed.1),
                    );
                }
            }
            let position = |atom| atoms.iter().position(|&known| known == atom).unwrap_or_default();
            let tests = tests.iter().map(|test| test.with_atoms(position)).collect();
            add_once(
                &mut translation.clauses,
                Clause { atoms: atoms.iter().map(|&atom| self.atoms[atom]).collect(), tests },
            );
        }
        Ok(())
    }

    fn all(&mut self, conditions: &[Expr]) -> Ways {
        conditions.iter().fold(always(true), |ways, next| combine(true, ways, self.condition(next, TRUE)))
    }
}
