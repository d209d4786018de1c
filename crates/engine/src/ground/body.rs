//! One spelling for a rule's body, to find rules that differ only in their heads, as a `deny` written out does.

use crate::program::{Operator, Rule, Side, Term, Test};
use crate::sorting::sort_by_numbers;
use crate::tables::Table;

/// What the body asks, fact by fact. Rules that agree in this have the same assignments.
///
/// It ignores the names of variables, the order of conditions, and the order of atoms of different tables.
pub(super) fn spelling(rule: &Rule, tables: &[Table]) -> String {
    let mut order: Vec<usize> = (0..rule.atoms.len()).collect();
    sort_by_numbers(&mut order, |&atom| {
        (2 * rule.atoms[atom].table + usize::from(rule.atoms[atom].delta), atom)
    });
    let row = |atom: usize| order.iter().take_while(|&&other| other != atom).count();
    let cell = |(atom, column): (usize, usize)| format!("{}.{column}", row(atom));
    // A variable is known by the first cell that it stands in.
    let term = |term: &Term| match term {
        Term::Constant(constant) => format!("{:?}", constant.value()),
        &Term::Variable(variable) => rule
            .places(variable)
            .min_by_key(|&(atom, column)| (row(atom), column))
            .map(cell)
            .unwrap_or_default(),
    };

    let mut facts = Vec::new();
    for (index, atom) in rule.atoms.iter().enumerate() {
        facts.push(format!("{} in {} {}", row(index), atom.table, atom.delta));
        let sides =
            atom.arguments.iter().map(|argument| [cell((index, argument.column)), term(&argument.term)]);
        facts.extend(sides.filter(|[own, wanted]| own != wanted).map(|sides| fact(sides, Operator::Equal)));
    }
    // Which column decides how a date is read may depend on the order of the atoms.
    let stand_in = |side: Side| match side {
        Side::Cell { atom, column, .. } => format!("stand-in {}", cell((atom, column))),
        Side::Constant(constant) => term(&Term::Constant(constant)),
    };
    facts.extend(rule.conditions.iter().map(|condition| match &condition.test {
        test @ Test::Compare { left, operator, right } => {
            let ordered = rule.ordered(test, tables).filter(|ordered| ordered.needs_stand_ins);
            fact(ordered.map_or_else(|| [left, right].map(term), |it| it.sides.map(stand_in)), *operator)
        }
        Test::IsNull { term: tested, negated } => format!("{} null {negated}", term(tested)),
        &Test::SameRow { left, right, negated } => {
            let operator = if negated { Operator::NotEqual } else { Operator::Equal };
            fact([left, right].map(|atom| row(atom).to_string()), operator)
        }
    }));
    facts.sort();
    facts.join("\n")
}

fn fact([left, right]: [String; 2], operator: Operator) -> String {
    if left <= right {
        format!("{left} {} {right}", operator.symbol())
    } else {
        fact([right, left], operator.mirrored())
    }
}

#[cfg(test)]
mod tests {
    use crate::Document;

    #[test]
    fn bodies_are_spelled_alike_only_if_they_ask_the_same() {
        let first = "deny A(x, y), B(y, z), x < z, z != 'a'.";
        for (second, is_alike) in [
            ("ΔB(p, q) :- B(p, q), A(o, p), 'a' != q, q > o.", true),
            ("deny A(x, y), B(p, z), p = y, x < z, z != 'a'.", true),
            ("deny A(x, y), B(y, z), x > z, z != 'a'.", false),
            ("deny A(x, y), B(y, z), x < z, z != 'b'.", false),
            ("deny A(x, y), B(y, z), x < z.", false),
            ("deny A(x, y), B(y, z), x < z, z != 'a', x is not null.", false),
            ("deny A(x, y), B(p, z), x < z, z != 'a'.", false),
            ("deny A(y, x), B(y, z), x < z, z != 'a'.", false),
            ("deny B(x, y), A(y, z), x < z, z != 'a'.", false),
            ("deny A(x, y), ΔB(y, z), x < z, z != 'a'.", false),
            ("deny A(x, y), B(y, z), A(_, _), x < z, z != 'a'.", false),
        ] {
            let document = Document::parse(&format!("A(1, 2). B(2, 3). {first} {second}")).unwrap();
            let [one, other] = [0, 1].map(|rule| super::spelling(&document.rules()[rule], document.tables()));
            assert_eq!(one == other, is_alike, "{second}");
        }
    }
}
