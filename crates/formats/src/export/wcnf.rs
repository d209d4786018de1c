//! Ind as a weighted MaxSAT problem, in the format of the MaxSAT Evaluations since 2022.

use std::fmt;

use deltarules_engine::Analysis;

use super::one_line;

/// The engine's formula as hard clauses, and a soft clause to keep each row. The optimum is the size of Ind.
pub fn wcnf(analysis: &Analysis) -> impl fmt::Display {
    Wcnf(analysis)
}

struct Wcnf<'a>(&'a Analysis);

impl fmt::Display for Wcnf<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (formula, tables) = (self.0.formula(), self.0.document().tables());
        writeln!(f, "c Ind: the fewest rows to delete so that no rule fires.")?;
        writeln!(
            f,
            "c Each variable listed below is true when its row is deleted. Any others cost nothing."
        )?;
        for (row, variable) in formula.rows().iter().zip(1..) {
            writeln!(f, "c {variable} {}:{}", one_line(tables[row.table].name()), row.index + 1)?;
        }
        for clause in formula.clauses() {
            f.write_str("h")?;
            clause.iter().try_for_each(|literal| write!(f, " {literal}"))?;
            f.write_str(" 0\n")?;
        }
        (1..=formula.rows().len()).try_for_each(|variable| writeln!(f, "1 -{variable} 0"))
    }
}
