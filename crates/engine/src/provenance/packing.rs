//! A lower bound on every repair that needs no search, for a run that is stopped before the solver has one.

use std::cell::Cell;
use std::ops::ControlFlow;

use super::{Gate, Provenance, State, Treatment, TupleId, Weight, deleted, present, tuple_of};

impl Provenance {
    /// A repair deletes a non-Δ row of each enabled assignment. So each is charged the least weight that those rows
    /// have left, and no weight is charged twice. Where there is only one such row, it goes, and may enable more.
    pub(crate) fn packed_weight(&self) -> Weight {
        let mut left: Vec<Weight> = self.tuples().map(|tuple| self.weight(tuple)).collect();
        // Here a row is present while it has weight left.
        let mut state = State::new(self, |tuple| left[tuple] > 0, |_| false);
        // To find an assignment can take long on a chain of gates. Stopping early only lowers the bound.
        let work_left = Cell::new(16 * self.edge_count());
        let mut paid = 0;
        while let Some(head) = state.next_woken() {
            while work_left.get() > 0
                && let Some(rows) = self.enabled_rows(head, &state, &work_left)
            {
                let charge = rows.iter().map(|&row| left[row]).min().unwrap_or(0);
                paid += charge;
                for &row in &rows {
                    left[row] -= charge;
                    state.set(present(row), left[row] > 0);
                }
                state.set(deleted(head), rows.len() == 1);
            }
        }
        paid
    }

    /// The distinct non-Δ rows of one enabled assignment with this head.
    fn enabled_rows(
        &self,
        head: TupleId,
        state: &State<'_>,
        work_left: &Cell<usize>,
    ) -> Option<Vec<TupleId>> {
        let gate = self.derivations(head).find(|&gate| state.holds(gate))?;
        let treatment = |node| {
            work_left.set(work_left.get().saturating_sub(1));
            if state.holds(node) { Treatment::Open } else { Treatment::Skip }
        };
        let mut rows = Vec::new();
        let _ = self.expand(gate, &treatment, &mut |leaves| {
            rows.extend(
                leaves.iter().filter(|&&leaf| self.gate(leaf) == Gate::Present).map(|&leaf| tuple_of(leaf)),
            );
            ControlFlow::Break(())
        });
        rows.sort_unstable();
        rows.dedup();
        Some(rows)
    }
}
