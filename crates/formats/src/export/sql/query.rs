//! The body of a rule as conditions on the working tables. Atom `n` is the row `a{n}`.

use deltarules_engine::Value;
use deltarules_engine::program::{Operator, Ordered, Rule, Side, Term, Test};

use super::target::Target;
use super::working::{Needs, equality_form};
use super::{Database, all, join, order, truth};
use crate::column_type::Class;

/// All that the body asks of values. It records in `needs` which columns that takes.
pub(super) fn conditions(target: &Target<'_>, rule: &Rule, needs: &mut [Needs]) -> Vec<String> {
    let document = target.document;
    let mut writer = Writer { rule, target, needs };
    let mut conditions = Vec::new();
    for (index, atom) in rule.atoms.iter().enumerate() {
        writer.needs[atom.table].is_used = true;
        for argument in &atom.arguments {
            let place = (index, argument.column);
            if let Term::Variable(variable) = argument.term {
                if rule.places(variable).nth(1).is_some() {
                    writer.needs[atom.table].joined.insert(argument.column);
                }
                if rule.places(variable).next() == Some(place) {
                    continue;
                }
            }
            conditions.push(format!(
                "{} = {}",
                writer.cell(place, 'v'),
                writer.term(&argument.term, Some(place))
            ));
        }
    }
    for condition in &rule.conditions {
        conditions.push(match &condition.test {
            Test::Compare { left, operator, right } => match rule.ordered(&condition.test, document.tables())
            {
                Some(ordered) => writer.order(&ordered, *operator),
                None => writer.equate(left, *operator, right),
            },
            Test::IsNull { term, negated } => {
                format!("{} IS {}NULL", writer.term(term, None), if *negated { "NOT " } else { "" })
            }
            &Test::SameRow { left, right, negated } if rule.atoms[left].table == rule.atoms[right].table => {
                let table = rule.atoms[left].table;
                writer.needs[table].tells_rows_apart = true;
                writer.needs[table].columns.extend(0..document.tables()[table].width());
                format!("a{left}.id {} a{right}.id", if negated { "<>" } else { "=" })
            }
            Test::SameRow { negated, .. } => truth(*negated),
            _ => unreachable!("this crate is released with the engine, and knows all its tests"),
        });
    }
    conditions
}

/// The condition that no choice of these `rows` meets the `conditions`.
pub(super) fn has_no_match(
    rows: impl Iterator<Item = String>,
    conditions: impl Iterator<Item = String>,
) -> String {
    format!("NOT EXISTS (SELECT 1 FROM {}\n    WHERE {})", join(rows, ", "), all(conditions, "\n    AND "))
}

/// The truth value that a constant spells, in any of the ways that PostgreSQL reads.
fn as_boolean(constant: Value<'_>) -> Option<bool> {
    let is = |words: &str| words.split(' ').any(|word| word.eq_ignore_ascii_case(constant.as_str()));
    is("t true y yes on 1").then_some(true).or(is("f false n no off 0").then_some(false))
}

struct Writer<'a> {
    rule: &'a Rule,
    target: &'a Target<'a>,
    needs: &'a mut [Needs],
}

impl Writer<'_> {
    fn cell(&mut self, (atom, column): (usize, usize), form: char) -> String {
        let needs = &mut self.needs[self.rule.atoms[atom].table];
        needs.columns.insert(column);
        needs.ordered.extend((form == 'o').then_some(column));
        needs.ordered_as_text.extend((form == 't').then_some(column));
        format!("a{atom}.{form}{column}")
    }

    /// A constant in a `form`. If the column at `against` turns out to be boolean, `'t'` is spelled as its cells are.
    fn constant(
        &mut self,
        value: Value<'_>,
        against: Option<(usize, usize)>,
        form: fn(Value<'_>) -> Option<String>,
    ) -> String {
        let database = self.target.database;
        let spell = |value| form(value).map_or("nullif('', '')".into(), |text| database.text(&text));
        let Some(((atom, column), truth)) = against.zip(as_boolean(value)) else { return spell(value) };
        let index = self.rule.atoms[atom].table;
        let table = &self.target.tables[index];
        let cell = match (database, truth) {
            (Database::Sqlite | Database::MySql, _) => ["0", "1"][usize::from(truth)],
            (_, true) => "true",
            (_, false) => "false",
        };
        let it = &table.types[column];
        if cell == value.as_str()
            || database == Database::MySql
            || it.class != Class::Plain && !it.name.starts_with("bool")
        {
            return spell(value);
        }
        self.needs[index].maybe_boolean.insert(column);
        let boolean = if table.table.is_text(column) { Value::Text(cell) } else { Value::of(cell) };
        format!("CASE WHEN a{atom}.b{column} THEN {} ELSE {} END", spell(boolean), spell(value))
    }

    fn place(&self, term: &Term) -> Option<(usize, usize)> {
        let Term::Variable(variable) = term else { return None };
        self.rule.places(*variable).next()
    }

    fn term(&mut self, term: &Term, against: Option<(usize, usize)>) -> String {
        match term {
            Term::Variable(_) => {
                self.cell(self.place(term).expect("a checked variable stands in an atom"), 'v')
            }
            Term::Constant(constant) => self.constant(constant.value(), against, equality_form),
        }
    }

    fn equate(&mut self, left: &Term, operator: Operator, right: &Term) -> String {
        if let (Term::Constant(left), Term::Constant(right)) = (left, right) {
            return truth(operator.holds(left.value(), right.value()));
        }
        format!(
            "{} {} {}",
            self.term(left, self.place(right)),
            operator.symbol(),
            self.term(right, self.place(left))
        )
    }

    fn order(&mut self, ordered: &Ordered, operator: Operator) -> String {
        if let [Side::Constant(left), Side::Constant(right)] = &ordered.sides {
            return truth(operator.holds(left.value(), right.value()));
        }
        // Only text is its own stand-in, and SQLite's booleans are numbers.
        let against = ordered.sides.iter().find_map(|side| match side {
            &Side::Cell { atom, column, .. } if self.target.database != Database::Sqlite => {
                Some((atom, column))
            }
            _ => None,
        });
        let [left, right] = ordered.sides.each_ref().map(|side| match side {
            &Side::Cell { atom, column, .. } => {
                self.cell((atom, column), if ordered.as_text { 't' } else { 'o' })
            }
            Side::Constant(constant) => self.constant(constant.value(), against, order::constant),
        });
        format!("{left} {} {right} AND substr({left}, 1, 1) = substr({right}, 1, 1)", operator.symbol())
    }
}
