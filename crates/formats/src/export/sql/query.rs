//! The body of a rule as conditions on the working tables. Atom `n` is the row `a{n}`.

use deltarules_engine::program::{Operator, Rule, Term, Test};
use deltarules_engine::{Document, Value};

use super::Database;
use super::working::{Needs, equality_form, order_form};

/// All that the body asks of values. It records in `needs` which columns that takes.
pub(super) fn conditions(
    document: &Document,
    rule: &Rule,
    database: Database,
    needs: &mut [Needs],
) -> Vec<String> {
    let mut writer = Writer { rule, database, needs };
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
                writer.cell(place, false),
                writer.term(&argument.term, false)
            ));
        }
    }
    for condition in &rule.conditions {
        conditions.push(match &condition.test {
            Test::Compare { left, operator, right } => writer.compare(left, *operator, right),
            Test::IsNull { term, negated } => {
                format!("{} IS {}NULL", writer.term(term, false), if *negated { "NOT " } else { "" })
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
    rule.twins().for_each(|twin| needs[rule.atoms[twin].table].loses_rows = true);
    conditions
}

pub(super) fn truth(holds: bool) -> String {
    format!("1 = {}", u8::from(holds))
}

struct Writer<'a> {
    rule: &'a Rule,
    database: Database,
    needs: &'a mut [Needs],
}

impl Writer<'_> {
    fn cell(&mut self, (atom, column): (usize, usize), ordered: bool) -> String {
        let needs = &mut self.needs[self.rule.atoms[atom].table];
        needs.columns.insert(column);
        needs.ordered.extend(ordered.then_some(column));
        format!("a{atom}.{}{column}", if ordered { 'o' } else { 'v' })
    }

    fn term(&mut self, term: &Term, ordered: bool) -> String {
        match term {
            Term::Variable(variable) => {
                let place = self.rule.places(*variable).next().expect("a checked variable stands in an atom");
                self.cell(place, ordered)
            }
            Term::Constant(constant) => {
                let form: fn(Value<'_>) -> _ = if ordered { order_form } else { equality_form };
                form(constant.value()).map_or("CAST(NULL AS TEXT)".into(), |text| self.database.text(&text))
            }
        }
    }

    fn compare(&mut self, left: &Term, operator: Operator, right: &Term) -> String {
        if let (Term::Constant(left), Term::Constant(right)) = (left, right) {
            return truth(operator.holds(left.value(), right.value()));
        }
        let ordered = operator.is_ordering();
        let (left, right) = (self.term(left, ordered), self.term(right, ordered));
        let comparison = format!("{left} {} {right}", operator.symbol());
        if ordered {
            format!("{comparison} AND substr({left}, 1, 1) = substr({right}, 1, 1)")
        } else {
            comparison
        }
    }
}
