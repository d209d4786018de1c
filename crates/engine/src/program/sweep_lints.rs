//! Likely slips that make a rule sweep away far more rows than was meant.

use petgraph::unionfind::UnionFind;

use super::data_lints::CELLS_SEARCHED;
use super::{Atom, Rule, Source, Term, Test, likely_parent};
use crate::diagnostic::{Diagnostic, Span, code, combined};
use crate::syntax::{self, fold_case, is_word, quote_text};
use crate::tables::Table;
use crate::value::Value;

pub(crate) struct SweepLinter<'a> {
    text: &'a str,
    tables: &'a [Table],
    cells_searched: usize,
}

impl<'a> SweepLinter<'a> {
    pub(crate) fn new(text: &'a str, tables: &'a [Table]) -> Self {
        Self { text, tables, cells_searched: 0 }
    }

    /// `rule` is what `written` says. A database's keys and triggers are no slips of the user's.
    pub(crate) fn lint(&mut self, written: &syntax::Rule, rule: &Rule) -> Option<Diagnostic> {
        if rule.source != Source::Written {
            return None;
        }
        self.text_without_quotes(written, rule)
            .or_else(|| self.self_match(rule))
            .or_else(|| self.missing_join(rule))
    }

    /// A variable that tests nothing, and is spelled like a cell of its column.
    fn text_without_quotes(&mut self, written: &syntax::Rule, rule: &Rule) -> Option<Diagnostic> {
        let mut arguments =
            rule.atoms.iter().flat_map(|atom| atom.arguments.iter().map(move |it| (atom, it)));
        arguments.find_map(|(atom, argument)| {
            let Term::Variable(variable) = argument.term else { return None };
            let name = rule.variables[variable].as_str();
            let cell =
                self.cell_like(&self.tables[atom.table], argument.column, name, || is_lone(rule, variable))?;
            let places = written.terms().filter(|term| term.is_variable(name));
            let (span, quoted) =
                combined(self.text, places.map(|term| (term.span(), quote_text(cell))).collect());
            let message = format!(
                "{} is a variable, so it matches every row, and not only those that hold {}",
                code(name),
                code(&quote_text(cell))
            );
            Some(Diagnostic::warning(argument.span, message).help("text goes in quotes").fix(span, quoted))
        })
    }

    fn cell_like(
        &mut self,
        table: &'a Table,
        column: usize,
        name: &str,
        is_lone: impl Fn() -> bool,
    ) -> Option<&'a str> {
        // Variables are mostly single letters, or named after their column.
        let is_usual = !is_word(name)
            || table.columns().get(column).is_some_and(|it| fold_case(it).starts_with(&fold_case(name)));
        let holds_text = || !table.is_empty() && !matches!(table.value(0, column), Value::Number(_));
        if is_usual || !holds_text() || self.cells_searched > CELLS_SEARCHED / 10 || !is_lone() {
            return None;
        }
        self.cells_searched += table.len();
        (0..table.len()).map(|row| table.cell(row, column)).find(|cell| cell.eq_ignore_ascii_case(name))
    }

    /// Two atoms that are meant for two rows, while nothing keeps one row from being both.
    fn self_match(&self, rule: &Rule) -> Option<Diagnostic> {
        let pairs = || rule.twins().flat_map(|twin| (0..rule.atoms.len()).map(move |other| (twin, other)));
        let last_pair = |usually_holds: &UsuallyHolds<'_>| {
            let met = pairs().filter(|&(twin, other)| is_met_by(rule, other, twin, usually_holds));
            met.max_by_key(|&(_, other)| other)
        };
        let sure = last_pair(&|_, _, _| false);
        let (twin, other) =
            sure.or_else(|| last_pair(&|atom, test, columns| self.usually_holds(rule, atom, test, columns)))?;
        let (twin, other) = (&rule.atoms[twin], &rule.atoms[other]);
        let message = format!(
            "{} row of {} matches itself here, so the rule needs no second row to fire",
            if sure.is_some() { "each" } else { "a typical" },
            code(self.tables[twin.table].name())
        );
        let warning = Diagnostic::warning(other.span, message);
        // Two periods overlap even if they agree in both columns, so no comparison of those would do.
        let differing = other.arguments.iter().filter(|_| sure.is_some()).find_map(|argument| {
            match (term_at(twin, argument.column)?, &argument.term) {
                (Term::Variable(left), Term::Variable(right)) if left != right => Some([*left, *right]),
                _ => None,
            }
        });
        Some(match differing.map(|pair| pair.map(|variable| syntax::quote_name(&rule.variables[variable]))) {
            Some([left, right]) => warning
                .help("say in which column the two rows differ")
                .fix(self.end_of(rule), format!(", {left} != {right}")),
            None => warning.help("name the two atoms and keep them apart, as in `r: T(x), s: T(x), r != s`"),
        })
    }

    /// Whether most of the first rows of an atom's table pass an ordering between two of their own columns.
    fn usually_holds(&self, rule: &Rule, atom: &Atom, test: &Test, columns: [usize; 2]) -> bool {
        const ROWS: usize = 100;
        let table = &self.tables[atom.table];
        let (Test::Compare { operator, .. }, Some(ordered)) = (test, rule.ordered(test, self.tables)) else {
            return false;
        };
        let value = |row, column| {
            if ordered.needs_stand_ins { table.stand_in(row, column) } else { table.value(row, column) }
        };
        let rows = table.len().min(ROWS);
        let passes = |&row: &usize| operator.holds(value(row, columns[0]), value(row, columns[1]));
        2 * (0..rows).filter(passes).count() > rows
    }

    /// An atom that nothing ties to the row that goes. That is often meant among tables of one column, or where
    /// a constant picks the row, so then it takes a likely foreign key to raise a warning.
    fn missing_join(&self, rule: &Rule) -> Option<Diagnostic> {
        let root = rule.subject();
        let groups = joined_atoms(rule);
        let (near, far): (Vec<usize>, Vec<usize>) =
            (0..rule.atoms.len()).partition(|&atom| groups.equiv(atom, root));
        let pairs = || {
            far.iter().flat_map(|&far| near.iter().map(move |&near| [&rule.atoms[near], &rule.atoms[far]]))
        };
        let key = pairs().find_map(|[near, far]| Some((far, self.likely_join(near, far)?)));
        let is_wide = |atom: &Atom| self.tables[atom.table].width() > 1;
        let is_any_row = |&atom: &usize| {
            rule.atoms[atom]
                .arguments
                .iter()
                .all(|it| matches!(it.term, Term::Variable(variable) if is_lone(rule, variable)))
        };
        let unpicked =
            pairs().find(|pair| pair.iter().all(|atom| is_wide(atom))).filter(|_| far.iter().all(is_any_row));
        let far = key.as_ref().map(|key| key.0).or(unpicked.map(|[_, far]| far))?;
        let message = format!(
            "this atom shares no variable with {}, so one matching row of {} counts for every row there",
            code(&self.text[rule.atoms[root].span.range()]),
            code(self.tables[far.table].name())
        );
        let warning = Diagnostic::warning(far.span, message);
        Some(match key {
            Some((_, sides)) => {
                let [left, right] = sides.map(|(atom, column)| self.tables[atom.table].column_title(column));
                let warning =
                    warning.help(format!("to join them, put one variable in both {left} and {right}"));
                match sides.map(|(atom, column)| term_at(atom, column)) {
                    [Some(&Term::Variable(left)), Some(&Term::Variable(right))] => {
                        let [left, right] = [left, right].map(|it| syntax::quote_name(&rule.variables[it]));
                        warning.fix(self.end_of(rule), format!(", {left} = {right}"))
                    }
                    _ => warning,
                }
            }
            None => warning.help("to join two atoms, use one variable in both"),
        })
    }

    /// A column of each atom, of which one seems to refer to the other.
    fn likely_join<'r>(&self, near: &'r Atom, far: &'r Atom) -> Option<[(&'r Atom, usize); 2]> {
        let atoms = [near, far];
        let headings = atoms.map(|atom| (self.tables[atom.table].name(), self.tables[atom.table].columns()));
        (0..2).filter(|_| near.table != far.table).find_map(|child| {
            (0..headings[child].1.len()).find_map(|column| {
                let (parent, key) =
                    likely_parent(&headings, child, column).filter(|found| found.0 != child)?;
                let sides = [(atoms[child], column), (atoms[parent], key)];
                let is_free = |&(atom, column): &(&Atom, usize)| {
                    !matches!(term_at(atom, column), Some(Term::Constant(_)))
                };
                sides.iter().any(is_free).then_some(sides)
            })
        })
    }

    /// Where a further condition goes.
    fn end_of(&self, rule: &Rule) -> Span {
        Span::at(rule.span.end - usize::from(self.text[rule.span.range()].ends_with('.')))
    }
}

fn term_at(atom: &Atom, column: usize) -> Option<&Term> {
    atom.arguments.iter().find(|argument| argument.column == column).map(|argument| &argument.term)
}

fn is_lone(rule: &Rule, variable: usize) -> bool {
    let mut tested = rule.conditions.iter().flat_map(|condition| condition.test.terms());
    rule.places(variable).count() == 1 && tested.all(|term| *term != Term::Variable(variable))
}

/// Whether to count on a comparison between two columns of one row of an atom.
type UsuallyHolds<'a> = dyn Fn(&Atom, &Test, [usize; 2]) -> bool + 'a;

/// Whether every row that matches the atom `twin` also matches the atom `other`, with all its conditions.
fn is_met_by(rule: &Rule, other: usize, twin: usize, usually_holds: &UsuallyHolds<'_>) -> bool {
    let (own, theirs) = (&rule.atoms[other], &rule.atoms[twin]);
    if other == twin || own.delta || own.table != theirs.table {
        return false;
    }
    let own_column = |term: &Term| {
        let Term::Variable(variable) = term else { return None };
        let mut places = rule.places(*variable);
        places.next().filter(|place| place.0 == other && places.next().is_none()).map(|place| place.1)
    };
    let holds = |test: &Test| match test {
        Test::SameRow { left, right, .. } => ![left, right].contains(&&other),
        _ if test.terms().all(|term| own_column(term).is_none()) => true,
        Test::Compare { left, operator, right } => {
            let their_column =
                |term: &Term| theirs.arguments.iter().find(|it| it.term == *term).map(|it| it.column);
            let columns = [left, right].map(|term| own_column(term).or_else(|| their_column(term)));
            let [left, right] =
                [left, right].map(|term| own_column(term).map_or(Some(term), |it| term_at(theirs, it)));
            match columns {
                _ if left.is_some() && left == right => operator.accepts(Some(std::cmp::Ordering::Equal)),
                [Some(left), Some(right)] => left != right && usually_holds(own, test, [left, right]),
                _ => false,
            }
        }
        Test::IsNull { .. } => false,
    };
    let is_picked_out = theirs
        .arguments
        .iter()
        .any(|it| matches!(it.term, Term::Constant(_)) && term_at(own, it.column) != Some(&it.term));
    !is_picked_out
        && own
            .arguments
            .iter()
            .all(|it| own_column(&it.term).is_some() || term_at(theirs, it.column) == Some(&it.term))
        && rule.conditions.iter().all(|condition| holds(&condition.test))
}

/// The atoms, in groups that variables and comparisons tie together.
fn joined_atoms(rule: &Rule) -> UnionFind<usize> {
    let mut groups = UnionFind::new(rule.atoms.len());
    let mut tie = |atoms: Vec<usize>| atoms.windows(2).for_each(|pair| _ = groups.union(pair[0], pair[1]));
    let atoms_of = |variable: usize| rule.places(variable).map(|place| place.0);
    (0..rule.variables.len()).for_each(|variable| tie(atoms_of(variable).collect()));
    for condition in &rule.conditions {
        match condition.test {
            Test::Compare { left: Term::Variable(left), right: Term::Variable(right), .. } => {
                tie(atoms_of(left).chain(atoms_of(right)).collect());
            }
            Test::SameRow { left, right, .. } => tie(vec![left, right]),
            _ => {}
        }
    }
    groups
}
