//! Rules with several comparisons between two rows, held to nested loops.

use deltarules_engine::explain::Clause;
use deltarules_engine::{Analysis, Semantics, Value};
use deltarules_minones::Random;

use crate::{analyse, sizes, solve};

const OPERATORS: [&str; 5] = ["<", "<=", ">", ">=", "!="];

/// A column of the first row, an operator, and a column of the second.
type Comparison = (usize, &'static str, usize);

/// Rows of an id, a key, two values and a cost, under one `deny` between two rows of a key.
struct Case {
    rows: Vec<[String; 5]>,
    comparisons: Vec<Comparison>,
}

impl Case {
    fn random(seed: u64, row_count: usize, values: usize) -> Self {
        let mut random = Random(seed);
        let mut below = |end: usize| (random.bits() >> 32) as usize % end;
        let (has_texts, are_periods) = (below(4) == 0, below(2) == 0);
        let shortest = below(2);
        let row = |id: usize| {
            let x = below(values);
            let y = if are_periods { x + shortest + below(4) } else { below(values) };
            let [x, y] = [x, y].map(|value| match below(12) {
                0 | 1 if has_texts => format!("t{value}"),
                2 if has_texts => String::new(),
                _ => value.to_string(),
            });
            [id.to_string(), (below(5) / 4).to_string(), x, y, (1 + below(4)).to_string()]
        };
        let rows = (0..row_count).map(row).collect();
        // Orderings, overlaps, one comparison, and anything.
        let mut comparisons = match below(4) {
            0 => vec![(2, OPERATORS[below(4)], 2), (3, OPERATORS[below(4)], 3)],
            1 => [
                [(2, "<", 3), (3, ">", 2)],
                [(3, ">=", 2), (2, "<=", 3)],
                [(2, ">", 3), (3, "<", 2)],
                [(2, "<=", 2), (3, ">", 2)],
                [(2, "<=", 3), (2, ">=", 2)],
                [(2, "<", 2), (3, ">", 2)],
            ][below(6)]
            .into(),
            2 => vec![(2, OPERATORS[below(5)], 2)],
            _ => (0..2 + below(2)).map(|_| (2 + below(3), OPERATORS[below(5)], 2 + below(3))).collect(),
        };
        if below(2) == 0 {
            let column = [0, 0, 0, 4][below(4)];
            let operator = ["!=", "!=", "<", ">"][below(4)];
            comparisons.insert(below(comparisons.len() + 1), (column, operator, column));
        }
        Self { rows, comparisons }
    }

    fn text(&self) -> String {
        let row = |row: &[String; 5]| format!("T('{}').\n", row.join("', '"));
        let comparison = |(left, operator, right): &Comparison| format!(", a{left} {operator} b{right}");
        let rows: String = self.rows.iter().map(row).collect();
        let comparisons: String = self.comparisons.iter().map(comparison).collect();
        format!(
            "table T(i, k, x, y, w). cost T = w.\n{rows}deny T(a0, k, a2, a3, a4), T(b0, k, b2, b3, b4){comparisons}.\n"
        )
    }

    /// The assignments, as pairs of rows.
    fn pairs(&self) -> Vec<(usize, usize)> {
        let matches = |&(a, b): &(usize, usize)| {
            let holds = |&(left, operator, right): &Comparison| {
                let [left, right] = [&self.rows[a][left], &self.rows[b][right]].map(|cell| Value::of(cell));
                let order = left.compare(right);
                ![left, right].contains(&Value::Null)
                    && match operator {
                        "<" => order.is_some_and(|order| order.is_lt()),
                        "<=" => order.is_some_and(|order| order.is_le()),
                        ">" => order.is_some_and(|order| order.is_gt()),
                        ">=" => order.is_some_and(|order| order.is_ge()),
                        _ => left != right,
                    }
            };
            self.rows[a][1] == self.rows[b][1] && self.comparisons.iter().all(holds)
        };
        let rows = 0..self.rows.len();
        rows.clone().flat_map(|a| rows.clone().map(move |b| (a, b))).filter(matches).collect()
    }

    /// Of the rows whose bits are set.
    fn cost(&self, set: usize) -> usize {
        let rows = self.rows.iter().enumerate().filter(|(at, _)| set >> at & 1 == 1);
        rows.map(|(_, row)| row[4].parse::<usize>().unwrap()).sum()
    }
}

#[test]
fn the_same_pairs_of_rows_are_found() {
    for seed in 0..150 {
        let case = Case::random(seed, 70, 25);
        let mut expected: Vec<Vec<usize>> = case.pairs().into_iter().map(|(a, b)| vec![a, b]).collect();
        let rows = |clause: &Clause| clause.literals.iter().map(|literal| literal.row.index).collect();
        let mut found: Vec<Vec<usize>> =
            analyse(&case.text()).clauses(usize::MAX).clauses.iter().map(rows).collect();
        for clauses in [&mut expected, &mut found] {
            clauses.iter_mut().for_each(|rows| rows.sort_unstable());
            clauses.iter_mut().for_each(Vec::dedup);
            clauses.sort();
            clauses.dedup();
        }
        assert!(found == expected, "{}", case.text());
    }
}

#[test]
fn many_rows_are_sorted_first_and_clash_as_before() {
    for seed in 0..12 {
        let case = Case::random(seed, 1300, 20_000);
        let mut expected: Vec<usize> = case.pairs().into_iter().flat_map(<[usize; 2]>::from).collect();
        expected.sort_unstable();
        expected.dedup();
        let end = analyse(&case.text()).repair(Semantics::End).unwrap();
        assert!(end.rows.iter().map(|row| row.index).eq(expected), "seed {seed}");
    }
}

#[test]
fn the_cheapest_repair_is_that_of_brute_force() {
    for seed in 0..1500 {
        let case = Case::random(seed, 11, 5);
        let is_guarded = seed % 3 == 0;
        let text = case.text() + if is_guarded { "never ΔT(i: 0)." } else { "" };
        let pairs = case.pairs();
        let is_repair = |set: &usize| {
            !(is_guarded && set & 1 == 1) && pairs.iter().all(|(a, b)| (set >> a | set >> b) & 1 == 1)
        };
        let least = (0..1 << case.rows.len()).filter(is_repair).map(|set| case.cost(set)).min();
        let analysis = solve(&text);
        for semantics in [Semantics::Ind, Semantics::Step] {
            let repair = analysis.repair(semantics).unwrap();
            let cost = case.cost(repair.rows.iter().map(|row| 1 << row.index).sum());
            assert_eq!(repair.allowed.then_some(cost), least, "{text}");
        }
    }
}

#[test]
fn two_comparisons_are_not_multiplied_out() {
    const ROWS: usize = 6_000;
    let table =
        |row: fn(usize) -> String| (0..ROWS).map(|at| format!("T({at}, {}).\n", row(at))).collect::<String>();
    let is_small = |analysis: &Analysis| analysis.formula().clauses().count() < 100 * ROWS;
    // Three falling runs, each above the last.
    let meter = table(|at| (at / 2000 * 4000 + 2000 - at).to_string());
    let meter = solve(&(meter + "deny T(t, v), T(u, w), t < u, v > w."));
    assert!(sizes(&meter) == [ROWS - 3, ROWS - 3, ROWS, ROWS] && is_small(&meter));
    // One more booking ends before it starts. It fits between two of the four that stay.
    let bookings = table(|at| format!("{at}, {}", at + 1500)) + "T(-1, 3001, 2999).\n";
    for rule in ["i != j, s < f, t < e", "i != j, s <= t, t < e", "i < j, s < f, t < e"] {
        let bookings = solve(&format!("{bookings}deny T(i, s, e), T(j, t, f), {rule}."));
        assert!(sizes(&bookings) == [ROWS - 4, ROWS - 4, ROWS + 1, ROWS + 1] && is_small(&bookings));
    }
    // A dependency stays one if it also compares ids.
    let values = table(|at| (at % 3).to_string());
    for ids in ["i != j", "i < j"] {
        let dependency = solve(&format!("{values}deny T(i, x), T(j, y), {ids}, x != y."));
        assert!(sizes(&dependency) == [4000, 4000, ROWS, ROWS] && is_small(&dependency), "{ids}");
    }
}
